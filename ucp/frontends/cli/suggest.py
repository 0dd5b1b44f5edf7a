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
  ucp suggest --grammar swedish --upos NOUN korpus korpora
  ucp suggest --grammar swedish --file report.txt --best 20

The more forms, the fewer articles fit. Each is printed with some of the forms
that it would give, as a comment. The exit status is 1 if none fits.
"""
_FILE = click.Path(dir_okay=False, path_type=Path)


@click.command("suggest", epilog=_EXAMPLES)
@click.argument("forms", nargs=-1, metavar="FORM...")
@common.grammar_option
@click.option("--upos", metavar="TAG", help="Only articles for this part of speech.")
@click.option("--file", "texts", type=_FILE, multiple=True, help="Propose articles for the guessed words of a text.")
@common.encoding_option
@click.option("--add", "file", type=_FILE, help="Append the best article to this file; for a text, all that are shown.")
@click.option("--best", type=click.IntRange(min=1), default=10, show_default=True, help="Print at most so many.")
@common.dictionary_option
def command(
    forms: tuple[str, ...], grammar: str, upos: str | None, texts: tuple[Path, ...], encoding: str | None,
    file: Path | None, best: int, **settings: Any,
) -> None:  # fmt: skip
    """Print the articles that analyse all the forms of a new word, best first. Give the base form first.

    With --file, print an article for each of the text's commonest words that the grammar can only guess at.
    """
    from formalism.decoding import read_source
    from ucp.ground.showing.terminal import harmless
    from ucp.tools.authoring import add_article, suggest, suggest_for_text
    from ucp.tools.authoring.suggestion import forms_given, known_upos, why_nothing_fits

    if bool(forms) == bool(texts):
        raise click.UsageError("give either the forms of a word or --file")
    forms, upos = tuple(common.argument_text((form,)) for form in forms), known_upos(upos)
    parser = load(grammar, **settings)
    if texts:
        found = suggest_for_text(parser, (read_source(path, encoding).text + "\n\n" for path in texts), best, upos)
        articles, lemmas = [each.article for each in found], [each.lemma for each in found]
        seen = [", ".join(f"{count} {form}" for form, count in each.counts.items()) + ": " for each in found]
        if not found:
            click.echo("ucp: the text has no guessed word that an article fits", err=True)
    else:
        articles = [each.article for each in suggest(parser, forms, upos)[:best]]
        lemmas, seen = [forms[0]] * len(articles), [""] * len(articles)
        if not articles:
            click.echo(harmless(f"ucp: {why_nothing_fits(parser, forms, upos)}"), err=True)
            sys.exit(1)
    width = min(max(map(len, articles), default=0), 40)
    for article, counts, given in zip(articles, seen, forms_given(parser, articles, lemmas), strict=True):
        print(harmless(f"{article:{width}}  # {counts}{given}" if counts or given else article))
    for article in (articles if texts else articles[:1]) if file else ():
        assert file is not None
        outcome = "added to" if add_article(file, article) else "already in"
        click.echo(harmless(f"ucp: {outcome} {file}: {article}"), err=True)
