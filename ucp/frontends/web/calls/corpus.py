"""Calls that load a corpus, and go through it."""

from __future__ import annotations

import base64
import io

from formalism.decoding import read_pieces
from formalism.diagnostics import InputError, UcpError
from ucp.frontends.web.calls.registry import Json, call
from ucp.frontends.web.desk import Desk
from ucp.ground.results import FALLBACK, Sentence
from ucp.textio.formats import render
from ucp.textio.formats.doubts import is_doubtful
from ucp.textio.inputs.docx import read_zip
from ucp.tools.reviewing import Review

_LONGEST = 20_000_000


@call
def load_corpus(desk: Desk, name: str, content: str) -> Json:
    """`content` is the file's bytes in Base64, so that its encoding is detected as on the command line."""
    try:
        data = base64.b64decode(content, validate=True)
    except ValueError:
        raise InputError(f"{name}: the content is not in Base64") from None
    text = ""
    for piece in read_pieces(io.BytesIO(data), name, read_zip=read_zip):
        if len(text := text + piece) > _LONGEST:
            raise InputError(f"{name}: unpacked, it has more than {_LONGEST:,} characters. Take a part of it.")
    review = Review(desk.parser, text, name)
    review.advance()  # a file that cannot be read does not take the place of one that could
    desk.review = review
    return corpus(desk)


@call
def corpus(desk: Desk, advance: bool = False, restart: bool = False, first: int = 0, most: int = 50) -> Json:
    """The sentences from the rank `first` on, of those that have been parsed so far."""
    review = _review(desk)
    if restart:
        review.restart(desk.parser)
    if advance and not review.is_done:
        review.advance()
    ranked = review.by_doubt()
    rows = [
        {
            "number": number, "text": " ".join(each.text.split()), "status": each.status, "confidence": each.confidence,
            "parts": _parts(each),
        }
        for number, each in ranked[first : first + most]
    ]  # fmt: skip
    is_stale = review.parser is not desk.parser
    return {"name": review.name, "count": len(ranked), "is_done": review.is_done, "is_stale": is_stale, "rows": rows}


@call
def corpus_conllu(desk: Desk) -> Json:
    """All of it in the order of the text, by the grammar as it is now."""
    review = _review(desk)
    if review.parser is not desk.parser:
        review.restart(desk.parser)
    while not review.is_done:
        review.advance()
    return {"content": render(review.sentences, "conllu")}


def _review(desk: Desk) -> Review:
    if desk.review is None:
        raise UcpError("no corpus is loaded")
    return desk.review


def _parts(sentence: Sentence) -> list[str]:
    """The text, cut so that every second part is a word whose arc is doubtful."""
    parts = [""] if sentence.words else [sentence.text]
    starting_at, covered = {token.first: token for token in sentence.multiword_tokens}, 0
    for word in sentence.words or ():
        if word.id <= covered:
            continue
        token = starting_at.get(word.id, word)
        covered = starting_at[word.id].last if word.id in starting_at else word.id
        if any(is_doubtful(each) or each.rule == FALLBACK for each in (sentence.words or [])[word.id - 1 : covered]):
            parts += [token.form, token.spaces_after]
        else:
            parts[-1] += token.form + token.spaces_after
    return parts
