// Starts a headless browser, and gives the tests a page that they can use as a reader would.
//
// BROWSER is `chromium` or `firefox`; CHROMIUM and FIREFOX name those programs if they are not on
// the path. DRIVER and PLAYGROUND name what is tested, if that is not what a release build has made.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join, resolve } from "node:path";
import { after } from "node:test";
import { setTimeout } from "node:timers/promises";
import { fileURLToPath, pathToFileURL } from "node:url";
import { isDeepStrictEqual } from "node:util";
import puppeteer from "puppeteer-core";

/** How many milliseconds a condition may take to come true on a busy machine. */
const PATIENCE = 60_000;

export const workspace = fileURLToPath(new URL("../../..", import.meta.url));
export const folder = mkdtempSync(join(tmpdir(), "septet-browser-"));
export const isChromium = process.env.BROWSER !== "firefox";

const driver = resolve(process.env.DRIVER ?? join(workspace, "target/release/driver"));
const playground = resolve(process.env.PLAYGROUND ?? join(workspace, "target/playground.html"));
export const playgroundUrl = pathToFileURL(playground).href;

const onPath = (...names) =>
  names
    .flatMap((name) => process.env.PATH.split(delimiter).map((it) => join(it, name)))
    .find(existsSync);

const CHROMIUM = {
  executablePath: process.env.CHROMIUM ?? onPath("chromium"),
  args: [
    "--disable-gpu",
    "--disable-component-update",
    ...(process.getuid?.() === 0 ? ["--no-sandbox"] : []),
  ],
};
const FIREFOX = {
  browser: "firefox",
  executablePath: process.env.FIREFOX ?? onPath("firefox-esr", "firefox"),
};
const browser = await puppeteer.launch({
  ...(isChromium ? CHROMIUM : FIREFOX),
  timeout: 3 * PATIENCE,
});

after(async () => {
  await browser.close();
  rmSync(folder, { recursive: true });
});

/** Writes these files and runs the driver beside them. */
export function run(files, words, { status = 0, input = "" } = {}) {
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  const options = { cwd: folder, encoding: "utf8", input };
  const ran = spawnSync(driver, [...words, "--in-process"], options);
  assert.equal(ran.status, status, ran.error ?? ran.stderr);
  return ran;
}

/** Opens the page of a program. `words` are what follows `driver explain`. */
export function explain(test, files, words, options = {}) {
  run(files, ["explain", ...words, "-o", "page.html"], options);
  return visit(test, pathToFileURL(join(folder, "page.html")).href, options);
}

/** The test fails if the page logs an error, or asks for anything. Each page has its own storage. */
export async function visit(test, url, { width = 1920, height = 1080, hasTouch = false } = {}) {
  const context = await browser.createBrowserContext({
    downloadBehavior: isChromium ? { policy: "allow", downloadPath: folder } : undefined,
  });
  const page = await context.newPage();
  page.setDefaultTimeout(PATIENCE);
  await page.setViewport({ width, height, hasTouch });
  const complaints = [];
  page.on("console", (message) => message.type() === "error" && complaints.push(message.text()));
  page.on("pageerror", (error) => complaints.push(error.stack));
  page.on("request", (request) => {
    const isOwn =
      request.url().startsWith(url.split("#")[0]) || /^(blob|data):/.test(request.url());
    if (!isOwn) complaints.push(request.url());
  });
  test.after(async () => {
    await context.close();
    assert.deepEqual(complaints, []);
  });
  await page.goto(url);
  assert.deepEqual(complaints, []);
  return new Reader(page);
}

/** Waits until `look` gives what is expected: an equal value, or a text that a pattern matches. */
export async function eventually(look, expected) {
  const isPattern = expected instanceof RegExp;
  for (const start = Date.now(); ; await setTimeout(20)) {
    const seen = await look();
    if (isPattern ? expected.test(seen) : isDeepStrictEqual(seen, expected)) return seen;
    if (Date.now() - start < PATIENCE) continue;
    return isPattern ? assert.match(seen, expected) : assert.deepEqual(seen, expected);
  }
}

class Reader {
  constructor(page) {
    this.page = page;
  }

  /** Those of the elements that are not hidden. */
  texts(selector) {
    return this.page.evaluate((selector) => {
      const all = [...document.querySelectorAll(selector)];
      return all.filter((it) => it.checkVisibility()).map((it) => it.textContent);
    }, selector);
  }

  async text(selector) {
    return (await this.texts(selector)).join("");
  }

  /** Waits for a list of texts, for one text, or for a pattern. */
  sees(selector, expected) {
    const look = () => (Array.isArray(expected) ? this.texts(selector) : this.text(selector));
    return eventually(look, expected);
  }

  /** Waits for the first such element that holds a text to come to rest, and gives its middle. */
  async find(selector, text = "") {
    const middle = (selector, text) => {
      const all = [...document.querySelectorAll(selector)].filter((it) => it.checkVisibility());
      const element =
        all.find((it) => it.textContent === text) ??
        all.find((it) => it.textContent.includes(text));
      element?.scrollIntoView({ block: "nearest", inline: "nearest" });
      const box = element?.getBoundingClientRect();
      return box && [box.x + Math.min(box.width / 2, 60), box.y + box.height / 2];
    };
    let found;
    await eventually(async () => {
      const before = await this.page.evaluate(middle, selector, text);
      await setTimeout(40);
      found = await this.page.evaluate(middle, selector, text);
      if (!found) return `no ${selector} with "${text}"`;
      return isDeepStrictEqual(found, before) ? "found" : "moving";
    }, "found");
    return found;
  }

  async click(selector, text) {
    await this.page.mouse.click(...(await this.find(selector, text)));
  }

  async hover(selector, text) {
    await this.page.mouse.move(...(await this.find(selector, text)));
  }

  /** Each is a key, or keys that are held together, as in `Shift+N`. */
  async press(...chords) {
    for (const keys of chords.map((chord) => chord.split("+"))) {
      for (const key of keys) await this.page.keyboard.down(key);
      for (const key of keys.reverse()) await this.page.keyboard.up(key);
    }
  }

  columns() {
    return this.page.$$eval(".column:not([hidden])", (all) =>
      all.map(({ ariaLabel }) => ariaLabel),
    );
  }

  /** For each arrow of a kind, the number of the frame in which it starts and of that in which it ends. */
  arrows(kind) {
    return this.page.evaluate((kind) => {
      const boxes = [...document.querySelectorAll(".frame, .block")].map((it) =>
        it.getBoundingClientRect(),
      );
      const at = (part) => {
        const { left, right, top, bottom } = part.getBoundingClientRect();
        const y = (top + bottom) / 2;
        return boxes.findIndex(
          (it) => it.top <= y && y <= it.bottom && it.left - 1 <= right && left <= it.right + 1,
        );
      };
      const arrows = [...document.querySelectorAll(`.arrows .${kind}`)];
      return arrows.map((it) => [at(it.querySelector("circle")), at(it.querySelector(".head"))]);
    }, kind);
  }

  /** Whether the first such element lies wholly within the part of a box that is in sight. */
  isInSight(selector, box) {
    const test = (selector, box) => {
      const [inner, outer] = [selector, box].map((it) =>
        document.querySelector(it)?.getBoundingClientRect(),
      );
      return inner?.height > 0 && inner.top >= outer.top - 1 && inner.bottom <= outer.bottom + 1;
    };
    return this.page.evaluate(test, selector, box);
  }
}
