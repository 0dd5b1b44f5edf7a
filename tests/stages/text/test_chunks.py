import unicodedata

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ucp.stages.text.words.chunks import cut, gap_of
from ucp.stages.text.words.spelling import Spelling

quick = settings(max_examples=100, derandomize=True, deadline=None, database=None)


def chunks(pieces, **options):
    return [(chunk.text, chunk.start, chunk.spaces_after) for chunk in cut(pieces, **options)]


def test_chunks_keep_offsets_and_blanks():
    assert chunks([" ab  c\n"], start=10) == [("ab", 11, "  "), ("c", 15, "\n")]


def test_ignored_characters_alone_are_blank():
    assert chunks(["a \u200b b\u200b"], ignored="\u200b") == [("a", 0, " \u200b "), ("b\u200b", 4, "\n")]


@quick
@given(st.lists(st.text("ab \n\r\u200b", max_size=5)))
def test_the_pieces_of_a_text_do_not_matter(pieces):
    assert chunks(pieces, ignored="\u200b") == chunks(["".join(pieces)], ignored="\u200b")


@pytest.mark.parametrize(
    ("spaces", "gap"),
    [("", "none"), ("\u00a0\t", "space"), ("\r\n", "line"), ("\n \n", "paragraph"), ("\r\r", "paragraph")],
)
def test_gaps(spaces, gap):
    assert gap_of(spaces) == gap


def test_spelling_maps_back_to_the_input():
    text, offsets = Spelling("\u00ad", {"\u2011": "-"})("\u00ada\u030a\u00adr\u2011\r\n5")
    assert (text, list(offsets)) == ("år- 5", [0, 4, 5, 6, 8, 9])


@quick
@given(st.text("aoé-한が", min_size=1, max_size=8))
def test_decomposed_letters_are_composed(text):
    assert Spelling()(unicodedata.normalize("NFD", text)).text == text
