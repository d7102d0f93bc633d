"""The command `preview`."""

from pathlib import Path

import click

from railspec.cli import options
from railspec.core.i18n import _


@click.command()
@click.argument("file", type=options.FILE)
@click.option(
    "--port",
    metavar="N",
    type=click.IntRange(0, 65535),
    default=0,
    help="The port to listen on. By default a free one.",
)
@click.option("--no-browser", is_flag=True, help="Only print the address.")
@options.lang
def preview(file: Path, port: int, no_browser: bool, lang: str | None) -> None:
    """Show the report in the browser, and follow every change.

    \b
    Examples:
      railspec preview line.rail
      railspec preview line.rail --port 8000 --no-browser
    """
    import webbrowser

    from railspec.preview import server

    click.get_current_context().with_resource(options.spoken(lang, file))
    try:
        listener = server.listen(port)
    except OSError as failure:
        message = _("cannot listen on port {port}: {cause}", port=port, cause=failure.strerror)
        hint = _("leave out `--port`, and a free one is taken")
        raise click.ClickException(f"{message}; {hint}") from None
    address = f"http://127.0.0.1:{listener.getsockname()[1]}/"

    def announce() -> None:
        click.echo(_("the report is at {address} ; Ctrl+C stops", address=address))
        if not no_browser:
            webbrowser.open(address)

    server.serve(file, lang, listener, announce)
