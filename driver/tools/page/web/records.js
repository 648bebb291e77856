// A list of records, nodes, instructions or table rows, linked to all the others by their spans.

import { make } from "./dom.js";
import {
  around,
  contains,
  describe,
  draws,
  focus,
  held,
  next,
  release,
  same,
  setFocus,
  watch,
} from "./focus.js";
import { List } from "./list.js";

/**
 * @import { Row, Span } from "./data.js"
 * @import { Role } from "./focus.js"
 */

export class Records {
  /** @type {Row[]} */
  rows = [];
  /** The phrases that stand in for a span that has no record of its own here.
   * @type {{selected: Span | null, pointed: Span | null}} */
  #around = { selected: null, pointed: null };
  #pointed = -1;

  /** @param {string} label @param {(row: Row, index: number) => HTMLElement} draw */
  constructor(label, draw = drawRecord) {
    this.list = new List(label, {
      draw: (index) => draw(this.rows[index], index),
      mark: (index, element) => this.#mark(this.rows[index], element),
      choose: (index) => focusOnRow("selected", this.rows[index], this),
    });
    const { element } = this.list;
    element.addEventListener("pointermove", (event) => {
      if (event.pointerType !== "touch") this.#point(this.list.indexAt(event));
    });
    element.addEventListener("pointerleave", () => this.#point(-1));
    // A finger that only scrolls makes no click.
    element.addEventListener("click", (event) => {
      const index = this.list.indexAt(event);
      if (index >= 0) this.list.moveTo(index);
    });
    watch((role, origin) => this.follow(role, origin !== this));
  }

  /** @param {Row[]} rows */
  show(rows, width = 0) {
    const before = this.rows;
    this.rows = rows;
    this.#pointed = -1;
    this.list.reset(rows.length, width, (index) => looksAlike(before[index], rows[index]));
    this.follow(held(), true);
  }

  /** The first and last rows that answer to a focus, if any do. @param {Role} role */
  answers(role) {
    const standIn = role === "selected" || role === "pointed" ? this.#around[role] : null;
    if (standIn) return extent(this.rows, (row) => same(standIn, row));
    const exact = role === "running" ? extent(this.rows, isRunning) : null;
    return exact ?? extentWithin(this.rows, focus[role]);
  }

  /** @param {Role} role @param {boolean} mayScroll */
  follow(role, mayScroll) {
    if (this.list.element.closest("[hidden]")) return;
    if (role === "selected" || role === "pointed") {
      const span = focus[role];
      const isGone = span && !extentWithin(this.rows, span);
      this.#around[role] = isGone ? around(span, this.rows) : null;
    }
    if (role === "selected" && mayScroll) this.list.cursor = -1;
    const answers = mayScroll && draws(role) && this.answers(role);
    if (answers) this.list.reveal(answers.first, answers.last);
    else this.list.paint();
  }

  /** @param {number} index */
  #point(index) {
    if (index === this.#pointed) return;
    this.#pointed = index;
    if (index < 0) release("pointed");
    else focusOnRow("pointed", this.rows[index], this);
  }

  /** @param {Row} row @param {HTMLElement} element */
  #mark(row, element) {
    markRow(row, element);
    const { selected, pointed } = this.#around;
    element.classList.toggle("around", same(selected, row) || same(pointed, row));
  }
}

/** The first and last rows that pass a test. @param {Row[]} rows @param {(row: Row) => boolean} test */
function extent(rows, test) {
  const first = rows.findIndex(test);
  return first < 0 ? null : { first, last: rows.findLastIndex(test) };
}

/** The same for those in a span. Each edit asks this of every column, so it makes no call for a row.
 * @param {Row[]} rows @param {Span | null} span */
function extentWithin(rows, span) {
  if (!span) return null;
  const { start, end } = span;
  let [first, last] = [-1, -1];
  for (let at = 0; at < rows.length; at++) {
    if (rows[at].start < start || rows[at].end > end || rows[at].end === 0) continue;
    if (first < 0) first = at;
    last = at;
  }
  return first < 0 ? null : { first, last };
}

/** @param {"selected" | "pointed"} role @param {Row} row @param {unknown} origin */
export function focusOnRow(role, row, origin) {
  describe(role, row.text.replace(/ {2,}/g, " "), row.meaning);
  setFocus(role, row, origin);
}

/** Shows in an element which of the foci its row answers to. @param {Row} row @param {Element} element */
export function markRow(row, { classList }) {
  classList.toggle("lit", contains(focus.selected, row));
  classList.toggle("pointed", contains(focus.pointed, row));
  classList.toggle("running", isRunning(row));
}

/** @param {Row} row */
function isRunning(row) {
  if (row.address !== undefined) return row.address === next.address;
  return (row.kind === "record" || row.kind === "node") && same(focus.running, row);
}

/** A node is also drawn with the lines of its ancestors. @param {Row} one @param {Row} other */
function looksAlike(one, other) {
  const parts = /** @type {const} */ (["kind", "depth", "text", "note", "address"]);
  return one.kind !== "node" && parts.every((part) => one[part] === other[part]);
}

/** The operator stands out, and an index fades beside the name that it stands for. @param {Row} row */
function drawRecord({ kind, depth, text, note, address }) {
  const element = make("div", kind);
  element.style.setProperty("--depth", String(depth));
  if (address !== undefined) element.append(make("span", "gutter", String(address)));
  if (kind !== "record" && kind !== "instruction") {
    element.append(text);
    return element;
  }
  const [operator] = text.split(/[ (]/, 1);
  const parts = text.slice(operator.length).split(/(?<= )(-?\d+:)/);
  const rest = parts.map((part, at) => (at % 2 ? make("span", "index", part) : part));
  element.append(make("span", "operator", operator), ...rest);
  if (note) element.append(make("span", "note", note));
  return element;
}
