"""The default mode: the bundled weights choose among what the rules allow."""

import unicodedata

import pytest

import ucp
from ucp import Lattice, LatticeWord

SENTENCE = "Den gamla läraren köpte en röd cykel."


@pytest.fixture(scope="module")
def swedish():
    return ucp.load("swedish", keep_alternatives=True)


def arcs(sentence):
    return [(word.head, word.deprel) for word in sentence.words]


def test_every_arc_has_its_rule_and_the_losers_their_scores(swedish):
    (sentence,) = swedish.parse(SENTENCE)
    assert [head for head, _ in arcs(sentence)] == [3, 3, 4, 0, 7, 7, 4, 4]
    assert sentence.status == "ok"
    assert all(word.rule_position.file.endswith(".links") for word in sentence.words)
    losers = [(loser.score, word.score) for word in sentence.words for loser in word.alternatives]
    assert losers
    assert all(lost <= won for lost, won in losers)


@pytest.mark.parametrize(
    "retyped",
    [
        lambda text: unicodedata.normalize("NFD", text),
        lambda text: text.replace("läraren", "lä\u00adra\u00adren"),
        lambda text: text.replace("2 000", "2\u00a0000"),
        lambda text: text.replace('"', "”"),
    ],
    ids=["decomposed", "soft-hyphens", "no-break-space", "typographic-quotes"],
)
def test_the_scores_do_not_depend_on_how_the_text_was_typed(swedish, retyped):
    text = 'Då sa läraren att 2 000 "sköna" böcker är för många.'
    plain, other = ([(w.head, w.deprel, w.score) for w in swedish.parse(t)[0].words] for t in (text, retyped(text)))
    assert plain == other


def test_leaving_a_rule_out_changes_the_trees_that_it_built(swedish):
    (before,) = swedish.parse(SENTENCE)
    (after,) = ucp.load("swedish", without=["adjective-attribute"]).parse(SENTENCE)
    assert [word.form for word in before.words if word.rule == "adjective-attribute"] == ["gamla", "röd"]
    assert "adjective-attribute" not in {word.rule for word in after.words}
    assert arcs(after) != arcs(before)


def test_a_users_word_is_used_at_once_and_forms_compounds(tmp_path):
    (tmp_path / "mine.dict").write_text("zorpel noun.nyckel;", encoding="utf-8")
    (sentence,) = ucp.load("swedish", dictionaries=[tmp_path / "mine.dict"]).parse("Zorplarna ser en jättezorpel.")
    assert [word.lemma for word in sentence.words if word.upos == "NOUN"] == ["zorpel", "jättezorpel"]
    assert not any("guessed" in word.reading.features for word in sentence.words)


@pytest.mark.parametrize("bracket", [(2, 6), (1, 3), (3, 6)])
def test_the_words_of_a_bracket_become_one_piece_of_the_tree(swedish, bracket):
    words = [LatticeWord(n, n + 1, form) for n, form in enumerate(["Hon", "såg", "mannen", "med", "en", "kikare"])]
    sentence = swedish.parse_lattice(Lattice(words, brackets=[bracket]))
    assert sentence.brackets == ((bracket[0] + 1, bracket[1]),)
    assert sum(not bracket[0] < word.head <= bracket[1] for word in sentence.words[slice(*bracket)]) == 1


@pytest.mark.parametrize(
    ("text", "status"), [("a" * 200_000, "too-long"), ("hund katt " * 600, "too-long"), ("bil" * 300, "ok")], ids=len
)
def test_text_past_the_limits_is_kept_and_the_next_sentence_is_parsed(swedish, text, status):
    *long, last = swedish.parse(f"{text}\n\n{SENTENCE}")
    assert {sentence.status for sentence in long} == {status}
    assert [segment.form for sentence in long for segment in sentence.segments] == text.split()
    assert last.status == "ok"
