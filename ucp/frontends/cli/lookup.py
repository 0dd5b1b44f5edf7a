"""`ucp lookup`"""

from __future__ import annotations

from typing import Any

import click

from ucp.frontends.cli import common
from ucp.textio.parser import load

_EXAMPLES = """\b
Examples:
  ucp lookup --grammar swedish flickornas bilnycklar
  ucp lookup --grammar finnish --dictionary mine.dict blogissa
"""


@click.command("lookup", epilog=_EXAMPLES)
@click.argument("words", nargs=-1, required=True, metavar="WORD...")
@common.grammar_option
@common.dictionary_option
@common.without_option
def command(words: tuple[str, ...], grammar: str, **settings: Any) -> None:
    """Show each word's readings, with their morphs and articles."""
    from ucp.ground.showing.page import Page
    from ucp.tools.authoring import lookup

    parser = load(grammar, **settings)
    page = Page(common.uses_colour(), common.terminal_width())
    for word in words:
        lookup(parser, common.argument_text((word,))).show(page)
    print(page)
