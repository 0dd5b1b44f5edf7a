"""Stored grammars, weights and extensions give what they gave."""

import json
import runpy
from functools import cache
from pathlib import Path

import pytest

import ucp
from ucp.workbench.authoring import check, run_examples

HERE = Path(__file__).parent
GRAMMARS = ["procedural", "cuparse", "missions", "case-dependency"]


def trimmed(found, expected, key=""):
    """What was found, less the keys that have been added since. A warning may be worded anew."""
    if key in ("feats", "features", "analyses", "structure"):  # whose keys are the grammar's
        return found
    if key == "warnings" and found:
        return expected
    if isinstance(found, dict) and isinstance(expected, dict):
        return {key: trimmed(found[key], expected[key], key) for key in expected if key in found}
    if isinstance(found, list) and isinstance(expected, list) and len(found) == len(expected):
        return list(map(trimmed, found, expected))
    return found


def as_released(conllu, file):
    """Less what has been added on purpose: the file's `# newdoc`, and the fallback tree of a sentence with no parse."""
    opening, _, rest = conllu.partition("\n")
    assert opening == f"# newdoc id = {file}"
    lines, is_tagged, has_no_parse = [], "procedural" not in file.parent.name, False
    for line in rest.split("\n"):
        has_no_parse = line == "# status = no-parse" or (has_no_parse and bool(line))
        if has_no_parse and not line.startswith("#"):
            cells = line.split("\t")
            assert cells[6].isdecimal() and cells[9].startswith("Rule=fallback")
            misc = cells[9].partition("|")[2] or "_"
            line = "\t".join([*cells[:3], cells[3] if is_tagged else "_", *cells[4:6], "_", "_", "_", misc])
        lines.append(line)
    return "\n".join(lines)


@pytest.mark.parametrize("format", ["json", "conllu"])
@pytest.mark.parametrize("mode", ["default", "rules-only"])
@pytest.mark.parametrize("grammar", GRAMMARS)
def test_the_output_is_the_same(run_ucp, grammar, mode, format):
    folder = HERE / grammar
    options = ["--rules-only"] * (mode == "rules-only") + ["--best", "3"] * (grammar == "procedural")
    done = run_ucp("parse", "--grammar", folder, "--format", format, "--file", folder / "input.txt", *options)
    assert done.returncode == 0, done.stderr
    found, expected = done.stdout, (folder / "expected" / f"{mode}.{format}").read_text(encoding="utf-8")
    if format == "json":
        expected = list(map(json.loads, expected.splitlines()))
        found = trimmed(list(map(json.loads, found.splitlines())), expected)
    else:
        found = as_released(found, folder / "input.txt")
    assert found == expected


@pytest.mark.parametrize("grammar", GRAMMARS)
def test_a_grammar_has_no_faults_and_its_examples_hold(grammar):
    assert check(HERE / grammar) == []
    report = run_examples(HERE / grammar)
    assert report.examples and report.failures == []


@pytest.mark.parametrize(("rules_only", "arc"), [(False, (3, "obl")), (True, (5, "nmod"))])
def test_the_weights_overrule_the_guess(rules_only, arc):
    (sentence,) = ucp.load(HERE / "cuparse", rules_only=rules_only).parse("The owl pokes the cat with the stick.")
    assert (sentence.words[7].head, sentence.words[7].deprel) == arc


@pytest.mark.parametrize("grammar", ["english", "finnish", "german", "japanese", "swedish"])
def test_the_names_of_a_bundled_grammar_are_still_defined(grammar):
    defined_names = runpy.run_path(str(HERE / "internals.py"))["defined_names"]
    rows = map(str.split, (HERE / "names.txt").read_text(encoding="utf-8").splitlines())
    promised = {(stage, kind, name, int(count)) for owner, stage, kind, name, count in rows if owner == grammar}
    assert promised
    assert promised - set(defined_names(ucp.load(grammar))) == set()


@cache
def extension(rules_only):
    return ucp.load(HERE / "extension", rules_only=rules_only)


@pytest.mark.parametrize("rules_only", [False, True])
class TestExtension:
    def test_every_stage_runs(self, rules_only):
        (sentence,) = extension(rules_only).parse("Flickan öppnade dörren.")
        assert (sentence.status, [word.head for word in sentence.words]) == ("ok", [2, 0, 2, 2])
        assert sentence.network

    def test_its_ld_rule_removes_readings(self, rules_only):
        (sentence,) = extension(rules_only).parse("Får äter gräs.", stop_after="ld")
        assert {reading.upos for reading in sentence.segments[0].readings} == {"NOUN"}

    def test_its_article_and_its_link_make_a_particle(self, rules_only):
        (sentence,) = extension(rules_only).parse("Vi hälsade på mormor.")
        word = sentence.words[2]
        assert (word.head, word.deprel, word.rule) == (2, "compound:prt", "listed-particle")

    def test_its_link_replaces_that_of_the_base(self, rules_only):
        (sentence,) = extension(rules_only).parse("Han drack en kopp kaffe.")
        word = sentence.words[3]
        assert (word.head, word.deprel) == (5, "nmod")
        assert Path(word.rule_position.file) == HERE / "extension" / "dtc.links"

    def test_its_article_hides_that_of_the_base(self, rules_only):
        (reading,) = [each for each in extension(rules_only).reader.readings("hälsade") if each.upos == "VERB"][:1]
        assert (reading.features["prep"], reading.features["prt"]) == ({"till"}, {"på"})
