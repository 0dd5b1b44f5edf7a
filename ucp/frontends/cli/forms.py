"""`ucp forms`"""

from __future__ import annotations

import json
import sys
from itertools import groupby
from typing import Any

import click

from ucp.frontends.cli import common
from ucp.textio.parser import load

_EXAMPLES = """\b
Examples:
  ucp forms --grammar swedish flicka
  ucp forms --grammar german --format json aufgeben
  ucp forms --grammar swedish --every-word --format json > forms.jsonl

The exit status is 1 if a lemma has no forms.
"""


@click.command("forms", epilog=_EXAMPLES)
@click.argument("lemmas", nargs=-1, metavar="LEMMA...")
@common.grammar_option
@common.dictionary_option
@common.without_option
@click.option("--format", "kind", type=click.Choice(["table", "json"]), default="table", show_default=True)
@click.option("--all", "in_full", is_flag=True, help="Leave nothing out, such as forms with clitics.")
@click.option("--every-word", is_flag=True, help="List the whole dictionary.")
def command(lemmas: tuple[str, ...], grammar: str, kind: str, in_full: bool, every_word: bool, **settings: Any) -> None:
    """List the forms of a lemma, by the articles and rules that parse them."""
    from ucp.ground.showing.page import Page
    from ucp.ground.showing.terminal import harmless
    from ucp.tools.authoring import all_forms, forms
    from ucp.tools.authoring.inflection import why_no_forms
    from ucp.tools.authoring.table import show_forms

    if bool(lemmas) == every_word:
        raise click.UsageError("give either a lemma or --every-word")
    parser, status, gap = load(grammar, **settings), 0, ""
    texts = [common.argument_text((lemma,)) for lemma in lemmas]
    listed = ((lemma, list(group)) for lemma, group in groupby(all_forms(parser), lambda each: each.lemma))
    for lemma, found in listed if every_word else ((text, forms(parser, text, in_full)) for text in texts):
        if not found:
            click.echo(harmless(f"ucp: {why_no_forms(parser, lemma)}"), err=True)
            status = 1
        elif kind == "json":
            print("\n".join(json.dumps(each._asdict(), ensure_ascii=False) for each in found))
        else:
            show_forms(page := Page(common.uses_colour(), common.terminal_width()), found, in_full)
            print(f"{gap}{page}")
            gap = "\n"
    sys.exit(status)
