"""Articles for the words of a text that the grammar can only guess at."""

from __future__ import annotations

import math
import re
from collections import Counter
from collections.abc import Iterable
from os.path import commonprefix
from typing import NamedTuple

from formalism.diagnostics import UcpError
from ucp.engine.watching.sources import ChartSources
from ucp.textio.parser import Parser
from ucp.tools.authoring.analogy import Analogy
from ucp.tools.authoring.candidates import Drafts
from ucp.tools.authoring.entry import Entry
from ucp.tools.authoring.patterns import written_in

_EDGE_MARKS = re.compile(r"""^[("'«»“”„]+|[.,;:!?)"'«»“”]+$""")
"""Where nothing is guessed, an unknown token runs on over the marks around it."""
_PATTERNS_TRIED = 12
_FORMS_PER_ARTICLE = 3
_LONGEST_ENDING = 4
_SHORTEST_STEM = 3
_UNGUESSED = 3.0
"""What a lemma loses that the guesser did not think of."""


class Proposal(NamedTuple):
    article: str
    lemma: str
    counts: dict[str, int]
    """The forms that it analyses, with how often the text has each."""


def suggest_for_text(
    parser: Parser, text: str | Iterable[str], best: int = 10, upos: str | None = None
) -> list[Proposal]:
    """An article for each of the `best` commonest guessed words. Forms that one article explains count as one word."""
    if "words" not in parser.manifest:
        raise UcpError("this grammar has no [words] table, so it cannot tell the words of a text apart")
    counts, guesses = _guessed(parser, [text] if isinstance(text, str) else text)
    stems = Counter[str]()
    for form, count in counts.items():
        stems.update(dict.fromkeys(guesses[form] or [form], count))
    ranked = sorted(counts, key=lambda form: -max(stems[lemma] for lemma in guesses[form] or [form]))
    chosen = ranked[: best * _FORMS_PER_ARTICLE * (1 + 3 * bool(upos))]
    relatives = {form: [other for other in counts if _are_related(form, other)] for form in chosen}
    analogy = Analogy(written_in(parser.grammar)[-1])
    lines: dict[str, tuple[str, float]] = {}
    for form in chosen:
        for lemma, score in _lemmas(form, guesses[form], relatives[form], analogy.tails).items():
            shares = Counter({each: share for each, share in analogy.likelihoods(lemma).items() if each.suits(lemma)})
            for pattern, share in shares.most_common(_PATTERNS_TRIED):
                line = pattern.article(lemma)
                lines[line] = max(lines.get(line, (lemma, -math.inf)), (lemma, score + math.log(share)))
    forms = list(dict.fromkeys(other for form in chosen for other in relatives[form]))
    fits = Drafts(parser, list(lines)).fits(forms, None, upos)
    proposals: list[Proposal] = []
    left = set(forms)

    def merit(line: str) -> tuple[int, float]:
        own = left.intersection(fits[line])
        return len(own), lines[line][1] + sum(fits[line][form] for form in own) / max(len(own), 1)

    for form in chosen:
        if form in left and (fitting := [line for line in lines if form in fits[line]]):
            line = max(fitting, key=merit)
            own = Counter({each: counts[each] for each in fits[line] if each in left})
            proposals.append(Proposal(line, lines[line][0], dict(own.most_common())))
            left -= set(own)
    return sorted(proposals, key=lambda each: -sum(each.counts.values()))[:best]


def _guessed(parser: Parser, pieces: Iterable[str]) -> tuple[Counter[str], dict[str, dict[str, float]]]:
    """How often each such form occurs, and its guessed lemmas with their scores, the best being 0."""
    sources, counts, guesses = ChartSources(parser.grammar), Counter[str](), dict[str, dict[str, float]]()
    for segment in (token.segment for token in parser.reader.running_tokens(pieces)):
        form = segment.form if segment.readings[0].origins else _EDGE_MARKS.sub("", segment.form)
        if form not in counts and len(form) > 1 and form[0].isalpha() and len(form) <= parser.grammar.limits.word:
            readings = [reading for reading in segment.readings if reading.origins]
            if Entry(form, readings, sources).standing in ("guessed", "unknown"):
                guesses[form] = {each.lemma: each.score - readings[0].score for each in reversed(readings)}
        counts[form] += 1
    found = Counter[str]()
    for form in guesses:  # a capital may only begin a sentence
        found[form.lower() if form.lower() in guesses else form] += counts[form]
    return found, guesses


def _are_related(form: str, other: str) -> bool:
    shared = len(commonprefix([form, other]))
    return form == other or shared >= max(_SHORTEST_STEM, min(len(form), len(other)) - _LONGEST_ENDING + 1)


def _lemmas(form: str, guessed: dict[str, float], relatives: list[str], tails: list[str]) -> dict[str, float]:
    """The guesser's lemmas, the form itself, and what it shares with its relatives with a usual tail."""
    stems = {commonprefix([form, other]) for other in relatives if other != form}
    others = [form, *(stem + tail for stem in sorted(stems)[:2] for tail in tails)]
    return dict.fromkeys(others, -_UNGUESSED) | guessed
