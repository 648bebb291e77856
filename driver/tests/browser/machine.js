// The machine of the page: a recorded run.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";

import { eventually, explain, run, workspace } from "./harness.js";
import { LINKS, NESTED } from "./programs.js";

const example = (path) => join(workspace, "testprogs", path);

/** Runs until the line is reached. */
async function runTo(page, line) {
  await page.page.focus("#source .list");
  await page.press("Home", ...Array(line - 1).fill("ArrowDown"), "r");
  await page.sees("#source .at .gutter", String(line));
}

test("the machine steps forward and back through the same states", async (t) => {
  const files = { "nested.tri": NESTED, "two.in": "2\n" };
  const page = await explain(t, files, ["nested.tri", "--input", "two.in"]);
  const state = () => page.text("#store, #registers, #output, #code .running");
  const states = [];
  while ((await page.text("#status")) === "") {
    assert.ok(states.push(await state()) < 100);
    await page.press("n");
  }
  assert.ok(states.length > 15);
  await page.sees("#output, #status", ["Halted", "42"]);
  while (states.length > 0) {
    await page.press("b");
    assert.equal(await state(), states.pop());
  }
  await page.press("Shift+N", "Shift+N");
  const line = await page.text("#source .at .gutter");
  await page.press("Shift+N", "Shift+B");
  await page.sees("#source .at .gutter", line);
});

test("each arrow ends in the frame that the debugger names, also after a resize", async (t) => {
  const page = await explain(t, { "links.tri": LINKS }, ["links.tri"]);
  await runTo(page, 8);
  const names = await page.texts(".frame h3");
  assert.deepEqual(names, ["main program", "outer", "down", "down", "down"]);

  const { stderr } = run({}, ["debug", "links.tri"], { input: "break 8\nrun\nstack\nquit\n" });
  for (const width of [1920, 853]) {
    await page.page.setViewport({ width, height: 480 });
    for (const kind of ["static", "dynamic"]) {
      // The debugger lists the latest frame first, and calls that #0.
      const links = [...stderr.matchAll(new RegExp(`${kind} link.*#(\\d+)`, "g"))];
      const expected = links.map(([, goal], at) => [4 - at, 4 - Number(goal)]).reverse();
      assert.equal(expected.length, 4, stderr);
      await eventually(() => page.arrows(`${kind}-link`), expected);
    }
  }
});

test("an array opens at the element that has changed, and that stays in sight", async (t) => {
  const source = `let
  var a : array 1000 of Integer;
  proc p (n : Integer) ~ if n > 0 then p(n - 1) else begin
    a[765] := 192;
    puteol()
  end
in p(9)`;
  const page = await explain(t, { "array.tri": source }, ["array.tri"], { height: 800 });
  await runTo(page, 4);
  await page.sees("#store .cell.array", /^a1,000 elements\[…\]$/);
  await page.press("Shift+N");
  await page.sees("#store .variable.changed", ["[765]192"]);
  assert.ok(await page.isInSight("#store .variable.changed", "#store"));
  await page.click("#store .cell.array", "[700..799]");
  await page.sees("#store .array.changed .name", ["[700..799]"]);
});

test("the heap is drawn, with an arrow from each reference", async (t) => {
  const page = await explain(t, {}, [
    example("parva/sieve.pav"),
    "--input",
    example("parva/sieve.in"),
  ]);
  await runTo(page, 9);
  assert.equal((await page.texts(".heap .cell")).length, 51);
  assert.deepEqual(await page.arrows("reference"), [[2, 3]]);
  await page.press("Shift+N");
  await page.sees(".heap .changed", ["[4]true"]);
});

test("no number is clipped, however small the screen", async (t) => {
  const source = `let var aVariableWithAVeryLongName : Integer in begin
  aVariableWithAVeryLongName := 0 - 2147483647;
  puteol()
end`;
  const page = await explain(t, { "wide.tri": source }, ["wide.tri"]);
  await runTo(page, 3);
  const room = (value) => {
    const range = document.createRange();
    range.selectNodeContents(value);
    const [text, box] = [range, value.closest("#store")].map((it) => it.getBoundingClientRect());
    return range.getClientRects().length === 1 && box.left <= text.left && text.right <= box.right;
  };
  for (const [width, height] of [
    [853, 480],
    [390, 844],
  ]) {
    await page.page.setViewport({ width, height });
    await page.sees("#store .variable .value", ["-2147483647"]);
    await eventually(() => page.page.$eval("#store .variable .value", room), true);
  }
});

test("a failure is shown at its step, and a cut run gives its output all the same", async (t) => {
  const source = "let var n : Integer in begin put('a'); putint(1 / n) end";
  let page = await explain(t, { "zero.tri": source }, ["zero.tri"]);
  await page.press("z");
  await page.sees("#outcome", /zero-divide/);
  await page.sees("#source span.running", "1 / n");
  await page.press("b");
  await page.sees("#output, #outcome", "a");

  page = await explain(t, {}, [example("triangle/queens.tri"), "--record", "300"]);
  await page.press("z");
  await page.sees("#status", "Recording cut · Halted");
  await page.sees("#output .written", readFileSync(example("triangle/queens.out"), "utf8"));
});

test("processes have names, queues and lines, and a switch marks nothing", async (t) => {
  const page = await explain(t, {}, [example("concurrent-pascal/bounded-buffer.cpas")]);
  const switches = await page.page.evaluate(() => {
    const text = (selector) => document.querySelector(selector)?.textContent;
    const found = [];
    for (let step = 0, before; step < 400; step++) {
      document.querySelector("#forward").click();
      const title = text("#stack-title");
      const changed = document.querySelectorAll(".changed").length;
      if (/Stack of/.test(before) && title !== before) {
        found.push({
          title,
          changed,
          running: text("#processes .running b"),
          all: text("#processes"),
        });
      }
      before = title;
    }
    return found;
  });
  assert.ok(switches.length > 2);
  for (const { title, changed, running } of switches)
    assert.deepEqual([title, changed], [`Stack of ${running}`, 0]);
  assert.ok(switches.some(({ all }) => /channel\.\w+line \d+/.test(all)));
});

test("the last step names the processes that never finished", async (t) => {
  const source = `type gate = monitor var q : queue; procedure entry pass; begin delay(q) end; begin end;
    type user = process (g : gate); begin g.pass end;
    var g : gate; sleeper : user;
    begin init g, sleeper(g) end.`;
  const page = await explain(t, { "stuck.cpas": source }, ["stuck.cpas"]);
  await page.press("z");
  await page.sees("#status", /never finished/);
  await page.sees("#outcome", /`sleeper`.*`g\.q`/);
  await page.sees("#processes", /sleeper.*g\.qline 1/);
});

test("every machine is drawn with its own code and registers", async (t) => {
  const parva = "int f(int n) { return n + 1; } void main() { write(f(41)); }";
  const epl = example("epl/gcd.epl");
  for (const [words, machine, register] of [
    [["f.pav", "--target", "pvm"], "PVM", "FP"],
    [[epl, "--target", "am", "--input", example("epl/gcd.in")], "AM", "PC"],
    [[example("tam/closures.tasm")], "TAM", "LB"],
    [[example("hmtc/countdown.tam")], "HMTC's TAM", "ST"],
  ]) {
    const page = await explain(t, { "f.pav": parva }, words);
    await page.sees("#code h2", `${machine} code`);
    await page.press("n", "n", "n", "n");
    await page.sees("#registers", new RegExp(register));
    await page.sees("#store .value", /\d/);
    await page.press("z");
    await page.sees("#output", run({}, words).stdout);
  }
});
