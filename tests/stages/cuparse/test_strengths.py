"""Weights, requirements, bans and flaws, with and without a scorer."""

import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ucp import GrammarError

RULES = """
<LNouns> [ { determiner +3: *[D] & +[N] -> attach(+, *, det) }
           { preposition +3: *[P] & +[N] -> attach(+, *, case) } ]
<LClause> [ { subject +3: *[N] & +[V ~has(nsubj)] -> attach(+, *, nsubj) }
            { object +3: *[N ~has(case)] & -[V ~has(obj)] -> attach(-, *, obj|iobj) }
            { attribute -1: *[N has(case)] & each(usearch(last(-), A, [N])) & favour(3, *[has(case, [form=of])]) ->
                attach(A, *, nmod) }
            { oblique +1: *[N has(case)] & lsearch(*, A, [V]) -> attach(A, *, obl) } ]
<LRoot> [ { main: *[V] -> root(*) } ]
<Main> ranked( LNouns repeat( LClause ) ) LRoot
"""
SEES = "she/N sees/V men/N with/P hats/N"
LABELS = ("det", "case", "nsubj", "obj", "iobj", "nmod", "obl")


class Hostile:
    """Sure of arbitrary heads, labels and readings."""

    def __init__(self, segments, seed):
        self.draw = random.Random(seed)
        self.readings = [[-50 * self.draw.random() for _ in segment.readings] for segment in segments]
        self.heads = [self._peaked(len(segments) + 1) for _ in segments]
        self._labels = {}

    def _peaked(self, size):
        row = [self.draw.random() ** 20 for _ in range(size)]
        return [each / sum(row) for each in row]

    def labels(self, head, word):
        return self._labels.setdefault((head, word), dict(zip(LABELS, self._peaked(len(LABELS)), strict=True)))


class Sure:
    """Of some heads, by dependent."""

    def __init__(self, length, heads, probability=0.99):
        self.readings = [[0.0]] * length
        other = (1 - probability) / length
        self.heads = [[probability if heads[word] == h else other for h in range(length + 1)] for word in range(length)]

    def labels(self, head, word):
        return dict.fromkeys(LABELS, 1.0)


@pytest.fixture
def tree(parse):
    def run(more="", text=SEES, scores=None, format=2, **options):
        return parse(RULES + more, text, scores, format=format, **options)

    return run


def arc(result, word):
    found = result.words[word - 1]
    return found.head, found.deprel, found.rule


def test_an_offer_is_made_in_its_turn_only_if_its_weights_are_above_zero(tree):
    assert arc(tree(), 5) == (2, "obl", "oblique")
    assert arc(tree(text=SEES.replace("with", "of")), 5) == (3, "nmod", "attribute")


def test_at_once_the_most_merit_goes_first_whatever_the_order(arcs):
    rules = """<LA> [ { early +1: *[N] & +[V] -> attach(+, *, nsubj) } ]
    <LB> [ { late +2: *[N] & -[P] -> attach(-, *, obj) } ] <Main> """
    assert arcs(rules + "ranked( LA LB )", "p/P n/N v/V", format=2) == "v nsubj n"
    assert arcs(rules + "at-once( LA LB )", "p/P n/N v/V", format=2) == "p obj n"
    with pytest.raises(GrammarError, match="needs an attach"):
        arcs(rules + "at-once( LA LB LC ) <LC> [ { *[V] -> root(*) } ]", "v/V", format=2)


def test_what_is_left_over_takes_its_best_offer(tree):
    assert arc(tree(text="men/N with/P hats/N"), 3) == (1, "nmod", "attribute")


def test_an_expectation_costs_only_where_it_fails(parse):
    rules = RULES.replace("attribute -1", "attribute +2").replace("favour(3,", "expect(3,")
    kept, failed = (parse(rules, f"men/N {word}/P hats/N", format=2).words[2] for word in ("of", "with"))
    assert [term.value for term in kept.terms] == [2]
    assert [term.value for term in failed.terms] == [2, -3]
    assert failed.terms[1].about.startswith("it expects *[has(case")


@pytest.mark.parametrize(("horizon", "rule"), [(3, "far"), (2, "fallback")])
def test_a_search_gives_up_at_the_horizon(parse, horizon, rule):
    rules = "<L> [ { far: *[N] & lsearch(*, A, [V]) -> attach(A, *, obj) } ] <Main> L"
    result = parse(rules, "sees/V a/X b/X men/N", format=2, settings=f"horizon = {horizon}")
    assert result.words[3].rule == rule


def test_the_scorer_is_one_more_term(tree):
    result = tree(scores=Sure(5, [2, 0, 2, 5, 3]))
    assert arc(result, 5) == (3, "nmod", "attribute")
    hats = result.words[4]
    assert [term.name for term in hats.terms] == ["attribute", "scorer"]
    assert sum(term.value for term in hats.terms) == pytest.approx(hats.score)
    assert [(lost.head, lost.deprel) for lost in hats.alternatives] == [(2, "obl")]


@pytest.mark.parametrize("rule", ["*[deprel=nmod] -> favour(*, 1.5)", "bind(A, head(*)) -> favour(A, *, nmod, 2)",
                                  "*[deprel=obl distance=3 side=after rule=oblique] -> disfavour(*, 9)"])  # fmt: skip
def test_an_arc_is_weighed_whichever_rule_offers_it(tree, rule):
    assert arc(tree(f"<LMine> [ {{ mine: {rule} }} ]"), 5) == (3, "nmod", "attribute")


def test_a_large_favour_beats_an_earlier_turn_and_a_sure_scorer(tree):
    mine, text = "<LMine> [ { mine: *[deprel=obl] -> favour(*, 30) } ]", SEES.replace("with", "of")
    assert arc(tree(mine, text), 5) == (2, "obl", "oblique")
    assert arc(tree(mine, text, Sure(5, [2, 0, 2, 5, 3])), 5) == (2, "obl", "oblique")


@pytest.mark.parametrize("format", [1, 2])
def test_a_required_arc_is_built_by_the_rule_that_offers_it(tree, format):
    mine = "<LMine> [ { mine: *[form=hats] & lsearch(*, A, [V]) -> require(A, *, obl) } ]"
    result = tree(mine, SEES.replace("with", "of"), format=format)
    assert arc(result, 5) == (2, "obl", "oblique")
    assert result.words[4].required_by.name == "mine"


@pytest.mark.parametrize("format", [1, 2])
def test_or_else_by_the_requirement_itself(tree, format):
    result = tree("<LMine> [ { mine: *[form=hats] & -4[N] -> require(-4, *, acl) } ]", format=format)
    assert (arc(result, 5), result.status) == ((1, "acl", "mine"), "ok")


def test_the_rest_is_ranked_given_a_requirement(tree):
    result = tree("<LMine> [ { mine: *[form=men] -> require(-, *, nsubj) } ]", "she/N sees/V men/N")
    assert [word.deprel for word in result.words].count("nsubj") == 1


def test_a_ban_is_about_the_arc_and_not_the_rule(tree):
    again = "<LClause add> [ { again +2: *[N has(case)] & lsearch(*, A, [V]) -> attach(A, *, obl) } ]"
    assert arc(tree(again, without=["oblique"]), 5) == (2, "obl", "again")
    assert arc(tree(again + "<LMine> [ { mine: *[deprel=obl] -> forbid(*) } ]"), 5) == (3, "nmod", "attribute")


def test_a_ban_on_a_label_leaves_the_head(tree):
    assert arc(tree("<LMine> [ { mine: *[form=men] -> forbid(-, *, obj) } ]"), 3) == (2, "iobj", "object")


def test_the_root_can_be_required_and_forbidden(tree):
    assert arc(tree("<LMine> [ { mine: *[form=men] -> require(root, *) } ]"), 3)[:2] == (0, "root")
    result = tree("<LMine> [ { mine: *[V] -> forbid(root, *) } ]")
    assert [word.head for word in result.words].count(0) == 1
    assert result.words[1].head != 0


@pytest.mark.parametrize(
    ("first", "second", "head"),
    [("require(-2, *, nmod)", "require(-3, *, obl)", 2), ("require(-2, *, nmod)", "forbid(-2, *)", 2),
     ("forbid(-2, *, nmod)", "require(-2, *, nmod)", 3), ("require(*, -2, nmod)", "require(-2, *, nmod)", 3)],
)  # fmt: skip
def test_a_conflict_names_both_rules_and_the_later_holds(tree, first, second, head):
    result = tree(f"<LMine> [ {{ one: *[form=hats] -> {first} }} {{ two: *[form=hats] -> {second} }} ]")
    (warning,) = result.warnings
    assert all(part in warning for part in ("'one'", "dtc.links:", "'two' holds"))
    assert result.words[4].head == head


def test_an_arc_that_comes_with_the_input_is_required(stages, sentence):
    result = sentence(SEES)
    result.segments[4].required_arc, result.segments[2].required_arc = (3, None), (None, "iobj")
    stages(dtc=RULES, format=2).build_trees(result)
    assert (arc(result, 5), arc(result, 3)) == ((3, "nmod", "attribute"), (2, "iobj", "object"))


def test_a_reading_that_gives_a_flawed_tree_loses(tree):
    verbless, text = "<LMine> [ { verbless: *[deprel=root ~V] -> flaw(*, 5) } ]", "cats/N ate/P|V fish/N"
    assert tree("<LRoot add> [ { noun: *[N] & ~+[] -> root(*) } ]", text, settings="paths = 4").words[1].upos == "P"
    result = tree("<LRoot add> [ { noun: *[N] & ~+[] -> root(*) } ]" + verbless, text, settings="paths = 4")
    assert (result.words[1].upos, result.relaxed) == ("V", [])


def test_a_flaw_that_cannot_be_avoided_is_named_and_lowers_the_confidence(tree):
    plain, flawed = tree(), tree("<LMine> [ { hatless: *[form=hats] -> flaw(*, 2) } ]")
    assert [(flaw.rule, flaw.word) for flaw in flawed.relaxed] == [("hatless", 5)]
    assert 0 < flawed.confidence < plain.confidence < 1
    assert plain.words[4].confidence < plain.words[0].confidence


@pytest.fixture
def tags(stages, sentence):
    def run(ld, text="a/N|V|P b/N|V"):
        result = sentence(text)
        stages(ld=ld, format=2).disambiguate(result)
        return [[reading.upos for reading in segment.readings] for segment in result.segments], result.warnings

    return run


def test_weights_order_the_readings_and_remove_none(tags):
    assert tags("<L> [ { *[P] -> favour(*, [P], 2), disfavour(*, [N], 1) } ]")[0] == [["P", "V", "N"], ["N", "V"]]


def test_later_rules_see_only_the_readings_that_weigh_most(tags):
    ld = """<LOne undecided> [ { *[P] -> favour(*, [P], 1) } ]
            <LTwo undecided> [ { *[V] & all(-[P]) -> favour(*, [V], 1) } { -> favour(*, [N], 9) } ]
            <Main> LOne LTwo"""
    assert tags(ld)[0] == [["P", "N", "V"], ["V", "N"]]


def test_an_article_can_weigh_its_reading(tags):
    assert tags("<L> [ { *[X] -> cut(*, [X]) } ]", "a/N|V/weight=2|P/weight=-1")[0] == [["V", "N", "P"]]


def test_a_required_reading_comes_before_every_removal(tags):
    ld = "<LCut> [ { -> cut(*, [V]) } ] <LMine> [ { *[form=a] -> require(*, [V]) } ] <Main> LCut"
    assert tags(ld) == ([["V"], ["N"]], [])


def test_conflicts_over_a_reading_name_both_rules(tags):
    found, (warning,) = tags("<L> [ { one: *[form=a] -> require(*, [V]) } { two: *[form=a] -> forbid(*, [V]) } ]")
    assert found[0] == ["N", "P"]
    assert "'one'" in warning
    assert "'two' holds" in warning
    assert "does not have" in tags("<L> [ { one: *[form=a] -> require(*, [X]) } ]")[1][0]


@pytest.mark.parametrize(
    ("rule", "message"),
    [("-> require(-, *, obj), attach(-, *, obj)", "cannot share a link"), ("-> favour(*, much)", "needs a number"),
     ("-> favour(+, 2)", "must be *"), ("-> favour(*, 5000)", "at most 1000"), ("-> require(*)", "takes 2 to 3"),
     ("*[N] ; favour(2, +[N]) -> attach(-, *, obj)", "only joined by &"),
     ("-> forbid(-, *, +.form)", "expected labels")],
)  # fmt: skip
def test_a_misused_strength_is_a_fault(tree, rule, message):
    with pytest.raises(GrammarError, match=message.replace("*", r"\*")):
        tree(f"<LMine> [ {{ mine: {rule} }} ]")


STANDING = """<LMine> [
  { first-to-last: *[form=w1] & rsearch(*, A, [form=w4]) -> require(A, *, nmod) }
  { no-obliques: *[deprel=obl] -> forbid(*) }
  { not-neighbours: *[form=w2] -> forbid(+, *) }
  { one-object: *[deprel=obj] & precedes(dep(head(*), obj), *) -> forbid(*) } ]
<LClause add> [ { anywhere -3: *[N|V] & (each(lsearch(*, A, [N|V])) ; each(rsearch(*, A, [N|V]))) ->
  attach(A, *, obj|obl|nmod) } ]
"""
READINGS = "<L> [ { *[form=w0] -> require(*, [N]) } { *[form=w3] -> forbid(*, [V]) } ]"


@pytest.fixture(scope="module", params=[1, 2])
def strict(stages, request):
    return stages(ld=READINGS, dtc=RULES + STANDING, settings="paths = 3", format=request.param)


@settings(max_examples=60)
@given(st.lists(st.sampled_from(["N|V", "V|N", "P|N|V", "D|N"]), min_size=5, max_size=9), st.integers(0, 10**6))
def test_requirements_and_bans_hold_under_a_hostile_scorer(strict, sentence, readings, seed):
    result = sentence(" ".join(f"w{number}/{tags}" for number, tags in enumerate(readings)))
    strict.disambiguate(result, ranked=True)
    strict.build_trees(result, Hostile(result.segments, seed))
    words = result.words
    assert (words[0].upos, words[1].head, words[1].deprel) == ("N", 5, "nmod")
    assert words[3].upos != "V"
    assert words[2].head != 4
    assert "obl" not in [word.deprel for word in words]
    objects = [word.head for word in words if word.deprel == "obj"]
    assert len(objects) == len(set(objects))
    assert [word.head for word in words].count(0) == 1
    for word in words:
        for _ in words:
            word = words[word.head - 1] if word.head else word  # noqa: PLW2901
        assert word.head == 0
