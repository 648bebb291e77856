// The stack and the heap. The latest frame is at the bottom, as in Watt and Brown's book.

import { ROOT } from "../data.js";
import { bringIntoSight, having, make } from "../dom.js";
import { drawArrows } from "./arrows.js";
import { Drawing } from "./cells.js";

/**
 * @import { Cell, Moment, Place } from "../data.js"
 * @import { Arrow } from "./arrows.js"
 * @typedef {{path: Place[], isStore: boolean}} Change A cell, after all those that hold it.
 */

/** The pixels that stay in sight around a cell that has changed: enough for a frame's name. */
const CLEARANCE = 34;

export class Store {
  element = having(make("div", "scroller"), {
    id: "store",
    tabIndex: 0,
    role: "group",
    ariaLabel: "Stack and heap",
  });
  /** @type {((place: Place) => void) | undefined} */
  onMore;
  #picture = make("div", "picture");
  /** @type {Moment | null} */
  #moment = null;
  /** The cells of the moment that is shown. @type {Map<Place, Cell>} */
  #seen = new Map();
  /** The cells that the latest move has changed, and the values that hold them. @type {Set<Place>} */
  #changed = new Set();
  /** The change to keep in sight, after the values that hold it. @type {Place[]} */
  #path = [];
  /** The values that were opened to show a change. @type {Place[]} */
  #revealed = [];
  /** What the reader has opened or closed. @type {Map<Place, boolean>} */
  #chosen = new Map();
  /** @type {Arrow[]} */
  #arrows = [];
  /** @type {Element | undefined} */
  #watched;

  constructor() {
    this.element.append(this.#picture);
    const observer = new ResizeObserver(() => {
      this.#drawArrows();
      this.#follow();
    });
    observer.observe(this.element);
  }

  /** A new run has places of its own. */
  reset() {
    this.#moment = null;
    this.#revealed = [];
    this.#chosen.clear();
  }

  /** @param {Moment} moment */
  show(moment) {
    const before = this.#moment;
    const hasMoved = moment.time !== before?.time;
    this.#moment = moment;
    const changes = this.#compare(moment.cells, Math.abs(moment.time - (before?.time ?? 0)) === 1);
    // After a switch the picture is that of another process, and has nothing to be compared with.
    if (hasMoved) this.#mark(moment.process === before?.process ? changes : []);
    this.#draw();
    if (hasMoved) this.#follow();
  }

  /**
   * The cells that are not as they were. The parts of a new value do not count, nor, after more
   * than one step, the words of a new frame.
   * @param {Cell[]} cells @param {boolean} isStep
   */
  #compare(cells, isStep) {
    const old = this.#seen;
    this.#seen = new Map();
    /** @type {Change[]} */
    const changes = [];
    const visit = (/** @type {Place[]} */ path, /** @type {boolean} */ counts) => {
      const place = path[path.length - 1];
      const [cell, was] = [cells[place], old.get(place)];
      this.#seen.set(place, cell);
      const isNew = !was || was.name !== cell.name || was.count !== cell.count;
      if (counts && (isNew || was.value !== cell.value) && !["frame", "gap"].includes(cell.role)) {
        changes.push({ path, isStore: !isNew && cell.role !== "word" });
      }
      const partsCount = counts && (!isNew || (isStep && cell.role === "frame"));
      for (const part of cell.parts ?? []) visit([...path, part], partsCount);
    };
    for (const root of [ROOT.heap, ROOT.stack]) {
      for (const place of cells[root]?.parts ?? []) visit([place], true);
    }
    return changes;
  }

  /** A store into a variable matters more than an operand that comes or goes.
   * @param {Change[]} changes */
  #mark(changes) {
    this.#changed = new Set(changes.flatMap(({ path }) => path));
    this.#path = (changes.findLast(({ isStore }) => isStore) ?? changes.at(-1))?.path ?? [];
    if (this.#path.length > 2) this.#revealed = this.#path.slice(0, -1);
  }

  #draw() {
    if (!this.#moment) return;
    const { cells } = this.#moment;
    const drawing = new Drawing(cells, {
      changed: this.#changed,
      isOpen: (place) => this.#chosen.get(place) ?? (this.#revealed.includes(place) || undefined),
      onToggle: (place, open) => this.#toggle(place, open),
      onMore: this.onMore,
    });
    const [frames, blocks] = [cells[ROOT.stack]?.parts ?? [], cells[ROOT.heap]?.parts ?? []];
    const top = cells[ROOT.stack]?.to;
    const free = make(
      "div",
      "slot free",
      make("span", "address", String(top ?? "")),
      make("div", "cell"),
    );
    const stack = make("div", "stack", ...frames.map((it) => drawing.box(it, false)), free);
    this.#picture.replaceChildren(stack);
    if (blocks.length > 0) {
      const boxes = blocks.map((it) => drawing.box(it, true));
      this.#picture.append(make("div", "heap", make("h2", "", "Heap"), ...boxes));
    }
    markRegisters(cells, drawing.elements, stack, free);
    this.#arrows = arrowsOf(cells, drawing.elements);
    this.#watched = this.#path.map((it) => drawing.elements.get(it)).findLast(Boolean) ?? free;
    this.#drawArrows();
  }

  /** @param {Place} place @param {boolean} open */
  #toggle(place, open) {
    this.#chosen.set(place, open);
    this.#draw();
    const head = this.#picture.querySelector(`[data-place="${place}"]`);
    if (head instanceof HTMLElement) head.focus({ preventScroll: true });
  }

  #drawArrows() {
    this.#picture.querySelector(".arrows")?.remove();
    if (this.element.clientWidth > 0) this.#picture.append(drawArrows(this.#arrows, this.#picture));
  }

  #follow() {
    if (this.#watched) bringIntoSight(this.element, this.#watched, CLEARANCE);
  }
}

/** @param {Cell} cell @param {number} address */
function covers({ words }, address) {
  return words !== undefined && words[0] <= address && address < words[1];
}

/** Writes each register beside the word of the stack that it points at.
 * @param {Cell[]} cells @param {Map<Place, HTMLElement>} elements
 * @param {HTMLElement} stack @param {HTMLElement} free */
function markRegisters(cells, elements, stack, free) {
  const slots = (cells[ROOT.stack]?.parts ?? []).flatMap((frame) => cells[frame].parts ?? []);
  for (const place of (cells[ROOT.registers]?.parts ?? []).toReversed()) {
    const { name = "", to } = cells[place];
    if (to === undefined) continue;
    const slot = slots.find((it) => cells[it].words?.[0] === to && cells[it].role !== "gap");
    const row = to === cells[ROOT.stack].to ? free : elements.get(slot ?? -1)?.closest(".slot");
    row?.firstElementChild?.prepend(make("b", "", `${name} `));
  }
  const widths = [...stack.querySelectorAll(".address")].map((it) => it.textContent?.length ?? 0);
  stack.style.setProperty("--address", String(Math.max(8, ...widths)));
}

/** @param {Cell[]} cells @param {Map<Place, HTMLElement>} elements @returns {Arrow[]} */
function arrowsOf(cells, elements) {
  /** The innermost of the drawn cells that hold an address. A block is pointed at as a whole.
   * @param {Place[]} places @param {number} address @returns {Place | undefined} */
  const holder = (places, address) => {
    const place = places.find((it) => elements.has(it) && covers(cells[it], address));
    return place === undefined ? place : (holder(cells[place].parts ?? [], address) ?? place);
  };
  const boxes = [...(cells[ROOT.stack]?.parts ?? []), ...(cells[ROOT.heap]?.parts ?? [])];
  const outermost = boxes.flatMap((it) =>
    cells[it].role === "frame" ? (cells[it].parts ?? []) : [it],
  );

  /** @param {Cell} cell */
  const goalOf = ({ role, frame, to }) => {
    if (frame !== undefined) {
      const { parts = [], to: base = -1 } = cells[frame];
      return parts.find((it) => covers(cells[it], base)) ?? frame;
    }
    if (to === undefined || role === "frame") return undefined;
    return outermost.find((it) => cells[it].words?.[0] === to) ?? holder(outermost, to);
  };
  return [...elements].flatMap(([place, from]) => {
    const goal = elements.get(goalOf(cells[place]) ?? -1);
    const to = goal?.matches(".frame, .block") ? goal.firstElementChild : goal;
    return to ? [{ kind: cells[place].role, from, to }] : [];
  });
}
