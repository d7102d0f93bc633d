#!/usr/bin/env bash
# Tries the packaged extension in real VS Code (code-server, on loopback), driven by Chromium.
# Usage: tests/platforms/vscode.sh FOLDER, with the test environment's Python first on the PATH.
# It needs Node.js 20 with its headers, a C++ compiler and Chromium. Screenshots go into FOLDER.
set -euo pipefail
mkdir -p "$1"
work=$(cd "$1" && pwd)
cd "$(dirname "$0")/../.."

if [ ! -e "$work/package/ready" ]; then (
  cd "$work"
  tar xzf "$(npm pack --silent code-server@4.96.4)"
  cd package
  rm lib/vscode/npm-shrinkwrap.json # it pins a dependency in git
  for part in . lib/vscode lib/vscode/extensions; do
    (cd $part && npm install --silent --omit=dev --ignore-scripts)
  done
  ln -sfn node_modules lib/vscode/node_modules.asar
  npm rebuild --nodedir=/usr argon2
  (cd lib/vscode && npm rebuild --nodedir=/usr @vscode/spdlog @parcel/watcher native-watchdog)
  touch ready
) fi

(cd editors/vscode && npm run --silent package >/dev/null && mv railspec.vsix "$work")
RAILSPEC_VSCODE="$work" python -m pytest -n0 tests/platforms/in_vscode.py "${@:2}"
