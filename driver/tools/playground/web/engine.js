// The page's end of a worker. Whatever the compiler or a machine does there, the page stays alive.

/**
 * @import { Reply, Request } from "./protocol.js"
 * @typedef {{module: WebAssembly.Module, script: string}} Parts What a worker is made of.
 */

/** A worker that owes an answer for so many milliseconds is taken to be stuck. */
const PATIENCE = 10_000;

/** @param {string} packed The module, compressed and in base 64. @param {string} script */
export async function unpackParts(packed, script) {
  const stream = new Blob([fromBase64(packed)])
    .stream()
    .pipeThrough(new DecompressionStream("gzip"));
  const module = await WebAssembly.compile(await new Response(stream).arrayBuffer());
  return { module, script: URL.createObjectURL(new Blob([script], { type: "text/javascript" })) };
}

/** @param {string} text */
export function fromBase64(text) {
  const characters = atob(text);
  const bytes = new Uint8Array(characters.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = characters.charCodeAt(at);
  return bytes;
}

export class Engine {
  /** Is given every reply, also those that no promise waits for. @type {(reply: Reply) => void} */
  onReply = () => {};
  /** @type {Map<number, {since: number, settle: (json: string) => void}>} */
  #waiting = new Map();
  #latest = 0;
  #parts;
  #worker;

  /** @param {Parts} parts */
  constructor(parts) {
    this.#parts = parts;
    this.#worker = this.#hire();
  }

  /** Gives the id that the replies will have. @param {Request} request @param {(json: string) => void} settle */
  send(request, settle = () => {}) {
    const id = ++this.#latest;
    this.#waiting.set(id, { since: performance.now(), settle });
    this.#worker.postMessage({ id, request });
    return id;
  }

  /** @template Value @param {Request} request @returns {Promise<Value>} */
  async ask(request) {
    const { value, error } = JSON.parse(await new Promise((settle) => this.send(request, settle)));
    if (error) throw new Error(error);
    return value;
  }

  /** Says whether it has done so. What the worker held is lost. */
  replaceIfStuck() {
    const [oldest] = this.#waiting.values();
    if (!oldest || performance.now() - oldest.since < PATIENCE) return false;
    this.#worker.terminate();
    this.#worker = this.#hire();
    for (const { settle } of this.#waiting.values()) settle(`{"error": "it took too long"}`);
    this.#waiting.clear();
    return true;
  }

  #hire() {
    const worker = new Worker(this.#parts.script);
    worker.postMessage({ module: this.#parts.module });
    worker.addEventListener("message", (/** @type {MessageEvent<Reply>} */ { data }) => {
      this.#waiting.get(data.id)?.settle(data.json);
      this.#waiting.delete(data.id);
      this.onReply(data);
    });
    return worker;
  }
}
