import pytest

import ucp
from ucp.ground.settings import Settings
from ucp.textio.inputs.detection import chosen_kind
from ucp.textio.inputs.docx import OPENING

CONLLU = "# sent_id = 1\n# text = box\n1\tbox" + "\t_" * 8 + "\n\n"


@pytest.mark.parametrize(
    ("name", "text", "kind"),
    [
        ("a.txt", CONLLU, "conllu"),
        ("a.tsv", CONLLU, "conllu"),
        ("<stdin>", CONLLU.replace("\t", " "), "conllu"),
        ("a.txt", "\n<!doctype HTML><p>box", "html"),
        ("a.xml", '<?xml version="1.0"?>\n<html xmlns="x">', "html"),
        ("<stdin>", "<p>box</p>\n", "html"),
        ("A.HTM.gz", "box", "html"),
        ("<stdin>", "<TEI>\n", "xml"),
        ("<stdin>", "<corpus>\n<item>box</item></corpus>\n", "xml"),
        ("<stdin>", "<corpus>" + "<item>box</item>" * 500, "xml"),
        ("<stdin>", "<img src=x><script>box</script>", "text"),
        ("<stdin>", "<x><y>box</y></x> moves", "text"),
        ("<stdin>", '{"a": 1} said the robot.\n', "text"),
        ("a.md", "<div>box</div>", "markdown"),
        ("a.bin", OPENING, "docx"),
        ("<stdin>", '{"id": 1, "text": "box"}\n', "jsonl"),
        ("a.jsonl", '{"words": [{"start": 0, "end": 1, "form": "box"}]}\n', "lattice"),
        ("a.jsonl", '{"text": "a", "status": "ok", "words": [{"form": "a", "start": 0}]}\n', "jsonl"),
        ("<stdin>", "id;text\n1;box\n", "csv"),
        ("a.csv.xz", "box\n", "csv"),
        ("<stdin>", "<3 the box\n", "text"),
        ("<stdin>", "<b>box</b> moves\n", "text"),
        ("<stdin>", "# box\n1 robot moves\n", "text"),
        ("<stdin>", "Some text, text, and more\n", "text"),
        ("a.docx", "box\n", "text"),
        ("<stdin>", "", "text"),
    ],
)
def test_name_and_content_decide_however_the_text_arrives(name, text, kind):
    for pieces in [text], list(text):
        found, rest = chosen_kind("auto", pieces, name, Settings())
        assert (found, "".join(rest)) == (kind, text)


def test_a_line_of_text_is_not_kept_waiting():
    pieces = iter(["The box\n", "more\n"])
    chosen_kind("auto", pieces, "<stdin>", Settings())
    assert list(pieces) == ["more\n"]


def test_the_option_overrules_and_conllu_is_pointed_out(caplog):
    assert chosen_kind("text", ["<html>"], "a.html", Settings())[0] == "text"
    assert chosen_kind("text", [CONLLU], "a", Settings())[0] == "text"
    assert caplog.messages == ["a: this looks like CoNLL-U, but is read as text; try --input conllu"]


@pytest.mark.parametrize(
    ("input", "text", "settings", "message"),
    [
        ("lines", OPENING, {}, "is a .docx file"),
        ("docx", "box", {}, "is not a .docx file"),
        ("auto", "box", {"keep": ["arcs"]}, "--keep is for CoNLL-U"),
    ],
)
def test_a_choice_that_cannot_hold(input, text, settings, message):
    with pytest.raises(ucp.InputError, match=message):
        chosen_kind(input, [text], "a", Settings(**settings))
