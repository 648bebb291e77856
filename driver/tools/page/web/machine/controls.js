// The buttons and the slider that move a run.

import { button, having, icon, make } from "../dom.js";
import { contains, describe, focus, watch } from "../focus.js";
import { Rows } from "../rows.js";

/** @import { Code, Moment, Run } from "../data.js" */

const MILLISECONDS_A_STEP = 400;

const ICONS = {
  run: "M4.5 3v10l8.5-5z",
  stop: "M4 4h8v8H4z",
  start: "M4 3.5v9M12 3.5 7.5 8l4.5 4.5",
  lineBack: "M8 3.5 3.5 8 8 12.5M13 3.5 8.5 8l4.5 4.5",
  back: "M10 3.5 5.5 8l4.5 4.5",
  forward: "M6 3.5 10.5 8 6 12.5",
  lineForward: "M3 3.5 7.5 8 3 12.5M8 3.5 12.5 8 8 12.5",
};

export class Controls {
  /** The lines at which a run stops, counted from 1. @type {() => number[]} */
  breakpoints = () => [];
  /** @type {Run | null} */
  #run = null;
  /** @type {Moment | null} */
  #moment = null;
  #code = Rows.of([]);
  /** @type {Code["starts"]} */
  #starts = [];
  #timer = 0;
  #slider = having(make("input"), {
    id: "slider",
    type: "range",
    min: "0",
    value: "0",
    ariaLabel: "Time",
  });
  #position = having(make("span"), { id: "position" });
  #status = having(make("span"), { id: "status", role: "status" });

  /** By their ids. */
  buttons = {
    run: this.#button("Run", "Run to a breakpoint or the end (Z)", ICONS.run, () =>
      this.runOrStop(),
    ),
    "to-start": this.#button("Start", "To the start (S)", ICONS.start, (run) => run.goTo(0)),
    "line-back": this.#button("Line", "One line back (Shift+B)", ICONS.lineBack, (run) =>
      run.runBackTo(this.#lineStarts()),
    ),
    back: this.#button("Back", "One instruction back (B or ←)", ICONS.back, (run) => run.goBy(-1)),
    forward: this.#button("Step", "One instruction forward (N or →)", ICONS.forward, (run) =>
      run.goBy(1),
    ),
    "line-forward": this.#button("Line", "One line forward (Shift+N)", ICONS.lineForward, (run) =>
      run.runTo(this.#lineStarts()),
    ),
    play: button("Play", "Step on slowly, or pause (P)", () => this.#play(!this.#timer)),
    "to-selection": this.#button(
      "To selection",
      "Run until the selected source is reached (R)",
      "",
      (run) => this.#runToSelection(run),
    ),
  };

  constructor() {
    for (const [id, element] of Object.entries(this.buttons)) element.id = id;
    const [run, ...others] = Object.values(this.buttons);
    run.className = "primary";
    const groups = [
      make("div", "buttons", ...others.slice(0, 5)),
      make("div", "buttons extra", ...others.slice(5)),
    ];
    const parts = [run, ...groups, this.#slider, this.#position, this.#status];
    this.element = having(make("div", "", ...parts), { id: "controls" });
    this.#slider.addEventListener("input", () => {
      this.#play(false);
      this.#run?.goTo(this.#slider.valueAsNumber);
    });
    const enable = () => (this.buttons["to-selection"].ariaDisabled = String(!focus.selected));
    watch(enable);
    enable();
  }

  /** @param {Run | null} run @param {Rows} code @param {Code["starts"]} starts */
  attach(run, code, starts) {
    this.#play(false);
    this.#run = run;
    this.#moment = null;
    this.#code = code;
    this.#starts = starts;
    this.#status.textContent = "";
  }

  /** @param {Moment} moment */
  show(moment) {
    const { time, last, status, ending } = moment;
    if ((status === "running") !== (this.#moment?.status === "running") || !this.#moment) {
      const [label, path] = status === "running" ? ["Stop", ICONS.stop] : ["Run", ICONS.run];
      this.buttons.run.replaceChildren(icon(path), make("span", "", label));
    }
    this.#moment = moment;
    if (status === "ended") this.#play(false);
    Object.assign(this.#slider, { max: last, value: time });
    const [now, most] = [time, last].map((count) => count.toLocaleString("en"));
    this.#position.textContent = time < last ? `${now} of ${most}` : `Step ${now}`;
    const words = { running: "Running…", reading: "Waiting for input", paused: "", ended: "" };
    this.#status.textContent = ending?.summary ?? words[status];
    this.#status.className = ending?.kind ?? status;
    const {
      "to-start": start,
      "line-back": lineBack,
      back,
      forward,
      "line-forward": line,
    } = this.buttons;
    for (const it of [start, lineBack, back]) it.ariaDisabled = String(time === 0);
    for (const it of [forward, line]) it.ariaDisabled = String(status === "ended");
  }

  /** A live run that has ended starts afresh. A breakpoint on a line without code takes the next. */
  runOrStop() {
    if (this.#moment?.status === "running") return this.#run?.stop?.();
    if (this.#moment?.status === "ended") this.#run?.restart?.();
    const lines = this.#starts.map(([, line]) => line).sort((one, other) => one - other);
    const wanted = this.breakpoints().map((line) => lines.find((other) => other >= line));
    this.#run?.runTo(
      this.#starts.filter(([, line]) => wanted.includes(line)).map(([address]) => address),
    );
  }

  /** @param {string} label @param {string} title @param {string} path @param {(run: Run) => void} move */
  #button(label, title, path, move) {
    const element = button(make("span", "", label), title, () => {
      this.#play(false);
      if (this.#run) move(this.#run);
    });
    if (path) element.prepend(icon(path));
    element.ariaLabel = title;
    return element;
  }

  #instructions() {
    return this.#code.all().filter((row) => row.address !== undefined);
  }

  /** Code without a source goes by instructions. */
  #lineStarts() {
    if (this.#starts.length > 0) return this.#starts.map(([address]) => address);
    return this.#instructions().map((row) => row.address ?? 0);
  }

  /** @param {boolean} on */
  #play(on) {
    clearInterval(this.#timer);
    this.buttons.play.ariaPressed = String(on);
    if (on && this.#moment?.status === "ended") this.#run?.goTo(0);
    this.#timer = on ? window.setInterval(() => this.#run?.goBy(1), MILLISECONDS_A_STEP) : 0;
  }

  /** From within the selection, it stops only where a stretch of its instructions begins.
   * @param {Run} run */
  #runToSelection(run) {
    const instructions = this.#instructions();
    const isIn = (/** @type {number} */ at) => contains(focus.selected, instructions[at] ?? null);
    const here = instructions.findIndex((row) => row.address === this.#moment?.address);
    const entries = instructions.filter((_, at) => isIn(at) && !(isIn(here) && isIn(at - 1)));
    if (entries.length === 0)
      return describe("selected", "No code", "The selection has no instructions.");
    if (this.#moment?.status === "ended") run.goTo(0);
    run.runTo(entries.map((row) => row.address ?? 0));
  }
}
