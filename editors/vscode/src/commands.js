// Building the note, and starting from a starter.
"use strict";

const path = require("node:path");
const vscode = require("vscode");
const { railspec } = require("./programs");
const { _, language } = require("./texts");

const FORMATS = [
  { label: "Word", format: "docx", file: "report.docx" },
  { label: "PDF", format: "pdf", file: "report.pdf" },
  { label: "Excel", format: "xlsx", file: "tables.xlsx" },
  { label: "HTML", format: "html", file: "report.html" },
];

const starters = () => [
  { name: "traction", label: _("Traction calculation") },
  { name: "classroom", label: _("Classroom tasks: mass, starting, length and straightening") },
  { name: "profile", label: _("Analysis and straightening of a profile") },
  { name: "new-line", label: _("Design of a new line") },
  { name: "local-work", label: _("Local work of a section") },
  { name: "day-graph", label: _("The day's train graph") },
  { name: "suburban", label: _("Zones and timetable of a suburban line") },
];

/** Into `build/NAME` beside the file. Without a format, the user is asked for one. */
async function build(server, output, document, format) {
  const chosen =
    FORMATS.find((it) => it.format === format) ??
    (await vscode.window.showQuickPick(FORMATS, { title: _("Build the note as") }));
  if (!chosen) return;
  if (document.isUntitled) return void vscode.window.showWarningMessage(_("Save the file first."));
  // The files that it uses are read from the disk too.
  for (const it of vscode.workspace.textDocuments) {
    if (it.isDirty && !it.isUntitled && it.languageId === "railspec") await it.save();
  }
  const source = path.parse(document.uri.fsPath);
  const file = vscode.Uri.file(path.join(source.dir, "build", source.name, chosen.file));
  const words = [document.uri.fsPath, "--format", chosen.format, "--out", path.dirname(file.fsPath)];
  const stamp = () => vscode.workspace.fs.stat(file).then((it) => it.mtime, () => null);
  const before = await stamp();
  const done = await vscode.window.withProgress(
    { location: vscode.ProgressLocation.Notification, title: _("Building the note…") },
    () => railspec(server, "build", ...words),
  );
  output.appendLine(done.output);
  // A design that fails is written too.
  if (!done.ok && (await stamp()) === before) {
    output.show(true);
    vscode.window.showErrorMessage(_("Nothing was written. The Output panel says why."));
    return;
  }
  const wrote = done.ok ? _("Wrote {0}.", file.fsPath) : _("Wrote {0}. The design has errors.", file.fsPath);
  vscode.window.showInformationMessage(wrote, _("Open")).then((answer) => {
    if (answer) vscode.env.openExternal(file);
  });
}

/** Gives the new file, opened; or nothing. */
async function start(server, output) {
  const starter = await vscode.window.showQuickPick(starters(), { title: _("Start from") });
  const folder = vscode.workspace.workspaceFolders?.[0].uri;
  const file =
    starter &&
    (await vscode.window.showSaveDialog({
      defaultUri: folder && vscode.Uri.joinPath(folder, `${starter.name}.rail`),
      filters: { railspec: ["rail"] },
    }));
  if (!file) return;
  // The dialog has asked before overwriting the name that it gave, and no other.
  const isWhole = /\.rail$/i.test(file.fsPath);
  const name = isWhole ? file.fsPath : `${file.fsPath}.rail`;
  const words = [name, "--kind", starter.name, "--lang", language(), ...(isWhole ? ["--force"] : [])];
  const done = await railspec(server, "new", ...words);
  if (done.ok) return (await vscode.window.showTextDocument(vscode.Uri.file(name), { preview: false })).document;
  output.appendLine(done.output);
  output.show(true);
}

module.exports = { build, start };
