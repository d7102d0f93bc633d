"""The command `lsp`."""

import os

import click


@click.command()
@click.option("--stdio", is_flag=True, hidden=True, expose_value=False)
def lsp() -> None:
    """Serve an editor, over standard input and output."""
    from railspec.lsp.server import server

    # On Windows, a library that loads while a thread waits on standard input blocks with it.
    requests = os.fdopen(os.dup(0), "rb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    server.start_io(requests)
