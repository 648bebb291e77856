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
 * @property {(index: number) => string} look Differs for two rows that are drawn differently.
 * @property {(index: number, row: HTMLElement) => void} mark Shows in it what has the focus.
 * @property {(index: number) => void} choose A key has moved the cursor here.
 */

export class List {
  /** Those that are to be drawn. @type {Set<List>} */
  static #due = new Set();
  /** The row from which the keys go on, or -1. */
  cursor = -1;
  #length = 0;
  #id = `list-${listsMade++}`;
  #sheet = make("div", "sheet");
  /** @type {Map<number, {row: HTMLElement, look: string}>} */
  #drawn = new Map();
  #drawnLength = 0;
  /** The rows to be brought into sight. @type {{first: number, last: number} | null} */
  #wanted = null;
  /** Asking the element would lay the page out anew for every list that is drawn. */
  #view = { top: 0, height: 0 };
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

  /** Draws all that is due. The lists scroll before any is drawn, so the page is laid out once. */
  static #settle() {
    const lists = [...List.#due];
    List.#due.clear();
    for (const list of lists) list.#scroll();
    for (const list of lists) list.#draw();
  }

  /** The painter has other rows now.
   * @param {number} length @param {number} width In characters, if it may scroll sideways. */
  reset(length, width) {
    this.#length = length;
    this.cursor = -1;
    this.#wanted = null;
    this.#sheet.style.height = `${length * ROW_HEIGHT}px`;
    this.#sheet.style.minWidth = `${width}ch`;
    this.paint();
  }

  /** An edit or a click asks this several times, so it is done once they are through. */
  paint() {
    if (List.#due.size === 0) queueMicrotask(List.#settle);
    List.#due.add(this);
  }

  /** Brings these rows into sight, or as many of them as fit. @param {number} first */
  reveal(first, last = first) {
    this.#wanted = { first, last };
    this.paint();
  }

  /** Brings the first such part of a row into sight, from as far left as may be. @param {string} selector */
  revealSideways(selector) {
    List.#settle();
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
    const row = this.#drawn.get(this.cursor)?.row;
    if (row) bringIntoSight(this.element, row);
    this.reveal(this.cursor);
    this.#painter.choose(this.cursor);
  }

  /** The first row that is wholly in sight, and the one after the last. */
  inSight() {
    const { top, height } = this.#view;
    return [Math.ceil(top / ROW_HEIGHT), Math.floor((top + height) / ROW_HEIGHT)];
  }

  #scroll() {
    this.#view = { top: this.element.scrollTop, height: this.element.clientHeight };
    if (!this.#wanted) return;
    const [{ first, last }, [top, bottom]] = [this.#wanted, this.inSight()];
    this.#wanted = null;
    if (top <= first && last < bottom) return;
    const room = Math.floor(this.#view.height / ROW_HEIGHT);
    const spare = room - (last - first + 1);
    const above = spare < 0 ? Math.min(MARGIN_ROWS, room >> 3) : spare >> 1;
    this.element.scrollTop = (first - above) * ROW_HEIGHT;
    this.#view.top = this.element.scrollTop;
  }

  #draw() {
    const [top, bottom] = this.inSight();
    const first = Math.max(0, top - SPARE_ROWS);
    const end = Math.min(this.#length, bottom + SPARE_ROWS);
    const [old, growth] = [this.#drawn, this.#length - this.#drawnLength];
    this.#drawn = new Map();
    this.#drawnLength = this.#length;
    for (let index = first; index < end; index++) {
      // An edit changes few rows, and moves those after them.
      const look = this.#painter.look(index);
      const from = [index - growth, index].find((place) => old.get(place)?.look === look) ?? -1;
      const row = old.get(from)?.row ?? this.#make(index);
      if (from !== index || growth !== 0) this.#place(row, index);
      old.delete(from);
      this.#drawn.set(index, { row, look });
      row.ariaSelected = String(index === this.cursor);
      this.#painter.mark(index, row);
    }
    for (const { row } of old.values()) row.remove();

    // The elements are kept in the order of their rows, for readers of the screen.
    let next = this.#sheet.firstElementChild;
    for (const { row } of this.#drawn.values()) {
      if (row === next) next = next.nextElementSibling;
      else this.#sheet.insertBefore(row, next);
    }
    const current = this.#drawn.get(this.cursor)?.row;
    if (current) this.element.setAttribute("aria-activedescendant", current.id);
    else this.element.removeAttribute("aria-activedescendant");
  }

  /** @param {number} index */
  #make(index) {
    const row = having(this.#painter.draw(index), { role: "option" });
    row.classList.add("row");
    return row;
  }

  /** @param {HTMLElement} row @param {number} index */
  #place(row, index) {
    row.style.top = `${index * ROW_HEIGHT}px`;
    const [ariaPosInSet, ariaSetSize] = [String(index + 1), String(this.#length)];
    having(row, { id: `${this.#id}-${index}`, ariaPosInSet, ariaSetSize });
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
