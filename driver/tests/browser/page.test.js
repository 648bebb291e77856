// The page, used as a reader would use it.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";

import { explain, run, workspace } from "./harness.js";

/** @typedef {import("playwright-core").Page} Page */

const PASSES = ["lex", "syntax", "name", "decl", "body", "select", "assemble"];

const NESTED = {
  "nested.tri": `let
  var total : Integer;
  proc twice (n : Integer) ~
    let proc add () ~ total := total + n
    in begin add(); add() end
in
  begin
    getint(var total);
    twice(20);
    putint(total)
  end
`,
  "two.in": "2\n",
};

/** @param {import("node:test").TestContext} t */
const nested = (t, options = {}) =>
  explain(t, NESTED, ["nested.tri", "--input", "two.in"], options);

/** @param {Page} page @param {string} selector */
const texts = (page, selector) => page.locator(selector).allTextContents();

/** @param {Page} page @param {string} selector */
const text = async (page, selector) => (await texts(page, selector)).join("");

/** @param {Page} page @param {number} line @param {string} word */
const token = (page, line, word) =>
  page.locator(`#source .row[aria-posinset="${line}"]`).getByText(word, { exact: true }).first();

/** @param {Page} page */
const shown = (page) =>
  page
    .locator(".column:visible")
    .evaluateAll((all) => all.map(({ id }) => id.replace("pass-", "")));

/** @param {Page} page @param {string[]} keys */
async function press(page, ...keys) {
  for (const key of keys) await page.keyboard.press(key);
}

test("pointing at the source lights its records in every stream", async (t) => {
  const page = await nested(t);
  await token(page, 9, "20").hover();
  const lit = await Promise.all(
    PASSES.map((pass) => page.locator(`#pass-${pass} .row.pointed`).first().textContent()),
  );
  assert.deepEqual(lit.slice(0, 6), [...Array(4).fill("integer 20"), "literal 20", "loadl 20"]);
  assert.match(lit[6], /^\d+loadl 20$/);
  await page.mouse.move(0, 0);
  assert.equal(await page.locator(".pointed").count(), 0);
});

test("a record lights its source and its kin, and says what it means", async (t) => {
  const page = await nested(t);
  await page.locator("#pass-syntax").getByText("binary add").click();
  assert.equal(await text(page, "#source .lit"), "total + n");
  assert.deepEqual(await texts(page, "#pass-lex .lit"), [
    "identifier 1:total",
    "symbol plus",
    "identifier 4:n",
  ]);
  assert.match(await text(page, "#pass-select .lit"), /load 1 -1 L1primitive add/);
  assert.match(await text(page, "#detail"), /^binary add binary ‹operator› — \w.+\sadd — \w/);
});

test("a selection is made by dragging, widened by clicking again, and dropped with Escape", async (t) => {
  const page = await nested(t);
  await token(page, 9, "twice").hover();
  await page.mouse.down();
  await token(page, 9, "20").hover();
  await page.mouse.up();
  assert.equal(await text(page, "#source .lit"), "twice(20");
  await token(page, 4, "+").click();
  assert.deepEqual(await texts(page, "#pass-syntax .around"), ["binary add"]);
  await token(page, 4, "+").click();
  assert.equal(await text(page, "#source .lit"), "total + n");
  await token(page, 4, "+").click();
  assert.equal(await text(page, "#source .lit"), "total := total + n");
  await press(page, "Escape");
  assert.equal(await page.locator("#columns .lit").count(), 0);
});

test("each pass shows its tables, which are linked too", async (t) => {
  const page = await nested(t);
  const tables = [
    ["lex", "spellings", /^1 +total$/],
    ["name", "names", /^\d+ +total +2 +variable$/],
    ["name", "scopes", /total, twice$/],
    ["decl", "types", /^\d+ +2 +proc \(Integer\)$/],
    ["select", "frames", /^ n +-1\[LB\] +1 +Integer$/],
    ["assemble", "labels", /^\d+ +\d+ +twice$/],
  ];
  for (const [pass, title, row] of tables) {
    await page.locator(`#pass-${pass}`).getByRole("button", { name: title }).click();
    const rows = await texts(page, `#pass-${pass} .row`);
    assert.ok(
      rows.some((it) => row.test(it)),
      `${title}: ${rows}`,
    );
  }
  await page.locator("#pass-select .row", { hasText: "-1[LB]" }).click();
  assert.equal(await text(page, "#source .lit"), "n");
});

test("table records that are only handed on are shown on request", async (t) => {
  const page = await nested(t);
  const spelling = page.locator("#pass-syntax").getByText('spelling 1 "total"');
  assert.equal(await spelling.count(), 0);
  await press(page, "?");
  await page.getByRole("checkbox").check();
  assert.equal(await spelling.count(), 1);
});

test("as many columns as fit are shown, and each can be hidden", async (t) => {
  assert.deepEqual(await shown(await nested(t)), ["source", ...PASSES]);
  const page = await nested(t, { width: 1280 });
  assert.deepEqual(await shown(page), ["source", "lex", "syntax", "body", "assemble"]);
  await page.locator("#pipeline").getByRole("button", { name: "lex" }).click();
  await press(page, "3", "7", "m");
  assert.deepEqual(await shown(page), ["source", "syntax", "name", "body"]);
  assert.ok(await page.locator("#machine").isHidden());
});

test("the keyboard alone selects, and goes from column to column", async (t) => {
  const page = await nested(t);
  const inSource = page.locator("#source .list:focus");
  for (let presses = 0; presses < 20 && !(await inSource.count()); presses++)
    await press(page, "Tab");
  await press(page, "ArrowDown", "ArrowDown");
  assert.equal(await text(page, "#source .lit"), "var total : Integer;");
  await press(page, "ArrowRight", "ArrowRight");
  assert.equal(await text(page, "#source .lit"), "total");
  await page.locator("#pass-lex .list").focus();
  await press(page, "ArrowRight");
  assert.deepEqual(await texts(page, '#pass-syntax :focus [aria-selected="true"]'), [
    "variable 1:total",
  ]);
  await press(page, "ArrowUp");
  assert.equal(await text(page, "#source .lit"), "Integer");
});

test("light and dark follow the system, and can be switched", async (t) => {
  const page = await nested(t, { colorScheme: "dark" });
  const paper = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  assert.equal(await paper(), "rgb(20, 24, 31)");
  await press(page, "t");
  assert.equal(await paper(), "rgb(255, 255, 255)");
});

test("the machine steps forward and back through the same states", async (t) => {
  const page = await nested(t);
  const state = async () => [
    await text(page, "#stack .cell"),
    await text(page, "#registers, #output, #code .running"),
  ];
  const last = Number(await page.locator("#slider").getAttribute("max"));
  const states = [];
  for (let step = 0; step < last; step++) {
    states.push(await state());
    await press(page, "ArrowRight");
  }
  assert.ok(last > 15);
  assert.equal(await text(page, "#output"), "42");
  assert.match(await text(page, "#outcome"), /halted/);
  while (states.length > 0) {
    await page.getByRole("button", { name: "Back" }).click();
    assert.deepEqual(await state(), states.pop());
  }
  assert.equal(await text(page, "#output, #outcome"), "");
});

test("the stack is drawn as frames with names and links", async (t) => {
  const page = await nested(t);
  await token(page, 4, "n").click();
  await press(page, "r", "r");
  assert.deepEqual(await texts(page, ".frame h3"), ["main program", "twice", "add"]);
  assert.deepEqual(await texts(page, ".cell.variable .word span"), ["total", "22", "n", "20"]);
  assert.deepEqual(await texts(page, ".cell.static-link .value"), ["0", "2"]);
  assert.equal(await page.locator(".arrows .static-link").count(), 2);
  assert.equal(await page.locator(".arrows .dynamic-link").count(), 2);
  assert.equal(await text(page, "#source span.running"), "n");
  await press(page, "Shift+N");
  assert.equal(await text(page, "#source .at .gutter"), "5");
  await press(page, "Shift+B");
  assert.equal(await text(page, "#source .at .gutter"), "4");
});

test("a failure is shown at its step, and a long run says that it is cut", async (t) => {
  let page = await explain(
    t,
    { "zero.tri": "let var n : Integer in begin put('a'); putint(1 / n) end" },
    ["zero.tri"],
  );
  await press(page, "z");
  assert.match(await text(page, "#outcome"), /zero-divide/);
  assert.equal(await text(page, "#output"), "a");
  assert.equal(await text(page, "#source span.running"), "1 / n");
  await press(page, "b");
  assert.equal(await text(page, "#outcome"), "");

  page = await explain(t, { "ever.tri": "let proc p () ~ begin p(); puteol() end in p()" }, [
    "ever.tri",
  ]);
  assert.match(await text(page, "#ending"), /cut/);
  await press(page, "z");
  assert.match(await text(page, "#outcome"), /recording is cut/);
  assert.match(await text(page, ".cell.omitted"), /\d+ more frames/);
});

test("each error stands at the pass that found it", async (t) => {
  const broken =
    "let var n : Integer in\nbegin\n  n := 99999999999;\n  n := (1;\n  m := 2;\n  n := true\nend";
  const page = await explain(t, { "broken.tri": broken }, ["broken.tri"], {
    status: 1,
    width: 1280,
  });
  const found = await Promise.all(
    PASSES.map((pass) => text(page, `#pass-${pass} .found:visible b`)),
  );
  assert.deepEqual(found, ["line 3 ", "line 4 ", "line 5 ", "", "line 6 ", "", ""]);
  assert.equal(await page.locator("#listing article").count(), 4);
  assert.ok(await page.locator("#machine").isHidden());
  await press(page, "e", "e", "e");
  assert.equal(await text(page, "#source .lit.has-error"), "m");
  assert.match(await text(page, "#pass-name .row.error.lit"), /undeclared/);
});

test("the user's text stays text, and wide characters shift nothing", async (t) => {
  const markup = "</script><!-- <script> <img src=x> {{script}} {{data}} & é𝄞";
  const name = "<!--<script><b>&amp;.pav";
  const source = `// ${markup}\nvoid main() { write("${markup}", 77); }\n`;
  const page = await explain(t, { [name]: source }, [name]);
  assert.equal(await page.title(), `${name} · Septet`);
  assert.equal(await text(page, "#source .row:first-child > :not(.gutter)"), `// ${markup}`);
  await page.locator("#pass-syntax").getByText("integer 77").click();
  assert.equal(await text(page, "#source .lit"), "77");
  await press(page, "z");
  assert.equal(await text(page, "#output"), run({}, [name]).stdout);
  assert.equal(await page.locator("img, h1 b").count(), 0);
});

test("a long program has only the rows in sight as elements", async (t) => {
  const lines = Array.from({ length: 1000 }, (_, n) => `  n := (n + ${n}) // 1000;`);
  const source = `let var n : Integer in begin\n${lines.join("\n")}\n  putint(4321)\nend\n`;
  const page = await explain(t, { "long.tri": source }, ["long.tri"]);
  await page.locator("#source .list").press("End");
  await press(page, "ArrowUp");
  for (const pass of PASSES) assert.match(await text(page, `#pass-${pass} .lit`), /4321/);
  assert.ok((await page.locator(".row").count()) < 500);
});

test("a page made from an intermediate file has the streams from there on", async (t) => {
  run(NESTED, ["check", "nested.tri", "--keep", ".", "-O0"]);
  const page = await explain(t, {}, ["nested.ir4"]);
  assert.deepEqual(await shown(page), ["source", ...PASSES.slice(3)]);
  assert.match(await text(page, "#language"), /-O0/);
  await token(page, 9, "20").click();
  assert.match(await text(page, "#pass-select .lit"), /loadl 20/);
  await press(page, "1");
  assert.match(await text(page, "#pass-lex .absence"), /made from the output of pass decl/);
});

test("a replaced pass that breaks down says so in its column", async (t) => {
  const page = await explain(t, NESTED, ["nested.tri", "--with", "decl=false"], {
    status: 2,
    width: 1000,
  });
  assert.equal(await text(page, "#pass-decl .note:visible"), "Replaced by false");
  assert.match(await text(page, "#pass-decl .absence"), /^No stream: /);
});

test("with processes, the page says which runs and shows its stack", async (t) => {
  const page = await explain(t, {}, [
    join(workspace, "testprogs/concurrent-pascal/bounded-buffer.cpas"),
  ]);
  const last = Number(await page.locator("#slider").getAttribute("max"));
  const seen = new Set();
  for (let part = 1; part < 20; part++) {
    await page.locator("#slider").fill(String(Math.floor((last * part) / 20)));
    const running = await text(page, "#processes .running b");
    if (!running) continue;
    assert.equal(await text(page, "#stack-title"), `Stack of ${running.trim().toLowerCase()}`);
    seen.add(running);
  }
  assert.ok(seen.size > 1);
  await page.locator("#source .list").press("Home");
  await page.locator('#source .row[aria-posinset="17"] .gutter').click();
  await press(page, "s", "r");
  assert.deepEqual(await texts(page, ".frame h3"), [
    "buffer data",
    "producer data",
    "producer",
    "send",
  ]);
  assert.deepEqual(await texts(page, ".frame:first-child .name"), [
    "gate",
    "slots",
    "head",
    "length",
    "sender",
    "receiver",
  ]);
});

for (const program of [
  "triangle/calculator.tri",
  "minitriangle/matrix.mt",
  "epl/gcd.epl",
  "parva/caesar.pav",
]) {
  test(`the page of ${program} ends with the program's output`, async (t) => {
    const beside = (extension) => join(workspace, "testprogs", program.replace(/\w+$/, extension));
    const page = await explain(t, {}, [
      join(workspace, "testprogs", program),
      "--input",
      beside("in"),
    ]);
    await press(page, "z");
    assert.equal(await text(page, "#output"), readFileSync(beside("out"), "utf8"));
  });
}
