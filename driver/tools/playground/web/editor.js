// The editor of the source. Its cursor and the pointer lead the columns, and it shows where they lead.

import { lintKeymap, setDiagnostics } from "@codemirror/lint";
import { Compartment, EditorState } from "@codemirror/state";
import { Decoration, EditorView, keymap } from "@codemirror/view";

import { tokensIn } from "../../page/web/data.js";
import { make, prose } from "../../page/web/dom.js";
import { focus, focusOnSource, release, same, watch } from "../../page/web/focus.js";
import { basics } from "./editing.js";
import { breakpointLines, marks, setFoci, setTokens, toggleBreakpointAt } from "./marks.js";

/**
 * @import { Diagnostic } from "@codemirror/lint"
 * @import { Columns, Fix, Message } from "../../page/web/data.js"
 * @import { Role } from "../../page/web/focus.js"
 */

/** @type {[Role, string][]} */
const CLASSES = [
  ["selected", "lit"],
  ["pointed", "pointed"],
  ["running", "running"],
  ["declared", "declared"],
];

export class Editor {
  element = make("div", "editor");
  #view = new EditorView({ parent: this.element });
  #lock = new Compartment();
  /** Those of the text in the editor. There are none from an edit until it has been compiled.
   * @type {number[] | null} */
  #tokens = null;
  /** The user's own selection is plain to see, and needs no mark. */
  #hasSelected = false;
  #onEdit;

  /** @param {(source: string) => void} onEdit */
  constructor(onEdit) {
    this.#onEdit = onEdit;
    this.element.addEventListener("pointermove", (event) => this.#point(event));
    this.element.addEventListener("pointerleave", () => release("pointed", this));
    watch((role, origin) => {
      if (role === "selected") this.#hasSelected = origin === this;
      // The editor may be in the middle of an update of its own.
      queueMicrotask(() => this.follow(role, origin !== this));
    });
  }

  /** Starts afresh, with no history and no breakpoints. @param {string} source */
  open(source) {
    const extensions = [
      basics("Source", (text) => {
        this.#tokens = null;
        this.#onEdit(text);
      }),
      marks,
      EditorView.lineWrapping,
      keymap.of([
        ...lintKeymap,
        { key: "F9", run: (view) => toggleBreakpointAt(view, view.state.selection.main.head) },
      ]),
      this.#lock.of([]),
      EditorView.updateListener.of(({ selectionSet }) => selectionSet && this.#select()),
    ];
    this.#tokens = null;
    this.#view.setState(EditorState.create({ doc: source, extensions }));
  }

  /** @param {boolean} isLocked */
  lock(isLocked) {
    this.#view.dispatch({ effects: this.#lock.reconfigure(EditorState.readOnly.of(isLocked)) });
  }

  breakpoints() {
    return breakpointLines(this.#view.state);
  }

  /** Takes the columns of the text that it holds now. @param {Columns} columns */
  show({ tokens, messages }) {
    this.#tokens = tokens;
    const diagnostics = messages.map((message) => this.#diagnostic(message));
    this.#view.dispatch(setDiagnostics(this.#view.state, diagnostics), {
      effects: setTokens.of(tokens),
    });
    if (this.#view.hasFocus) this.#select();
  }

  /** A fix that was found for an older text is dropped. @param {Fix} fix */
  apply({ edits }) {
    if (!this.#tokens || this.#view.state.readOnly) return;
    const changes = edits.map(([[from, to], insert]) => ({ from, to, insert }));
    this.#view.dispatch({
      changes,
      selection: { anchor: changes[0]?.from ?? 0 },
      scrollIntoView: true,
    });
    this.#view.focus();
  }

  /** @param {Role} role @param {boolean} mayScroll */
  follow(role, mayScroll) {
    if (!this.#tokens) return;
    const { doc } = this.#view.state;
    const ranges = CLASSES.flatMap(([role, name]) => {
      const { start = 0, end = 0 } = focus[role] ?? {};
      if (start >= Math.min(end, doc.length) || (role === "selected" && this.#hasSelected))
        return [];
      const mark = Decoration.mark({ class: name }).range(start, Math.min(end, doc.length));
      return role === "running"
        ? [mark, Decoration.line({ class: "at" }).range(doc.lineAt(start).from)]
        : mark;
    });
    const effects = [setFoci.of(Decoration.set(ranges, true))];
    const span = mayScroll && (role === "selected" || role === "running") && focus[role];
    const scroll = span
      ? [EditorView.scrollIntoView(Math.min(span.start, doc.length), { yMargin: 40 })]
      : [];
    this.#view.dispatch({ effects: [...effects, ...scroll] });
  }

  /** What the user has marked, or else the token at the cursor. */
  #select() {
    if (!this.#tokens) return;
    const { from, to, empty } = this.#view.state.selection.main;
    const beside = tokensIn(this.#tokens, { start: from - 1, end: from + 1 }).filter(
      (it) => it.colour !== "comment",
    );
    const span = empty
      ? (beside.find((it) => it.colour !== "symbol") ?? beside[0])
      : { start: from, end: to };
    if (span) focusOnSource("selected", span, this);
    else release("selected", this);
  }

  /** @param {PointerEvent} event */
  #point({ pointerType, buttons, target, x, y }) {
    if (pointerType === "touch" || buttons || !this.#tokens) return;
    const isOnText = target instanceof Element && target.matches(".cm-line *");
    const at = isOnText ? this.#view.posAndSideAtCoords({ x, y }) : null;
    const start = at ? at.pos - (at.assoc < 0 ? 1 : 0) : -1;
    const [token] = tokensIn(this.#tokens, { start, end: start + 1 }).filter(
      (it) => it.colour !== "comment",
    );
    if (token && !same(token, focus.pointed)) focusOnSource("pointed", token, this);
    if (!token && focus.pointed) release("pointed", this);
  }

  /** @param {Message} message @returns {Diagnostic} */
  #diagnostic({ span, severity, summary, help, fixes }) {
    const [from, to] = span.map((offset) => Math.min(offset, this.#view.state.doc.length));
    const advice = help.filter((line) => !fixes.some(({ title }) => title === line));
    const lines = [summary, ...advice].map((line) => make("p", "", ...prose(line)));
    const actions = fixes.map((fix) => ({
      name: `Fix: ${fix.title.replaceAll("`", "")}`,
      apply: () => this.apply(fix),
    }));
    return {
      from,
      to,
      severity,
      message: summary,
      renderMessage: () => make("div", "", ...lines),
      actions,
    };
  }
}
