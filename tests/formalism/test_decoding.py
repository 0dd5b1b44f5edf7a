import bz2
import gzip
import io
import lzma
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
        (b"a.txt".ljust(257, b"\0") + b"ustar\0", None, "a tar archive"),
        (b"text", "klingon", "unknown encoding"),
        (b"text", "base64", "unknown encoding"),
    ],
    ids=range(8),
)
def test_what_cannot_be_read(content, encoding, message):
    with pytest.raises(ucp.InputError, match=message):
        decoded(content, encoding)


SWEDISH = "Åsa köpte två röda äpplen.\nÖrjan går över ängen på ön.\n"
PACKERS = [gzip.compress, bz2.compress, lzma.compress]


@pytest.mark.parametrize(
    ("page", "name"),
    [("mac-roman", "Mac Roman"), ("cp437", "CP850"), ("cp850", "CP850"), ("cp1252", "Windows-1252")],
)
def test_a_code_page_is_recognised(page, name, caplog):
    assert decoded(SWEDISH.encode(page)) == SWEDISH
    assert caplog.messages == [f"file: not UTF-8, so read as {name} (a guess; --encoding overrides it)"]


def test_a_doubtful_code_page_is_named_with_its_rival(caplog):
    with pytest.raises(ucp.InputError, match="ambiguous: line 2 has 'här' with --encoding mac-roman, and 'hèr' with"):
        decoded("x\nHon var här".encode("mac-roman"))
    assert decoded("x\nHon är".encode("mac-roman")) == "x\nHon Šr"
    assert "line 2 has 'Šr' with --encoding cp1252, and 'är' with --encoding" in caplog.messages[-1]


@pytest.mark.parametrize("page", ["cp1252", "latin-1", "mac-roman", "cp850", "cp437"])
@pytest.mark.parametrize("kind", [io.BytesIO, Trickle])
def test_utf8_that_was_decoded_twice_is_mended(page, kind, caplog):
    text = SWEDISH + "– 5 € 😀\n"
    garbled = text.encode().decode(page)
    assert decoded(garbled.encode(), kind=kind) == text
    assert "decoded twice" in caplog.messages[0] and len(caplog.messages) == 1
    assert decoded(garbled.encode(), "utf-8") == garbled


def test_garbling_in_part_of_a_text_or_in_a_grammar_is_only_reported(tmp_path, caplog):
    (tmp_path / "file").write_text("pÃ¥", encoding="utf-8")
    assert decoded((SWEDISH + "pÃ¥").encode()) == SWEDISH + "pÃ¥" and read_source(tmp_path / "file").text == "pÃ¥"
    assert caplog.messages[0].startswith("file:3: 'pÃ¥' looks like 'på'") and len(caplog.messages) == 2


@pytest.mark.parametrize("text", ["PÅ…", "”SÅ”", "SÃO PAULO", "√2 ≈ 1,4"])
def test_sound_text_is_not_mended(text, caplog):
    assert decoded(text.encode()) == text and not caplog.messages


@pytest.mark.parametrize("start", ['<?xml version="1.0" encoding="ISO-8859-2"?>', '<html><meta charset="iso-8859-2">'])
def test_markup_may_declare_its_code_page_and_may_have_been_saved_anew(start):
    assert decoded(f"{start}łódź".encode("iso-8859-2")) == decoded(f"{start}łódź".encode()) == f"{start}łódź"


@pytest.mark.parametrize("pack", PACKERS)
def test_compressed_files_are_read(pack):
    assert decoded(pack(SWEDISH.encode()) * 2, kind=Trickle) == SWEDISH * 2
    assert decoded(pack(SWEDISH.encode("utf-16"))) == SWEDISH
    assert decoded(pack(b"")) == ""
    for content, message in [(pack(b"text")[:-5], "is cut short"), (pack(pack(b"text")), "compressed twice")]:
        with pytest.raises(ucp.InputError, match=f"^file: .*{message}"):
            decoded(content)


@pytest.mark.parametrize("pack", PACKERS)
def test_a_file_that_grows_too_much_is_refused_before_any_of_it_is_given(pack):
    with pytest.raises(ucp.InputError, match="grows past the limit"):
        next(read_pieces(io.BytesIO(pack(b"abcdefg " * (1 << 15)) * 4_000), "file"))


def test_a_large_file_that_grows_as_text_does_is_read_a_bounded_way_ahead():
    stream = io.BytesIO(gzip.compress(random.Random(0).randbytes(1 << 15).hex().encode()) * 1_000)
    assert next(read_pieces(stream, "file"))
    assert stream.tell() < len(stream.getvalue()) / 3
