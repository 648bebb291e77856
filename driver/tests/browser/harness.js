// Builds the driver, has it explain a program, and opens the page in headless Chromium.

import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

export const workspace = fileURLToPath(new URL("../../..", import.meta.url));

const driver = execFileSync(
  "cargo",
  ["build", "--quiet", "--package=septet", "--message-format=json"],
  {
    cwd: workspace,
    encoding: "utf8",
    maxBuffer: 1 << 28,
    stdio: ["ignore", "pipe", "inherit"],
  },
)
  .trim()
  .split("\n")
  .map((line) => JSON.parse(line))
  .find(({ target, executable }) => executable && target.name === "driver").executable;

const folder = mkdtempSync(join(tmpdir(), "septet-page-"));
const browser = await chromium.launch({
  executablePath:
    process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim(),
  chromiumSandbox: process.getuid?.() !== 0,
});

after(async () => {
  await browser.close();
  rmSync(folder, { recursive: true });
});

/**
 * Writes these files and runs the driver beside them.
 * @param {Record<string, string>} files
 * @param {string[]} words
 */
export function run(files, words, status = 0) {
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  const ran = spawnSync(driver, [...words, "--in-process"], { cwd: folder, encoding: "utf8" });
  assert.equal(ran.status, status, ran.stderr);
  return ran;
}

/**
 * Opens the page of a program. The test fails if the page logs anything or asks for anything.
 * @param {import("node:test").TestContext} test
 * @param {Record<string, string>} files
 * @param {string[]} words What follows `driver explain`.
 */
export async function explain(
  test,
  files,
  words,
  { status = 0, width = 1920, colorScheme = "light" } = {},
) {
  run(files, ["explain", ...words, "-o", "page.html"], status);
  const url = pathToFileURL(join(folder, "page.html")).href;
  const page = await browser.newPage({
    viewport: { width, height: 1080 },
    colorScheme,
    offline: true,
  });
  page.setDefaultTimeout(20_000);
  const complaints = [];
  page.on("console", (message) => complaints.push(message.text()));
  page.on("pageerror", (error) => complaints.push(error.stack));
  page.on("request", (request) => request.url() === url || complaints.push(request.url()));
  test.after(async () => {
    await page.close();
    assert.deepEqual(complaints, []);
  });
  await page.goto(url);
  return page;
}
