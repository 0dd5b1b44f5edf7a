import math

import pytest

import ucp

BINARY = """top: <* word> = 'a, store([cat: 's, tree: 'a])
  / <* cat> = 's, <& tree left> :=: <* tree>, advance, (process(top) // <* cat> = 's, <& tree right> :=: <* tree>,
    <& cat> :=: 's, store);"""
OMIT = 'omit = ["tree"]\nlabel = "cat"'
GRADED = """top: <* word> = 'a, (store([cat: 'x]) // score(-1), store([cat: 'y]) // score(-5), store([cat: 'z]))
  / <* cat> = {'x 'y 'z}, <& from> :=: <* cat>, advance, <* word> = <& from>, store;"""


def test_derivations_are_counted_without_listing_them(parsed):
    sentence = parsed(BINARY, "a " * 40, toml=OMIT)
    assert sentence.count == math.comb(78, 39) // 40
    assert sentence.analyses == [{"cat": "s"}]
    assert len(sentence.forest.best(3)) == 3


def test_omitted_attributes_come_back_on_unpacking(grammar_folder):
    (packed,) = ucp.load(grammar_folder(BINARY, OMIT), best=10).parse("a a a a")
    (whole,) = ucp.load(grammar_folder(BINARY)).parse("a a a a")
    assert len(whole.analyses) == 5
    assert sorted(str(parse.structure) for parse in packed.parses) == sorted(map(str, whole.analyses))
    assert "(s (s (s a) (s a)) (s (s a) (s a)))" in [parse.tree for parse in packed.parses]


def test_unpacking_follows_one_rule_through_a_bundle(grammar_folder):
    rules = "top: " + " // ".join(f"<& tree> :=: 'r{n}, advance, <* word> = 'w{n % 3}, store" for n in range(9)) + ";"
    (sentence,) = ucp.load(grammar_folder(rules, OMIT), best=9).parse("a w1")
    assert sorted(parse.structure["tree"] for parse in sentence.parses) == ["r1", "r4", "r7"]


def test_cyclic_derivations_are_not_counted(parsed):
    rules = "top: <* word> = 'a, store([c: 'x]) / <* c> = 'x, store([c: 'y]) / <* c> = 'y, store([c: 'x]);"
    assert parsed(rules, "a").count == 2


def test_the_best_first_agenda_takes_the_best_task_first(grammar_folder):
    processor = ucp.load(grammar_folder(GRADED), agenda="best").spanning.processor("a z")
    steps = list(iter(processor.step, None))
    assert [
        min(step.inactive.structure.atoms("cat")) for step in steps if step.inactive.structure.atoms("cat")
    ] == list("xyz")


@pytest.mark.parametrize(
    ("beam", "found"),
    [
        (ucp.Beam(count=1, widenings=0), "x"),
        (ucp.Beam(count=2, widenings=0), "xy"),
        (ucp.Beam(width=2, widenings=0), "xy"),
        (ucp.Beam(count=1, widenings=1), "xy"),
        (ucp.Beam(count=1, width=2, widenings=2), "xyz"),
    ],
)
@pytest.mark.parametrize("order", ["depth", "best"])
def test_the_beam_prunes_by_count_and_width_and_widens_on_failure(grammar_folder, beam, found, order):
    parser = ucp.load(grammar_folder(GRADED), beam=beam, agenda=order)
    assert "".join(name for name in "xyz" if parser.parse(f"a {name}")[0].count) == found


def test_a_declared_beam_is_off_with_rules_only(grammar_folder):
    folder = grammar_folder(GRADED, "[beam]\ncount = 1\nwidenings = 0")
    assert [ucp.load(folder, rules_only=flag).parse("a z")[0].count for flag in (False, True)] == [0, 1]


def test_an_edge_scorer_changes_which_derivation_is_best(grammar_folder):
    parser = ucp.load(
        grammar_folder(GRADED), best=1, edge_scorer=lambda edge: 9.0 * ("z" in edge.structure.atoms("cat"))
    )
    assert parser.parse("a")[0].parses[0][:2] == (4.0, {"cat": "z"})


@pytest.mark.parametrize(
    ("rules", "text", "status"),
    [
        (BINARY, "a " * 9, "edge-limit"),
        (BINARY, "a " * 13, "too-long"),
        (BINARY, "a" * 31, "too-long"),
        ("top: <& deeper> :=: <*>, store;", "a", "edge-limit"),
        ("top: <& left> :=: <*>, <& right> :=: <*>, store;", "a", "edge-limit"),
        ("top: join(<& word>, <* word>, <* word>), store;", "a", "edge-limit"),
        ("top: store(<*>, <*>);", "a", "edge-limit"),
        ("top: " + "(continue // continue), " * 40 + "store;", "a", "edge-limit"),
    ],
)
def test_input_past_a_limit_gets_a_status_and_the_next_line_is_parsed(grammar_folder, rules, text, status):
    rules = rules.replace("top:", "top: <* word> = 'fine, store([done: 'yes]) / not <* done>, ", 1)
    parser = ucp.load(grammar_folder(rules, "[limits]\nedges = 1000\nsentence = 12\nword = 30"))
    bad, good = parser.parse(f"{text}\nfine")
    assert (bad.status, bad.text, bad.count, good.status) == (status, text.strip(), 0, "ok")
    assert bad.warnings


def test_statistics_come_on_request(grammar_folder):
    folder = grammar_folder(BINARY, 'name = "binary"\nversion = "2"')
    assert ucp.load(folder).parse("a a")[0].statistics is None
    counted = ucp.load(folder, statistics=True).parse("a a")[0].statistics
    assert (counted.grammar, counted.version, list(counted.seconds)) == ("binary", "2", ["chart"])
    assert counted.edges > 3 < counted.tasks
