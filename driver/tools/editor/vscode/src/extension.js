// Connects VS Code to `driver lsp` and `driver dap`, which do the work.
//
// No command goes through a shell. VS Code itself expands `${...}` in tasks and in launch
// configurations, so a file's name is never put into one where that could happen.

const { execFile } = require("node:child_process");
const { existsSync } = require("node:fs");
const path = require("node:path");
const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

const { findDriver } = require("./driver");

/** @type {string[]} */
let languages = [];
/** @type {LanguageClient | undefined} */
let client;

/** @param {vscode.ExtensionContext} context */
async function activate(context) {
  languages = context.extension.packageJSON.contributes.debuggers[0].languages;
  const flagsFiles = vscode.workspace.createFileSystemWatcher("**/*.flags");
  context.subscriptions.push(
    flagsFiles,
    vscode.commands.registerCommand("septet.run", withProgram(run)),
    vscode.commands.registerCommand("septet.debug", withProgram(debug)),
    vscode.commands.registerCommand("septet.showPasses", withProgram(showPasses)),
    vscode.debug.registerDebugAdapterDescriptorFactory("septet", { createDebugAdapterDescriptor }),
    vscode.debug.registerDebugConfigurationProvider("septet", {
      resolveDebugConfiguration,
      resolveDebugConfigurationWithSubstitutedVariables,
    }),
    vscode.workspace.onDidChangeConfiguration((change) => {
      if (change.affectsConfiguration("septet.driver")) startServer(flagsFiles);
    }),
  );
  await startServer(flagsFiles);
}

async function deactivate() {
  const old = client;
  client = undefined;
  if (old?.isRunning()) await old.dispose();
}

/** @param {vscode.FileSystemWatcher} flagsFiles */
async function startServer(flagsFiles) {
  await deactivate();
  const command = findDriver();
  if (!command) return;
  client = new LanguageClient(
    "septet",
    "Septet",
    { command, args: ["lsp"] },
    {
      documentSelector: languages.flatMap((language) => [
        { language, scheme: "file" },
        { language, scheme: "untitled" },
      ]),
      initializationOptions: () => ({ extendedTriangle: isExtended() }),
      synchronize: { configurationSection: "septet", fileEvents: flagsFiles },
    },
  );
  await client.start();
}

function isExtended() {
  return vscode.workspace.getConfiguration("septet").get("extendedTriangle", false);
}

/**
 * Makes a command that works on the program in the editor, once that is saved.
 * @param {(file: vscode.Uri, driver: string) => Promise<unknown>} action
 */
function withProgram(action) {
  return async (/** @type {unknown} */ clicked) => {
    const active = vscode.window.activeTextEditor?.document.uri;
    const uri = clicked instanceof vscode.Uri ? clicked : active;
    const driver = findDriver();
    if (!uri || !driver || !vscode.workspace.isTrusted) return;
    const { isDirty, isUntitled } = await vscode.workspace.openTextDocument(uri);
    const file = isDirty || isUntitled ? await vscode.workspace.save(uri) : uri;
    if (file) await action(file, driver);
  };
}

/**
 * The options that the setting and the program's .flags file give.
 * @param {vscode.Uri} file
 * @returns {Promise<string[]>}
 */
async function flagsOf(file) {
  return (await client?.sendRequest("septet/flags", { uri: file.toString() })) ?? [];
}

/**
 * Runs in a terminal, at full speed, wherever a task can be trusted with the file's name.
 * @param {vscode.Uri} file
 * @param {string} driver
 */
async function run(file, driver) {
  const words = ["run", ...(await flagsOf(file)), "--", file.fsPath];
  const folder = vscode.workspace.getWorkspaceFolder(file);
  if (!folder || words.some((word) => word.includes("${"))) {
    return vscode.debug.startDebugging(folder, launching(file), { noDebug: true });
  }
  const process = new vscode.ProcessExecution(driver, words, { cwd: path.dirname(file.fsPath) });
  const name = path.basename(file.fsPath);
  const task = new vscode.Task({ type: "process" }, folder, name, "Septet", process, []);
  task.presentationOptions = { clear: true, echo: false, focus: true };
  return vscode.tasks.executeTask(task);
}

/** @param {vscode.Uri} file */
async function debug(file) {
  return vscode.debug.startDebugging(vscode.workspace.getWorkspaceFolder(file), launching(file));
}

/**
 * In a URI, `$` and `{` are escaped.
 * @param {vscode.Uri} file
 * @returns {vscode.DebugConfiguration}
 */
function launching(file) {
  return { type: "septet", request: "launch", name: "Septet", programUri: file.toString() };
}

/**
 * Without a launch.json the configuration is empty, and means the program in the editor.
 * @param {vscode.WorkspaceFolder | undefined} _folder
 * @param {vscode.DebugConfiguration} configuration
 */
function resolveDebugConfiguration(_folder, configuration) {
  const file = vscode.window.activeTextEditor?.document.uri;
  if (!findDriver()) return undefined;
  return configuration.request || !file ? configuration : { ...configuration, ...launching(file) };
}

/**
 * @param {vscode.WorkspaceFolder | undefined} folder
 * @param {vscode.DebugConfiguration} configuration
 */
function resolveDebugConfigurationWithSubstitutedVariables(folder, configuration) {
  const { programUri, program = "" } = configuration;
  return {
    extendedTriangle: isExtended(),
    internalConsoleOptions: "openOnSessionStart",
    ...configuration,
    program: programUri
      ? vscode.Uri.parse(programUri).fsPath
      : path.resolve(folder?.uri.fsPath ?? "", program),
  };
}

function createDebugAdapterDescriptor() {
  const driver = findDriver();
  return driver ? new vscode.DebugAdapterExecutable(driver, ["dap"]) : undefined;
}

/**
 * Shows the page of `driver explain` beside the source, and makes it anew at each save.
 * @param {vscode.Uri} file
 * @param {string} driver
 */
async function showPasses(file, driver) {
  const first = await explain(file, driver);
  const panel = vscode.window.createWebviewPanel(
    "septet.passes",
    `Passes of ${path.basename(file.fsPath)}`,
    { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true },
    { enableScripts: true, localResourceRoots: [], retainContextWhenHidden: true },
  );
  panel.webview.html = first;
  let isOpen = true;
  const saves = vscode.workspace.onDidSaveTextDocument(async (document) => {
    if (document.uri.toString() !== file.toString()) return;
    try {
      const page = await explain(file, driver);
      if (isOpen) panel.webview.html = page;
    } catch (error) {
      vscode.window.showErrorMessage(String(error));
    }
  });
  panel.onDidDispose(() => {
    isOpen = false;
    saves.dispose();
  });
}

/**
 * A program with errors has a page too, so the exit status does not count.
 * @param {vscode.Uri} file
 * @param {string} driver
 * @returns {Promise<string>}
 */
async function explain(file, driver) {
  const { dir, name } = path.parse(file.fsPath);
  const inputFile = path.join(dir, `${name}.in`);
  const input = existsSync(inputFile) ? ["--input", inputFile] : [];
  const words = ["explain", ...(await flagsOf(file)), ...input, "-o", "-", "--", file.fsPath];
  return new Promise((resolve, reject) => {
    const limits = { cwd: dir, maxBuffer: 256 << 20, timeout: 60_000 };
    const child = execFile(driver, words, limits, (error, page, complaint) => {
      if (page && !error?.killed) resolve(page);
      else reject(new Error(complaint || error?.message));
    });
    child.stdin?.end();
  });
}

module.exports = { activate, deactivate };
