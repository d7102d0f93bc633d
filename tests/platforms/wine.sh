#!/usr/bin/env bash
# Tries railspec on Windows Python 3.12 under Wine, with a Ukrainian locale (code page 1251).
# Usage: tests/platforms/wine.sh FOLDER, with the test environment's Python first on the PATH.
# It needs Debian's wine, wine64, locales and binutils, and micromamba.
set -euo pipefail
mkdir -p "$1"
work=$(cd "$1" && pwd)
cd "$(dirname "$0")/../.."
export WINEPREFIX="$work/prefix" WINEDEBUG=-all WINEDLLOVERRIDES="ucrtbase=n,b;winedbg.exe=d"

if [ ! -e "$work/ready" ]; then
  mkdir -p "$work/locales"
  localedef -i uk_UA -f UTF-8 "$work/locales/uk_UA.UTF-8"
  LOCPATH="$work/locales" LC_ALL=uk_UA.UTF-8 wine winecfg -v win10

  # It comes with Microsoft's C library. Wine's own lacks functions that SciPy calls.
  micromamba create -qy --platform win-64 -c conda-forge -p "$work/python" python=3.12
  rm -f "$work/python/DLLs/_wmi.pyd" # it hangs under Wine

  # pip reads markers for this system, so what only Windows needs is named here.
  python -m pip wheel -q --no-deps -w "$work" .
  python -m pip install -q --target "$work/python/Lib/site-packages" --platform win_amd64 \
    --python-version 3.12 --only-binary :all: "$(echo "$work"/railspec-*.whl)[terrain]" \
    numpy==2.2.1 colorama

  # Libraries in Rust want this function of Windows 10, which Wine 8 lacks.
  printf 'EXPORTS\nProcessPrng = advapi32.SystemFunction036\n' >"$work/forward.def"
  ld -m i386pep --shared -e 0 -o "$work/python/bcryptprimitives.dll" "$work/forward.def"
  touch "$work/ready"
fi

python -m pip install -q --no-deps --upgrade --ignore-requires-python --target "$work/python/Lib/site-packages" .
RAILSPEC_WINE="$work" python -m pytest -n0 tests/platforms/in_wine.py "${@:2}"
