"""The command line: a thin shell on the public API."""

from railspec.cli import process

process.tune()

try:
    from railspec.cli.program import main
except KeyboardInterrupt:  # Click is not yet there to catch it
    raise SystemExit(1) from None

__all__ = ["main"]
