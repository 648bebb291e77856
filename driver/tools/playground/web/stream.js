// Editing a stream as text. The edit takes the place of the pass, and the later passes read it.

import { setDiagnostics } from "@codemirror/lint";
import { EditorState } from "@codemirror/state";
import { Decoration, EditorView, MatchDecorator, ViewPlugin, lineNumbers } from "@codemirror/view";

import { button, make } from "../../page/web/dom.js";
import { basics } from "./editing.js";

/**
 * @import { Column } from "../../page/web/column.js"
 * @import { Columns } from "../../page/web/data.js"
 * @import { Work } from "./work.js"
 */

/** A comment, an operator, a span, a string. */
const PARTS = /(^\s*#.*)|(^\s*[\w-]+)|(@\d+\.\.\d+.*)|"(?:[^"\\]|\\.)*"/g;

const painter = new MatchDecorator({
  regexp: PARTS,
  decoration: ([, comment, operator, span]) => {
    return Decoration.mark({
      class: comment ? "comment" : operator ? "operator" : span ? "index" : "literal",
    });
  },
});

const colours = ViewPlugin.define(
  (view) => ({
    decorations: painter.createDeco(view),
    update(update) {
      this.decorations = painter.updateDeco(update, this.decorations);
    },
  }),
  { decorations: (plugin) => plugin.decorations },
);

export class StreamEditor {
  #element = make("div", "editor stream");
  #view = new EditorView({ parent: this.#element });
  /** The pass whose stream is being edited, or 0. */
  #pass = 0;
  #columns;
  #buttons;
  #onEdit;

  /**
   * @param {Column[]} columns
   * @param {(pass: number) => void} onPress The user wants to edit that stream, or to stop.
   * @param {(text: string) => void} onEdit
   */
  constructor(columns, onPress, onEdit) {
    this.#columns = columns;
    this.#onEdit = onEdit;
    this.#buttons = columns.map(({ number, shell }) => {
      return shell.tools.appendChild(
        button("edit", "Edit this stream as text, and run the rest", () => onPress(number)),
      );
    });
  }

  /** @param {Work["edit"]} edit */
  open(edit) {
    this.#pass = edit?.pass ?? 0;
    this.#element.remove();
    for (const { number, shell, records } of this.#columns) {
      const isEdited = number === this.#pass;
      shell.element.classList.toggle("wide", isEdited);
      records.list.element.hidden = isEdited;
      shell.tabs.element.inert = isEdited;
      this.#buttons[number - 1].textContent = isEdited ? "discard the edit" : "edit";
      if (isEdited) shell.body.append(this.#element);
    }
    if (!edit) return;
    const extensions = [basics("Stream", this.#onEdit), lineNumbers(), colours];
    this.#view.setState(EditorState.create({ doc: edit.text, extensions }));
    // The header holds the whole source, and the records come after it.
    const firstRecord = edit.text.indexOf("\n\n") + 1;
    this.#view.dispatch({ effects: EditorView.scrollIntoView(firstRecord, { y: "start" }) });
  }

  /** Marks the line that a later pass has refused. @param {Columns} columns */
  show({ passes, breakdown }) {
    for (const { number, sheet } of passes) {
      this.#buttons[number - 1].hidden = this.#pass ? number !== this.#pass : !sheet;
    }
    if (!this.#pass) return;
    const { state } = this.#view;
    const [, number, message] = breakdown?.match(/, line (\d+): (.*)/s) ?? [];
    const line = number && state.doc.line(Math.min(Number(number), state.doc.lines));
    const severity = /** @type {const} */ ("error");
    this.#view.dispatch(
      setDiagnostics(state, line ? [{ from: line.from, to: line.to, severity, message }] : []),
    );
  }
}
