from dataclasses import dataclass

import pytest

import ucp
from ucp.cuparse import Stages
from ucp.manifest import read_manifest

RULES = """
<LCase>  [ { *[P] & +[N] -> attach(+, *, case) } ]
<LNoun>  [ { noun-modifier: *[N] & +[N has(case)] -> attach(*, +, nmod) } ]
<LVerb>  [ { verb-modifier: *[N] & each(lsearch(*, A, [V])) -> attach(A, *, obl) } ]
<Main>   ranked(LCase LNoun LVerb)
"""
TEXT = "move/V box/N in/P room/N"


@dataclass
class Table:
    heads: list
    readings: list

    def labels(self, head, dependent):
        return {"case": 1.0, "nmod": 1.0, "obl": 1.0}


def scores(room_under_verb):
    heads = [[1, 0, 0, 0, 0], [0, 1, 0, 0, 0], [0, 0, 0, 0, 1], [0, room_under_verb, 1 - room_under_verb, 0, 0]]
    return Table(heads, [[0.0]] * 4)


def test_the_rules_own_arc_wins_a_close_call_but_not_a_clear_one(arcs):
    assert arcs(RULES, TEXT, scores(0.7)).endswith("move obl room")
    assert arcs(RULES, TEXT, scores(0.7), settings="prior = 4").endswith("box nmod room")
    assert arcs(RULES, TEXT, scores(0.9), settings="prior = 4").endswith("move obl room")
    assert arcs(RULES, TEXT, scores(0.7), settings="prior = 4\nprior-length = 3").endswith("move obl room")


def test_favoured_figures_are_still_probabilities(parse):
    room = parse(RULES, TEXT, scores(0.5), settings="prior = 4").words[3]
    assert [room.score, *(other.score for other in room.alternatives)] == pytest.approx([0.8, 0.2])


@pytest.mark.parametrize(("prior", "upos"), [(1, "ADV"), (2, "ADV"), (10, "P")])
def test_the_preferences_of_ld_favour_a_reading(tmp_path, sentence, prior, upos):
    (tmp_path / "ld.links").write_text("<LGuess preference> [ { +[N] -> select(*, [P]) } ]")
    (tmp_path / "dtc.links").write_text(RULES)
    manifest = f'format = 1\n[ld]\nlinks = ["ld.links"]\nprior = {prior}\n[dtc]\nlinks = ["dtc.links"]\npaths = 1\n'
    (tmp_path / "grammar.toml").write_text(manifest)
    table, result = scores(0.5), sentence("move/V box/N in/ADV|P room/N")
    table.readings[2] = [-0.2, -1.7]
    Stages(read_manifest(tmp_path)).build_trees(result, table)
    assert result.words[2].upos == upos
    assert len(result.segments[2].readings) == 2


def test_a_prior_below_one_is_a_fault(stages):
    with pytest.raises(ucp.GrammarError, match="prior must be a number from 1"):
        stages(dtc=RULES, settings="prior = 0.5")
