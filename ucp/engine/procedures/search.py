"""The task of a dictionary search: match one more symbol, and run the articles whose key is then complete."""

from __future__ import annotations

from functools import lru_cache

from ucp.engine.dictionary.dictionary import Article, Dictionary
from ucp.engine.procedures.branch import FOUND, MAJORPROCESS, NEXTPROCESS, PROCESS, Branch, Code
from ucp.engine.procedures.combinators import followed, guarded
from ucp.engine.procedures.compiler import Compiler
from ucp.engine.procedures.declarations import given_to, giving, searched_body
from ucp.engine.procedures.procedure import Procedure, Search
from ucp.ground.structures import unify
from ucp.ground.structures.values import resolved

_REMEMBERED_MATCHES = 5_000


@lru_cache(1024)
def _in_both_cases(symbols: frozenset[str]) -> list[str]:
    return sorted(symbols.union([symbol.lower() for symbol in symbols]))


class Searcher:
    def __init__(self, compiler: Compiler) -> None:
        self._compiler = compiler
        self._end = compiler.grammar.end
        # The symbols of a key are its characters, or its words where the input is tokens.
        self._separator = " " if compiler.grammar.reads_tokens else ""
        self._on_match: dict[Dictionary, Code] = {}
        self._matched: dict[object, list[Branch]] = {}
        self._after: dict[Dictionary, tuple[Procedure, Code]] = {}
        self._articles: dict[Article, Code] = {}

    def follow(self, search: Search, branch: Branch, task: object) -> list[Branch]:
        """`task` stands for the branch's `&` and `*`."""
        dictionary, prefix = search
        symbols = resolved(branch.inactive.get(dictionary.key_attribute), branch.shared)
        if type(symbols) is not frozenset:
            return []
        results: list[Branch] = []
        for symbol in _in_both_cases(symbols) if dictionary.folds else sorted(symbols):
            key = prefix + self._separator + symbol if prefix else symbol
            articles, goes_on = dictionary.find(key, self._separator)
            if not symbol or not (articles or goes_on):
                continue
            for matched in self._match(dictionary, branch, task):
                for article in articles:
                    results += self._run(article, dictionary, matched.fork())
                if goes_on and (dictionary.longer or not articles):
                    matched.resume = Search(dictionary, key)
                results.append(matched)
        return results

    def _match(self, dictionary: Dictionary, branch: Branch, task: object) -> list[Branch]:
        """What `:on-match` does is the same at any place in any key, so it is remembered."""
        if dictionary.on_match is None:
            return [branch.fork()]
        known = self._matched.get((dictionary, task))
        if known is not None:
            return [each.fork() for each in known]
        if dictionary not in self._on_match:
            self._on_match[dictionary] = self._compiler.code(dictionary.on_match, self._end)
        branches = self._on_match[dictionary](branch.fork())
        if len(self._matched) < _REMEMBERED_MATCHES and all(map(self._is_reusable, branches)):
            self._matched[dictionary, task] = [each.fork() for each in branches]
        return branches

    def _is_reusable(self, branch: Branch) -> bool:
        """Other effects are numbered within their task, and a trace must see every operation run."""
        only_starts = all(effect.kind in (PROCESS, NEXTPROCESS, MAJORPROCESS) for effect in branch.effects)
        return only_starts and branch.resume is None and self._compiler.takes_shortcuts

    def forget_matches(self) -> None:
        """They refer to the memory that holds them."""
        self._matched.clear()

    def _run(self, article: Article, dictionary: Dictionary, branch: Branch) -> list[Branch]:
        branch.article, branch.effects = article, ()
        if dictionary.headword_attribute:
            shared = branch.shared = dict(branch.shared)
            branch.active = unify(branch.active, {dictionary.headword_attribute: frozenset((article.lemma,))}, shared)
            if branch.active is None:
                return []
        if dictionary.otherwise:
            branch.ask(FOUND, dictionary)
        if article not in self._articles:
            self._articles[article] = self._compile(article, dictionary)
        return self._articles[article](branch)

    def _compile(self, article: Article, dictionary: Dictionary) -> Code:
        if article.is_under_other_key and not article.stem and not self._compiler.is_simple(article.body):
            return lambda branch: []  # it reads on from the end of its last word
        code = self._with_after(article, dictionary)
        given = given_to(article, dictionary, self._compiler)
        return guarded(giving(given), code) if given else code

    def _with_after(self, article: Article, dictionary: Dictionary) -> Code:
        if dictionary.after is None:
            return self._compiler.code(searched_body(article, dictionary, self._compiler), self._end)
        if dictionary not in self._after:
            rest = self._end.after((dictionary.after,))
            self._after[dictionary] = rest, self._compiler.procedure(rest)
        rest, after = self._after[dictionary]
        if not article.stem and (test := self._compiler.article(article)):
            return guarded(test, after)
        return followed(self._compiler.code(searched_body(article, dictionary, self._compiler), rest), after)
