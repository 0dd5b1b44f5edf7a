import pytest

TREE = """
<LWords> [ { *[P] & +[N] -> attach(+, *, case) } { *[N] & +[V] & ~wbind(-) -> attach(+, *, nsubj) } ]
<LRight leftward> [ { *[V] & +[N has(case)] -> attach(*, +, obl) } { *[V] & +[V] -> attach(*, +, xcomp) } ]
<LRoot> [ { *[V] -> root(*) } ]
"""
TEXT = "ann/N/sem=human tries/V sing/V in/P bed/N"


@pytest.fixture
def network(parse):
    def run(cca, text=TEXT, dtc=TREE):
        result = parse(dtc, text, cca=cca)
        forms = [word.form for word in result.words]
        return {f"{forms[arc.head - 1]} {arc.case} {forms[arc.dependent - 1]}" for arc in result.network}

    return run


def test_the_scan_is_depth_first_and_left_to_right(stages, sentence):
    grammar, result = stages(dtc=TREE, cca="<L> [ { -> Adummy } ]"), sentence(TEXT)
    grammar.build_trees(result)
    scanned = [" ".join(step.windows[name].form for name in "-*+") for step in grammar.case_steps(result)]
    assert scanned == ["tries nsubj ann", "tries xcomp sing", "sing obl bed", "bed case in"]


def test_a_relation_that_no_rule_maps_is_rel(parse):
    arcs = parse(TREE, TEXT, cca="<L> [ { agent: *[deprel=nsubj] -> copy(*.case, AGT) } ]").network
    assert [(arc.case, arc.rule) for arc in arcs] == [("AGT", "agent"), *[("REL", "fallback")] * 3]


@pytest.mark.parametrize(
    ("node", "arc"),
    [
        ("intersect(+.sem, human) -> copy(*.CASE, AGT), semlink(-, +)", "tries AGT ann"),
        ("subset(+.sem, human) -> semlink(+, -), add(*.case, ATT)", "ann ATT tries"),
        ("equal(+.sem, human) -> add(*.case, A|B), delete(*.case, A)", "tries B ann"),
        ("+[form=bed] -> semlink(+, -, LOC)", "bed LOC sing"),
        ("+[form=sing] & child(-, A) & child(A, B) -> semlink(+, B, AGT)", "sing AGT ann"),
        ("csearch(+, A, { intersect(A.deprel, case); }) -> copy(A.case, MARK)", "bed MARK in"),
        ("~csearch(+, A, []) & +[N] -> semlink(-, +, BARE)", "tries BARE ann"),
        ("nsearch(+, A, { equal(A.lemma, in); }) -> semlink(-, +, LOC)", "sing LOC bed"),
    ],
)
def test_commands(network, node, arc):
    assert {found for found in network(f"<L> [ {{ {node} }} ]") if " REL " not in found} == {arc}


def test_an_understood_participant_is_mapped_like_any_other(network):
    rules = """
        <LControl> [ { *[deprel=xcomp] -> understand(+, dep(-, nsubj), nsubj), semlink(-, +, OBJ) } ]
        <LMap unmapped> [ { *[deprel=nsubj] & +[sem=human] -> semlink(-, +, AGT) } { +[P] -> absorb(*) }
                          { -> semlink(-, +, LOC) } ]
    """
    assert network(rules) == {"tries AGT ann", "sing AGT ann", "tries OBJ sing", "sing LOC bed"}


def test_a_word_shows_that_its_arc_is_required(network):
    mend = "<LMend> [ { *[form=bed] & lsearch(*, A, [form=ann]) -> require(A, *, nmod) } ]"
    arcs = network("<L> [ { +[required=yes] -> semlink(-, +, KEPT) } ]", dtc=TREE + mend)
    assert {arc for arc in arcs if " REL " not in arc} == {"ann KEPT bed"}


def test_linked_sees_the_arcs_so_far(network):
    rules = """
        <LFirst> [ { +[form=bed] -> copy(*.case, LOC) } ]
        <LSecond> [ { +[P] & linked(head(-), -, LOC) & ~linked(-, +) -> semlink(head(-), +, LOC) } ]
    """
    assert "sing LOC in" in network(rules)


@pytest.mark.parametrize("format", [1, 2])
def test_a_tree_whose_relations_all_map_is_preferred(parse, format):
    trees = "<LOne> [ { +[b] -> attach(*, +, x), root(*) } ] <LTwo> [ { +[b] -> attach(*, +, y), root(*) } ]"
    trees += "<One> LOne <Two> LTwo"
    for label in "xy":
        result = parse(trees, "a b", cca=f"<L> [ {{ *[deprel={label}] -> semlink(-, +, OBJ) }} ]", format=format)
        assert (result.words[1].deprel, result.network[0].case, len(result.trees)) == (label, "OBJ", 2)
        assert result.trees[0] is result.words


def test_a_rule_that_goes_round_in_circles_is_stopped(parse):
    result = parse(TREE, TEXT, cca="<L repeat> [ { flip: *[x=y] -> delete(*.x) } { flip: -> add(*.x, y) } ]")
    assert "the rule 'flip' was stopped" in result.warnings[0]
