"""Every fault that can be found in a grammar without a text to parse."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from formalism.diagnostics import Diagnostic, GrammarError, Position, did_you_mean
from ucp.engine.dictionary.dictionary import Article
from ucp.engine.grammar import Grammar
from ucp.engine.loading import Engine
from ucp.engine.procedures.checks import Checker
from ucp.engine.watching.sources import ChartSources
from ucp.ground.manifest import Manifest, Section, read_manifest
from ucp.ground.settings import Settings
from ucp.ground.setup import Setup
from ucp.ground.stage import NEVER_USED
from ucp.pipeline.registry import makers_for
from ucp.textio.parser import Parser
from ucp.tools.authoring.barren import barren_articles
from ucp.tools.authoring.unknown_values import unknown_values
from ucp.tools.authoring.usage import Usage

_UNKNOWN_NAME = re.compile(r"unknown (?:rule(?: or dictionary)? '(.*)'|parameter or named value (.*))")
_DUPLICATE = "duplicate article"
_DEFINED_NAME = re.compile(r"(?:^|;)[ \t]*(\$?[\w.+\-]+)\s*(?:\([^()]*\)\s*)?[:=]", re.MULTILINE)


def check(
    grammar: str | Path, dictionaries: Iterable[str | Path] = (), edits: Mapping[Path, str] | None = None
) -> list[Diagnostic]:
    """The faults of a grammar, in the order of its files. `InputError` if there is no such grammar."""
    try:
        manifest = read_manifest(grammar, edits)
    except GrammarError as error:
        return list(error.diagnostics)
    faults = _Inspection(manifest, list(dictionaries)).run()
    if len(manifest.layers) > 1:  # what an extension replaces may leave rules of its base idle
        bases = [Path(layer.source.name).parent for layer in manifest.layers[:-1]]
        faults = [fault for fault in faults if not _is_idle_in(fault, bases, manifest.folder)]
    return sorted(dict.fromkeys(faults), key=lambda fault: fault.position)


def _is_idle_in(fault: Diagnostic, bases: list[Path], own: Path) -> bool:
    path = Path(fault.position.file)
    return fault.message.endswith(NEVER_USED) and any(map(path.is_relative_to, bases)) and path.parent != own


class _Unchecked(Grammar):
    """A grammar of the definitions that could be read. It collects its faults instead of raising them."""

    def __init__(self, manifest: Manifest, dictionaries: list[str | Path], faults: list[Diagnostic]) -> None:
        self.faults = faults
        super().__init__(manifest, dictionaries)

    def _check(self, faults: list[Diagnostic]) -> None:
        self.faults += faults
        checker = Checker(self)
        self.faults += checker.run()
        self.consulted = checker.consulted

    def rule_named(self, section: Section, key: str) -> str | None:
        try:
            return super().rule_named(section, key)
        except GrammarError as error:
            self.faults += error.diagnostics
            return section.text(key)


class _Inspection:
    def __init__(self, manifest: Manifest, dictionaries: list[str | Path]) -> None:
        self.manifest = manifest
        self.dictionaries = dictionaries
        self.faults: list[Diagnostic] = []
        self.grammar: _Unchecked | None = None
        self.usage: Usage | None = None
        self.setup = Setup(manifest, Settings(dictionaries=dictionaries))

    def run(self) -> list[Diagnostic]:
        for step in (self._chart, self._stages, self._attributes, self._loads):
            with self._collecting():
                step()
        if self.grammar:
            self._forgive_unreadable_names(self.grammar)
        return self.faults

    @contextmanager
    def _collecting(self) -> Iterator[None]:
        try:
            yield
        except GrammarError as error:
            self.faults += error.diagnostics

    def _report(self, position: Position, message: str, hint: str = "") -> None:
        self.faults.append(self.manifest.read(Path(position.file)).diagnostic(position, message, hint))

    def _chart(self) -> None:
        grammar = self.grammar = _Unchecked(self.manifest, self.dictionaries, self.faults)
        self.setup.parts[Engine] = Engine(self.setup, grammar)
        if not self.faults:  # a rule that could not be read would make its callees look idle
            self.usage = Usage(grammar)
            for name in self.usage.idle:
                self._report(grammar.rules[name].position, f"'{name}' {NEVER_USED}")
        sources = ChartSources(grammar)
        for first, again in _duplicates(sources):
            hint = f"The same article stands at {sources.place(first.position)}."
            self._report(again.position, f"{_DUPLICATE} '{again.headword}'", hint)

    def _stages(self) -> None:
        for make in makers_for(self.setup):
            usage, self.usage = self.usage, None  # with a stage unread, no one knows which attributes are set
            with self._collecting():
                stage = make(self.setup)
                self.faults += stage.check()
                if usage:
                    usage.add(stage.attributes())
                self.usage = usage

    def _attributes(self) -> None:
        if self.usage:
            for name, position in self.usage.never_set():
                if self.manifest.is_for_others(position.file):
                    continue
                hint = did_you_mean(name, self.usage.assigned)
                self._report(position, f"the attribute '{name}' is tested but never set", hint)

    def _loads(self) -> None:
        """What is left of the manifest, and the articles, are checked by using them."""
        if all(fault.message.endswith(NEVER_USED) or fault.message.startswith(_DUPLICATE) for fault in self.faults):
            parser = Parser(self.manifest, Settings(dictionaries=self.dictionaries))
            parser.parse("")
            _ = parser.scorer
            self.faults += unknown_values(parser)
            self.faults += barren_articles(parser, self.grammar.consulted if self.grammar else ())

    def _forgive_unreadable_names(self, grammar: Grammar) -> None:
        """A rule with a syntax error has been reported once, and its callers are not at fault."""
        texts = (source.text for name, source in grammar.rules.sources.items() if not name.endswith(".dict"))
        written = {name.lower() for text in texts for name in _DEFINED_NAME.findall(text)}
        unreadable = {name for name in written if name not in grammar.rules}
        if all(_UNKNOWN_NAME.fullmatch(fault.message) for fault in self.faults):
            return
        self.faults = [
            fault
            for fault in self.faults
            if not ((found := _UNKNOWN_NAME.fullmatch(fault.message)) and (found[1] or found[2]) in unreadable)
        ]


def _duplicates(sources: ChartSources) -> Iterator[tuple[Article, Article]]:
    """Each article that says just what an earlier one of its dictionary does, after that one."""
    for dictionary in sources.grammar.dictionaries.values():
        files_with = Counter(key for file in dictionary.files for key in file.keys)
        several = {key for file in dictionary.files for key, stored in file.articles.items() if "\n" in stored}
        for key in sorted(several.union(key for key, count in files_with.items() if count > 1)):
            seen: dict[tuple[str, str], Article] = {}
            for article in dictionary.articles(key):
                first = seen.setdefault((article.headword, sources.spelling(article.body).replace(" ", "")), article)
                if first.position != article.position:
                    yield first, article
