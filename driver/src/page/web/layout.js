// What is in sight: the columns, the lower part and its height, and light or dark.

import { byId, clamp, make } from "./dom.js";

/** The pixels that a character and a stream need, and the least and most that the source gets. */
const CHARACTER_WIDTH = 7.6;
const STREAM_WIDTH = 200;
const LEAST_SOURCE_WIDTH = 320;
const MOST_SOURCE_WIDTH = 480;

/** The passes whose streams differ most from each other come first. */
const PREFERENCE = [2, 7, 1, 5, 3, 4, 6];

/**
 * The passes to show at first: as many as fit, those with something to report before the others.
 * @param {number} characters How wide the source is. It gets its share of the window.
 * @param {{isUrgent: boolean, hasStream: boolean}[]} passes
 */
export function defaultPasses(characters, passes) {
  const source = clamp(characters * CHARACTER_WIDTH, LEAST_SOURCE_WIDTH, MOST_SOURCE_WIDTH);
  byId("columns").style.setProperty("--source", `${source / STREAM_WIDTH}fr`);
  const room = Math.max(1, Math.floor((innerWidth - source) / STREAM_WIDTH));
  const urgent = PREFERENCE.filter((number) => passes[number - 1].isUrgent);
  const others = PREFERENCE.filter((number) => passes[number - 1].hasStream);
  return [...new Set([...urgent, ...others])].slice(0, Math.max(room, urgent.length));
}

/**
 * Adds a button that shows or hides a part of the page.
 * @param {object} part
 * @param {string} part.key
 * @param {string} part.name
 * @param {HTMLElement} part.element
 * @param {boolean} part.shown
 * @param {() => void} part.onShow
 */
export function addSwitch({ key, name, element, shown, onShow }) {
  const button = make("button", "", make("span", "badge", key), name);
  button.title = `Show or hide (${key})`;
  const show = (/** @type {boolean} */ on) => {
    button.ariaPressed = String(on);
    element.hidden = !on;
  };
  button.addEventListener("click", () => {
    show(Boolean(element.hidden));
    if (!element.hidden) onShow();
  });
  show(shown);
  return byId("pipeline").appendChild(button);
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

/** The line above the lower part can be dragged, or moved with the keys. */
export function enableDivider() {
  const [divider, lower] = [byId("divider"), byId("lower")];
  const resize = (/** @type {number} */ pixels) => {
    const percent = Math.round(clamp((100 * pixels) / innerHeight, 15, 80));
    lower.style.flexBasis = `${percent}vh`;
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
  resize(innerHeight * 0.4);
}
