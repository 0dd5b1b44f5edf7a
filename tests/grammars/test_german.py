"""The German grammar, through the public interface."""

import json
from pathlib import Path

import pytest

import ucp
from ucp.stages.missions.steps import Applied
from ucp.workbench import explain

ROOT = Path(__file__).parents[2]
EXAMPLES = [
    line
    for path in sorted((ROOT / "grammars/german").glob("*/*"))
    for line in path.read_text(encoding="utf-8").splitlines()
    if line.startswith(("#+ ", "#- "))
]


@pytest.fixture(scope="module")
def parser():
    return ucp.load("german")


def test_the_examples_beside_the_rules_are_true(parser):
    wanted = {"+": "ok", "-": "no-parse"}
    assert len(EXAMPLES) > 100
    texts = [(line[3:].partition(" => ")[0], wanted[line[1]]) for line in EXAMPLES]
    assert [text for text, status in texts if parser.parse(text)[0].status != status] == []


@pytest.mark.parametrize(
    ("text", "lemma"),
    [
        ("Sie gibt den Plan auf", "aufgeben"),
        ("Den Plan hat sie aufgegeben.", "aufgeben"),
        ("Sie gibt dem Kind den Ball auf der Straße.", "geben"),
        ("Rufst du mich am Montag an?", "anrufen"),
        ("Der Brief ist von ihr geschrieben worden.", "schreiben"),
    ],
)
def test_every_tree_has_the_whole_verb_as_its_root(parser, text, lemma):
    assert {word.lemma for tree in parser.parse(text)[0].trees for word in tree if word.head == 0} == {lemma}


@pytest.mark.parametrize(
    "text",
    [
        "Der Lehrer zeigt dem Schüler den Weg.",
        "Den Weg zeigt der Lehrer dem Schüler.",
        "Dem Schüler hat den Weg der Lehrer gezeigt.",
        "Zeigt der Lehrer den Weg dem Schüler?",
    ],
)
def test_functions_do_not_depend_on_word_order(parser, text):
    (tree,) = parser.parse(text)[0].trees
    nouns = {word.form: (word.deprel, word.feats["Case"]) for word in tree if word.upos == "NOUN"}
    assert nouns == {"Lehrer": ("nsubj", "Nom"), "Schüler": ("iobj", "Dat"), "Weg": ("obj", "Acc")}


def test_of_two_readings_the_subject_first_is_preferred(parser):
    trees = parser.parse("Die Mutter sucht das Kind.")[0].trees
    assert [word.form for tree in trees for word in tree if word.deprel == "nsubj"] == ["Mutter", "Kind"]


@pytest.mark.parametrize(
    ("text", "subject"),
    [
        ("Der Arzt bittet den Gast darum, das Fenster zu schließen.", "Gast"),
        ("Der Arzt bittet den Gast, das Fenster zu schließen", "Gast"),
        ("Der Arzt verspricht dem Gast, das Fenster zu schließen.", "Arzt"),
        ("Der Arzt hat dem Gast erlaubt, das Fenster zu schließen.", "Gast"),
        ("Der Gast wurde vom Arzt gebeten, das Fenster zu schließen.", "Gast"),
        ("Der Arzt bittet den Gast zu versuchen, das Fenster zu schließen.", "Gast"),
        ("Der Arzt bittet den Gast, aufzustehen und das Fenster zu schließen.", "Gast"),
        ("Der Arzt steht auf, um das Fenster zu schließen.", "Arzt"),
        ("Der Arzt steht auf und will das Fenster schließen.", "Arzt"),
    ],
)
def test_the_deep_subject_is_restored(parser, text, subject):
    (sentence,) = parser.parse(text)
    forms = {word.id: word.form for word in sentence.words}
    arcs = [(arc.case, forms[arc.dependent]) for arc in sentence.network if forms[arc.head] == "schließen"]
    assert arcs == [("DSUBJ", subject), ("DOBJ", "Fenster")]


@pytest.mark.parametrize(
    "text",
    [
        "Das Hund bellt.", "Ein kleine Kind spielt.", "Ich hilfst dir.", "Peter und Anna kommt.",
        "Er dankt den Mann.", "Er wohnt bei seine Mutter.", "Die Frau hilft den Männer.", "Er legt das Buch.",
        "Der Mann sieht der Hund.", "Der Mann die Tür öffnet.", "Er anruft seine Mutter.", "Er ruft an seine Mutter.",
        "Er ist geschlafen.", "Er will das Buch zu lesen.",
        "Weil er schläft.", "Er schläft und.", "?",
    ],
)  # fmt: skip
def test_wrong_sentences_are_rejected(parser, text):
    (sentence,) = parser.parse(text)
    assert sentence.status == "no-parse"
    assert "longest pieces" in sentence.warnings[0]


@pytest.mark.parametrize("word", ["Quastenflosser", "gelest", "gebesucht", "geanrufen"])
def test_unknown_and_wrongly_formed_words_are_named(parser, word):
    assert parser.parse(f"Er hat {word}.")[0].warnings == [f"unknown word: {word}"]


def test_every_verb_with_a_frame_has_its_stem(parser):
    lines = (ROOT / "dictionaries/german/valency.dict").read_text(encoding="utf-8").splitlines()
    verbs = {line.split()[0] for line in lines if line[:1].isalpha()}
    assert len(verbs) > 250
    assert {verb for verb in verbs if verb not in (each.lemma for each in parser.reader.readings(verb))} == set()


def test_all_five_rule_types_are_used(parser):
    (sentence,) = parser.parse("Der Hund und die Katze haben lange geschlafen.", stop_after="words")
    kinds = {step.tried.geometry.kind for step in parser.missions.steps(sentence) if isinstance(step, Applied)}
    assert kinds >= {"blending", "start", "right expansion", "left expansion", "concatenation"}


def test_explain_names_the_condition_that_failed(parser):
    (explanation,) = explain(parser, "Das Hund bellt.")
    attempt = explanation.attempts()[0]
    assert (attempt.rule, attempt.text) == ("DET+NOM", "Das Hund")
    assert "GENDER of D is <Neut>, GENDER of N is <Masc>" in attempt.stop.reason


def test_the_repl_shows_the_mission_and_the_scout_and_ends_as_the_batch_does(run_ucp):
    text = "Sie bat ihn, den Plan aufzugeben."
    script = f"load {text}\nbreak LEFT-EXPANSION\ncontinue\nshow NOUNS\nresult json\n"
    printed = run_ucp("repl", "--grammar", "german", input=script).stdout
    assert "mission PARSE-GERMAN > COMPLEX-STRUCTURES · scout LEFT-EXPANSION" in printed
    assert "scout NOUNS\n  use rule N=>NOM\n" in printed
    batch = run_ucp("parse", "--grammar", "german", "--format", "json", text).stdout
    assert printed.endswith(batch)
    restored = {"head": 7, "dependent": 3, "case": "DSUBJ", "rule": "RESTORE-SUBJECT"}
    assert restored in json.loads(batch)["network"]["arcs"]


ADDED = """
Kater animate, masculine(plural.same);
munter adjective;
hüpf|en weak;
hüpfen intransitive, with.sein, moves;
anlächeln takes('Acc);
"""


@pytest.mark.parametrize(
    ("text", "status"),
    [
        ("Der muntere Kater ist ins Haus gehüpft.", "ok"),
        ("Der Kater lächelt mich an.", "ok"),
        ("Der Kater hat gehüpft.", "no-parse"),
        ("Der Kater lächelt mir an.", "no-parse"),
    ],
)
def test_one_file_adds_a_noun_an_adjective_and_verbs_with_their_frames(tmp_path, text, status):
    (tmp_path / "more.dict").write_text(ADDED, encoding="utf-8")
    assert ucp.load("german", dictionaries=[tmp_path / "more.dict"]).parse(text)[0].status == status
