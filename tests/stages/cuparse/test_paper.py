"""The worked examples of the CUPARSE paper, by their numbers there, and what its commands mean in format 2."""

import json

import penman
import pytest

import ucp
from ucp.textio.formats import conllu, dot, html, tree
from ucp.textio.formats import penman as penman_format
from ucp.textio.formats.context import Context
from ucp.textio.formats.json import to_json

VPN = """
<CVpN> [ intersect(*.MAJCAT,"V"); intersect(+.MINCAT,"PREP"); intersect(r.MAJCAT,"N"); ]
<AVpN> [ rlink(*,+); rlink(+,r); add(*.PATT,+.SYNTC); copy(*.MAJCAT,"V"); copy(r.MAJCAT,"N");
         combine(+,r); combine(*,+); ]
<CNV> [ intersect(*.MAJCAT,"N"); intersect(+.MAJCAT,"V"); ]
<ANV> [ alloc(N); copy(N.DEPREL,"nsubj"); copy(N.SYNTC,"SUB"); llink(+,N); llink(N,*); combine(+,*); ]
<LVpN> [ { CVpN -> AVpN } ]
<LNV> [ { CNV -> ANV } ]
<Linkorder1> LVpN LNV
"""
WALKS = "ann/N/majcat=N walks/V/majcat=V to/P/mincat=PREP/syntc=GOAL town/N/majcat=N"
TWO_ORDERS = """
<LAgent> [ { intersect(*.SYNTC,"SUB") -> copy(*.CASE,"AGT"), add(*.WILL,"yes"), semlink(-,+) } ]
<LAttribute> [ { intersect(*.SYNTC,"SUB") -> copy(*.CASE,"ATT"), semlink(+,-) } ]
<First> LAgent
<Second> LAttribute
"""
REL = """
<LRel once> [ { *[miss=r1] -> add(*.did, dummy)
           { *[sub=agt] & *[r1=agt] -> add(*.did, R1Agt) }
           { *[sub=obj] & *[r1=obj] -> add(*.did, R1Obj) } }
         { *[miss=r2] -> @
           { *[sub=agt] & *[r1=agt] -> add(*.did, R1Agt) }
           { *[sub=ins] -> { *[r1=ins] ; *[default=ins] -> add(*.did, R1Ins) } }
           { *[fob=obj] & *[r2=obj] -> add(*.did, R2Obj) } } ]
"""


def heads(result):
    return [word.head for word in result.words]


def test_2_a_verb_takes_a_noun_by_way_of_its_preposition(parse):
    result = parse(VPN, WALKS, format=2)
    assert (result.status, heads(result), result.warnings) == ("ok", [2, 0, 2, 3], [])
    assert [word.rule for word in result.words] == ["ANV", "top-node", "AVpN", "AVpN"]
    assert result.words[1].reading.features["patt"] == {"GOAL"}


@pytest.mark.parametrize(
    ("features", "actions"),
    [
        ("miss=r1/sub=agt,obj/r1=agt,obj", "R1Agt dummy"),
        ("miss=r1/sub=obj/r1=obj", "R1Obj dummy"),
        ("miss=r1/sub=agt/r1=obj", ""),
        ("miss=r2/sub=agt,ins/r1=agt,ins/fob=obj/r2=obj", "R1Agt R1Ins R2Obj"),
        ("miss=r2/sub=agt,ins/r1=agt/default=ins", "R1Agt R1Ins"),
        ("miss=r2/sub=agt,ins/r1=agt", "R1Agt"),
    ],
)
def test_8_the_successful_paths_of_a_link(parse, features, actions):
    (word,) = parse(REL, f"w/V/{features}", format=2).words
    assert sorted(word.reading.features.get("did", ())) == actions.split()


def test_9_two_link_orders_give_the_room_to_the_box_and_to_the_moving():
    (sentence,) = ucp.load("english").parse("The robot moves the box in the room.")
    assert [words[words[7].head - 1].form for words in sentence.trees] == ["box", "moves"]


def test_14_a_probability_rule_selects_its_pattern(stages, sentence):
    rule = "<L> [ { -[B] & *[P] & +[Y] -> select(-, {upos[B]}), select(*, {upos[P]}), select(+, {upos[Y]}) } ]"
    result = sentence("a/A|B|C|D b/P|Q|R c/W|X|Y|Z")
    stages(ld=rule, format=2).disambiguate(result)
    assert [[reading.upos for reading in segment.readings] for segment in result.segments] == [["B"], ["P"], ["Y"]]


def test_15_every_path_is_generated(parse):
    result = parse("<L> [ { *[none] -> shift(R) } ]", "a/A b/B|E c/C|F d/D|G", format=2, settings="paths = 99")
    paths = {"".join(word.upos for word in words) for words in result.trees}
    assert paths == {"ABCD", "ABCG", "ABFD", "ABFG", "AECD", "AECG", "AEFD", "AEFG"}


def test_17_a_crossing_arc_is_built_after_a_move(parse):
    rules = """
        <LMove> [ { *[B] & ~+[D] & rsearch(*, A, { intersect(A.upos, "D"); }) -> move(*, A) } ]
        <LJoin leftward> [ { *[B] & +[D] ; *[A] & +[B|C] -> rlink(*, +), combine(*, +) } ]
    """
    result = parse(rules, "A B C D", format=2)
    assert (result.status, heads(result)) == ("ok", [0, 1, 1, 2])


def test_19_a_depender_leaves_the_active_path(parse):
    result = parse("<L> [ { *[E] & +[F] -> rlink(*, +), combine(*, +) } ]", "A B C D E F G H", format=2)
    assert [word.form for word in result.words if word.rule == "fallback"] == list("ABCDEGH")
    assert result.status == "partial"


@pytest.mark.parametrize(
    ("format", "more"), [(1, ""), (2, "<LRoot> [ { *[none] -> root(*) } ] <All> Linkorder1 LRoot")]
)
def test_the_top_node_needs_a_rule_in_format_1_and_where_the_grammar_names_roots(parse, format, more):
    assert parse(VPN + more, WALKS, format=format).status == "partial"


def test_the_root_rule_that_the_base_grammar_offers_does_not_count(tmp_path):
    (tmp_path / "grammar.toml").write_text('format = 2\nextends = "base"\n[dtc]\nlinks = ["*.links"]\n')
    (tmp_path / "mine.links").write_text("<L> [ { wbind(+) -> rlink(*, +), combine(*, +) } ]")
    (sentence,) = ucp.load(tmp_path).parse("one two")
    assert (sentence.status, sentence.words[0].rule) == ("ok", "top-node")


@pytest.mark.parametrize(
    ("format", "actions", "did"),
    [
        (2, "delete(*.absent, a), add(*.did, first)", "second"),
        (2, "add(*.did, first), add(+.absent, a), delete(*.absent, a)", "second"),
        (1, "delete(*.absent, a), add(*.did, first)", "first"),
        (2, "delete(*.there, b), add(*.did, first)", "first"),
        (2, "discard(*.absent, a), delete(*.absent), add(*.did, first)", "first"),
        (2, "add(*.absent, a), delete(*.absent, a), add(*.did, first)", "first"),
        (2, "add(*.absent, a) @ { -> delete(*.absent, a), add(*.did, first) }", "first"),
        (2, "add(*.did, first), alloc(N), delete(N.absent, a), add(*.did, more)", "first"),
    ],
)
def test_delete_fails_on_an_absent_feature(parse, format, actions, did):
    rules = f"<L once> [ {{ *[w] -> {actions} }} {{ *[w] -> add(*.did, second) }} ]"
    assert parse(rules, "w/w/there=a v", format=format).words[0].reading.features["did"] == {did}


def test_each_link_order_of_cca_gives_a_network(parse):
    result = to_json(parse(VPN, WALKS, cca=TWO_ORDERS, format=2))
    mapped = {each["order"]: [arc for arc in each["arcs"] if arc["case"] != "REL"] for each in result["networks"]}
    assert mapped == {
        "First": [
            {"head": 2, "dependent": 1, "case": "AGT", "rule": "LAgent", "case_node": {"syntc": "SUB", "will": "yes"}}
        ],
        "Second": [{"head": 1, "dependent": 2, "case": "ATT", "rule": "LAttribute", "case_node": {"syntc": "SUB"}}],
    }
    assert result["network"]["arcs"] == result["networks"][0]["arcs"]
    assert result["words"][0]["case_node"] == {"syntc": "SUB"}


def test_in_format_1_the_orders_share_a_network_and_case_nodes_are_not_shown(parse):
    result = to_json(parse(VPN, WALKS, cca=TWO_ORDERS.replace('SYNTC,"SUB"', "deprel,nsubj")))
    assert "networks" not in result and "case_node" not in json.dumps(result)
    assert [arc["case"] for arc in result["network"]["arcs"]] == ["ATT", "REL", "REL"]


@pytest.mark.parametrize(("format", "cases"), [(1, [["EXP", "AGT", "OBJ"]]), (2, [["EXP", "OBJ"], ["REL", "AGT"]])])
def test_an_order_of_an_extension_is_an_alternative_only_in_format_2(tmp_path, format, cases):
    (tmp_path / "grammar.toml").write_text(f'format = {format}\nextends = "english"\n[cca]\nlinks = ["*.links"]\n')
    rules = "<LMine> [ { *[deprel=obj] -> semlink(-,+,AGT) } { +[PUNCT] -> absorb(*) } ] <All> LCases <Mine> LMine"
    (tmp_path / "mine.links").write_text(rules)
    (sentence,) = ucp.load(tmp_path).parse("She watches robots.")
    assert [[arc.case for arc in network.arcs] for network in sentence.every_network] == cases


def test_every_format_shows_the_networks_and_the_case_nodes(parse):
    result = parse(VPN, WALKS, cca=TWO_ORDERS, format=2)
    for module in (tree, dot, html):
        shown = module.render(result, Context(1))
        assert all(part in shown for part in ("First", "Second", "nsubj[syntc=SUB]", "ATT[syntc=SUB]")), module
    graphs = penman.loads(penman_format.render(result, Context(1)))
    assert [(graph.metadata["order"], graph.metadata["case-nodes"]) for graph in graphs] == [
        ("First", "w2 :AGT w1 syntc=SUB will=yes"),
        ("Second", "w1 :ATT w2 syntc=SUB"),
    ]
    assert "Rule=ANV|CaseNode=syntc:SUB" in conllu.render(result, Context(1))


@pytest.mark.parametrize("format", [1, 2])
@pytest.mark.parametrize(("bracket", "built"), [((3, 4), 3), ((2, 4), 3), ((1, 2), 3), ((2, 3), 3), ((4, 5), 1)])
def test_a_bracket_stops_no_rule_of_the_long_form(stages, sentence, format, bracket, built):
    result = sentence(WALKS + " x")
    result.brackets = (bracket,)
    stages(dtc=VPN, format=format).build_trees(result)
    assert (sum(word.rule != "fallback" for word in result.words), result.warnings) == (built, [])


def test_nor_does_a_ban(parse):
    result = parse(VPN + "<LBan> [ { ban: *[N] -> forbid(+, *, nsubj) } ]", WALKS, format=2)
    assert (result.words[0].rule, result.warnings) == ("fallback", [])
