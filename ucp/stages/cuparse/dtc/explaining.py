"""The rule behind each arc, the arcs that lost, and why a word has none."""

from __future__ import annotations

from collections.abc import Collection, Iterable

from ucp.ground.showing.arcs import Arcs
from ucp.ground.showing.attempts import Attempt
from ucp.ground.showing.page import Page
from ucp.stages.cuparse.explaining import WindowAccount, unattached


class DtcAccount(WindowAccount):
    def show(self, page: Page, words: Collection[int]) -> None:
        Arcs(self.sentence, self.sources).show_tree(page, words)

    def show_rivals(self, page: Page, rule: str | None, words: Collection[int]) -> None:
        Arcs(self.sentence, self.sources).show_rivals(page, rule, words)

    def failures(self, words: Collection[int]) -> Iterable[Attempt]:
        return self.loose_ends(unattached(self.sentence), words, must_attach=True)
