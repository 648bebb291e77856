// The column of one pass: what it does, the mistakes that it found, its stream and its tables.

import { page, spanOf, unpack } from "./data.js";
import { counted, make, prose } from "./dom.js";
import { Records } from "./records.js";
import { selectMessage } from "./messages.js";
import { lineOf } from "./source.js";

/** @import { Message, Pass, Row, Table } from "./data.js" */

/** A wider cell pushes those after it out of line. */
const WIDEST_CELL = 24;

/** A column grows to hold its table, up to this many characters. */
const WIDEST_TABLE = 40;

/**
 * The head of a column, the source's included.
 * @param {string} badge
 * @param {string} name
 * @param {string} size
 * @param {(Node | string)[]} sentence
 */
export function columnHead(badge, name, size, sentence) {
  const title = make("h2", "", make("span", "badge", badge), name, make("small", "", size));
  return make("header", "", title, make("p", "", ...sentence));
}

export class Column {
  #tabs = make("div", "tabs");
  #showsCarried = false;
  /** @type {Table | null} */
  #table = null;

  /** @param {Pass} pass */
  constructor(pass) {
    this.stream = unpack(pass.rows);
    this.messages = page.messages.filter((message) => message.pass === pass.number);
    this.records = new Records(`After pass ${pass.number}, ${pass.name}`);
    this.list = this.records.list;

    const size = pass.absence ? "" : counted(this.stream.length, "record");
    const [adds, removes] = [make("b", "adds", "Adds "), make("b", "removes", "removes ")];
    const sentence = [adds, ...prose(`${pass.adds}; `), removes, ...prose(`${pass.removes}.`)];
    const head = columnHead(String(pass.number), pass.name, size, sentence);
    const body = make("div", "body");
    this.element = make("section", "column", head, this.#tabs, body);
    this.element.id = `pass-${pass.name}`;

    if (pass.replacement) {
      body.append(make("p", "note", "Replaced by ", make("code", "", pass.replacement)));
    }
    if (this.messages.length > 0) body.append(make("div", "found", ...this.messages.map(notice)));
    if (pass.absence) {
      body.append(make("p", "absence", ...prose(pass.absence)));
      return;
    }
    body.append(this.list.element);
    this.#addTab(`.${pass.extension}`, null).click();
    for (const table of pass.tables) this.#addTab(table.title, table);
  }

  /** @param {boolean} shown */
  showCarried(shown) {
    this.#showsCarried = shown;
    this.#fill();
  }

  /** @param {string} title @param {Table | null} table */
  #addTab(title, table) {
    const tab = make("button", "", title);
    tab.ariaPressed = "false";
    tab.addEventListener("click", () => {
      for (const other of this.#tabs.children) other.ariaPressed = String(other === tab);
      this.#table = table;
      this.#fill();
    });
    return this.#tabs.appendChild(tab);
  }

  #fill() {
    if (this.#table) {
      const rows = tableRows(this.#table);
      const width = rows.reduce((most, row) => Math.max(most, row.text.length), 0) + 3;
      this.element.style.minWidth = `${Math.min(width, WIDEST_TABLE)}ch`;
      this.records.show(rows, width - 1);
    } else {
      this.element.style.minWidth = "";
      this.records.show(this.stream.filter((row) => this.#showsCarried || row.kind !== "carried"));
    }
  }
}

/** @param {Message} message */
function notice(message) {
  const place = make("b", "", `line ${lineOf(message.span[0]) + 1} `);
  const button = make("button", message.severity, place, ...prose(message.summary));
  button.addEventListener("click", () => selectMessage(message));
  return button;
}

/** @param {Table} table @returns {Row[]} */
function tableRows({ headings, rows }) {
  const widths = headings.map((heading, at) =>
    rows.reduce(
      (most, [, cells]) => Math.max(most, Math.min(WIDEST_CELL, cells[at].length)),
      heading.length,
    ),
  );
  const aligned = (/** @type {string[]} */ cells) =>
    cells
      .map((cell, at) => cell.padEnd(widths[at]))
      .join(" ")
      .trimEnd();
  const spelled = (/** @type {string[]} */ cells) =>
    cells.flatMap((cell, at) => (cell ? [`${headings[at]} \`${cell}\``] : [])).join(", ");
  return [
    { start: 0, end: 0, depth: 0, kind: "heading", text: aligned(headings), meaning: "" },
    ...rows.map(([offsets, cells]) => {
      return {
        ...spanOf(offsets),
        depth: 0,
        kind: "cells",
        text: aligned(cells),
        meaning: spelled(cells),
      };
    }),
  ];
}
