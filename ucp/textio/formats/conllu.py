"""CoNLL-U. The rule that built a word's arc is `Rule=` in its MISC column."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator

from ucp.ground.results import FALLBACK, Sentence
from ucp.textio.conllu_writer import format_block, format_feats
from ucp.textio.formats.context import Context

_OWN_COMMENTS = re.compile(r"#\s*(status|warning)\s*=")


def render(sentence: Sentence, context: Context) -> str:
    words = list(_words(sentence))
    if not words:
        return ""
    # Made from the forms, since the text may hold invisible characters that are in no word.
    text = "".join([columns[0] + " " * bool(spaces_after) for columns, spaces_after in words]).rstrip()
    tokens = sentence.given.multiword_tokens if sentence.given else []
    covered = {number for token in tokens for number in range(token.first, token.last + 1)}
    for number, (columns, spaces_after) in enumerate(words, 1):
        notes = [f"Rule={columns[-1]}"] * bool(columns[-1])
        columns[-1] = "|".join(notes if spaces_after or number in covered else [*notes, "SpaceAfter=No"])
    block = format_block(_comments(sentence, context.number, text), [columns for columns, _ in words], tokens)
    # The format demands composed letters.
    return unicodedata.normalize("NFC", block)


def _comments(sentence: Sentence, number: int, text: str) -> Iterator[str]:
    given = sentence.given
    if given:
        yield from (comment for comment in given.comments if not _OWN_COMMENTS.match(comment))
    elif sentence.starts_paragraph:
        yield "# newpar"
    if not given or "sent_id" not in given.metadata:
        yield f"# sent_id = {number}"
    if not given or "text" not in given.metadata:
        yield f"# text = {_cell(given.text) if given else text}"
    if sentence.status not in ("ok", "partial"):
        yield f"# status = {sentence.status}"


def _words(sentence: Sentence) -> Iterator[tuple[list[str], str]]:
    """The columns from FORM to DEPREL and the rule, with what follows the word."""
    if sentence.words is not None:
        for word in sentence.words:
            arc = ["_" if word.head is None else str(word.head), _cell(word.deprel or ""), word.rule or ""]
            yield (
                [_cell(word.form), _cell(word.lemma), _cell(word.upos), "_", format_feats(word.feats), *arc],
                word.spaces_after,
            )
        return
    # Past a limit, a flat tree keeps the file valid. After an early stage there are no arcs to show.
    is_flat = sentence.status in ("too-long", "edge-limit")
    segments = sentence.segments
    if given := sentence.given:
        tokens = list(zip(given.forms, given.spaces_after, strict=True))
    elif segments:
        tokens = [(segment.form, segment.spaces_after) for segment in segments]
    else:
        tokens = [(form, " ") for form in sentence.text.split()]
    for index, (form, spaces_after) in enumerate(tokens):
        arc = (["1", "dep", FALLBACK] if index else ["0", "root", FALLBACK]) if is_flat else ["_", "_", ""]
        if segments and segments[index].readings:
            reading = segments[index].readings[0]
            tags = [_cell(reading.lemma), _cell(reading.upos), "_", format_feats(reading.feats)]
        else:
            tags = ["_", "X" if is_flat else "_", "_", "_"]
        yield [_cell(form), *tags, *arc], spaces_after


def _cell(text: str) -> str:
    return " ".join(text.split()) or "_"
