// What the components are given. The types mirror those of src/columns/ and src/machine/.
//
// Offsets count UTF-16 units of the source. The span 0..0 means that there is none.

/**
 * @typedef {{start: number, end: number}} Span
 * @typedef {[start: number, end: number]} Offsets
 *
 * @typedef {object} Columns
 * @property {string} file
 * @property {string} options
 * @property {string} source
 * @property {number[]} tokens Three numbers for each: start, end and colour.
 * @property {Forms} forms
 * @property {Pass[]} passes
 * @property {Sheet | null} tree
 * @property {Sheet | null} decorated
 * @property {Message[]} messages
 * @property {number} unlisted
 * @property {string} requested
 * @property {string | null} breakdown
 * @property {Code | null} code
 *
 * @typedef {object} Pass
 * @property {number} number
 * @property {string} name
 * @property {string} extension
 * @property {string} adds
 * @property {string} removes
 * @property {string | null} replacement
 * @property {Sheet | null} sheet
 * @property {Table[]} tables
 * @property {boolean} writes_code
 * @property {string | null} absence Why it has written nothing.
 * @property {boolean} broke_down
 *
 * @typedef {object} Sheet
 * @property {number} length
 * @property {string} rows The digits of four numbers for each: how far its start is from that of the
 *   row before, its length, its depth and its form.
 * @property {number[]} addresses
 *
 * @typedef {object} Forms
 * @property {number} length
 * @property {string} fields The digits of six numbers for each: its kind, its meaning, the lengths of
 *   its text and its note, and the start and end of its declaration, which are -1 if it has none.
 * @property {string} words The texts and notes, one after another.
 * @property {string[]} meanings
 *
 * @typedef {{title: string, headings: string[], rows: [Offsets, cells: string[]][]}} Table
 * @typedef {{machine: string, sheet: Sheet, starts: [address: number, line: number][]}} Code
 * @typedef {{title: string, edits: [Offsets, text: string][]}} Fix
 *
 * @typedef {object} Message
 * @property {number | null} pass
 * @property {"error" | "warning"} severity
 * @property {Offsets} span
 * @property {string} summary
 * @property {string[]} help
 * @property {string} text As a terminal shows it.
 * @property {Fix[]} fixes
 *
 * @typedef {object} Row
 * @property {number} start
 * @property {number} end
 * @property {number} depth
 * @property {string} kind
 * @property {string} text
 * @property {string} meaning
 * @property {string} [note]
 * @property {Offsets | null} [declared]
 * @property {number} [address]
 */

/**
 * @typedef {number} Place
 *
 * @typedef {object} Cell One thing in the picture of the machine.
 * @property {string} role
 * @property {string} [name]
 * @property {string} [value]
 * @property {string} [note]
 * @property {[start: number, end: number]} [words]
 * @property {number} [to] The data address that it points at.
 * @property {Place} [frame] The frame that it points at.
 * @property {number} [count] How many fields or elements it has.
 * @property {Place[]} [parts]
 *
 * @typedef {{kind: string, summary: string, text: string}} Ending
 *
 * @typedef {object} Moment Where a run stands.
 * @property {number} time How many instructions have been executed.
 * @property {number} last The furthest time that is known.
 * @property {"paused" | "running" | "reading" | "ended"} status
 * @property {number} address
 * @property {number} process
 * @property {Cell[]} cells By their places.
 * @property {[text: string, kind: "written" | "typed" | "remark"][]} output
 * @property {Ending | null} ending
 *
 * @typedef {object} Run A run that is recorded or live. It answers a move through `onMoment`.
 * @property {(moment: Moment) => void} onMoment
 * @property {(time: number) => void} goTo
 * @property {(instructions: number) => void} goBy
 * @property {(stops: number[]) => void} runTo On to one of these addresses, or to the end.
 * @property {(stops: number[]) => void} runBackTo
 * @property {() => void} [stop] Only a live run has the rest.
 * @property {() => void} [restart]
 * @property {(place: Place) => void} [open] Asks for what a gap or group stands for.
 * @property {(text: string | null) => void} [type] Gives input, or ends it.
 */

export const COLOURS = ["keyword", "symbol", "identifier", "literal", "comment"];

/** The places of the roots of the machine's picture. */
export const ROOT = { registers: 0, processes: 1, stack: 2, heap: 3 };

/** The source of all the columns, and where each of its lines starts. */
export const shown = { source: "", lineStarts: [0] };

/** @param {string} source */
export function share(source) {
  shown.source = source;
  shown.lineStarts = [0, ...Array.from(source.matchAll(/\n(?!$)/g), ({ index }) => index + 1)];
}

/** How many of `length` items pass a test that holds for a first part of them only.
 * @param {number} length @param {(index: number) => boolean} test */
export function partitionPoint(length, test) {
  let [low, high] = [0, length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (test(middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Counted from 1. @param {number} offset */
export function lineOf(offset) {
  return partitionPoint(shown.lineStarts.length, (line) => shown.lineStarts[line] <= offset);
}

/** The tokens that lie at least partly in a span. @param {number[]} tokens @param {Span} span */
export function tokensIn(tokens, { start, end }) {
  const found = [];
  const first = partitionPoint(tokens.length / 3, (token) => tokens[3 * token + 1] <= start);
  for (let at = 3 * first; tokens[at] < end; at += 3) {
    found.push({ start: tokens[at], end: tokens[at + 1], colour: COLOURS[tokens[at + 2]] });
  }
  return found;
}

/** @param {Offsets} offsets @returns {Span} */
export function spanOf([start, end]) {
  return { start, end };
}
