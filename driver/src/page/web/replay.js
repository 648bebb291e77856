// The recorded run. A state is a vector of integers, and a step is stored as the places that change.

/** @import { Run } from "./data.js" */

export class Replay {
  /** How many instructions have been executed. */
  step = 0;
  /** @type {number[]} */
  #vector = [];
  /** @type {number[]} */
  #before = [];
  #deltas;

  /** @param {Run} run */
  constructor({ deltas }) {
    this.#deltas = deltas;
    this.last = deltas.length - 1;
    /** The address of the next instruction, at each step. */
    this.addresses = deltas.map((_, step) => this.#apply(step)[0]);
    this.step = this.last;
    this.seek(0);
  }

  /** Going back is going forward from the start. @param {number} step */
  seek(step) {
    const from = step > this.step ? this.step + 1 : 0;
    for (let next = from; next < step; next++) this.#apply(next);
    this.#before = this.#vector.slice();
    this.#apply(step);
    this.step = step;
  }

  /** The fields are in the order that recording.rs gives them. */
  get state() {
    const [cp, lb, st, ht, process, roster, written, ...cells] = this.#vector;
    const old = new Set(
      this.step > 0 ? this.#before.slice(this.#vector.length - cells.length) : cells,
    );
    return { cp, lb, st, ht, process, roster, written, cells, old };
  }

  /** A delta is the new length, then pairs of a place and its value. @param {number} step */
  #apply(step) {
    const delta = this.#deltas[step];
    this.#vector.length = delta[0];
    for (let at = 1; at < delta.length; at += 2) this.#vector[delta[at]] = delta[at + 1];
    return this.#vector;
  }
}
