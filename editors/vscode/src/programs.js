// Runs a program to its end, with no shell between.
"use strict";

const { execFile } = require("node:child_process");

/** Gives `{ok, output}`. */
function run(command, args, options = {}) {
  const all = { windowsHide: true, maxBuffer: 2 ** 26, ...options };
  return new Promise((resolve) => {
    execFile(command, args, all, (error, output, complaint) => {
      const reason = error?.killed ? "it did not answer in time" : error?.message;
      resolve({ ok: !error, output: (output + complaint).trim() || (reason ?? "").trim() });
    });
  });
}

/** The same railspec that serves the editor, with another command. */
function railspec({ command, args, cwd }, ...words) {
  const env = { ...process.env, PYTHONIOENCODING: "utf-8" };
  return run(command, [...args.slice(0, -1), ...words], { cwd, env });
}

module.exports = { run, railspec };
