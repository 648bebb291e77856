// A worker: it holds the WebAssembly module, answers requests, and keeps a run going between them.

/**
 * @import { Letter, Request } from "./protocol.js"
 * @typedef {object} Exports Those of src/exports.rs.
 * @property {WebAssembly.Memory} memory
 * @property {(length: number) => void} reserve
 * @property {() => number} buffer
 * @property {() => number} answer
 * @property {() => number} advance
 */

/** In milliseconds: how long a run goes on before it looks for messages, and before it reports. */
const SLICE = 15;
const BETWEEN_REPORTS = 150;

const TOO_DEEP = "the program is nested too deeply for a browser; `driver` can compile it";

/** @type {WebAssembly.Module} */
let module;
/** @type {Exports | null} */
let instance = null;

/** The request that has set the run going, and when it was last reported on. */
const run = { id: 0, isGoing: false, reported: 0 };

/** A message to itself lets the others in first, and unlike a timer it is not delayed. */
const turn = new MessageChannel();
let isTurnDue = false;

addEventListener("message", (/** @type {MessageEvent<Letter>} */ { data }) => {
  if ("module" in data) return void (module = data.module);
  const { id, request } = data;
  reply(id, (exports) => {
    const json = call(exports, request);
    const isGoing = request.ask === "move" && JSON.parse(json).value?.status === "running";
    Object.assign(run, { id, isGoing, reported: performance.now() });
    if (isGoing) takeTurn();
    return json;
  });
});

turn.port1.onmessage = () => {
  isTurnDue = false;
  if (!instance || !run.isGoing) return;
  reply(run.id, (exports) => {
    const start = performance.now();
    const look = () => call(exports, { ask: "move", motion: { kind: "look" } });
    while (exports.advance()) {
      const now = performance.now();
      if (now - start < SLICE) continue;
      takeTurn();
      if (now - run.reported < BETWEEN_REPORTS) return null;
      const report = look();
      run.reported = performance.now();
      return report;
    }
    return look();
  });
};

function takeTurn() {
  if (!isTurnDue) turn.port2.postMessage(null);
  isTurnDue = true;
}

/** A trap leaves the module in no known state, so the next request gets a new one.
 * @param {number} id @param {(exports: Exports) => string | null} work */
function reply(id, work) {
  let json;
  try {
    instance ??= /** @type {Exports} */ (
      /** @type {unknown} */ (new WebAssembly.Instance(module).exports)
    );
    json = work(instance);
  } catch (trap) {
    instance = null;
    const isTooDeep = /call stack|recursion/.test(String(trap));
    json = JSON.stringify({
      error: isTooDeep ? TOO_DEEP : `the browser gave up, perhaps for want of memory (${trap})`,
    });
  }
  if (json !== null) postMessage({ id, json });
}

/** @param {Exports} exports @param {Request} request */
function call(exports, request) {
  const bytes = new TextEncoder().encode(JSON.stringify(request, wellFormed));
  exports.reserve(bytes.length);
  // The memory may move whenever the module runs, so it is looked up anew each time.
  const view = (/** @type {number} */ length) => {
    const address = exports.buffer() >>> 0;
    return new Uint8Array(exports.memory.buffer, address, length);
  };
  view(bytes.length).set(bytes);
  return new TextDecoder().decode(view(exports.answer()));
}

/** Half of a surrogate pair has no UTF-8. @param {string} _ @param {unknown} value */
function wellFormed(_, value) {
  return typeof value === "string" ? value.toWellFormed() : value;
}

export {};
