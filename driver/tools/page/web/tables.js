// The tables that a pass has built, as rows of aligned text.

import { spanOf } from "./data.js";

/** @import { Row, Table } from "./data.js" */

/** A wider cell pushes those after it out of line. */
const WIDEST_CELL = 24;

/** @param {Table} table @returns {Row[]} */
export function tableRows({ headings, rows }) {
  const widths = headings.map((heading) => heading.length);
  for (const [, cells] of rows) {
    cells.forEach(
      (cell, at) => (widths[at] = Math.max(widths[at], Math.min(WIDEST_CELL, cell.length))),
    );
  }
  const aligned = (/** @type {string[]} */ cells) =>
    cells
      .map((cell, at) => cell.padEnd(widths[at]))
      .join(" ")
      .trimEnd();
  const spelled = (/** @type {string[]} */ cells) =>
    cells.flatMap((cell, at) => (cell ? [`${headings[at]} \`${cell}\``] : [])).join(", ");
  const head = {
    start: 0,
    end: 0,
    depth: 0,
    kind: "heading",
    text: aligned(headings),
    meaning: "",
  };
  const body = rows.map(([offsets, cells]) => {
    return {
      ...spanOf(offsets),
      depth: 0,
      kind: "cells",
      text: aligned(cells),
      meaning: spelled(cells),
    };
  });
  return [head, ...body];
}
