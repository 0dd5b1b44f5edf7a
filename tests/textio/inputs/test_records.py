import json

import pytest

import ucp
from ucp.ground.settings import Settings
from ucp.textio.formats import FORMATS
from ucp.textio.inputs.passage import passages_in

RECORDS = [("a1", 'The "box", it\nmoves'), ("7", "låda")]


def records(kind, text, **settings):
    return [(each.record, each.text) for each in passages_in(kind, [text], "file", Settings(**settings))]


@pytest.mark.parametrize(
    ("kind", "text", "settings"),
    [
        ("csv", 'id,text\na1,"The ""box"", it\nmoves"\n7,låda', {}),
        ("csv", 'sep=;\r\nA title\r\n\r\n Text ;ID\r\n"The ""box"", it\r\nmoves";a1\r\n;\r\nlåda;7;\r\n', {}),
        ("csv", 'svar\tnr\tid\n"The ""box"", it\nmoves"\ta1\tx\nlåda\t7\ty\n', {"column": "svar", "id_column": "nr"}),
        ("csv", 'a1,"The ""box"", it\nmoves"\n7,låda', {"column": "2", "id_column": "1"}),
        ("jsonl", '{"id": "a1", "text": "The \\"box\\", it\\nmoves"}\n\n{"text": "l\\u00e5da", "id": 7}', {}),
        (
            "jsonl", '{"n": "a1", "a": {"b": "The \\"box\\", it\\nmoves"}}\n{"n": 7, "a.b": "låda"}',
            {"column": "a.b", "id_column": "n"},
        ),
    ],
    ids=range(6),
)  # fmt: skip
def test_the_text_and_the_id_are_found(kind, text, settings):
    assert records(kind, text, **settings) == RECORDS


def test_without_an_id_a_record_is_named_by_its_line():
    assert records("csv", 'text\nbox, robot\n"Go", it said\n') == [
        ("file:2", "box, robot"),
        ("file:3", '"Go", it said'),
    ]


def test_records_with_no_text_are_counted(caplog):
    assert records("jsonl", '{"id": "a", "text": null}\n{"text": " "}') == []
    assert caplog.messages == ["file: records with no text, and so no output: 2, the first of them 'a'"]


def test_tsv_may_have_no_quoting():
    assert records("csv", 'id\ttext\n1\t"Go on\n2\tnow" it said\n') == [("1", '"Go on'), ("2", 'now" it said')]


@pytest.mark.parametrize(
    ("kind", "text", "message"),
    [
        ("csv", "id;texts\n1;box", "file:1: there is no column 'text', only 'id', 'texts'. Name one with --column"),
        ("csv", "text,text\na,b", "file:1: 2 columns are named 'text'"),
        ("csv", "id,text\n1,box\n2,box, robot", "file:3: this row has 3 columns, and not 2: a text with ','"),
        ("csv", "id,text\n1", "file:2: this row has 1 columns"),
        ("csv", 'id,text\n1,"box\n2,box', "file:2: a text in double quotes is not closed"),
        ("jsonl", '{"text": "a"}\n{"body": "b"}', "file:2: there is no key 'text', only 'body'"),
        ("jsonl", '{"text": ["a"]}', "file:1: the value of 'text' is not a string"),
        ("jsonl", '{"text": "a",\n', "file:1:14: not valid JSON"),
        ("jsonl", '["a"]', "file:1: this is no object"),
    ],
    ids=range(9),
)
def test_a_fault_names_its_line(kind, text, message):
    with pytest.raises(ucp.InputError, match=message):
        records(kind, text)


def test_every_format_carries_the_id():
    sentences = ucp.load("english").parse('id,text\nrow-1,"The box\nmoves"\nrow-2,box', input="csv")
    for format in FORMATS:
        assert "row-2" in ucp.render(sentences, format)
    objects = [json.loads(line) for line in ucp.render(sentences, "json").splitlines()]
    assert [(each["record"], each["words"][0]["start"]) for each in objects] == [
        ("row-1", 0),
        ("row-1", 8),
        ("row-2", 0),
    ]
    conllu = ucp.render(sentences, "conllu")
    assert (conllu.count("# newdoc id = row-1\n"), conllu.count("# record = row-1\n")) == (1, 2)
