"""Groups a stream of tokens into sentences, in bounded memory."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Sequence

from ucp.ground.results import Sentence
from ucp.stages.text.words.chunks import Gap
from ucp.stages.text.words.tokens import Token

EndFinder = Callable[[Sequence[Token]], Iterable[int]]
"""Given tokens that begin a sentence, the number of tokens up to each sentence end among them."""

LOOK_AHEAD = 64
"""How many tokens must follow a sentence end before it is trusted, when more text is to come."""


def sentences_of(
    tokens: Iterable[Token], find_ends: EndFinder, barriers: Sequence[Gap], longest: int,
    starts_paragraph: bool = True, overflowed: bool = False, until: float = math.inf,
    offer_cuts: Callable[[Sentence, Sequence[Token]], None] | None = None,
) -> Iterator[Sentence]:  # fmt: skip
    """A gap among `barriers` always ends a sentence. One past `longest` tokens comes in parts, each too-long.

    `starts_paragraph` and `overflowed` describe the first sentence. Past the offset `until`, less is read ahead.
    """
    for group, complete in _groups(tokens, find_ends, barriers, longest, until):
        sentence = sentence_of(group, longest, is_part=overflowed or not complete)
        sentence.starts_paragraph, sentence.continues = starts_paragraph, overflowed
        if offer_cuts:
            offer_cuts(sentence, group)
        yield sentence
        starts_paragraph, overflowed = group[-1].gap_after == "paragraph", not complete


def sentence_of(tokens: Sequence[Token], longest: int, is_part: bool = False) -> Sentence:
    """`is_part` says that the tokens were cut from a sentence of more than `longest`."""
    if not tokens:
        return Sentence("", segments=[])
    text = "".join([token.written + token.segment.spaces_after for token in tokens[:-1]]) + tokens[-1].written
    sentence = Sentence(text, start=tokens[0].segment.start, segments=[token.segment for token in tokens])
    if is_part or len(tokens) > longest:
        sentence.status = "too-long"
        sentence.warnings.append(f"more than {longest} words")
    elif failed := next((token for token in tokens if token.status != "ok"), None):
        sentence.status = failed.status
        fault = (
            f"of {len(failed.written)} characters is too long" if failed.status == "too-long" else "filled its chart"
        )
        sentence.warnings.append(f"the word '{failed.written[:20]}{'…' * (len(failed.written) > 20)}' {fault}")
    return sentence


def _groups(
    tokens: Iterable[Token], find_ends: EndFinder, barriers: Sequence[Gap], longest: int, until: float
) -> Iterator[tuple[list[Token], bool]]:
    window: list[Token] = []
    for token in tokens:
        window.append(token)
        if token.gap_after in barriers:
            yield from _divided(window, [*find_ends(window), len(window)], longest)
            window = []
        elif len(window) > longest + LOOK_AHEAD:
            ends = [end for end in find_ends(window) if end <= longest]
            if ends:
                yield from _divided(window, ends, longest)
            else:
                yield window[:longest], False
            window = window[ends[-1] if ends else longest :]
        elif token.segment.start > until and len(window) % (2 * LOOK_AHEAD) == 0:
            ends = [end for end in find_ends(window) if end < len(window) - LOOK_AHEAD]
            yield from _divided(window, ends, longest)
            window = window[ends[-1] if ends else 0 :]
    if window:
        yield from _divided(window, [*find_ends(window), len(window)], longest)


def _divided(window: list[Token], ends: Iterable[int], longest: int) -> Iterator[tuple[list[Token], bool]]:
    start = 0
    for end in ends:
        while start < end:
            stop = min(end, start + longest)
            yield window[start:stop], stop == end
            start = stop
