import shutil
from pathlib import Path

import pytest

import ucp
from ucp.tools.authoring import check, new_grammar, run_examples
from ucp.workbench import mend

KEY = "She opens the door with a key."
RANKED = Path(__file__).parents[2] / "released" / "cuparse"


def files_in(folder):
    return {path.relative_to(folder).as_posix(): path.read_text() for path in folder.rglob("*.*")}


def assert_clean(folder):
    assert [str(fault) for fault in check(folder) + run_examples(folder).failures] == []


def test_a_saved_mend_covers_the_same_words_in_the_same_construction_and_no_more(mine, is_so):
    mend(mine, KEY, ["door nmod key"]).save()
    assert is_so(mine, KEY, "door nmod key")
    assert is_so(mine, "The boy moved doors with the red keys.", "doors nmod keys")
    assert is_so(mine, "She opens the box with a key.", "opens obl key")
    assert is_so(mine, "She opens the door with a hammer.", "opens obl hammer")
    assert f"#+ {KEY} => door nmod key" in files_in(mine)["mends/dtc.links"]
    assert_clean(mine)


def test_proposals_grow_more_general_and_count_what_they_change(mine):
    corpus = f"{KEY}\nShe opens the door with a hammer.\nHe moves the box with a hammer.\nRobots work.\n"
    before = files_in(mine)
    mending = mend(mine, KEY, ["door nmod key"], corpus=corpus)
    assert (mending.corpus_size, [len(each.changed) for each in mending.proposals]) == (3, [0, 1, 0, 2])
    assert "changes 2 of 3 other sentences" in str(mending) and files_in(mine) == before


def test_saving_twice_changes_nothing(mine):
    mend(mine, KEY, ["door nmod key"]).save()
    saved, again = files_in(mine), mend(mine, KEY, ["door nmod key"])
    assert not again.is_needed and again.save() == [] and files_in(mine) == saved


@pytest.mark.parametrize(
    ("text", "fact"),
    [(KEY, "opens obl key"), (KEY, "not door nmod key"), ("He opened a door with keys.", "opened obl keys")],
)
def test_a_mend_takes_the_place_of_one_that_it_contradicts(mine, is_so, text, fact):
    mend(mine, KEY, ["door nmod key"]).save()
    mend(mine, "She moves the box in the room.", ["moves obl room"]).save()
    mending = mend(mine, text, [fact])
    assert "door-with-key-nmod" in str(mending) and "contradicts the earlier mend" in mending.notes[0]
    mending.save()
    assert is_so(mine, text, fact) and ucp.load(mine).parse(text)[0].warnings == []
    assert "door-with-key-nmod" not in files_in(mine)["mends/dtc.links"]
    assert is_so(mine, "She moves the box in the room.", "moves obl room")
    assert_clean(mine)


def test_an_exception_leaves_a_general_mend_in_place(mine, is_so):
    mend(mine, KEY, ["door nmod key"]).save(4)
    exception = mend(mine, "He moves the box with a hammer.", ["moves obl hammer"])
    assert "overrules the rule noun-with-noun-nmod" in exception.notes[0]
    exception.save()
    assert is_so(mine, KEY, "door nmod key") and is_so(mine, "He moves the box with a hammer.", "moves obl hammer")
    assert_clean(mine)


def test_a_ban_of_the_users_own_is_named_and_overruled(mine, is_so):
    (mine / "dtc").mkdir()
    (mine / "dtc" / "own.links").write_text("<LOwn> [ { no-tools: *[sem=tool] & -2[ADP] -> forbid(-3, *) } ]")
    mending = mend(mine, KEY, ["door nmod key"])
    assert "no-tools" in mending.causes["door nmod key"][0] and "forbids it" in mending.causes["door nmod key"][0]
    mending.save()
    assert is_so(mine, KEY, "door nmod key")


def test_a_missing_reading_gets_an_article(mine, is_so):
    mending = mend(mine, "The robot kicks the box.", ["kicks/kick/VERB", "kicks obj box"])
    assert "missing" in mending.causes["kicks/kick/VERB"][0]
    mending.save()
    assert is_so(mine, "She kicked a ball.", "kicked obj ball") and not (mine / "mends").exists()
    assert_clean(mine)


def test_a_denied_article_gives_way(mine, is_so):
    mend(mine, "The robot likes the kicks.", ["kicks/kick/NOUN"]).save()
    mend(mine, "The robot likes the kicks.", ["kicks/kicks/NOUN"]).save()
    assert is_so(mine, "The robot likes the kicks.", "kicks/kicks/NOUN")
    assert_clean(mine)


def test_an_arc_brings_the_reading_that_it_needs(mine, is_so):
    text = "The red work surprises the robot."
    (mine / "ld").mkdir()
    (mine / "ld" / "own.links").write_text("<LOwn> [ { wrong: *[form=surprises] -> require(*, [NOUN]) } ]")
    assert not is_so(mine, text, "surprises/surprise/VERB")
    mending = mend(mine, text, ["surprises obj robot"])
    assert "needs another reading" in mending.causes["surprises obj robot"][0]
    mending.save()
    assert is_so(mine, text, "surprises/surprise/VERB", "surprises obj robot", "surprises nsubj work", "root surprises")


def test_the_displaced_word_is_mended_too_but_only_in_that_construction(mine, is_so):
    mend(mine, "The dog likes the cat.", ["likes obj dog"]).save()
    assert is_so(mine, "The dog likes the cat.", "likes obj dog", "likes nsubj cat")
    assert is_so(mine, "The boy likes the cat.", "likes nsubj boy", "likes obj cat")
    assert_clean(mine)


def test_a_form_that_occurs_twice(mine, is_so):
    text = "The robot in the room moves the box in the room."
    mending = mend(mine, text, ["moves obl room"])
    assert "is taken as 'moves obl room#2'" in mending.notes[0]
    mending.save()
    assert is_so(mine, text, "moves obl room#2", "robot nmod room#1")
    assert_clean(mine)


def test_another_root(mine, is_so):
    text = "She works, he moves."
    mend(mine, text, ["root moves", "moves parataxis works"]).save()
    assert is_so(mine, text, "root moves", "moves parataxis works", "works nsubj She")
    assert_clean(mine)


def test_a_new_grammar_gets_the_stage_that_it_lacks(tmp_path, is_so):
    new_grammar(pets := tmp_path / "pets")
    with (pets / "words.dict").open("a") as words:
        words.write("fish noun;\nfish verb;\n")
    text = "The cat sees the fish."
    mend(pets, text, ["fish/fish/VERB"]).save()
    assert is_so(pets, text, "fish/fish/VERB") and is_so(pets, "Dogs sleep.", "sleep nsubj Dogs")
    assert_clean(pets)


@pytest.mark.parametrize(("fact", "holds_in"), [("pokes obl stick", "default mode"), ("cat nmod stick", "rules alone")])
def test_a_mend_holds_with_and_without_a_scorer(tmp_path, is_so, fact, holds_in):
    folder, text = shutil.copytree(RANKED, tmp_path / "ranked"), "The owl pokes the cat with the stick."
    mending = mend(folder, text, [fact])
    assert mending.causes[fact][-1].endswith(f"{holds_in} it holds.")
    mending.save()
    assert is_so(folder, text, fact) and is_so(folder, text, fact, rules_only=True)


@pytest.mark.parametrize(
    ("facts", "message"),
    [
        ([], "say what should hold"),
        (["door"], "is not a fact"),
        (["dor nmod key"], "no word 'dor'. Did you mean 'door'"),
        (["door nmod key#2"], "only 1 of 'key'"),
        (["door nmdo key"], "Did you mean 'nmod'"),
        (["door nmod door"], "cannot depend on itself"),
        (["door root key"], "the root has no head"),
        (["opens LOC key"], "conceptual case"),
        (["key/key/noun"], "Did you mean 'NOUN'"),
        (["door nmod key", "opens obl key"], "cannot both hold"),
        (["door nmod key", "not door nmod key"], "cannot both hold"),
        (["door nmod key", "key nmod door"], "circle"),
    ],
)
def test_a_bad_fact(facts, message):
    with pytest.raises(ucp.UcpError, match=message):
        mend("english", KEY, facts)


def test_a_grammar_without_the_stages(grammar_folder):
    with pytest.raises(ucp.UcpError, match=r"no \[dtc\] table"):
        mend(grammar_folder("top: store;"), "talo", ["talo/talo/NOUN"])


def test_a_slip_in_a_template(mine):
    with (mine / "grammar.toml").open("a") as toml:
        toml.write('[mend.arcs]\nnmod = "{head} noun(\'thing), {markr};"\n')
    with pytest.raises(ucp.GrammarError, match="Did you mean 'marker'"):
        mend(mine, KEY, ["door nmod key"])


def test_the_command_extends_a_bundled_grammar_and_goes_on_from_there(tmp_path, run_ucp, is_so):
    first = run_ucp("mend", "-g", "english", "--save", KEY, "door nmod key", cwd=tmp_path)
    assert first.returncode == 0 and "ucp parse --grammar my-english" in first.stdout
    assert is_so(tmp_path / "my-english", KEY, "door nmod key")
    assert not mend("english", KEY, ["door nmod key"], save_to=tmp_path / "my-english").is_needed
    hopeless = run_ucp("mend", "-g", "english", KEY, "not key/key/NOUN")
    assert hopeless.returncode == 1 and "no other reading" in hopeless.stdout


def test_the_repl(tmp_path, run_ucp, is_so):
    script = f"parse {KEY}\nmend door nmod key\nundo\ndiff\nmend door nmod key\nmend 2\nsave\n"
    done = run_ucp("repl", "-g", "english", input=script, cwd=tmp_path)
    assert (done.stderr, done.stdout.count("There are no unsaved changes")) == ("", 1)
    assert is_so(tmp_path / "my-english", "She opens the door with a hammer.", "door nmod hammer")


def test_a_mend_that_a_later_file_would_overrule_is_not_saved(mine):
    mend(mine, "She moves the box in the room.", ["moves obl room"]).save()
    (mine / "late.links").write_text("<LOwn> [ { no-tools: *[sem=tool] & -2[ADP] -> forbid(-3, *) } ]")
    toml = mine / "grammar.toml"
    toml.write_text(toml.read_text().replace('"mends/dtc.links"', '"mends/dtc.links", "late.links"'))
    before = files_in(mine)
    with pytest.raises(ucp.UcpError, match="no-tools comes later"):
        mend(mine, KEY, ["door nmod key"]).save()
    assert files_in(mine) == before
