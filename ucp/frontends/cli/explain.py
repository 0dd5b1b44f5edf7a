"""`ucp explain`"""

from __future__ import annotations

import sys
from typing import Any

import click

from formalism.decoding import read_pieces
from ucp.frontends.cli import common
from ucp.textio.parser import load

_EXAMPLES = """\b
Examples:
  ucp explain --grammar english "The robot moves the box"
  ucp explain --grammar english "The robot move the box"
  ucp explain --grammar english --word box "The robot moves the box"
  ucp explain --grammar english --why-not subject "The robot move the box"
"""


@click.command("explain", epilog=_EXAMPLES)
@click.argument("text", nargs=-1)
@common.grammar_option
@click.option("--word", "words", multiple=True, metavar="FORM|N", help="Only this word, in full. May be repeated.")
@click.option("--why-not", "rule", metavar="RULE", help="Only where this rule failed, and on which test.")
@common.rules_only_option
@common.dictionary_option
@common.without_option
def command(text: tuple[str, ...], grammar: str, words: tuple[str, ...], rule: str | None, **settings: Any) -> None:
    """Show the article or rule behind each part of a parse, and what stopped the rules that failed.

    Without TEXT, it reads standard input.
    """
    from ucp.ground.showing.page import Page
    from ucp.tools.stepping.explanation import explain

    parser = load(grammar, **settings)
    given = common.argument_text(text) if text else "".join(read_pieces(sys.stdin.buffer, "<stdin>"))
    explanations = explain(parser, given)
    for explanation in [each for each in explanations if each.has_words(words)] or explanations:
        page = Page(common.uses_colour(), common.terminal_width())
        if rule:
            explanation.show_failures(page, rule, words)
        else:
            explanation.show(page, words)
        print(page, end="\n\n")
