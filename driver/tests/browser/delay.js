// Measures how long the playground takes from a key to the painted columns, for 1,000 lines.
// It is a benchmark, and asserts nothing about the times.
//     driver/tests/browser/run delay.js

import { test } from "node:test";

import { playgroundUrl, run, visit } from "./harness.js";

/** Code is made after each key of the first. Most keys of the second leave a mistake to recover from. */
const EDITS = {
  "changing a number": Array.from({ length: 50 }, (_, key) => (key % 2 ? "Backspace" : "7")),
  "typing a command": [..."; if limit > 0 then total := (total - a[i]) * 2 else i := 1"],
};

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

/** The time within which a share of them lie. */
function quantile(times, share) {
  return Math.round(
    times.toSorted((one, other) => one - other)[Math.ceil(share * times.length) - 1],
  );
}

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

for (const [title, keys] of Object.entries(EDITS)) {
  test(title, async (t) => {
    const url = `${playgroundUrl}#lang=triangle&source=${encodeURIComponent(SOURCE)}`;
    const reader = await visit(t, url);
    const { page } = reader;
    await page.waitForSelector('body[aria-busy="false"]');
    await reader.click("#source .cm-line", "i := 0;");
    await reader.press("End", "ArrowLeft");

    const [edits, pages] = [[], []];
    for (const key of keys) {
      await page.evaluate(watchKey);
      await reader.press(key);
      edits.push(await page.evaluate(() => window.delay));
      const start = performance.now();
      run({ "long.tri": SOURCE }, ["explain", "long.tri", "--record", "0"]);
      pages.push(performance.now() - start);
    }
    const [usual, slow, slowest] = [0.5, 0.9, 1].map((share) => quantile(edits, share));
    const peer = quantile(pages, 0.5);
    t.diagnostic(`${SOURCE.split("\n").length} lines, with ${(await reader.columns()).join(", ")}`);
    t.diagnostic(`${keys.length} keys: median ${usual} ms, nine in ten ${slow}, all ${slowest}`);
    t.diagnostic(
      `driver explain: ${peer} ms, so a key takes ${(usual / peer).toFixed(1)} times that`,
    );
  });
}
