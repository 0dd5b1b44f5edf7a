"""Contexts, scouts that decide, tentative missions, the fallback tree, and the brackets of the input."""

import pytest

from ucp import Constraint, GrammarError, Lattice, LatticeWord

PAIR = """
rule PAIR lhs X + Y conditions {} rhs Z (X + Y)
  assignments assign (MS of Z, P) assign (SF of X, GOV) assign (SF of Y, PART) {} end
scout PAIRS use rule PAIR params {} end
mission TOP subproblems solve (PAIRS) end
"""
EITHER = "x word('A) // word('B);"


def lattice(text, **regions):
    return Lattice([LatticeWord(at, at + 1, form) for at, form in enumerate(text.split())], **regions)


@pytest.mark.parametrize(("direction", "shape"), [("rightward", "P(P(A B) C)"), ("leftward", "P(A P(B C))")])
def test_a_scanning_scout_commits_to_one_structure(cap, shapes, direction, shape):
    assert shapes(cap(PAIR.format("", "", direction)), "a b c") == [shape]


def test_of_arcs_with_one_decoration_only_the_heaviest_stays(cap, shapes):
    parser = cap(PAIR.format("", "cond (eq (MS of Y, B), weigh (1))", "leftward"), EITHER)
    assert shapes(parser, "a x") == ["P(A B)"]


@pytest.mark.parametrize(
    ("condition", "first"),
    [
        ("before (X, L, eq (MS of L, B))", "c d"),
        ("after (Y, R, eq (MS of R, BOUNDARY))", "c d"),
        ("after (Y, R, after (R, S, eq (MS of S, BOUNDARY)))", "b c"),
        ("earlier (X, L, eq (MS of L, A)) eq (MS of X, C)", "c d"),
        ("earlier (X, L, eq (MS of L, A), eq (MS of L, B)) eq (MS of X, C)", None),
        ("later (Y, R, eq (MS of R, D))", "a b"),
        ('ends (join (LEMMA of X, LEMMA of Y), <bc, "zz">)', "b c"),
    ],
)
def test_conditions_look_around(cap, condition, first):
    parser = cap(PAIR.format(condition, "", "rightward"))
    steps = parser.missions.steps(parser.parse("a b c d", stop_after="words")[0])
    built = [step.graph.text(step.result.start, step.result.end) for step in steps if hasattr(step, "result")]
    assert next(iter(built), None) == first


@pytest.mark.parametrize(("option", "left"), [("discard", "B"), ("keep", "A")])
def test_a_scout_weeds_but_never_takes_the_last_arc(cap, shapes, option, left):
    rules = f"scout S conditions (X, eq (MS of X, A)) options {option} end mission TOP subproblems solve (S) end"
    assert shapes(cap(rules, EITHER), "x") == [left]


def test_a_tentative_mission_is_given_up_for_the_next(cap, shapes):
    rules = PAIR.format("", "", "iterative").replace("mission TOP", "mission UNUSED") + """
    scout QUICK use rule PAIR params leftward end
    mission ALL subproblems solve (PAIRS) parameters tentative goal (G, eq (MS of G, P)) end
    mission TOP subproblems preferential solve (ALL) solve (QUICK) end"""  # fmt: skip
    parser = cap(rules, table="patience = 10")
    assert (len(shapes(parser, "a b c")), len(shapes(parser, "a b c d a b"))) == (2, 1)
    assert [flaw.rule for flaw in parser.parse("a b c d a b")[0].relaxed] == ["ALL"]


def test_the_fallback_joins_the_longest_pieces_and_keeps_to_brackets(cap):
    parser = cap(PAIR.format("eq (MS of X, B)", "relax (Y, 2)", "leftward"), table="fallback = true")
    (sentence,) = parser.parse("a b c d a")
    arcs = [(word.head, word.rule) for word in sentence.words]
    assert (sentence.status, arcs) == ("partial", [(2, "fallback"), (0, "PAIR"), (2, "PAIR"), *[(2, "fallback")] * 2])
    assert [flaw[:3] for flaw in sentence.relaxed] == [(3, "PAIR", 2)]
    assert [word.head for word in parser.parse_lattice(lattice("a b c d a", brackets=[(3, 5)])).words][3:] == [2, 4]


@pytest.mark.parametrize("mode", ["iterative", "leftward"])
def test_no_arc_crosses_a_bracket(cap, mode):
    sentence = cap(PAIR.format("", "", mode)).parse_lattice(lattice("a b c", brackets=[(0, 2)]))
    assert (sentence.count, sentence.analyses[0]["sons"]["2"]["ms"]) == (1, "C")


def test_a_constraint_narrows_its_arc_or_bars_it(cap):
    parser = cap(PAIR.format("", "assign (CASE of Z, <Nom, Acc>)", "iterative"))
    narrowed, barred = (
        parser.parse_lattice(lattice("a b c", constraints=[Constraint(1, 3, {"case": case})]))
        for case in ("Acc", "Dat")
    )
    assert (narrowed.count, narrowed.analyses[0]["sons"]["2"]["case"], barred.status) == (1, "Acc", "no-parse")


@pytest.mark.parametrize(
    ("rules", "message"),
    [
        ("scout S end", "uses no rule"),
        ("scout S options keep end", "conditions of one arc"),
        ("scout S use rule PAIR params leftward, rightward end", "exclude each other"),
        ("mission M subproblems solve (PAIRS) parameters tentative end", "if it has a goal"),
        ("rule R lhs X rhs X assignments weigh (1, X) end", "two arcs, or none"),
    ],
)
def test_faults_are_named(cap, rules, message):
    with pytest.raises(GrammarError, match=message):
        cap(PAIR.format("", "", "leftward") + rules)
