// What is in sight: the parts of the page, the height of the lower one, and light or dark.

import { button, byId, clamp, having, make } from "./dom.js";

/** The same as in the style sheets. A narrow screen shows one column, and a low one two parts. */
export const NARROW = matchMedia("(max-width: 700px)");
export const LOW = matchMedia("(max-height: 560px)");

/** The pixels that the source and a stream need. */
const SOURCE_WIDTH = 440;
const STREAM_WIDTH = 205;

/** How many columns fit beside the source. */
export function roomForColumns() {
  if (NARROW.matches || LOW.matches) return 0;
  return Math.max(1, Math.floor((innerWidth - SOURCE_WIDTH) / STREAM_WIDTH));
}

/** Gives the switches as many labels as fit in one row. That depends on the reader's fonts. */
export function fitSwitches() {
  const row = byId("pipeline");
  for (const labels of ["all", "open", "none"]) {
    row.dataset.labels = labels;
    if (row.scrollWidth <= row.clientWidth) return;
  }
}

/** The button that shows or hides a part of the page. */
export class Switch {
  #element;
  #onShow;
  #tally = make("span", "tally");

  /** @param {string} key @param {string} name @param {HTMLElement} element @param {() => void} onShow */
  constructor(key, name, element, onShow) {
    this.key = key.toLowerCase();
    this.#element = element;
    this.#onShow = onShow;
    this.button = button(make("span", "badge", key), `Show or hide (${key})`, () => this.onPress());
    this.button.append(make("span", "label", name), this.#tally);
    this.show(false);
  }

  onPress = () => this.show(!this.isShown);

  get isShown() {
    return !this.#element.hidden;
  }

  /** @param {boolean} on */
  show(on) {
    this.button.ariaPressed = String(on);
    this.#element.hidden = !on;
    fitSwitches();
    if (on) this.#onShow();
  }

  /** @param {{severity: string}[]} messages Those that the part has to report. */
  count(messages) {
    const hasError = messages.some(({ severity }) => severity === "error");
    this.#tally.className = `tally ${hasError ? "error" : "warning"}`;
    const count = messages.length > 0 ? String(messages.length) : "";
    if (count === this.#tally.textContent) return;
    this.#tally.textContent = count;
    fitSwitches();
  }
}

export function switchTheme() {
  const { dataset } = document.documentElement;
  dataset.theme = dataset.theme === "dark" ? "light" : "dark";
}

export function followSystemTheme() {
  const dark = matchMedia("(prefers-color-scheme: dark)");
  const follow = () => (document.documentElement.dataset.theme = dark.matches ? "dark" : "light");
  dark.addEventListener("change", follow);
  follow();
}

/** The line above the lower part, which can be dragged or moved with the keys.
 * @param {HTMLElement} lower */
export function dividerOf(lower) {
  const divider = having(make("div"), {
    id: "divider",
    role: "separator",
    ariaLabel: "Height of the lower part",
    tabIndex: 0,
  });
  const resize = (/** @type {number} */ pixels) => {
    const percent = Math.round(clamp((100 * pixels) / innerHeight, 15, 80));
    lower.style.setProperty("--height", `${percent}dvh`);
    divider.ariaValueNow = String(percent);
  };
  divider.addEventListener("pointerdown", (event) => divider.setPointerCapture(event.pointerId));
  divider.addEventListener("pointermove", (event) => {
    if (divider.hasPointerCapture(event.pointerId)) resize(innerHeight - event.clientY);
  });
  divider.addEventListener("keydown", ({ key }) => {
    if (key === "ArrowUp") resize(lower.offsetHeight + innerHeight / 20);
    if (key === "ArrowDown") resize(lower.offsetHeight - innerHeight / 20);
  });
  resize(innerHeight * 0.43);
  return divider;
}
