// Puts the page together, and gives the keys their meaning.

import { Column, columnHead } from "./column.js";
import { page } from "./data.js";
import { byId, counted, inputById, make } from "./dom.js";
import { around, focus, held, release } from "./focus.js";
import {
  addSwitch,
  defaultPasses,
  enableDivider,
  followSystemTheme,
  switchTheme,
} from "./layout.js";
import { Machine } from "./machine.js";
import { selectNextMessage, showListing } from "./messages.js";
import { Source, focusOnSource } from "./source.js";

document.title = `${page.file} · Septet`;
Object.assign(byId("file"), { title: page.file, textContent: page.file.split(/[/\\]/).pop() });
byId("language").textContent = page.options;
followSystemTheme();
enableDivider();

const columns = page.passes.map((pass) => new Column(pass));
const source = new Source(widen);
const sourceColumn = make(
  "section",
  "column",
  columnHead("0", "source", counted(source.lines, "line"), [
    "Each pass reads what is on its left, once, and writes the stream that stands below its name.",
  ]),
  make("div", "tabs"),
  make("div", "body", source.list.element),
);
sourceColumn.id = "source";
byId("columns").append(sourceColumn, ...columns.map((column) => column.element));

const machine = page.run && new Machine(page.run);
if (!machine) showListing();

/** @type {Record<string, () => void>} */
const keys = {
  Escape: () => release("selected"),
  "?": () => /** @type {HTMLDialogElement} */ (byId("help")).showModal(),
  e: selectNextMessage,
  t: switchTheme,
  w: widen,
};
addSwitches();
if (machine) addMachineKeys();
byId("theme").addEventListener("click", switchTheme);
byId("help-button").addEventListener("click", keys["?"]);
byId("carried").addEventListener("change", () => {
  for (const column of columns) column.showCarried(inputById("carried").checked);
});
for (const column of columns)
  column.list.element.addEventListener("keydown", (event) => cross(event, column));
addEventListener("keydown", press);
release("selected");

/** Selects the smallest phrase around the selection. @param {unknown} [origin] */
function widen(origin) {
  const wider =
    focus.selected &&
    around(
      focus.selected,
      columns.flatMap((column) => column.stream),
    );
  if (wider) focusOnSource("selected", wider, origin);
}

function addSwitches() {
  const add = (/** @type {Parameters<typeof addSwitch>[0]} */ part) => {
    const button = addSwitch(part);
    keys[part.key.toLowerCase()] = () => button.click();
    return button;
  };
  const shown = defaultPasses(
    source.usualWidth,
    page.passes.map(({ absence, broke_down, replacement }, at) => ({
      hasStream: !absence,
      isUrgent: columns[at].messages.length > 0 || !!replacement || broke_down,
    })),
  );
  const onShow = () => source.follow(held(), true);
  add({ key: "0", name: "source", element: sourceColumn, shown: source.lines > 0, onShow });
  page.passes.forEach(({ number, name }, at) => {
    const { element, records, messages } = columns[at];
    const onShow = () => records.follow(held(), true);
    const button = add({
      key: String(number),
      name,
      element,
      shown: shown.includes(number),
      onShow,
    });
    for (const severity of ["error", "warning"]) {
      const count = messages.filter((message) => message.severity === severity).length;
      if (count === 0) continue;
      const tally = button.appendChild(make("span", `tally ${severity}`, String(count)));
      tally.title = counted(count, severity);
    }
  });
  const name = machine ? "machine" : "messages";
  add({ key: "M", name, element: byId("lower"), shown: true, onShow: () => machine?.redraw() });
}

function addMachineKeys() {
  const buttons = {
    forward: ["n", "ArrowRight"],
    back: ["b", "ArrowLeft"],
    "line-forward": ["N"],
    "line-back": ["B"],
    "to-start": ["s"],
    "to-end": ["z"],
    play: ["p"],
    "to-selection": ["r"],
  };
  for (const [id, names] of Object.entries(buttons)) {
    for (const name of names) keys[name] = () => byId(id).click();
  }
}

/** Left and right lead to the same phrase in the next column.
 * @param {KeyboardEvent} event @param {Column} from */
function cross(event, from) {
  if (event.key !== "ArrowLeft" && event.key !== "ArrowRight") return;
  event.preventDefault();
  const open = [source, ...columns].filter(({ list }) => list.element.offsetParent);
  const to = open[open.indexOf(from) + (event.key === "ArrowLeft" ? -1 : 1)];
  if (to instanceof Column) to.list.cursor = to.records.answers("selected")?.first ?? -1;
  to?.list.element.focus();
  to?.list.paint();
}

/** @param {KeyboardEvent} event */
function press(event) {
  const isTaken = event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey;
  if (isTaken || document.querySelector("dialog[open]")) return;
  // Caps Lock is not Shift.
  const key = event.key.length === 1 && !event.shiftKey ? event.key.toLowerCase() : event.key;
  const action = keys[key] ?? keys[key.toLowerCase()];
  if (!action) return;
  event.preventDefault();
  action();
}
