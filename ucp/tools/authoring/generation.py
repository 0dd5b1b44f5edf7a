"""Finds the forms that some articles give, by parsing every string at once.

The input is a vertex with a loop for each letter. The grammar's own rules run on it, with all other words' articles
left out, and the letters under each edge that is stored spell a candidate. A stored edge is not built on while it ends
in the loop, where it would meet the sounds of other spellings: its letters are laid as plain input for the next round.

The loop lets a rule look ahead at one letter and go on with another, so each candidate is then parsed by itself.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from formalism.diagnostics import UcpError
from formalism.procedural import nodes
from formalism.procedural.spelling import is_mark
from ucp.engine.chart.agenda import Task
from ucp.engine.chart.edges import Edge, parts
from ucp.engine.chart.options import ChartOptions
from ucp.engine.chart.processor import CLOSING, Processor
from ucp.engine.dictionary.dictionary import Article
from ucp.engine.loading import Engine
from ucp.engine.procedures.branch import MERGE
from ucp.ground.manifest import Limits
from ucp.ground.setup import Setup
from ucp.textio.parser import Parser
from ucp.tools.authoring.lexemes import word_dictionaries
from ucp.tools.authoring.sieves import LoopSieve, Sieve, input_letter
from ucp.tools.authoring.word_edges import word_test

_FIRST, _LOOP = 0, 1
_SMALL = 1_000
_VERY_LARGE, _SAMPLE = 500, 40
_MOST_ROUNDS = 6
_MOST_FORMS = 50_000


class Generator:
    """Shares the parser's memory of tasks, so what one word has taught is free for the next."""

    def __init__(self, parser: Parser, unusual: str | None = None) -> None:
        """Forms that pass the rule `unusual` are not looked for."""
        self.parser, self._unusual = parser, unusual
        self.grammar = parser.grammar
        self.dictionaries = word_dictionaries(self.grammar)
        self._test = word_test(parser)

    def words(self, articles: Sequence[Article], in_full: bool = True) -> list[tuple[str, Edge]]:
        """Each form with the edge of each of its readings. Other words may be among them, such as bare affixes.

        Unless `in_full`, a very large paradigm is cut down to its shortest forms.
        """
        found = [
            (form, edge)
            for form in sorted(self._candidates(articles, in_full))
            for edge in self.word_edges(form, articles)
        ]
        if self._test is None and (root := self.grammar.root):  # it may be the test for a word, or for a sentence
            return [pair for pair in found if self.grammar.memory.passes(root, pair[1].label)] or found
        return found

    def stems(self, articles: Sequence[Article]) -> set[str]:
        """The spellings of what the articles store by themselves, be it words or not."""
        words, unfinished = self._round(articles, {""}, True)
        return {form.strip() for form in words | unfinished if form.startswith(tuple(each.key for each in articles))}

    def word_edges(self, form: str, articles: Sequence[Article]) -> list[Edge]:
        processor = self.chart_of(form, articles)
        first, ends = processor.chart.vertices[0], processor.chart.vertices[-2:]
        stored = [edge for edge in first.leaving if edge.end in ends and edge.links[-1][0] is not None]
        return [edge for edge in stored if self._test is None or processor.memory.passes(self._test, edge.label)]

    def chart_of(self, form: str, articles: Sequence[Article], tasks: list[Task] | None = None) -> Processor:
        """The finished chart of a form, with no other words in the dictionaries and nothing guessed.

        With `tasks`, even hopeless tasks are run, and all are added to it.
        """
        processor = self.grammar.processor(ChartOptions(shortcuts=tasks is None), self.grammar.phrase_rules)
        processor.sieve = Sieve(processor, self.dictionaries, articles, tasks).effects
        processor.lay(form.split(" ") if self.grammar.reads_tokens else form)
        self._run(processor)
        return processor

    def _candidates(self, articles: Sequence[Article], in_full: bool) -> set[str]:
        if self.grammar.reads_tokens:
            return {article.key for article in articles}
        found: set[str] = set()
        beginnings = {""}
        for _ in range(_MOST_ROUNDS):
            words, unfinished = self._round(articles, beginnings, in_full)
            beginnings = unfinished - found
            found |= words | unfinished
            if not beginnings:
                break
        return {form.strip() for form in found} - {""}

    def _round(self, articles: Sequence[Article], beginnings: set[str], in_full: bool) -> tuple[set[str], set[str]]:
        """The spellings of the words that go on from these beginnings, and of the other edges that were held back."""
        processor = self.grammar.processor(postponed=self.grammar.phrase_rules)
        processor.max_edges = max(processor.max_edges, Limits.edges)  # the grammar's own limit is for one spelling
        spelled = {letter for article in articles for letter in article.key + (article.stem or article.lemma)}
        self._lay(processor, beginnings, sorted(self.parser.setup.shared(_affix_letters) | spelled))
        sieve = LoopSieve(processor, self.dictionaries, articles, self._test, self._unusual)
        processor.sieve = sieve.effects
        self._run(processor)
        speller, words, unfinished = _Speller(), set[str](), set[str]()
        for edges, word in sieve.held:
            (words if word else unfinished).update(speller.joined(edges))
        if not in_full and sum(word is not None for _, word in sieve.held) > _VERY_LARGE:
            words = set(sorted(words, key=lambda form: (len(form), form))[:_SAMPLE])
        processor.chart.dispose()
        return words, unfinished

    def _lay(self, processor: Processor, beginnings: set[str], letters: list[str]) -> None:
        def lay(start: int, end: int, letter: str) -> None:
            processor.lay_edge(start, end, processor.memory.symbol("char", letter))

        vertices = {"": _FIRST}
        for beginning in sorted(beginnings):
            for length in range(1, len(beginning) + 1):
                if beginning[:length] not in vertices:
                    vertices[beginning[:length]] = len(vertices) + 1
                    lay(vertices[beginning[: length - 1]], len(vertices), beginning[length - 1])
        for start in (_LOOP, *(vertices[beginning] for beginning in sorted(beginnings))):
            for letter in letters:
                lay(start, _LOOP, letter)

    def _run(self, processor: Processor) -> None:
        processor.start()
        if self._test is None or self.grammar.reads_tokens:  # a first rule that looks for sentences may never ask
            for dictionary in self.dictionaries:
                processor.start(dictionary.name)
        processor.run()
        if processor.limit_reached:
            raise UcpError(f"the forms cannot be listed: {processor.limit_reached}")


def _affix_letters(setup: Setup) -> frozenset[str]:
    """What an affix can be spelled with: the small letters that rules and affixes mention, and their like."""
    grammar = setup.shared(Engine).grammar
    types, of_words = grammar.characters, word_dictionaries(grammar)
    parts: list[nodes.ProceduralNode] = [*grammar.rules.named_values(), *(grammar.rules[n] for n in grammar.rules)]
    mentioned: set[str] = set()
    for dictionary in grammar.dictionaries.values():
        if dictionary not in of_words:
            mentioned.update(*dictionary.keys())
        parts += (each for file in dictionary.files if len(file.keys) < _SMALL for each in file.distinct_operations())
    values = (node for part in parts for node in nodes.walk(part) if isinstance(node, nodes.Atoms))
    mentioned.update(atom for value in values for atom in value.atoms if len(atom) == 1)
    letters = {each for each in mentioned if (each.isalpha() or is_mark(each)) and each == each.lower()}
    kinds = {types.of(frozenset(letter)) for letter in letters} - {frozenset()}
    alike = {each for each in mentioned if not each.isalnum() and types.of(frozenset(each)) in kinds}
    return frozenset({*letters, *alike, CLOSING})


class _Speller:
    """The strings that an edge can lie over. A derivation in which an edge is part of itself is left out."""

    def __init__(self) -> None:
        self._known: dict[Edge, set[str]] = {}

    def joined(self, edges: Iterable[Edge]) -> set[str]:
        found = {""}
        for edge in edges:
            found = {first + second for first in found for second in self._of(edge)}
            if len(found) > _MOST_FORMS:
                raise UcpError(f"the forms cannot be listed: there are more than {_MOST_FORMS}")
        return found

    def _of(self, edge: Edge) -> set[str]:
        if edge not in self._known:
            self._known[edge] = set()
            found: set[str] = set()
            for link in edge.links:
                if link[0] is not None:
                    found |= self.joined(parts(link)[: 1 if link[2].kind is MERGE else None])
                else:  # of a rewriting, the first edge stands for all that was written
                    found.add(input_letter(edge))
            self._known[edge] = found
        return self._known[edge]
