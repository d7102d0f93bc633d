"""The command `lsp`."""

import click


@click.command()
@click.option("--stdio", is_flag=True, hidden=True, expose_value=False)
def lsp() -> None:
    """Serve an editor, over standard input and output."""
    from railspec.lsp.server import server

    server.start_io()
