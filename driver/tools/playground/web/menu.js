// The ways in and out: examples, files and links.

import { byId, having, make } from "../../page/web/dom.js";
import { linkOf, recall } from "./work.js";

/**
 * @import { Fields } from "./work.js"
 * @typedef {{path: string, fields: Fields}} Example
 */

/** The examples of the language that a newcomer reads first stand first. */
const FIRST = "triangle";

/** @param {Example[]} examples @param {Fields} welcome @param {(fields: Fields) => void} onChoose */
export function offerExamples(examples, welcome, onChoose) {
  const menu = /** @type {HTMLSelectElement} */ (byId("examples"));
  const earlier = new Option("Your earlier program", "earlier");
  menu.append(
    new Option("An empty program", "empty"),
    new Option("The welcome", "welcome"),
    earlier,
  );
  const folders = Map.groupBy(examples, ({ path }) => path.slice(0, path.lastIndexOf("/")));
  const names = [...folders.keys()].sort();
  const isFirst = (/** @type {string} */ name) => Number(name.startsWith(FIRST));
  for (const label of names.sort((one, other) => isFirst(other) - isFirst(one))) {
    const options =
      folders.get(label)?.map(({ path, fields }) => new Option(fields.name, path)) ?? [];
    menu.append(having(make("optgroup", "", ...options), { label }));
  }
  menu.addEventListener("focus", () => (earlier.disabled = !recall("earlier")));
  menu.addEventListener("change", () => {
    /** @type {Record<string, Fields | null>} */
    const others = { empty: {}, welcome, earlier: recall("earlier") };
    const fields = others[menu.value] ?? examples.find(({ path }) => path === menu.value)?.fields;
    menu.selectedIndex = 0;
    if (fields) onChoose(fields);
  });
}

/** A file can be chosen, or dropped on the page. @param {(file: File) => void} onFile */
export function acceptFiles(onFile) {
  const chooser = /** @type {HTMLInputElement} */ (byId("chooser"));
  byId("open").addEventListener("click", () => chooser.click());
  chooser.addEventListener("change", () => {
    if (chooser.files?.[0]) onFile(chooser.files[0]);
    chooser.value = "";
  });
  addEventListener("dragover", (event) => {
    if (event.dataTransfer?.types.includes("Files")) event.preventDefault();
  });
  const drop = (/** @type {DragEvent} */ event) => {
    const file = event.dataTransfer?.files[0];
    if (!file) return;
    event.preventDefault();
    event.stopPropagation();
    onFile(file);
  };
  addEventListener("drop", drop, { capture: true });
}

/** @param {string} name @param {string} text */
export function download(name, text) {
  const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  having(make("a"), { href, download: name }).click();
}

/** @param {() => Fields} current */
export function offerLink(current) {
  const dialog = /** @type {HTMLDialogElement} */ (byId("sharing"));
  const [link, runs] = /** @type {HTMLInputElement[]} */ ([byId("link"), byId("runs")]);
  const write = async () => {
    const fields = { ...current(), run: runs.checked ? "" : undefined };
    link.value = `${location.href.split("#")[0]}#${await linkOf(fields)}`;
    byId("copy").textContent = "Copy";
  };
  runs.addEventListener("change", write);
  byId("share").addEventListener("click", async () => {
    await write();
    dialog.showModal();
    link.select();
  });
  byId("copy").addEventListener("click", async () => {
    link.select();
    try {
      await navigator.clipboard.writeText(link.value);
      byId("copy").textContent = "Copied";
    } catch {
      byId("copy").textContent = "Press Ctrl+C";
    }
  });
}

/** A line under the bar at the top, which stays until the next or until it is closed. @param {string} text */
export function tell(text) {
  byId("notice").hidden = text === "";
  byId("notice-text").textContent = text;
}
