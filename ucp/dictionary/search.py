"""The task of a dictionary search: match one more symbol, and run the articles whose key is then complete."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ucp.procedures.branch import FOUND, Branch, Code
from ucp.procedures.combinators import followed, guarded
from ucp.procedures.compiler import Compiler
from ucp.procedures.procedure import Procedure, Search
from ucp.structures import unify
from ucp.structures.values import resolved

if TYPE_CHECKING:
    from ucp.dictionary.dictionary import Article, Dictionary


class Searcher:
    def __init__(self, compiler: Compiler) -> None:
        self._compiler = compiler
        self._end = compiler.grammar.end
        # The symbols of a key are its characters, or its words where the input is tokens.
        self._separator = " " if compiler.grammar.reads_tokens else ""
        self._on_match: dict[Dictionary, Code] = {}
        self._after: dict[Dictionary, tuple[Procedure, Code]] = {}
        self._articles: dict[Article, Code] = {}

    def follow(self, search: Search, branch: Branch) -> list[Branch]:
        dictionary, prefix = search
        symbols = resolved(branch.inactive.get(dictionary.key_attribute), branch.shared)
        if type(symbols) is not frozenset:
            return []
        if dictionary.folds:
            symbols = symbols.union([symbol.lower() for symbol in symbols])
        results: list[Branch] = []
        for symbol in sorted(symbols) if len(symbols) > 1 else symbols:
            key = prefix + self._separator + symbol if prefix else symbol
            articles, goes_on = dictionary.find(key, self._separator)
            if not symbol or not (articles or goes_on):
                continue
            for matched in self._match(dictionary, branch.fork() if len(symbols) > 1 else branch):
                for article in articles:
                    results += self._run(article, dictionary, matched.fork())
                if goes_on and (dictionary.longer or not articles):
                    matched.resume = Search(dictionary, key)
                results.append(matched)
        return results

    def _match(self, dictionary: Dictionary, branch: Branch) -> list[Branch]:
        if dictionary.on_match is None:
            return [branch]
        if dictionary not in self._on_match:
            self._on_match[dictionary] = self._compiler.code(dictionary.on_match, self._end)
        return self._on_match[dictionary](branch)

    def _run(self, article: Article, dictionary: Dictionary, branch: Branch) -> list[Branch]:
        branch.article, branch.effects = article, ()
        if dictionary.headword_attribute:
            shared = branch.shared = dict(branch.shared)
            branch.active = unify(
                branch.active, {dictionary.headword_attribute: frozenset((article.headword,))}, shared
            )
            if branch.active is None:
                return []
        if dictionary.otherwise:
            branch.ask(FOUND, dictionary)
        if article not in self._articles:
            self._articles[article] = self._compile(article, dictionary)
        return self._articles[article](branch)

    def _compile(self, article: Article, dictionary: Dictionary) -> Code:
        if dictionary.after is None:
            return self._compiler.code(article.body, self._end)
        if dictionary not in self._after:
            rest = self._end.after((dictionary.after,))
            self._after[dictionary] = rest, self._compiler.procedure(rest)
        rest, after = self._after[dictionary]
        if self._compiler.is_simple(article.body):
            return guarded(self._compiler.test(article.body), after)
        return followed(self._compiler.code(article.body, rest), after)
