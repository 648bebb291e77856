// The rows of a list. An edit renews tens of thousands, so only those that are asked for are objects.

/** @import { Row, Span } from "./data.js" */

export class Rows {
  /** @type {Row[] | undefined} */
  #all;
  #starts;
  #ends;

  /** @param {Int32Array} starts @param {Int32Array} ends @param {(index: number) => Row} at */
  constructor(starts, ends, at) {
    this.length = starts.length;
    this.#starts = starts;
    this.#ends = ends;
    this.at = at;
  }

  /** @param {Row[]} rows */
  static of(rows) {
    const [starts, ends] = [rows.map((row) => row.start), rows.map((row) => row.end)];
    return new Rows(new Int32Array(starts), new Int32Array(ends), (index) => rows[index]);
  }

  all() {
    return (this.#all ??= Array.from({ length: this.length }, (_, index) => this.at(index)));
  }

  /** The indices of those that lie in a span. @param {Span | null} span */
  within(span) {
    const [starts, ends, found] = [this.#starts, this.#ends, /** @type {number[]} */ ([])];
    if (!span) return found;
    const { start, end } = span;
    for (let at = 0; at < starts.length; at++) {
      if (start <= starts[at] && ends[at] <= end && ends[at] > 0) found.push(at);
    }
    return found;
  }

  /** The smallest of those that hold more than a span. @param {Span} span */
  around({ start, end }) {
    const [starts, ends] = [this.#starts, this.#ends];
    let [least, leastWidth] = [-1, Infinity];
    for (let at = 0; at < starts.length; at++) {
      const width = ends[at] - starts[at];
      if (starts[at] > start || ends[at] < end || width === end - start) continue;
      if (width < leastWidth) [least, leastWidth] = [at, width];
    }
    return least < 0 ? null : this.at(least);
  }
}
