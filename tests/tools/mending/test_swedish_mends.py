"""A few of the cases in benchmarks/mending.toml."""

import tomllib
from pathlib import Path

import pytest

from formalism.facts import read_fact
from ucp.ground.settings import Settings
from ucp.tools.editing.workspace import Workspace
from ucp.tools.holding import Findings, holds
from ucp.tools.mending.bench import Bench
from ucp.tools.mending.edits import Edit
from ucp.workbench import mend

CASES = tomllib.loads((Path(__file__).parents[3] / "benchmarks" / "mending.toml").read_text(encoding="utf-8"))["case"]


@pytest.fixture(scope="module")
def bench():
    return Bench(Workspace("swedish", Settings()))


def verdicts(bench, text, fact, edit):
    (outcome,) = bench.parse(bench.read(text, edit), edit)
    return [holds(read_fact(fact), [Findings(sentence)]) for sentence in outcome.values()]


@pytest.mark.parametrize("text", ["Hunden jagade katten.", "Han köpte bröd med ost och mjölk.", "Bonden såg får."])
def test_a_mend_holds_in_both_modes_and_carries_over(bench, text):
    case = next(case for case in CASES if case["text"] == text)
    fact, carried = next(pair for pair in case["facts"] if not verdicts(bench, text, pair[0], Edit())[0])
    edit = mend(bench.workspace, text, [fact]).proposals[0].edit
    assert verdicts(bench, text, fact, edit) == verdicts(bench, case["sibling"], carried, edit) == [True, True]


def test_the_grammars_article_comes_before_the_rule_of_the_same_breadth(bench):
    text = "Hon såg mannen med kikaren."
    fact = next(
        each for each in ("mannen nmod kikaren", "såg obl kikaren") if not all(verdicts(bench, text, each, Edit()))
    )
    mending = mend(bench.workspace, text, [fact])
    narrow, article, rule, *_ = mending.proposals
    assert sum("offers it" in cause for cause in mending.causes[fact]) == 1
    assert "lemma=kikare" in narrow.text and article.text.endswith("governs('med);") and "kikare]" not in rule.text
