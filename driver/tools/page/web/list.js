// A scrolling list of any length, of which only the rows in sight are elements.

import { bringIntoSight, clamp, having, make } from "./dom.js";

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
  /** Asking the element would lay the page out anew for every list that changes. */
  #view = { top: 0, height: 0 };
  #painter;

  /** @param {string} label @param {Painter} painter */
  constructor(label, painter) {
    this.#painter = painter;
    this.element = make("div", "list", this.#sheet);
    Object.assign(this.element, { role: "listbox", ariaLabel: label, tabIndex: 0 });
    this.element.addEventListener("scroll", () => this.#measure());
    this.element.addEventListener("keydown", (event) => this.#press(event));
    new ResizeObserver(() => this.#measure()).observe(this.element);
  }

  /** The rows that look as they did keep their elements, since an edit changes few.
   * @param {number} length
   * @param {number} width In characters, if it may scroll sideways.
   * @param {(index: number) => boolean} isAsBefore Whether a row is sure to look as it did. */
  reset(length, width, isAsBefore) {
    this.#length = length;
    this.cursor = -1;
    this.#sheet.style.height = `${length * ROW_HEIGHT}px`;
    this.#sheet.style.minWidth = `${width}ch`;
    for (const [index, old] of this.#drawn) {
      if (old.ariaSetSize !== String(length)) old.ariaSetSize = String(length);
      if (index >= length || isAsBefore(index)) continue;
      const row = this.#make(index);
      this.#mark(index, row);
      if (row.isEqualNode(old)) continue;
      old.replaceWith(row);
      this.#drawn.set(index, row);
    }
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
      this.#mark(index, this.#drawn.get(index) ?? this.#add(index));
    }
    const current = this.#drawn.get(this.cursor);
    if (current) this.element.setAttribute("aria-activedescendant", current.id);
    else this.element.removeAttribute("aria-activedescendant");
  }

  /** Brings these rows into sight, or as many of them as fit. @param {number} first */
  reveal(first, last = first) {
    const [top, bottom] = this.inSight();
    if (first < top || last >= bottom) {
      const room = Math.floor(this.element.clientHeight / ROW_HEIGHT);
      const spare = room - (last - first + 1);
      const above = spare < 0 ? Math.min(MARGIN_ROWS, room >> 3) : spare >> 1;
      this.element.scrollTop = (first - above) * ROW_HEIGHT;
      this.#measure();
    } else {
      this.paint();
    }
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
    this.#measure();
    this.reveal(this.cursor);
    this.#painter.choose(this.cursor);
  }

  /** The first row that is wholly in sight, and the one after the last. */
  inSight() {
    const { top, height } = this.#view;
    return [Math.ceil(top / ROW_HEIGHT), Math.floor((top + height) / ROW_HEIGHT)];
  }

  #measure() {
    this.#view = { top: this.element.scrollTop, height: this.element.clientHeight };
    this.paint();
  }

  /** Keeps the elements in the order of their rows, for readers of the screen. @param {number} index */
  #add(index) {
    const row = this.#make(index);
    this.#sheet.insertBefore(row, this.#drawn.get(index + 1) ?? null);
    this.#drawn.set(index, row);
    return row;
  }

  /** @param {number} index */
  #make(index) {
    const row = this.#painter.draw(index);
    row.classList.add("row");
    row.style.top = `${index * ROW_HEIGHT}px`;
    const [ariaPosInSet, ariaSetSize] = [String(index + 1), String(this.#length)];
    const id = `${this.#id}-${index}`;
    return having(row, { id, role: "option", ariaPosInSet, ariaSetSize });
  }

  /** @param {number} index @param {HTMLElement} row */
  #mark(index, row) {
    row.ariaSelected = String(index === this.cursor);
    this.#painter.mark(index, row);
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
