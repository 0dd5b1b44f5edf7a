"""Which articles make up a word: those of its headword, and those that name it as their lemma."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator

from formalism.diagnostics import Position
from formalism.procedural import nodes
from ucp.engine.dictionary.dictionary import Article, Dictionary
from ucp.engine.dictionary.index import OTHER_KEY, conjuncts
from ucp.engine.grammar import Grammar


def word_dictionaries(grammar: Grammar) -> list[Dictionary]:
    """The main dictionary, those that include it, and those with `:headword`. The others hold affixes or facts."""
    main = grammar.main_dictionary
    return [
        each
        for name, each in grammar.dictionaries.items()
        if name == main or each.headword_attribute or any(call.name == main for call in each.includes)
    ]


def is_spelled(dictionary: Dictionary) -> bool:
    """Whether its keys are matched with the input, and not with what rules have built."""
    return dictionary.key_attribute in ("char", "word")


def articles_about(grammar: Grammar, lemma: str) -> list[Article]:
    """Each with the further keys that it has."""
    found: dict[Article, None] = {}
    mention = json.dumps(lemma, ensure_ascii=False), json.dumps(lemma)[:-1]  # as an atom, and as a further key's name
    for dictionary in word_dictionaries(grammar):
        keys = [lemma[:length] for length in range(1, len(lemma) + 1)]
        for file in dictionary.files:
            keys += file.articles.keys_with(mention[0])
            keys += file.articles.keys_with(f"{OTHER_KEY}[{mention[1]}")
        articles = (article for key in dict.fromkeys(keys) for article in dictionary.articles(key))
        found.update(
            (each, None) for each in articles if each.lemma == lemma or lemma in lemmas_named_by(each, grammar)
        )
    return list(found)


def articles_at(dictionaries: Iterable[Dictionary], headword: str, position: Position) -> list[Article]:
    keys = [headword[:length] for length in range(1, len(headword) + 1)]
    found = (article for dictionary in dictionaries for key in keys for article in dictionary.articles(key))
    return [article for article in found if article.position == position]


def lemmas_named_by(article: Article, grammar: Grammar) -> Iterator[str]:
    """The atoms that could be the lemma of which the article is a stem.

    An afterthought that names the end of the headword gives the last part of a compound instead.
    """
    for number, operation in enumerate(conjuncts(article.body)):
        for node in nodes.walk(operation):
            if isinstance(node, nodes.Atoms) and len(node.atoms) == 1:
                (atom,) = node.atoms
                is_paradigm = node.width == len(atom) and atom.lower() in grammar.rules  # a name has no quote
                if not is_paradigm and atom != article.headword and not (number and article.headword.endswith(atom)):
                    yield atom
