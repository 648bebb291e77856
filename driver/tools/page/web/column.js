// The column of one pass: what it does, the mistakes that it found, its stream and its tables.

import { lineOf } from "./data.js";
import { Tabs, button, counted, having, make, prose, renew } from "./dom.js";
import { Records } from "./records.js";
import { Rows } from "./rows.js";
import { unpack } from "./sheets.js";
import { tableRows } from "./tables.js";

/** @import { Columns, Message } from "./data.js" */

/** A column grows to hold its table, up to this many characters. */
const WIDEST_TABLE = 44;

const ONLY_CARRIED = "The program has errors, so this pass only hands on the tables and messages.";

/** What every column has, the source's and the tree's too: a head, a row of tabs and a body. */
export class Shell {
  size = make("small");
  sentence = make("p");
  /** For the buttons at the end of the row of tabs. */
  tools = make("div", "tools");
  body = make("div", "body");

  /** @param {string} id @param {string} badge @param {string} name @param {() => void} onTab */
  constructor(id, badge, name, onTab = () => {}) {
    this.tabs = new Tabs(onTab);
    const title = make("h2", "", make("span", "badge", badge), name, this.size);
    const [head, bar] = [make("header", "", title, this.sentence), make("div", "bar")];
    bar.append(this.tabs.element, this.tools);
    this.element = having(make("section", "column", head, bar, this.body), { id, ariaLabel: name });
  }
}

export class Column {
  /** Whether the table records that a pass only hands on are shown too. */
  static showsCarried = false;
  #notes = make("div", "notes");
  /** @type {Columns | null} */
  #columns = null;
  /** The messages of this pass. @type {Message[]} */
  #found = [];
  #onMessage;

  /** @param {number} number @param {string} name @param {(message: Message) => void} onMessage */
  constructor(number, name, onMessage) {
    this.number = number;
    this.#onMessage = onMessage;
    this.shell = new Shell(`pass-${name}`, String(number), name, () => this.draw());
    this.records = new Records(`After pass ${number}, ${name}`);
    this.shell.body.append(this.#notes, this.records.list.element);
  }

  /** @param {Columns} columns */
  show(columns) {
    this.#columns = columns;
    this.draw();
  }

  /** A hidden column is drawn only as it opens. */
  draw() {
    if (!this.#columns || this.shell.element.hidden) return;
    const { passes, messages, code, forms } = this.#columns;
    const pass = passes[this.number - 1];
    const { sentence, size, tabs, element } = this.shell;
    const sheet = pass.writes_code ? code?.sheet : pass.sheet;
    const [adds, removes] = [make("b", "", "Adds "), make("b", "", "removes ")];
    renew(sentence, adds, `${pass.adds}; `, removes, `${pass.removes}.`);
    renew(size, sheet ? counted(sheet.length, pass.sheet ? "record" : "line") : "");

    const title = pass.writes_code && code ? code.machine : `.${pass.extension}`;
    tabs.offer(sheet ? [title, ...pass.tables.map((table) => table.title)] : []);
    const table = pass.tables.find((table) => table.title === tabs.chosen);
    const lines = table && tableRows(table);
    const width = lines ? lines.reduce((most, row) => Math.max(most, row.text.length), 0) + 2 : 0;
    element.style.setProperty("--table", `${Math.min(width, WIDEST_TABLE)}`);
    const rows = lines ? Rows.of(lines) : unpack(sheet, forms, Column.showsCarried);
    this.records.show(rows, width);

    const hasErrors = messages.some(({ severity }) => severity === "error");
    const absence = pass.absence ?? (rows.length === 0 && hasErrors ? ONLY_CARRIED : "");
    this.#drawNotes(messages, pass.replacement, absence);
  }

  /** @param {Message[]} messages @param {string | null} replacement @param {string} absence */
  #drawNotes(messages, replacement, absence) {
    this.#found = messages.filter((message) => message.pass === this.number);
    const notes = this.#found.map((message, at) => this.#notice(message, at));
    if (replacement) {
      notes.unshift(make("p", "replaced", "Replaced by ", make("code", "", replacement)));
    }
    if (absence) notes.push(make("p", "absence", ...prose(absence)));
    renew(this.#notes, ...notes);
  }

  /** It may outlive this message, so a click goes by its place.
   * @param {Message} message @param {number} at @returns {HTMLElement} */
  #notice(message, at) {
    const notice = button(make("b", "", `line ${lineOf(message.span[0])} `), "", () =>
      this.#onMessage(this.#found[at]),
    );
    notice.className = `found ${message.severity}`;
    notice.append(...prose(message.summary));
    return notice;
  }
}
