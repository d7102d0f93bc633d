// Copies the program into the extension, so that one button can install it.
"use strict";

const fs = require("node:fs");
const path = require("node:path");

const program = path.join(__dirname, "program");
fs.rmSync(program, { recursive: true, force: true });
for (const name of ["pyproject.toml", "README.md", "railspec", "grammar", "stdlib"]) {
  fs.cpSync(path.join(__dirname, "..", "..", name), path.join(program, name), {
    recursive: true,
    filter: (file) => path.basename(file) !== "__pycache__",
  });
}
