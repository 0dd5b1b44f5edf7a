"""Why a sentence comes out as it does, and why not otherwise."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from functools import partial

from formalism.diagnostics import UcpError, did_you_mean
from ucp.ground.results import Sentence
from ucp.ground.showing.account import Account, Record
from ucp.ground.showing.attempts import Attempt, furthest
from ucp.ground.showing.page import Page, quoted
from ucp.ground.showing.steps import Step
from ucp.ground.stage import Stage
from ucp.textio.parser import Parser
from ucp.tools.stepping.run import Run, sentences_in

_SHOWN_ON_REQUEST = 5


def explain(parser: Parser, text: str) -> list[Explanation]:
    """An explanation for each sentence of the text."""
    return [Explanation(parser, text, unparsed) for unparsed in sentences_in(parser, text)]


class Explanation:
    """Its `str` is what `ucp explain` prints. A word is given by its form, or by its number from 1."""

    def __init__(self, parser: Parser, text: str, unparsed: Sentence) -> None:
        self._parser, self._sources = parser, parser.setup.sources
        self._text, self._unparsed = text, unparsed
        run = Run(parser, text, unparsed)
        steps = list(run.steps())
        self.sentence = run.sentence
        self.forms = [segment.form for segment in self.sentence.segments or ()] or self.sentence.text.split()
        self._accounts: list[Account] = []
        for stage in dict.fromkeys([parser.pipeline.first(), *run.passes]):
            own = [step for step in steps if step.stage in stage.pass_names]
            unknown = self._accounts[0].unknown if self._accounts else ()
            record = Record(
                self.sentence, self._sources, run.passes.get(stage, ()), own, partial(self._rerun, stage), unknown
            )
            self._accounts.append(stage.explain(record))

    @property
    def unknown_words(self) -> list[str]:
        """The words that no article gave. A grammar's `:otherwise` may have guessed at them."""
        return self._accounts[0].unknown_words

    def attempts(self, rule: str | None = None, words: Sequence[str | int] = ()) -> list[Attempt]:
        """The failed attempts that got furthest: of a rule, on some words, or else wherever the parse went wrong."""
        if rule is None and not words:
            return self._failures(())
        if rule is not None and rule.lower() not in map(str.lower, self._parser.rule_names):
            hint = did_you_mean(rule, [*self._parser.rule_names, *self.forms])
            raise UcpError(f"there is no rule or word '{rule}'. {hint}".rstrip())
        name, ids = rule and rule.lower(), self._ids(words)
        found = (attempt for account in self._accounts for attempt in account.attempts(name, ids))
        found = (each for each in found if name is None or name in each.rules)
        return furthest(found, _SHOWN_ON_REQUEST)

    def has_words(self, words: Sequence[str | int]) -> bool:
        return all(map(self._find, words))

    def __str__(self) -> str:
        page = Page()
        self.show(page)
        return str(page)

    def show(self, page: Page, words: Sequence[str | int] = ()) -> None:
        """The causes of everything, or of what concerns some words; then what went wrong."""
        ids, sentence = self._ids(words), self.sentence
        if not ids:
            page.wrap((sentence.text, "bold"))
            self._show_status(page)
        for account in self._accounts:
            account.show(page, ids)
        for account in () if ids else self._accounts:
            account.show_afterword(page)
        for number, attempt in enumerate(self._failures(ids)):
            if not number:
                page.heading("Why not")
            attempt.show(page, self._sources)

    def show_failures(self, page: Page, rule: str | None = None, words: Sequence[str | int] = ()) -> None:
        attempts, shown = self.attempts(rule, words), len(page.lines)
        if rule or words:
            for account in self._accounts:
                account.show_rivals(page, rule, self._ids(words))
        elif self.unknown_words:
            page.wrap((f"Not in the dictionary: {', '.join(map(quoted, self.unknown_words))}", "yellow"))
        elif not attempts:
            self._show_status(page)
        if not attempts and not rule and len(words) > 1 and not self._was_offered(self._ids(words)):
            page.gap()
            page.wrap("No rule offers an arc between them, or comes near to it.")
        if attempts and len(page.lines) > shown:
            page.heading("Tried and stopped")
        for attempt in attempts:
            attempt.show(page, self._sources)
        if len(page.lines) == shown:
            never = f"{rule} was stopped nowhere: it succeeded, gave way to an alternative, or was never tried."
            page.wrap(never if rule else "Nothing went amiss.")

    def show_boundary(self, page: Page, word: str | int | None = None) -> None:
        """Why the sentence does or does not end after a word: by default, its last."""
        self._accounts[0].show_boundary(page, self._ids([word])[0] if word else len(self.forms))

    def _was_offered(self, ids: Collection[int]) -> bool:
        words = (word for word in self.sentence.words or () if word.id in ids)
        return any(head in ids for word in words for head in (word.head, *(lost.head for lost in word.alternatives)))

    def _failures(self, words: Collection[int]) -> list[Attempt]:
        return [attempt for account in self._accounts for attempt in account.failures(words)]

    def _rerun(self, stage: Stage) -> Iterator[Step]:
        run = Run(self._parser, self._text, self._unparsed, [stage])
        for step in run.steps():
            if step.stage in stage.pass_names:
                yield step
            elif stage in run.passes:
                return

    def _show_status(self, page: Page) -> None:
        if self.sentence.status != "ok" or self.sentence.warnings:
            page.wrap((f"[{self.sentence.status}] {'; '.join(self.sentence.warnings)}".rstrip(), "yellow"))

    def _ids(self, words: Sequence[str | int]) -> list[int]:
        for word in words:
            if not self._find(word):
                raise UcpError(f"the sentence has no word '{word}'. {did_you_mean(str(word), self.forms)}".rstrip())
        return list(map(self._find, words))

    def _find(self, word: str | int) -> int:
        """A word's id, or 0. A text of digits is a form if the sentence has it, and else a number."""
        if isinstance(word, str):
            for forms, form in (self.forms, word), ([each.lower() for each in self.forms], word.lower()):
                if form in forms:
                    return forms.index(form) + 1
        return int(word) if str(word) in map(str, range(1, len(self.forms) + 1)) else 0
