import shutil
from pathlib import Path

import pytest

import ucp
from ucp.ground.manifest import bundled_grammars
from ucp.tools.authoring import check, new_grammar, run_examples


@pytest.mark.parametrize("grammar", bundled_grammars())
def test_a_bundled_grammar_is_clean_and_its_examples_hold(grammar):
    report = run_examples(grammar, quick=True)
    assert report.examples
    assert [str(fault) for fault in check(grammar) + report.failures] == []


@pytest.mark.parametrize(
    ("example", "complaint"),
    [
        ("#+ Pigs sleep. => Pigs/pig/NOUN; sleep nsubj Pigs", None),
        ("#- Piggs sleep.", None),
        ("#- Pigs sleep. => Pigs/pig/VERB", None),
        ("#+ Pigs sleep. => root sleep; not sleep obj Pigs; Pigs/pig/NOUN/Number=Plur", None),
        ("#+ Pigs sleep. => not root sleep", "expected not root sleep"),
        ("#+ Piggs sleep.", "this should be accepted, but 'pig' takes no part in it"),
        ("#- Pigs sleep.", "this should be rejected, but 'pig' takes part in it"),
        ("#+ Pigs sleep. => sleep obj Pigs", "expected sleep obj Pigs"),
        ("#+ Pigs sleep. => pig", "'pig' is not a fact"),
    ],
)
def test_an_example_above_an_article(pets, example, complaint):
    failures = run_examples(pets(words_dict=f"{example}\npig noun;")).failures
    assert [failure.message for failure in failures] == [complaint] * bool(complaint)


def test_a_link_must_take_part(pets, run_ucp):
    done = run_ucp("test", "-g", pets(trees_links="#+ Dogs sleep.\n<LLate> [ { *[DET] -> root(*) } ]"))
    assert done.returncode == 1 and "'LLate' takes no part" in done.stdout


def test_in_running_text_only_the_branch_that_built_the_word_takes_part(pets):
    rules = """
        #+ pigs
        #- pig
        many: <* char> = 's;
        #+ pig
        #- pigs
        one: continue;
        either: advance, (one, <& n> :=: '1 // many, <& n> :=: '2, advance), word.finish;
        sentence: <* upos> = 'PUNCT, store;
    """
    report = run_examples(pets(words_ucp=rules, words_dict="pig either;", grammar_toml='[text]\nsentence = "sentence"'))
    assert [str(failure) for failure in report.failures] == []


def test_unexercised_rules_are_listed_but_no_failure(grammar_folder, run_ucp):
    folder = grammar_folder("#+ a\n#- c\ntop: (a / b), store;\na: <* word> = 'a;\nb: <* word> = 'b;")
    assert [origin.name for origin in run_examples(folder).unexercised] == ["b"]
    assert run_ucp("test", "-g", folder).returncode == 0


def test_a_new_grammar_is_clean_and_wholly_exercised(pets):
    report = run_examples(folder := pets())
    assert report.examples and (check(folder), report.failures, report.unexercised) == ([], [], [])


def test_an_extension_copies_nothing_and_can_run_inherited_examples(tmp_path):
    files = new_grammar(folder := tmp_path / 'my "own"', extends="english")
    assert sum(file.stat().st_size for file in files) < 1000
    assert ucp.load(folder).parse("Robots work.")[0].status == "ok"
    assert (check(folder), run_examples(folder).examples) == ([], [])
    (folder / "rules.ucp").write_text("s.ending: failure;")
    assert run_examples(folder, inherited=True).failures


def test_new_overwrites_nothing(tmp_path):
    (tmp_path / "words.dict").write_text("mine")
    with pytest.raises(ucp.UcpError, match="would be overwritten"):
        new_grammar(tmp_path)
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("words.dict", "mine")]


@pytest.mark.parametrize(
    ("fact", "mode"),
    [("cat nmod stick", "in the default mode"), ("pokes obl stick", "by rules alone"), ("owl nmod stick", "in both")],
)
def test_a_failure_names_its_mode(tmp_path, fact, mode):
    folder = shutil.copytree(Path(__file__).parents[2] / "released" / "cuparse", tmp_path / "ranked")
    new_grammar(mine := tmp_path / "mine", extends=folder)
    (mine / "dtc").mkdir()
    link = "<LOwn> [ { own: *[DET] -> forbid(root, *) } ]"
    (mine / "dtc" / "own.links").write_text(f"#+ The owl pokes the cat with the stick. => {fact}\n{link}")
    (failure,) = run_examples(mine).failures
    assert failure.message.startswith(f"expected {fact} (fails {mode}")
    assert len(run_examples(mine, rules_only=True).failures) == (mode != "in the default mode")
