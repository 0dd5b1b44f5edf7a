import pytest

from ucp import GrammarError
from ucp.ground.manifest import read_manifest
from ucp.ground.settings import Settings
from ucp.ground.setup import Setup
from ucp.stages.cuparse.stages import Stages

LD = "<LGuess preference> [ { +[N] -> select(*, [P]) } ]"
DTC = """
<LCase>  [ { marker: *[P] & +[N] -> attach(+, *, case) } ]
<LNoun>  [ { noun-modifier: *[N] & +[N has(case)] -> attach(*, +, nmod) } ]
<LAny ranked-only> [ { *[V] & +[N] -> attach(*, +, obj) } ]
<LRoot>  [ { top: *[V] -> root(*) } ]
<Main>   ranked(LCase LNoun LAny) LRoot
"""


@pytest.fixture
def drafted(tmp_path, sentence):
    def run(ranking):
        (tmp_path / "ld.links").write_text(LD)
        (tmp_path / "dtc.links").write_text(DTC)
        manifest = f'format = 1\n[ld]\nlinks = ["ld.links"]\n[dtc]\nlinks = ["dtc.links"]\n[ranking]\n{ranking}'
        (tmp_path / "grammar.toml").write_text(manifest)
        result = sentence("move/V box/N in/ADV|P room/N")
        Stages(Setup(read_manifest(tmp_path), Settings())).draft(result)
        return result

    return run


def test_a_draft_is_what_the_rules_alone_would_choose(drafted):
    drafts = [segment.draft for segment in drafted("drafts = true").segments]
    assert [(draft.reading.upos, *draft[1:4]) for draft in drafts] == [
        ("V", 0, "root", "top"),
        ("N", None, "dep", "fallback"),
        ("P", 4, "case", "marker"),
        ("N", 2, "nmod", "noun-modifier"),
    ]


def test_a_draft_takes_no_choice_from_the_scorer(drafted):
    result = drafted("drafts = true")
    assert [reading.upos for reading in result.segments[2].readings] == ["ADV", "P"]
    assert (result.segments[2].removed, result.words) == ([], None)


def test_a_draft_carries_the_grammars_trust(drafted):
    assert {segment.draft.trust for segment in drafted("drafts = true\ntrust = 4").segments} == {4}
    with pytest.raises(GrammarError, match="'trust' must be a number from 1"):
        drafted("drafts = true\ntrust = 0")


def test_there_are_no_drafts_unless_the_grammar_asks(drafted):
    assert not any(segment.draft for segment in drafted("").segments)
