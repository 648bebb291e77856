// Joins the WebAssembly module, the scripts, the style and the examples into one HTML file.
//     node bundle.js MODULE PAGE

import { existsSync, readFileSync, readdirSync, renameSync, writeFileSync } from "node:fs";
import { basename, dirname, extname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";

import { KINDS } from "./web/kinds.js";

const MOST_BYTES = 3_000_000;

/** These hold programs for measuring and testing, which teach nothing. */
const NO_EXAMPLES = ["bench", "corners"];

const here = dirname(fileURLToPath(import.meta.url));
const workspace = join(here, "../../..");

/** @param {string} path */
const read = (path) => readFileSync(path, "utf8");

/** The folders of the packages that have gone into the page. @type {Set<string>} */
const packages = new Set();

/** @param {string} entry */
function bundled(entry) {
  const { outputFiles, metafile } = buildSync({
    absWorkingDir: here,
    entryPoints: [join("web", entry)],
    bundle: true,
    minify: true,
    format: "esm",
    metafile: true,
    write: false,
  });
  for (const input of Object.keys(metafile.inputs)) {
    const [folder] = input.match(/.*node_modules\/(@[^/]+\/)?[^/]+/) ?? [];
    if (folder) packages.add(join(here, folder));
  }
  return outputFiles[0].text;
}

/** Each program of testprogs/, as the fields of a link. */
function examples() {
  const root = join(workspace, "testprogs");
  const paths = readdirSync(root, { recursive: true, encoding: "utf8" }).map((it) =>
    it.replaceAll("\\", "/"),
  );
  const programs = paths.filter((path) => {
    const isText = KINDS.some(({ extensions }) => extensions.includes(extname(path).slice(1)));
    return (
      isText && !NO_EXAMPLES.includes(path.split("/")[0]) && !read(join(root, path)).includes("\0")
    );
  });
  return programs.sort().map((path) => {
    const beside = (/** @type {string} */ extension) => {
      const file = join(root, path.replace(/\w+$/, extension));
      return existsSync(file) ? read(file) : "";
    };
    const flags = beside("flags")
      .replace("-O0", "--O0 yes")
      .matchAll(/--(\S+)[ =](\S+)/g);
    const choices = Object.fromEntries([...flags].map(([, name, value]) => [name, value]));
    const fields = {
      ...choices,
      name: basename(path),
      source: read(join(root, path)),
      input: beside("in"),
    };
    return { path, fields };
  });
}

/** The licences of the editor ask to travel with it. */
function licences() {
  const texts = [workspace, ...packages].map((folder) => {
    const file = readdirSync(folder).find((name) => /^licen[sc]e/i.test(name));
    const name = folder === workspace ? "Septet" : folder.split("node_modules").pop()?.slice(1);
    return `${name}\n\n${file ? read(join(folder, file)) : ""}`;
  });
  return texts.join("\n\n").replaceAll("--", "- -");
}

const [module, page] = process.argv.slice(2);
const data = {
  module: gzipSync(readFileSync(module), { level: 9 }).toString("base64"),
  worker: bundled("worker.js"),
  examples: examples(),
  welcome: read(join(here, "web/welcome.tri")),
};
/** @type {Record<string, string>} */
const parts = {
  style: bundled("style.css"),
  script: bundled("main.js"),
  // Only a `<` can end a script element, or start a comment in it.
  data: JSON.stringify(data).replaceAll("<", "\\u003c"),
  licences: licences(),
};
const html = read(join(here, "web/playground.html")).replace(
  /\{\{(\w+)\}\}/g,
  (_, name) => parts[name],
);

const bytes = Buffer.byteLength(html);
if (bytes > MOST_BYTES)
  throw new Error(`the playground has ${bytes} bytes, and may have ${MOST_BYTES}`);
writeFileSync(`${page}.new`, html);
renameSync(`${page}.new`, page);
console.log(`${page}: ${bytes.toLocaleString("en")} bytes`);
