// Draws the stack as the book does, growing downwards: frames of cells, and an arrow for each link.

import { page } from "./data.js";
import { byId, make } from "./dom.js";

/**
 * @import { Cell } from "./data.js"
 * @typedef {{cell: Cell, element: HTMLElement}} Drawn
 */

/** How far each kind of arrow swings out at least, so that they seldom cover each other. */
const SWING = new Map([
  ["dynamic-link", 22],
  ["static-link", 46],
  ["reference", 34],
]);
const MORE_SWING = 44;

/**
 * @param {Cell[]} cells
 * @param {boolean[]} changed By the latest step.
 * @param {[name: string, address: number][]} registers
 */
export function drawStack(cells, changed, registers) {
  const picture = make("div", "picture");
  let frame = picture;
  const drawn = cells.map((cell, at) => {
    const [routine] = cell;
    if (routine !== null) {
      frame = picture.appendChild(make("div", "frame", make("h3", "", page.texts[routine])));
    }
    const element = frame.appendChild(drawCell(cell, registers));
    element.classList.toggle("changed", changed[at]);
    return { cell, element };
  });
  const [, top] = registers[registers.length - 1];
  const free = make("div", "cell free", addressOf(top, 1, registers), make("span", "word"));
  picture.append(make("div", "beyond", free));
  byId("stack").replaceChildren(picture);
  picture.append(drawArrows(drawn));

  const latest = drawn.find((_, at) => changed[at]);
  for (const element of [latest?.element, free]) element?.scrollIntoView({ block: "nearest" });
}

/** @param {Cell} cell @param {[string, number][]} registers */
function drawCell([, address, words, role, name, value], registers) {
  const word = make(
    "span",
    "word",
    make("span", "name", page.texts[name]),
    make("span", "value", value),
  );
  word.title = value;
  return make("div", `cell ${page.texts[role]}`, addressOf(address, words, registers), word);
}

/** @param {number} address @param {number} words @param {[string, number][]} registers */
function addressOf(address, words, registers) {
  const names = registers.filter(([, value]) => value === address).map(([name]) => name);
  const pointers = names.length > 0 && words > 0 ? `${names.join(" ")} ▸` : "";
  const range = words === 0 ? "" : words === 1 ? `${address}` : `${address}–${address + words - 1}`;
  return make("span", "address", make("b", "", pointers), ` ${range}`);
}

/** @param {Drawn[]} drawn */
function drawArrows(drawn) {
  const sheet = svg("svg", { class: "arrows", "aria-hidden": "true" });
  const middle = (/** @type {HTMLElement} */ it) => it.offsetTop + it.offsetHeight / 2;
  for (const { cell, element } of drawn) {
    const [, , , role, , , target] = cell;
    if (target === null) continue;
    const kind = SWING.has(page.texts[role]) ? page.texts[role] : "reference";
    const goal = drawn.find(({ cell: [, start, words, role] }) => {
      if (page.texts[role] === "empty") return kind !== "reference" && start === target;
      return start <= target && target < start + words;
    });
    if (!goal) continue;
    const from = middle(element);
    // The two links of a frame often have one goal.
    const to = middle(goal.element) + (kind === "static-link" ? -4 : 4);
    const swing = (SWING.get(kind) ?? 0) + MORE_SWING * Math.tanh(Math.abs(from - to) / 400);
    const arrow = svg("g", { class: kind });
    arrow.append(
      svg("circle", { cx: "0", cy: `${from}`, r: "2.5" }),
      svg("path", { class: "shaft", d: `M0 ${from} C${swing} ${from} ${swing + 6} ${to} 7 ${to}` }),
      svg("path", { d: `M0 ${to} l8 -3.5 v7 z` }),
    );
    sheet.append(arrow);
  }
  return sheet;
}

/** @param {string} tag @param {Record<string, string>} attributes */
function svg(tag, attributes) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  return element;
}
