// Making elements. A string becomes a text node and never markup, so the user's text stays text.

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} className
 * @param {...(Node | string)} children
 */
export function make(tag, className = "", ...children) {
  const element = document.createElement(tag);
  if (className) element.className = className;
  element.append(...children);
  return element;
}

/**
 * @template {HTMLElement} Made
 * @param {Made} element
 * @param {Record<string, string | number | boolean>} properties
 * @returns {Made}
 */
export function having(element, properties) {
  return Object.assign(element, properties);
}

/** As `replaceChildren`, but equal children stay, and so need not be laid out again.
 * @param {Element} element @param {...(Node | string)} children */
export function renew(element, ...children) {
  const renewed = /** @type {Element} */ (element.cloneNode());
  renewed.append(...children);
  if (!renewed.isEqualNode(element)) element.replaceChildren(...renewed.childNodes);
}

/** @param {Node | string} label @param {string} title @param {() => void} action */
export function button(label, title, action) {
  const element = having(make("button", "", label), { title });
  element.addEventListener("click", action);
  return element;
}

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {...(Node | string)} children
 */
export function svg(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, `${value}`);
  element.append(...children);
  return element;
}

/** A small picture, drawn with lines on a square of 16. @param {string} path */
export function icon(path) {
  const attributes = { class: "icon", viewBox: "0 0 16 16", "aria-hidden": "true" };
  return svg("svg", attributes, svg("path", { d: path }));
}

/** An element of the page's own HTML. @param {string} id */
export function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/** A sentence in which `backquotes` set off code. @param {string} text */
export function prose(text) {
  return text.split(/`([^`]+)`/).map((part, at) => (at % 2 ? make("code", "", part) : part));
}

const NUMBERS = new Intl.NumberFormat("en");

/** "1 record", "1,200 records". @param {number} count @param {string} noun */
export function counted(count, noun) {
  return `${NUMBERS.format(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/** @param {number} value @param {number} least @param {number} most */
export function clamp(value, least, most) {
  return Math.max(least, Math.min(most, value));
}

/**
 * Scrolls just one box, where `scrollIntoView` would move the whole page with it.
 * @param {Element} box
 * @param {Element} part
 * @param {number} margin The pixels to keep in sight above and below the part.
 */
export function bringIntoSight(box, part, margin = 0) {
  const [outer, inner] = [box.getBoundingClientRect(), part.getBoundingClientRect()];
  const room = clamp((box.clientHeight - inner.height) / 2, 0, margin);
  const below = inner.bottom + room - (outer.top + box.clientHeight);
  const above = inner.top - room - outer.top;
  box.scrollTop += above < 0 ? above : Math.min(above, Math.max(0, below));
}

/** A row of buttons of which one is pressed. */
export class Tabs {
  element = make("div", "tabs");
  chosen = "";
  #onChoose;

  /** @param {() => void} onChoose */
  constructor(onChoose) {
    this.#onChoose = onChoose;
  }

  /** The choice is kept if it is still offered. @param {string[]} titles */
  offer(titles) {
    if (!titles.includes(this.chosen)) this.chosen = titles[0] ?? "";
    const old = [...this.element.children].map((tab) => tab.textContent);
    if (old.join() !== titles.join()) {
      this.element.replaceChildren(...titles.map((it) => button(it, "", () => this.choose(it))));
    }
    this.#mark();
  }

  /** @param {string} title */
  choose(title) {
    this.chosen = title;
    this.#mark();
    this.#onChoose();
  }

  #mark() {
    for (const tab of this.element.children) {
      tab.ariaPressed = String(tab.textContent === this.chosen);
    }
  }
}
