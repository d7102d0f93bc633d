"use strict";

const assert = require("node:assert/strict");
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const { test } = require("node:test");
const { locate, thisMachine } = require("../../editors/vscode/src/locate");

const VENV = "D:\\Проєкт 1\\.venv\\Scripts\\railspec.exe";
const CLONE = "C:\\Users\\me\\railspec\\.venv\\Scripts\\railspec.exe";
const ON_PATH = "C:\\My Tools\\railspec.exe";
const PY = "C:\\Windows\\py.exe";
const ALL = [VENV, CLONE, ON_PATH, PY];

function onWindows(files, workspace = {}, broken = []) {
  return locate(
    { setting: "", folders: ["D:\\Other", "D:\\Проєкт 1"], trusted: true, ...workspace },
    {
      windows: true,
      home: "C:\\Users\\me",
      searchPath: '.;;C:\\Windows;"C:\\My Tools"',
      isProgram: (file) => files.includes(file),
      probe: async ({ command }) => (broken.includes(command) ? "too old" : null),
    },
  );
}

test("the order is .venv, PATH, Python", async () => {
  assert.equal((await onWindows(ALL)).server.command, VENV);
  assert.equal((await onWindows([PY, ON_PATH])).server.command, ON_PATH);
  assert.deepEqual((await onWindows([PY])).server, {
    command: PY,
    args: ["-m", "railspec", "lsp"],
    cwd: "C:\\Windows",
  });
});

test("on Linux and macOS it is bin/ and python3", async () => {
  const files = ["/p/.venv/bin/railspec", "/usr/bin/railspec", "/usr/bin/python3"];
  const machine = { searchPath: "/usr/bin", isProgram: (file) => files.includes(file), probe: async () => null };
  for (; files.length; files.shift()) {
    assert.equal((await locate({ folders: ["/p"], trusted: true }, machine)).server.command, files[0]);
  }
});

for (const [setting, command] of [
  [CLONE, CLONE],
  [` "${CLONE}" `, CLONE],
  [CLONE.replace(".exe", ""), CLONE],
  ["C:\\Users\\me\\railspec", CLONE],
  ["C:/Users/me/railspec/.venv", CLONE],
  ["~\\railspec\\.venv\\Scripts", CLONE],
  ["${workspaceFolder}/.venv", VENV],
  [".venv", VENV],
  ["railspec", ON_PATH],
  ["py", PY],
]) {
  test(`the setting may be ${setting}`, async () => {
    assert.equal((await onWindows(ALL, { setting })).server.command, command);
  });
}

test("a setting that leads nowhere is reported, not passed over", async () => {
  const { server, advice } = await onWindows(ALL, { setting: "E:\\gone" });
  assert.equal(server, undefined);
  assert.match(advice, /railspec\.path is "E:\\gone"/);
});

test("an untrusted workspace has no say", async () => {
  const workspace = { trusted: false, setting: VENV };
  assert.equal((await onWindows([...ALL, "railspec.exe"], workspace)).server.command, ON_PATH);
  assert.match((await onWindows([VENV], workspace)).advice, /trust this folder/);
});

test("a program that does not work is noted and passed over", async () => {
  const { server, failures } = await onWindows(ALL, {}, [VENV]);
  assert.equal(server.command, ON_PATH);
  assert.deepEqual(failures, [`${VENV} lsp: too old`]);
});

test("with nothing found, it says how to install", async () => {
  assert.match((await onWindows([PY], {}, [PY])).advice, /Press Install/);
});

test("real programs are tried", { skip: thisMachine.windows }, async (t) => {
  const root = fs.mkdtempSync(path.join(os.tmpdir(), "колія "));
  t.after(() => fs.rmSync(root, { recursive: true }));
  const project = (name, script, mode) => {
    const scripts = path.join(root, name, ".venv", "bin");
    fs.mkdirSync(scripts, { recursive: true });
    fs.writeFileSync(path.join(scripts, "railspec"), `#!/bin/sh\n${script}\n`, { mode });
    return path.join(root, name);
  };
  const folders = [
    project("locked", "", 0o644),
    project("old", "echo Usage >&2; echo No such command >&2; exit 2", 0o755),
    project("good", 'test "$*" = "lsp --help"', 0o755),
  ];
  const { server, failures } = await locate({ folders, trusted: true });
  assert.ok(server.command.startsWith(folders[2]));
  assert.match(failures[0], /EACCES/);
  assert.match(failures[1], /lsp: No such command$/);
});
