"""Treebanks and raw text, with the readings that a grammar gives their words."""

from __future__ import annotations

import logging
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Literal

from ucp.ground.annotation import TreebankSentence
from ucp.ground.results import FALLBACK, Draft, Sentence
from ucp.tools.training.settings import Progress
from ucp.tools.training.targets import Annotated

if TYPE_CHECKING:
    from ucp.textio.parser import Parser

logger = logging.getLogger(__name__)

Drafts = Literal["none", "declared", "whole"]
"""Which drafts the words get: those that the grammar asks for in parsing, or the whole tree of its rules alone."""
_LONGEST_RAW = 60
"""A longer sentence costs much, and is often a list or several sentences."""


def annotated(
    parser: Parser,
    treebanks: Sequence[TreebankSentence],
    related: Sequence[TreebankSentence],
    drafts: Drafts,
    progress: Progress,
) -> list[Annotated]:
    """Each file is a source of its own, and the related ones are one. A sentence counts in the first that has it."""
    sources: dict[str | None, int] = {}
    first_source: dict[tuple[str, ...], int] = {}
    found, too_long, everything = [], 0, [*treebanks, *related]
    for done, gold in enumerate(everything, 1):
        is_related = done > len(treebanks)
        source = sources.setdefault(None if is_related else gold.file, len(sources))
        if first_source.setdefault(tuple(gold.forms), source) == source:
            sentence = parser.reader.tokens(gold.forms, gold.spaces_after, 0)
            if sentence.segments and sentence.status != "too-long":
                _prepare(parser, sentence, drafts)
                found.append(Annotated(gold, sentence.segments, source, is_related))
            else:
                too_long += 1
        progress("reading words", done, len(everything), "")
    if too_long:
        logger.warning("%d of %d sentences are past the grammar's limits, and are left out", too_long, len(everything))
    return found


def unannotated(parser: Parser, texts: Sequence[str], drafts: Drafts, progress: Progress) -> Iterator[Annotated]:
    """The distinct sentences of the texts."""
    seen: set[str] = set()
    done, total = 0, sum(map(len, texts))
    for text in texts:
        for sentence in parser.read([text], "text", "words", "<raw text>"):
            segments = sentence.segments
            if segments and len(segments) <= _LONGEST_RAW and sentence.status == "ok" and sentence.text not in seen:
                seen.add(sentence.text)
                _prepare(parser, sentence, drafts)
                yield Annotated(None, segments)
                progress("reading raw text", done + sentence.start, total, "" if len(seen) % 5000 else "characters")
        done += len(text)
        progress("reading raw text", done, total, "")


def _prepare(parser: Parser, sentence: Sentence, drafts: Drafts) -> None:
    """Drafts are made after LD, as in parsing, but the words keep all their readings to learn from."""
    parser.complete([sentence], stop_after="phrases")
    if drafts == "none" or not parser.stages:
        return
    segments = sentence.segments or []
    copies = [replace(segment, removed=[]) for segment in segments]
    copy = replace(sentence, segments=copies)
    parser.stages.disambiguate(copy, ranked=drafts == "declared")
    if drafts == "declared":
        parser.stages.draft(copy)
    else:
        parser.stages.build_trees(copy)
        for drafted, word in zip(copies, copy.words or (), strict=False):
            head = None if word.rule == FALLBACK else word.head
            drafted.draft = Draft(word.reading, head, word.deprel or "", word.rule or "")
    for segment, drafted in zip(segments, copies, strict=True):
        segment.draft = drafted.draft
