"""`ucp evaluate`."""

from __future__ import annotations

from itertools import islice
from pathlib import Path

import click

from ucp.frontends.cli.common import (
    dictionary_option,
    encoding_option,
    grammar_option,
    rules_only_option,
    without_option,
)
from ucp.ground.settings import PHASES
from ucp.pipeline.pipeline import read_scorer
from ucp.textio.parser import load
from ucp.textio.treebank import read_treebank
from ucp.tools.corrections import corrected_treebanks
from ucp.tools.evaluation import Alignment, evaluate
from ucp.tools.evaluation.report import SECTIONS, Report

_FILE = click.Path(exists=True, dir_okay=False, path_type=Path)
_COUNT = click.IntRange(min=0)
_EXAMPLES = """\b
Examples:
  ucp evaluate --grammar swedish gold.conllu
  ucp evaluate --grammar swedish gold.conllu --rules-only --save before.conllu
  ucp evaluate --grammar swedish gold.conllu --rules-only --compare before.conllu
  ucp evaluate --grammar swedish gold.conllu --section arcs --containing obl --examples 20
"""


@click.command(epilog=_EXAMPLES)
@grammar_option
@click.argument("treebanks", metavar="GOLD...", nargs=-1, required=True, type=_FILE)
@click.option("--gold-tokens", is_flag=True, help="Keep the treebank's words and sentences.")
@click.option("--limit", type=click.IntRange(min=1), metavar="N", help="Take at most N sentences.")
@click.option("--skip", type=_COUNT, default=0, metavar="N", help="Pass over the first N sentences.")
@click.option("--corrections", type=_FILE, help="Rewrite the treebank by this file as it is read.")
@encoding_option
@rules_only_option
@without_option
@dictionary_option
@click.option("--weights", type=_FILE, help="Rank with these weights in place of the grammar's.")
@click.option("--stop-after", type=click.Choice(PHASES), help="Before dtc, each word's first reading is scored.")
@click.option("--section", "sections", multiple=True, type=click.Choice(SECTIONS), help="Show only these parts.")
@click.option("--top", type=_COUNT, default=10, metavar="N", help="Rows in each list.  [default: 10]")
@click.option("--examples", type=_COUNT, default=2, metavar="N", help="Examples for each row.  [default: 2]")
@click.option("--containing", default="", metavar="TEXT", help="Show only the rows whose name contains TEXT.")
@click.option("--reach", is_flag=True, help="Also measure which gold arcs the rules can build.")
@click.option("--save", type=click.Path(dir_okay=False, path_type=Path), help="Write the parse here, as CoNLL-U.")
@click.option("--compare", type=_FILE, help="List the sentences that are better or worse than in this parse.")
def command(
    grammar: str,
    treebanks: tuple[Path, ...],
    gold_tokens: bool,
    limit: int | None,
    skip: int,
    corrections: Path | None,
    encoding: str | None,
    rules_only: bool,
    without: tuple[str, ...],
    dictionaries: tuple[Path, ...],
    weights: Path | None,
    stop_after: str | None,
    sections: tuple[str, ...],
    top: int,
    examples: int,
    containing: str,
    reach: bool,
    save: Path | None,
    compare: Path | None,
) -> None:
    """Score a grammar against a CoNLL-U treebank, and show where it goes wrong."""
    if weights and rules_only:
        raise click.UsageError("--rules-only uses no weights: give one of the two")
    if save and save.exists() and any(map(save.samefile, treebanks)):
        raise click.UsageError(f"--save would overwrite the treebank {save}")
    gold = list(islice(corrected_treebanks(treebanks, corrections, encoding), skip, limit and skip + limit))
    earlier = Alignment(gold, list(read_treebank(compare, trees=False))) if compare else None
    scorer = read_scorer(weights) if weights else None
    parser = load(
        grammar, dictionaries=dictionaries, without=without, rules_only=rules_only, scorer=scorer, networks=False
    )
    evaluation = evaluate(parser, gold, gold_tokens=gold_tokens, stop_after=stop_after)
    report = Report(evaluation, top, examples, containing)
    parts = [report.section(name) for name in sections or (["scores"] if earlier else SECTIONS)]
    if reach:
        parts.append(report.reach(evaluation.reach(parser)))
    if earlier:
        parts.append(report.comparison(earlier))
    click.echo("\n\n".join(filter(None, ("\n".join(lines).rstrip() for lines in parts))))
    if save:
        evaluation.save(save)
