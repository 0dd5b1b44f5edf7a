"""`forms` and `all_forms`."""

import json
import random

import pytest

import ucp
from ucp.ground.showing.page import Page
from ucp.tools.authoring import all_forms, forms, lookup
from ucp.tools.authoring.inflection import is_reading
from ucp.tools.authoring.table import show_forms


def spellings(parser, lemma, upos=None):
    return {each.form for each in forms(parser, lemma) if upos in (None, each.upos)}


@pytest.mark.parametrize(
    ("grammar", "lemma", "upos", "expected"),
    [
        ("swedish", "hand", "NOUN", "hand hands handen handens händer händers händerna händernas"),
        ("swedish", "spegel", "NOUN", "spegel spegels spegeln spegelns speglar speglars speglarna speglarnas"),
        ("swedish", "jag", "PRON", "jag mig mej min mitt mina"),
        ("swedish", "skriven", "VERB", "skriven skrivet skrivna"),
        ("swedish", "kanintiger", "NOUN", "kanintiger kanintigers kanintigern kanintigerns kanintigrar kanintigrars "
         "kanintigrarna kanintigrarnas"),
        ("german", "Mann", "NOUN", "Mann Manns Mannes Männer Männern"),
    ],
)  # fmt: skip
def test_a_paradigm_is_whole(bundled, grammar, lemma, upos, expected):
    assert spellings(bundled(grammar), lemma, upos) == set(expected.split())


def test_stems_and_prefixes_from_other_articles(bundled):
    assert {"binder", "band", "bundits"} < spellings(bundled("swedish"), "binda", "VERB")
    assert {"gibt", "aufgab", "aufzugeben", "aufgegeben"} < spellings(bundled("german"), "aufgeben", "VERB")


@pytest.mark.parametrize(("grammar", "count"), [("swedish", 6), ("german", 8)])
def test_each_form_parses_back_to_its_lemma_and_features(bundled, grammar, count):
    parser, chance = bundled(grammar), random.Random(14)
    main = parser.grammar.dictionaries[parser.grammar.main_dictionary]
    articles = [main.articles(key)[0] for key in chance.sample(list(main.keys()), count)]
    found = [each for article in articles for each in forms(parser, article.headword)]
    assert len(found) > 2 * count
    for each in chance.sample(found, min(len(found), 150)):
        assert any(is_reading(each, reading) for reading in lookup(parser, each.form).readings), each


def test_finnish_forms_parse_back_and_make_a_short_table(bundled):
    found = forms(bundled("finnish"), "käsi")
    assert {"käsi", "käden", "kättä", "käteen", "käsissämmekin"} < {each.form for each in found}
    for each in random.Random(14).sample(found, 60):
        assert any(is_reading(each, reading) for reading in lookup(bundled("finnish"), each.form).readings), each
    assert not {"käten", "kädessa"} & {each.form for each in found}
    show_forms(page := Page(), found)
    assert len(page.lines) < 20
    assert "more forms with Clitic or Possessive" in str(page)


def test_the_whole_dictionary_by_analogy_is_as_word_by_word(bundled):
    parser = ucp.load("english")
    listed = list(all_forms(parser))
    lemmas = dict.fromkeys(each.lemma for each in listed)
    assert len(lemmas) > 40
    assert sorted(map(str, listed)) == sorted(str(each) for lemma in lemmas for each in forms(parser, lemma))


def test_a_model_is_followed_only_where_its_probe_parses(pets):
    rule = "odd: <& upos> :=: 'NOUN, advance, (continue // starts(<& lemma>, 'b), s.ending), word.finish;"
    parser = ucp.load(pets(words_ucp=rule, words_dict="bring odd; bsing odd; sling odd;"))
    found = [each.form for each in all_forms(parser, ["bring", "bsing", "sling"])]
    assert found == ["bring", "brings", "bsing", "bsings", "sling"]


def test_the_command(run_ucp, pets):
    done = run_ucp("forms", "-g", pets(), "--format", "json", "dog", "dogs", "emu")
    assert [json.loads(line) for line in done.stdout.splitlines()] == [
        {"form": "dog", "lemma": "dog", "upos": "NOUN", "feats": {"Number": "Sing"}},
        {"form": "dogs", "lemma": "dog", "upos": "NOUN", "feats": {"Number": "Plur"}},
    ]
    assert done.returncode == 1
    assert "It is a form of dog." in done.stderr
    assert "no article has the lemma 'emu'. 'ucp suggest'" in done.stderr


def test_a_word_that_is_a_suffix_too_does_not_follow_itself(bundled):
    found = {each.form for each in forms(bundled("japanese"), "する")}
    assert {"する", "した", "しない"} < found and len(found) < 200


def test_a_grammar_orders_its_forms_and_leaves_the_unusual_ones_out(grammar_folder):
    rules = """top: process(words);
        is.word: <* number>;
        is.dual: <* number> = 'Dual;
        noun: advance, (<& number> :=: 'Sing // ending('s, 'Plur) // ending('z, 'Dual)), <* char> = " ", minorstore;
        ending(letter, number): <* char> = $letter, <& number> :=: $number, advance;"""
    tables = """words = { test = "is.word", feats = ["Number"] }
        forms = { unusual = "is.dual", order = { Number = ["Plur", "Dual", "Sing"] } }"""
    folder = grammar_folder(rules, tables, input="characters", words=":headword lemma;\ndog noun;")
    assert [each.form for each in forms(ucp.load(folder), "dog")] == ["dogs", "dog"]
    assert [each.form for each in forms(ucp.load(folder), "dog", unusual=True)] == ["dogs", "dogz", "dog"]
