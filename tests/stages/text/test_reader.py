"""The reader with a small grammar of no language."""

import itertools

import pytest

from formalism.diagnostics import GrammarError, InputError
from ucp.engine.chart.options import ChartOptions
from ucp.engine.grammar import Grammar
from ucp.ground.manifest import read_manifest
from ucp.ground.settings import ORDERS
from ucp.stages.text.words.reader import Reader

MANIFEST = """
format = 1
start = "words"
rules = ["rules.ucp"]
[dictionaries]
words = ["words.dict"]
[limits]
sentence = 6
word = 20
edges = 300
[words]
test = "is.word"
feats = ["Number", "PronType"]
ignore = "\\u00AD"
"""
RUNNING = '[text]\nsentence = "sentence"\n[phrases]\nrules = ["phrases.ucp"]\n'
RULES = """
is.word: <* cat> = 'word;
word(upos): <& upos> :=: $upos, <& cat> :=: 'word, store, advance, process(words);
noun(number): <& number> :=: $number, majorprocess(np), word('NOUN);
det(number): <& number> :=: $number, majorprocess(np), word('DET);
sentence: if <* class> = 'stop then store else (advance, sentence);
"""
PHRASES = """
np: <& number> :=: <* number>, (<* upos> = 'DET, advance, np / noun.head);
noun.head: <* upos> = 'NOUN, <& head> :=: 'NOUN, <& cat> :=: 'np, store;
"""
WORDS = """
:headword lemma;
ka det('Sing);
mo noun('Sing);
mo score(-1), word('VERB);
mi noun('Plur);
momi word('ADJ);
mika word('ADV);
kalu score(-1), word('ADV);
lu <& prontype> :=: {'Rel 'Int}, word('PRON);
lu <& only.alone> :=: 'yes, word('INTJ);
"lu lu lu" word('INTJ);
"mo." <& only.after> :=: 'DET, <& only.before> :=: 'PRON, word('SYM);
"." <& class> :=: 'stop, word('PUNCT);
loop grow;
"""


@pytest.fixture
def reader(tmp_path):
    def load(manifest=MANIFEST + RUNNING, words=WORDS, added=None, order="depth"):
        files = {"grammar.toml": manifest, "words.dict": words, "phrases.ucp": PHRASES, "added.dict": added or ""}
        files["rules.ucp"] = RULES + "grow: majorprocess(more), store;\nmore: <& inner> :=: <*>, store;\n"
        for name, text in files.items():
            (tmp_path / name).write_text(text, encoding="utf-8")
        grammar = Grammar(read_manifest(tmp_path), [tmp_path / "added.dict"] if added else [])
        return Reader(grammar, ChartOptions(order))

    return load


def forms(sentence):
    return [segment.form for segment in sentence.segments]


def tags(segment):
    return [reading.upos for reading in segment.readings]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        pytest.param("momi", ["momi"], id="fewest tokens"),
        pytest.param("mikalu", ["mika", "lu"], id="best score"),
        pytest.param("momika", ["momi", "ka"], id="longest first"),
        pytest.param("kazzmo", ["ka", "zzmo"], id="uncovered characters"),
        pytest.param("lu lu\nlu lu", ["lu lu lu", "lu"], id="joined chunks"),
        pytest.param("lu lu mo", ["lu", "lu", "mo"], id="a join that fails"),
        pytest.param("ka mo. lu", ["ka", "mo.", "lu"], id="conditions hold"),
        pytest.param("kamo.lu", ["ka", "mo.", "lu"], id="conditions hold within a chunk"),
        pytest.param("ka mo. ka", ["ka", "mo", ".", "ka"], id="wrong token after"),
        pytest.param("lu mo. lu", ["lu", "mo", ".", "lu"], id="wrong token before"),
    ],
)
def test_segmentation(reader, text, expected):
    assert forms(reader().line(text)) == expected


def test_a_condition_can_rule_out_the_token_before(reader):
    loaded = reader(words=WORDS + "mi <& only.not.after> :=: 'DET, word('VERB);")
    assert [tags(loaded.line(text).segments[1]) for text in ("ka mi", "lu mi")] == [["NOUN"], ["NOUN", "VERB"]]


def test_a_character_that_is_read_as_several_stays_whole(reader):
    loaded = reader(MANIFEST + 'read-as = { M = "mo", X = "am" }\n' + RUNNING)
    found = [(s.form, s.start, s.end, s.readings[0].lemma) for s in loaded.line("Mmi kXi").segments]
    assert found == [("Mmi", 0, 3, "momi"), ("k", 4, 5, "ka"), ("Xi", 5, 7, "mi")]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("ka mo-\r\nmi.", ["ka", "mo- mi", "."]),
        ("ka mo\u00ad\nmi", ["ka", "mo\u00ad mi"]),
        ("mo-\n\nmi", ["mo", "-", "mi"]),
        ("ka-\nmi", ["ka", "-", "mi"]),
        ("mi-\nka", ["mi- ka"]),
        ("ka-\nlu", ["ka", "-", "lu"]),
        ("mo-", ["mo", "-"]),
    ],
)
def test_a_divided_word_is_one_token_with_its_place_in_the_input(reader, text, expected):
    divided = '[words.divided]\nmarks = "-\\u00AD"\nnot-before = ["DET", "PRON"]\nleast-score = -0.5\n'
    segments = [s for sentence in reader(MANIFEST + divided + RUNNING).read([text]) for s in sentence.segments]
    assert [segment.form for segment in segments] == expected
    assert [text[s.start : s.end].split() for s in segments] == [form.split() for form in expected]


def test_a_reading_has_its_features_morphs_and_article(reader):
    [reading] = reader().readings("l\u00adu")
    assert (reading.lemma, reading.upos, reading.feats) == ("lu", "PRON", {"PronType": "Int,Rel"})
    assert (reading.features["form"], reading.features["shape"]) == ({"lu"}, {"lower"})
    [morph] = reading.morphs
    assert (morph.text, morph.article.position.line) == ("lu", WORDS.split("\n").index("mi noun('Plur);") + 5)
    assert reading.origins == (morph.article,)


@pytest.mark.parametrize("order", ORDERS)
def test_readings_come_by_score_and_then_the_users_first(reader, order):
    loaded = reader(added="mo word('PROPN);\nmo score(-2), word('X);", order=order)
    assert [reading.upos for reading in loaded.readings("mo")] == ["PROPN", "NOUN", "VERB", "X"]


def test_sentences_keep_their_place_in_the_input(reader):
    text = " ka  mo. mi\r\nlu\n\nmo"
    found = [(s.text, s.start, s.starts_paragraph) for s in reader().read(iter(text), start=100)]
    assert found == [("ka  mo.", 101, True), ("mi\r\nlu", 109, False), ("mo", 117, True)]


def test_an_endless_text_is_read_as_it_is_asked_for(reader):
    sentences = reader().read(itertools.repeat("ka mi. "))
    assert [sentence.text for sentence in itertools.islice(sentences, 100)] == ["ka mi."] * 100


def test_a_long_sentence_comes_in_parts_and_the_next_is_unharmed(reader):
    sentences = list(reader().read(["mi " * 200, ". ka mi."]))
    assert [sentence.status for sentence in sentences] == ["too-long"] * 34 + ["ok"]
    assert sum(len(sentence.segments) for sentence in sentences) == 204


@pytest.mark.parametrize(
    ("word", "status"), [("mi" * 100_000, "too-long"), ("loop", "edge-limit")], ids=["long", "loop"]
)
def test_a_word_past_a_limit_is_kept(reader, word, status):
    first, second = reader().read([f"ka {word} . mi."])
    assert (first.status, forms(first), tags(first.segments[1])) == (status, ["ka", word, "."], ["X"])
    assert second.status == "ok"


def test_given_tokens_are_neither_split_nor_joined(reader):
    given = ["lu", "lu", "lu", "kamomi", "zz", "\u00ad"]
    sentence = reader().tokens(given, ["", " ", " ", " ", " ", ""], start=5)
    assert forms(sentence) == given
    assert [tags(segment) for segment in sentence.segments[2:]] == [["PRON"], ["ADJ"], ["X"], ["X"]]
    assert (sentence.text, sentence.segments[1].start) == ("lulu lu kamomi zz \u00ad", 7)
    with pytest.raises(InputError, match="token 2 is empty"):
        reader().tokens(["lu", ""])


def test_without_a_sentence_rule_each_line_is_a_sentence(reader):
    loaded = reader(MANIFEST + RUNNING.replace('[text]\nsentence = "sentence"\n', ""))
    assert [forms(sentence) for sentence in loaded.read(["mi. lu lu\nlu\n\n"])] == [["mi", ".", "lu", "lu"], ["lu"]]


def test_token_input(reader):
    manifest = MANIFEST.replace("format = 1", 'format = 1\ninput = "tokens"') + RUNNING
    loaded = reader(manifest, ":key word;\nmo noun('Sing);\n\"ka lu\" word('ADP);")
    sentence = loaded.line("mo ka  lu ka")
    assert [(s.form, s.end, tags(s)) for s in sentence.segments] == [
        ("mo", 2, ["NOUN"]), ("ka lu", 9, ["ADP"]), ("ka", 12, ["X"]),
    ]  # fmt: skip


def test_phrases_become_features_of_the_readings_that_they_use(reader):
    loaded = reader()
    sentence = loaded.line("ka mo ka mi")
    loaded.find_phrases(sentence)
    assert [(p.category, p.first, p.last, p.rule.name) for p in sentence.phrases] == [
        ("np", 1, 2, "np"),
        ("np", 4, 4, "np"),
    ]
    roles = [[sorted(name for name in r.features if "phrase" in name) for r in s.readings] for s in sentence.segments]
    assert roles[:3] == [[["phrase", "phrase.first"]], [["phrase", "phrase.head", "phrase.last"], []], [[]]]
    assert "phrase" not in loaded.readings("mo")[0].features


def test_no_phrase_is_longer_than_the_grammar_allows(reader):
    loaded = reader(MANIFEST + RUNNING + "longest = 3\n")
    sentence = loaded.line("ka ka ka ka mo")
    loaded.find_phrases(sentence)
    assert [(phrase.first, phrase.last) for phrase in sentence.phrases] == [(3, 5)]


def test_processors_are_handed_out_before_they_run(reader):
    loaded = reader()
    for processor in (loaded.word_processor("mo"), loaded.phrase_processor(loaded.line("ka mo"))):
        assert processor.tasks_run == 0
        processor.run()
        assert any(edge.label.atoms("cat") and edge.end.position == 2 for edge in processor.chart.inactive_edges())


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('test = "is.word"', "", "'test' is missing"),
        ('"is.word"', '"is.ward"', "Did you mean 'is.word'"),
        ('sentence = "sentence"', "", "'sentence' is missing"),
        ("ignore =", "ignored =", "unknown key 'ignored'"),
        ("ignore =", 'read-as = { ab = "c" }\nignore =', "one character to one or more"),
        ("ignore =", 'read-as = { a = "b c" }\nignore =', "none may be blank"),
        ("ignore =", 'divided = { mark = "-" }\nignore =', "unknown key 'mark'"),
    ],
)
def test_faults_in_the_manifest(reader, old, new, message):
    with pytest.raises(GrammarError, match=message):
        reader((MANIFEST + RUNNING).replace(old, new))
