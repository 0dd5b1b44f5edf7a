"""Commands about single words, in or out of the loaded sentence."""

from __future__ import annotations

from formalism.diagnostics import UcpError
from ucp.frontends.repl.commands import command
from ucp.frontends.repl.shell import Shell
from ucp.ground.showing.page import counted
from ucp.tools.authoring.entry import lookup
from ucp.tools.authoring.inflection import forms as forms_of
from ucp.tools.authoring.inflection import why_no_forms
from ucp.tools.authoring.suggestion import forms_given, suggest, why_nothing_fits
from ucp.tools.authoring.table import show_forms

_SUGGESTIONS_SHOWN = 10


@command("lookup WORD…", completes="WORD HEADWORD")
def look_up(shell: Shell, argument: str) -> None:
    """Show a word's readings out of context, with their morphs and articles."""
    if not argument:
        raise UcpError("name a word: lookup WORD…")
    for word in argument.split():
        lookup(shell.session.parser, word).show(shell.page, "`suggest`")


@command("forms LEMMA", completes="HEADWORD")
def list_forms(shell: Shell, lemma: str) -> None:
    """Show the forms that the articles give a lemma."""
    if not lemma:
        raise UcpError("name a word: forms LEMMA")
    if not (found := forms_of(shell.session.parser, lemma)):
        raise UcpError(why_no_forms(shell.session.parser, lemma))
    show_forms(shell.page, found)


@command("suggest FORM…", completes="WORD")
def find_articles(shell: Shell, argument: str) -> None:
    """Find articles for a new word from its forms; `add N` takes one.

    Give the base form first. The more forms, the fewer articles fit.
    """
    parser, forms = shell.session.parser, argument.split()
    shell.suggested = []  # so that `add 1` never takes an article for an earlier word
    found = suggest(parser, forms)
    if not found:
        raise UcpError(why_nothing_fits(parser, forms))
    shell.suggested = [each.article for each in found[:_SUGGESTIONS_SHOWN]]
    given = forms_given(parser, shell.suggested, forms[:1] * len(shell.suggested))
    for number, (article, own) in enumerate(zip(shell.suggested, given, strict=True), 1):
        shell.page.wrap((f"{number:>3}  ", "bold"), article)
        if own:
            shell.page.clipped_line("     ", (own, "dim"))
    more = len(found) - len(shell.suggested)
    rest = f" More forms would narrow down these and {counted(more, 'other')}." * bool(more)
    shell.page.wrap((f"`add 1` adds the first.{rest}", "dim"))
