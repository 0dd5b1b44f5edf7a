"""Readings and arcs that the treebanks have too few of, in the default mode. The facts are model-labelled."""

import pytest

import ucp

CASES = {
    "Hästen åt havre.": "åt/äta/VERB; åt nsubj Hästen",
    "I går åt jag fisk.": "åt/äta/VERB",
    "Hon berättade att barnen åt för mycket socker.": "berättade ccomp åt",
    "Hon köpte en bok åt barnen.": "åt/åt/ADP",
    "Partiet för en dialog med facket.": "för/föra/VERB",
    "Vi ska så morötter i maj.": "så/så/VERB",
    "Det var ett under att hon överlevde.": "under/under/NOUN",
    "De väntade.": "väntade/vänta/VERB",
    "vi åker till göteborg på fredag": "göteborg/Göteborg/PROPN",
    "Per och Eva kom.": "Per/Per/PROPN; Per conj Eva",
    "Max sover.": "Max/Max/PROPN",
    "Kalmar FF förlorade.": "FF/FF/PROPN",
    "Se NJA 1998 s. 4.": "NJA/NJA/PROPN",
    "Lukas cykel är borta.": "Lukas/Lukas/PROPN",
    "Andreas' bok är ny.": "Andreas/Andreas/PROPN",
    "De gingo hem.": "gingo nsubj De",
    "Han talade af erfarenhet.": "erfarenhet case af",
    "Hon har skrifvit boken.": "skrifvit aux har",
    "När stänger affären?": "När/när/ADV",
    "Finns det mycket fisk i er sjö?": "Finns/finnas/VERB",
    "Tycker du att soppan är för salt?": "för/för/ADV",
    "Vi har försökt ringa dig hela kvällen.": "ringa obj dig",
    "Vem tror du att hon träffade?": "träffade obj Vem; tror nsubj du",
    "Vi tycker inte om regn.": "tycker compound:prt om; tycker obj regn",
    "Han läste, sov, pratade.": "läste conj sov; läste conj pratade",
}


@pytest.fixture(scope="module")
def swedish():
    return ucp.load("swedish")


@pytest.mark.parametrize("text", CASES)
def test_the_grammar_outweighs_the_scorer(swedish, text):
    (sentence,) = swedish.parse(text)
    words = sentence.words
    facts = {f"{word.form}/{word.lemma}/{word.upos}" for word in words}
    facts |= {f"{words[word.head - 1].form} {word.deprel} {word.form}" for word in words if word.head}
    assert set(CASES[text].split("; ")) <= facts


def test_a_word_that_only_ends_like_a_unit_is_none(swedish):
    def is_unit(form):
        return any("unit" in reading.features.get("val", ()) for reading in swedish.reader.readings(form))

    assert is_unit("mikrogram")
    assert not is_unit("diagrammet")
