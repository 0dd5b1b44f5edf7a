"""Whole trees by construction. A word is written form/relation/head, with the head's number or 0 for the root."""

from dataclasses import dataclass

import pytest

import ucp
from ucp.stages.cuparse.oracle import reach

TREES = {
    "fronting": "I/case/2 fjol/obl/3 sålde/root/0 grannen/nsubj/3 båten/obj/3",
    "fronted object": "Båten/obj/2 sålde/root/0 vi/nsubj/2 aldrig/advmod/2",
    "fronted object by sense": "Brevet/obj/2 läste/root/0 läraren/nsubj/2",
    "nexus field": "Nu/advmod/6 har/aux/6 barnen/nsubj/6 inte/advmod/6 kunnat/aux/6 sova/root/0",
    "question": "Vilken/det/2 buss/obj/3 tar/root/0 du/nsubj/3",
    "indirect question": "Hon/nsubj/2 vet/root/0 varför/advmod/5 tåget/nsubj/5 stannade/ccomp/2",
    "imperative": "Ge/root/0 mig/iobj/1 smöret/obj/1",
    "copula": "Då/advmod/4 var/cop/4 sjön/nsubj/4 kall/root/0",
    "s-passive": "Taket/nsubj:pass/2 lagades/root/0 av/case/4 snickaren/obl:agent/2",
    "bli-passive": "Hon/nsubj:pass/3 blev/aux:pass/3 stoppad/root/0 av/case/5 polisen/obl:agent/3",
    "particle": "Vi/nsubj/2 tycker/root/0 inte/advmod/2 om/compound:prt/2 regn/obj/2",
    "reflexive": "Han/nsubj/2 lärde/root/0 sig/iobj/2 sången/obj/2",
    "object control": "Vi/nsubj/2 tvingade/root/0 honom/obj/2 att/mark/5 vila/xcomp/2",
    "purpose": "Hon/nsubj/2 sparar/root/0 för/mark/6 att/mark/6 kunna/aux/6 resa/advcl/2",
    "relative": "Hunden/nsubj/5 som/nsubj/3 jagade/acl:relcl/1 katten/obj/3 hittade/root/0 bollen/obj/5",
    "contact relative": "Filmen/nsubj/5 vi/nsubj/3 hyrde/acl:relcl/1 var/cop/5 tråkig/root/0",
    "stranding": "Stolen/nsubj/6 som/obl/4 du/nsubj/4 sitter/acl:relcl/1 på/case/2 försvann/root/0",
    "complement": "Han/nsubj/2 sade/root/0 att/mark/6 hon/nsubj/6 inte/advmod/6 sov/ccomp/2",
    "fronted clause": "När/mark/3 hon/nsubj/3 öppnade/advcl/5 dörren/obj/3 skällde/root/0 hunden/nsubj/5",
    "presentation": "Det/expl/2 ligger/root/0 en/det/4 katt/nsubj/2 i/case/6 soffan/obl/2",
    "extraposition": "Det/expl/3 är/cop/3 svårt/root/0 att/mark/5 somna/csubj/3",
    "cleft": "Det/expl/3 var/cop/3 Lena/root/0 som/nsubj/5 betalade/acl:cleft/3",
    "list": "Vi/nsubj/2 odlar/root/0 potatis/obj/2 ,/punct/5 lök/conj/3 och/cc/7 morötter/conj/3 ./punct/2",
    "conjoined clauses": "Hon/nsubj/2 köpte/root/0 mjölk/obj/2 och/cc/6 pojken/nsubj/6 bakade/conj/2 bröd/obj/6",
    "comparison": "Älgen/nsubj/3 är/cop/3 större/root/0 än/case/5 hästen/obl/3",
    "apposition": "Lars/nsubj/7 Nilsson/flat:name/1 ,/punct/1 vår/nmod:poss/5 granne/appos/1 ,/punct/1 kommer/root/0",
    "noun phrase": "Min/nmod:poss/2 systers/nmod:poss/5 tre/nummod/5 gamla/amod/5 cyklar/nsubj/6 försvann/root/0",
    "two prepositions": "Bristen/nsubj/4 på/case/3 vatten/nmod/1 ökar/root/0 under/case/6 sommaren/obl/4",
    "quotation": "”/punct/3 Vi/nsubj/3 vann/root/0 ”/punct/3 ,/punct/3 ropade/parataxis/3 hon/nsubj/6",
    "fronted predicative": "Jag/nsubj/2 vet/root/0 vem/ccomp/2 det/nsubj/3 är/cop/3",
    "time with a bare clause": "Varje/det/2 gång/obl/5 hon/nsubj/4 ringer/acl:relcl/2 svarar/root/0 han/nsubj/5",
    "subject left out": "Köpte/root/0 en/det/3 cykel/obj/1 igår/advmod/1 ./punct/1",
    "heading": "Nya/amod/2 tider/root/0 för/case/4 bussen/nmod/2",
}

# Pauses and person settle these before anything is ranked, so a scorer must leave them as they are.
SPEECH = {
    "answer": "Ja/discourse/4 ,/punct/4 hon/nsubj/4 sover/root/0 ./punct/4",
    "answer as quotation": "–/punct/2 Nej/root/0 ,/punct/2 svarade/parataxis/2 Johan/nsubj/4 ./punct/2",
    "question as quotation": "–/punct/2 Sover/root/0 du/nsubj/2 ?/punct/2 log/parataxis/2 hon/nsubj/5 ./punct/2",
    "vocative": "Kom/root/0 hit/advmod/1 ,/punct/1 Erik/vocative/1 !/punct/1",
    "vocative with title": "Fru/nmod/2 talman/vocative/5 ,/punct/5 jag/nsubj/5 protesterar/root/0 ./punct/5",
    "question tag": "Du/nsubj/2 kommer/root/0 ,/punct/2 eller/cc/5 hur/parataxis/2 ?/punct/2",
    "command": "Öppna/root/0 dörren/obj/1 ./punct/1",
}


@dataclass
class Gold:
    form: str
    deprel: str
    head: int
    upos: str = ""
    feats: dict = None


def gold(tree):
    return [Gold(form, deprel, int(head)) for form, deprel, head in (word.split("/") for word in tree.split())]


def parse(parser, tree, stop_after="dtc"):
    (sentence,) = parser.parse(" ".join(word.form for word in gold(tree)), input="lines", stop_after=stop_after)
    return sentence


def written(words):
    return " ".join(f"{word.form}/{word.deprel}/{word.head}" for word in words)


def oracle_tree(parser, tree):
    """What the rules build under a scorer that is certain of this tree."""
    sentence, words = parse(parser, tree, "ld"), gold(tree)
    for word, segment in zip(words, sentence.segments, strict=True):
        word.upos, word.feats = segment.readings[0].upos, segment.readings[0].feats
    return written(each.word for each in reach(parser.stages, sentence, words))


@pytest.fixture(scope="module")
def swedish():
    return ucp.load("swedish", rules_only=True)


@pytest.mark.parametrize("construction", TREES)
def test_the_rules_alone_build_the_tree(swedish, construction):
    sentence = parse(swedish, TREES[construction])
    assert written(sentence.words) == TREES[construction]
    assert (sentence.status, sentence.warnings) == ("ok", [])


@pytest.mark.parametrize("construction", TREES)
def test_a_scorer_is_offered_the_same_tree(swedish, construction):
    assert oracle_tree(swedish, TREES[construction]) == TREES[construction]


@pytest.mark.parametrize("rules_only", [True, False])
def test_speech_gets_the_same_trees_in_both_modes(rules_only):
    parser = ucp.load("swedish", rules_only=rules_only)
    assert {name: written(parse(parser, tree).words) for name, tree in SPEECH.items()} == SPEECH


@pytest.mark.parametrize(
    "tree",
    [
        "Hon/nsubj/2 såg/root/0 mannen/obj/2 med/case/5 kikaren/nmod/3",
        "Katten/obj/2 jagade/root/0 hunden/nsubj/2",
    ],
)
def test_a_scorer_may_choose_the_less_likely_tree(swedish, tree):
    assert written(parse(swedish, tree).words) != tree
    assert oracle_tree(swedish, tree) == tree


def test_no_scorer_can_make_a_nominative_pronoun_an_object(swedish):
    assert "vi/obj" not in oracle_tree(swedish, "Båten/nsubj/2 sålde/root/0 vi/obj/2")


def test_without_the_adjective_rule_its_arcs_are_gone():
    words = parse(ucp.load("swedish", rules_only=True, without=["adjective-attribute"]), TREES["noun phrase"]).words
    assert "amod" not in [word.deprel for word in words]


def test_a_valency_article_decides_between_object_and_predicative(swedish):
    assert [word.deprel for word in swedish.parse("Hon blev läkare")[0].words] == ["nsubj", "root", "xcomp"]
    assert [word.deprel for word in swedish.parse("Hon sökte läkare")[0].words] == ["nsubj", "root", "obj"]
