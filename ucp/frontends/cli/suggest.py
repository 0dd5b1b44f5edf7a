"""`ucp suggest`"""

from __future__ import annotations

import sys
from pathlib import Path
from typing import Any

import click

from ucp.frontends.cli import common
from ucp.textio.parser import load

_EXAMPLES = """\b
Examples:
  ucp suggest --grammar english gadget gadgets
  ucp suggest --grammar english --add mine.dict lift lifts lifted

The more forms, the fewer articles fit. A word with several stems gets an
article for each, on one line. The exit status is 1 if none does.
"""


@click.command("suggest", epilog=_EXAMPLES)
@click.argument("forms", nargs=-1, required=True, metavar="FORM...")
@common.grammar_option
@click.option(
    "--add", "file", type=click.Path(dir_okay=False, path_type=Path), help="Append the best article to this file."
)
@click.option("--best", type=click.IntRange(min=1), default=10, show_default=True, help="Print at most so many.")
@common.dictionary_option
def command(forms: tuple[str, ...], grammar: str, file: Path | None, best: int, **settings: Any) -> None:
    """Print the articles that analyse all the forms of a new word, best first. Give the base form first."""
    from ucp.ground.showing.terminal import harmless
    from ucp.tools.authoring import add_article, suggest
    from ucp.tools.authoring.suggestion import why_nothing_fits

    forms = tuple(common.argument_text((form,)) for form in forms)
    parser = load(grammar, **settings)
    suggestions = suggest(parser, forms)
    if not suggestions:
        click.echo(harmless(f"ucp: {why_nothing_fits(parser, forms)}"), err=True)
        sys.exit(1)
    for suggestion in suggestions[:best]:
        print(suggestion.article)
    if file:
        outcome = "added to" if add_article(file, suggestions[0].article) else "already in"
        click.echo(f"ucp: {outcome} {file}: {suggestions[0].article}", err=True)
