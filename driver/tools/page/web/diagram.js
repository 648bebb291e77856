// A piece of the tree, drawn as a lecture draws it: from the top down, with a box for each node.

import { lineOf, spanOf } from "./data.js";
import { having, make, svg } from "./dom.js";
import { contains, release } from "./focus.js";
import { focusOnRow, markRow } from "./records.js";

/**
 * @import { Span } from "./data.js"
 * @import { TreeNode } from "./tree.js"
 * @typedef {{node: TreeNode, lines: [string, string][], width: number, x: number, y: number, children: Box[]}} Box
 * @typedef {[left: number, right: number][]} Outline How far a subtree reaches on each level.
 */

/** Lower levels are left out of a piece that has more nodes. */
const MOST_BOXES = 300;
const LONGEST_LABEL = 26;

/** In pixels. */
const LETTER = 6.9;
const LINE = 14;
const BETWEEN = 10;
const EDGE = 22;

export class Diagram {
  element = having(make("div", "diagram"), {
    tabIndex: 0,
    role: "group",
    ariaLabel: "Drawing of the tree",
  });
  /** @type {[TreeNode, Element][]} */
  #drawn = [];

  constructor() {
    this.element.addEventListener("pointerleave", () => release("pointed"));
  }

  /** @param {TreeNode} root */
  draw(root) {
    const boxes = boxesUnder(root);
    const outline = arrange(boxes[0]);
    const left = Math.min(...outline.map(([left]) => left)) - BETWEEN;
    const width = Math.max(...outline.map(([, right]) => right)) + BETWEEN - left;
    const level = Math.max(...boxes.map(heightOf)) + EDGE;
    for (const box of boxes) {
      for (const child of box.children)
        Object.assign(child, { x: box.x + child.x, y: box.y + level });
    }

    const height = outline.length * level + BETWEEN;
    const sheet = svg("svg", { viewBox: `${left} ${-BETWEEN} ${width} ${height}` });
    sheet.style.cssText = `min-width: ${0.8 * width}px; max-width: ${1.25 * width}px`;
    this.#drawn = boxes.map((box) => [box.node, this.#drawBox(box)]);
    sheet.append(...boxes.flatMap(drawEdges), ...boxes.flatMap((box) => drawTie(box, boxes)));
    sheet.append(...this.#drawn.map(([, element]) => element));
    this.element.replaceChildren(sheet);
    const { scrollWidth, clientWidth } = this.element;
    this.element.scrollTo((-left / width) * scrollWidth - clientWidth / 2, 0);
    this.mark();
  }

  mark() {
    for (const [node, element] of this.#drawn) markRow(node, element);
  }

  /** @param {Box} box */
  #drawBox(box) {
    const { node, lines, width, x, y } = box;
    const frame = svg("rect", { x: -width / 2, width, height: heightOf(box), rx: 5 });
    const texts = lines.map(([kind, text], at) =>
      svg("text", { class: kind, y: LINE * (at + 1) }, text),
    );
    const element = svg("g", { class: "box", transform: `translate(${x} ${y})` }, frame, ...texts);
    element.addEventListener("click", () => focusOnRow("selected", node, this));
    element.addEventListener("mouseenter", () => focusOnRow("pointed", node, this));
    return element;
  }
}

/** Level by level, so that a parent comes before its children. @param {TreeNode} root */
function boxesUnder(root) {
  const boxes = [boxOf(root)];
  for (const box of boxes) {
    if (boxes.length + box.node.children.length <= MOST_BOXES) {
      box.children = box.node.children.map(boxOf);
      boxes.push(...box.children);
    } else if (box.node.children.length > 0) {
      box.lines.push(["note", "…"]);
    }
  }
  return boxes;
}

/** @param {TreeNode} node @returns {Box} */
function boxOf(node) {
  const short = (/** @type {string} */ text) =>
    text.length > LONGEST_LABEL ? `${text.slice(0, LONGEST_LABEL)}…` : text;
  /** @type {[string, string][]} */
  const lines = [["operator", node.label]];
  if (node.detail) lines.push(["detail", short(node.detail)]);
  if (node.note) lines.push(["type", short(node.note)]);
  if (node.declared?.[1]) lines.push(["note", `↑ line ${lineOf(node.declared[0])}`]);
  const width = LETTER * Math.max(...lines.map(([, text]) => text.length)) + 12;
  return { node, lines, width, x: 0, y: 0, children: [] };
}

/** @param {Box} box */
function heightOf(box) {
  return LINE * box.lines.length + 7;
}

/**
 * Reingold and Tilford's way: each subtree is pushed as near to those before it as its outline
 * allows, and the parent stands over the middle. A child's `x` then counts from its parent's.
 * @param {Box} box @returns {Outline}
 */
function arrange(box) {
  /** @type {Outline} */
  const below = [];
  for (const child of box.children) {
    const outline = arrange(child);
    const gaps = outline.map(([left], level) => (below[level]?.[1] ?? -Infinity) + BETWEEN - left);
    child.x = Math.max(0, ...gaps);
    outline.forEach(([left, right], level) => {
      below[level] = [below[level]?.[0] ?? left + child.x, right + child.x];
    });
  }
  const middle = (box.children.at(-1)?.x ?? 0) / 2;
  for (const child of box.children) child.x -= middle;
  /** @type {Outline} */
  const centred = below.map(([left, right]) => [left - middle, right - middle]);
  return [[-box.width / 2, box.width / 2], ...centred];
}

/** @param {Box} box */
function drawEdges(box) {
  return box.children.map(({ x, y }) => {
    return svg("path", {
      class: "edge",
      d: `M${box.x} ${box.y + heightOf(box)} V${y - EDGE / 2} H${x} V${y}`,
    });
  });
}

/** The line from a use to its declaration, if that is in the drawing. @param {Box} use @param {Box[]} all */
function drawTie(use, all) {
  const declared = use.node.declared && spanOf(use.node.declared);
  const goal = declared && all.findLast(({ node }) => declares(node, declared));
  if (!goal) return [];
  const [from, to] = [use.y + heightOf(use), goal.y + heightOf(goal)];
  const [low, end] = [Math.max(from, to) + EDGE, goal.x + goal.width / 4];
  return [
    svg("path", {
      class: "tie",
      d: `M${use.x} ${from} C${use.x} ${low} ${end} ${low} ${end} ${to}`,
    }),
  ];
}

/** @param {TreeNode} node @param {Span | null} identifier */
export function declares(node, identifier) {
  return (
    contains(node, identifier) &&
    /(Declaration|Parameter|FieldType|Enumerator|ForCommand)$/.test(node.label) &&
    !node.children.some((it) => contains(it, identifier))
  );
}
