// The source text, cut into pieces that can be pointed at and selected.

import { page, spanOf } from "./data.js";
import { make } from "./dom.js";
import { contains, describe, draws, focus, release, same, setFocus, watch } from "./focus.js";
import { List } from "./list.js";

/**
 * @import { Span } from "./data.js"
 * @typedef {Span & {kind: string}} Piece
 */

/** The rest of a longer line is not drawn. */
const LONGEST_LINE = 4000;
const LONGEST_QUOTATION = 70;

/** The characters that a line number and the margins take. */
const GUTTER = 7;

const text = page.source;

/** @type {Span[]} */
const lines = [...text.replace(/\n$/, "").matchAll(/(?<=^|\n)[^\n]*/g)].map(
  ({ index, 0: line }) => ({
    start: index,
    end: index + line.length,
  }),
);

/** @type {Piece[]} */
const tokens = page.tokens.map(([offsets, kind]) => ({ ...spanOf(offsets), kind }));

const marked = page.messages.map(({ span, severity }) => ({ ...spanOf(span), severity }));

/** How many items pass a test that holds for a first part of them only.
 * @template Item @param {Item[]} items @param {(item: Item) => boolean} test */
function partitionPoint(items, test) {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (test(items[middle])) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Counted from 0. @param {number} offset */
export function lineOf(offset) {
  return Math.max(0, partitionPoint(lines, (line) => line.start <= offset) - 1);
}

/** A line as tokens, and as words and blanks where no token is known. @param {number} line */
function piecesOf(line) {
  /** @type {Piece[]} */
  const pieces = [];
  const end = Math.min(lines[line].end, lines[line].start + LONGEST_LINE);
  let at = lines[line].start;
  const fill = (/** @type {number} */ to) => {
    for (const [word] of text.slice(at, to).matchAll(/\s+|[\p{L}\p{N}_]+|[^]/gu)) {
      const kind = !word.trim() ? "blank" : tokens.length > 0 ? "comment" : "word";
      pieces.push({ start: at, end: (at += word.length), kind });
    }
  };
  for (
    let next = partitionPoint(tokens, (token) => token.end <= at);
    tokens[next]?.start < end;
    next++
  ) {
    fill(tokens[next].start);
    pieces.push({
      start: at,
      end: (at = Math.min(end, tokens[next].end)),
      kind: tokens[next].kind,
    });
  }
  fill(end);
  return pieces;
}

/** An empty span, where something is missing, marks the piece before it.
 * @param {Span | null} span @param {Span} piece */
function touches(span, piece) {
  if (!span) return false;
  return piece.start < span.end && (span.start < piece.end || span.end === piece.end);
}

/** Selects or points at a piece of the source, and says where it is.
 * @param {"selected" | "pointed"} role @param {Span} span @param {unknown} [origin] */
export function focusOnSource(role, span, origin) {
  const whole = text.slice(span.start, span.end).replace(/\s+/g, " ");
  const quoted = whole.length > LONGEST_QUOTATION ? `${whole.slice(0, LONGEST_QUOTATION)}…` : whole;
  const [first, last] = [lineOf(span.start) + 1, lineOf(Math.max(span.start, span.end - 1)) + 1];
  const place = first === last ? `Line ${first}.` : `Lines ${first} to ${last}.`;
  const hint = role === "selected" ? " Click again, or press `W`, for the phrase around it." : "";
  describe(role, quoted, place + hint);
  setFocus(role, span, origin);
}

export class Source {
  /** @type {WeakMap<Element, Piece>} */
  #pieces = new WeakMap();
  /** Where a drag has started. @type {Span | null} */
  #anchor = null;
  /** What was clicked last. @type {Span | null} */
  #clicked = null;

  /** @param {(origin: unknown) => void} widen */
  constructor(widen) {
    this.list = new List("Source", {
      draw: (line) => this.#draw(line),
      mark: (line, row) => this.#mark(line, row),
      choose: (line) => focusOnSource("selected", trimmed(line), this),
    });
    const { element } = this.list;
    const widths = lines.map(({ start, end }) => Math.min(end - start, LONGEST_LINE) + GUTTER);
    widths.sort((one, other) => one - other);
    /** The characters that nine lines in ten need at most. */
    this.usualWidth = widths[Math.floor(0.9 * widths.length)];
    this.lines = text ? lines.length : 0;
    element.style.setProperty("--gutter", `${String(lines.length).length}ch`);
    this.list.reset(this.lines, widths.at(-1));

    element.addEventListener("pointerdown", (event) => {
      const span = (this.#anchor = this.#spanAt(event));
      if (!span) return;
      this.list.cursor = lineOf(span.start);
      if (same(span, this.#clicked)) widen(this);
      else focusOnSource("selected", span, this);
      this.#clicked = span;
    });
    element.addEventListener("pointermove", (event) => this.#move(event));
    element.addEventListener("pointerleave", () => release("pointed"));
    element.addEventListener("keydown", (event) => this.#press(event));
    watch((role, origin) => {
      const isWidening = origin === this && contains(focus.selected, this.#clicked);
      if (role === "selected" && !isWidening) this.#clicked = null;
      this.follow(role, origin !== this);
    });
  }

  /** @param {keyof typeof focus} role @param {boolean} mayScroll */
  follow(role, mayScroll) {
    const span = focus[role];
    if (!span || !mayScroll || !draws(role)) return this.list.paint();
    if (role === "selected") this.list.cursor = lineOf(span.start);
    this.list.reveal(lineOf(span.start), lineOf(Math.max(span.start, span.end - 1)));
    this.list.revealSideways(`span.${role === "selected" ? "lit" : role}`);
  }

  /** A piece, or the whole line for its number or the room around it. @param {MouseEvent} event */
  #spanAt(event) {
    const line = this.list.indexAt(event);
    const piece = this.#pieces.get(/** @type {Element} */ (event.target));
    if (piece && piece.kind !== "blank") return piece;
    if (piece && piece.start > lines[line].start) return null;
    return line < 0 ? null : trimmed(line);
  }

  /** @param {PointerEvent} event */
  #move(event) {
    const span = this.#spanAt(event);
    if (!event.buttons) this.#anchor = null;
    if (!span) return;
    if (!this.#anchor) {
      if (!same(span, focus.pointed)) focusOnSource("pointed", span, this);
    } else if (!same(span, this.#clicked)) {
      const { start, end } = this.#anchor;
      this.#clicked = null;
      setFocus("pointed", null);
      focusOnSource(
        "selected",
        { start: Math.min(start, span.start), end: Math.max(end, span.end) },
        this,
      );
    }
  }

  /** Left and right go from token to token. @param {KeyboardEvent} event */
  #press(event) {
    if (event.key !== "ArrowLeft" && event.key !== "ArrowRight") return;
    event.preventDefault();
    const isForward = event.key === "ArrowRight";
    const from = focus.selected ?? { start: 0, end: 0 };
    for (let line = lineOf(from.start); lines[line]; line += isForward ? 1 : -1) {
      const words = piecesOf(line).filter(({ kind }) => kind !== "blank" && kind !== "comment");
      const next = isForward
        ? words.find((word) => word.start >= from.start && !same(word, from))
        : words.findLast((word) => word.end <= from.start);
      if (next) return focusOnSource("selected", next);
    }
  }

  /** @param {number} line */
  #draw(line) {
    const row = make("div", "", make("span", "gutter", String(line + 1)));
    for (const piece of piecesOf(line)) {
      const word = text.slice(piece.start, piece.end);
      const isKeyword = piece.kind === "symbol" && /^\p{L}/u.test(word);
      const element = make("span", isKeyword ? "keyword" : piece.kind, word);
      for (const message of marked) {
        if (touches(message, piece)) element.classList.add(`has-${message.severity}`);
      }
      this.#pieces.set(element, piece);
      row.append(element);
    }
    if (lines[line].end - lines[line].start > LONGEST_LINE) row.append(" … (the line goes on)");
    return row;
  }

  /** @param {number} line @param {HTMLElement} row */
  #mark(line, row) {
    row.classList.toggle("at", !!focus.running && lineOf(focus.running.start) === line);
    for (const element of row.children) {
      const piece = this.#pieces.get(element);
      if (!piece || (piece.kind === "blank" && piece.start === lines[line].start)) continue;
      element.classList.toggle("lit", touches(focus.selected, piece));
      element.classList.toggle("pointed", touches(focus.pointed, piece));
      element.classList.toggle("running", touches(focus.running, piece));
    }
  }
}

/** A line without its indentation. @param {number} line @returns {Span} */
function trimmed(line) {
  const { start, end } = lines[line];
  return { start: end - text.slice(start, end).trimStart().length, end };
}
