"""`ucp mend`"""

from __future__ import annotations

import shlex
import sys
from pathlib import Path

import click

from ucp.frontends.cli import common
from ucp.textio.inputs import INPUTS

_EXAMPLES = """\b
A FACT is one argument:
  "head relation dependent"    an arc
  "root form"                  the root
  "form/lemma/UPOS"            a reading
  "not …"                      any of these must not hold
Where a form occurs twice, form#2 is the second.

\b
Examples:
  ucp mend --grammar english "She opens the door with a key." "door nmod key"
  ucp mend --grammar my-grammar --save --corpus text.txt "The work moves." "moves/move/VERB"

The exit status is 1 if no edit was found that makes the facts hold.
"""


@click.command("mend", epilog=_EXAMPLES)
@click.argument("text")
@click.argument("facts", nargs=-1, required=True, metavar="FACT...")
@common.grammar_option
@click.option("--save", is_flag=True, help="Write the narrowest proposal into the grammar.")
@click.option("--choose", type=click.IntRange(1), metavar="N", help="With --save: write proposal N instead.")
@click.option(
    "--save-to", type=click.Path(file_okay=False, path_type=Path), metavar="FOLDER",
    help="Where mends of a bundled grammar go, as a grammar that extends it.  [default: my-NAME]",
)  # fmt: skip
@click.option(
    "--corpus", type=click.Path(exists=True, dir_okay=False, path_type=Path), metavar="FILE",
    help="Count the sentences of this text that each proposal changes.",
)  # fmt: skip
@click.option("--input", type=click.Choice(INPUTS), help="The kind of corpus.  [default: text; conllu for *.conllu]")
@common.encoding_option
@common.dictionary_option
def command(
    text: str, facts: tuple[str, ...], grammar: str, save: bool, choose: int | None, save_to: Path | None,
    corpus: Path | None, input: str | None, encoding: str | None, dictionaries: tuple[Path, ...],
) -> None:  # fmt: skip
    """Say why some facts do not hold of a sentence, and propose edits that make them hold."""
    from formalism.decoding import read_text
    from ucp.ground.manifest import read_manifest
    from ucp.ground.showing.page import Page
    from ucp.tools.editing.workspace import shown_path
    from ucp.tools.mending import mend

    if choose and not save:
        raise click.UsageError("--choose says which proposal --save writes: give both")
    if save and save_to is None:
        save_to = Path(f"my-{read_manifest(grammar).folder.name}")
    mending = mend(
        grammar,
        common.argument_text((text,)),
        [common.argument_text((fact,)) for fact in facts],
        corpus=read_text(corpus, encoding) if corpus else None,
        corpus_input=input or ("conllu" if corpus and corpus.suffix == ".conllu" else "text"),
        save_to=save_to,
        dictionaries=dictionaries,
    )
    page = Page(common.uses_colour(), common.terminal_width())
    mending.show(page, (choose or 1) if save else None)
    page.gap()
    if not mending.is_needed:
        page.line("There is nothing to mend.")
    elif not mending.proposals:
        page.line("No edit was found under which that holds. Nothing was written.")
    elif save:
        for path in mending.save(choose or 1):
            page.line(f"Wrote {shown_path(path)}")
        if (saved := mending.workspace.grammar) != grammar:
            page.line("Use it with: ", shlex.join(["ucp", "parse", "--grammar", shown_path(saved)]))
    else:
        page.line(("Nothing was written. --save writes proposal 1, and --save --choose N another.", "dim"))
    print(page)
    sys.exit(1 if mending.is_needed and not mending.proposals else 0)
