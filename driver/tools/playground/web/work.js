// The user's work: how it is spelt in a link, and how it outlives a reload.
//
// Both use the same named texts, its fields. Whoever wrote them, they are only ever data.

import { fromBase64 } from "./engine.js";
import { KINDS, extensionOf, kindOf, machineOf } from "./kinds.js";

/**
 * @import { Kind } from "./kinds.js"
 * @import { Program } from "./protocol.js"
 * @typedef {Record<string, string | undefined>} Fields
 *
 * @typedef {object} Work
 * @property {Kind} kind
 * @property {string} name
 * @property {string} source
 * @property {string} input
 * @property {string} machine Empty for the usual one.
 * @property {boolean} unoptimized
 * @property {number} seed
 * @property {{pass: number, text: string} | null} edit
 */

/** A longer link is packed. */
const LONGEST_PLAIN = 1500;

/** A few bytes of a link could unpack to more than a browser can hold. */
const MOST_UNPACKED = 16 << 20;

/** @param {Fields} fields @returns {Work} */
export function workOf({
  lang,
  name = "",
  source = "",
  input = "",
  machine,
  target,
  O0,
  seed,
  pass,
  stream,
}) {
  const kind = kindOf(lang, name) ?? KINDS[0];
  return {
    kind,
    name: nameFor(kind, name),
    source: source.replace(/^\ufeff/, "").replace(/\r\n?/g, "\n"),
    input,
    machine: machineOf(target ?? machine).id,
    unoptimized: O0 !== undefined,
    seed: /^\d{1,15}$/.test(seed ?? "") ? Number(seed) : 0,
    edit:
      stream !== undefined && /^[1-7]$/.test(pass ?? "")
        ? { pass: Number(pass), text: stream }
        : null,
  };
}

/** What is as usual is left out. @param {Work} work @returns {Fields} */
export function fieldsOf({ kind, name, source, input, machine, unoptimized, seed, edit }) {
  return {
    lang: kind.id,
    name: name === nameFor(kind, "") ? undefined : name,
    [machineOf(machine).option]: machine || undefined,
    O0: unoptimized ? "" : undefined,
    seed: seed > 0 ? String(seed) : undefined,
    source,
    input: input || undefined,
    pass: edit ? String(edit.pass) : undefined,
    stream: edit?.text,
  };
}

/** @param {Work} work @returns {Program} */
export function programOf({ kind, name, source, machine, unoptimized, edit }) {
  const plain = {
    name,
    source,
    language: null,
    machine: null,
    target: null,
    unoptimized: false,
    edit: null,
  };
  if (kind.isAssembly) return plain;
  return {
    ...plain,
    language: kind.id,
    [machineOf(machine).option]: machine || null,
    unoptimized,
    edit,
  };
}

/** The name without its folders, and with an extension of this kind. @param {Kind} kind @param {string} path */
export function nameFor(kind, path) {
  const name = path.split(/[/\\]/).pop() ?? "";
  if (kind.extensions.includes(extensionOf(name))) return name;
  return `${name.replace(/\.\w+$/, "") || "program"}.${kind.extensions[0]}`;
}

/** What stands after the `#` of a link. @param {Fields} fields */
export async function linkOf(fields) {
  const pairs = Object.entries(fields).flatMap(([name, value]) => {
    if (value === undefined) return [];
    return value ? `${name}=${encode(value)}` : name;
  });
  const plain = pairs.join("&");
  if (plain.length <= LONGEST_PLAIN) return plain;
  const stream = new Blob([plain]).stream().pipeThrough(new CompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return `packed=${base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
}

/** Fails if a packed link is damaged. @param {string} link What stands after the `#`. */
export async function readLink(link) {
  const { packed, ...plain } = parse(link);
  if (packed === undefined) return plain;
  const bytes = fromBase64(packed.replaceAll("-", "+").replaceAll("_", "/"));
  const unpacked = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  const reader = unpacked.pipeThrough(new TextDecoderStream()).getReader();
  let text = "";
  for (let piece = await reader.read(); !piece.done; piece = await reader.read()) {
    text += piece.value;
    if (text.length > MOST_UNPACKED) throw new Error("it holds too much");
  }
  return { ...parse(text), ...plain };
}

/** Brackets and the like are encoded too, since a mail or a wiki may end a link at one.
 * @param {string} text */
function encode(text) {
  const escape = (/** @type {string} */ mark) =>
    `%${mark.charCodeAt(0).toString(16).toUpperCase()}`;
  return encodeURIComponent(text.toWellFormed()).replace(/[!'()*]|\.$/g, escape);
}

/** A `+` is a plus, as it is in a program, and a `%` that starts no escape stands for itself.
 * @param {string} link @returns {Fields} */
function parse(link) {
  const decode = (/** @type {string} */ escapes) => {
    const bytes = escapes
      .slice(1)
      .split("%")
      .map((digits) => parseInt(digits, 16));
    return new TextDecoder().decode(new Uint8Array(bytes));
  };
  const pairs = link.split("&").map((pair) => {
    const [name] = pair.split("=", 1);
    return [name, pair.slice(name.length + 1).replace(/(%[\da-f]{2})+/gi, decode)];
  });
  return Object.fromEntries(pairs);
}

/** Each tab keeps its own, and a new tab starts with the latest of any. Says whether it is kept.
 * @param {"work" | "earlier"} slot @param {Fields} fields */
export function keep(slot, fields) {
  try {
    for (const storage of [sessionStorage, localStorage])
      storage.setItem(`septet-${slot}`, JSON.stringify(fields));
    return true;
  } catch {
    return false;
  }
}

/** @param {"work" | "earlier"} slot @returns {Fields | null} */
export function recall(slot) {
  try {
    return JSON.parse(
      sessionStorage.getItem(`septet-${slot}`) ?? localStorage.getItem(`septet-${slot}`) ?? "null",
    );
  } catch {
    return null;
  }
}
