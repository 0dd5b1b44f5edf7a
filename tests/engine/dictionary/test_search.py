import pytest

import ucp
from ucp.engine.procedures import memory
from ucp.engine.procedures.compiler import Compiler

SEARCH = "top: process(words);"
PREFIXES = """top: process(words) // <* lex>, <& lex> :=: <* lex>, advance, rest;
    rest: <* char> = " ", minorstore / advance, rest;"""


@pytest.fixture
def spelled(parsed):
    return lambda text, words, rules=SEARCH, **parts: (
        parsed(rules, text, input="characters", words=words, **parts).analyses
    )


def test_every_article_of_a_key_runs_with_the_last_symbol(spelled):
    words = "ab <& n> :=: '1, <& last> :=: <* char>, store; ab <& n> :=: '2, store; abc store;"
    assert spelled("ab", words) == [{"last": "b", "n": "1"}, {"n": "2"}]
    assert spelled("a", words) == []


@pytest.mark.parametrize(("longer", "found"), [("yes", ["a", "ab"]), ("no", ["a"])])
def test_longer_says_whether_to_go_past_a_key(spelled, longer, found):
    words = f":longer {longer}; :headword lex; a store; ab store;"
    assert [each["lex"] for each in spelled("abc", words, PREFIXES)] == found


def test_on_match_feeds_the_article_and_can_end_the_search(spelled):
    words = ":on-match not <* char> = 'x, <& :new> :=: <* char>; ab store; ax store;"
    assert spelled("ab", words) == [{"1": "a", "2": "b"}]
    assert spelled("ax", words) == []


def test_keys_of_several_tokens(parsed):
    words = ':key word; :headword lex; "ice cream" store; icecap store;'
    assert parsed(SEARCH, "ice cream", words=words).analyses == [{"lex": "ice cream"}]
    assert parsed(SEARCH, "ice cap", words=words).warnings == ["unknown word: cap"]


def test_a_split_key_is_searched_by_its_stem_and_after_follows_each_article(spelled):
    words = ":headword lemma; :after advance, <* char> = 'e, store; ros|a <& class> :=: 'noun;"
    assert spelled("rose", words) == [{"class": "noun", "lemma": "rosa"}]


def test_fold_lets_capitals_match_small_letters_only(spelled):
    words = ":fold yes; :headword lex; ab store; Ab store;"
    assert spelled("AB", words) == [{"lex": "Ab"}, {"lex": "ab"}]
    assert spelled("ab", words) == [{"lex": "ab"}]


def test_otherwise_acts_only_when_nothing_was_found(spelled):
    words = ":otherwise store([guess: 'yes]); a store([known: 'yes]); b failure;"
    assert [spelled(text, words) for text in "abc"] == [[{"known": "yes"}], [{"guess": "yes"}], [{"guess": "yes"}]]


def test_otherwise_entries_are_tried_in_turn_until_their_test_is_met(spelled):
    words = """:otherwise(is.word) <* char> = 'b, store([tier: '1]); :otherwise(is.word) <* char>, store([tier: '2]);
        b store([stem: 'only]);"""
    rules = SEARCH + "is.word: <* tier>;"
    assert [spelled(text, words, rules, toml='root = "is.word"') for text in "bc"] == [[{"tier": "1"}], [{"tier": "2"}]]


@pytest.mark.parametrize(("meta", "found"), [("", ["new", "old"]), (":replace yes;", ["new"])])
def test_a_users_file_adds_or_replaces_articles(grammar_folder, tmp_path, meta, found):
    folder = grammar_folder(SEARCH, input="characters", words="a store([from: 'old]);")
    (tmp_path / "mine.dict").write_text(meta + "a store([from: 'new]);")
    (sentence,) = ucp.load(folder, dictionaries=[tmp_path / "mine.dict"]).parse("a")
    assert [each["from"] for each in sentence.analyses] == found


def test_an_included_dictionary_lends_its_articles_but_not_its_meta_entries(grammar_folder, tmp_path):
    parts = ":include words; :headword part; :after store;"
    folder = grammar_folder(
        "top: process(parts);", input="characters", words=":headword word; a continue;", parts=parts
    )
    (tmp_path / "mine.dict").write_text("b continue;")
    sentences = ucp.load(folder, dictionaries=[tmp_path / "mine.dict"]).parse("a\nb")
    assert [each.analyses for each in sentences] == [[{"part": "a"}], [{"part": "b"}]]


def test_a_full_memory_is_replaced_without_anything_piling_up(grammar_folder, monkeypatch):
    monkeypatch.setattr(memory, "_CAPACITY", 0)
    parser = ucp.load(grammar_folder(SEARCH, input="characters", words="a advance, <* char> = 'b, store; c store;"))
    sizes = []
    for _ in range(3):
        assert [each.count for each in parser.parse("ab\nc")] == [1, 1]
        sizes.append(len(parser.grammar.compiler._procedures))
    assert len(set(sizes)) == 1


def test_a_derivation_names_its_articles(parsed):
    words = "ab store, advance, process(words);\ncd <& ending> :=: 'yes, store;"
    rules = "top: process(words) // not <* char>, advance, <* ending>, store;"
    (derivation,) = parsed(rules, "abcd", input="characters", words=words).forest.best()
    assert [(m.article.key, m.article.position.line, m.start, m.end) for m in derivation.matches()] == [
        ("ab", 1, 0, 2), ("cd", 2, 2, 4),
    ]  # fmt: skip


@pytest.mark.parametrize(
    ("grammar", "text"),
    [
        ("swedish", "Flickornas speglar och fötter syntes i tidningsbudscyklarna. Han läser böcker, t.ex. 2 000."),
        ("finnish", "maahan\ntaloon\nhuoneeseen\ntalossä"),
        ("german", "Er gibt das Rauchen auf"),
    ],
)
def test_shared_articles_and_remembered_matches_change_nothing(grammar, text, monkeypatch):
    def readings():
        sentences = ucp.load(grammar).parse(text, stop_after="words")
        found = [reading for sentence in sentences for segment in sentence.segments for reading in segment.readings]
        return [(each.features, each.score, each.morphs, each.origins) for each in found]

    with_shortcuts = readings()
    monkeypatch.setattr(Compiler, "takes_shortcuts", False)
    assert readings() == with_shortcuts != []
