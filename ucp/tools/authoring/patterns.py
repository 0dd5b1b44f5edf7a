"""A dictionary's articles as they are written, and what of each a new word could take over."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from formalism.diagnostics import UcpError
from formalism.procedural import nodes
from formalism.procedural.spelling import spell_atom, spell_key
from ucp.engine.dictionary.dictionary import Dictionary
from ucp.engine.dictionary.index import FileIndex, conjuncts
from ucp.engine.grammar import Grammar
from ucp.engine.procedures.declarations import declared
from ucp.engine.watching.sources import ChartSources
from ucp.ground.showing.sources import one_line
from ucp.tools.authoring.lexemes import is_spelled, word_dictionaries

# The reader would take many seconds over a large dictionary, and these files are known to be well formed.
_STRING = r'"(?:[^"\\\n]|\\.)*+"'
_STATEMENT = re.compile(rf'(?:\s|#.*)*+([^\s;"|#]*+)\|?([^\s;"#]*+)((?:[^;"#]++|{_STRING}|#.*)*+);')
_PIECE = re.compile(rf'{_STRING}|[^"]')
_QUOTED_ATOM = re.compile(r"""'([^\s,;(){}\[\]'"/#]+)""")
_FURTHER_KEY = re.compile(r"[^\s(<\[]+\s*:(?![:=])")
_LEMMA = "\0"


class ArticlePattern(NamedTuple):
    """An article less its key: what the headword has after the key, and the body, which may await a lemma."""

    tail: str
    body: str

    def suits(self, headword: str) -> bool:
        """A quoted key cannot be split."""
        can_split = headword.endswith(self.tail) and headword != self.tail and spell_key(headword) == headword
        return can_split or not self.tail

    def article(self, headword: str, lemma: str = "") -> str:
        key = spell_key(headword.removesuffix(self.tail))
        return f"{key}{self.tail and '|'}{self.tail} {self.body.replace(_LEMMA, spell_atom(lemma))};"


class Written:
    """`files` has the key, tail and body of each article of each file of some dictionaries."""

    def __init__(self, grammar: Grammar, dictionaries: list[Dictionary]) -> None:
        self._grammar, self._dictionary = grammar, dictionaries[0]
        self._general: dict[str, str] = {}
        files = {
            file.source.name: (file, each, kind)
            for each in reversed(dictionaries)
            for file, kind in zip(each.files, each.kinds, strict=True)
        }
        self.files: list[list[tuple[str, str, str]]] = [
            list(self._paradigms(file, dictionary))
            if kind.is_own and dictionary.meta.new_word
            else [each for each in _STATEMENT.findall(file.source.text) if each[0] and each[0][0] != ":"]
            for file, dictionary, kind in files.values()
        ]

    def _paradigms(self, file: FileIndex, dictionary: Dictionary) -> Iterator[tuple[str, str, str]]:
        """Of a user's article, only what makes it a word. All else that it says is about that word alone."""
        grammar, sources = self._grammar, ChartSources(self._grammar)
        for article in (each for key in file.keys for each in dictionary.articles(key)):
            if article.position.file == file.source.name and not article.stem and " " not in article.headword:
                parts = conjuncts(article.body)
                own = [
                    each for each in parts if declared(each, {}, dictionary, grammar.compiler, grammar.memory).is_word
                ]
                if own:
                    yield article.key, article.headword[len(article.key) :], ", ".join(map(sources.spelling, own))

    def pattern(self, tail: str, body: str, lemma: str = "") -> ArticlePattern:
        """Less what is about one word only: its score, and references to other headwords. `lemma` leaves a gap."""
        if lemma:
            body = _QUOTED_ATOM.sub(lambda atom: _LEMMA if atom[1] == lemma else atom[0], body)
        if body not in self._general:
            self._general[body] = general_body(body, self._grammar, self._dictionary)
        return ArticlePattern(tail, self._general[body])


def written_in(grammar: Grammar) -> list[Written]:
    """What an article in the main dictionary can follow: that one's articles, and those of the dictionaries that
    include it. The ones that are found by a lemma come first, by themselves, since they build on the others."""
    main = grammar.dictionaries.get(grammar.main_dictionary or "")
    if main is None:
        raise UcpError("this grammar has no dictionary to suggest articles for")
    started = [
        each for each in word_dictionaries(grammar) if each is main or (each.includes and _is_started(each, grammar))
    ]
    started.sort(key=lambda each: each is not main)
    by_lemma = [each for each in started if each is not main and not is_spelled(each)]
    return [Written(grammar, each) for each in (by_lemma, [each for each in started if each not in by_lemma]) if each]


def _is_started(dictionary: Dictionary, grammar: Grammar) -> bool:
    """Whether the first rule names it, or a rule that it calls. Others hold the parts of words."""
    called = [grammar.start] if grammar.start in grammar.rules else []
    for name in called:
        for node in nodes.walk(grammar.rules.body(name)):
            if getattr(node, "atoms", ()) == (dictionary.name,):
                return True
            if isinstance(node, nodes.Call) and node.name in grammar.rules and node.name not in called:
                called.append(node.name)
    return False


def general_body(body: str, grammar: Grammar, dictionary: Dictionary) -> str:
    first, *rest = split_conjuncts(one_line(body))
    rest = [each for each in rest if not _FURTHER_KEY.match(each)]
    kept = (each for each in rest if not _sets_score(each, grammar) and not _names_headword(each, dictionary))
    return ", ".join([first, *kept])


def lemmas_named(headword: str, body: str) -> list[str]:
    """The atoms of an article that could be the lemma of which it is a stem.

    An afterthought that names the end of the headword gives the last part of a compound instead.
    """
    return [
        atom[1]
        for atom in _QUOTED_ATOM.finditer(body)
        if atom[1] != headword and not (headword.endswith(atom[1]) and "," in body[: atom.start()])
    ]


def split_conjuncts(body: str) -> list[str]:
    if "," not in body or "/" in body:
        return [body]
    if not re.search(r'[(\[][^()\[\]]*[,(\[]|"', body):
        return [part.strip() for part in body.split(",")]
    found, depth = [""], 0
    for piece in _PIECE.findall(body):
        depth += (piece in ("(", "[")) - (piece in (")", "]"))
        if piece == "," and not depth:
            found.append("")
        else:
            found[-1] += piece
    return [conjunct.strip() for conjunct in found]


def _sets_score(conjunct: str, grammar: Grammar) -> bool:
    name = conjunct.partition("(")[0].strip().lower()
    if name not in grammar.rules:
        return name == "score"
    body = grammar.rules[name].body
    operations = body.operations if isinstance(body, nodes.Conjunction) else (body,)
    return any(isinstance(operation, nodes.Call) and operation.name == "score" for operation in operations)


def _names_headword(conjunct: str, dictionary: Dictionary) -> bool:
    """Whether the conjunct is a call whose only argument is a key, or a key and a short tail."""
    name, _, arguments = conjunct.partition("(")
    atom = _QUOTED_ATOM.fullmatch(arguments.removesuffix(")"))
    if not atom or " " in name:
        return False
    keys = [atom[1][:length] for length in range(len(atom[1]), max(len(atom[1]) - 4, 0), -1)]
    return any(key in file.articles for key in keys for file in dictionary.files)
