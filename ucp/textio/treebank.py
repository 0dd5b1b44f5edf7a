"""Reading CoNLL-U, one sentence at a time."""

from __future__ import annotations

import io
import unicodedata
from collections.abc import Iterable, Iterator
from pathlib import Path

from conllu.exceptions import ParseException
from conllu.parser import parse_comment_line, parse_dict_value, parse_id_value

from formalism.decoding import read_text
from formalism.diagnostics import InputError
from ucp.ground.annotation import MultiwordToken, TreebankSentence, TreebankWord, spaces_after_in
from ucp.textio.conllu_writer import format_block, format_feats

_COLUMNS = 10


def read_sentences(
    lines: Iterable[str], file: str = "<input>", *, trees: bool = False, arcs: bool = False
) -> Iterator[TreebankSentence]:
    """Read CoNLL-U `lines`. With `trees` the heads of each sentence must form a tree, with `arcs` fit in one."""
    block: list[tuple[int, str]] = []
    has_words = False  # comments that stand alone, such as a file's heading, go with the next sentence
    for number, line in enumerate(lines, 1):
        if line.strip():
            block.append((number, unicodedata.normalize("NFC", line.rstrip("\r\n \u00a0").removeprefix("\ufeff"))))
            has_words = has_words or not block[-1][1].startswith("#")
        elif has_words:
            yield _sentence(block, file, trees, arcs)
            block, has_words = [], False
    if has_words:
        yield _sentence(block, file, trees, arcs)


def read_treebank(path: Path | str, encoding: str | None = None, *, trees: bool = True) -> Iterator[TreebankSentence]:
    """Read a file of annotated sentences, in any encoding that a text may have."""
    return read_sentences(io.StringIO(read_text(path, encoding, mends=True), newline=None), str(path), trees=trees)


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


def _sentence(block: list[tuple[int, str]], file: str, trees: bool, arcs: bool) -> TreebankSentence:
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
        sentence.lines.append(line)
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
    if (trees or arcs) and (looped := word_in_cycle(sentence.words)):
        raise InputError(f"{file}:{line_of[looped.id]}: the heads form a cycle through '{looped.form}'")
    roots = [word for word in sentence.words if word.head == 0 or (word.head is None and word.deprel == "root")]
    if arcs and len(roots) > 1:
        raise InputError(f"{file}:{line_of[roots[1].id]}: both '{roots[0].form}' and '{roots[1].form}' are the root")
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
            sentence.multiword_tokens.append(MultiwordToken(first, last, form, spaces_after_in(_pairs(misc))))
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
