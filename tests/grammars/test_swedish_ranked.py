"""The default mode: the bundled weights choose among what the rules allow."""

import unicodedata
from types import SimpleNamespace

import pytest

import ucp
from ucp import Lattice, LatticeWord
from ucp.stages.cuparse.compiler.parts import RankedGroup
from ucp.stages.cuparse.compiler.prospects import Prospects
from ucp.stages.cuparse.dtc.opinion import Opinion
from ucp.stages.cuparse.dtc.stage import DtcStage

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


LONG = [
    "När regeringen, som länge tvekat, till slut lade fram sitt förslag om skatten på el hade många redan gett upp.",
    "Fråga 12 Stöd till fiske av Eva Berg (s) till ministern: vad avser hon att göra åt saken och när?",
    "Får får får nej får får inte får för får får lamm",
    "Det är inte barnen utan deras föräldrar vi borde tala med om att läsa mer än de gör i dag.",
]


@pytest.mark.parametrize("rules_only", [False, True])
def test_the_short_cuts_of_dtc_change_nothing(rules_only):
    """A batch passes over the rules that have no prospects, and scores its later paths together."""
    parser, text = ucp.load("swedish", rules_only=rules_only), "\n".join(LONG)
    quick = parser.parse(text, input="lines", stop_after="dtc")
    stage = parser.setup.shared(DtcStage)
    program = stage.program()
    (group,) = [step for step in program.orders[0] if isinstance(step, RankedGroup)]
    ((scale, real),) = group.prospects.items()
    group.prospects[scale] = Prospects(group.rules_by_offset, group.rules_by_label, [1e4] * len(program.rules), scale)
    group.prospects[scale].least = real.least
    plain = parser.parse(text, input="lines", stop_after="ld")
    for sentence in plain:
        stage.apply(sentence)
    found = [
        [(w.upos, w.head, w.deprel, w.rule, w.score, w.confidence) for s in sentences for w in s.words]
        for sentences in (quick, plain)
    ]
    assert found[0] == found[1]
    assert rules_only or any(len(sentence.trees) > 1 for sentence in quick)


def test_the_scorers_outline_is_that_of_its_scores(swedish):
    sentences = swedish.parse("\n".join(LONG), input="lines", stop_after="ld")
    for scores in swedish.scorer.score([sentence.segments for sentence in sentences]):
        plain = Opinion(SimpleNamespace(heads=scores.heads, labels=scores.labels), 1.0, True)
        outlined = Opinion(scores, 1.0, True)
        assert (plain.claims, plain.likely) == (outlined.claims, outlined.likely)
        assert any(plain.likely)
