// A list of records, nodes, instructions or table rows, linked to all the others by their spans.

import { make } from "./dom.js";
import {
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
import { Rows } from "./rows.js";

/**
 * @import { Row, Span } from "./data.js"
 * @import { Role } from "./focus.js"
 * @import { Painter } from "./list.js"
 */

export class Records {
  rows = Rows.of([]);
  /** The phrases that stand in for a span that has no record of its own here.
   * @type {{selected: Span | null, pointed: Span | null}} */
  #around = { selected: null, pointed: null };
  #pointed = -1;

  /** @param {string} label @param {Partial<Painter>} painter For rows that are not drawn as records. */
  constructor(label, painter = {}) {
    this.list = new List(label, {
      draw: (index) => drawRecord(this.rows.at(index)),
      look: (index) => lookOf(this.rows.at(index)),
      ...painter,
      mark: (index, element) => {
        this.#mark(this.rows.at(index), element);
        painter.mark?.(index, element);
      },
      choose: (index) => focusOnRow("selected", this.rows.at(index), this),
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

  /** @param {Rows} rows */
  show(rows, width = 0) {
    this.rows = rows;
    this.#pointed = -1;
    this.list.reset(rows.length, width);
    this.follow(held(), true);
  }

  /** The first and last rows that answer to a focus, if any do. @param {Role} role */
  answers(role) {
    const standIn = role === "selected" || role === "pointed" ? this.#around[role] : null;
    const { rows } = this;
    if (standIn) return extent(rows.within(standIn).filter((at) => same(standIn, rows.at(at))));
    const exact = role === "running" && next.address >= 0 ? rows.all() : [];
    const first = exact.findIndex(isRunning);
    if (first >= 0) return { first, last: exact.findLastIndex(isRunning) };
    return extent(rows.within(focus[role]));
  }

  /** @param {Role} role @param {boolean} mayScroll */
  follow(role, mayScroll) {
    if (this.list.element.closest("[hidden]")) return;
    if (role === "selected" || role === "pointed") {
      const span = focus[role];
      const isGone = span && this.rows.within(span).length === 0;
      this.#around[role] = isGone ? this.rows.around(span) : null;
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
    else focusOnRow("pointed", this.rows.at(index), this);
  }

  /** @param {Row} row @param {HTMLElement} element */
  #mark(row, element) {
    markRow(row, element);
    const { selected, pointed } = this.#around;
    element.classList.toggle("around", same(selected, row) || same(pointed, row));
  }
}

/** @param {number[]} indices */
function extent(indices) {
  return indices.length > 0 ? { first: indices[0], last: indices[indices.length - 1] } : null;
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

/** @param {Row} row */
function lookOf({ kind, depth, text, note, address }) {
  return `${kind} ${depth} ${address} ${text}\n${note}`;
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
