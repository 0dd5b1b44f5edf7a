import pytest

from formalism.diagnostics import InputError
from ucp.textio.treebank import format_sentence, read_sentences, read_treebank, running_text


def row(number, form, head="_", deprel="_", feats="_", misc="_"):
    return "\t".join([str(number), form, "_", "_", "_", feats, str(head), deprel, "_", misc])


SAMPLE = [
    "# newpar",
    "# sent_id = one",
    "# a remark",
    row(1, "Voy", 0, "root", "Mood=Ind|Person=1"),
    row("2-3", "al"),
    row(2, "a", 4, "case"),
    row(3, "el", 4, "det"),
    row("3.1", "gran"),
    row(4, "río", 1, "obl", misc="SpaceAfter=No"),
    row(5, ".", 1, "punct"),
    "",
    row(1, "Ya", 0, "root"),
]


def test_words_tokens_and_comments_are_kept():
    first, second = read_sentences(SAMPLE, "sample")
    assert first.forms == ["Voy", "a", "el", "río", "."]
    assert first.text == "Voy al río."
    assert first.words[0].feats == {"Mood": "Ind", "Person": "1"}
    assert first.comments == SAMPLE[:3]
    assert (first.name, second.name) == ("one", "sample:12")
    assert (first.starts_paragraph, second.starts_paragraph) == (True, False)


def test_writing_gives_back_all_but_empty_nodes():
    first = next(read_sentences(SAMPLE))
    assert format_sentence(first).split("\n")[:-1] == [line for line in SAMPLE[:11] if not line.startswith("3.1")]


def test_running_text_parts_paragraphs_with_a_blank_line():
    assert running_text(read_sentences([*SAMPLE, "", *SAMPLE])) == "Voy al río. Ya\n\nVoy al río. Ya"


def test_a_sentence_is_given_before_the_next_is_read():
    lines = iter(SAMPLE)
    next(read_sentences(lines))
    assert list(lines) == SAMPLE[-1:]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_files_as_people_save_them(tmp_path, encoding):
    path = tmp_path / "saved.conllu"
    path.write_bytes("\r\n".join(SAMPLE).encode(encoding))
    assert [sentence.text for sentence in read_treebank(path)] == ["Voy al río.", "Ya"]


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        (["1 Ya _ _ _ _ 0 root _ _"], "bad:1: a CoNLL-U line has 10 columns separated by tabs, and this has 1"),
        ([row(1, "a", 0), row(1, "b", 0)], "bad:2: expected the ID 2, and found '1': is a blank line missing"),
        ([row("x", "a", 0)], "bad:1: expected the ID 1, and found 'x'"),
        ([row(1, "a", "-1")], "bad:1: the HEAD '-1' is not a word's number"),
        ([row(1, "", 0)], "bad:1: the FORM column is empty"),
        (["# text = a", row(1, "a", 2)], "bad:2: the HEAD of 'a' must be from 0 to 1"),
        ([row(1, "a")], "bad:1: the HEAD of 'a' must be"),
        ([row(1, "a", 0), row(2, "b", 3), row(3, "c", 2)], "bad:2: the heads form a cycle through 'b'"),
        ([row("1-2", "ab"), row(1, "a", 0)], "bad:2: the sentence ends inside the multiword token 'ab'"),
        ([row("0.1", "a")], "bad:1: the sentence has no words"),
    ],
)
def test_a_fault_names_its_line(lines, message):
    with pytest.raises(InputError) as error:
        list(read_sentences(lines, "bad", trees=True))
    assert str(error.value).startswith(message)
