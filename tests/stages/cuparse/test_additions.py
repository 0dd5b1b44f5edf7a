"""Extensions add rules and links without copying."""

import pytest

import ucp
from ucp.workbench.authoring import check

TEXT = "The red robot moves"


@pytest.fixture
def extension(tmp_path):
    def write(links):
        (tmp_path / "grammar.toml").write_text('format = 2\nextends = "english"\n[dtc]\nlinks = ["mine.links"]\n')
        (tmp_path / "mine.links").write_text(links)
        return tmp_path

    return write


def rules(folder):
    return [word.rule for word in ucp.load(folder).parse(TEXT)[0].words][:2]


@pytest.mark.parametrize(
    ("links", "expected"),
    [("<LNounPhrase add> [ { mine: *[ADJ] & +[NOUN] -> attach(+, *, acl) } ]", "adjective"),
     ("<LNounPhrase add before adjective> [ { mine: *[ADJ] -> attach(+, *, acl) } ]", "mine"),
     ("<LNounPhrase add after adjective> [ { mine: *[ADJ] -> attach(+, *, acl) } ]", "adjective"),
     ("<LMine before LNounPhrase> [ { mine: *[ADJ] -> attach(+, *, acl) } ]", "mine"),
     ("<LMine after LNounPhrase> [ { mine: *[ADJ] -> attach(+, *, acl) } ]", "adjective")],
)  # fmt: skip
def test_an_addition_takes_its_place_and_the_base_keeps_its_rules(extension, links, expected):
    assert rules(extension(links)) == ["determiner", expected]
    assert check(extension(links)) == []


def test_an_added_rule_replaces_its_namesake(extension):
    folder = extension("<LNounPhrase add> [ { adjective: *[ADJ] -> attach(+, *, acl) } ]")
    assert [word.deprel for word in ucp.load(folder).parse(TEXT)[0].words][:2] == ["det", "acl"]


@pytest.mark.parametrize(
    ("head", "message", "hint"),
    [("LNounPhrases add", "there is no link 'LNounPhrases' to add to", "LNounPhrase"),
     ("LNounPhrase add before adjectiv", "has no rule 'adjectiv'", "adjective"),
     ("LNounPhrase add leftward", "cannot change the options", "leftward"),
     ("LMine before LRot", "no link order runs 'LRot'", "LRoot"), ("LMine after", "needs the name of a link", "")],
)  # fmt: skip
def test_a_misplaced_addition_is_a_fault(extension, head, message, hint):
    (fault,) = check(extension(f"<{head}> [ {{ mine: *[ADJ] -> attach(+, *, acl) }} ]"))
    assert message in fault.message
    assert hint in fault.hint
    assert fault.position.file.endswith("mine.links")


def test_in_format_2_no_two_rules_share_a_name(stages):
    twice = "<L> [ { same: *[A] -> root(*) } { same: *[B] -> root(*) } ]"
    assert [fault.message for fault in stages(dtc=twice, format=2).check()] == ["two rules are called 'same'"]
    assert stages(dtc=twice).check() == []
