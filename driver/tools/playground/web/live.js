// A live run, on a machine in a worker.

/**
 * @import { Cell, Moment, Place, Run } from "../../page/web/data.js"
 * @import { Engine } from "./engine.js"
 * @import { Motion, Reply, Report, Request } from "./protocol.js"
 */

/** A program is loaded only when the user has stopped typing for so many milliseconds. */
const PAUSE = 400;

/** @implements {Run} */
export class LiveRun {
  /** @type {(moment: Moment) => void} */
  onMoment = () => {};
  /** What the user has typed in answer to the program. */
  typed = "";
  /** @type {Cell[]} */
  #cells = [];
  /** The id of the request that has loaded the program. Earlier replies are for another run. */
  #loaded = Infinity;
  #engine;
  #load;
  #timer;

  /** @param {Engine} engine @param {Request} load */
  constructor(engine, load) {
    this.#engine = engine;
    this.#load = load;
    this.#timer = setTimeout(() => this.load(), PAUSE);
    engine.onReply = (reply) => this.#receive(reply);
  }

  /** Loads the program now, unless that has been done. */
  load() {
    if (this.#loaded === Infinity) this.#start();
  }

  /** The program is about to change, so it is loaded only if the user makes a move. */
  postpone() {
    clearTimeout(this.#timer);
  }

  /** Ends this run, to make way for another or for none. */
  discard() {
    clearTimeout(this.#timer);
    if (this.#loaded < Infinity) this.#engine.send({ ask: "move", motion: { kind: "stop" } });
    this.#loaded = Infinity;
  }

  /** @param {number} time */
  goTo(time) {
    this.#move({ kind: "go-to", time });
  }

  /** @param {number} instructions */
  goBy(instructions) {
    this.#move({ kind: "go-by", instructions });
  }

  /** @param {number[]} stops */
  runTo(stops) {
    this.#move({ kind: "run-to", stops });
  }

  /** @param {number[]} stops */
  runBackTo(stops) {
    this.#move({ kind: "run-back-to", stops });
  }

  stop() {
    if (this.#engine.replaceIfStuck()) this.#start();
    else this.#move({ kind: "stop" });
  }

  restart() {
    this.typed = "";
    this.#move({ kind: "restart" });
  }

  /** @param {Place} place */
  open(place) {
    this.#move({ kind: "open", place });
  }

  /** @param {string | null} text */
  type(text) {
    this.typed += text ?? "";
    this.#move({ kind: "type", text });
  }

  #start() {
    clearTimeout(this.#timer);
    this.#engine.replaceIfStuck();
    this.#cells = [];
    this.#loaded = this.#engine.send(this.#load);
  }

  /** @param {Motion} motion */
  #move(motion) {
    this.load();
    this.#engine.send({ ask: "move", motion });
  }

  /** @param {Reply} reply */
  #receive({ id, json }) {
    if (id < this.#loaded) return;
    /** @type {{value?: Report, error: string}} */
    const { value, error } = JSON.parse(json);
    if (value) {
      for (const [place, cell] of value.changes) this.#cells[place] = cell;
      return this.onMoment({ ...value, cells: this.#cells });
    }
    // The worker has lost the run, so the next move loads it again.
    this.#loaded = Infinity;
    const ending = { kind: "failed", summary: "Stopped", text: error };
    this.onMoment({
      time: 0,
      last: 0,
      status: "ended",
      address: -1,
      process: 0,
      cells: [],
      output: [],
      ending,
    });
  }
}
