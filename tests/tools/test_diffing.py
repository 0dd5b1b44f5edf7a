import json

import ucp
from ucp.tools.authoring import new_grammar
from ucp.workbench import diff, mend

TEXT = "Robots work.\nShe opens the door with a key.\nThe dog works.\n"


def test_only_changed_sentences_are_listed_with_arcs_and_rules(tmp_path, run_ucp):
    new_grammar(mine := tmp_path / "mine", extends="english")
    mend(mine, "She opens the door with a key.", ["door nmod key"]).save()
    done = run_ucp("diff", "-g", mine, "--against", "english", "--format", "json", input=TEXT)
    (changed,) = map(json.loads, done.stdout.splitlines())
    assert (done.returncode, changed["text"]) == (0, "She opens the door with a key.")
    assert {"kind": "arc", "fact": "opens obl key", "word": 7, "rule": "verb-modifier"} in changed["old"]
    assert {"kind": "arc", "fact": "door nmod key", "word": 7, "rule": "noun-modifier"} in changed["new"]


def test_a_grammar_does_not_differ_from_itself():
    assert list(diff(ucp.load("english"), ucp.load("english"), TEXT)) == []


def test_grammars_that_cut_the_text_differently_are_brought_back_in_step(tmp_path):
    for name in ("lines", "stops"):
        new_grammar(tmp_path / name)
    with (tmp_path / "stops" / "grammar.toml").open("a") as toml:
        toml.write('[text]\nsentence = "sentence"\n')
    (tmp_path / "stops" / "more.ucp").write_text("sentence: <* upos> = 'PUNCT, store;")
    text = "Dogs sleep.\nCats sleep.\n\nBirds sleep.\n"
    (only,) = diff(ucp.load(tmp_path / "stops"), ucp.load(tmp_path / "lines"), text)
    assert [each.fact for each in only.old] == ["Dogs | sleep | . ‖ Cats | sleep | ."]


def test_grammars_without_trees(grammar_folder):
    old, new = (ucp.load(grammar_folder(f"top: <* word> = {{{words}}}, store;")) for words in ("'a 'b", "'a 'c"))
    assert [(each.text, each.new[0].fact) for each in diff(new, old, "a\nb\nc")] == [
        ("b", "status no-parse"),
        ("c", "status ok"),
    ]
