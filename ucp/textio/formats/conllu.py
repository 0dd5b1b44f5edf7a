"""CoNLL-U. The rule that built a word's arc is `Rule=` in its MISC column.

Of a sentence that came as CoNLL-U, all that the parse does not produce is written back.
"""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator, Mapping

from ucp.ground.annotation import TreebankSentence
from ucp.ground.results import FALLBACK, GIVEN, UNKNOWN, Reading, Sentence, Word
from ucp.ground.showing.case_nodes import pairs_of
from ucp.ground.showing.terminal import without_controls
from ucp.textio.conllu_writer import format_feats
from ucp.textio.fallback import fallback_arcs
from ucp.textio.formats.context import Context

_FAILED = ("no-parse", "too-long", "edge-limit")
_OWN_STATUS = re.compile(rf"# (ucp_)?status = ({'|'.join(_FAILED)})")
_STATUS = re.compile(r"#\s*status\s*=")
_NEWDOC = re.compile(r"^#\s*newdoc\b", re.MULTILINE)
_OWN_DOUBTS = re.compile(r"# (relaxed = (\S+@[0-9]+ ?)+|confidence = [01]\.[0-9]{3})")
_UNIVERSAL_VALUE = re.compile(r"[A-Z0-9][A-Za-z0-9]*(,[A-Z0-9][A-Za-z0-9]*)*")
_ARC_NOTES = ("Rule", "Confidence", "CaseNode")
"""The keys in MISC that are about the arc, and so go when it is replaced."""


class _Row:
    """A word inside a multiword token is not written."""

    def __init__(self, id: str, form: str, misc: list[str], is_written: bool = True) -> None:
        self.id = id
        self.form = form
        self.lemma = self.upos = self.xpos = self.feats = self.head = self.deprel = self.deps = "_"
        self.misc = misc
        self.is_written = is_written

    def tag(self, tags: Word | Reading) -> None:
        self.lemma, self.upos, self.feats = _cell(tags.lemma), _cell(tags.upos), format_feats(tags.feats)

    def attach(self, head: int | None, deprel: str | None, rule: str | None) -> None:
        self.head, self.deprel = "_" if head is None else str(head), _cell(deprel or "")
        others = [note for note in self.misc if note.partition("=")[0] not in _ARC_NOTES] if self.misc else []
        self.misc = [f"Rule={rule}", *others] if rule else others

    def set_aside(self, feats: Mapping[str, str], **more: str) -> None:
        """The features that Universal Dependencies cannot spell go to MISC, and so does `more`."""
        own = {name: value for name, value in feats.items() if not _UNIVERSAL_VALUE.fullmatch(value)}
        self.feats = format_feats({name: value for name, value in feats.items() if name not in own})
        own |= more
        others = [note for note in self.misc if note.partition("=")[0] not in own]
        self.misc = others + [re.sub(r"[\s|]", "_", f"{name}={value}") for name, value in sorted(own.items())]

    def __str__(self) -> str:
        tags = f"{self.id}\t{self.form}\t{self.lemma}\t{self.upos}\t{self.xpos}\t{self.feats}"
        return f"{tags}\t{self.head}\t{self.deprel}\t{self.deps}\t{'|'.join(self.misc) or '_'}"


def render(sentence: Sentence, context: Context) -> str:
    rows = list(_given_rows(sentence.given) if sentence.given else _new_rows(sentence))
    if not rows:
        return ""
    # Made from the forms, since the text may hold invisible characters that are in no word.
    text = "".join([row.form + " " * (not row.misc) for row in rows if row.is_written]).rstrip()
    _annotate([row for row in rows if row.id.isdecimal()], sentence)
    comments = list(_comments(sentence, context.number, text))
    if sentence.words:
        comments = [comment for comment in comments if not _OWN_DOUBTS.fullmatch(comment)]
        comments += _doubts([row for row in rows if row.id.isdecimal()], sentence, context.confidence)
    block = "\n".join([*comments, *map(str, rows), "\n"])
    # The format demands composed letters.
    return unicodedata.normalize("NFC", without_controls(block))


def open_document(name: str, first: str) -> str:
    """The first sentence of a file, marked as that unless it is already."""
    if _NEWDOC.search(first):
        return first
    at = first.index("\n") + 1 if first.startswith("# global.columns") else 0
    return f"{first[:at]}# newdoc id = {without_controls(_cell(name))}\n{first[at:]}"


def _given_rows(given: TreebankSentence) -> Iterator[_Row]:
    for line in given.lines:
        number, *columns, misc = line.split("\t")
        row = _Row(number, _cell(columns[0]), [] if misc in ("_", "") else misc.split("|"))
        row.lemma, row.upos, row.xpos, row.feats, row.head, row.deprel, row.deps = [_cell(c) for c in columns[1:]]
        yield row


def _new_rows(sentence: Sentence) -> Iterator[_Row]:
    found = sentence.words or sentence.segments or ()
    tokens = [(each.form, each.spaces_after) for each in found] or [(form, " ") for form in sentence.text.split()]
    starting_at, covered = {token.first: token for token in sentence.multiword_tokens}, 0
    for number, (form, spaces_after) in enumerate(tokens, 1):
        if token := starting_at.get(number):
            covered = token.last
            yield _Row(f"{number}-{covered}", _cell(token.form), misc=[] if token.spaces_after else ["SpaceAfter=No"])
        if number <= covered:
            yield _Row(str(number), _cell(form), [], is_written=False)
        else:
            yield _Row(str(number), _cell(form), misc=[] if spaces_after else ["SpaceAfter=No"])


def _annotate(rows: list[_Row], sentence: Sentence) -> None:
    if sentence.words:
        for row, word in zip(rows, sentence.words, strict=True):
            row.tag(word)
            row.attach(word.head, word.deprel, word.rule)
            if word.universal_deprel:
                row.set_aside(word.feats, **({"Relation": row.deprel} if word.universal_deprel != word.deprel else {}))
                row.deprel = word.universal_deprel
            if word.case_node:
                pairs = ";".join(map(":".join, pairs_of(word.case_node)))
                row.misc.insert(1, "CaseNode=" + re.sub(r"[\s|]", "_", pairs))
        return
    for row, segment in zip(rows, sentence.segments or (), strict=False):
        if segment.readings:
            row.tag(segment.readings[0])
            if sentence.status in _FAILED:
                row.set_aside(segment.readings[0].feats)
    if sentence.status in _FAILED or sentence.is_treeless:  # otherwise the stages that ran have no arcs to show
        known = [segment.required_arc for segment in sentence.segments or ()]
        known = known if len(known) == len(rows) else [None] * len(rows)
        for row, given, (head, deprel) in zip(rows, known, fallback_arcs([r.upos for r in rows], known), strict=True):
            row.upos = UNKNOWN if row.upos == "_" else row.upos
            row.attach(head, deprel, GIVEN.name if given and given[0] is not None else FALLBACK)


def _doubts(rows: list[_Row], sentence: Sentence, with_confidence: bool) -> list[str]:
    """Notes each word's confidence, and gives the comments on the whole tree."""
    flaws = " ".join(f"{flaw.rule}@{flaw.word}" for flaw in sentence.relaxed)
    comments = [f"# relaxed = {flaws}"] * bool(flaws)
    if with_confidence and sentence.confidence is not None:
        comments.append(f"# confidence = {sentence.confidence:.3f}")
    for row, word in zip(rows, sentence.words or (), strict=True) if with_confidence else ():
        if word.confidence is not None:
            row.misc.insert(0, f"Confidence={word.confidence:.3f}")
    return comments


def _comments(sentence: Sentence, number: int, text: str) -> Iterator[str]:
    given = sentence.given
    kept = _users_comments(given) if given else []
    yield from kept
    if sentence.starts_record:
        yield f"# newdoc id = {_cell(sentence.record or '')}"
    if sentence.starts_paragraph and not given:
        yield "# newpar"
    if not given or "sent_id" not in given.metadata:
        yield f"# sent_id = {number}"
    if sentence.record is not None:
        yield f"# record = {_cell(sentence.record)}"
    if not given or "text" not in given.metadata:
        yield f"# text = {_cell(given.text) if given else text}"
    if sentence.status in _FAILED:
        yield f"# {'ucp_status' if any(map(_STATUS.match, kept)) else 'status'} = {sentence.status}"


def _users_comments(given: TreebankSentence) -> list[str]:
    """All but the status that an earlier run gave to its fallback tree."""
    is_ours = any(word.misc.get("Rule") in (FALLBACK, GIVEN.name) for word in given.words)
    is_ours = is_ours or all(word.head is None for word in given.words)
    return [comment for comment in given.comments if not (is_ours and _OWN_STATUS.fullmatch(comment))]


def _cell(text: str) -> str:
    return text if text.isalnum() else " ".join(text.split()) or "_"
