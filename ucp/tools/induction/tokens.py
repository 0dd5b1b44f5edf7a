"""How a treebank cuts its text into tokens, words and sentences."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from formalism.procedural.spelling import is_mark
from ucp.ground.annotation import TreebankSentence, TreebankWord
from ucp.tools.induction.lexemes import Feats, feats_of, small

_IN_WORDS, _IN_NUMBERS = "-", ",.:/-–"
"""What `base` keeps inside a token, and so what holds where the treebank has no case."""
_CONTEXT = 2


class Contraction(NamedTuple):
    """A token that stands for several words, with their tags."""

    form: str
    parts: tuple[tuple[str, str], ...]


class Clitic(NamedTuple):
    """Tokens that end, or begin, in `key` have these words there, and `kept` of the key belongs to the rest."""

    key: str
    kept: str
    parts: tuple[str, ...]


class Customs(NamedTuple):
    is_unspaced: bool
    in_words: str
    in_numbers: str
    """The marks that stay inside a token between letters, and between digits."""
    number: tuple[str, Feats] | None
    ordinal: tuple[str, Feats] | None
    """The readings of digits alone, and of digits with a full stop."""
    splits_stops: bool
    """Whether ?! is two tokens."""
    ends_at_colon: bool
    starts_with_capital: bool
    """Both are about sentences."""
    contractions: list[Contraction]
    proclitics: list[Clitic]
    enclitics: list[Clitic]

    @property
    def features(self) -> set[tuple[str, str]]:
        return {pair for reading in (self.number, self.ordinal) if reading for pair in reading[1]}


def is_letter(character: str) -> bool:
    return character.isalpha() or is_mark(character)


def customs_of(sentences: Sequence[TreebankSentence]) -> Customs:
    seams = Counter(
        bool(left.spaces_after)
        for each in sentences
        for left, right in pairwise(each.tokens)
        if is_letter(left.form[-1]) and is_letter(right.form[0])
    )
    is_unspaced = seams[False] > seams[True] / 2
    words = [word for each in sentences for word in each.words]
    after_colon = sum(a.form == ":" and b.form[0].isupper() for each in sentences for a, b in pairwise(each.words))
    in_words, in_numbers = _inner_marks(sentences)
    tokens = Counter(token for each in sentences for token in _written(each, is_unspaced, in_words))
    best: dict[str, Contraction] = {}
    for token, _ in tokens.most_common():
        best.setdefault(token.form, token)
    rare = [token for token in best.values() if tokens[token] <= 2]
    return Customs(
        is_unspaced,
        in_words,
        in_numbers,
        _usual_reading([word for word in words if word.form.isdecimal()], 1),
        _usual_reading([word for word in words if word.form[:-1].isdecimal() and word.form[-1] == "."], 2),
        sum({a.form, b.form} <= {"!", "?"} and not a.spaces_after for a, b in pairwise(words))
        > sum(len(word.form) > 1 and not word.form.strip("!?") for word in words),
        sum(each.words[-1].form == ":" for each in sentences) > after_colon,
        sum(each.words[0].form[0].islower() for each in sentences) < len(sentences) / 10,
        [token for token in best.values() if len(token.parts) > 1],
        [_mirrored(each) for each in _enclitics([_mirrored_token(token) for token in rare])],
        _enclitics(rare),
    )


def _usual_reading(words: list[TreebankWord], least: int) -> tuple[str, Feats] | None:
    readings = Counter((word.upos, feats_of(word.feats)) for word in words)
    return readings.most_common(1)[0][0] if len(words) >= least else None


def _inner_marks(sentences: Sequence[TreebankSentence]) -> tuple[str, str]:
    votes: dict[bool, Counter[str]] = {False: Counter(_IN_WORDS), True: Counter(_IN_NUMBERS)}
    for sentence in sentences:
        tokens = sentence.tokens
        text = "".join(token.form + token.spaces_after for token in tokens)
        owner = [at for at, token in enumerate(tokens) for _ in token.form + token.spaces_after]
        for at, (left, mark, right) in enumerate(zip(text, text[1:], text[2:], strict=False)):
            if all(each.isalnum() or is_mark(each) for each in left + right) and _is_sign(mark):
                votes[(left + right).isdecimal()][mark] += 1 if owner[at] == owner[at + 2] else -1
    in_words = {mark for mark, count in votes[False].items() if count > (mark not in _IN_WORDS) and mark not in ".,"}
    in_words |= {"'", "’"} if in_words & {"'", "’"} else set()
    return "".join(sorted(in_words)), "".join(sorted(mark for mark, count in votes[True].items() if count > 0))


def _is_sign(character: str) -> bool:
    return character.isprintable() and not (character.isalnum() or character.isspace() or is_mark(character))


def _written(sentence: TreebankSentence, is_unspaced: bool, in_words: str) -> Iterator[Contraction]:
    """Among words with blanks, two that meet where no word can end count as one token."""

    def is_closed(left: str, right: str) -> bool:
        if "-" in in_words:
            left, right = left.removesuffix("-"), right.removeprefix("-")
        return bool(left and right) and is_letter(left[-1]) and is_letter(right[0])

    words: list[TreebankWord] = []
    form, tokens = "", sentence.tokens
    for token, following in zip(tokens, [*tokens[1:], None], strict=True):
        form, words = form + token.form, words + sentence.words[token.first - 1 : token.last]
        if is_unspaced or token.spaces_after or not (following and is_closed(token.form, following.form)):
            parts = tuple((word.form if word.upos == "PROPN" else small(word.form), word.upos) for word in words)
            yield Contraction(form if words[0].upos == "PROPN" else small(form), parts)
            form, words = "", []


def _enclitics(rare: list[Contraction]) -> list[Clitic]:
    """The shortest endings at which most rare tokens are split in the same way."""
    splits: Counter[Clitic] = Counter()
    for form, parts in rare:
        host, *others = (part for part, _ in parts)
        if others and form.startswith(host) and len(form) > len(host) > max(map(len, others)):
            for size in range(min(_CONTEXT + 1, len(host))):
                kept = small(host[len(host) - size :])
                splits[Clitic(kept + small(form[len(host) :]), kept, tuple(others))] += 1
    endings = Counter(small(token.form[-size:]) for token in rare for size in range(1, min(len(token.form), 10)))
    found: list[Clitic] = []
    for clitic in sorted(splits, key=lambda each: (len(each.key), each)):
        is_implied = any(clitic.key.endswith(each.key) and clitic.parts == each.parts for each in found)
        if not is_implied and splits[clitic] >= max(3, 0.6 * endings[clitic.key]):
            found.append(clitic)
    return found


def _mirrored_token(token: Contraction) -> Contraction:
    return Contraction(token.form[::-1], tuple((form[::-1], upos) for form, upos in reversed(token.parts)))


def _mirrored(clitic: Clitic) -> Clitic:
    return Clitic(clitic.key[::-1], clitic.kept[::-1], tuple(part[::-1] for part in reversed(clitic.parts)))
