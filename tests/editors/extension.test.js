// The extension's own logic, against stand-ins for VS Code and its language client.
"use strict";

const assert = require("node:assert/strict");
const Module = require("node:module");
const { test } = require("node:test");
const manifest = require("../../editors/vscode/package.json");

const FOUND = { server: { command: "railspec", args: ["lsp"], cwd: "bin" }, failures: [] };
const MISSING = { advice: "Install it.", failures: ["py: no module"] };

function activated(found, answer = new Promise(() => {})) {
  const seen = { found, commands: {}, clients: [], warnings: [], log: [], updates: [] };
  const vscode = {
    ConfigurationTarget: { Global: "user", Workspace: "workspace" },
    commands: { registerCommand: (name, action) => (seen.commands[name] = action) },
    env: { language: "en" },
    window: {
      onDidChangeTextEditorSelection() {},
      createOutputChannel: () => ({ appendLine: (line) => seen.log.push(line) }),
      showWarningMessage: (text) => seen.warnings.push(text) && answer,
      showOpenDialog: async () => [{ fsPath: "clone" }],
    },
    workspace: {
      isTrusted: true,
      getConfiguration: () => ({
        get: (name) => (name === "language" ? "en" : ""),
        inspect: () => ({}),
        update: (...change) => seen.updates.push(change),
      }),
      onDidGrantWorkspaceTrust: (action) => (seen.trust = action),
      onDidChangeWorkspaceFolders() {},
      onDidChangeConfiguration: (action) => (seen.configure = action),
    },
  };
  class LanguageClient {
    onNotification() {}
    async start() {
      this.running = true;
      seen.clients.push(this);
    }
    async dispose() {
      if (!this.running) throw new Error("Client is not running");
      this.running = false;
    }
  }
  const standIns = {
    vscode,
    "vscode-languageclient/node": { LanguageClient },
    "./locate": { locate: async () => seen.found },
  };
  const file = require.resolve("../../editors/vscode");
  const load = Module._load;
  Module._load = (name, ...rest) => standIns[name] ?? load(name, ...rest);
  for (const name of Object.keys(require.cache)) delete require.cache[name];
  seen.extension = require(file);
  Module._load = load;
  seen.extension.activate({ extension: { id: "railspec.railspec" }, subscriptions: [] });
  seen.running = () => seen.clients.map((client) => client.running);
  return new Promise((resolve) => setImmediate(resolve, seen));
}

test("every command of the manifest is registered", async () => {
  const declared = manifest.contributes.commands.map(({ command }) => command);
  assert.deepEqual(Object.keys((await activated(FOUND)).commands), declared);
});

test("restarts at once leave one server, and closing leaves none", async () => {
  const seen = await activated(FOUND);
  await Promise.all([
    seen.commands["railspec.restart"](),
    seen.trust(),
    seen.configure({ affectsConfiguration: () => true }),
    seen.configure({ affectsConfiguration: () => false }),
  ]);
  assert.deepEqual(seen.running(), [false, false, false, true]);
  await seen.extension.deactivate();
  assert.ok(!seen.running().includes(true));
});

test("a server that died can be restarted", async () => {
  const seen = await activated(FOUND);
  seen.clients[0].running = false;
  await seen.commands["railspec.restart"]();
  assert.deepEqual(seen.running(), [false, true]);
});

test("an unanswered message does not hold up a restart", async () => {
  const seen = await activated(MISSING);
  assert.deepEqual(seen.warnings, ["Install it."]);
  assert.equal(seen.log[0], "Tried py: no module");
  seen.found = FOUND;
  await seen.commands["railspec.restart"]();
  assert.deepEqual(seen.running(), [true]);
});

test("the folder chosen from the message is kept for the user", async () => {
  const seen = await activated(MISSING, "Choose the folder");
  assert.deepEqual(seen.updates, [["path", "clone", "user"]]);
});
