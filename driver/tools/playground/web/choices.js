// The controls for what the command line has options for, and the box for the program's input.

import { button, having, make } from "../../page/web/dom.js";
import { KINDS, MACHINES, kindOf } from "./kinds.js";
import { nameFor } from "./work.js";

/** @import { Work } from "./work.js" */

export class Choices {
  #kind = selectOf("language", "Language", KINDS);
  #machine = selectOf("target", "Machine", MACHINES);
  #unoptimized = button("-O0", "Turn off the optimisations of pass 6", () => {
    this.#onChange({ unoptimized: !this.#work?.unoptimized });
  });
  #input = having(make("textarea"), {
    id: "input",
    ariaLabel: "Input",
    placeholder: "The whole input. Leave it empty, and the program asks as it reads.",
    spellcheck: false,
    rows: 2,
  });
  #seed = having(make("input"), { id: "seed", type: "number", min: "0" });
  #summary = make("summary");
  /** These stand over the source. */
  tools = [this.#kind, this.#machine, this.#unoptimized];
  /** This stands under the output. */
  drawer = having(make("details", "", this.#summary, this.#input), { id: "drawer" });
  /** @type {Work | null} */
  #work = null;
  #onChange;

  /** @param {(change: Partial<Work>) => void} onChange */
  constructor(onChange) {
    this.#onChange = onChange;
    this.drawer.append(
      make("label", "", "Seed, which decides how processes take turns ", this.#seed),
    );
    this.#kind.addEventListener("change", () => {
      const kind = kindOf(this.#kind.value) ?? KINDS[0];
      onChange({ kind, name: nameFor(kind, this.#work?.name ?? ""), machine: "" });
    });
    this.#machine.addEventListener("change", () => onChange({ machine: this.#machine.value }));
    this.#input.addEventListener("input", () => onChange({ input: this.#input.value }));
    this.#seed.addEventListener("input", () => {
      if (/^\d{1,15}$/.test(this.#seed.value)) onChange({ seed: this.#seed.valueAsNumber });
    });
  }

  /** @param {Work} work */
  show(work) {
    const { kind, machine, unoptimized, input, seed, edit } = work;
    this.#work = work;
    this.#kind.value = kind.id;
    this.#machine.value = machine;
    this.#unoptimized.ariaPressed = String(unoptimized);
    for (const tool of this.tools) {
      tool.disabled = edit !== null;
      tool.hidden = kind.isAssembly && tool !== this.#kind;
    }
    if (this.#input.value !== input) this.#input.value = input;
    if (this.#seed.valueAsNumber !== seed) this.#seed.valueAsNumber = seed;
    this.drawer.classList.toggle("has-processes", kind.id === "concurrent-pascal");
    this.#summary.replaceChildren(
      "Input ",
      make("code", "", input.slice(0, 80).replace(/\s+/g, " ")),
    );
  }
}

/** @param {string} id @param {string} label @param {{id: string, title: string}[]} options */
function selectOf(id, label, options) {
  const select = make("select", "", ...options.map((it) => new Option(it.title, it.id)));
  return having(select, { id, ariaLabel: label, title: label });
}
