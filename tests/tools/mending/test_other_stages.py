"""Mending where missions or case dependency build the tree."""

import shutil
from pathlib import Path

import pytest

import ucp
from ucp.tools.authoring import check, run_examples
from ucp.workbench import mend

RELEASED = Path(__file__).parents[2] / "released"
FISH = "猫が 取った 魚を 見た"


@pytest.fixture
def copy_of(tmp_path):
    return lambda name: shutil.copytree(RELEASED / name, tmp_path / name)


def mended(folder, text, *facts):
    mend(folder, text, facts).save()
    assert check(folder) + run_examples(folder).failures == []
    return ucp.load(folder).parse(text)[0]


def test_case_dependency_builds_a_required_arc_by_its_own_rule(copy_of):
    folder = copy_of("case-dependency")
    assert ucp.load(folder).parse(FISH)[0].words[0].head == 2
    sentence = mended(folder, FISH, "見た agent 猫が")
    assert (sentence.words[0].head, sentence.words[0].rule) == (4, "actor")
    assert (4, "AGT") in [(arc.head, arc.case) for arc in sentence.network if arc.dependent == 1]
    assert {tree[0].head for tree in sentence.trees} == {4}


def test_a_ban_takes_the_arc_of_another_tree(copy_of):
    sentence = mended(copy_of("case-dependency"), FISH, "not 取った agent 猫が")
    assert (sentence.status, sentence.words[0].head, sentence.words[0].rule) == ("ok", 4, "actor")


@pytest.mark.parametrize(
    ("facts", "heads"), [(["Igel nmod Eule"], [2, 3, 0, 5, 2]), (["Igel acl sieht"], [2, 0, 2, 5, 3])]
)
def test_an_arc_that_no_mission_builds_is_put_in_and_the_tree_stays_one(copy_of, facts, heads):
    sentence = mended(copy_of("missions"), "der Igel sieht die Eule", *facts)
    assert [word.head for word in sentence.words] == heads and sentence.status == "ok"


def test_a_link_that_would_build_arcs_is_a_fault_there(copy_of):
    folder = copy_of("missions")
    (folder / "mine.links").write_text("<LMine> [ { *[NOUN] -> attach(+, *, nmod) } ]")
    with (folder / "grammar.toml").open("a") as manifest:
        manifest.write('[dtc]\nlinks = ["mine.links"]\n')
    assert ["LMine" in fault.message for fault in check(folder)] == [True]
