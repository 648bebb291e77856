// Measures how long the playground takes from a key to the painted columns, for 1,000 lines.
// It is a benchmark, and asserts nothing about the times.
//     driver/tests/browser/run delay.js

import { test } from "node:test";

import { playgroundUrl, run, visit } from "./harness.js";

const KEYS = 25;

const routine = (n) => `  proc step${n} (var a : array 10 of Integer, limit : Integer) ~
    let var i : Integer in
    begin
      i := 0;
      while i < 10 do
        begin
          if a[i] > limit then total := total + a[i] * ${n} else a[i] := a[i] + i;
          i := i + 1
        end
    end;
`;
const SOURCE = `let
  var total : Integer;
${Array.from({ length: 100 }, (_, n) => routine(n)).join("")}  var row : array 10 of Integer
in begin step99(var row, 3); putint(total) end`;

const median = (times) => times.toSorted((one, other) => one - other)[times.length >> 1];

/** Runs in the page. Gives the milliseconds from the next key to the frame after its columns. */
function watchKey() {
  window.delay = new Promise((resolve) => {
    let start;
    addEventListener("keydown", () => (start = performance.now()), { once: true, capture: true });
    const observer = new MutationObserver(() => {
      if (document.body.ariaBusy === "true") return;
      observer.disconnect();
      requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - start)));
    });
    observer.observe(document.body, { attributeFilter: ["aria-busy"] });
  });
}

test("the delay of an edit", async (t) => {
  const url = `${playgroundUrl}#lang=triangle&source=${encodeURIComponent(SOURCE)}`;
  const reader = await visit(t, url);
  const { page } = reader;
  await page.waitForSelector('body[aria-busy="false"]');
  await reader.click("#source .cm-line", "i := 0;");
  await reader.press("End", "ArrowLeft");

  const [edits, pages] = [[], []];
  for (let key = 0; key < KEYS; key++) {
    await page.evaluate(watchKey);
    await reader.press(key % 2 ? "Backspace" : "7");
    edits.push(await page.evaluate(() => window.delay));
    const start = performance.now();
    run({ "long.tri": SOURCE }, ["explain", "long.tri", "--record", "0"]);
    pages.push(performance.now() - start);
  }
  const [least, usual, peer] = [Math.min(...edits), median(edits), median(pages)].map(Math.round);
  t.diagnostic(`${SOURCE.split("\n").length} lines, with ${(await reader.columns()).join(", ")}`);
  t.diagnostic(`an edit: ${usual} ms as the median of ${KEYS}, and ${least} ms at best`);
  t.diagnostic(
    `driver explain: ${peer} ms, so an edit takes ${(usual / peer).toFixed(1)} times that`,
  );
});
