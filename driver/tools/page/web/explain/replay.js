// A recorded run. Each moment holds the cells that have changed, so going back starts from the first.

import { clamp } from "../dom.js";

/**
 * @import { Cell, Ending, Moment, Run } from "../data.js"
 *
 * @typedef {object} Recording
 * @property {number[][]} moments Address, process and length of the output; then places and cells.
 * @property {Cell[]} cells
 * @property {string} output
 * @property {Ending} ending
 * @property {string | null} cut
 */

/** @implements {Run} */
export class Replay {
  /** @type {(moment: Moment) => void} */
  onMoment = () => {};
  #time = -1;
  /** @type {Cell[]} */
  #cells = [];
  #recording;
  #last;

  /** @param {Recording} recording */
  constructor(recording) {
    this.#recording = recording;
    this.#last = recording.moments.length - 1;
  }

  /** @param {number} wanted */
  goTo(wanted) {
    const { moments, cells } = this.#recording;
    const time = clamp(wanted, 0, this.#last);
    for (let at = time < this.#time ? 0 : this.#time + 1; at <= time; at++) {
      const moment = moments[at] ?? [];
      for (let pair = 3; pair < moment.length; pair += 2)
        this.#cells[moment[pair]] = cells[moment[pair + 1]];
    }
    this.#time = time;
    this.onMoment(this.#moment());
  }

  /** @param {number} instructions */
  goBy(instructions) {
    this.goTo(this.#time + instructions);
  }

  /** @param {number[]} stops */
  runTo(stops) {
    this.#seek(stops, 1);
  }

  /** @param {number[]} stops */
  runBackTo(stops) {
    this.#seek(stops, -1);
  }

  /** @param {number[]} stops @param {1 | -1} direction */
  #seek(stops, direction) {
    const [{ moments }, wanted] = [this.#recording, new Set(stops)];
    let time = this.#time + direction;
    while (time in moments && !wanted.has(moments[time][0])) time += direction;
    this.goTo(time);
  }

  /** @returns {Moment} */
  #moment() {
    const { moments, output, ending, cut } = this.#recording;
    const [address, process, written] = moments[this.#time] ?? [0, 0, 0];
    const isLast = this.#time >= this.#last;
    /** @type {Moment["output"]} */
    const pieces = [[output.slice(0, written), "written"]];
    if (isLast && cut) {
      pieces.push(
        [`Here ${cut}. The program ran on unrecorded.`, "remark"],
        [output.slice(written), "written"],
      );
    }
    return {
      time: this.#time,
      last: Math.max(0, this.#last),
      status: isLast ? "ended" : "paused",
      address,
      process,
      cells: this.#cells,
      output: pieces,
      ending: isLast
        ? { ...ending, summary: cut ? `Recording cut · ${ending.summary}` : ending.summary }
        : null,
    };
  }
}
