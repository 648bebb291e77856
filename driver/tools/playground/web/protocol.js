// What the page asks of a worker, and what that answers. The types mirror those of src/.

/**
 * @import { Cell, Moment, Place } from "../../page/web/data.js"
 *
 * @typedef {object} Program
 * @property {string} name
 * @property {string} source
 * @property {string | null} language
 * @property {string | null} machine
 * @property {string | null} target
 * @property {boolean} unoptimized
 * @property {{pass: number, text: string} | null} edit
 *
 * @typedef {{kind: "look" | "stop" | "restart"}
 *   | {kind: "go-to", time: number}
 *   | {kind: "go-by", instructions: number}
 *   | {kind: "run-to" | "run-back-to", stops: number[]}
 *   | {kind: "open", place: Place}
 *   | {kind: "type", text: string | null}} Motion
 *
 * @typedef {{ask: "compile", program: Program}
 *   | {ask: "text", program: Program, pass: number}
 *   | {ask: "read", name: string, bytes: number[]}
 *   | {ask: "load", program: Program, input: string, seed: number}
 *   | {ask: "move", motion: Motion}} Request
 *
 * @typedef {Omit<Moment, "cells"> & {changes: [Place, Cell][]}} Report A moment, by what has changed.
 *
 * @typedef {{id: number, request: Request} | {module: WebAssembly.Module}} Letter
 * @typedef {{id: number, json: string}} Reply A run that goes on sends several with one id.
 */

export {};
