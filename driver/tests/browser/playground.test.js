// The playground, used as a student would use it.

import assert from "node:assert/strict";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";

import { eventually, folder, isChromium, playgroundUrl, run, visit, workspace } from "./harness.js";
import { LINKS } from "./programs.js";

const settled = (page) => page.page.waitForSelector('body[aria-busy="false"]');
const sourceOf = async (page) => (await page.texts("#source .cm-line")).join("\n");
const link = (source, rest = "") => `lang=triangle&source=${encodeURIComponent(source)}${rest}`;

async function open(t, hash = "", options = { width: 1440, height: 900 }) {
  const page = await visit(t, hash ? `${playgroundUrl}#${hash}` : playgroundUrl, options);
  await settled(page);
  return page;
}

async function retype(page, text) {
  await page.click("#source .cm-content");
  await page.press("Control+a");
  await page.page.keyboard.type(text);
}

/** As a click on a link in the same tab. */
const follow = (page, hash) => page.page.evaluate((hash) => (location.hash = hash), hash);

test("a program is typed, mended, run with input, stepped back and opened from its link", async (t) => {
  const page = await open(t);
  await retype(page, "let var n : Integer in begin getint(var n); n := n * 2; putnit(n) end");
  await page.sees("#source .cm-lintRange-error", "putnit");
  await page.sees("#source .keyword", ["let", "var", "in", "begin", "var", "end"]);
  await page.click("#listing .fix");
  await eventually(() => sourceOf(page), /putint\(n\) end$/);
  await page.sees("#pass-syntax .row", /store/);

  await page.click("#run");
  await page.sees("#status", "Waiting for input");
  await page.page.keyboard.type("21\n");
  await page.sees("#status, #output .written", "Halted42");
  await page.click("#line-back");
  await page.sees("#status, #output .written", "");
  await page.click("#to-start");
  await page.click("#run");
  await page.sees("#output", "21\n42");
  for (let steps = 0; steps < 3; steps++) await page.click("#back");
  await page.sees("#store .variable, #output", ["n42", "21\n"]);

  await page.click("#share");
  await page.click("#runs");
  const url = await eventually(() => page.page.$eval("#link", (it) => it.value), /&run$/);
  const again = await open(t, url.split("#")[1]);
  assert.equal(await sourceOf(again), await sourceOf(page));
  await again.sees("#output", "42");
});

test("a fix is offered where its mistake is underlined", async (t) => {
  const page = await open(t, link("let var count : Integer in putint(cuont)"));
  await page.hover("#source .cm-lintRange-error");
  await page.click(".cm-diagnosticAction");
  await eventually(() => sourceOf(page), "let var count : Integer in putint(count)");
});

test("after each edit, the rows in sight are those that dump prints there", async (t) => {
  const commands = Array.from({ length: 60 }, (_, n) => `putint(${n});`).join("\n");
  const program = (typed) => `begin put('😀');${typed}\n${commands} puteol() end`;
  const page = await open(t, link(program("")));
  await page.click("#source .cm-line", "put('");
  await page.press("End");

  const inSight = () =>
    page.page.$$eval("#pass-lex .row", (rows) =>
      rows.map((it) => [it.offsetTop / 20, it.textContent]),
    );
  for (const typed of [" put('é');", " put('é'); putint(1); putint(1);", ""]) {
    await page.press("Shift+Home");
    await page.page.keyboard.type(`begin put('😀');${typed}`);
    const { stdout } = run({ "a.tri": program(typed) }, ["dump", "a.tri", "--after", "1"]);
    const records = [...stdout.matchAll(/^ *(.*) @\d+\.\.\d+$/gm)].map(([, text], at) => [
      at,
      text,
    ]);
    await settled(page);
    const rows = await inSight();
    const [[first]] = rows;
    assert.ok(rows.length > 15 && rows.length < records.length);
    assert.deepEqual(rows, records.slice(first, first + rows.length));
  }
});

test("a notice leads to its mistake after an edit has moved that", async (t) => {
  const page = await open(t, link("putint(1 + nowhere)"));
  await page.click("#source .cm-line");
  await page.press("Home");
  await page.page.keyboard.type("    ");
  await settled(page);
  await page.click("#pass-name .found");
  await page.sees("#source .lit", "nowhere");
});

test("every example that can run gives its output", async (t) => {
  const page = await open(t);
  const paths = await page.page.$$eval("#examples optgroup option", (all) =>
    all.map((it) => it.value),
  );
  const expected = (path) => join(workspace, "testprogs", path.replace(/\w+$/, "out"));
  const runnable = paths.filter((path) => existsSync(expected(path)));
  assert.ok(runnable.length > 30);
  for (const path of runnable) {
    await page.page.select("#examples", path);
    await settled(page);
    await page.press("Control+Enter");
    const status = await eventually(() => page.text("#status"), /Halted|Failed|input/);
    if (status.includes("input")) await page.click("#prompt button", "End of input");
    await page.sees("#status", /Halted|Failed/);
    assert.equal(await page.text("#output"), readFileSync(expected(path), "utf8"), path);
  }
});

test("a run stops at a breakpoint, with each link drawn to its frame", async (t) => {
  const page = await open(t, link(LINKS));
  await page.sees("#position", "Step 0");
  await page.click("#source .cm-gutterElement", "7");
  await page.sees("#source .breakpoint", "7");
  await page.click("#run");
  await page.sees("#source .cm-line.at", /total := 1/);
  await page.sees(".frame h3", ["main program", "outer", "down", "down", "down"]);
  assert.deepEqual(await page.arrows("static-link"), [
    [1, 0],
    [2, 1],
    [3, 1],
    [4, 1],
  ]);
  await page.click("#run");
  await page.sees("#status", "Halted");
});

test("a click on Run counts if the program is loaded while the button is down", async (t) => {
  const page = await open(t, link("putint(1)", "&run"));
  await page.sees("#status", "Halted");
  await page.hover("#run span");
  await page.page.mouse.down();
  await follow(page, link("putint(2)"));
  await page.sees("#position", "Step 0");
  await page.page.mouse.up();
  await page.sees("#status", "Halted");
});

test("endless loops, endless output and depth leave the page alive", async (t) => {
  const page = await open(t, link("while true do", "&run"));
  await page.sees("#position", /\d,\d{3},\d{3}/);
  await page.click("#run", "Stop");
  await page.sees("#status, #run", "Run");
  const time = () => page.page.$eval("#slider", (slider) => slider.valueAsNumber);
  const stopped = await time();
  await page.click("#back");
  await eventually(time, stopped - 1);

  await follow(page, link("while true do begin putint(123456789); puteol() end", "&run"));
  await page.sees("#output .remark", /^\d{8} bytes of earlier output/);
  assert.ok((await page.text("#output")).length < 60_000);

  await follow(page, link("let proc p () ~ begin p(); puteol() end in p()", "&run"));
  await page.sees("#status", "Failed: memory");
  await page.sees("#store .gap", /^\d+ more frames$/);

  await follow(page, link(`putint(${"(".repeat(20_000)}1${")".repeat(20_000)})`));
  await page.sees("#listing", /nest/);
  await follow(page, link("putint(7)", "&run"));
  await page.sees("#output", "7");
});

test("a large array opens as far as it is asked to", async (t) => {
  const page = await open(t, link("let var a : array 90000 of Integer in\na[87654] := 5", "&run"));
  await page.sees("#status", "Halted");
  await page.click("#back");
  await page.sees("#status", "");
  await page.click("#line-back");
  await page.sees("#position", /^[12] of/);
  for (const group of ["a", "[80000..89999]", "[87600..87699]"])
    await page.click("#store .array .name", group);
  await page.sees("#store .variable", /\[87654\]0/);
  await page.click("#to-start");
  await page.click("#run");
  await page.sees("#status", "Halted");
});

test("a stream is edited as text, and the rest is run", async (t) => {
  const page = await open(t, link("putint(6 + 7)"));
  await page.click("#pass-syntax .tools button", "edit");
  await settled(page);
  // The column widens and scrolls as its editor opens, so a click may miss its line.
  await eventually(async () => {
    await page.click("#pass-syntax .cm-line .operator", "binary");
    return page.page.evaluate(() => document.getSelection()?.anchorNode?.textContent);
  }, /binary/);
  await page.press("End", "Shift+Home");
  await page.page.keyboard.type("binary multipl");
  await page.sees("#pass-syntax .cm-lintRange-error", /binary multipl/);
  await page.page.keyboard.type("y");
  await settled(page);
  await page.press("Control+Enter");
  await page.sees("#output", "42");
  await page.click("#pass-syntax .tools button", "discard");
  await settled(page);
  await page.press("Control+Enter");
  await page.sees("#output", "13");
});

test("a program is compiled for another machine", async (t) => {
  const page = await open(
    t,
    `lang=parva&source=${encodeURIComponent("void main() { write(6 * 7); }")}`,
  );
  await page.page.select("#target", "pvm");
  await page.sees("#code h2", "PVM code");
  await page.sees("#pass-select .row", /MUL/);
  await page.click("#run");
  await page.sees("#output", " 42");
});

test("work outlives a reload, and an example does not lose it", async (t) => {
  const page = await open(t, link("putint(1)"));
  await retype(page, "putint(2)");
  await page.page.reload();
  await eventually(() => sourceOf(page), "putint(2)");
  await page.page.select("#examples", "triangle/hello.tri");
  await page.sees("#source .tabs", "hello.tri");
  await page.page.select("#examples", "earlier");
  await eventually(() => sourceOf(page), "putint(2)");
});

test("sources, streams and object files are opened, and a file is saved", async (t) => {
  const page = await open(t);
  writeFileSync(
    join(folder, "wide.pav"),
    Buffer.from('\ufeffvoid main() {\r\nwrite("é"); }', "utf16le"),
  );
  run({ "nine.tri": "putint(9)" }, ["build", "nine.tri", "-o", "nine.tam", "--keep", "."]);
  for (const [file, name, output] of [
    ["nine.ir3", "nine.tri", "9"],
    ["nine.tam", "nine.tam.tasm", "9"],
    ["wide.pav", "wide.pav", "é"],
  ]) {
    await (await page.page.$("#chooser")).uploadFile(join(folder, file));
    await page.sees("#source .tabs", name);
    await page.press("Control+Enter");
    await page.sees("#status, #output", `Halted${output}`);
  }
  if (!isChromium) return;
  await follow(page, link("putint(3)", "&name=three.tri"));
  await page.sees("#source .tabs", "three.tri");
  await page.click("#save");
  const saved = join(folder, "three.tri");
  await eventually(() => existsSync(saved) && readFileSync(saved, "utf8"), "putint(3)");
});

test("what a link holds stays text, packed or not, and a damaged link says so", async (t) => {
  const markup = "</script><img src=x onerror=alert(1)>";
  const source = `void main() { write("${markup}", 1+2); }`;
  const fields = `lang=parva&name=${encodeURIComponent("<img src=x>.pav")}&run&input=${"0".repeat(2000)}`;
  const page = await open(t, `${fields}&source=${encodeURIComponent(source).replace("%2B", "+")}`);
  await page.sees("#output", `${markup} 3`);
  await page.click("#share");
  const url = await eventually(() => page.page.$eval("#link", (it) => it.value), /#packed=/);
  const again = await open(t, url.split("#")[1]);
  assert.equal(await sourceOf(again), source);
  await again.sees("#source .tabs", "<img src=x>.pav");
  assert.deepEqual(await again.page.$$("img[src]"), []);
  await follow(again, url.split("#")[1].slice(0, -9));
  await again.sees("#notice", /damaged/);
});
