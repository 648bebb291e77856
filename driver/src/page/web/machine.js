// The machine: its controls, and its code, stack, registers and output at one step of the run.

import { unpack } from "./data.js";
import { byId, clamp, inputById, make } from "./dom.js";
import { contains, describe, focus, setFocus, watch } from "./focus.js";
import { Records } from "./records.js";
import { Replay } from "./replay.js";
import { lineOf } from "./source.js";
import { drawStack } from "./stack.js";

/** @import { Row, Run } from "./data.js" */

const MILLISECONDS_A_STEP = 350;

/** @type {Record<string, string>} */
const REGISTERS = {
  CP: "code pointer: the next instruction",
  LB: "local base: the latest frame",
  ST: "stack top: the first free word",
  HT: "heap top",
  SB: "stack base",
  HB: "heap base",
  CB: "code base",
  CT: "code top",
  PB: "primitives base",
};

export class Machine {
  #run;
  #replay;
  /** @type {Row[]} */
  #instructions;
  #code = new Records("Code");
  #timer = 0;

  /** @param {Run} run */
  constructor(run) {
    this.#run = run;
    this.#replay = new Replay(run);
    const rows = unpack(run.code);
    this.#instructions = rows.filter((row) => row.address !== undefined);
    byId("machine").hidden = false;
    byId("code").append(this.#code.list.element);
    this.#code.show(rows);

    /** What each button does, by its id. @type {Record<string, () => void>} */
    const actions = {
      "to-start": () => this.#go(0),
      "line-back": () => this.#go(this.#lineBefore()),
      back: () => this.#go(this.#replay.step - 1),
      forward: () => this.#go(this.#replay.step + 1),
      "line-forward": () => this.#go(this.#lineAfter()),
      "to-end": () => this.#go(this.#replay.last),
      play: () => this.#play(!this.#timer),
      "to-selection": () => this.#runToSelection(),
    };
    for (const [id, action] of Object.entries(actions)) byId(id).addEventListener("click", action);
    const slider = inputById("slider");
    slider.max = String(this.#replay.last);
    slider.addEventListener("input", () => this.#go(slider.valueAsNumber));
    watch(() => (byId("to-selection").ariaDisabled = String(!focus.selected)));
    Object.assign(byId("ending"), { className: run.ending.kind, textContent: run.ending.summary });
    this.redraw();
  }

  /** Until the reader takes a step, the columns above are left alone. */
  redraw() {
    const { step, last, state } = this.#replay;
    const { cp, lb, st, ht } = state;
    Records.next = cp;
    this.#code.follow("running", true);
    inputById("slider").valueAsNumber = step;
    byId("position").textContent =
      `Step ${step.toLocaleString("en")} of ${last.toLocaleString("en")}`;
    for (const id of ["to-start", "line-back", "back"]) byId(id).ariaDisabled = String(step === 0);
    for (const id of ["forward", "line-forward", "to-end"])
      byId(id).ariaDisabled = String(step === last);

    const registers = [...Object.entries({ CP: cp, LB: lb, ST: st, HT: ht }), ...this.#run.fixed];
    byId("registers").replaceChildren(
      ...registers.map(([name, value]) => drawRegister(name, value)),
    );
    this.#drawProcesses();
    const cells = state.cells.map((index) => this.#run.cells[index]);
    const changed = state.cells.map((index) => !state.old.has(index));
    drawStack(cells, changed, [
      ["SB", 0],
      ["LB", lb],
      ["ST", st],
    ]);

    const { output, ending } = this.#run;
    byId("output").textContent = output.slice(0, state.written);
    Object.assign(byId("outcome"), {
      className: ending.kind,
      textContent: step === last ? ending.text : "",
    });
    const terminal = byId("terminal");
    terminal.scrollTop =
      step === last ? byId("outcome").offsetTop - terminal.clientHeight / 3 : terminal.scrollHeight;
  }

  #drawProcesses() {
    const { process, roster } = this.#replay.state;
    const processes = this.#run.rosters[roster];
    byId("stack-title").textContent =
      processes.length > 0 ? `Stack of process ${process}` : "Stack";
    byId("processes").replaceChildren(
      ...processes.map(([number, state]) => {
        const runs = number === process && state === "runs";
        return make("li", runs ? "running" : "", make("b", "", `Process ${number} `), state);
      }),
    );
  }

  /** @param {number} step */
  #go(step) {
    this.#play(false);
    this.#show(step);
  }

  /** @param {number} step */
  #show(step) {
    this.#replay.seek(clamp(step, 0, this.#replay.last));
    this.redraw();
    const next = this.#instructionAt(this.#replay.step);
    setFocus("running", next ?? null);
    if (next) describe("selected", next.text, next.meaning);
  }

  /** @param {boolean} on */
  #play(on) {
    clearInterval(this.#timer);
    byId("play").ariaPressed = String(on);
    if (on && this.#replay.step === this.#replay.last) this.#show(0);
    const tick = () => {
      this.#show(this.#replay.step + 1);
      if (this.#replay.step === this.#replay.last) this.#play(false);
    };
    this.#timer = on ? setInterval(tick, MILLISECONDS_A_STEP) : 0;
  }

  /** @param {number} step @returns {Row | undefined} */
  #instructionAt(step) {
    return this.#instructions[this.#replay.addresses[step]];
  }

  /** The last step, in this direction, that is still on the line of `from`.
   * @param {number} from @param {1 | -1} direction */
  #endOfLine(from, direction) {
    const lineAt = (/** @type {number} */ step) => lineOf(this.#instructionAt(step)?.start ?? 0);
    let step = from;
    while (
      step + direction in this.#replay.addresses &&
      lineAt(step + direction) === lineAt(from)
    ) {
      step += direction;
    }
    return step;
  }

  #lineAfter() {
    return this.#endOfLine(this.#replay.step, 1) + 1;
  }

  #lineBefore() {
    return this.#endOfLine(Math.max(0, this.#replay.step - 1), -1);
  }

  /** Goes to where the run next enters the selection, or else to where it first did. */
  #runToSelection() {
    if (!focus.selected) return;
    const isIn = (/** @type {number} */ step) =>
      contains(focus.selected, this.#instructionAt(step) ?? null);
    const entries = [...this.#replay.addresses.keys()].filter(
      (step) => isIn(step) && !isIn(step - 1),
    );
    if (entries.length > 0)
      this.#go(entries.find((step) => step > this.#replay.step) ?? entries[0]);
    else
      describe(
        "selected",
        "Not reached.",
        "The recorded run executes no instruction of the selection.",
      );
  }
}

/** @param {string} name @param {number} value */
function drawRegister(name, value) {
  const register = make("div", "", make("dt", "", name), make("dd", "", String(value)));
  register.title = REGISTERS[name];
  return register;
}
