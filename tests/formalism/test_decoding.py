import io
import random
import unicodedata

import pytest

import ucp
from formalism.decoding import read_pieces, read_source
from ucp.ground.manifest import read_manifest
from ucp.ground.settings import Settings
from ucp.tools.corpus import Files, Job, parse_corpus

FORMS = {
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16-be": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "cp1252": lambda text: text.encode("cp1252"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "decomposed": lambda text: unicodedata.normalize("NFD", text).encode(),
    "no-break": lambda text: text.replace(" ", "\u00a0").encode(),
    "trailing blanks": lambda text: text.replace("\n", " \n").encode(),
    "no final newline": lambda text: text.rstrip("\n").encode(),
}
FILES = {
    "grammar.toml": 'format = 1\nextends = "english"\nrules = ["more.ucp"]\n[dtc]\nrules = ["more.rules"]\n# för\n',
    "more.ucp": "# för\nsträng: <& lemma> :=: 'låda, <& upos> :=: 'NOUN, <& cat> :=: 'word, store;\n",
    "more.rules": "# för\n",
    "added.dict": "# för\nlåda sträng;\n",
    "text": "The robot moves the låda\nThe låda moves\n",
    "conllu": "1\tThe\t_\t_\t_\t_\t_\t_\t_\tSpaceAfter=No\n2\tlåda\t_\t_\t_\t_\t_\t_\t_\t_\n\n",
    "lattice": '{"words":[{"start":0,"end":1.0,"form":"låda"}]}\n',
}


class Trickle(io.BytesIO):
    def read1(self, size):
        return super().read1(1)


def decoded(content, encoding=None, kind=io.BytesIO):
    return "".join(read_pieces(kind(content), "file", encoding))


@pytest.mark.parametrize("form", FORMS)
def test_every_kind_of_file_in_every_form(tmp_path, form):
    def outputs(saved):
        for name, text in FILES.items():
            (tmp_path / name).write_bytes(saved(text))
        manifest, settings = read_manifest(tmp_path), Settings(dictionaries=[tmp_path / "added.dict"])
        jobs = [Job(manifest, settings, input=input) for input in ("text", "conllu", "lattice")]
        return ["".join(parse_corpus(job, Files([tmp_path / job.input]))) for job in jobs]

    expected = outputs(str.encode)
    assert all("\tlåda\tNOUN\t" in output for output in expected)
    assert outputs(FORMS[form]) == expected


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
def test_bytes_may_come_one_at_a_time(encoding):
    assert decoded("abc på ön – ”så”".encode(encoding), kind=Trickle) == "abc på ön – ”så”"


def test_a_guess_is_told_once_and_can_be_overridden(caplog):
    assert decoded(b"a" * 100_000 + b"\xe5" * 100_000).endswith("åå")
    assert caplog.messages == ["file: not UTF-8, so read as Windows-1252 (a guess; --encoding overrides it)"]
    caplog.clear()
    assert decoded("på".encode("mac-roman"), "mac-roman") == "på"
    assert not caplog.messages


def test_a_code_page_is_not_forced_on_grammar_files_in_unicode(tmp_path):
    for encoding in "utf-8", "utf-16", "mac-roman":
        (tmp_path / "file").write_bytes("på".encode(encoding))
        assert read_source(tmp_path / "file", "mac-roman").text == "på"


def test_a_stray_nul_is_text():
    assert decoded("på ön\0 och\n".encode() + b"mera text " * 9).startswith("på ön\0")


@pytest.mark.parametrize(
    ("content", "encoding", "message"),
    [
        (b"%PDF-1.7\n", None, "a PDF file"),
        (b"%PDF-1.7\n", "latin-1", "a PDF file"),
        (b"PK\x03\x04word/", None, r"\.docx"),
        (random.Random(0).randbytes(3000), None, "a binary file"),
        ("på\n".encode() + b"p\xe5 ", None, "file:2: byte 0xE5 is not valid UTF-8"),
        (b"text", "klingon", "unknown encoding"),
        (b"text", "base64", "unknown encoding"),
    ],
    ids=range(7),
)
def test_what_cannot_be_read(content, encoding, message):
    with pytest.raises(ucp.InputError, match=message):
        decoded(content, encoding)
