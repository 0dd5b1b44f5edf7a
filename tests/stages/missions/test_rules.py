"""The rule types and the functions, and rules in the manner of the paper's figures."""

import pytest

from ucp.stages.missions.steps import Applied

CONTROL = "\nscout S use rule R end\nmission TOP subproblems solve (S) end"


@pytest.mark.parametrize(
    ("lhs", "rhs", "text", "kind", "shape"),
    [
        ("X + Y", "Z", "a b", "blending", "N"),
        ("X", "Z (X)", "a", "start", "N(A)"),
        ("X + Y", "Z (subX + Y)", "a b", "right expansion", "N(B)"),
        ("X + Y", "Z (X + substructure Y)", "a b", "left expansion", "N(A)"),
        ("X+Y+W", "Z (X+Y+W)", "a b c", "concatenation", "N(A B C)"),
    ],
)
def test_the_five_types(cap, shapes, lhs, rhs, text, kind, shape):
    parser = cap(f"rule R lhs {lhs} rhs {rhs} assignments assign (MS of Z, N) end {CONTROL}")
    assert shape in shapes(parser, text)
    (sentence,) = parser.parse(text, stop_after="words")
    assert [step.tried.geometry.kind for step in parser.missions.steps(sentence) if isinstance(step, Applied)] == [kind]


SETS = "x <& p> :=: {'1 '2}, <& q> :=: {'2 '3}, <& r> :=: '2, word('X);"


@pytest.mark.parametrize(
    ("condition", "holds"),
    [
        ("eq (P of X, <2, 1>)", True), ("equal (P of X, Q of X)", False),
        ("member (R of X, P of X)", True), ("member (P of X, Q of X)", False), ("member (NONE of X, P of X)", False),
        ("eq (int (P of X, Q of X), 2)", True), ("int (P of X, Q of X, <1>)", False),
        ("eq (min (P of X, Q of X), 1)", True), ("min (R of X, P of X)", False),
        ("eq (union (P of X, Q of X), <1, 2, 3>)", True),
        ("notempty (P of X)", True), ("notempty (NONE of X)", False), ("empty (NONE of X)", True),
        ("not (P of X)", False), ("or (NONE of X, P of X)", True), ("and (NONE of X, P of X)", False),
        ("son (X, Y)", False),
    ],
)  # fmt: skip
def test_conditions(cap, shapes, condition, holds):
    rule = f"rule R lhs X conditions {condition} rhs Z (X) assignments assign (MS of Z, N) end"
    assert ("N(X)" in shapes(cap(rule + CONTROL, SETS), "x")) == holds


@pytest.mark.parametrize(
    ("assignments", "properties"),
    [
        ("assign (R of Z, 9)", {"r": "9"}),
        ("copydec (Z, X)", {"p": ["1", "2"], "r": "2"}),
        ("copydec (Z, X) assign (P of Z, <>)", {"r": "2"}),
        (
            "cond (P of X, assign (P of Z, 1), assign (R of Z, 1)) cond (NONE of X, assign (R of Z, 2))",
            {"p": "1", "r": "1"},
        ),
        ("assign (R of X, 7) assign (P of Z, R of X) assign (R of Z, R of X')", {"p": "2", "r": "7"}),
    ],
)
def test_only_what_is_assigned_is_propagated(cap, assignments, properties):
    parser = cap(f"rule R lhs X rhs Z (X) assignments {assignments} assign (MS of Z, N) end {CONTROL}", SETS)
    (arc,) = (each for each in parser.parse("x")[0].analyses if each["ms"] == "N")
    assert {name: arc[name] for name in "pr" if name in arc} == properties


def test_a_subject_fills_a_slot_of_the_frame(cap):
    """As in Figure 9a."""
    parser = cap(
        """
        rule VERB=>PRED lhs V conditions eq (MS of V, VERB) rhs P (V)
          assignments copydec (P, V) assign (MS of P, PRED) assign (SF of V, GOV) end
        rule PRED+NOM
        lhs V + N
        conditions eq (MS of V, PRED) eq (MS of N, NP)
                   notempty (int (FRAME of V, SCASE of N, <NOM>))
                   notempty (int (PERNUM of V, PERNUM of N))
        rhs W ( subV + N )
        assignments copydec (W, V)
                    assign (SF of N', SUBJECT)
                    assign (FRAME of V, min (FRAME of V, <NOM>))
                    assign (SCASE of N, <NOM>)
        end
        scout S use rule VERB=>PRED use rule PRED+NOM params iterative end
        mission TOP subproblems solve S end
        """,
        """
        sees <& frame> :=: {'NOM 'ACC}, <& pernum> :=: 'sg, word('VERB);
        it <& scase> :=: {'NOM 'ACC}, <& pernum> :=: 'sg, word('NP);
        they <& scase> :=: 'NOM, <& pernum> :=: 'pl, word('NP);
        him <& scase> :=: 'ACC, <& pernum> :=: 'sg, word('NP);
        """,
    )
    good, *bad = parser.parse("sees it\nsees they\nsees him\nsees it it")
    (arc,) = good.analyses
    assert (arc["frame"], arc["sons"]["2"]["scase"]) == ("ACC", "NOM")
    assert [(word.head, word.deprel) for word in good.words] == [(0, "root"), (1, "subject")]
    assert [each.status for each in bad] == ["no-parse"] * 3


def test_a_slot_is_filled_with_a_copy(cap, shapes):
    """As in Figure 24."""
    parser = cap(
        """
        rule JOIN lhs V + O + I rhs P (V + O + C (I))
          assignments assign (MS of P, P) assign (MS of C, C) assign (DSF of O, DOBJ)
                      assign (INVENTORY of C, ZU+INF) end
        rule FILL
        lhs UP (DOWN)
        conditions eq (INVENTORY of DOWN, ZU+INF)
                   not (son (DOWN, X, eq (DSF of X, DSUBJ)))
        rhs UP (DOWN(GAP + substructureDOWN))
        assignments cond (son (UP, Y, eq (DSF of Y, DOBJ)), copydec (GAP, Y), assign (DSF of GAP, DSUBJ))
        end
        scout S use rule JOIN use rule FILL params sequential options delete end
        mission TOP subproblems solve S end
        """
    )
    assert shapes(parser, "a b c") == ["P(A B C(B C))"]
    assert [arc[:3] for arc in map(_fields, parser.parse("a b c")[0].network)] == [(1, 2, "DOBJ"), (3, 2, "DSUBJ")]


def _fields(arc):
    return arc.head, arc.dependent, arc.case


def test_a_blend_stands_for_the_word_whose_decoration_it_copies(cap):
    parser = cap(f"rule R lhs X + Y rhs Z assignments copydec (Z, Y) assign (SF of X, AUX) end {CONTROL}")
    assert [(word.head, word.deprel) for word in parser.parse("a b")[0].words] == [(2, "aux"), (0, "root")]


@pytest.mark.parametrize(("table", "order"), [("", ["HIGH", "LOW"]), ('distinct = ["lemma"]', ["HIGH"])])
def test_weights_rank_the_results(cap, table, order):
    rules = "".join(
        f"rule {name} lhs X + Y rhs Z (X + Y) assignments assign (MS of Z, {name}) weigh ({weight}) end\n"
        for name, weight in (("LOW", -1.5), ("HIGH", 2))
    )
    parser = cap(rules + "scout S use rule LOW use rule HIGH end mission TOP subproblems solve S end", table=table)
    assert [arc["ms"] for arc in parser.parse("a b")[0].analyses] == order
