// What the editor of the source and the editor of a stream have in common.

import { defaultKeymap, history, historyKeymap, indentWithTab } from "@codemirror/commands";
import { searchKeymap } from "@codemirror/search";
import { EditorState } from "@codemirror/state";
import { EditorView, keymap, tooltips } from "@codemirror/view";

/** Ctrl+Enter runs the program, wherever the cursor is. */
const KEYS = defaultKeymap.filter(({ key }) => key !== "Mod-Enter");

/**
 * The look of an editor is in style.css.
 * @param {string} label
 * @param {(text: string) => void} onEdit
 */
export function basics(label, onEdit) {
  return [
    history(),
    keymap.of([...KEYS, ...historyKeymap, ...searchKeymap, indentWithTab]),
    tooltips({ parent: document.body }),
    EditorState.tabSize.of(4),
    EditorView.contentAttributes.of({ "aria-label": label }),
    EditorView.updateListener.of(({ docChanged, state }) => {
      if (docChanged) onEdit(state.doc.toString());
    }),
  ];
}
