from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from formalism.diagnostics import Position
from ucp.ground.annotation import TreebankWord
from ucp.ground.results import Draft, Origin, Reading, Segment
from ucp.stages.ranking import read_scorer
from ucp.stages.ranking.network import NetworkScorer
from ucp.stages.ranking.trees import arc_marginals
from ucp.textio.treebank import word_in_cycle


@pytest.fixture
def scorer(random_weights):
    return NetworkScorer(random_weights)


def everything(scores):
    ids = range(1, len(scores.heads) + 1)
    return scores.readings, scores.heads, [scores.labels(head, dependent) for head, dependent in product(ids, ids)]


def test_scores_are_probabilities(scorer, clauses):
    segments = clauses[0].segments
    (scores,) = scorer.score([segments])
    assert [len(row) for row in scores.readings] == [len(segment.readings) for segment in segments]
    assert [np.exp(row).sum() for row in scores.readings] == pytest.approx([1] * len(segments), abs=1e-5)
    heads = np.array(scores.heads)
    assert heads.sum(axis=1) == pytest.approx(1)
    assert heads[:, 0].sum() == pytest.approx(1)
    assert not heads[:, 1:].diagonal().any()
    assert sum(scores.labels(2, 1).values()) == pytest.approx(1, abs=1e-5)


def test_a_sentence_scores_the_same_to_the_last_bit_in_any_company(scorer, clauses):
    sentences = [clause.segments for clause in clauses]
    together = scorer.score(sentences * 8)
    for index in range(0, len(sentences), 4):
        alone = everything(scorer.score([sentences[index]])[0])
        assert everything(together[index]) == everything(together[index + 7 * len(sentences)]) == alone


def test_a_removed_reading_is_no_choice_and_the_arcs_follow_the_one_that_is_left(scorer, clauses):
    segments = list(clauses[0].segments)
    (before,) = scorer.score([segments])
    noun, verb = segments[-1].readings
    rule = Origin("rule", Position("file", 1))
    as_noun, as_verb = scorer.score(
        [
            [*segments[:-1], replace(segments[-1], readings=[kept], removed=[(gone, rule)])]
            for kept, gone in ((noun, verb), (verb, noun))
        ]
    )
    assert as_noun.readings[-1] == as_verb.readings[-1] == [0.0] != before.readings[-1]
    assert as_noun.heads != as_verb.heads


@pytest.mark.parametrize("version", [1, 2])
def test_only_format_1_reads_the_readings_that_were_removed(random_weights, clauses, tmp_path, version):
    replace(random_weights, format=version).save(tmp_path / "weights")
    *others, last = clauses[0].segments
    alone = replace(last, readings=last.readings[:1])
    left = replace(alone, removed=[(last.readings[1], Origin("rule", Position("file", 1)))])
    one, other = read_scorer(tmp_path / "weights").score([[*others, alone], [*others, left]])
    assert (everything(one) != everything(other)) == (version == 1)


@pytest.mark.parametrize("change", [{"head": 2}, {"deprel": "amod"}, {"rule": "det-rule"}, {"reading": None}], ids=str)
def test_each_part_of_a_draft_is_read(scorer, clauses, change):
    *others, last = clauses[0].segments
    draft = Draft(last.readings[0], 1, "obj", "obj-rule")
    changed = draft._replace(**({"reading": last.readings[1]} if "reading" in change else change))
    one, other = scorer.score([[*others, replace(last, draft=each)] for each in (draft, changed)])
    assert everything(one) != everything(other)


def test_trust_multiplies_the_odds_of_the_drafted_reading_and_head(scorer, clauses):
    *others, last = clauses[0].segments
    drafts = (Draft(last.readings[0], 1, "obj", "obj-rule", trust) for trust in (1, 10))
    plain, trusted = scorer.score([[*others, replace(last, draft=draft)] for draft in drafts])

    def odds(scores):
        head = scores.heads[-1][1]
        return np.array([np.exp(scores.readings[-1][0] - scores.readings[-1][1]), head / (1 - head)])

    assert odds(trusted) == pytest.approx(10 * odds(plain), rel=1e-3)


def test_empty_and_unheard_of_input(scorer):
    strange = Segment("\U0001f600", 0, 1, [Reading("", "NEW", {"Odd": "Yes"}, {}, score=float("-inf"))])
    empty, single, unread = scorer.score([[], [strange], [Segment("x", 0, 1, []), strange]])
    assert (empty.readings, empty.heads) == ([], [])
    assert single.heads == [pytest.approx([1, 0])]
    assert unread.readings == [[], [0.0]]
    assert scorer.score([]) == []


def test_a_very_long_sentence_still_gets_probabilities(scorer, clauses):
    segments = [segment for clause in clauses * 2 for segment in clause.segments][:500]
    assert np.sum(scorer.score([segments])[0].heads, axis=1) == pytest.approx(np.ones(500), abs=1e-4)


@pytest.mark.parametrize("length", [1, 2, 3, 5])
def test_marginals_agree_with_listing_all_trees(length):
    weights = np.random.default_rng(length).random((length, length + 1), np.float32)
    totals = np.zeros(weights.shape)
    for heads in product(range(length + 1), repeat=length):
        if heads.count(0) == 1 and not word_in_cycle([TreebankWord(n, "w", head=h) for n, h in enumerate(heads, 1)]):
            totals[range(length), heads] += weights[range(length), heads].prod()
    assert arc_marginals(weights) == pytest.approx(totals / totals[0].sum(), abs=1e-6)
