"""The rule behind each case, and why a relation has none."""

from __future__ import annotations

from collections.abc import Collection, Iterable

from ucp.ground.results import FALLBACK
from ucp.ground.showing.arcs import Arcs
from ucp.ground.showing.attempts import Attempt
from ucp.ground.showing.page import Page
from ucp.stages.cuparse.explaining import WindowAccount, unattached


class CcaAccount(WindowAccount):
    def show(self, page: Page, words: Collection[int]) -> None:
        Arcs(self.sentence, self.sources).show_cases(page, words)

    def failures(self, words: Collection[int]) -> Iterable[Attempt]:
        """Only for words that were asked about, since most sentences have such a relation."""
        unmapped = dict.fromkeys(
            arc.dependent for arc in self.sentence.every_case_arc if words and arc.rule == FALLBACK
        )
        loose = [word for word in unmapped if word not in unattached(self.sentence)]
        return self.loose_ends(loose, words, must_attach=False)
