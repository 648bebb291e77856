// Finds the program `driver`.

const { accessSync, constants, statSync } = require("node:fs");
const path = require("node:path");
const vscode = require("vscode");

const HOW_TO_INSTALL =
  "To install it, run `cargo install --locked --path driver` in a copy of Septet's source. " +
  "If you have it already, give its full path in the setting septet.driver.";

/**
 * The full path of the driver. If there is none, the user is told what to do.
 * @returns {string | undefined}
 */
function findDriver() {
  const setting = vscode.workspace.getConfiguration("septet").get("driver", "").trim();
  const name = process.platform === "win32" ? "driver.exe" : "driver";
  const folders = (process.env.PATH ?? "").split(path.delimiter);
  const candidates = setting ? [setting] : folders.map((folder) => path.join(folder, name));
  // A relative path would mean a file in whatever folder a program is run in.
  const found = candidates.find((file) => path.isAbsolute(file) && isProgram(file));
  if (!found) {
    const what = setting ? `There is no program ${setting}.` : "Septet's `driver` is not on the PATH.";
    vscode.window.showErrorMessage(`${what} ${HOW_TO_INSTALL}`, "Open the Setting").then((choice) => {
      if (choice) vscode.commands.executeCommand("workbench.action.openSettings", "septet.driver");
    });
  }
  return found;
}

/** @param {string} file */
function isProgram(file) {
  try {
    accessSync(file, constants.X_OK);
    return statSync(file).isFile();
  } catch {
    return false;
  }
}

module.exports = { findDriver };
