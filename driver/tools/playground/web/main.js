// Starts the playground with what its link holds, or else with what was there before.

import { byId } from "../../page/web/dom.js";
import { unpackParts } from "./engine.js";
import { kindOf } from "./kinds.js";
import { acceptFiles, offerExamples, offerLink, tell } from "./menu.js";
import { Playground, reasonOf } from "./playground.js";
import { readLink, recall } from "./work.js";

/** @import { Example } from "./menu.js" */

/** What bundle.js has put in the page.
 * @type {{module: string, worker: string, examples: Example[], welcome: string}} */
const given = JSON.parse(byId("data").textContent ?? "");
const welcome = { name: "gcd.tri", source: given.welcome };

const playground = new Playground(await unpackParts(given.module, given.worker));
offerExamples(given.examples, welcome, (fields) => playground.replace(fields));
offerLink(() => playground.fields);
acceptFiles((file) => playground.openFile(file));
byId("save").addEventListener("click", () => playground.save());
byId("notice-close").addEventListener("click", () => tell(""));

addEventListener("keydown", (event) => {
  if (!(event.ctrlKey || event.metaKey) || !["Enter", "s"].includes(event.key)) return;
  event.preventDefault();
  if (event.key === "s") playground.save();
  else playground.run();
});
addEventListener("hashchange", start);
await start();

async function start() {
  const before = recall("work") ?? welcome;
  let fields;
  try {
    fields = await readLink(location.hash.slice(1));
  } catch (error) {
    await playground.open(before);
    return tell(`The link is damaged, or has been cut short: ${reasonOf(error)}`);
  }
  const { lang, source } = fields;
  await playground.open(lang === undefined && source === undefined ? before : fields);
  if (lang !== undefined && !kindOf(lang))
    tell(`The link names the language “${lang}”, which is unknown.`);
}
