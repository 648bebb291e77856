// The rows of a list. An edit renews tens of thousands, so only those that are asked for are objects.

import { shown } from "./data.js";

/** @import { Row, Sheet, Span } from "./data.js" */

/** The codes of the least digit that ends a number, and of the least that does not. */
const [LAST_DIGIT, EARLIER_DIGIT] = [48, 94];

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

/** @param {Sheet | null | undefined} sheet */
export function unpack(sheet, withCarried = true) {
  if (!sheet) return Rows.of([]);
  const { forms, meanings } = shown;
  const numbers = readDigits(sheet.rows, 4 * sheet.length);
  const [starts, ends, places, addresses] = [0, 0, 0, 0].map(() => new Int32Array(sheet.length));
  let [length, instructions, start] = [0, 0, 0];
  for (let place = 0; place < numbers.length; place += 4) {
    const kind = forms[numbers[place + 3]][0];
    start += numbers[place];
    if (kind === "carried" && !withCarried) continue;
    if (kind === "instruction") addresses[length] = sheet.addresses[instructions++];
    starts[length] = start;
    ends[length] = start + numbers[place + 1];
    places[length++] = place;
  }
  return new Rows(starts.subarray(0, length), ends.subarray(0, length), (index) => {
    const {
      0: kind,
      1: text,
      2: meaning,
      3: note,
      4: declared,
    } = forms[numbers[places[index] + 3]];
    return {
      start: starts[index],
      end: ends[index],
      depth: numbers[places[index] + 2],
      kind,
      text,
      meaning: meanings[meaning],
      note,
      declared,
      address: kind === "instruction" ? addresses[index] : undefined,
    };
  });
}

/** The converse of `digits` in src/columns/sheet.rs. @param {string} digits @param {number} count */
function readDigits(digits, count) {
  const numbers = new Int32Array(count);
  for (let at = 0, read = 0, folded = 0, shift = 0; at < digits.length; at++) {
    const code = digits.charCodeAt(at);
    const isLast = code < EARLIER_DIGIT;
    folded |= (code - (isLast ? LAST_DIGIT : EARLIER_DIGIT)) << shift;
    shift += 5;
    if (!isLast) continue;
    numbers[read++] = (folded >>> 1) ^ -(folded & 1);
    folded = shift = 0;
  }
  return numbers;
}
