"""`lookup` and `suggest`."""

import random

import pytest

import ucp
from ucp.ground.manifest import bundled_folder
from ucp.tools.authoring import add_article, lookup, suggest, suggest_for_text


@pytest.fixture(scope="module")
def swedish(bundled):
    return bundled("swedish")


@pytest.mark.parametrize(
    ("word", "standing"),
    [("husen", "known"), ("kattcykelnyckel", "composed"), ("glorpade", "guessed"), ("hus,", "guessed")],
)
def test_lookup_says_how_well_a_word_is_founded(swedish, word, standing):
    assert lookup(swedish, word).standing == standing


@pytest.mark.parametrize(
    ("grammar", "word", "article"),
    [
        ("finnish", "kaupassa", "kauppa noun(kala)"),
        ("english", "boxes", "box noun("),
        ("japanese", "読んだ", "読|む verb("),
    ],
)
def test_lookup_shows_the_article(grammar, word, article):
    parser = ucp.load(grammar)
    assert article in str(lookup(parser, word))
    unlisted = lookup(parser, "qqq")
    assert unlisted.standing == "guessed" if grammar != "english" else str(unlisted).startswith("qqq: unknown")


def test_lookup_in_a_plain_chart_grammar(grammar_folder):
    folder = grammar_folder("top: <* word> = 'go, store;", words=":key word;\ndog store([cat: 'n]);")
    entry = lookup(ucp.load(folder), "dog")
    assert [reading.features["cat"] for reading in entry.readings] == [{"n"}]
    assert "words.dict:2" in str(entry)


def test_lookup_shows_an_article_that_fails(pets):
    assert "pig failure;" in str(lookup(ucp.load(pets(words_dict="pig failure;")), "pig"))


def test_an_empty_word_is_a_bad_call(run_ucp):
    done = run_ucp("lookup", "-g", "english", " ")
    assert (done.returncode, done.stderr) == (2, "ucp: a word cannot be empty\n")


@pytest.mark.parametrize(
    ("forms", "best"),
    [
        ("drönk drönken drönkar", "drönk noun.bil;"),
        ("drönk drönket", "drönk noun.hus;"),
        ("glorpning", "glorpning noun.bil;"),
        ("snörka snörkor", "snörk|a noun.gata;"),
    ],
)
def test_the_best_suggestion(swedish, forms, best):
    assert suggest(swedish, forms.split())[0].article == best
    assert lookup(swedish, forms.split()[0]).standing != "known"


@pytest.mark.parametrize(
    ("forms", "best"),
    [
        ("knyda knöd knudit", "knyd|a verb.binda, knöd: past, knud|it: supine;"),
        ("sniva snev", "sniv|a verb.binda, snev: past, sniv|it: supine;"),
        ("glumpus glumpora", "glumpus noun.mjölk, glumpora: plural;"),
    ],
)
def test_a_word_with_several_stems_gets_one_article(swedish, forms, best):
    assert suggest(swedish, forms.split())[0].article == best


def test_several_stems_are_learnt_from_the_dictionary_and_can_be_added(pets, tmp_path):
    folder = pets(
        words_ucp="plural.of(lemma): replace(<& lemma>, $lemma), noun;",
        words_dict="goose noun; geese plural.of('goose);",
    )
    parser = ucp.load(folder)
    (found,) = suggest(parser, ["tooth", "teeth"])
    assert found.article == "tooth noun, teeth: plural.of('tooth);"
    add_article(tmp_path / "my.dict", found.article)
    assert lookup(ucp.load(folder, dictionaries=[tmp_path / "my.dict"]), "teeth").readings[0].lemma == "tooth"
    assert suggest(parser, ["tooth", "molars"]) == []


@pytest.mark.parametrize(
    ("forms", "best"),
    [("blorfeln blorfelt geblorfelt", "blorfel|n weak;")],
)
def test_a_german_verb_takes_one_article(bundled, tmp_path, forms, best):
    assert suggest(bundled("german"), forms.split())[0].article == best
    add_article(tmp_path / "my.dict", best)
    entry = lookup(ucp.load("german", dictionaries=[tmp_path / "my.dict"]), forms.split()[-1])
    assert (entry.standing, entry.readings[0].lemma) == ("known", forms.split()[0])


def test_the_part_of_speech_and_the_forms_shown(run_ucp, pets):
    done = run_ucp("suggest", "-g", pets(), "--upos", "verb", "jump", "jumps")
    assert done.stdout == "jump verb;  # jump jumps\n"


def test_a_text_gives_articles_for_its_commonest_guessed_words(swedish):
    text = "Kvillbratt sov. Vi blorpade länge. Blorpar du? Hon blorpar hemma. Ett glurpigt hus är glurpigare."
    found = suggest_for_text(swedish, text, best=2)
    assert [(each.article, each.counts) for each in found] == [
        ("blorp|a verb.tala;", {"blorpar": 2, "blorpade": 1}),
        ("glurpig adj.fin;", {"glurpigt": 1, "glurpigare": 1}),
    ]


def test_the_articles_for_a_text_can_be_added(run_ucp, pets, tmp_path):
    (tmp_path / "text.txt").write_text("The emu sees the emus.\n")
    done = run_ucp("suggest", "-g", pets(), "--file", tmp_path / "text.txt", "--add", tmp_path / "my.dict")
    assert done.stdout == "emu noun;  # 1 emu, 1 emus: emu emus\n"
    assert (tmp_path / "my.dict").read_text() == "emu noun;\n"


def test_every_suggestion_analyses_every_form(tmp_path):
    forms = ["blokki", "blokin"]
    suggestions = suggest(ucp.load("finnish"), forms)
    assert len(suggestions) > 1
    for number, suggestion in enumerate(suggestions):
        add_article(file := tmp_path / f"{number}.dict", suggestion.article)
        parser = ucp.load("finnish", dictionaries=[file])
        assert [lookup(parser, form).readings[0].lemma for form in forms] == ["blokki"] * 2


def test_a_paradigm_without_articles_is_suggested(pets):
    folder = pets(words_ucp="en.noun: advance, (continue // <* char> = 'n, advance), word.finish;")
    assert suggest(ucp.load(folder), ["oxe", "oxen"])[0].article == "oxe en.noun;"


def test_when_nothing_fits_nothing_is_added(run_ucp, tmp_path):
    done = run_ucp("suggest", "-g", "english", "--add", tmp_path / "my.dict", "go", "went")
    assert (done.returncode, done.stdout) == (1, "")
    assert not (tmp_path / "my.dict").exists()


def test_adding_keeps_the_file_and_adds_once(tmp_path):
    file = tmp_path / "my.dict"
    file.write_bytes("# å\r\ncat noun;".encode("cp1252"))
    assert [add_article(file, "öga noun;") for _ in range(2)] == [True, False]
    assert file.read_bytes() == "# å\r\ncat noun;\r\nöga noun;\r\n".encode("cp1252")


def test_an_installed_file_is_not_written():
    with pytest.raises(ucp.UcpError, match="installed"):
        add_article(bundled_folder() / "dictionaries" / "english" / "content-words.dict", "ball      noun('thing);")


def test_many_candidates_are_tried_without_a_notice(monkeypatch, caplog):
    parser = ucp.load("english")
    monkeypatch.setattr("ucp.engine.dictionary.index._LARGE", 0)
    with caplog.at_level("INFO", "ucp.progress"):
        assert suggest(parser, ["".join(random.choices("bcdfg", k=20))])  # new, so not in the cache
    assert "<candidates>" not in caplog.text


def test_lookup_shows_how_unspaced_text_is_cut(bundled):
    assert "cut as แมว | กิน | ปลา." in str(lookup(bundled("thai"), "แมวกินปลา"))
