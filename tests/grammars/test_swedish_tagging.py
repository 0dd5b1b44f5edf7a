import pytest

import ucp


@pytest.fixture(scope="module")
def swedish():
    return ucp.load("swedish", rules_only=True)


def segments(parser, text):
    (sentence,) = parser.parse(text, stop_after="ld")
    return sentence.segments


def readings(parser, form):
    return {(reading.lemma, reading.upos) for reading in parser.reader.readings(form)}


@pytest.mark.parametrize(
    ("text", "tags"),
    [
        ("Kocken tiger.", "NOUN VERB"),
        ("En tiger sover.", "DET NOUN VERB"),
        ("Jag såg en såg.", "PRON VERB DET NOUN"),
        ("Hon bad om ett bad.", "PRON VERB ADP DET NOUN"),
        ("Kakan åt hon i går.", "NOUN VERB PRON ADP ADV"),
        ("Var var du?", "ADV AUX PRON"),
        ("Far, får får får?", "NOUN PUNCT VERB NOUN NOUN"),
        ("Filmen vi hyrde försvann.", "NOUN PRON VERB VERB"),
        ("Den öppnade dörren gnisslade.", "DET ADJ NOUN VERB"),
        ("Det är det nya huset.", "PRON AUX DET ADJ NOUN"),
        ("Hon sa att hon lovat att resa.", "PRON VERB SCONJ PRON VERB PART VERB"),
        ("Han som arbetar som kock sover.", "PRON PRON VERB SCONJ NOUN VERB"),
        ("Vi talar om resan om du orkar.", "PRON VERB ADP NOUN SCONJ PRON VERB"),
        ("Man såg en man.", "PRON VERB DET NOUN"),
        ("Hon har haft en hund och har en katt.", "PRON AUX VERB DET NOUN CCONJ VERB DET NOUN"),
        ("Du får få en kaka.", "PRON AUX VERB DET NOUN"),
        ("Han blev vald och blev glad.", "PRON AUX VERB CCONJ VERB ADJ"),
        ("Ett snabbt tåg går snabbt.", "DET ADJ NOUN VERB ADV"),
        ("Stolen som du sitter på knarrar.", "NOUN PRON PRON VERB ADP VERB"),
        ("Skala och hacka löken.", "VERB CCONJ VERB NOUN"),
    ],
)
def test_context_picks_the_word_class(swedish, text, tags):
    assert [segment.readings[0].upos for segment in segments(swedish, text)[:-1]] == tags.split()


@pytest.mark.parametrize(
    ("text", "form", "feats"),
    [
        ("Vi såg de gamla husen.", "gamla", {"Definite": "Def", "Number": None}),
        ("Vi såg gamla hus.", "gamla", {"Definite": "Ind", "Number": "Plur"}),
        ("Vi såg två hus.", "hus", {"Number": "Plur"}),
        ("Vi såg ett hus.", "hus", {"Number": "Sing"}),
        ("Huset ska målas.", "målas", {"VerbForm": "Inf"}),
        ("Huset målas.", "målas", {"VerbForm": "Fin"}),
        ("Måla huset!", "Måla", {"Mood": "Imp"}),
    ],
)
def test_context_picks_the_features(swedish, text, form, feats):
    (segment,) = [segment for segment in segments(swedish, text) if segment.form == form]
    assert {name: segment.readings[0].feats.get(name) for name in feats} == feats


def test_with_a_scorer_only_the_certain_rules_run(swedish):
    sentence = swedish.reader.line("Vi har nya lagar.")
    swedish.reader.find_phrases(sentence)
    swedish.stages.disambiguate(sentence, ranked=True)
    _, have, _, laws, _ = ({reading.upos for reading in segment.readings} for segment in sentence.segments)
    assert "VERB" in have
    assert "AUX" not in have
    assert {"NOUN", "VERB"} <= laws


@pytest.mark.parametrize(
    ("form", "upos"),
    [("Tjugoen", "NUM"), ("nittonhundraåttiofyra", "NUM"), ("ettusentvåhundra", "NUM"), ("hundrafemte", "ADJ")],
)
def test_number_words_are_productive(swedish, form, upos):
    assert (form.lower(), upos) in readings(swedish, form)


@pytest.mark.parametrize("form", ["tretvå", "tiotre", "förstatre"])
def test_pieces_out_of_order_make_no_number(swedish, form):
    assert not any("NumType" in reading.feats for reading in swedish.reader.readings(form))


def test_function_words_have_no_umlaut(swedish):
    assert ("man", "PRON") in readings(swedish, "man")
    assert ("man", "PRON") not in readings(swedish, "män")
