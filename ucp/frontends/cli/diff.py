"""`ucp diff`"""

from __future__ import annotations

import json
from typing import Any

import click

from ucp.frontends.cli import common
from ucp.textio.inputs import INPUTS
from ucp.textio.parser import load

_EXAMPLES = """\b
Examples:
  ucp diff --grammar my-swedish --against swedish --file text.txt
  ucp diff --grammar my-swedish --against swedish --rules-only --format json < text.txt

Lines with - are the old grammar's, and those with + the new one's. --dictionary and
--without apply to the new grammar only. The exit status is 0 also if sentences differ.
"""


@click.command("diff", epilog=_EXAMPLES)
@click.argument("text", nargs=-1)
@common.grammar_option
@click.option("--against", required=True, metavar="NAME|FOLDER", help="The old grammar.")
@click.option(
    "--file", "files", multiple=True, type=click.Path(readable=False), metavar="PATH…",
    help="Read these files; - is standard input.",
)  # fmt: skip
@click.option("--format", type=click.Choice(["text", "json"]), default="text", show_default=True)
@click.option("--input", type=click.Choice(INPUTS), default="text", help="As for 'ucp parse'.")
@common.rules_only_option
@common.dictionary_option
@common.without_option
@common.encoding_option
def command(
    text: tuple[str, ...], grammar: str, against: str, files: tuple[str, ...], format: str, input: str,
    rules_only: bool, encoding: str | None, **settings: Any,
) -> None:  # fmt: skip
    """Show the sentences that two grammars parse differently, with the arcs and the rules."""
    from ucp.ground.showing.page import Page, counted
    from ucp.tools.corpus import Files, Input
    from ucp.tools.diffing import compared

    is_typed = text and not files
    inputs = (
        [Input("<argument>", [common.argument_text(text)])] if is_typed else Files([*files, *text] or ["-"], encoding)
    )
    new, old = load(grammar, rules_only=rules_only, **settings), load(against, rules_only=rules_only)
    sentences = changed = 0
    for each in inputs:
        for difference in compared(new, old, each.pieces, input, each.name):
            sentences, changed = sentences + 1, changed + bool(difference)
            if difference and format == "json":
                print(json.dumps(difference.to_json(), ensure_ascii=False), flush=True)
            elif difference:
                difference.show(page := Page(common.uses_colour(), common.terminal_width()))
                print(page, end="\n\n", flush=True)
    if format == "text":
        print(f"{changed} of {counted(sentences, 'sentence')} changed")
