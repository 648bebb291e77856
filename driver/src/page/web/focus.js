// What the reader is looking at. Spans of the source are all that links one column to another.

import { byId, make, prose } from "./dom.js";

/**
 * @import { Span } from "./data.js"
 * @typedef {"selected" | "pointed" | "running"} Role
 * @typedef {(role: Role, origin: unknown) => void} Watcher
 */

/** @type {Record<Role, Span | null>} */
export const focus = { selected: null, pointed: null, running: null };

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

/** Pointing moves the other columns only as long as no selection holds them. @param {Role} role */
export function draws(role) {
  return role !== "pointed" || !focus.selected;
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

/** The smallest of the spans that hold more than this one. @param {Span} span @param {Span[]} all */
export function around(span, all) {
  let least = null;
  for (const other of all) {
    const smaller = !least || other.end - other.start < least.end - least.start;
    if (smaller && contains(other, span) && !contains(span, other)) least = other;
  }
  return least;
}

const HINT =
  "Point at a piece of source, or at a record, to follow it through the passes. Click to keep it.";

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
  byId("detail").replaceChildren(...(details.pointed ?? details.selected ?? [HINT]));
}

/** @param {"selected" | "pointed"} role */
export function release(role) {
  describe(role);
  setFocus(role, null);
}
