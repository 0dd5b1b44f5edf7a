"""Marks the less likely of two articles that share a form.

The frequency list counts forms, not lemmas. Expectation maximisation divides each form's count among the articles
that have it, so that an article is judged mostly by the forms that are its alone.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from math import inf

from tools.dictionary.paradigms import Article

UNCOMMON, RARE = "uncommon", "rare"

_ROUNDS = 30
# Frequencies are per million words. The list ends at about this one.
_UNSEEN = 0.01
# An article is at most this many times as frequent as its own forms suggest, if they have this share of it.
_SLACK, _TELLING_SHARE = 3.0, 0.1
# The grammar gives a form with a smaller share a low score already.
_MAIN_SHARE = 0.055
# A form with no greater share, such as an imperative, gives rise to no headword.
_MARGINAL_SHARE = 0.01
# How many times likelier a rival must be.
_UNCOMMON_ODDS, _RARE_ODDS = 1.5, 15.0
# An article that is this frequent is never rare, whatever its rival.
_NEVER_RARE = 10.0
# A short stem is found by chance in many compounds, so it must earn its place.
_SHORT_KEY, _SHORT_AND_RARE, _NOISE = 3, 0.5, 0.2


class Estimate:
    """How often each article, and each of its forms, is used."""

    def __init__(self, articles: Sequence[Article], frequency: Mapping[str, float]) -> None:
        self._frequency = frequency
        self._claims: dict[str, list[Article]] = defaultdict(list)
        for article in articles:
            for form in sorted(article.forms):
                self._claims[form].append(article)
        self._weights = self._fitted(articles)

    def tokens(self, form: str) -> float:
        """The frequency that the articles lead one to expect of a form."""
        return sum(self._tokens(article, form) for article in self._claims.get(form, ()))

    def weight(self, article: Article) -> float:
        return self._weights.get(article, _UNSEEN)

    def rivals(self, article: Article, form: str) -> list[Article]:
        """The other articles that have the form."""
        return [rival for rival in self._claims.get(form, ()) if rival is not article]

    def is_headword(self, form: str) -> bool:
        return any(article.headword == form for article in self._claims.get(form, ()))

    def is_noise(self, article: Article) -> bool:
        """A stem of two letters is found in a great many words, which is not worth it for a word never met."""
        return len(article.key) < _SHORT_KEY and self._weights[article] < _NOISE

    def mark(self, article: Article) -> str:
        """A mark lowers all the article's forms, so it must mend more tokens than it spoils."""
        weight = self._weights[article]
        if len(article.key) <= _SHORT_KEY and weight < _SHORT_AND_RARE:
            return RARE
        mended = spoiled = odds = 0.0
        for form in sorted(article.forms):
            rivals = self.rivals(article, form)
            if not rivals or article.shares[form] < _MAIN_SHARE:
                continue
            rival = max(rivals, key=lambda rival: self._tokens(rival, form))
            ours, theirs = self._tokens(article, form), self._tokens(rival, form)
            if theirs >= _UNCOMMON_ODDS * ours:
                mended += theirs - ours
                if rival.word != article.word:
                    odds = max(odds, theirs / ours)
            elif rival.word != article.word:
                spoiled += max(0.0, ours - theirs)
        if mended <= spoiled:
            return UNCOMMON if self._is_outshone(article) else ""
        return RARE if odds >= _RARE_ODDS and weight < _NEVER_RARE and not spoiled else UNCOMMON

    def _is_outshone(self, article: Article) -> bool:
        """Whether the headword is mostly a minor form of a rival, which its paradigm does not foresee: "förödande"."""
        form = article.headword
        is_shared = any(rival.word != article.word and rival.headword != form for rival in self.rivals(article, form))
        expected = self._weights[article] * article.shares.get(form, 1.0)
        return is_shared and self._frequency.get(form, 0.0) > _RARE_ODDS * max(expected, _UNSEEN)

    def _tokens(self, article: Article, form: str) -> float:
        return self._weights[article] * article.shares[form]

    def _fitted(self, articles: Sequence[Article]) -> dict[Article, float]:
        certain = dict.fromkeys(articles, _UNSEEN)
        certain_share = dict.fromkeys(articles, 0.0)
        contested = []
        for form, claimants in self._claims.items():
            tokens = self._frequency.get(form, 0.0)
            if len(claimants) == 1:
                certain[claimants[0]] += tokens
                certain_share[claimants[0]] += claimants[0].shares[form]
            elif tokens:
                contested.append((tokens, [(article, article.shares[form]) for article in claimants]))
        limits = {
            article: _SLACK * certain[article] / share if (share := certain_share[article]) >= _TELLING_SHARE else inf
            for _, claims in contested
            for article, _ in claims
        }
        weights = dict.fromkeys(limits, 1.0)
        for _ in range(_ROUNDS):
            expected = {article: certain[article] for article in limits}
            for tokens, claims in contested:
                total = sum(weights[article] * share for article, share in claims)
                for article, share in claims:
                    expected[article] += tokens * weights[article] * share / total
            weights = {article: min(expected[article], limit) for article, limit in limits.items()}
        return certain | weights


def subsumed(articles: Sequence[Article], rivals: Sequence[Article]) -> set[Article]:
    """The articles whose usual forms all belong to one rival with another headword, as a participle's to its verb."""
    with_form = defaultdict(list)
    for rival in rivals:
        for form in rival.forms - {rival.headword}:
            if rival.shares[form] > _MARGINAL_SHARE:
                with_form[form].append(rival)
    return {
        article
        for article in articles
        if any(
            all(form in rival.shares for form, share in article.shares.items() if share >= _TELLING_SHARE)
            for rival in with_form.get(article.headword, ())
        )
    }
