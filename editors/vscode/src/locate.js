// Finds the railspec program. It knows nothing of VS Code, so that plain node can test it.
"use strict";

const fs = require("node:fs");
const os = require("node:os");
const paths = require("node:path");
const { run } = require("./programs");
const { _ } = require("./texts");

// A first start compiles the Python modules, with an antivirus reading each one.
const PROBE_MILLISECONDS = 60_000;

const thisMachine = {
  windows: process.platform === "win32",
  home: os.homedir(),
  searchPath: process.env.PATH ?? "",

  isProgram(file) {
    try {
      // Not stat: the Python of the Microsoft Store is a link that cannot be followed.
      return !fs.lstatSync(file).isDirectory();
    } catch {
      return false;
    }
  },

  /** Why a server would not start, or null if it would. */
  async probe({ command, args, cwd }) {
    const { ok, output } = await run(command, [...args, "--help"], { cwd, timeout: PROBE_MILLISECONDS });
    return ok ? null : output.split("\n").pop();
  },
};

const programName = (name, machine) => (machine.windows && !/\.exe$/i.test(name) ? `${name}.exe` : name);

function searched(name, machine) {
  const path = machine.windows ? paths.win32 : paths.posix;
  // A relative entry would stand for whatever folder is open, trusted or not.
  const folders = machine.searchPath.split(path.delimiter).map(unquoted).filter(path.isAbsolute);
  return folders.map((folder) => path.join(folder, programName(name, machine)));
}

function pythons(machine = thisMachine) {
  const names = machine.windows ? ["py", "python"] : ["python3"];
  return names.flatMap((name) => searched(name, machine)).filter(machine.isProgram);
}

/** The files that may be the program, the most wanted first. */
function places({ setting, folders, trusted, own }, machine) {
  const path = machine.windows ? paths.win32 : paths.posix;
  const program = (name) => programName(name, machine);
  const inEnvironment = (folder) =>
    ["Scripts", "bin"].map((scripts) => path.join(folder, scripts, program("railspec")));
  const inProject = (folder) => inEnvironment(path.join(folder, ".venv"));
  const onPath = (name) => searched(name, machine);

  if (!setting) {
    const projects = [...(trusted ? folders : []), ...(own ? [own] : [])];
    return [...projects.flatMap(inProject), ...onPath("railspec"), ...pythons(machine)];
  }
  const given = setting
    .replace(/^~(?=$|[\\/])/, () => machine.home)
    .replace(/^\$\{workspaceFolder\}/, ".");
  const meant = path.isAbsolute(given) ? [given] : folders.map((folder) => path.join(folder, given));
  return [
    ...meant.flatMap((place) => [
      program(place),
      ...inProject(place),
      ...inEnvironment(place),
      path.join(place, program("railspec")),
    ]),
    ...(/[\\/]/.test(given) ? [] : onPath(given)),
  ];
}

/** Explorer's "Copy as path" puts quotes round a path. */
function unquoted(text) {
  return text.trim().replace(/^"(.*)"$/, "$1");
}

function serverAt(command, machine) {
  const path = machine.windows ? paths.win32 : paths.posix;
  const isPython = /^(py|python[\d.]*)(\.exe)?$/i.test(path.basename(command));
  // `python -m` imports from the current folder first, so that must not be the workspace.
  return { command, args: isPython ? ["-m", "railspec", "lsp"] : ["lsp"], cwd: path.dirname(command) };
}

/**
 * The first server that works, as `{server, failures}`; or `{advice, failures}` if there is none.
 * A setting that leads nowhere is reported: another railspec in its place might calculate otherwise.
 */
async function locate({ setting, folders, trusted, own }, machine = thisMachine) {
  const workspace = { setting: trusted ? unquoted(String(setting ?? "")) : "", folders, trusted, own };
  const failures = [];
  for (const file of new Set(places(workspace, machine))) {
    if (!machine.isProgram(file)) continue;
    const server = serverAt(file, machine);
    const reason = await machine.probe(server).catch((error) => error.message);
    if (reason === null) return { server, failures };
    failures.push(`${file} ${server.args.join(" ")}: ${reason}`);
  }
  return { advice: advice(workspace), failures };
}

function advice({ setting, trusted }) {
  if (setting) {
    return _('The setting railspec.path is "{0}", but no working railspec is there. Choose another folder, or clear the setting.', setting);
  }
  const missing = _("The railspec program was not found, so .rail files are not checked. Press Install to get it.");
  return trusted ? missing : `${missing} ${_("If it is installed, trust this folder: Restricted Mode limits the search.")}`;
}

module.exports = { locate, pythons, thisMachine };
