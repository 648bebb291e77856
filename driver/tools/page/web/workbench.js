// Puts the components together, and gives the keys their meaning. Both pages are one of these.

import { Column, Shell } from "./column.js";
import { share, shown, spanOf } from "./data.js";
import { button, byId, counted, having, icon, make } from "./dom.js";
import { detail, focus, focusOnSource, held, release, same, setFocus, watch } from "./focus.js";
import { helpDialog } from "./help.js";
import {
  LOW,
  NARROW,
  Switch,
  dividerOf,
  fitSwitches,
  followSystemTheme,
  roomForColumns,
  switchTheme,
} from "./layout.js";
import { Machine } from "./machine/machine.js";
import { Messages } from "./messages.js";
import { Rows } from "./rows.js";
import { unpack } from "./sheets.js";
import { TreeColumn } from "./tree.js";

/**
 * @import { Columns, Run } from "./data.js"
 * @import { Role } from "./focus.js"
 * @typedef {{element: HTMLElement, follow: (role: Role, mayScroll: boolean) => void}} SourceView
 */

const PASSES = ["lex", "syntax", "name", "decl", "body", "select", "assemble"];

/** The columns that differ most from each other are opened first. */
const PREFERENCE = ["2", "t", "6", "1", "5", "3", "4", "7"];

const OVER_SOURCE = {
  source: "Each pass reads what is on its left, once, and writes the stream below its name.",
  code: "This is machine code, which goes through no pass.",
};

const MOON = "M13.5 9.5A6 6 0 0 1 6.5 2.5a6 6 0 1 0 7 7z";

export class Workbench {
  messages = new Messages();
  machine = new Machine();
  passes = PASSES.map((name, at) => new Column(at + 1, name, (it) => this.messages.select(it)));
  source = new Shell("source", "0", "source");
  #tree = new TreeColumn();
  /** By their keys. @type {Map<string, Switch>} */
  #switches = new Map();
  /** @type {Columns | null} */
  #columns = null;
  /** The decorated tree, which knows where each identifier is declared. */
  #decorated = Rows.of([]);
  #hasStreams = true;

  /** @param {SourceView} view @param {string[][]} moreKeys For the help. */
  constructor(view, moreKeys = []) {
    followSystemTheme();
    this.source.body.append(view.element);
    const lower = having(make("div", "", this.messages.element, this.machine.element), {
      id: "lower",
    });
    this.messages.element.hidden = true;
    const [early, late] = [this.passes.slice(0, 2), this.passes.slice(2)];
    const columns = [...early, this.#tree, ...late];
    const upper = having(make("div", "", this.source.element), { id: "columns" });
    upper.append(...columns.map(({ shell }) => shell.element));
    byId("bench").append(upper, detail, dividerOf(lower), lower);

    this.#addSwitch(
      new Switch("0", "source", this.source.element, () => view.follow(held(), true)),
    );
    for (const column of columns) {
      const [key, name] =
        column instanceof Column ? [`${column.number}`, PASSES[column.number - 1]] : ["T", "tree"];
      this.#addSwitch(new Switch(key, name, column.shell.element, () => column.draw()));
      column.records.list.element.addEventListener("keydown", (event) =>
        cross(event, column, columns),
      );
    }
    this.#addSwitch(new Switch("M", "machine", lower, () => this.machine.redraw()));
    for (const size of [NARROW, LOW]) size.addEventListener("change", () => this.openUsual());
    addEventListener("resize", fitSwitches);
    this.#addKeys(moreKeys);
    watch((role) => {
      if (role === "selected" || role === "pointed") this.#markDeclaration();
    });
  }

  /** @param {Columns} columns @param {Run | null} run */
  show(columns, run) {
    this.#columns = columns;
    share(columns.source);
    this.#decorated = unpack(columns.decorated, columns.forms);
    if (!columns.breakdown) this.#offerPasses(columns.passes.some(({ sheet }) => sheet));
    this.source.size.textContent = counted(shown.lineStarts.length, "line");
    for (const column of [...this.passes, this.#tree]) column.show(columns);
    for (const { number } of this.passes) {
      this.#switches
        .get(`${number}`)
        ?.count(columns.messages.filter(({ pass }) => pass === number));
    }
    this.messages.show(columns);
    this.messages.element.hidden = columns.code !== null;
    this.machine.element.hidden = columns.code === null;
    this.machine.attach(columns, run);
  }

  /** Opens as many columns as fit, those with something to report before the others. */
  openUsual() {
    if (!this.#columns) return;
    const { passes, messages, tree, source } = this.#columns;
    const urgent = PREFERENCE.filter((key) => {
      const pass = passes[Number(key) - 1];
      return (
        pass &&
        (pass.replacement || pass.broke_down || messages.some((it) => it.pass === pass.number))
      );
    });
    const filled = PREFERENCE.filter((key) => {
      return key === "t" ? tree : !passes[Number(key) - 1].absence;
    });
    const room = roomForColumns();
    const wanted = [...new Set([...urgent, ...filled])].slice(
      0,
      room && Math.max(room, urgent.length),
    );
    const hasSource = source !== "" || this.messages.onFix !== null;
    for (const [key, part] of this.#switches) {
      part.show(key === "m" || (key === "0" && hasSource) || wanted.includes(key));
    }
  }

  /** @param {string} key That of a column. */
  open(key) {
    if (!this.#switches.get(key)?.isShown) this.#switches.get(key)?.onPress();
  }

  /** Selects the smallest phrase around the selection. @param {unknown} [origin] */
  widen(origin) {
    if (!focus.selected || !this.#columns) return;
    const { tree, passes, forms } = this.#columns;
    const sheet = tree ?? passes.find((pass) => pass.sheet)?.sheet;
    const wider = unpack(sheet, forms).around(focus.selected);
    if (wider) focusOnSource("selected", wider, origin);
  }

  /** @param {boolean} hasStreams */
  #offerPasses(hasStreams) {
    this.source.sentence.textContent = hasStreams ? OVER_SOURCE.source : OVER_SOURCE.code;
    if (hasStreams === this.#hasStreams) return;
    this.#hasStreams = hasStreams;
    for (const { key, button } of this.#switches.values()) {
      button.hidden = !hasStreams && key !== "0" && key !== "m";
    }
    this.openUsual();
  }

  /** Where there is room for only one column, the switches choose it. @param {Switch} part */
  #addSwitch(part) {
    this.#switches.set(part.key, part);
    byId("pipeline").append(part.button);
    if (part.key === "m") return;
    part.onPress = () => {
      const isCrowded = NARROW.matches || (LOW.matches && this.#switches.get("m")?.isShown);
      if (!isCrowded) return part.show(!part.isShown);
      for (const other of this.#switches.values()) {
        if (other.key !== "m") other.show(other === part);
      }
    };
  }

  #markDeclaration() {
    const span = focus.pointed ?? focus.selected;
    const nodes = this.#decorated.within(span).map(this.#decorated.at);
    const declared = nodes.find((node) => node.declared && same(node, span))?.declared;
    if (declared || focus.declared) setFocus("declared", declared ? spanOf(declared) : null);
  }

  /** @param {string[][]} moreKeys */
  #addKeys(moreKeys) {
    const help = helpDialog(moreKeys, (isShown) => {
      Column.showsCarried = isShown;
      for (const column of this.passes) column.draw();
    });
    document.body.append(help);
    const theme = button(icon(MOON), "Light or dark (D)", switchTheme);
    const question = button("?", "Keys and options (?)", () => help.showModal());
    for (const tool of [theme, question])
      byId("tools").append(having(tool, { ariaLabel: tool.title }));

    const { buttons } = this.machine.controls;
    /** @type {Record<string, HTMLElement | undefined>} */
    const clicked = {
      ...Object.fromEntries([...this.#switches].map(([key, part]) => [key, part.button])),
      ...{ n: buttons.forward, ArrowRight: buttons.forward, N: buttons["line-forward"] },
      ...{ b: buttons.back, ArrowLeft: buttons.back, B: buttons["line-back"] },
      ...{ s: buttons["to-start"], z: buttons.run, p: buttons.play, r: buttons["to-selection"] },
      ...{ d: theme, "?": question },
    };
    /** @type {Record<string, (() => void) | undefined>} */
    const actions = {
      Escape: () => release("selected"),
      e: () => this.messages.selectNext(),
      w: () => this.widen(),
    };
    addEventListener("keydown", (event) => {
      if (!isShortcut(event)) return;
      // Caps Lock is not Shift.
      const key = event.key.length === 1 && !event.shiftKey ? event.key.toLowerCase() : event.key;
      if (actions[key] || clicked[key]) event.preventDefault();
      actions[key]?.();
      clicked[key]?.click();
    });
  }
}

/** @param {KeyboardEvent} event */
function isShortcut({ defaultPrevented, ctrlKey, metaKey, altKey, target }) {
  const typedInto = "dialog, select, textarea, input:not([type=range]), [contenteditable]";
  const isTyped = target instanceof Element && target.closest(typedInto);
  return !(defaultPrevented || ctrlKey || metaKey || altKey || isTyped);
}

/** Left and right lead to the same phrase in the next column.
 * @param {KeyboardEvent} event @param {Column | TreeColumn} from @param {(Column | TreeColumn)[]} all */
function cross(event, from, all) {
  if (event.key !== "ArrowLeft" && event.key !== "ArrowRight") return;
  event.preventDefault();
  const open = all.filter(({ records }) => records.list.element.offsetParent);
  const to = open[open.indexOf(from) + (event.key === "ArrowLeft" ? -1 : 1)]?.records;
  if (!to) return;
  to.list.cursor = to.answers("selected")?.first ?? -1;
  to.list.element.focus();
  to.list.paint();
}
