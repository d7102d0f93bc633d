// Installs the copy of railspec that comes with the extension, into an environment beside it.
"use strict";

const path = require("node:path");
const vscode = require("vscode");
const { pythons } = require("./locate");
const { run } = require("./programs");
const { _ } = require("./texts");

const RECENT = "import sys; sys.exit(sys.version_info < (3, 11))";

/** Whether it succeeded. It has told the user if not. */
async function install(folder, output) {
  let python;
  for (const found of pythons()) {
    if (!python && (await run(found, ["-c", RECENT], { cwd: folder })).ok) python = found;
  }
  if (!python) {
    const message = _("railspec needs Python 3.11 or later. Install it, and start VS Code again.");
    vscode.window.showErrorMessage(message, _("Get Python")).then((answer) => {
      if (answer) vscode.env.openExternal(vscode.Uri.parse("https://www.python.org/downloads/"));
    });
    return false;
  }
  const own = path.join(folder, ".venv", process.platform === "win32" ? "Scripts" : "bin", "python");
  const steps = [
    [python, ["-m", "venv", ".venv"]],
    [own, ["-m", "pip", "install", "--disable-pip-version-check", ".[cad,terrain]"]],
  ];
  const title = _("Installing railspec. It takes a few minutes.");
  return vscode.window.withProgress({ location: vscode.ProgressLocation.Notification, title }, async () => {
    for (const [command, args] of steps) {
      const done = await run(command, args, { cwd: folder });
      output.appendLine(done.output);
      if (!done.ok) {
        output.show();
        vscode.window.showErrorMessage(_("railspec was not installed. The Output panel says why."));
        return false;
      }
    }
    return true;
  });
}

module.exports = { install };
