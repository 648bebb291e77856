// The page of `driver explain`: the workbench, with the source and the run that the page holds.

import { share } from "../data.js";
import { byId } from "../dom.js";
import { Workbench } from "../workbench.js";
import { Replay } from "./replay.js";
import { Source } from "./source.js";

/**
 * @import { Columns } from "../data.js"
 * @import { Recording } from "./replay.js"
 */

/** @type {{columns: Columns, recording: Recording | null}} */
const given = JSON.parse(byId("data").textContent ?? "");
const { file, options } = given.columns;

document.title = `${file} · Septet`;
Object.assign(byId("file"), { title: file, textContent: file.split(/[/\\]/).pop() });
byId("language").textContent = options;

share(given.columns.source);
const sourceView = new Source(given.columns);
const workbench = new Workbench(sourceView);
sourceView.onWiden = (/** @type {unknown} */ origin) => workbench.widen(origin);

const replay = given.recording && new Replay(given.recording);
workbench.show(given.columns, replay);
workbench.openUsual();
replay?.goTo(0);
