// The dialog that explains the marks and the keys.

import { having, make } from "./dom.js";

const MARKS = [
  ["lit", "comes from the selection"],
  ["around", "is the smallest phrase around it"],
  ["running", "is about to be executed"],
  ["entry", "is a table record"],
];

const KEYS = [
  ["0 7 T M", "show or hide the source, a stream, the tree, the machine"],
  ["↑ ↓", "in a column, select a line or a record"],
  ["← →", "in a stream, go to the next column; elsewhere, step"],
  ["W Esc", "widen the selection to the phrase around it; select nothing"],
  ["E", "go to the next error or warning"],
  ["N B", "one instruction forward, back; with Shift, one source line"],
  ["S Z", "to the start; run"],
  ["P R", "play or pause; run to the selection"],
  ["D", "light or dark"],
];

/**
 * @param {string[][]} moreKeys Those that only this page has.
 * @param {(shown: boolean) => void} onCarried
 */
export function helpDialog(moreKeys, onCarried) {
  const carried = having(make("input"), { type: "checkbox" });
  carried.addEventListener("change", () => onCarried(carried.checked));
  const keys = [...moreKeys, ...KEYS].flatMap(([names, action]) => [
    make("dt", "", ...names.split(" ").map((name) => make("kbd", "", name))),
    make("dd", "", action),
  ]);
  const close = having(make("button", "primary", "Close"), { autofocus: true });
  const dialog = make(
    "dialog",
    "",
    make("h2", "", "Reading the page"),
    make(
      "p",
      "",
      "Seven passes turn the source into code. Each reads what the one before it has written.",
    ),
    make("ul", "samples", ...MARKS.map(([mark, meaning]) => make("li", `row ${mark}`, meaning))),
    make("label", "", carried, " Also show the table records that a pass only hands on"),
    make("h2", "", "Keys"),
    make("dl", "", ...keys),
    having(make("form", "", close), { method: "dialog" }),
  );
  return having(dialog, { id: "help", ariaLabel: "Keys and options" });
}
