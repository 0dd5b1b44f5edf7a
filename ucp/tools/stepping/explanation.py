"""Why a sentence comes out as it does, and why not otherwise."""

from __future__ import annotations

from collections.abc import Sequence

from formalism.diagnostics import UcpError, did_you_mean
from ucp.engine.watching.failed_rules import Attempt
from ucp.engine.watching.pictures import show_derivation, show_pieces
from ucp.engine.watching.sources import Sources
from ucp.engine.watching.task_steps import TaskStep
from ucp.ground.showing.arcs import Causes
from ucp.ground.showing.page import Page, quoted
from ucp.stages.cuparse.explaining import Troubles
from ucp.stages.text.words.sentence_ends import Boundaries
from ucp.textio.parser import Parser
from ucp.tools.stepping.run import Run, Unparsed, sentences_in


def explain(parser: Parser, text: str) -> list[Explanation]:
    """An explanation for each sentence of the text."""
    sources = Sources(parser.grammar)
    return [Explanation(parser, unparsed, sources) for unparsed in sentences_in(parser, text)]


class Explanation:
    """Its `str` is what `ucp explain` prints. A word is given by its form, or by its number from 1."""

    def __init__(self, parser: Parser, unparsed: Unparsed, sources: Sources) -> None:
        self._parser, self._sources = parser, sources
        self._run = Run(parser, sources, unparsed)
        deciding = [step for step in self._run.steps() if isinstance(step, TaskStep) and step.stage == "sentence"]
        self.sentence = self._run.sentence
        self._boundaries = Boundaries(deciding, len(self.sentence.segments or ()))
        self._troubles = Troubles(self._run, lambda: Run(parser, sources, unparsed, every_task=True))
        self._causes = Causes(self.sentence, self._run.scores, self._troubles.unknown, sources)
        self.forms = [segment.form for segment in self.sentence.segments or ()] or self.sentence.text.split()

    @property
    def unknown_words(self) -> list[str]:
        """The words that no article gave. A grammar's `:otherwise` may have guessed at them."""
        if self.sentence.segments is None:
            return self._parser.spanning.unknown_words(self.sentence.text)
        return list(dict.fromkeys(self.forms[word - 1] for word in self._troubles.unknown))

    def attempts(self, rule: str | None = None, words: Sequence[str | int] = ()) -> list[Attempt]:
        """The failed attempts that got furthest: of a rule, on some words, or else wherever the parse went wrong."""
        if rule is None and not words:
            return list(self._troubles.unasked())
        if rule is not None and rule.lower() not in map(str.lower, self._parser.rule_names):
            hint = did_you_mean(rule, [*self._parser.rule_names, *self.forms])
            raise UcpError(f"there is no rule or word '{rule}'. {hint}".rstrip())
        return self._troubles.asked(rule and rule.lower(), self._ids(words))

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
        if sentence.segments and sentence.status != "too-long":
            self._causes.show(page, ids)
            if not ids:
                self._boundaries.show_cause(page)
        elif sentence.forest and sentence.count:
            show_derivation(page, self._run.charts[0], sentence.forest)
        elif sentence.status == "no-parse":
            show_pieces(page, self._run.charts[0])
        for number, attempt in enumerate(self._troubles.unasked(ids)):
            if not number:
                page.heading("Why not")
            attempt.show(page, self._sources)

    def show_failures(self, page: Page, rule: str | None = None, words: Sequence[str | int] = ()) -> None:
        attempts, shown = self.attempts(rule, words), len(page.lines)
        if rule or words:
            self._causes.show_rivals(page, rule, self._ids(words))
        elif self.unknown_words:
            page.wrap((f"Not in the dictionary: {', '.join(map(quoted, self.unknown_words))}", "yellow"))
        elif not attempts:
            self._show_status(page)
        if attempts and len(page.lines) > shown:
            page.heading("Tried and stopped")
        for attempt in attempts:
            attempt.show(page, self._sources)
        if len(page.lines) == shown:
            never = f"{rule} was stopped nowhere: it succeeded, gave way to an alternative, or was never tried."
            page.wrap(never if rule else "Nothing went amiss.")

    def show_boundary(self, page: Page, word: str | int | None = None) -> None:
        """Why the sentence does or does not end after a word: by default, its last."""
        if not (self._parser.hands_words_on and self._parser.reader.reads_running_text):
            raise UcpError("this grammar has no sentence rule: each line is a sentence")
        self._boundaries.show_decision(page, self._ids([word])[0] if word else len(self.forms))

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
