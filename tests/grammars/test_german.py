"""The German grammar, through the public interface."""

import json
import random
from pathlib import Path

import pytest

import ucp
from formalism.examples import examples_in
from formalism.facts import read_fact
from ucp.stages.missions.steps import Applied
from ucp.textio.treebank import read_sentences
from ucp.tools.holding import Findings, holds
from ucp.workbench import explain

ROOT = Path(__file__).parents[2]


def examples(folder):
    paths = sorted((ROOT / "grammars/german" / folder).iterdir())
    lines = (line for path in paths for line in path.read_text(encoding="utf-8").splitlines())
    return [(line[1] == "+", line[3:].partition(" => ")[0]) for line in lines if line.startswith(("#+ ", "#- "))]


@pytest.fixture(scope="module")
def parser():
    return ucp.load("german")


def is_exact(sentence):
    return "/syntax/" in Path(next(word for word in sentence.words if word.head == 0).rule_position.file).as_posix()


def test_the_exact_missions_take_and_reject_their_examples(parser):
    wanted = examples("syntax")
    assert len(wanted) > 150
    assert [text for accepted, text in wanted if is_exact(parser.parse(text, input="lines")[0]) != accepted] == []


def test_the_facts_beside_the_robust_rules_hold(parser):
    sources = [source for source in parser.missions.program.sources.values() if "robust" in source.name]
    stated = [example for source in sources for example in examples_in(source) if example.facts]
    parsed = [(example, [Findings(each, True) for each in parser.parse(example.text)]) for example in stated]
    assert len(stated) > 100
    assert [fact for example, found in parsed for fact in example.facts if not holds(read_fact(fact), found)] == []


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
    assert nouns == {"Lehrer": ("nsubj", "Nom"), "Schüler": ("obl:arg", "Dat"), "Weg": ("obj", "Acc")}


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
        "Weil er schläft.", "Er schläft und.",
    ],
)  # fmt: skip
def test_wrong_sentences_get_a_tree_that_is_marked(parser, text):
    (sentence,) = parser.parse(text)
    assert sentence.words and (sentence.relaxed or sentence.status == "partial")


@pytest.mark.parametrize(
    ("form", "lemma", "upos"),
    [
        ("Quastenflossern", "Quastenflosser", "NOUN"), ("Werftarbeiterkantinen", "Werftarbeiterkantine", "NOUN"),
        ("hinzuzufügen", "hinzufügen", "VERB"), ("entwarf", "entwerfen", "VERB"), ("mußte", "müssen", "AUX"),
        ("blorfigen", "blorfig", "ADJ"), ("Blorfungen", "Blorfung", "NOUN"), ("hotel", "Hotel", "NOUN"),
    ],
)  # fmt: skip
def test_words_are_listed_composed_or_guessed(parser, form, lemma, upos):
    assert (lemma, upos) in {(each.lemma, each.upos) for each in parser.reader.readings(form)}


def test_running_text_becomes_universal_dependencies(parser):
    first, second = parser.parse("Am 3. Mai teilte Dr. Kvill das Ergebnis mit. Es ist ernüchternd.")
    assert [(each.first, each.last, each.form) for each in first.multiword_tokens] == [(1, 2, "Am")]
    assert [(word.form, word.head, word.deprel) for word in first.words[:5]] == [
        ("An", 4, "case"), ("dem", 4, "det"), ("3.", 4, "amod"), ("Mai", 5, "obl"), ("teilte", 0, "root"),
    ]  # fmt: skip
    assert first.words[4].lemma == "mitteilen"
    assert [word.deprel for word in second.words] == ["nsubj", "cop", "root", "punct"]


@pytest.mark.parametrize("noun", ["Hund", "Roboter"])
def test_a_contraction_that_is_given_as_one_token_parses(parser, noun):
    (sentence,) = parser.complete([parser.reader.tokens(["Der", noun, "schläft", "im", "Garten"])])
    assert (sentence.status, sentence.words[3].head, sentence.words[3].deprel) == ("ok", 5, "case")


@pytest.mark.parametrize("noun", ["Mann", "Roboter"])
@pytest.mark.parametrize(("bracket", "head"), [((2, 7), 4), ((1, 4), 2)])
def test_a_bracket_decides_an_attachment(parser, noun, bracket, head):
    words = [ucp.LatticeWord(at, at + 1, form) for at, form in enumerate(f"Er sieht den {noun} mit dem Hut".split())]
    sentence = parser.parse_lattice(ucp.Lattice(words, brackets=[bracket]))
    assert (sentence.status, sentence.words[6].head) == ("ok", head)


def test_any_run_of_words_gets_a_tree(parser):
    chance, words = random.Random(0), [word for _, text in examples("robust") for word in text.split()]
    for length in [*range(1, 16), 60]:
        (sentence,) = parser.parse(" ".join(chance.choices([*words, "(", "„", "-", "☺", "7"], k=length)), input="lines")
        (tree,) = read_sentences(ucp.render(sentence, "conllu").splitlines(), trees=True, arcs=True)
        assert sentence.status in ("ok", "partial") and all(word.misc.get("Rule") for word in tree.words)


def test_every_verb_with_a_frame_has_its_stem(parser):
    lines = (ROOT / "dictionaries/german/valency.dict").read_text(encoding="utf-8").splitlines()
    verbs = {line.split()[0] for line in lines if line[:1].isalpha()}
    assert len(verbs) > 250
    assert {
        verb for verb in sorted(verbs)[::3] if verb not in (each.lemma for each in parser.reader.readings(verb))
    } == set()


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
    assert "mission PARSE-GERMAN > EXACT-PARSE > COMPLEX-STRUCTURES · scout LEFT-EXPANSION" in printed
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
Garantie completed.by('über.Acc);
"""


def test_one_file_adds_words_and_mends_an_attachment(parser, tmp_path):
    (tmp_path / "more.dict").write_text(ADDED, encoding="utf-8")
    extended = ucp.load("german", dictionaries=[tmp_path / "more.dict"])
    right = ["Der muntere Kater ist ins Haus gehüpft.", "Der Kater lächelt mich an."]
    wrong = ["Der Kater hat gehüpft.", "Der Kater lächelt mir an."]
    assert [is_exact(extended.parse(text)[0]) for text in right + wrong] == [True, True, False, False]
    text = "Die Werft verlangt eine Garantie über zehn Jahre."
    assert [each.parse(text)[0].words[7].head for each in (parser, extended)] == [3, 5]
