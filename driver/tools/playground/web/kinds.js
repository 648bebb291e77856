// What the editor can hold: a program in one of the languages, or the assembly text of a machine.

/**
 * @typedef {object} Kind
 * @property {string} id As `lang` in a link, and for a language as `--lang`.
 * @property {string} title
 * @property {string[]} extensions
 * @property {boolean} isAssembly
 */

/** @type {Kind[]} */
export const KINDS = [
  language("triangle", "Triangle", "tri"),
  language("triangle-extended", "Triangle, extended", "tri"),
  language("minitriangle", "MiniTriangle", "mt"),
  language("concurrent-pascal", "Concurrent Pascal", "cpas"),
  language("parva", "Parva", "pav"),
  language("epl", "EPL", "epl"),
  assembly("TAM assembly", "tasm"),
  assembly("PVM assembly", "pvm", "cod"),
  assembly("AM assembly", "am"),
  assembly("HMTC's TAM assembly", "tam"),
];

/** What a program can be compiled for, each with the option that chooses it on the command line. */
export const MACHINES = [
  { id: "", title: "TAM", option: "machine" },
  { id: "classic", title: "TAM, 16 bits", option: "machine" },
  { id: "book", title: "TAM, book", option: "machine" },
  { id: "pvm", title: "PVM", option: "target" },
  { id: "am", title: "AM", option: "target" },
  { id: "am-storage", title: "AM, storage", option: "target" },
  { id: "hmtc", title: "HMTC's TAM", option: "target" },
];

/** @param {string | undefined} id */
export function machineOf(id) {
  return MACHINES.find((machine) => machine.id === id) ?? MACHINES[0];
}

/** @param {string} id @param {string} title @param {string} extension @returns {Kind} */
function language(id, title, extension) {
  return { id, title, extensions: [extension], isAssembly: false };
}

/** @param {string} title @param {...string} extensions @returns {Kind} */
function assembly(title, ...extensions) {
  return { id: extensions[0], title, extensions, isAssembly: true };
}

/** @param {string} name */
export function extensionOf(name) {
  return name.match(/\.(\w+)$/)?.[1].toLowerCase() ?? "";
}

/** The kind of this id, or else that of a file of this name. @param {string | undefined} id */
export function kindOf(id, name = "") {
  const named = KINDS.find((kind) => kind.id === id?.toLowerCase());
  return named ?? KINDS.find((kind) => kind.extensions.includes(extensionOf(name)));
}
