"""Articles that can give no word, or amend none, and the test at which they fail."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from functools import cached_property
from pathlib import Path

from formalism.diagnostics import Diagnostic, UcpError, did_you_mean
from ucp.engine.chart.edges import GIVEN_LINK, Edge, parts
from ucp.engine.dictionary.dictionary import Article, Dictionary
from ucp.engine.procedures.branch import Branch
from ucp.engine.procedures.declarations import consulting, declared, declared_by, given_to
from ucp.engine.watching.failed_tests import best_stop, stop_of
from ucp.engine.watching.sources import ChartSources
from ucp.engine.watching.watched_chart import WatchedChart
from ucp.ground.results import Reading
from ucp.ground.showing.attempts import Stop
from ucp.ground.structures import Structure
from ucp.textio.parser import Parser
from ucp.tools.authoring.entry import lookup
from ucp.tools.authoring.inflection import Inflector
from ucp.tools.authoring.lexemes import articles_about
from ucp.tools.authoring.word_edges import word_test
from ucp.tools.editing.revision import is_installed

_MANY_KEYS = 1_000
"""In a larger file, one article that passes answers for those that are spelled like it."""


def barren_articles(parser: Parser, consulted: Collection[str]) -> Iterator[Diagnostic]:
    """Among the articles that are the user's to change. `consulted` names the dictionaries that `consult` reads."""
    if word_test(parser) is None:
        return
    inspector = _Inspector(parser, consulted)
    passed: set[tuple[str, str]] = set()
    for dictionary in parser.grammar.dictionaries.values():
        for file in [] if dictionary.includes else dictionary.files:
            if is_installed(Path(file.source.name)):
                continue
            for article in (each for key in file.keys for each in dictionary.articles(key)):
                kind = article.wording, article.headword.removeprefix(article.key)
                if article.position.file != file.source.name or (len(file.keys) > _MANY_KEYS and kind in passed):
                    continue
                if found := inspector.fault(article, dictionary):
                    yield file.source.diagnostic(article.position, *found)
                else:
                    passed.add(kind)


class _Inspector:
    """Its faults are a message and a hint."""

    def __init__(self, parser: Parser, consulted: Collection[str]) -> None:
        self.parser, self.grammar, self.consulted = parser, parser.grammar, consulted
        self.inflector = Inflector(parser)
        self.generator = self.inflector.generator
        self.sources = ChartSources(parser.grammar)

    def fault(self, article: Article, dictionary: Dictionary) -> tuple[str, str] | None:
        grammar = self.grammar
        main = grammar.dictionaries[grammar.main_dictionary or ""]
        try:
            if dictionary is main and dictionary.meta.words_attribute and " " in article.key:
                return None  # it is judged under its first word
            if dictionary is main:
                is_word = article.stem or declared_by(article, main, grammar.compiler, grammar.memory).is_word
                return self._of_word(article) if is_word else self._of_amendment(article, main)
            if dictionary.name not in self.consulted or main.meta.new_word is None:
                return None
            if declared(article.body, {}, main, grammar.compiler, grammar.memory).is_word:
                message = f"the article '{article.headword}' gives no word: '{dictionary.name}' is only consulted"
                return message, f"List its file under '{main.name}', where an article can say all this too."
            return self._of_amendment(article, dictionary)
        except UcpError as error:
            return f"the article '{article.headword}' cannot be tried: {error}", ""

    def _of_word(self, article: Article) -> tuple[str, str] | None:
        spelled = article.stem or article.lemma
        if not article.stem and any(
            _is_from(reading, article)
            for form in {spelled, article.headword}
            for reading in _readings(self.parser, form)
        ):
            return None
        articles = [article, *articles_about(self.grammar, article.lemma)]
        words = [(form, edge) for form, edge in self.generator.words(articles) if _is_built_by(edge, article)]
        if not words:
            what = f"'{article.stem}' in the article" if article.stem else "the article"
            return self._stopped(f"{what} '{article.headword}' gives no word", self._furthest_stop(spelled, article))
        own = [form for form, edge in words if article.headword in edge.structure.atoms("lemma")]
        if article.stem or not own or any(each.form == spelled for each in self.inflector.given_by(articles, spelled)):
            return None
        message = (
            f"the article '{article.headword}' gives {', '.join(list(dict.fromkeys(own))[:3])}, but not its headword"
        )
        return message, "The key is the part before the endings: mark where it ends with '|'."

    def _of_amendment(self, article: Article, dictionary: Dictionary) -> tuple[str, str] | None:
        lemma, entry = article.lemma, lookup(self.parser, article.lemma)
        if any(_is_from(each, article) and entry.standing_of(each) != "guessed" for each in entry.readings):
            return None
        plain = self._unamended
        forms = dict.fromkeys(each.form for each in Inflector(plain).forms(lemma))
        if any(_is_from(reading, article) for form in forms for reading in _readings(self.parser, form)):
            return None
        readings = [(form, each) for form in forms for each in _readings(plain, form) if each.lemma == lemma]
        words: list[tuple[str, Structure]] = [(form, each.structure) for form, each in readings]  # type: ignore[attr-defined]
        memory = self.grammar.memory
        test = consulting(article, dictionary, self.grammar.compiler, memory)
        if any(test(Branch(memory, word.attributes, {}, word.shared)) for _, word in words):  # it strikes them
            return None
        if dictionary.name == self.grammar.main_dictionary and self._is_part(article):
            return None
        if words:
            stop = self._stop_on(article, dictionary, *words[0])
            return self._stopped(f"the article '{article.headword}' applies to no reading of '{lemma}'", stop)
        others = [each.lemma for each in entry.readings if entry.standing_of(each) != "guessed"]
        hint = (
            did_you_mean(lemma, others) or "A new word needs a paradigm or a part of speech; 'ucp suggest' finds one."
        )
        return f"the article '{article.headword}' gives no word, and no word has the lemma '{lemma}'", hint

    @cached_property
    def _unamended(self) -> Parser:
        parser = Parser(self.parser.manifest, self.parser.settings)
        for dictionary in parser.grammar.dictionaries.values():
            dictionary.amends = False
        return parser

    def _is_part(self, article: Article) -> bool:
        """Whether another search of the article stores something, as for a prefix."""
        processor = self.generator.chart_of(article.lemma, [article])
        for dictionary in self.generator.dictionaries:
            processor.start(dictionary.name)
        processor.run()
        return any(_is_built_by(edge, article) for edge in processor.chart.inactive_edges())

    def _furthest_stop(self, form: str, article: Article) -> Stop | None:
        """Of the tasks that came of the article and led nowhere, the one that had read most."""
        tasks: list[tuple[Edge, Edge]] = []
        processor = self.generator.chart_of(form, [article], tasks)
        chart = WatchedChart(
            form,
            processor,
            [*form.split(" ")] if self.grammar.reads_tokens else form,
            self.grammar.reads_tokens,
            self.sources,
        )
        stops: list[tuple[tuple[object, ...], Stop]] = []
        for active, inactive in tasks:
            if _is_built_by(active, article) or (not inactive.is_active and _is_built_by(inactive, article)):
                stop = stop_of(chart, active, inactive)
            else:
                trace = chart.trace(active, inactive)
                ran = [
                    event for event in trace.failures() if event.article and event.article.position == article.position
                ]
                is_alive = any(
                    event.article and event.article.position == article.position for event in trace.survivors
                )
                stop = None if is_alive else best_stop(chart, ran, active, inactive)
            if stop and stop.position:
                is_wrong_edge = not stop.is_apt and not stop.progress
                stops.append(((not is_wrong_edge, _depth(active, inactive), stop.progress), stop))
        return max(stops, key=lambda pair: pair[0])[1] if stops else None

    def _stop_on(self, article: Article, dictionary: Dictionary, form: str, word: Structure) -> Stop | None:
        processor, memory = self.generator.chart_of(form, []), self.grammar.memory
        chart = WatchedChart(form, processor, form, False, self.sources)
        edge = Edge(processor.chart.vertices[0], processor.chart.vertices[-2], word, GIVEN_LINK, 0.0)
        told = memory.table.freeze(word.attributes | given_to(article, dictionary, self.grammar.compiler), word.shared)
        trace = self.sources.tracer.trace(self.grammar.end.after((article.body,)), told or word, memory.empty)
        return best_stop(chart, trace.failures()[::-1], None, edge)

    def _stopped(self, message: str, stop: Stop | None) -> tuple[str, str]:
        if stop is None or stop.position is None:
            return message, "No test fails, but no word is stored."
        source = self.sources.source(stop.position.file)
        test = " ".join(source.text[source.offset(stop.position) :][: stop.width].split())
        return f"{message}: {stop.reason}", f"It fails at {test} in {stop.inside}, {self.sources.place(stop.position)}."


def _readings(parser: Parser, form: str) -> list[Reading]:
    return lookup(parser, form).readings if form.strip() else []


def _is_from(reading: Reading, article: Article) -> bool:
    return any(origin.position == article.position for origin in reading.origins)


def _is_built_by(edge: Edge, article: Article) -> bool:
    seen, pending = {edge}, [edge]
    while pending:
        for link in pending.pop().links:
            used = link[2].article
            if used and (used.position, used.stem) == (article.position, article.stem):
                return True
            new = set(parts(link)) - seen
            seen |= new
            pending += new
    return False


def _depth(*edges: Edge) -> int:
    """How many tasks it took to build them."""
    return sum(1 + _depth(*parts(edge.links[0])) for edge in edges)
