// A list of records, instructions or table rows, linked to all the others by their spans.

import { make } from "./dom.js";
import {
  around,
  contains,
  describe,
  draws,
  focus,
  held,
  release,
  same,
  setFocus,
  watch,
} from "./focus.js";
import { List } from "./list.js";

/** @import { Row, Span } from "./data.js" */

export class Records {
  /** @type {Row[]} */
  rows = [];
  /** The address of the instruction that the machine executes next. */
  static next = -1;
  /** The phrases that stand in for a span that has no record of its own here. */
  #around = {
    selected: /** @type {Span | null} */ (null),
    pointed: /** @type {Span | null} */ (null),
  };
  #pointed = -1;

  /** @param {string} label */
  constructor(label) {
    this.list = new List(label, {
      draw: (index) => drawRow(this.rows[index]),
      mark: (index, element) => this.#mark(this.rows[index], element),
      choose: (index) => this.#focusOn("selected", index),
    });
    const { element } = this.list;
    element.addEventListener("pointermove", (event) => this.#point(this.list.indexAt(event)));
    element.addEventListener("pointerleave", () => this.#point(-1));
    element.addEventListener("pointerdown", (event) => {
      const index = this.list.indexAt(event);
      if (index >= 0) this.list.moveTo(index);
    });
    watch((role, origin) => this.follow(role, origin !== this));
  }

  /** @param {Row[]} rows @param {number} [width] */
  show(rows, width) {
    this.rows = rows;
    this.list.reset(rows.length, width);
    this.list.element.scrollTop = 0;
    this.follow(held(), true);
  }

  /** The first and last rows that answer to a focus, if any do. @param {keyof typeof focus} role */
  answers(role) {
    const isExact = role === "running" && this.rows.some(isRunning);
    const standIn = role === "running" ? null : this.#around[role];
    const test = isExact
      ? isRunning
      : (/** @type {Row} */ row) => contains(focus[role], row) || same(standIn, row);
    const first = this.rows.findIndex(test);
    return first < 0 ? null : { first, last: this.rows.findLastIndex(test) };
  }

  /** @param {keyof typeof focus} role @param {boolean} mayScroll */
  follow(role, mayScroll) {
    if (role !== "running") {
      const span = focus[role];
      const isGone = span && !this.rows.some((row) => contains(span, row));
      this.#around[role] = isGone ? around(span, this.rows) : null;
    }
    if (role === "selected" && mayScroll) this.list.cursor = -1;
    const isOpen = this.list.element.closest("[hidden]") === null;
    const answers = isOpen && mayScroll && draws(role) && this.answers(role);
    if (answers) this.list.reveal(answers.first, answers.last);
    else this.list.paint();
  }

  /** @param {number} index */
  #point(index) {
    if (index === this.#pointed) return;
    this.#pointed = index;
    if (index < 0) release("pointed");
    else this.#focusOn("pointed", index);
  }

  /** @param {"selected" | "pointed"} role @param {number} index */
  #focusOn(role, index) {
    const row = this.rows[index];
    describe(role, row.text.replace(/ {2,}/g, "  "), row.meaning);
    setFocus(role, row, this);
  }

  /** @param {Row} row @param {HTMLElement} element */
  #mark(row, { classList }) {
    classList.toggle("lit", contains(focus.selected, row));
    classList.toggle("pointed", contains(focus.pointed, row));
    classList.toggle(
      "around",
      Object.values(this.#around).some((span) => same(span, row)),
    );
    classList.toggle("running", isRunning(row));
  }
}

/** @param {Row} row */
function isRunning(row) {
  if (row.address !== undefined) return row.address === Records.next;
  return row.kind === "record" && same(focus.running, row);
}

/** The operator stands out, and an index fades beside the name that it stands for. @param {Row} row */
function drawRow({ kind, depth, text, address }) {
  const element = make("div", kind);
  element.style.setProperty("--depth", String(depth));
  if (address !== undefined) element.append(make("span", "gutter", String(address)));
  if (kind !== "record" && kind !== "instruction") {
    element.append(text);
    return element;
  }
  const [operator] = text.split(" ", 1);
  const parts = text.slice(operator.length).split(/(?<= )(-?\d+:)/);
  const rest = parts.map((part, at) => (at % 2 ? make("span", "index", part) : part));
  element.append(make("span", "operator", operator), ...rest);
  return element;
}
