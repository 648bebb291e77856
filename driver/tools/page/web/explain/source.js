// The source of a page that cannot be edited, cut into pieces that can be pointed at and selected.

import { lineOf, shown, spanOf, tokensIn } from "../data.js";
import { make } from "../dom.js";
import { contains, draws, focus, focusOnSource, release, same, setFocus, watch } from "../focus.js";
import { List } from "../list.js";

/**
 * @import { Columns, Span } from "../data.js"
 * @import { Role } from "../focus.js"
 * @typedef {Span & {colour: string}} Piece
 */

/** The rest of a longer line is not drawn. */
const LONGEST_LINE = 4000;

/** The characters that a line number and the margins take. */
const GUTTER = 7;

const WIDER = "Click again, or press `W`, for the phrase around it.";

export class Source {
  /** Selects the phrase around the selection. @type {(origin: unknown) => void} */
  onWiden = () => {};
  /** @type {WeakMap<Element, Piece>} */
  #pieces = new WeakMap();
  /** Where a drag has started. @type {Span | null} */
  #anchor = null;
  /** What was clicked last. @type {Span | null} */
  #clicked = null;
  #isDragged = false;
  #columns;
  #list = new List("Source", {
    draw: (line) => this.#draw(line),
    look: String,
    mark: (line, row) => this.#mark(line, row),
    choose: (line) => focusOnSource("selected", trimmed(line), this),
  });
  element = this.#list.element;

  /** @param {Columns} columns */
  constructor(columns) {
    this.#columns = columns;
    const lines = shown.lineStarts.map((_, line) => lineSpan(line));
    const widest = lines.reduce((most, { start, end }) => Math.max(most, end - start), 0);
    this.element.style.setProperty("--gutter", `${String(lines.length).length}ch`);
    this.#list.reset(columns.source ? lines.length : 0, Math.min(widest, LONGEST_LINE) + GUTTER);

    this.element.addEventListener("mousedown", (event) => {
      this.#anchor = this.#spanAt(event);
      this.#isDragged = false;
    });
    // A finger that only scrolls makes no click.
    this.element.addEventListener("click", (event) => this.#click(event));
    this.element.addEventListener("pointermove", (event) => this.#move(event));
    this.element.addEventListener("pointerleave", () => release("pointed"));
    this.element.addEventListener("keydown", (event) => this.#press(event));
    watch((role, origin) => {
      const isWidening = origin === this && contains(focus.selected, this.#clicked);
      if (role === "selected" && !isWidening) this.#clicked = null;
      this.follow(role, origin !== this);
    });
  }

  /** @param {Role} role @param {boolean} mayScroll */
  follow(role, mayScroll) {
    const span = focus[role];
    if (!span || !mayScroll || !draws(role)) return this.#list.paint();
    const [first, last] = [lineOf(span.start) - 1, lineOf(Math.max(span.start, span.end - 1)) - 1];
    if (role === "selected") this.#list.cursor = first;
    this.#list.reveal(first, last);
    this.#list.revealSideways(`span.${role === "selected" ? "lit" : role}`);
  }

  /** A piece, or the whole line for its number or the room around it. @param {MouseEvent} event */
  #spanAt(event) {
    const line = this.#list.indexAt(event);
    const piece = this.#pieces.get(/** @type {Element} */ (event.target));
    if (piece && piece.colour !== "blank") return piece;
    if (piece && piece.start > shown.lineStarts[line]) return null;
    return line < 0 ? null : trimmed(line);
  }

  /** @param {MouseEvent} event */
  #click(event) {
    const span = this.#spanAt(event);
    if (!span || this.#isDragged) return;
    this.#list.cursor = lineOf(span.start) - 1;
    if (same(span, this.#clicked)) this.onWiden(this);
    else focusOnSource("selected", span, this, WIDER);
    this.#clicked = span;
  }

  /** @param {PointerEvent} event */
  #move(event) {
    const span = this.#spanAt(event);
    if (!event.buttons) this.#anchor = null;
    if (!span || event.pointerType === "touch") return;
    if (!this.#anchor) {
      if (!same(span, focus.pointed)) focusOnSource("pointed", span, this);
    } else if (!same(span, this.#anchor)) {
      const [start, end] = [
        Math.min(this.#anchor.start, span.start),
        Math.max(this.#anchor.end, span.end),
      ];
      this.#isDragged = true;
      this.#clicked = null;
      setFocus("pointed", null);
      focusOnSource("selected", { start, end }, this);
    }
  }

  /** Left and right go from token to token. @param {KeyboardEvent} event */
  #press(event) {
    if (event.key !== "ArrowLeft" && event.key !== "ArrowRight") return;
    event.preventDefault();
    const isForward = event.key === "ArrowRight";
    const from = focus.selected ?? { start: 0, end: 0 };
    for (let line = lineOf(from.start) - 1; line in shown.lineStarts; line += isForward ? 1 : -1) {
      const words = this.#piecesOf(line).filter(
        ({ colour }) => !["blank", "comment"].includes(colour),
      );
      const word = isForward
        ? words.find((it) => it.start >= from.start && !same(it, from))
        : words.findLast((it) => it.end <= from.start);
      if (word) return focusOnSource("selected", word);
    }
  }

  /** A line as tokens, and as words and blanks where no token is known. @param {number} line */
  #piecesOf(line) {
    /** @type {Piece[]} */
    const pieces = [];
    const whole = lineSpan(line);
    const end = Math.min(whole.end, whole.start + LONGEST_LINE);
    let at = whole.start;
    const fill = (/** @type {number} */ to) => {
      for (const [word] of shown.source.slice(at, to).matchAll(/\s+|[\p{L}\p{N}_]+|[^]/gu)) {
        pieces.push({ start: at, end: at + word.length, colour: word.trim() ? "word" : "blank" });
        at += word.length;
      }
    };
    for (const token of tokensIn(this.#columns.tokens, { start: at, end })) {
      fill(token.start);
      pieces.push({ start: at, end: Math.min(end, token.end), colour: token.colour });
      at = Math.min(end, token.end);
    }
    fill(end);
    return pieces;
  }

  /** @param {number} line */
  #draw(line) {
    const row = make("div", "", make("span", "gutter", String(line + 1)));
    for (const piece of this.#piecesOf(line)) {
      const element = make("span", piece.colour, shown.source.slice(piece.start, piece.end));
      for (const { span, severity } of this.#columns.messages) {
        if (touches(spanOf(span), piece)) element.classList.add(`has-${severity}`);
      }
      this.#pieces.set(element, piece);
      row.append(element);
    }
    const { start, end } = lineSpan(line);
    if (end - start > LONGEST_LINE) row.append(" … (the line goes on)");
    return row;
  }

  /** @param {number} line @param {HTMLElement} row */
  #mark(line, row) {
    row.classList.toggle("at", focus.running !== null && lineOf(focus.running.start) === line + 1);
    for (const element of row.children) {
      const piece = this.#pieces.get(element);
      if (!piece || (piece.colour === "blank" && piece.start === shown.lineStarts[line])) continue;
      element.classList.toggle("lit", touches(focus.selected, piece));
      for (const role of /** @type {const} */ (["pointed", "running", "declared"])) {
        element.classList.toggle(role, touches(focus[role], piece));
      }
    }
  }
}

/** An empty span, where something is missing, marks the piece before it.
 * @param {Span | null} span @param {Span} piece */
function touches(span, piece) {
  if (!span) return false;
  return piece.start < span.end && (span.start < piece.end || span.end === piece.end);
}

/** Without its line end. Lines are counted from 0 here, like the rows. @param {number} line @returns {Span} */
function lineSpan(line) {
  const start = shown.lineStarts[line];
  const end = shown.source.indexOf("\n", start);
  return { start, end: end < 0 ? shown.source.length : end };
}

/** A line without its indentation. @param {number} line @returns {Span} */
function trimmed(line) {
  const { start, end } = lineSpan(line);
  return { start: end - shown.source.slice(start, end).trimStart().length, end };
}
