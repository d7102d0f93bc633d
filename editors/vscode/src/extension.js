// Starts `railspec lsp`, and starts it anew when the way to it may have changed.
"use strict";

const path = require("node:path");
const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");
const commands = require("./commands");
const { install } = require("./install");
const { locate } = require("./locate");
const { Previews } = require("./preview");
const texts = require("./texts");

const { _ } = texts;
/** The copy of railspec that comes with the extension. */
const OWN_PROGRAM = path.join(__dirname, "..", "program");

let client;
let found = {};
let output;
let previews;
let queue = Promise.resolve();

function activate(context) {
  output = vscode.window.createOutputChannel("railspec");
  previews = new Previews(build);
  const actions = { preview, build: () => build(), new: startFile, install: installOwn, restart, choose };
  context.subscriptions.push(
    output,
    ...Object.entries(actions).map(([name, it]) => vscode.commands.registerCommand(`railspec.${name}`, it)),
    vscode.window.onDidChangeTextEditorSelection((change) => previews.followCursor(change)),
    vscode.workspace.onDidGrantWorkspaceTrust(restart),
    vscode.workspace.onDidChangeWorkspaceFolders(restart),
    vscode.workspace.onDidChangeConfiguration(
      (change) => change.affectsConfiguration("railspec") && restart(),
    ),
  );
  restart();
}

/** The running program; or else nothing, and the user is told how to get it. */
async function server() {
  await queue;
  if (!found.server) offerHelp();
  return found.server;
}

function openFile() {
  const editors = [vscode.window.activeTextEditor, ...vscode.window.visibleTextEditors];
  const document = editors.find((it) => it?.document.languageId === "railspec")?.document;
  if (!document) vscode.window.showWarningMessage(_("Open a .rail file first."));
  return document;
}

async function preview() {
  const document = openFile();
  if (document && (await server())) previews.show(document);
}

async function build(document = openFile(), format = undefined) {
  if (document && (await server())) await commands.build(found.server, output, document, format);
}

async function startFile() {
  const document = (await server()) && (await commands.start(found.server, output));
  if (document) previews.show(document);
}

function installOwn() {
  return inTurn(async () => {
    await stop(); // on Windows a running program cannot be replaced
    await install(OWN_PROGRAM, output);
    await start();
  });
}

function deactivate() {
  return inTurn(stop);
}

function restart() {
  return inTurn(() => stop().then(start));
}

/** One step at a time, so that two restarts never leave two servers. */
function inTurn(step) {
  queue = queue.then(step).catch((error) => output.appendLine(String(error)));
  return queue;
}

async function start() {
  const settings = vscode.workspace.getConfiguration("railspec");
  texts.choose(settings.get("language"), vscode.env.language, Intl.DateTimeFormat().resolvedOptions().locale);
  found = await locate({
    setting: settings.get("path"),
    own: OWN_PROGRAM,
    folders: (vscode.workspace.workspaceFolders ?? [])
      .filter((folder) => folder.uri.scheme === "file")
      .map((folder) => folder.uri.fsPath),
    trusted: vscode.workspace.isTrusted,
  });
  const { server, advice, failures } = found;
  for (const failure of failures) output.appendLine(`Tried ${failure}`);
  if (!server) {
    output.appendLine(advice);
    offerHelp(); // not awaited: a message may stay unanswered for good
    return;
  }
  const { command, args, cwd } = server;
  output.appendLine(`Starting ${command} ${args.join(" ")}`);
  client = new LanguageClient(
    "railspec",
    "railspec",
    { command, args, options: { cwd } },
    {
      documentSelector: ["file", "untitled"].map((scheme) => ({ scheme, language: "railspec" })),
      outputChannel: output,
    },
  );
  await client.start(); // which shows its own message if it fails
  previews.connect(client);
}

async function stop() {
  const stopping = client;
  client = undefined;
  // A client whose server has died refuses to stop, and that must not prevent the next start.
  await stopping?.dispose().catch((error) => output.appendLine(String(error)));
}

async function offerHelp() {
  const trust = () => vscode.commands.executeCommand("workbench.trust.manage");
  const isSet = vscode.workspace.isTrusted && vscode.workspace.getConfiguration("railspec").get("path");
  const actions = {
    ...(isSet ? {} : { [_("Install")]: installOwn }),
    ...(vscode.workspace.isTrusted ? { [_("Choose the folder")]: choose } : { [_("Manage trust")]: trust }),
    [_("Details")]: () => output.show(),
  };
  const answer = await vscode.window.showWarningMessage(found.advice, ...Object.keys(actions));
  await actions[answer]?.();
}

async function choose() {
  const chosen = await vscode.window.showOpenDialog({
    title: _("The folder in which railspec was installed"),
    canSelectFiles: false,
    canSelectFolders: true,
  });
  if (!chosen) return;
  const settings = vscode.workspace.getConfiguration("railspec");
  if (settings.get("path") === chosen[0].fsPath) return restart();
  // The workspace's own value would hide one that is written for the user.
  const { Global, Workspace } = vscode.ConfigurationTarget;
  const target = settings.inspect("path").workspaceValue === undefined ? Global : Workspace;
  await settings.update("path", chosen[0].fsPath, target);
}

module.exports = { activate, deactivate };
