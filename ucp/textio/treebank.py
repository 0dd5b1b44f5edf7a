"""Reading CoNLL-U, one sentence at a time."""

from __future__ import annotations

import io
import unicodedata
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from conllu.exceptions import ParseException
from conllu.parser import parse_comment_line, parse_dict_value, parse_id_value

from formalism.decoding import read_text
from formalism.diagnostics import InputError
from ucp.textio.conllu_writer import format_block
from ucp.textio.conllu_writer import format_feats as format_feats

_COLUMNS = 10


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
        return _spaces_after(self.misc)


class MultiwordToken(NamedTuple):
    """A token that is written in place of the words `first` to `last`."""

    first: int
    last: int
    form: str
    spaces_after: str = " "


@dataclass(slots=True)
class TreebankSentence:
    """A sentence's basic tree. Empty nodes belong to the enhanced graph, and are left out."""

    words: list[TreebankWord]
    metadata: dict[str, str] = field(default_factory=dict)
    """The `# key = value` comments. A bare `newpar` or `newdoc` has an empty value."""
    comments: list[str] = field(default_factory=list)
    """Every comment line, as it was written."""
    multiword_tokens: list[MultiwordToken] = field(default_factory=list)
    file: str = ""
    line: int = 0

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


def read_sentences(lines: Iterable[str], file: str = "<input>", *, trees: bool = False) -> Iterator[TreebankSentence]:
    """Read the sentences of CoNLL-U `lines`. With `trees`, the heads of each must form a tree."""
    block: list[tuple[int, str]] = []
    for number, line in enumerate(lines, 1):
        if line.strip():
            block.append((number, unicodedata.normalize("NFC", line.rstrip("\r\n \u00a0").removeprefix("\ufeff"))))
        elif _has_words(block):
            yield _sentence(block, file, trees)
            block = []
    if _has_words(block):
        yield _sentence(block, file, trees)


def read_treebank(path: Path | str, encoding: str | None = None, *, trees: bool = True) -> Iterator[TreebankSentence]:
    """Read a file of annotated sentences, in any encoding that a text may have."""
    return read_sentences(io.StringIO(read_text(path, encoding), newline=None), str(path), trees=trees)


def running_text(sentences: Iterable[TreebankSentence]) -> str:
    """The text that the sentences were taken from, with a blank line between paragraphs."""
    return "".join(("\n\n" if sentence.starts_paragraph else " ") + sentence.text for sentence in sentences).lstrip()


def format_sentence(sentence: TreebankSentence) -> str:
    """The sentence as CoNLL-U, with its closing blank line."""
    return format_block(sentence.comments, map(_columns, sentence.words), sentence.multiword_tokens)


def _columns(word: TreebankWord) -> list[str]:
    head = "_" if word.head is None else str(word.head)
    misc = "|".join(f"{key}={value}" if value else key for key, value in word.misc.items())
    return [word.form, word.lemma, word.upos, word.xpos, format_feats(word.feats), head, word.deprel, misc]


def word_in_cycle(words: list[TreebankWord]) -> TreebankWord | None:
    """A word that is its own ancestor, if there is one."""
    first_walk = [0] * (len(words) + 1)
    for word in words:
        current: int | None = word.id
        while current and not first_walk[current]:
            first_walk[current] = word.id
            current = words[current - 1].head
        if current and first_walk[current] == word.id:
            return words[current - 1]
    return None


def _has_words(block: list[tuple[int, str]]) -> bool:
    # Comments that stand alone, such as a file's heading, go with the next sentence.
    return any(not line.startswith("#") for _, line in reversed(block))


def _sentence(block: list[tuple[int, str]], file: str, trees: bool) -> TreebankSentence:
    sentence = TreebankSentence([], file=file, line=block[0][0])
    line_of: dict[int, int] = {}
    for number, line in block:
        if line.startswith("#"):
            sentence.comments.append(line)
            sentence.metadata.update((key, value or "") for key, value in parse_comment_line(line))
            continue
        try:
            _add_line(sentence, line)
        except ValueError as fault:
            raise InputError(f"{file}:{number}: {fault}") from None
        line_of.setdefault(len(sentence.words), number)

    length = len(sentence.words)
    if not length:
        raise InputError(f"{file}:{sentence.line}: the sentence has no words")
    if sentence.multiword_tokens and sentence.multiword_tokens[-1].last > length:
        form = sentence.multiword_tokens[-1].form
        raise InputError(f"{file}:{block[-1][0]}: the sentence ends inside the multiword token '{form}'")
    for word in sentence.words:
        if (trees and word.head is None) or (word.head or 0) > length:
            raise InputError(f"{file}:{line_of[word.id]}: the HEAD of '{word.form}' must be from 0 to {length}")
    if trees and (looped := word_in_cycle(sentence.words)):
        raise InputError(f"{file}:{line_of[looped.id]}: the heads form a cycle through '{looped.form}'")
    return sentence


def _add_line(sentence: TreebankSentence, line: str) -> None:
    columns = line.split("\t")
    if len(columns) != _COLUMNS:
        raise ValueError(f"a CoNLL-U line has {_COLUMNS} columns separated by tabs, and this has {len(columns)}")
    number, form, lemma, upos, xpos, feats, head, deprel, _, misc = columns
    if not form.strip():
        raise ValueError("the FORM column is empty")
    expected = len(sentence.words) + 1
    try:
        identifier = parse_id_value(number)
    except (ParseException, ValueError):
        identifier = None
    match identifier:
        case (_, ".", _):
            pass
        case (int(first), "-", int(last)) if first == expected:
            sentence.multiword_tokens.append(MultiwordToken(first, last, form, _spaces_after(_pairs(misc))))
        case int() if identifier == expected:
            if head != "_" and not (head.isdecimal() and len(head) < 10):
                raise ValueError(f"the HEAD '{head[:40]}' is not a word's number")
            head_id = None if head == "_" else int(head)
            word = TreebankWord(expected, form, lemma, upos, xpos, _pairs(feats), head_id, deprel, _pairs(misc))
            sentence.words.append(word)
        case _:
            hint = ": is a blank line missing before this sentence?" if identifier == 1 else ""
            raise ValueError(f"expected the ID {expected}, and found '{number[:40]}'{hint}")


def _pairs(column: str) -> dict[str, str]:
    return {key: value or "" for key, value in (parse_dict_value(column) or {}).items()}


def _spaces_after(misc: Mapping[str, str]) -> str:
    return "" if misc.get("SpaceAfter") == "No" else " "
