"""Which code page bytes are in, judged by whether its characters could stand where they do in any language."""

from __future__ import annotations

import logging
import re
import unicodedata
from typing import NamedTuple

from formalism.diagnostics import InputError

USUAL = "cp1252"
NAMES = {USUAL: "Windows-1252", "mac-roman": "Mac Roman", "cp850": "CP850", "cp437": "CP437"}
_MOST_JUDGED = 2_000
_HIGH_BYTE = re.compile(rb"[\x80-\xff]")
_WITHIN_WORDS = "’´–—…·\u00a0\u00ad"
_OPENING_QUOTES = "“”„‚‘«»‹›"
_CLOSING_QUOTE = re.compile(r"\S[“”‘’«»‹›](?!\w)")
_BEFORE_WORDS = _WITHIN_WORDS + _OPENING_QUOTES + "¿¡•°§"
_AFTER_WORDS = _WITHIN_WORDS + "“”‘«»‹›€®™©°²³¹"
_RARE_LETTERS = "šžœÿƒîïûìòùðþýõ"
"""What one code page tends to make of the common letters of another."""

logger = logging.getLogger("ucp")


class _Verdict(NamedTuple):
    misplaced: int
    rare: int


def guess_code_page(sample: bytes, name: str, line: int) -> str:
    """The guess is logged. `line` is that of the sample's first byte above ASCII."""
    places = [match.start() for match in _HIGH_BYTE.finditer(sample)][:_MOST_JUDGED]
    texts = {page: sample.decode(page, "replace") for page in NAMES}
    verdicts = {page: _judged(text, places) for page, text in texts.items()}
    usual = verdicts.pop(USUAL)
    best, *others = sorted(verdicts, key=verdicts.__getitem__)

    def contrasted(one: str, other: str) -> str:
        at = next((at for at in places if texts[one][at] != texts[other][at]), None)
        if at is None:
            return ""
        number = line + sample.count(b"\n", places[0], at)
        first, second = (f"{_word_at(texts[page], at)!r} with --encoding {page}" for page in (one, other))
        return f"line {number} has {first}, and {second}"

    doubt = ""
    if 3 * sum(usual) < len(places) or 4 * verdicts[best].misplaced >= usual.misplaced:
        doubt = contrasted(USUAL, best) if verdicts[best] < usual else ""
        best = USUAL
    else:
        for other in others:
            if verdicts[other] == verdicts[best] and (difference := contrasted(best, other)):
                raise InputError(f"{name}: not UTF-8, and its encoding is ambiguous: {difference}. Name the right one.")
    logger.warning(
        "%s: not UTF-8, so read as %s (a guess; --encoding overrides it)%s", name, NAMES[best], doubt and f": {doubt}"
    )
    return best


def _judged(text: str, places: list[int]) -> _Verdict:
    padded = f" {text} "
    misplaced = sum(_is_misplaced(*padded[at : at + 3]) for at in places)
    if not _CLOSING_QUOTE.search(text):
        misplaced += sum(text[at] in _OPENING_QUOTES and padded[at + 2].islower() for at in places)
    return _Verdict(misplaced, sum(text[at].lower() in _RARE_LETTERS for at in places))


def _is_misplaced(before: str, character: str, after: str) -> bool:
    if character == "\ufffd":
        return True
    if character in "µªº":
        return before.isalpha() and after.isalpha()
    if not unicodedata.name(character, "").startswith("LATIN"):
        if before.isalpha() and after.isalpha():
            return character not in _WITHIN_WORDS
        return (before.isalpha() and character not in _AFTER_WORDS) or (
            after.isalpha() and character not in _BEFORE_WORDS
        )
    if character.isupper():
        return before.islower() or (before.isupper() and after.islower())
    return after.isupper() and character != "ß"


def _word_at(text: str, at: int) -> str:
    return re.split("[ \t\r\n]", text[max(0, at - 20) : at])[-1] + re.split("[ \t\r\n]", text[at : at + 20])[0]
