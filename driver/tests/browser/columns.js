// The columns of the page: source, streams, tables and tree.

import assert from "node:assert/strict";
import { test } from "node:test";

import { eventually, explain, isChromium, run } from "./harness.js";
import { NESTED } from "./programs.js";

const PASSES = ["lex", "syntax", "name", "decl", "body", "select", "assemble"];
const FILES = { "nested.tri": NESTED, "two.in": "2\n" };

const nested = (t, options) => explain(t, FILES, ["nested.tri", "--input", "two.in"], options);
const line = (number) => `#source .row[aria-posinset="${number}"] span`;

test("pointing at the source lights its records in every stream and in the tree", async (t) => {
  const page = await nested(t, { width: 2200 });
  await page.hover(line(9), "20");
  await page.sees("#pass-lex .pointed", ["integer 20"]);
  for (const pass of ["syntax", "name", "decl"])
    await page.sees(`#pass-${pass} .pointed`, ["integer 20", "argument value"]);
  await page.sees("#tree .pointed", ["Integer 20"]);
  await page.sees("#pass-body .pointed", ["literal 20"]);
  await page.sees("#pass-select .pointed", ["loadl 20"]);
  await page.sees("#pass-assemble .pointed", /^\d+loadl 20$/);
  await page.hover(".brand");
  await page.sees(".pointed", []);
});

test("a record lights its source and its kin, and says what it means", async (t) => {
  const page = await nested(t);
  await page.click("#pass-syntax .row", "binary add");
  await page.sees("#source .lit", "total + n");
  await page.sees("#pass-lex .lit", ["identifier 1:total", "symbol plus", "identifier 4:n"]);
  await page.sees("#tree .lit", ["Binary +", "Identifier total", "Identifier n"]);
  await page.sees("#detail", /^binary add binary ‹operator› — \w.+\sadd — \w/);
});

test("a selection is dragged, widened by clicking again, and dropped with Escape", async (t) => {
  const page = await nested(t);
  await page.hover(line(9), "twice");
  await page.page.mouse.down();
  await page.hover(line(9), "20");
  await page.page.mouse.up();
  await page.sees("#source .lit", "twice(20");
  for (const selected of ["+", "total + n", "total := total + n"]) {
    await page.click(line(4), "+");
    await page.sees("#source .lit", selected);
  }
  await page.press("Escape");
  await page.sees("#columns .lit", []);
});

test("each pass shows its tables, which are linked too", async (t) => {
  const page = await nested(t, { width: 2200 });
  for (const [pass, title, row] of [
    ["lex", "spellings", /1 +total/],
    ["name", "scopes", /total, twice/],
    ["decl", "offsets", /twice +n +-1\[LB\] +Integer/],
    ["assemble", "labels", /\d+ +\d+ +twice/],
    ["select", "frames", / n +-1\[LB\] +1 +Integer/],
  ]) {
    await page.click(`#pass-${pass} .tabs button`, title);
    await page.sees(`#pass-${pass} .row`, row);
  }
  await page.click("#pass-select .row", "-1[LB]");
  await page.sees("#source .lit", "n");
  await page.press("?");
  await page.click("#help input");
  await page.sees("#pass-syntax .carried", /spelling 1 "total"/);
});

test("the decorated tree has types, ties a use to its declaration, and can be drawn", async (t) => {
  const page = await nested(t);
  await page.click("#tree .tabs button", "decorated");
  await page.click(line(4), "n");
  await page.sees("#tree .row.lit", "Identifier n : Integer↑ line 3");
  await page.sees(`${line(3)}.declared`, "n");
  await page.click("#tree .tools button", "draw");
  await page.sees(".box .operator", [
    "AssignCommand",
    "Identifier",
    "Binary",
    "Identifier",
    "Identifier",
  ]);
  await page.click(".box", "+");
  await page.sees("#source .lit", "total + n");
  await page.press("Escape");
  await eventually(() => page.page.$$eval(".tie", (ties) => ties.length), 8);
});

test("as many columns as fit are shown, and the keys alone can use them", async (t) => {
  const page = await nested(t, { width: 1280 });
  assert.deepEqual(await page.columns(), ["source", "lex", "syntax", "tree", "select"]);
  await page.press("t", "3", "m");
  assert.deepEqual(await page.columns(), ["source", "lex", "syntax", "name", "select"]);
  await page.sees("#machine", []);
  await page.page.focus("#source .list");
  await page.press("ArrowDown", "ArrowDown");
  await page.sees("#source .lit", "var total : Integer;");
  await page.press("ArrowRight", "ArrowRight");
  await page.page.focus("#pass-lex .list");
  await page.press("ArrowRight");
  await page.sees('#pass-syntax :focus [aria-selected="true"]', ["variable 1:total"]);
  const paper = () => page.page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  const before = await paper();
  await page.press("d");
  assert.notEqual(await paper(), before);
});

test("a low window has one column beside the machine, and more without it", async (t) => {
  const page = await nested(t);
  await page.page.setViewport({ width: 853, height: 480 });
  await eventually(() => page.columns(), ["source"]);
  await page.sees("#source .row", /putint\(total\)/);
  await page.press("2");
  assert.deepEqual(await page.columns(), ["syntax"]);
  await page.press("m", "0");
  assert.deepEqual(await page.columns(), ["source", "syntax"]);
});

test("each error stands at the pass that found it", async (t) => {
  const broken =
    "let var n : Integer in\nbegin\n  n := 99999999999;\n  n := (1;\n  m := 2;\n  n := true\nend";
  const page = await explain(t, { "broken.tri": broken }, ["broken.tri"], {
    status: 1,
    width: 1280,
  });
  const found = await Promise.all(PASSES.map((pass) => page.text(`#pass-${pass} .found b`)));
  assert.deepEqual(found, ["line 3 ", "line 4 ", "line 5 ", "", "line 6 ", "", ""]);
  assert.equal((await page.texts("#listing article")).length, 4);
  await page.press("e", "e", "e");
  await page.sees("#source .lit.has-error", "m");
  await page.press("6");
  await page.sees("#pass-select .absence", /has errors/);
});

test("the user's text stays text, and wide characters shift nothing", async (t) => {
  const markup = "</script><!-- <script> <img src=x> {{script}} {{data}} & é𝄞";
  const name = "<!--<script><b>&amp;.pav";
  const source = `// ${markup}\nvoid main() { write("${markup}", 77); }\n`;
  const page = await explain(t, { [name]: source }, [name]);
  assert.equal(await page.page.title(), `${name} · Septet`);
  await page.sees(`${line(1)}:not(.gutter)`, `// ${markup}`);
  await page.click("#pass-syntax .row", "integer 77");
  await page.sees("#source .lit", "77");
  await page.press("z");
  await page.sees("#output", run({}, [name]).stdout);
  assert.deepEqual(await page.page.$$("img, h1 b"), []);
});

test("a long program has only the rows in sight as elements", async (t) => {
  const lines = Array.from({ length: 1000 }, (_, n) => `  n := (n + ${n}) // 1000;`);
  const source = `let var n : Integer in begin\n${lines.join("\n")}\n  putint(4321)\nend\n`;
  const page = await explain(t, { "long.tri": source }, ["long.tri", "--record", "10"]);
  await page.page.focus("#source .list");
  await page.press("End", "ArrowUp");
  for (const pass of PASSES.slice(0, 6)) await page.sees(`#pass-${pass} .lit`, /4321/);
  assert.ok((await page.texts(".row")).length < 600);
});

test("a page has the streams that there are, and says why it lacks the others", async (t) => {
  run(FILES, ["check", "nested.tri", "--keep", ".", "-O0"]);
  let page = await explain(t, {}, ["nested.ir4"]);
  assert.deepEqual(await page.columns(), ["source", ...PASSES.slice(3)]);
  await page.press("1");
  await page.sees("#pass-lex .absence", /made from the output of pass decl/);
  page = await explain(t, {}, ["nested.tri", "--with", "decl=false"], { status: 2 });
  await page.sees("#pass-decl .absence", /^No stream: .*false/s);
  page = await explain(t, {}, ["nested.tri", "--with", "decl=cat nested.ir4"]);
  await page.sees("#pass-decl .replaced", "Replaced by cat nested.ir4");
});

test("on a phone a tap selects, and scrolling does not", { skip: !isChromium }, async (t) => {
  const source = `begin\n${"  puteol();\n".repeat(80)}  puteol()\nend`;
  const options = { width: 390, height: 844, hasTouch: true };
  const page = await explain(t, { "tall.tri": source }, ["tall.tri"], options);
  assert.deepEqual(await page.columns(), ["source"]);
  const { touchscreen } = page.page;
  await touchscreen.tap(...(await page.find(line(1), "begin")));
  await page.sees("#detail b", "begin");
  const [x, y] = await page.find(line(9), "puteol");
  await touchscreen.touchStart(x, y);
  for (const up of [30, 60, 120]) await touchscreen.touchMove(x, y - up);
  await touchscreen.touchEnd();
  await eventually(() => page.page.$eval("#source .list", (list) => list.scrollTop > 0), true);
  await page.sees("#detail b", "begin");
});
