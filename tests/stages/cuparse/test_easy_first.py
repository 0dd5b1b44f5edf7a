import random
from dataclasses import dataclass
from types import SimpleNamespace

from ucp.stages.cuparse.control import Trace
from ucp.stages.cuparse.oracle import reach

RULES = """
<LCase>  [ { *[P] & +[N] -> attach(+, *, case) } ]
<LNoun>  [ { noun-modifier: *[N] & +[N has(case)] -> attach(*, +, nmod) } ]
<LVerb>  [ { verb-modifier: *[N] & each(lsearch(*, A, [V])) & prefer(*[~has(case)]) -> attach(A, *, obj|obl) } ]
<LRoot>  [ { root: *[V] -> root(*) } ]
<Main>   ranked(LCase LNoun LVerb) LRoot
"""
TEXT = "move/V box/N in/P room/N"


@dataclass
class Table:
    heads: list
    readings: list
    label_scores: dict

    def labels(self, head, dependent):
        return self.label_scores.get(dependent, {"case": 0.9, "obj": 0.9, "nmod": 0.9, "obl": 0.1})


def scores(room_under_verb):
    heads = [[1, 0, 0, 0, 0], [0, 1, 0, 0, 0], [0, 0, 0, 0, 1], [0, room_under_verb, 1 - room_under_verb, 0, 0]]
    return Table(heads, [[0.0]] * 4, {4: {"obl": 0.9, "nmod": 0.9, "obj": 0.1}})


def test_the_scorer_chooses_among_what_the_rules_offer(arcs):
    assert arcs(RULES, TEXT).endswith("box nmod room")
    assert arcs(RULES, TEXT, scores(0.2)).endswith("box nmod room")
    assert arcs(RULES, TEXT, scores(0.8)).endswith("move obl room")


def test_the_scorer_cannot_make_what_no_rule_offers(arcs):
    assert arcs(RULES, TEXT, scores(0.99), without=["verb-modifier"]) == "ROOT root move; room case in; box nmod room"


def test_the_alternatives_that_lost_are_kept(parse):
    room = parse(RULES, TEXT, scores(0.4)).words[3]
    assert round(room.score, 2) == 0.54
    assert [(a.head, a.deprel, a.rule.name, round(a.score, 2)) for a in room.alternatives] == [
        (1, "obl", "verb-modifier", 0.36),
        (1, "obj", "verb-modifier", 0.04),
    ]


def test_a_beam_of_paths_finds_the_reading_that_gives_the_better_tree(parse):
    table = scores(0.2)
    table.readings = [[0.0], [0.0], [-0.6, -0.8], [0.0]]
    text = "move/V box/N in/ADV|P room/N"
    assert parse(RULES, text, table).words[2].upos == "ADV"
    assert parse(RULES, text, table, settings="paths = 2").words[2].upos == "P"
    assert parse(RULES, text, table, settings="paths = 2\nwidth = 0.1").words[2].upos == "ADV"


def test_reach_tells_which_gold_arcs_the_rules_can_build(stages, sentence):
    gold = [("V", 0, "root"), ("N", 1, "nsubj"), ("P", 4, "case"), ("N", 1, "obl")]
    words = [SimpleNamespace(upos=upos, feats={}, head=head, deprel=label) for upos, head, label in gold]
    found = reach(stages(dtc=RULES), sentence(TEXT), words)
    assert [(one.reached, one.offers) for one in found] == [(True, 1), (False, 2), (True, 1), (True, 3)]


def random_rule(generator):
    def pattern():
        items = [
            "a",
            "b|c",
            "a|c",
            "~has(x)",
            "rhas(y)",
            "has([b])",
            "next([a])",
            "last([c])",
            "m?",
            "~m?",
            "[a m?]|[b]",
            "c|[has(y)]",
            "",
        ]
        return f"[{' '.join(generator.sample(items, generator.randint(1, 2)))}]"

    dependent, other, third = generator.sample(["l", "-", "*", "+", "r"], 3)
    head, binding = generator.choice(
        [
            (other, f"{other}{pattern()}"),
            (other, f"~{other}{pattern()}"),
            ("A", f"each({generator.choice('lr')}search({dependent}, A, {pattern()}, [c]))"),
            ("A", f"each(usearch(last({other}), A, {pattern()}))"),
            ("A", f"bind(A, last({other})) & A{pattern()}"),
        ]
    )
    test = generator.choice(
        ["", f" & (*{pattern()} ; *{pattern()})", f" & ~{third}{pattern()}", f" & before({third}){pattern()}"]
    )
    more = generator.choice(
        ["", "", f", add({third}.m, y)", f", move({other}, {third})", f", attach({head}, {third}, y)"]
    )
    return f"{{ {dependent}{pattern()} & {binding}{test} -> attach({head}, {dependent}, x|y){more} }}"


def random_table(generator, size):
    rows = [[generator.random() ** 6 for _ in range(size + 1)] for _ in range(size)]
    labels = {word: {"x": generator.random(), "y": generator.random()} for word in range(1, size + 1)}
    return Table([[p / sum(row) for p in row] for row in rows], [[0.0]] * size, labels)


def test_the_index_and_lazy_offers_change_nothing_and_every_result_is_a_tree(stages, sentence):
    generator = random.Random(7)
    built = 0
    for _ in range(60):
        grammar = stages(dtc=f"<L> [ {' '.join(random_rule(generator) for _ in range(6))} ] <Main> ranked(L)")
        text = " ".join(generator.choices("abc", k=10))
        for table in (None, random_table(generator, 10)):
            quick, plain = sentence(text), sentence(text)
            grammar.build_trees(quick, table)
            list(grammar.construction_steps(plain, table, trace=Trace.FAILURES))
            heads = [word.head for word in quick.words]
            assert [(w.head, w.deprel, w.rule_position) for w in quick.words] == [
                (w.head, w.deprel, w.rule_position) for w in plain.words
            ]
            assert heads.count(0) == 1
            for node in range(1, 11):
                for _ in heads:
                    node = node and heads[node - 1]
                assert node == 0
            built += sum(word.rule != "fallback" for word in quick.words)
    assert built > 400
