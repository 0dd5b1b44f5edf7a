"""How the formats say what a parse is unsure of."""

from __future__ import annotations

from ucp.ground.results import Sentence, Word

_SURE = 0.7
LEGEND = f"doubtful arc (confidence below {_SURE})"


def is_doubtful(word: Word) -> bool:
    return word.confidence is not None and word.confidence < _SURE


def relaxed_rules(sentence: Sentence) -> list[str]:
    """A line for each rule of well-formedness that the tree breaks."""
    words = sentence.words or []
    return [f"relaxed: {flaw.rule}, at “{words[flaw.word - 1].form}”" for flaw in sentence.relaxed if words]
