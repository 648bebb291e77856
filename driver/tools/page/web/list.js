// A scrolling list of any length, of which only the rows in sight are elements.

import { bringIntoSight, clamp, make } from "./dom.js";

/** The same as --row in style/base.css. */
const ROW_HEIGHT = 20;

/** Rows drawn beyond each edge, and rows left in sight above one that is scrolled to. */
const SPARE_ROWS = 6;
const MARGIN_ROWS = 2;

let listsMade = 0;

/**
 * @typedef {object} Painter
 * @property {(index: number) => HTMLElement} draw Makes a row.
 * @property {(index: number, row: HTMLElement) => void} mark Shows in it what has the focus.
 * @property {(index: number) => void} choose A key has moved the cursor here.
 */

export class List {
  /** The row from which the keys go on, or -1. */
  cursor = -1;
  #length = 0;
  #id = `list-${listsMade++}`;
  #sheet = make("div", "sheet");
  /** @type {Map<number, HTMLElement>} */
  #drawn = new Map();
  #painter;

  /** @param {string} label @param {Painter} painter */
  constructor(label, painter) {
    this.#painter = painter;
    this.element = make("div", "list", this.#sheet);
    Object.assign(this.element, { role: "listbox", ariaLabel: label, tabIndex: 0 });
    this.element.addEventListener("scroll", () => this.paint());
    this.element.addEventListener("keydown", (event) => this.#press(event));
    new ResizeObserver(() => this.paint()).observe(this.element);
  }

  /** @param {number} length @param {number} width In characters, if it may scroll sideways. */
  reset(length, width = 0) {
    this.#length = length;
    this.cursor = -1;
    this.#drawn.clear();
    this.#sheet.replaceChildren();
    this.#sheet.style.height = `${length * ROW_HEIGHT}px`;
    this.#sheet.style.minWidth = `${width}ch`;
    this.paint();
  }

  paint() {
    const [top, bottom] = this.inSight();
    const first = Math.max(0, top - SPARE_ROWS);
    const end = Math.min(this.#length, bottom + SPARE_ROWS);
    for (const [index, row] of this.#drawn) {
      if (index >= first && index < end) continue;
      row.remove();
      this.#drawn.delete(index);
    }
    for (let index = end - 1; index >= first; index--) {
      const row = this.#drawn.get(index) ?? this.#add(index);
      row.ariaSelected = String(index === this.cursor);
      this.#painter.mark(index, row);
    }
    const current = this.#drawn.get(this.cursor);
    if (current) this.element.setAttribute("aria-activedescendant", current.id);
    else this.element.removeAttribute("aria-activedescendant");
  }

  /** Brings these rows into sight, or as many of them as fit. @param {number} first */
  reveal(first, last = first) {
    const [top, bottom] = this.inSight();
    if (first < top || last >= bottom) {
      const spare = bottom - top - (last - first + 1);
      const above = spare < 0 ? Math.min(MARGIN_ROWS, (bottom - top) >> 3) : spare >> 1;
      this.element.scrollTop = (first - above) * ROW_HEIGHT;
    }
    this.paint();
  }

  /** Brings the first such part of a row into sight, from as far left as may be. @param {string} selector */
  revealSideways(selector) {
    const part = /** @type {HTMLElement | null} */ (this.#sheet.querySelector(selector));
    const { clientWidth } = this.element;
    const isBeyond = part && part.offsetLeft + part.offsetWidth > clientWidth;
    if (part) this.element.scrollLeft = isBeyond ? part.offsetLeft - clientWidth / 2 : 0;
  }

  /** The row under the pointer, or -1. @param {MouseEvent} event */
  indexAt({ target }) {
    const row = target instanceof Element ? target.closest(".row") : null;
    return row ? Number(row.ariaPosInSet) - 1 : -1;
  }

  /** @param {number} index */
  moveTo(index) {
    if (this.#length === 0) return;
    this.cursor = clamp(index, 0, this.#length - 1);
    const row = this.#drawn.get(this.cursor);
    if (row) bringIntoSight(this.element, row);
    this.reveal(this.cursor);
    this.#painter.choose(this.cursor);
  }

  /** The first row that is wholly in sight, and the one after the last. */
  inSight() {
    const { scrollTop, clientHeight } = this.element;
    return [Math.ceil(scrollTop / ROW_HEIGHT), Math.floor((scrollTop + clientHeight) / ROW_HEIGHT)];
  }

  /** Keeps the elements in the order of their rows, for readers of the screen. @param {number} index */
  #add(index) {
    const row = this.#painter.draw(index);
    row.classList.add("row");
    row.style.top = `${index * ROW_HEIGHT}px`;
    const [ariaPosInSet, ariaSetSize] = [String(index + 1), String(this.#length)];
    Object.assign(row, { id: `${this.#id}-${index}`, role: "option", ariaPosInSet, ariaSetSize });
    this.#sheet.insertBefore(row, this.#drawn.get(index + 1) ?? null);
    this.#drawn.set(index, row);
    return row;
  }

  /** @param {KeyboardEvent} event */
  #press(event) {
    const [top, bottom] = this.inSight();
    const from = (/** @type {number} */ rows) => (this.cursor < 0 ? top : this.cursor + rows);
    /** @type {Record<string, number | undefined>} */
    const targets = {
      ArrowUp: from(-1),
      ArrowDown: from(1),
      PageUp: from(top - bottom),
      PageDown: from(bottom - top),
      Home: 0,
      End: this.#length,
      Enter: from(0),
    };
    const target = targets[event.key];
    if (target === undefined) return;
    event.preventDefault();
    this.moveTo(target);
  }
}
