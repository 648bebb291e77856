// What the program has written, how it has ended, and the line in which it asks for input.

import { bringIntoSight, button, having, make } from "../dom.js";

/** @import { Moment } from "../data.js" */

export class Terminal {
  /** A line of input, or null for its end. @type {(text: string | null) => void} */
  onInput = () => {};
  #output = having(make("pre"), { id: "output" });
  #outcome = having(make("pre"), { id: "outcome", role: "status" });
  #line = having(make("input"), {
    placeholder: "The program is reading: type a line",
    ariaLabel: "A line of input",
    autocomplete: "off",
    autocapitalize: "off",
    spellcheck: false,
  });
  #prompt = having(make("form", "", this.#line), { id: "prompt", hidden: true });
  element = having(make("div", "scroller", this.#output, this.#prompt, this.#outcome), {
    id: "terminal",
    tabIndex: 0,
    role: "group",
    ariaLabel: "Output",
  });

  constructor() {
    const end = button("End of input", "There is no more input (Ctrl+D)", () => this.onInput(null));
    this.#prompt.append(make("button", "primary", "Enter"), having(end, { type: "button" }));
    this.#prompt.addEventListener("submit", (event) => {
      event.preventDefault();
      this.onInput(`${this.#line.value}\n`);
      this.#line.value = "";
    });
    this.#line.addEventListener("keydown", (event) => {
      if (!event.ctrlKey || event.key !== "d") return;
      event.preventDefault();
      this.onInput(null);
    });
  }

  /** @param {Pick<Moment, "output" | "ending" | "status">} moment */
  show({ output, ending, status }) {
    this.#output.replaceChildren(...output.map(([text, kind]) => make("span", kind, text)));
    this.#outcome.className = ending?.kind ?? "";
    this.#outcome.replaceChildren(
      ...(ending?.text.trimEnd().match(/.+\n?/g) ?? []).map(lineOfMessage),
    );
    const wasAsking = !this.#prompt.hidden;
    this.#prompt.hidden = status !== "reading";
    if (output.length > 0) this.element.scrollTop = this.element.scrollHeight;
    if (ending?.text) bringIntoSight(this.element, this.#outcome);
    if (status === "reading" && !wasAsking) this.#line.focus({ preventScroll: true });
  }
}

/** A line of the source is not wrapped, so that its marks stay under it. @param {string} line */
function lineOfMessage(line) {
  return make("span", /^[\d ]*\|/.test(line) ? "excerpt" : "", line);
}
