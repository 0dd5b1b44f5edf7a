"""Scouts and missions: modes, deletion, expectations, goals and limits."""

import pytest

from formalism.diagnostics import UcpError


def rule(name, types, result):
    arcs = " + ".join(f"X{index}" for index in range(len(types)))
    conditions = " ".join(f"eq (MS of X{index}, {each})" for index, each in enumerate(types))
    return f"rule {name} lhs {arcs} conditions {conditions} rhs Z ({arcs}) assignments assign (MS of Z, {result}) end\n"


CHAIN = rule("R0", "Q", "R") + rule("R1", "A", "P") + rule("R2", "P", "Q") + rule("R3", "A", "T")
EACH = "".join(f"scout S{number} use rule R{number} end\n" for number in range(4))
MODES = [
    ("parallel", ["A", "P(A)", "T(A)"]),
    ("sequential", ["A", "P(A)", "Q(P(A))", "T(A)"]),
    ("preferential", ["A", "P(A)"]),
    ("parallel, iterative", ["A", "P(A)", "Q(P(A))", "R(Q(P(A)))", "T(A)"]),
]


@pytest.mark.parametrize(("mode", "results"), MODES)
def test_modes_of_a_scout(cap, shapes, mode, results):
    scout = f"scout S use rule R0 use rule R1 use rule R2 use rule R3 params {mode} end"
    assert shapes(cap(f"{CHAIN}{scout} mission TOP subproblems solve S end"), "a") == results


@pytest.mark.parametrize(("mode", "results"), MODES)
def test_modes_of_a_mission(cap, shapes, mode, results):
    mission = f"mission TOP subproblems {mode} solve S0 solve S1 solve S2 solve S3 end"
    assert shapes(cap(CHAIN + EACH + mission), "a") == results


def test_deletion_takes_the_used_arcs_from_later_rules(cap, shapes):
    scout = "scout S use rule R1 use rule R3 params sequential options delete end"
    assert shapes(cap(f"{CHAIN}{scout} mission TOP subproblems solve S end"), "a") == ["P(A)"]


def test_path_conditions_choose_where_rules_apply(cap, shapes):
    parser = cap("""
        rule R lhs X + Y rhs Z (X + Y) assignments assign (MS of Z, N) end
        scout S conditions (L, member (MS of L, <A, B>)) (R, eq (MS of R, MS of L)) use rule R end
        mission TOP subproblems solve S end""")
    assert [shapes(parser, text) for text in ("a a", "b b", "a b", "c c")] == [["N(A A)"], ["N(B B)"], [], []]


def test_a_recursive_scout_rewrites_inside_arcs(cap, shapes):
    parser = cap(f"""{rule("JOIN", "AB", "N")}
        rule R lhs X conditions eq (MS of X, B) rhs X assignments assign (MS of X, D) end
        scout S1 use rule JOIN end
        scout S2 use rule R options recursive, delete end
        mission TOP subproblems solve S1 solve S2 end""")
    assert shapes(parser, "a b") == ["N(A D)"]


@pytest.mark.parametrize(
    ("text", "stretches"),
    [
        ("a b c", ["a b c"]), ("a b b c d", ["a b b c"]), ("d a b c d a b b c", ["a b c", "a b b c"]),
        ("a c", []), ("a d c", []), ("a b", []), ("a b c b", []), ("b a b c", []),
    ],
)  # fmt: skip
def test_expectations_select_stretches(cap, text, stretches):
    """As in Figure 15."""
    parser = cap(f"""{CHAIN}{EACH}
        mission BRACKETS:
          expectations
            left-context (L, member (MS of L, <D, BOUNDARY>))
            scope first (X, equal (MS of X, A)) mid (Y, member (MS of Y, <B>)) last (Z, equal (MS of Z, C))
            right-context (R, member (MS of R, <D, BOUNDARY>))
          subproblems solve (S1)
        end
        mission TOP subproblems solve (BRACKETS) end""")
    steps = parser.missions.steps(parser.parse(text, stop_after="words")[0])
    taken = [step.describe() for step in steps if step.mission == "BRACKETS" and not step.scout]
    assert [each.split("'")[1] for each in taken] == stretches


@pytest.mark.parametrize(
    ("ending", "results"),
    [
        ("", ["A", "P(A)", "Q(P(A))"]),
        ("goal (G, eq (MS of G, Q))", ["A", "Q(P(A))"]),
        ("parameters delete goal (G, eq (MS of G, Q))", ["Q(P(A))"]),
        ("parameters delete goal (G, eq (MS of G, R))", ["A", "T(A)"]),
    ],
)
def test_a_mission_hands_back_only_its_goal(cap, shapes, ending, results):
    inner = f"mission INNER subproblems solve S1 solve S2 {ending} end"
    parser = cap(f"{CHAIN}{EACH}{inner} mission TOP subproblems preferential solve INNER solve S3 end")
    assert shapes(parser, "a") == results


@pytest.mark.parametrize(
    ("rules", "scout", "table", "warning"),
    [
        (rule("R", "A", "A"), "use rule R params iterative", "", "limit on its size"),
        (rule("R", "AA", "A"), "use rule R params iterative", "[limits]\nedges = 200", "past 200 arcs"),
        (
            "rule R lhs X rhs X assignments assign (P of X, min (<on>, P of X)) end",
            "use rule R params iterative options delete", "", "undoes its own work",
        ),
        (
            "rule R lhs X rhs X assignments assign (P of X, min (<on>, P of X)) end",
            "use rule R options recursive", "", "never stops rewriting",
        ),
    ],
)  # fmt: skip
def test_runaway_rules_stop_at_a_limit(cap, rules, scout, table, warning):
    parser = cap(f"{rules} scout S {scout} end mission TOP subproblems solve S end", table=table)
    (sentence,) = parser.parse("a " * 9)
    assert sentence.status == "edge-limit"
    assert warning in sentence.warnings[0]


@pytest.mark.parametrize(("table", "count"), [("", 14), ("rivals = 2", 2)])
def test_rivals_bound_ambiguity(cap, table, count):
    control = "scout S use rule R params iterative end mission TOP subproblems solve S end"
    assert cap(rule("R", "AA", "A") + control, table=table).parse("a a a a a")[0].count == count


def test_rules_and_scouts_can_be_left_out(cap, shapes):
    grammar = f"{CHAIN}{EACH} mission TOP subproblems solve S1 solve S2 solve S3 end"
    assert shapes(cap(grammar, without=["r2", "S3"]), "a") == ["A", "P(A)"]
    with pytest.raises(UcpError, match="top mission"):
        cap(grammar, without=["TOP"])
