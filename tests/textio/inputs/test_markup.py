import io
import zipfile

import pytest

import ucp
from formalism.decoding import read_pieces
from ucp.ground.settings import Settings
from ucp.textio.inputs import passage
from ucp.textio.inputs.docx import read_zip
from ucp.textio.inputs.passage import passages_in

HTML = """<!DOCTYPE html><html><head><title>Title</title><style>p {}</style><script>if (a < b) "<p>no";</script></head>
<body><h1>A heading</h1><p>The r<b>obo</b>t\r\n   moves <a href="?a=1&b">the l&aring;da</a> &amp; AT&T<!-- no -->
<ul><li>one<li>two<br>lines</ul><![if x]><svg><text>no</text></svg><table><tr><td>left<td>right</table>
<pre>first\r\nsecond</pre><ruby>box<rt>no</ruby> last"""
TEI = """
<?xml version="1.0"?><!DOCTYPE TEI [<!ENTITY who "The robot">]>
<TEI xmlns="http://www.tei-c.org/ns/1.0"><teiHeader><title>no</title></teiHeader><text><body>
<div><head>A heading</head><p><persName>Anna</persName> <name>Berg</name> mo-<pb/>ves<note><p>An aside</p></note> the
<choice> <sic>no</sic> <corr>l&aring;da</corr> </choice> ro
 <lb break="no"/> bot</p><p>&who; &lt;<![CDATA[&amp;]]></p>
<s><w>the</w><w>box</w><pc>.</pc></s></div></body></text></TEI>"""
MARKDOWN = """---
title: no
---
# A *heading*
The **robot**
moves [the](http://x/(box) "box") box&#33; ![no](no.png) `code`[^1] \\*

- [x] one
-\u00a0two <b>more</b>

```
no

no
```
> quoted
> twice

| left | right |
|---|---|
| l&aring;da | [box][ref] |

    no

<div>
raw
</div>

[ref]: http://no
[^1]: Note.
"""


def docx(body, **more):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in ({"document": body} | more).items():
            archive.writestr(f"word/{name}.xml", f'<?xml version="1.0"?>\n<w:{name} xmlns:w="w">{text}</w:{name}>')
    return content.getvalue()


def unzipped(content):
    return read_pieces(io.BytesIO(content), "file", read_zip=read_zip)


def texts(kind, pieces):
    return [
        each.text for each in passages_in(kind, [pieces] if isinstance(pieces, str) else pieces, "file", Settings())
    ]


@pytest.fixture(scope="module")
def english():
    return ucp.load("english")


@pytest.mark.parametrize(
    ("kind", "source", "expected"),
    [
        (
            "html",
            HTML,
            "Title|A heading|The robot moves the låda & AT&T|one|two\nlines|left|right|first\nsecond|box last",
        ),
        ("xml", TEI, "A heading|Anna Berg mo-ves the låda robot|An aside|The robot <&amp;|the box."),
        (
            "xml",
            "<r><a><t>One</t><t>Two</t></a><a><x>The</x> box <y>moves</y> <y>on</y></a></r>",
            "One|Two|The box moves on",
        ),
        (
            "markdown",
            MARKDOWN,
            "A heading|The robot moves the box! code *|one|two more|quoted twice|left|right|låda|box|raw|Note.",
        ),
    ],
    ids=["html", "tei", "xml", "markdown"],
)
def test_blocks_and_their_offsets_however_the_text_arrives(english, kind, source, expected):
    assert texts(kind, source) == texts(kind, list(source)) == expected.split("|")
    for source in (source, source.replace("\r\n", "\n").replace("\n", "\r\n")):  # noqa: B020
        sentences = english.parse(source, input=kind, stop_after="words")
        assert [sentence.text for sentence in sentences] == expected.replace("\n", "|").split("|")
        respelled = {"låda": "l&aring;da", "&": "&amp;"}
        for segment in (segment for sentence in sentences for segment in sentence.segments):
            written = source[segment.start : segment.end]
            assert written in (segment.form, respelled.get(segment.form)) or set(written) & set("<&\\")


def test_a_word_after_a_link_is_not_placed_in_its_address(english):
    source = "[the](http://x/ (box)) [robot](<a> 'box') box"
    assert english.parse(source, input="markdown")[0].segments[-1].start == len(source) - 3


def test_a_block_ends_a_sentence_and_a_tag_within_it_does_not():
    sentences = ucp.load("swedish", rules_only=True).parse(
        "<html><h1>Hon talar om</h1><p>hus. <i>Han</i>\nsover.</p>", input="auto", stop_after="words"
    )
    assert [(each.text, each.starts_paragraph) for each in sentences] == [
        ("Hon talar om", True), ("hus.", True), ("Han sover.", False),
    ]  # fmt: skip


def test_docx_has_its_paragraphs_tables_and_notes():
    def run(text):
        return f"<w:r><w:t>{text}</w:t></w:r>"

    body = f"<w:p>{run('The ro')}{run('bot')}<w:r><w:tab/></w:r><w:del>{run('no')}</w:del>{run('moves')}</w:p>"
    body += f"<w:p/><w:tbl><w:tc><w:p><w:r><w:instrText>no</w:instrText></w:r>{run('låda')}</w:p></w:tc></w:tbl>"
    content = docx(body, footnotes=f"<w:p>{run('A note')}</w:p>", comments=f"<w:p>{run('no')}</w:p>")
    assert texts("docx", unzipped(content)) == ["The robot moves", "låda", "A note"]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (lambda: docx("<w:p/>")[:-30], "cannot be unpacked"),
        (lambda: docx("<w:p/>").replace(b"word/", b"text/"), "no .docx"),
        (lambda: docx(" " * (17 << 20)), "grows past the limit"),
    ],
)
def test_a_docx_that_cannot_be_read(content, message):
    with pytest.raises(ucp.InputError, match=f"^file: .*{message}"):
        list(unzipped(content()))


def test_no_external_entity_is_read(tmp_path, caplog):
    (tmp_path / "other").write_text("hidden")
    (tmp_path / "other.dtd").write_text('<!ENTITY b "hidden">')
    declarations = f'SYSTEM "{tmp_path}/other.dtd" [<!ENTITY a SYSTEM "{tmp_path}/other">]'
    assert texts("xml", f"<!DOCTYPE p {declarations}><p>The &a; box &b;</p>") == ["The box"]
    assert "external entity" in caplog.messages[0] and "&b; is not defined" in caplog.messages[1]


ENTITIES = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(9))


@pytest.mark.parametrize(
    ("kind", "source", "message"),
    [
        ("xml", "<a>\n<b></a>", "file:2:6: not well-formed XML: mismatched tag"),
        ("xml", "<a>" * 1001, "nest past the limit"),
        ("xml", f'<!DOCTYPE a [<!ENTITY e0 "{"box " * 99}">{ENTITIES}]><a>&e9;</a>', "entities expand past the limit"),
        ("html", "<p>box\n<!-- box", "file:2: a tag or comment begins here and never ends"),
        ("markdown", "box\n\n" + "> " * 100 + "box", "file:3: blocks nest past the limit"),
    ],
    ids=range(5),
)
def test_a_fault_names_its_place(kind, source, message):
    with pytest.raises(ucp.InputError, match=message):
        texts(kind, source)


@pytest.mark.parametrize(
    ("kind", "start"),
    [("xml", '<a b="'), ("html", "<!--"), ("markdown", ""), ("jsonl", '{"text": "'), ("csv", 'text\n"')],
)
def test_what_never_ends_is_refused_at_the_limit(kind, start):
    filler = "x" * (passage.PIECE - 1) + ("\n" if kind == "csv" else "x")
    pieces = iter([start] + [filler] * 400)
    with pytest.raises(ucp.InputError, match="past the limit of 10,000,000 characters"):
        texts(kind, pieces)
    assert len(list(pieces)) > 200


@pytest.mark.parametrize(
    ("kind", "start", "unit"),
    [
        ("xml", "<a>", "<p>box</p>"), ("html", "", "<p>box"), ("markdown", "", "box\n\n"), ("csv", "text\n", "box\n"),
        ("jsonl", "", '{"text": "box"}\n'), ("html", "<p>", "box "),
    ],
)  # fmt: skip
def test_input_is_read_only_a_little_ahead(kind, start, unit):
    pieces = iter([start] + [unit.replace("box", "box " * 500)] * 5_000)
    assert next(passages_in(kind, pieces, "file", Settings())).text.startswith("box")
    assert len(list(pieces)) > 4_400
