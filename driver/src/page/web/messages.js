// The errors and warnings in full, as pass 7 lists them. They stand in for a machine that has no code.

import { page, spanOf } from "./data.js";
import { byId, counted, make } from "./dom.js";
import { describe, setFocus } from "./focus.js";

/** @import { Message } from "./data.js" */

/** @type {Map<Message, HTMLElement>} */
const cards = new Map();
let latest = -1;

/** @param {Message} message */
function finder(message) {
  return `pass ${message.pass}, ${page.passes[message.pass - 1].name}`;
}

/** @param {Message} message */
export function selectMessage(message) {
  latest = page.messages.indexOf(message);
  describe("selected", `${message.severity} in ${finder(message)}`, message.summary);
  setFocus("selected", spanOf(message.span));
  for (const [other, card] of cards) card.classList.toggle("chosen", other === message);
  cards.get(message)?.scrollIntoView({ block: "nearest" });
}

export function selectNextMessage() {
  if (page.messages.length > 0) selectMessage(page.messages[(latest + 1) % page.messages.length]);
}

export function showListing() {
  for (const message of page.messages) {
    const title = make("h3", "", `Found by ${finder(message)}`);
    const card = make("article", message.severity, title, make("pre", "", message.text));
    card.addEventListener("click", () => selectMessage(message));
    cards.set(message, card);
  }
  const errors = page.messages.filter(({ severity }) => severity === "error").length;
  const reason = errors > 0 ? counted(errors, "error") : "No code";
  const more = page.unlisted > 0 ? ` ${counted(page.unlisted, "more message")} would follow.` : "";
  const title = make("h2", "", `${reason}, so there is nothing for the machine to run.${more}`);
  byId("listing").append(title, make("div", "cards", ...cards.values()));
  byId("listing").hidden = false;
}
