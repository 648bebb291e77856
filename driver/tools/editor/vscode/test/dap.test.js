// Drives `driver dap` with the client of VS Code's own test support. DRIVER names the program.

const assert = require("node:assert/strict");
const { mkdtempSync, rmSync, writeFileSync } = require("node:fs");
const { tmpdir } = require("node:os");
const path = require("node:path");
const { test } = require("node:test");
const { DebugClient } = require("@vscode/debugadapter-testsupport");

const ROOT = path.join(__dirname, "../../../../..");
const SQUARES = path.join(ROOT, "docs/lessons/squares.tri");
const threadId = 1;

class Editor extends DebugClient {
  said = { stdout: "", stderr: "", console: "" };

  static async open(t) {
    const editor = new Editor(process.env.DRIVER, "dap", "septet");
    editor.defaultTimeout = 60_000;
    editor.folder = mkdtempSync(path.join(tmpdir(), "septet-"));
    editor.on("output", ({ body }) => (editor.said[body.category] += body.output));
    t.after(() => editor.stop().finally(() => rmSync(editor.folder, { recursive: true })));
    await editor.start();
    await editor.initializeRequest();
    return editor;
  }

  write(name, text) {
    writeFileSync(path.join(this.folder, name), text);
    return path.join(this.folder, name);
  }

  /** Launches as an editor does, and gives the verdicts on the breakpoints. */
  async load(program, breakpoints = [], more = {}) {
    await Promise.all([this.waitForEvent("initialized"), this.launchRequest({ program, ...more })]);
    const source = { path: program };
    return (await this.setBreakpointsRequest({ source, breakpoints })).body.breakpoints;
  }

  /** Sends a request, and gives the body of the event that follows. */
  async until(event, command, more = {}) {
    const sent = () => this.customRequest(command, { threadId, ...more });
    return (await Promise.all([this.waitForEvent(event), sent()]))[0].body;
  }

  /** Moves, and says why and where the run has stopped. */
  async move(command, more) {
    const stop = await this.until("stopped", command, more);
    this.frames = (await this.stackTraceRequest({ threadId: stop.threadId })).body.stackFrames;
    return `${stop.reason} ${this.frames[0].line}`;
  }

  async value(expression, frame = 0) {
    return (await this.evaluateRequest({ expression, frameId: this.frames[frame].id })).body.result;
  }

  async parts({ variablesReference }, page = {}) {
    return (await this.variablesRequest({ variablesReference, ...page })).body.variables;
  }

  async scope(name) {
    const { scopes } = (await this.scopesRequest({ frameId: this.frames[0].id })).body;
    return scopes.find((scope) => scope.name === name);
  }

  async remark(text) {
    while (!this.said.console.includes(text)) await this.waitForEvent("output");
  }
}

const shown = (variables) => variables.map(({ name, value }) => `${name} = ${value}`);

test("steps in, over, out and back", async (t) => {
  const editor = await Editor.open(t);
  const verdicts = await editor.load(SQUARES, [{ line: 10, condition: "i = 1" }, { line: 99 }]);
  assert.deepEqual(verdicts.map((it) => it.line ?? it.verified), [11, false]);
  assert.equal(await editor.move("configurationDone"), "breakpoint 11");
  assert.equal(await editor.move("stepIn"), "step 7");
  assert.equal(await editor.move("stepIn"), "step 5");
  const names = ["square(n = 2)", "fill(entry = 0, n = 1)", "the main program"];
  assert.deepEqual(editor.frames.map((frame) => frame.name), names);
  assert.equal(editor.frames[0].source.path, SQUARES);
  assert.deepEqual(editor.frames.map((frame) => frame.column), [1, 14, 7]);
  assert.deepEqual([await editor.value("n"), await editor.value("table[n - 1] + n", 1)], ["2", "2"]);
  assert.equal(await editor.move("stepOut"), "step 7");
  assert.match(editor.said.console, /square returned 4/);
  assert.equal(await editor.move("next"), "step 12");
  assert.equal(await editor.value("table"), "[1, 4, 0]");
  assert.equal(await editor.move("stepBack"), "step 5");
  assert.equal(await editor.move("reverseContinue"), "breakpoint 11");
  assert.equal(await editor.value("table"), "[1, 0, 0]");
  assert.equal(await editor.move("reverseContinue"), "step 2");
  assert.equal(await editor.move("stepBack"), "step 2");
});

test("a failure stops the run, which can go back or end", async (t) => {
  const editor = await Editor.open(t);
  await editor.load(SQUARES);
  assert.equal(await editor.move("configurationDone"), "exception 11");
  const { exceptionId, description } = (await editor.exceptionInfoRequest({ threadId })).body;
  assert.deepEqual([exceptionId, description], ["index", "index 3 is outside 0..2"]);
  assert.equal(await editor.move("stepBack"), "step 11");
  assert.equal(await editor.move("continue"), "exception 11");
  assert.equal((await editor.until("exited", "continue")).exitCode, 3);
});

test("variables open by type and in pages, and a part can be watched", async (t) => {
  const editor = await Editor.open(t);
  const source = `let var a: array 100000 of record n: Integer, c: Char end;
    proc p(k: Integer) ~\r\n\ta[k].n := 7\r\n in begin p(50000);\n puteol() end`;
  await editor.load(editor.write("a.tri", source), [{ line: 3 }]);
  await editor.move("configurationDone");
  assert.deepEqual(shown(await editor.parts(await editor.scope("Locals"))), ["k = 50000"]);
  const [array] = await editor.parts(await editor.scope("Outer"));
  assert.equal(array.indexedVariables, 100000);
  const [element] = await editor.parts(array, { filter: "indexed", start: 50000, count: 1 });
  assert.deepEqual(shown(await editor.parts(element)), ["n = 0", "c = '\\0'"]);

  const field = { variablesReference: element.variablesReference, name: "n" };
  const { dataId, description } = (await editor.dataBreakpointInfoRequest(field)).body;
  assert.equal(description, "a[50000].n");
  const breakpoints = [{ dataId }, { dataId, condition: "k = 1" }];
  const verdicts = (await editor.setDataBreakpointsRequest({ breakpoints })).body.breakpoints;
  assert.deepEqual(verdicts.map((it) => it.verified), [true, false]);
  assert.match(await editor.move("continue"), /^data breakpoint/);
  assert.match(editor.said.console, /a\[50000\]\.n = 7 \(was 0\)/);
});

const ECHO = "let var n: Integer in begin put('é'); getint(var n); putint(n + 1) end";

test("input comes from a file, a text or the file beside the program", async (t) => {
  for (const [more, output] of [[{ input: "b.txt" }, "é2"], [{ inputText: "2" }, "é3"], [{}, "é4"]]) {
    const editor = await Editor.open(t);
    editor.write("b.txt", "1");
    editor.write("a.in", "3");
    await editor.load(editor.write("a.tri", ECHO), [], more);
    assert.equal((await editor.until("exited", "configurationDone")).exitCode, 0);
    assert.equal(editor.said.stdout, output);
  }
});

test("input can be typed, and a run that waits for it can be paused", async (t) => {
  const editor = await Editor.open(t);
  await editor.load(editor.write("a.tri", ECHO));
  await editor.configurationDoneRequest();
  await editor.remark("waits for input");
  assert.equal(await editor.move("pause"), "pause 1");
  editor.said.console = "";
  await editor.continueRequest({ threadId });
  await editor.remark("waits for input");
  await editor.until("terminated", "evaluate", { expression: "41", context: "repl" });
  assert.equal(editor.said.stdout, "é42");
});

test("an endless loop can be paused, and can be given a breakpoint while it runs", async (t) => {
  const editor = await Editor.open(t);
  const program = editor.write("a.pav", "void main() { int n; write(1);\nwhile (true) n++; }");
  await editor.load(program);
  await editor.until("output", "configurationDone");
  assert.equal(await editor.move("pause"), "pause 2");
  await editor.continueRequest({ threadId });
  const breakpoints = [{ line: 2, condition: "n % 1000 == 7" }];
  assert.equal(await editor.move("setBreakpoints", { source: { path: program }, breakpoints }), "breakpoint 2");
  assert.equal(await editor.value("n % 1000"), "7");
});

test("processes are threads", async (t) => {
  const editor = await Editor.open(t);
  await editor.load(path.join(ROOT, "testprogs/concurrent-pascal/bounded-buffer.cpas"));
  await editor.setFunctionBreakpointsRequest({ breakpoints: [{ name: "send", condition: "item = 1" }] });
  assert.equal((await editor.until("stopped", "configurationDone")).threadId, 2);
  const { threads } = (await editor.threadsRequest()).body;
  assert.deepEqual(threads.slice(1).map((it) => it.name), ["source (is running)", "sink (is delayed in a queue)"]);
  const { stackFrames } = (await editor.stackTraceRequest({ threadId: 3 })).body;
  assert.equal(stackFrames.at(-1).name, "consumer()");
  await editor.setFunctionBreakpointsRequest({ breakpoints: [] });
  assert.equal((await editor.until("stopped", "stepIn", { threadId: 3 })).threadId, 3);
});

test("code for another machine is stepped by instructions", async (t) => {
  const editor = await Editor.open(t);
  const program = editor.write("a.pav", "void main() { write(6 + 7); }");
  await editor.load(program, [], { flags: ["--target", "pvm"], stopOnEntry: true });
  assert.equal(await editor.move("configurationDone"), "entry 1");
  const memoryReference = editor.frames[0].instructionPointerReference;
  const wanted = { memoryReference, instructionCount: 2 };
  const { instructions } = (await editor.customRequest("disassemble", wanted)).body;
  assert.match(instructions[0].instruction, /^FHDR/);
  await editor.move("stepIn", { granularity: "instruction" });
  assert.equal(editor.frames[0].instructionPointerReference, instructions[1].address);
  assert.ok((await editor.parts(await editor.scope("Registers"))).some((it) => it.name === "PC"));
});

test("a wrong request fails, and the adapter goes on", async (t) => {
  const editor = await Editor.open(t);
  await assert.rejects(editor.nextRequest({ threadId }), /needs a launched program/);
  await assert.rejects(editor.launchRequest({}), /missing field `program`/);
  await assert.rejects(editor.launchRequest({ program: "none.tri" }), /cannot read/);
  await assert.rejects(editor.launchRequest({ program: editor.write("a.tri", "f()") }), /not declared/);
  assert.match(editor.said.stderr, /error\[undeclared-name\]/);
  const [verdict] = await editor.load(SQUARES, [{ line: 5, condition: "n +" }], { stopOnEntry: true });
  assert.equal(verdict.verified, false);
  assert.equal(await editor.move("configurationDone"), "entry 2");
  await assert.rejects(editor.parts({ variablesReference: 99 }), /not of this stop/);
  await assert.rejects(editor.customRequest("frobnicate"), /not supported/);
  await assert.rejects(editor.value("tabel"), /there is no name `tabel`/);
});
