"""Which sentences a change to the grammar made better or worse."""

from __future__ import annotations

from dataclasses import dataclass, field

from ucp.ground.annotation import TreebankSentence
from ucp.textio.conllu_writer import format_feats
from ucp.tools.evaluation.alignment import Alignment, PlacedWord
from ucp.tools.evaluation.metrics import same_feats, same_lemma, same_upos


@dataclass
class Change:
    """A gold sentence whose parse changed. `gain` counts the tags, features, lemmas and arcs won, less those lost."""

    sentence: TreebankSentence
    gain: int = 0
    details: list[str] = field(default_factory=list)


def compare(earlier: Alignment, now: Alignment) -> list[Change]:
    """The sentences in which something went from right to wrong or back, the worst first."""
    changes: list[Change] = []
    for before, after in zip(earlier.gold.words, now.gold.words, strict=True):
        for (was_right, was), (is_right, has) in zip(_decisions(before), _decisions(after), strict=True):
            if was_right != is_right:
                if not changes or changes[-1].sentence is not after.sentence:
                    changes.append(Change(after.sentence))
                changes[-1].gain += is_right - was_right
                changes[-1].details.append(f"{'+' if is_right else '-'} {after.word.form}: {was} => {has}")
    return sorted(changes, key=lambda change: change.gain)


def _decisions(gold: PlacedWord) -> list[tuple[bool, str]]:
    """The word's tag, features, lemma and arc in the parse: whether each is right, and what it is."""
    system = gold.partner
    if system is None:
        return [(False, "another token")] * 4
    arc = f"{system.word.deprel} of {system.head.word.form}" if system.head else system.word.deprel
    rule = system.word.misc.get("Rule")
    return [
        (same_upos(gold, system), system.word.upos),
        (same_feats(gold, system), format_feats(system.word.feats)),
        (same_lemma(gold, system), system.word.lemma),
        (gold.arc_agrees, f"{arc} ({rule})" if rule else arc),
    ]
