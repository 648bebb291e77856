// What the reader is looking at. Spans of the source are all that links one column to another.

import { lineOf, shown } from "./data.js";
import { having, make, prose } from "./dom.js";

/**
 * @import { Span } from "./data.js"
 * @typedef {"selected" | "pointed" | "running" | "declared"} Role
 * @typedef {(role: Role, origin: unknown) => void} Watcher
 */

const LONGEST_QUOTATION = 70;

/** `declared` is the declaration of the identifier that is pointed at or selected.
 * @type {Record<Role, Span | null>} */
export const focus = { selected: null, pointed: null, running: null, declared: null };

/** The address of the instruction that the machine executes next, or -1. */
export const next = { address: -1 };

/** @type {Watcher[]} */
const watchers = [];

/** @param {Watcher} watcher */
export function watch(watcher) {
  watchers.push(watcher);
}

/**
 * @param {Role} role
 * @param {Span | null} span
 * @param {unknown} [origin] The view that the reader is using, which must not scroll away.
 */
export function setFocus(role, span, origin) {
  focus[role] = span && span.end > 0 ? span : null;
  for (const watcher of watchers) watcher(role, origin);
}

/** Whether the columns scroll to it. Pointing moves them only while no selection holds them.
 * @param {Role} role */
export function draws(role) {
  return role === "pointed" ? !focus.selected : role !== "declared";
}

/** What a column scrolls to as it opens. @returns {Role} */
export function held() {
  return focus.selected || !focus.running ? "selected" : "running";
}

/** @param {Span | null} outer @param {Span | null} inner */
export function contains(outer, inner) {
  if (!outer || !inner || inner.end === 0) return false;
  return outer.start <= inner.start && inner.end <= outer.end;
}

/** @param {Span | null} one @param {Span | null} other */
export function same(one, other) {
  return contains(one, other) && contains(other, one);
}

const HINT = "Point at a piece of source, or at a record, to follow it through the passes.";

/** The line under the columns. */
export const detail = having(make("p", "", HINT), { id: "detail" });

/** @type {{selected: (Node | string)[] | null, pointed: (Node | string)[] | null}} */
const details = { selected: null, pointed: null };

/**
 * Says, under the columns, what is selected or pointed at.
 * @param {"selected" | "pointed"} role
 * @param {string} [subject]
 * @param {string} [meaning]
 */
export function describe(role, subject, meaning = "") {
  details[role] = subject === undefined ? null : [make("b", "", subject), " ", ...prose(meaning)];
  if (role === "selected") details.pointed = null;
  detail.replaceChildren(...(details.pointed ?? details.selected ?? [HINT]));
}

/** @param {"selected" | "pointed"} role @param {unknown} [origin] */
export function release(role, origin) {
  describe(role);
  setFocus(role, null, origin);
}

/** Selects or points at a piece of the source, and says where it is.
 * @param {"selected" | "pointed"} role @param {Span} span @param {unknown} [origin] */
export function focusOnSource(role, span, origin, hint = "") {
  const whole = shown.source.slice(span.start, span.end).replace(/\s+/g, " ");
  const quoted = whole.length > LONGEST_QUOTATION ? `${whole.slice(0, LONGEST_QUOTATION)}…` : whole;
  const [first, last] = [lineOf(span.start), lineOf(Math.max(span.start, span.end - 1))];
  const place = first === last ? `Line ${first}.` : `Lines ${first} to ${last}.`;
  describe(role, quoted, `${place} ${hint}`);
  setFocus(role, span, origin);
}
