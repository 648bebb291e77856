// The column of the syntax tree, plain or decorated: as an outline, or as a drawing of one phrase.

import { Shell } from "./column.js";
import { lineOf } from "./data.js";
import { Diagram, declares } from "./diagram.js";
import { button, counted, make } from "./dom.js";
import { contains, focus, watch } from "./focus.js";
import { Records } from "./records.js";
import { Rows } from "./rows.js";
import { unpack } from "./sheets.js";

/** @import { Columns, Row } from "./data.js" */

/** A deeper node is indented no further. */
const MOST_GUIDES = 24;

/** In pixels, as in style/columns.css. */
const GUIDE_WIDTH = 12;

const SENTENCES = {
  plain: "No pass builds it: the stream of pass 2 is this tree in postfix.",
  decorated: "With the types of pass 5, and each use tied to its declaration.",
};

export class TreeColumn {
  shell = new Shell("tree", "T", "tree", () => this.draw());
  records = new Records("Syntax tree", {
    draw: (index) => drawNode(this.#nodes[index]),
    look: (index) => lookOfNode(this.#nodes[index]),
    mark: (index, row) =>
      row.classList.toggle("declared", declares(this.#nodes[index], focus.declared)),
  });
  #diagram = new Diagram();
  #absence = make(
    "p",
    "absence",
    "The tree is built from the stream of pass 2, and there is none.",
  );
  #toggle = button("draw", "Draw the selected phrase from the top down", () => this.#switch());
  /** @type {TreeNode[]} */
  #nodes = [];
  #scrollTop = 0;
  /** @type {Columns | null} */
  #columns = null;

  constructor() {
    this.shell.tools.append(this.#toggle);
    this.shell.body.append(this.#absence, this.records.list.element, this.#diagram.element);
    this.#diagram.element.hidden = true;
    this.#toggle.ariaPressed = "false";
    this.records.list.element.addEventListener("scroll", () => this.#keepInSight());
    watch((role, origin) => {
      if (role === "selected" && origin !== this.#diagram) this.#drawDiagram();
      else this.#diagram.mark();
    });
  }

  /** @param {Columns} columns */
  show(columns) {
    this.#columns = columns;
    this.draw();
  }

  draw() {
    if (!this.#columns || this.shell.element.hidden) return;
    const { tree, decorated, forms } = this.#columns;
    const { tabs, size, sentence } = this.shell;
    tabs.offer([...(tree ? ["plain"] : []), ...(decorated ? ["decorated"] : [])]);
    const isDecorated = tabs.chosen === "decorated";
    this.#nodes = nodesOf(unpack(isDecorated ? decorated : tree, forms));
    sentence.textContent = isDecorated ? SENTENCES.decorated : SENTENCES.plain;
    size.textContent = tree ? counted(this.#nodes.length, "node") : "";
    this.#absence.hidden = tree !== null;
    this.shell.element.classList.toggle("decorated", isDecorated);
    const widths = this.#nodes.map(({ depth, text, note }) => {
      return 1.6 * Math.min(depth, MOST_GUIDES) + text.length + (note ? note.length + 14 : 2);
    });
    this.records.show(
      Rows.of(this.#nodes),
      widths.reduce((most, width) => Math.max(most, width), 0),
    );
    this.#drawDiagram();
  }

  #switch() {
    const isDrawn = this.#toggle.ariaPressed === "false";
    this.#toggle.ariaPressed = String(isDrawn);
    this.#diagram.element.hidden = !isDrawn;
    this.records.list.element.hidden = isDrawn;
    this.shell.element.classList.toggle("wide", isDrawn);
    this.draw();
  }

  /** The smallest command or declaration around the selection, or else the whole program. */
  #drawDiagram() {
    if (this.#diagram.element.closest("[hidden]")) return;
    const root = this.#nodes.findLast((node) => {
      return contains(node, focus.selected) && /(Command|Declaration)$/.test(node.label);
    });
    if (this.#nodes.length > 0) this.#diagram.draw(root ?? this.#nodes[0]);
    else this.#diagram.element.replaceChildren();
  }

  /** As the outline scrolls up or down, it slides sideways past the guides that all its rows have. */
  #keepInSight() {
    const { list } = this.records;
    if (list.element.scrollTop === this.#scrollTop) return;
    this.#scrollTop = list.element.scrollTop;
    const depths = this.#nodes.slice(...list.inSight()).map(({ depth }) => depth);
    list.element.scrollLeft = GUIDE_WIDTH * (Math.min(MOST_GUIDES, ...depths) - 1);
  }
}

/** A tree has thousands of these, and only those in sight are put into words. */
export class TreeNode {
  kind = "node";
  /** @type {TreeNode[]} */
  children = [];

  /** @param {Row} row @param {TreeNode | null} parent */
  constructor({ start, end, depth, text, note, declared }, parent) {
    this.start = start;
    this.end = end;
    this.depth = depth;
    this.text = text;
    this.note = note;
    this.declared = declared;
    this.parent = parent;
  }

  get label() {
    return this.text.split(" ", 1)[0];
  }

  get detail() {
    return this.text.slice(this.label.length + 1);
  }

  get meaning() {
    const type = this.note ? `Its type is \`${this.note}\`. ` : "";
    const facts = type + (this.declared ? `It is ${origin(this.declared)}.` : "");
    return facts || (this.end > 0 ? `A node of the tree, from line ${lineOf(this.start)}.` : "");
  }
}

/** Each row is a child of the latest row that is less deep. @param {Rows} rows */
function nodesOf(rows) {
  /** @type {TreeNode[]} */
  const path = [];
  const nodes = [];
  for (let index = 0; index < rows.length; index++) {
    const row = rows.at(index);
    const node = new TreeNode(row, row.depth > 0 ? path[row.depth - 1] : null);
    node.parent?.children.push(node);
    path[row.depth] = node;
    nodes.push(node);
  }
  return nodes;
}

/** @param {[number, number]} declared */
function origin([start, end]) {
  return end > 0 ? `declared on line ${lineOf(start)}` : "in the standard environment";
}

/** The classes of the lines that lead from its ancestors to a node. @param {TreeNode} node */
function guidesOf(node) {
  const guides = [];
  for (let at = node; at.parent && guides.length < MOST_GUIDES; at = at.parent) {
    const goesOn = at.parent.children.at(-1) !== at;
    guides.unshift(`guide${at === node ? " turns" : ""}${goesOn ? " goes-on" : ""}`);
  }
  return guides;
}

/** @param {TreeNode} node */
function tieOf({ declared }) {
  return declared?.[1] ? `↑ line ${lineOf(declared[0])}` : "";
}

/** @param {TreeNode} node */
function lookOfNode(node) {
  return [guidesOf(node), node.text, node.note, tieOf(node)].join("\n");
}

/** @param {TreeNode} node */
function drawNode(node) {
  const element = make("div", "node", ...guidesOf(node).map((guide) => make("i", guide)));
  element.append(make("span", "operator", node.label));
  if (node.detail) element.append(" ", make("span", "detail", node.detail));
  if (node.note) element.append(make("span", "type", ` : ${node.note}`));
  if (tieOf(node)) element.append(make("span", "note", tieOf(node)));
  return element;
}
