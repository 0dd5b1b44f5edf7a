"""`ucp serve`"""

from __future__ import annotations

import importlib.util
import threading
from pathlib import Path
from typing import Any

import click

from formalism.diagnostics import UcpError
from ucp.frontends.cli import common
from ucp.textio.inputs import INPUTS

_EXAMPLES = """\b
Examples:
  ucp serve --grammar swedish
  ucp serve --grammar english "She opens the door with a key."
  ucp serve --grammar my-grammar --corpus text.txt --port 8000 --no-browser

The first line of output is the address, with the token that the page needs. Ctrl-C ends it.
"""


@click.command("serve", epilog=_EXAMPLES)
@click.argument("text", nargs=-1)
@common.grammar_option
@click.option("--port", type=click.IntRange(0, 65535), default=0, metavar="N", help="0, the default, takes a free one.")
@click.option("--no-browser", is_flag=True, help="Only print the address.")
@click.option(
    "--corpus", type=click.Path(exists=True, dir_okay=False, path_type=Path), metavar="FILE",
    help="A text to go through, and to try each mend on.",
)  # fmt: skip
@click.option("--input", type=click.Choice(INPUTS), default="auto", help="The kind of corpus, if it is not detected.")
@common.encoding_option
@click.option(
    "--save-to", type=click.Path(file_okay=False, path_type=Path), metavar="FOLDER",
    help="Where changes to a bundled grammar are saved.  [default: my-NAME]",
)  # fmt: skip
@common.rules_only_option
@common.without_option
def command(
    text: tuple[str, ...], grammar: str, port: int, no_browser: bool, corpus: Path | None, input: str,
    encoding: str | None, **settings: Any,
) -> None:  # fmt: skip
    """Open the workbench in the browser: see trees, ask why, mend, and step through the chart."""
    if importlib.util.find_spec("tornado") is None:
        raise UcpError("the workbench in the browser needs Tornado: pip install 'uppsala-chart-processor[web]'")
    import webbrowser

    from formalism.decoding import read_file
    from ucp.frontends.web.desk import Desk
    from ucp.frontends.web.server import Server
    from ucp.ground.showing.terminal import without_controls
    from ucp.textio.inputs.docx import read_zip
    from ucp.tools.editing.workspace import shown_path
    from ucp.tools.reviewing import Review
    from ucp.tools.stepping.session import Session

    desk = Desk(Session(grammar, **settings), common.argument_text(text))
    if corpus:
        desk.review = Review(desk.parser, "".join(read_file(corpus, encoding, read_zip=read_zip)), corpus.name, input)
    server = Server(desk, port)
    print(server.address, flush=True)
    folder = shown_path(desk.workspace.folder)
    earlier = ", whose earlier changes are in use" * (desk.workspace.grammar != grammar)
    try:
        click.echo(f"Changes are saved in {folder}{earlier}. Ctrl-C ends the workbench.", err=True)
        if not no_browser:  # a browser in the terminal would not return
            threading.Thread(target=webbrowser.open, args=[server.address], daemon=True).start()
        server.run()
    finally:
        if lines := list(desk.workspace.differences()):
            click.echo(without_controls("\n".join(["These changes were not saved:", *lines])), err=True)
