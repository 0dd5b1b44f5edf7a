"""A sentence as a treebank has it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple


@dataclass(slots=True)
class TreebankWord:
    """A syntactic word. A column that is left blank is "_", or None for the head."""

    id: int
    form: str
    lemma: str = "_"
    upos: str = "_"
    xpos: str = "_"
    feats: Mapping[str, str] = field(default_factory=dict)
    head: int | None = None
    deprel: str = "_"
    misc: Mapping[str, str] = field(default_factory=dict)

    @property
    def spaces_after(self) -> str:
        return spaces_after_in(self.misc)


class MultiwordToken(NamedTuple):
    """A token that is written in place of the words `first` to `last`."""

    first: int
    last: int
    form: str
    spaces_after: str = " "


@dataclass(slots=True)
class TreebankSentence:
    """A sentence's basic tree. Empty nodes belong to the enhanced graph, and are only among the `lines`."""

    words: list[TreebankWord]
    metadata: dict[str, str] = field(default_factory=dict)
    """The `# key = value` comments. A bare `newpar` or `newdoc` has an empty value."""
    comments: list[str] = field(default_factory=list)
    """Every comment line, as it was written."""
    multiword_tokens: list[MultiwordToken] = field(default_factory=list)
    file: str = ""
    line: int = 0
    lines: list[str] = field(default_factory=list, repr=False, compare=False)
    """The lines of its words, multiword tokens and empty nodes, as they were written."""

    @property
    def forms(self) -> list[str]:
        return [word.form for word in self.words]

    @property
    def spaces_after(self) -> list[str]:
        return [word.spaces_after for word in self.words]

    @property
    def tokens(self) -> list[MultiwordToken]:
        """The tokens as they are written. Most cover just one word."""
        starting_at = {token.first: token for token in self.multiword_tokens}
        tokens: list[MultiwordToken] = []
        for word in self.words:
            if not tokens or word.id > tokens[-1].last:
                tokens.append(starting_at.get(word.id, MultiwordToken(word.id, word.id, word.form, word.spaces_after)))
        return tokens

    @property
    def text(self) -> str:
        return self.metadata.get("text") or "".join(token.form + token.spaces_after for token in self.tokens).rstrip()

    @property
    def starts_paragraph(self) -> bool:
        return any(key.split()[0] in ("newpar", "newdoc") for key in self.metadata)

    @property
    def name(self) -> str:
        """What to call the sentence in a report."""
        return self.metadata.get("sent_id") or f"{self.file}:{self.line}"


def spaces_after_in(misc: Mapping[str, str]) -> str:
    return "" if misc.get("SpaceAfter") == "No" else " "
