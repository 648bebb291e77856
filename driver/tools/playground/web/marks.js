// What the editor draws over the source: colours, the foci, and breakpoints.

import { RangeSet, StateEffect, StateField } from "@codemirror/state";
import {
  Decoration,
  EditorView,
  GutterMarker,
  ViewPlugin,
  gutterLineClass,
  lineNumbers,
} from "@codemirror/view";

import { COLOURS, tokensIn } from "../../page/web/data.js";

/**
 * @import { EditorState, StateEffectType } from "@codemirror/state"
 * @import { DecorationSet, ViewUpdate } from "@codemirror/view"
 */

/** @type {StateEffectType<number[]>} */
export const setTokens = StateEffect.define();
/** @type {StateEffectType<DecorationSet>} */
export const setFoci = StateEffect.define();
/** By the start of its line. @type {StateEffectType<number>} */
const toggleBreakpoint = StateEffect.define();

const PAINTS = new Map(COLOURS.map((colour) => [colour, Decoration.mark({ class: colour })]));

/** The tokens come from pass 1. Until they have come for an edit, the old colours move with it. */
class Colours {
  decorations = Decoration.none;
  /** @type {number[] | null} */
  #tokens = null;

  /** @param {ViewUpdate} update */
  update({ view, changes, docChanged, viewportChanged, transactions }) {
    const arrived = transactions
      .flatMap(({ effects }) => effects)
      .findLast((it) => it.is(setTokens));
    this.#tokens = arrived?.value ?? (docChanged ? null : this.#tokens);
    if (!this.#tokens) {
      this.decorations = this.decorations.map(changes);
    } else if (arrived || viewportChanged) {
      const inSight = tokensIn(this.#tokens, { start: view.viewport.from, end: view.viewport.to });
      const ranges = inSight.flatMap(({ start, end, colour }) => {
        return start < end ? (PAINTS.get(colour)?.range(start, end) ?? []) : [];
      });
      this.decorations = Decoration.set(ranges, true);
    }
  }
}

const foci = StateField.define({
  create: () => Decoration.none,
  update(marks, { docChanged, effects }) {
    return (
      effects.findLast((it) => it.is(setFoci))?.value ?? (docChanged ? Decoration.none : marks)
    );
  },
  provide: (field) => EditorView.decorations.from(field),
});

class Breakpoint extends GutterMarker {
  elementClass = "breakpoint";
}

/** @type {StateField<RangeSet<GutterMarker>>} */
const breakpoints = StateField.define({
  create: () => RangeSet.empty,
  update(old, { changes, effects, docChanged, state }) {
    const toggled = effects.find((it) => it.is(toggleBreakpoint));
    if (!docChanged && !toggled) return old;
    const starts = new Set(positionsOf(old.map(changes)).map((at) => state.doc.lineAt(at).from));
    if (toggled && !starts.delete(toggled.value)) starts.add(toggled.value);
    return RangeSet.of(
      [...starts].map((at) => new Breakpoint().range(at)),
      true,
    );
  },
  provide: (field) => gutterLineClass.from(field),
});

/** @param {RangeSet<GutterMarker>} markers */
function positionsOf(markers) {
  const positions = [];
  for (const cursor = markers.iter(); cursor.value; cursor.next()) positions.push(cursor.from);
  return positions;
}

/** Counted from 1. @param {EditorState} state */
export function breakpointLines(state) {
  return positionsOf(state.field(breakpoints)).map((at) => state.doc.lineAt(at).number);
}

/** @param {EditorView} view @param {number} position */
export function toggleBreakpointAt(view, position) {
  view.dispatch({ effects: toggleBreakpoint.of(view.state.doc.lineAt(position).from) });
  return true;
}

export const marks = [
  ViewPlugin.fromClass(Colours, { decorations: (colours) => colours.decorations }),
  foci,
  breakpoints,
  lineNumbers({ domEventHandlers: { click: (view, line) => toggleBreakpointAt(view, line.from) } }),
];
