// What the driver has put in the page. The types mirror those of the Rust modules beside web/.
//
// Whatever there is much of is a tuple, and a `TextIndex` stands for a string in `page.texts`.
// Offsets count UTF-16 units of the source. The span 0..0 means that there is none.

import { byId } from "./dom.js";

/**
 * @typedef {number} TextIndex
 * @typedef {{start: number, end: number}} Span
 * @typedef {[start: number, end: number]} Offsets
 *
 * @typedef {object} Page
 * @property {string} file
 * @property {string} options
 * @property {string} source
 * @property {[Offsets, kind: string][]} tokens
 * @property {Pass[]} passes
 * @property {Message[]} messages
 * @property {number} unlisted
 * @property {Run | null} run
 * @property {string[]} texts
 *
 * @typedef {object} Pass
 * @property {number} number
 * @property {string} name
 * @property {string} extension
 * @property {string} adds
 * @property {string} removes
 * @property {string | null} replacement
 * @property {string | null} absence Why there is no stream.
 * @property {boolean} broke_down
 * @property {PackedRow[]} rows
 * @property {Table[]} tables
 *
 * @typedef {[Offsets, depth: number, kind: TextIndex, text: TextIndex, meaning: TextIndex]} PackedRow
 * @typedef {{title: string, headings: string[], rows: [Offsets, cells: string[]][]}} Table
 * @typedef {{pass: number, severity: string, span: Offsets, summary: string, text: string}} Message
 *
 * @typedef {object} Run
 * @property {PackedRow[]} code
 * @property {[name: string, value: number][]} fixed The registers that never change.
 * @property {number[][]} deltas
 * @property {Cell[]} cells
 * @property {[number: number, state: string][][]} rosters
 * @property {string} output
 * @property {{kind: "halted" | "failed" | "cut", summary: string, text: string}} ending
 *
 * @typedef {[
 *   frame: TextIndex | null, address: number, words: number, role: TextIndex, name: TextIndex,
 *   value: string, target: number | null
 * ]} Cell A variable or word on the stack. The first of each frame names the routine.
 *
 * @typedef {Span & {depth: number, kind: string, text: string, meaning: string, address?: number}} Row
 */

/** @type {Page} */
export const page = JSON.parse(byId("data").textContent ?? "");

/** @param {Offsets} offsets @returns {Span} */
export function spanOf([start, end]) {
  return { start, end };
}

/** Instructions are numbered as they come. @param {PackedRow[]} packed @returns {Row[]} */
export function unpack(packed) {
  let next = 0;
  return packed.map(([[start, end], depth, ...indices]) => {
    const [kind, text, meaning] = indices.map((index) => page.texts[index]);
    const address = kind === "instruction" ? next++ : undefined;
    return { start, end, depth, kind, text, meaning, address };
  });
}
