"""`ucp new`"""

from __future__ import annotations

import shlex
from pathlib import Path

import click
from click.core import ParameterSource

from ucp.frontends.cli import common
from ucp.ground.manifest import bundled_grammars

_FILE = click.Path(exists=True, dir_okay=False, path_type=Path)
_EXAMPLES = """\b
Examples:
  ucp new my-grammar
  ucp new my-swedish --extends swedish
  ucp new danish --from train.conllu dev.conllu
"""


@click.command("new", epilog=_EXAMPLES)
@click.argument("folder", type=click.Path(file_okay=False, path_type=Path))
@click.argument("more", metavar="", nargs=-1, type=_FILE)
@click.option("--extends", metavar="NAME|FOLDER", help="Build on this grammar, and copy nothing from it.")
@click.option(
    "--from", "treebanks", metavar="TREEBANK...", multiple=True, type=_FILE,
    help="Induce the grammar from these CoNLL-U files.",
)  # fmt: skip
@click.option(
    "--keep-aside", type=click.IntRange(0, 50), default=10, show_default=True, metavar="PERCENT",
    help="With --from: score on this last part, and learn nothing from it.",
)  # fmt: skip
@click.option("--corrections", type=_FILE, help="With --from: rewrite the treebanks by this file as they are read.")
@common.encoding_option
def command(
    folder: Path, more: tuple[Path, ...], extends: str | None, treebanks: tuple[Path, ...], keep_aside: int,
    corrections: Path | None, encoding: str | None,
) -> None:  # fmt: skip
    """Start a grammar in FOLDER: a small one that works, an extension of another, or one induced from treebanks."""
    from ucp.ground.showing.terminal import harmless

    is_keeping = click.get_current_context().get_parameter_source("keep_aside") is not ParameterSource.DEFAULT
    if treebanks and extends is not None:
        raise click.UsageError("give --extends or --from, not both: an induced grammar extends 'base'")
    if not treebanks and (more or is_keeping or corrections or encoding):
        raise click.UsageError("treebanks, --keep-aside, --corrections and --encoding go with --from")
    summary = ""
    if treebanks:
        from ucp.tools.corrections import corrected_treebanks
        from ucp.tools.induction.growing import induce_grammar

        paths = {path.resolve(): path for path in (*treebanks, *more)}.values()
        sentences = corrected_treebanks(paths, corrections, encoding)
        files, _, summary = induce_grammar(folder, sentences, keep_aside, lambda line: click.echo(line, err=True))
    else:
        from ucp.tools.authoring import new_grammar

        files = new_grammar(folder, extends)
    for path in files:
        print(harmless(f"wrote {path}"))
    name = harmless(shlex.quote(f"./{folder}" if str(folder) in bundled_grammars() else str(folder)))
    print("Try:")
    if extends is None and not treebanks:
        print(f'  ucp parse --grammar {name} "The cat sees the birds."')
    print(f"  ucp check --grammar {name}\n  ucp test --grammar {name}")
    if summary:
        print(summary)
