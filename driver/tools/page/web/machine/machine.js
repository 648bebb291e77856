// The machine at one moment of a run: its code, registers, processes, store and output.

import { ROOT } from "../data.js";
import { Tabs, bringIntoSight, having, make, prose } from "../dom.js";
import { describe, focus, next, setFocus } from "../focus.js";
import { Records } from "../records.js";
import { unpack } from "../sheets.js";
import { Controls } from "./controls.js";
import { Store } from "./store.js";
import { Terminal } from "./terminal.js";

/** @import { Cell, Columns, Moment, Run } from "../data.js" */

export class Machine {
  controls = new Controls();
  #code = new Records("Code");
  #store = new Store();
  #terminal = new Terminal();
  #codeTitle = make("h2");
  #stackTitle = having(make("span"), { id: "stack-title" });
  #registers = having(make("dl"), { id: "registers", ariaLabel: "Registers" });
  #processes = having(make("ul"), { id: "processes", ariaLabel: "Processes" });
  #panes = having(make("div"), { id: "panes" });
  /** A narrow screen shows one pane at a time. */
  #tabs = new Tabs(() => this.#showPane());
  /** @type {Moment | null} */
  #moment = null;

  constructor() {
    const kinds = [
      ["static-link", "static link"],
      ["dynamic-link", "dynamic link"],
      ["reference", "reference"],
    ];
    const legend = make("span", "legend", ...kinds.map(([kind, name]) => make("i", kind, name)));
    /** The playground puts its box for input under the output. */
    this.outputPane = make(
      "div",
      "pane output",
      make("h2", "", "Output"),
      this.#terminal.element,
      this.#processes,
    );
    this.#panes.append(
      having(make("div", "pane code", this.#codeTitle, this.#code.list.element), { id: "code" }),
      make(
        "div",
        "pane stack",
        make("h2", "", this.#stackTitle, legend),
        this.#registers,
        this.#store.element,
      ),
      this.outputPane,
    );
    this.element = make("section", "", this.controls.element, this.#tabs.element, this.#panes);
    Object.assign(this.element, { id: "machine", ariaLabel: "The machine" });
    this.#tabs.offer(["Code", "Stack", "Output"]);
    this.#tabs.choose("Stack");
    new ResizeObserver(() => this.#code.follow("running", true)).observe(this.#code.list.element);
  }

  /** @param {Columns} columns @param {Run | null} run */
  attach({ code, forms }, run) {
    const rows = unpack(code?.sheet, forms);
    this.#moment = null;
    next.address = -1;
    if (focus.running) setFocus("running", null);
    this.#codeTitle.textContent = `${code?.machine ?? ""} code`;
    this.#code.show(rows);
    this.controls.attach(run, rows, code?.starts ?? []);
    this.#store.reset();
    this.#terminal.show({ output: [], ending: null, status: "paused" });
    if (!run) return;
    this.#store.onMore = run.open?.bind(run);
    this.#terminal.onInput = (text) => run.type?.(text);
    run.onMoment = (moment) => this.#show(moment);
  }

  /** Gives the code its place again, after the machine has been out of sight. */
  redraw() {
    this.#code.follow("running", true);
    if (this.#moment) this.#terminal.show(this.#moment);
  }

  /** @param {Moment} moment */
  #show(moment) {
    const { cells, status, address } = moment;
    const before = this.#moment;
    this.#moment = moment;
    const isNews = status !== before?.status && (status === "reading" || status === "ended");
    if (isNews) this.#tabs.choose("Output");
    this.controls.show(moment);
    this.#drawRegisters(cells);
    this.#drawProcesses(cells);
    this.#store.show(moment);
    this.#terminal.show(moment);

    const isOver = status === "running" || moment.ending?.kind === "halted";
    const instruction = isOver
      ? undefined
      : this.#code.rows.all().find((row) => row.address === address);
    next.address = instruction ? address : -1;
    // Until the reader makes a move, the columns above are left alone.
    if (!before && moment.time === 0) return this.#code.follow("running", true);
    setFocus("running", instruction ?? null);
    describe("selected", instruction?.text.replace(/ +/g, " "), instruction?.meaning);
  }

  /** @param {Cell[]} cells */
  #drawRegisters(cells) {
    const { parts = [], note = "" } = cells[ROOT.registers] ?? {};
    const meanings = note.split("\n");
    const registers = parts.map((place, at) => {
      const { name = "", value = "" } = cells[place];
      return having(make("div", "", make("dt", "", name), make("dd", "", value)), {
        title: meanings[at],
      });
    });
    this.#registers.replaceChildren(...registers);
  }

  /** @param {Cell[]} cells */
  #drawProcesses(cells) {
    const owner = cells[ROOT.stack]?.name;
    this.#stackTitle.textContent = owner ? `Stack of ${owner}` : "Stack";
    const items = (cells[ROOT.processes]?.parts ?? []).map((place) => {
      const { role, name = "", value = "", note = "" } = cells[place];
      return make(
        "li",
        role,
        make("b", "", name),
        make("span", "", ...prose(value)),
        make("small", "", note),
      );
    });
    this.#processes.replaceChildren(...items);
    const running = this.#processes.querySelector(".running");
    if (running) bringIntoSight(this.#processes, running);
  }

  #showPane() {
    this.#panes.dataset.shown = this.#tabs.chosen.toLowerCase();
    this.redraw();
  }
}
