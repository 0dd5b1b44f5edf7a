"""The lines of CoNLL-U. The `conllu` library only reads here: importing it would slow every start."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache


def format_feats(feats: Mapping[str, str]) -> str:
    """The FEATS column."""
    return _column(tuple(feats.items()))


@lru_cache(1024)
def _column(pairs: tuple[tuple[str, str], ...]) -> str:
    return "|".join(f"{name}={value}" for name, value in sorted(pairs, key=lambda pair: pair[0].lower())) or "_"


def format_block(
    comments: Iterable[str], words: Iterable[Sequence[str]], multiword_tokens: Iterable[tuple[int, int, str, str]] = ()
) -> str:
    """A sentence with its closing blank line. A word is its columns from FORM to DEPREL, and then MISC."""
    lines = list(comments)
    starting_at = {
        first: "\t".join([f"{first}-{last}", form, *"_" * 7, "_" if spaces_after else "SpaceAfter=No"])
        for first, last, form, spaces_after in multiword_tokens
    }
    for number, (*columns, misc) in enumerate(words, 1):
        if number in starting_at:
            lines.append(starting_at[number])
        lines.append("\t".join([str(number), *columns, "_", misc or "_"]))
    return "\n".join(lines) + "\n\n"
