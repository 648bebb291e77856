// The errors and warnings in full, as pass 7 lists them. They stand in for a machine that has no code.

import { spanOf } from "./data.js";
import { bringIntoSight, button, counted, having, make, prose } from "./dom.js";
import { describe, setFocus } from "./focus.js";

/** @import { Columns, Fix, Message } from "./data.js" */

export class Messages {
  element = having(make("section"), { id: "listing", ariaLabel: "Messages", tabIndex: 0 });
  /** Where the source can be edited, what applies a fix. @type {((fix: Fix) => void) | null} */
  onFix = null;
  /** @type {Map<Message, HTMLElement>} */
  #cards = new Map();
  /** @type {string[]} */
  #passes = [];
  #latest = -1;

  /** @param {Columns} columns */
  show({ messages, passes, unlisted, breakdown }) {
    this.#passes = passes.map((pass) => pass.name);
    this.#cards = new Map(messages.map((message) => [message, this.#card(message)]));
    this.#latest = -1;
    const errors = messages.filter(({ severity }) => severity === "error").length;
    const reason = errors > 0 ? counted(errors, "error") : "No code";
    const more = unlisted > 0 ? ` ${counted(unlisted, "more message")} would follow.` : "";
    const cards = make("div", "cards", ...this.#cards.values());
    if (breakdown) cards.prepend(make("article", "error", make("p", "", ...prose(breakdown))));
    this.element.replaceChildren(
      make("h2", "", `${reason}, so there is nothing to run.${more}`),
      cards,
    );
  }

  /** @param {Message} message */
  select(message) {
    this.#latest = [...this.#cards.keys()].indexOf(message);
    describe("selected", message.severity, message.summary);
    setFocus("selected", spanOf(message.span));
    for (const [other, card] of this.#cards) {
      card.classList.toggle("chosen", other === message);
      if (other === message) bringIntoSight(this.element, card, 8);
    }
  }

  selectNext() {
    const all = [...this.#cards.keys()];
    if (all.length > 0) this.select(all[(this.#latest + 1) % all.length]);
  }

  /** @param {Message} message */
  #card(message) {
    const { pass, severity, text, fixes } = message;
    const finder = pass ? `pass ${pass}, ${this.#passes[pass - 1]}` : "the assembler";
    const head = make("header", "", make("h3", "", `Found by ${finder}`));
    for (const fix of this.onFix ? fixes : []) {
      const apply = button("Fix: ", "Change the source", () => this.onFix?.(fix));
      apply.className = "fix";
      apply.append(...prose(fix.title));
      head.append(apply);
    }
    const card = make("article", severity, head, make("pre", "", text.trimEnd()));
    card.addEventListener("click", ({ target }) => {
      if (target instanceof Element && !target.closest("button")) this.select(message);
    });
    return card;
  }
}
