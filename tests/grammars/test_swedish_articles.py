"""A user's article says all about a word, and counts at once, with and without the scorer."""

import pytest

import ucp
from ucp.tools.authoring import forms, lookup
from ucp.tools.authoring.barren import barren_articles
from ucp.tools.authoring.unknown_values import unknown_values
from ucp.tools.authoring.usage import sample_articles

# An article, a sentence, and what must hold of its parse: `head relation dependent` or `form/lemma/UPOS`.
NEW_WORDS = {
    "irregular noun": (
        "glumpus noun.mjölk, glumpora: plural, noun.governs('över), means('text);",
        "Hon skickade två glumpora över dialekterna.",
        "glumpora/glumpus/NOUN; skickade obj glumpora; glumpora nmod dialekterna",
    ),
    "strong verb": (
        "sniv|a verb.binda, snev: past, sniv|it: supine, verb.takes('intrans);",
        "Sedan snev katten.",
        "snev/sniva/VERB; snev nsubj katten",
    ),
    "governed preposition": (
        "snörk|a verb.tala, verb.takes('trans), governs('på);",
        "Hon snörkade priset på mjölk.",
        "snörkade obj priset; snörkade obl mjölk",
    ),
    "particle verb": (
        '"plams|a till" verb.tala;',
        "Nu plamsade pojken till bollen.",
        "plamsade compound:prt till; plamsade obj bollen",
    ),
    "reflexive verb": (
        '"skrutt|a sig över" verb.tala, reflexive.verb;',
        "Nu skruttar hon sig över beslutet.",
        "skruttar obj sig; skruttar obl beslutet",
    ),
    "adjective": (
        "knorpig adj.fin, governs('över);",
        "Hon blev knorpig över beslutet.",
        "knorpig/knorpig/ADJ; knorpig obl beslutet",
    ),
    "adverb": ("tokfort adverb('manner);", "Hon sprang tokfort hem.", "tokfort/tokfort/ADV; sprang advmod tokfort"),
    "fixed preposition": (
        '"i fråga om" expression(\'ADP);',
        "Vi är oense i fråga om priset.",
        "i fixed fråga; i fixed om; priset case i; oense obl priset",
    ),
    "fixed adverb": ('"hux flux" expression(\'ADV);', "Hon försvann hux flux.", "hux fixed flux; försvann advmod hux"),
    "name of two words": (
        '"Gamla stan" name, means(\'place);',
        "Vi såg Gamla stans gränder.",
        "Gamla/Gamla/PROPN; stans/stan/PROPN; Gamla flat:name stans; gränder nmod:poss Gamla",
    ),
}
AMENDMENTS = {
    "preposition": ("jämföra governs('mot);", "Hon jämförde skyddet mot kravet.", "jämförde obl kravet"),
    "particle": ("springa particles('på);", "Hon sprang på Erik.", "sprang compound:prt på; sprang obj Erik"),
    "struck class": ("lam strike('ADJ);", "De är lama.", "lama/lama/NOUN"),
    "struck form": ("såga strike.form('såga, 'VERB); se strike.form('såg, 'VERB);", "Jag såg.", "såg/såg/NOUN"),
    "always": ("typ adverb('degree), always;", "Han är en typ.", "typ/typ/ADV"),
    "longest expression": (
        '"i och" expression(\'ADV); "i och för allt" expression(\'ADV);',
        "Hon kom i och för allt.",
        "i fixed allt",
    ),
    # Where the construction is not there, the article does nothing.
    "before the verb": ("", "Priset på mjölk snörkar.", "Priset nmod mjölk"),
    "in another clause": ("", "Hon snörkar att priset på mjölk stiger.", "priset nmod mjölk"),
    "half an expression": ("", "Gamla hus står i Lund.", "Gamla/gammal/ADJ; Lund case i"),
}
OTHERS = """
mjölk noun.bil, instead;
lita governs('till), instead;
glorp|a noun.gata, joins.with('u);
tiger no.compounds;
rätt as.a('ADJ), weight(9);
vänta governs('in);
"New York" name.anna;
"""
CASES = NEW_WORDS | AMENDMENTS


@pytest.fixture(scope="module")
def mine(tmp_path_factory):
    path = tmp_path_factory.mktemp("articles") / "mine.dict"
    path.write_text("\n".join(article for article, _, _ in CASES.values()) + OTHERS, encoding="utf-8")
    return path


@pytest.fixture(scope="module")
def parsers(mine):
    return {rules_only: ucp.load("swedish", dictionaries=[mine], rules_only=rules_only) for rules_only in (False, True)}


def facts(parser, text):
    (sentence,) = parser.parse(text)
    words = sentence.words
    arcs = {f"{words[word.head - 1].form} {word.deprel} {word.form}" for word in words if word.head}
    return arcs | {f"{word.form}/{word.lemma}/{word.upos}" for word in words}


def features(parser, form, name):
    return [set(reading.features.get(name, ())) for reading in lookup(parser, form).readings]


@pytest.mark.parametrize("rules_only", [False, True])
@pytest.mark.parametrize("kind", CASES)
def test_one_article_gives_the_right_parse(parsers, kind, rules_only):
    _, text, expected = CASES[kind]
    assert set(expected.split("; ")) - facts(parsers[rules_only], text) == set()


def test_an_amendment_adds_and_instead_replaces(parsers):
    parser = parsers[True]
    assert features(parser, "väntar", "prep")[0] > {"på", "in"}
    assert features(parser, "väntar", "firm.prep")[0] == {"in"}
    assert features(parser, "litar", "prep") == [{"till"}]
    assert features(parser, "mjölken", "firm.lemma")[0] == {"mjölk"}
    assert [reading.lemma for reading in lookup(parser, "mjölken").readings].count("mjölk") == 1


def test_a_participle_does_not_take_its_verbs_object(parsers):
    readings = lookup(parsers[True], "snörkad").readings
    assert {(reading.upos, "val" in reading.features) for reading in readings} == {("ADJ", False), ("VERB", True)}


def test_joints_and_weights(parsers):
    parser = parsers[True]
    standings = [lookup(parser, word).standing for word in ("glorpuhus", "glorpohus")]
    assert standings == ["composed", "guessed"]
    assert {"kanin"} in features(parser, "huskaninen", "head")
    assert {"tiger"} not in features(parser, "hustigern", "head")
    assert "rätt/rätt/ADJ" in facts(parser, "Det är rätt.")


def test_a_key_of_several_words_with_a_paradigm_is_still_one_token(parsers):
    assert "New York/New York/PROPN" in facts(parsers[True], "Vi bor i New York.")


def test_the_forms_of_an_article(parsers):
    nominatives = [each.form for each in forms(parsers[True], "glumpus") if each.feats["Case"] == "Nom"]
    assert nominatives == ["glumpus", "glumpora", "glumpusen", "glumporana"]
    assert "plamsade till" in [each.form for each in forms(parsers[True], "plamsa till")]


def test_check_passes_good_articles_and_says_why_others_fail(parsers, mine, tmp_path):
    grammar, faulty = parsers[True].grammar, {
        "klorp|a noun.gata, verb.takes('trans);": "gives no word: ",
        "blomp noun.bil, noun.hus;": "It fails at <& gender> :=: 'Neut in neuter.noun",
        "plomsa verb.tala;": "but not its headword",
        "glupp|a governs('på);": "no word has the lemma 'gluppa'",
        "hus strike('VERB);": "applies to no reading of 'hus'",
        "smiv|a verb.binda, smev: supine;": "'smev' in the article 'smiva' gives no word",
        "glurk|a verb.tala, verb.takes('transitive), governs('bakom);": "nearest known value is 'trans'",
        "tokbra adverb('maner);": "nearest known value is 'manner'",
    }  # fmt: skip
    samples = [
        grammar.rules.sources[each.position.file].line(each.position.line)[2:]
        for each in sample_articles(grammar)
        if "/grammars/base/" not in each.position.file  # those are for its own dictionaries
    ]
    (tmp_path / "more.dict").write_text(
        "\n".join([*faulty, *(each for each in samples if each.strip() not in mine.read_text("utf-8"))]), "utf-8"
    )
    parser = ucp.load("swedish", dictionaries=[mine, tmp_path / "more.dict"])
    faults = sorted([*barren_articles(parser, ()), *unknown_values(parser)], key=lambda fault: fault.position)
    assert [fault.source_line for fault in faults] == list(faulty), "\n".join(map(str, faults))
    assert [expected in str(fault) for fault, expected in zip(faults, faulty.values(), strict=True)] == [True] * 8
