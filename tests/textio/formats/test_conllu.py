import io
import re

import conllu
import pytest

import ucp
from ucp.corpus import Files, Job, parse_corpus
from ucp.manifest import read_manifest
from ucp.textio.fallback import fallback_arcs
from ucp.textio.formats import FORMATS, render

GIVEN = """\
# global.columns = ID FORM LEMMA UPOS XPOS FEATS HEAD DEPREL DEPS MISC
# sent_id = mine
# status = reviewed
# warning = ask about the box
# text = Therobot moves
1-2	Therobot	_	_	_	Typo=Yes	_	_	_	Note=joined
1	The	old	X	DT	Old=Yes	3	dep	2:det	Gloss=a=b|Tag|Tag|Rule=stale
2	robot	old	X	NN	_	3	dep	3:nsubj|3.1:nsubj	_
3	moves	old	X	VBZ	_	0	root	0:root	SpaceAfter=No|Empty=
3.1	stops	stop	VERB	VBZ	_	_	_	3:conj	CopyOf=3

"""


@pytest.fixture(scope="module")
def english():
    return ucp.load("english")


@pytest.fixture(scope="module")
def german(tmp_path_factory):
    """As a grammar that can find no parse."""
    folder = tmp_path_factory.mktemp("strict")
    (folder / "grammar.toml").write_text('format = 2\nextends = "german"\n[missions]\nfallback = false\n')
    return ucp.load(folder, without=["ROBUST-PARSE"])


def test_all_that_is_not_produced_is_kept(english):
    (sentence,) = english.parse(GIVEN, input="conllu")
    found, given = render(sentence, "conllu").splitlines(), GIVEN.splitlines()
    assert (found[:6], found[9:]) == (given[:6], given[9:])
    rows = [line.split("\t") for line in found[6:9]]
    assert [(row[2], row[4], row[6], row[8]) for row in rows] == [
        ("the", "DT", "2", "2:det"), ("robot", "NN", "3", "3:nsubj|3.1:nsubj"), ("move", "VBZ", "0", "0:root"),
    ]  # fmt: skip
    assert rows[0][9].startswith(f"Rule={sentence.words[0].rule}|") and rows[0][9].endswith("|Gloss=a=b|Tag|Tag")
    assert "stale" not in rows[0][9] and rows[2][9].endswith("|SpaceAfter=No|Empty=")


def test_given_arcs_stay_when_no_tree_is_built(english):
    (sentence,) = conllu.parse(render(english.parse(GIVEN, input="conllu", stop_after="ld"), "conllu"))
    assert (sentence[1]["upos"], sentence[1]["head"], sentence[1]["misc"]["Rule"]) == ("DET", 3, "stale")


def test_no_parse_gets_a_fallback_tree_that_the_official_scorer_takes(german):
    udeval = pytest.importorskip("udtools.udeval")
    (sentence,) = german.parse("den Mann sieht den Mann den den .")
    text = render(sentence, "conllu")
    assert (sentence.status, sentence.words) == ("no-parse", None)
    assert "# status = no-parse\n" in text and text.count("Rule=fallback") == 8
    assert [word["head"] for word in conllu.parse(text)[0]] == [3, 3, 0, 3, 3, 3, 3, 3]
    assert len(udeval.load_conllu(io.StringIO(text), "ours", {}).words) == 8


def test_our_own_status_is_renewed_and_never_hides_the_users(german):
    once = render(german.parse("den den"), "conllu")
    assert render(german.parse(once, input="conllu"), "conllu") == once
    (sentence,) = conllu.parse(render(german.parse("# status = draft\n" + once, input="conllu"), "conllu"))
    assert (sentence.metadata["status"], sentence.metadata["ucp_status"]) == ("draft", "no-parse")


def test_a_fallback_tree_keeps_what_is_known():
    known = [None, (3, "nsubj"), None, (None, "obj"), None]
    assert fallback_arcs(["PUNCT", "VERB", "NOUN", "NOUN", "X"], known) == [
        (3, "punct"), (3, "nsubj"), (0, "root"), (3, "obj"), (3, "dep"),
    ]  # fmt: skip


def test_each_file_opens_a_document(tmp_path):
    texts = {"plain": GIVEN * 2, "empty": "", "own": "# newdoc id = theirs\n" + GIVEN.partition("\n")[2]}
    for name, text in texts.items():
        (tmp_path / name).write_text(text)
    job = Job(read_manifest("english"), input="conllu")
    found = "".join(parse_corpus(job, Files(tmp_path / name for name in texts)))
    assert re.findall("# newdoc id = (.*)", found) == [str(tmp_path / "plain"), "theirs"]
    assert found.startswith("# global.columns")


@pytest.mark.parametrize("format", FORMATS)
def test_no_control_character_reaches_any_output(english, format):
    sentences = english.parse("The robot moves the b\x1b[2Jo\0x\x9b\x7f")
    sentences += english.parse(GIVEN.replace("ask", "\x1b\0").replace("NN", "\x1b"), input="conllu")
    text = render(sentences, format)
    assert not re.search("[\0-\x08\x0b-\x1f\x7f-\x9f]", text)
    assert ("\\u001b" if format == "json" else "\\x1b") in text


@pytest.mark.parametrize(("text", "cause"), [("box " * 1001, "more than 1000 words"), ("x" * 1001, "1001 characters")])
def test_a_sentence_that_is_too_long_says_why(english, text, cause):
    (sentence,) = english.parse(text, input="lines")
    assert sentence.status == "too-long" and cause in sentence.warnings[0]
