// Draws frames, heap blocks and values. Nothing that holds a number is ever cut short.

import { counted, make } from "../dom.js";

/** @import { Cell, Place } from "../data.js" */

/** How many parts a closed value shows, and how many characters they may take. */
const MOST_PREVIEWED = 16;
const PREVIEW_WIDTH = 22;

/** A value of simple parts is open at first if it has no more than this. */
const OPEN_ELEMENTS = 64;
const OPEN_FIELDS = 4;

/** Makes the elements of one picture, and notes which cell each stands for. */
export class Drawing {
  /** @type {Map<Place, HTMLElement>} */
  elements = new Map();
  #cells;
  #view;

  /**
   * @param {Cell[]} cells
   * @param {object} view
   * @param {Set<Place>} view.changed With the values that hold them.
   * @param {(place: Place) => boolean | undefined} view.isOpen If that has been decided.
   * @param {(place: Place, open: boolean) => void} view.onToggle
   * @param {((place: Place) => void) | undefined} view.onMore
   */
  constructor(cells, view) {
    this.#cells = cells;
    this.#view = view;
  }

  /** A frame, a component or a block of the heap. @param {Place} place @param {boolean} isHeap */
  box(place, isHeap) {
    const cell = this.#cells[place];
    if (cell.role === "gap") return this.#gap(place);
    const title = make("h3", "", make("span", "name", cell.name ?? cell.note ?? "block"));
    if (cell.words) title.append(make("span", "where", `at ${cell.words[0]}`));
    // A block whose type is not known is shown as a frame is, word by word.
    const parts = cell.role === "frame" || !cell.note ? this.#rows(cell) : [this.#parts(cell)];
    const box = make("div", cell.role === "frame" ? "frame" : isHeap ? "block" : "block component");
    box.append(title, ...parts);
    this.elements.set(place, box);
    return box;
  }

  /** @param {Cell} frame */
  #rows({ parts = [] }) {
    return parts.map((place) => {
      const { words, role } = this.#cells[place];
      const address = make("span", "address", role === "gap" ? "⋮" : String(words?.[0] ?? ""));
      return make("div", "slot", address, this.#cell(place));
    });
  }

  /** @param {Place} place @returns {HTMLElement} */
  #cell(place) {
    const cell = this.#cells[place];
    if (cell.role === "gap") return this.#gap(place);
    if (cell.count !== undefined) return this.#composite(place, cell);
    const element = make("div", `cell ${cell.role}`, make("span", "name", cell.name ?? ""));
    if (cell.note) element.append(make("span", "note", cell.note));
    element.append(make("span", "value", cell.value ?? ""));
    return this.#note(place, element);
  }

  /** @param {Place} place @param {Cell} cell */
  #composite(place, cell) {
    const { name = "", note = "", count = 0, parts = [], role } = cell;
    const isSimple = parts.length > 0 && parts.every((it) => this.#cells[it].count === undefined);
    const isSmall = count <= (role === "array" ? OPEN_ELEMENTS : OPEN_FIELDS);
    const isOpen = this.#view.isOpen(place) ?? (isSimple && isSmall && !name.startsWith("["));
    const size = make("span", "note", counted(count, role === "array" ? "element" : "field"));
    const head = make("button", `cell ${role}`, make("span", "name", name), size);
    Object.assign(head, { ariaExpanded: String(isOpen), title: note });
    head.dataset.place = String(place);
    head.addEventListener("click", () => {
      this.#view.onToggle(place, !isOpen);
      if (parts.length === 0 && !isOpen) this.#view.onMore?.(place);
    });
    if (!isOpen) head.append(make("span", "value", this.#preview(cell, PREVIEW_WIDTH)));
    const element = make("div", "composite", this.#note(place, head));
    if (isOpen) {
      head.classList.remove("changed");
      element.append(this.#parts(cell));
    }
    return element;
  }

  /** The elements of an array of simple values stand side by side. @param {Cell} whole */
  #parts({ role, count, parts = [] }) {
    if (parts.length === 0 && count) {
      return make("p", "parts unknown", this.#view.onMore ? "…" : "Too large for the recording.");
    }
    const isGrid = role === "array" && parts.every((it) => this.#cells[it].role === "variable");
    const element = make(
      "div",
      isGrid ? "parts grid" : "parts",
      ...parts.map((it) => this.#cell(it)),
    );
    const widths = parts.flatMap((it) => [
      this.#cells[it].value?.length ?? 0,
      this.#cells[it].name?.length ?? 0,
    ]);
    if (isGrid) element.style.setProperty("--widest", String(Math.max(...widths)));
    return element;
  }

  /** As many whole parts as fit, and dots for the others. @param {Cell} cell @param {number} room @returns {string} */
  #preview({ role, value = "", count, parts = [] }, room) {
    if (count === undefined) return value;
    const texts = [];
    for (const place of parts.slice(0, MOST_PREVIEWED)) {
      const text = this.#preview(this.#cells[place], room - 2);
      room -= text.length + 2;
      if (room < 0 || this.#cells[place].name?.includes("..")) break;
      texts.push(text);
    }
    if (texts.length < count) texts.push("…");
    return role === "array" ? `[${texts.join(", ")}]` : `{${texts.join(", ")}}`;
  }

  /** @param {Place} place */
  #gap(place) {
    const { onMore } = this.#view;
    const element = make(onMore ? "button" : "div", "cell gap", this.#cells[place].name ?? "");
    element.addEventListener("click", () => onMore?.(place));
    return this.#note(place, element);
  }

  /** @param {Place} place @param {HTMLElement} element */
  #note(place, element) {
    element.classList.toggle("changed", this.#view.changed.has(place));
    this.elements.set(place, element);
    return element;
  }
}
