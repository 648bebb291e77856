// The playground: it holds the user's work, and has each change compiled and shown.

import { release } from "../../page/web/focus.js";
import { Workbench } from "../../page/web/workbench.js";
import { Choices } from "./choices.js";
import { Editor } from "./editor.js";
import { Engine } from "./engine.js";
import { LiveRun } from "./live.js";
import { download, tell } from "./menu.js";
import { StreamEditor } from "./stream.js";
import { fieldsOf, keep, programOf, recall, workOf } from "./work.js";

/**
 * @import { Columns } from "../../page/web/data.js"
 * @import { Parts } from "./engine.js"
 * @import { Program } from "./protocol.js"
 * @import { Fields, Work } from "./work.js"
 */

const KEYS = [
  ["Ctrl+Enter", "run or stop, also from the editor"],
  [
    "F8 F9",
    "in the editor: go to the next message; set a breakpoint, as a click on a line number does",
  ],
  ["Ctrl+S", "save the file"],
  ["Esc Tab", "leave the editor, so that the keys below work"],
];

const LARGEST_FILE = 8 << 20;

export class Playground {
  #work = workOf({});
  #editor = new Editor((source) => this.#change({ source }));
  #choices = new Choices((change) => this.#change(change));
  #bench = new Workbench(this.#editor, KEYS);
  #streamEditor = new StreamEditor(
    this.#bench.passes,
    (pass) => this.#toggleEdit(pass),
    (text) => this.#change({ edit: this.#work.edit && { ...this.#work.edit, text } }),
  );
  /** @type {LiveRun | null} */
  #run = null;
  /** Resolves when the latest change is shown. @type {Promise<void> | null} */
  #compiling = null;
  /** The columns that are shown. @type {Columns | null} */
  #columns = null;
  #compiler;
  #machine;

  /** @param {Parts} parts */
  constructor(parts) {
    // An endless run must not hold up the compiler, so each has a worker of its own.
    this.#compiler = new Engine(parts);
    this.#machine = new Engine(parts);
    const { source, machine, messages } = this.#bench;
    source.tools.append(...this.#choices.tools);
    machine.outputPane.append(this.#choices.drawer);
    machine.controls.breakpoints = () => this.#editor.breakpoints();
    messages.onFix = (fix) => this.#editor.apply(fix);
  }

  /** As a link has them: the lines that were typed for this run are its input. */
  get fields() {
    return fieldsOf({ ...this.#work, input: this.#work.input || (this.#run?.typed ?? "") });
  }

  /** @param {Fields} fields */
  async open(fields) {
    const isFirst = !this.#columns;
    this.#work = workOf(fields);
    tell("");
    release("selected");
    this.#editor.open(this.#work.source);
    this.#showEdit();
    await this.#compile();
    this.#run?.load();
    if (isFirst) this.#bench.openUsual();
    if (this.#work.edit) this.#bench.open(String(this.#work.edit.pass));
    if (fields.run !== undefined) await this.run();
  }

  /** Opens something in place of the work, which the menu can then bring back. @param {Fields} fields */
  replace(fields) {
    this.#keep(fields, undefined);
    return this.open(fields);
  }

  /** @param {File} file */
  async openFile(file) {
    try {
      if (file.size > LARGEST_FILE) throw new Error(`it is larger than ${LARGEST_FILE >> 20} MiB`);
      const bytes = [...new Uint8Array(await file.arrayBuffer())];
      /** @type {Program} */
      const read = await this.#compiler.ask({ ask: "read", name: file.name, bytes });
      const { name, source, language, machine, unoptimized, edit } = read;
      const choices = {
        lang: language ?? undefined,
        machine: machine ?? undefined,
        O0: unoptimized ? "" : undefined,
      };
      await this.replace({ ...choices, name, source, pass: `${edit?.pass}`, stream: edit?.text });
    } catch (error) {
      tell(`Cannot open ${file.name}: ${reasonOf(error)}`);
    }
  }

  /** An edited stream holds its source, so it is the one to save. */
  save() {
    const { name, source, edit } = this.#work;
    if (!edit) return download(name, source);
    download(
      name.replace(/\w+$/, this.#columns?.passes[edit.pass - 1].extension ?? "txt"),
      edit.text,
    );
  }

  async run() {
    await this.#compiling;
    this.#bench.open("m");
    if (this.#run) this.#bench.machine.controls.runOrStop();
    else this.#bench.messages.selectNext();
  }

  /** @param {Partial<Work>} change */
  #change(change) {
    this.#work = { ...this.#work, ...change };
    this.#run?.postpone();
    this.#compile();
    this.#keep(fieldsOf(this.#work), "yes");
  }

  /** @param {Fields} fields @param {string | undefined} own Whether the user has changed them. */
  #keep(fields, own) {
    const kept = recall("work");
    if (kept?.own && (!own || location.hash)) keep("earlier", kept);
    const isKept = keep("work", { ...fields, own, run: undefined });
    if (!isKept) tell("This browser does not keep your work. Save it before you leave the page.");
    // The link no longer says what is here, and a reload must not bring it back.
    if (location.hash) history.replaceState(null, "", location.href.split("#")[0]);
  }

  /** Changes that come while the compiler is busy are compiled together. */
  #compile() {
    this.#choices.show(this.#work);
    this.#compiler.replaceIfStuck();
    document.body.ariaBusy = "true";
    this.#compiling ??= this.#catchUp();
    return this.#compiling;
  }

  async #catchUp() {
    for (let work = null; work !== this.#work;) {
      work = this.#work;
      const answer = this.#compiler.ask({ ask: "compile", program: programOf(work) });
      this.#show(work, await answer.catch((error) => refusal(work, reasonOf(error))));
    }
    this.#compiling = null;
    document.body.ariaBusy = "false";
  }

  /** @param {Work} work @param {Columns} columns */
  #show(work, columns) {
    const { name, source, input, seed } = work;
    this.#columns = columns;
    this.#run?.discard();
    this.#run =
      columns.code &&
      new LiveRun(this.#machine, { ask: "load", program: programOf(work), input, seed });
    this.#bench.source.tabs.offer([name]);
    document.title = `${name} · Septet playground`;
    this.#bench.show(columns, this.#run);
    this.#streamEditor.show(columns);
    if (source === this.#work.source) this.#editor.show(columns);
  }

  /** @param {number} pass */
  async #toggleEdit(pass) {
    try {
      const program = programOf(this.#work);
      const edit = this.#work.edit
        ? null
        : { pass, text: await this.#compiler.ask({ ask: "text", program, pass }) };
      this.#change({ edit });
      this.#showEdit();
    } catch (error) {
      tell(`Cannot edit the stream: ${reasonOf(error)}`);
    }
  }

  /** A stream holds a copy of its source, so the source stays as it is while one is edited. */
  #showEdit() {
    const { edit } = this.#work;
    this.#streamEditor.open(edit);
    this.#editor.lock(edit !== null);
    tell(
      edit
        ? `The passes after pass ${edit.pass} now read your text. Discard the edit to change the source again.`
        : "",
    );
  }
}

/** @param {unknown} error */
export function reasonOf(error) {
  return error instanceof Error ? error.message : String(error);
}

/** The columns of a program that the compiler could not take at all.
 * @param {Work | null} work @param {string} breakdown @returns {Columns} */
function refusal(work, breakdown) {
  const blank = {
    name: "",
    extension: "",
    adds: "",
    removes: "",
    replacement: null,
    sheet: null,
    tables: [],
  };
  const passes = [1, 2, 3, 4, 5, 6, 7].map((number) => {
    return { ...blank, number, writes_code: false, absence: "No stream.", broke_down: false };
  });
  const nothing = {
    tokens: [],
    forms: { length: 0, fields: "", words: "", meanings: [] },
    tree: null,
    decorated: null,
    messages: [],
    unlisted: 0,
    requested: "",
    code: null,
  };
  return { ...nothing, file: "", options: "", source: work?.source ?? "", passes, breakdown };
}
