"""Text in, sentences of tokens with readings out."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from formalism.diagnostics import InputError
from ucp.engine.chart.options import ChartOptions
from ucp.engine.chart.processor import Processor
from ucp.engine.grammar import Grammar
from ucp.engine.loading import Engine
from ucp.ground.results import Reading, Sentence
from ucp.ground.setup import Setup
from ucp.stages.text.phrases.phrase_chart import PhraseChart
from ucp.stages.text.words.chunks import Chunk, Gap, cut
from ucp.stages.text.words.layout import laid_out
from ucp.stages.text.words.multiword import Splitter
from ucp.stages.text.words.sentence_chart import SentenceChart
from ucp.stages.text.words.sentences import sentence_of, sentences_of
from ucp.stages.text.words.settings import read_word_settings
from ucp.stages.text.words.spelling import Spelling
from ucp.stages.text.words.tokens import Token, Tokenizer
from ucp.stages.text.words.word_chart import WordChart

if TYPE_CHECKING:
    from ucp.stages.text.words.cutting.cutter import Cutter


class Reader:
    """Reads text with a grammar that has a `[words]` table. Every `start` is an offset in the caller's input."""

    def __init__(self, grammar: Grammar, options: ChartOptions | None = None) -> None:
        options = options or ChartOptions()
        settings = read_word_settings(grammar)
        self.grammar = grammar
        self._ignored = settings.ignored
        self._spelling = Spelling(settings.ignored, settings.read_as)
        self._words = WordChart(grammar, options, settings)
        self._mark_blanks: Callable[[Sentence], Sentence] = lambda sentence: sentence
        self._splitter = Splitter(self.readings, settings.feats)
        self._analyser: WordChart | Cutter = self._words
        self._offer_cuts: Callable[[Sentence, Sequence[Token]], None] | None = None
        longest = self._cut(settings.test) if "cut" in grammar.manifest else grammar.limits.word
        self._tokenizer = Tokenizer(self._analyser.analyse, self._spelling, longest, settings.division)
        self._sentences = SentenceChart(grammar, options, settings.sentence) if settings.sentence else None
        self._barriers: Sequence[Gap] = ("paragraph",) if self._sentences else ("paragraph", "line")
        self._options = options

    def _cut(self, test: str) -> int:
        """Have text without blanks cut into words. Gives the length of the longest chunk."""
        from ucp.stages.text.words.cutting.blanks import Blanks
        from ucp.stages.text.words.cutting.cutter import LONGEST_RUN, Cutter
        from ucp.stages.text.words.cutting.rivals import Cuts
        from ucp.stages.text.words.cutting.settings import CutSettings

        limits, settings = self.grammar.limits, CutSettings(self.grammar)
        self._analyser = Cutter(self._words, test, settings, limits.word)
        self._mark_blanks = Blanks().mark
        self._offer_cuts = Cuts(self._spelling, limits.sentence, self._finished, settings.width).offer
        return max(LONGEST_RUN, limits.word)

    def _finished(self, sentence: Sentence) -> Sentence:
        return self._mark_blanks(self._splitter.split(sentence))

    @cached_property
    def _phrases(self) -> PhraseChart:
        return PhraseChart(self.grammar, self._options)

    @property
    def reads_running_text(self) -> bool:
        """If not, each line is one sentence."""
        return self._sentences is not None

    def read(self, pieces: Iterable[str], start: int = 0) -> Iterator[Sentence]:
        """The sentences of a text, which may come in pieces of any size and is read as they are asked for."""
        return self.sentences(self.running_tokens(pieces, start))

    def running_tokens(self, pieces: Iterable[str], start: int = 0) -> Iterator[Token]:
        chunks = cut([pieces] if isinstance(pieces, str) else pieces, start, self._ignored)
        tokens = self._tokenizer.running(chunks, self._barriers)
        return laid_out(tokens) if self._sentences else tokens

    def sentences(
        self, tokens: Iterable[Token], starts_paragraph: bool = True, continues: bool = False, until: float = math.inf
    ) -> Iterator[Sentence]:
        """The flags describe the first sentence. A caller that will stop soon after an offset names it in `until`."""
        find_ends = self._sentences.ends if self._sentences else lambda _: ()
        longest = self.grammar.limits.sentence
        found = sentences_of(
            tokens, find_ends, self._barriers, longest, starts_paragraph, continues, until, self._offer_cuts
        )
        return map(self._finished, found)

    def line(self, text: str, start: int = 0) -> Sentence:
        """The text as exactly one sentence."""
        tokens = list(self._tokenizer.running(cut([text], start, self._ignored), ()))
        sentence = sentence_of(tokens, self.grammar.limits.sentence)
        sentence.start = max(sentence.start, start)
        if self._offer_cuts:
            self._offer_cuts(sentence, tokens)
        return self._finished(sentence)

    def tokens(self, forms: Sequence[str], spaces_after: Sequence[str] | None = None, start: int = 0) -> Sentence:
        """A sentence of exactly these tokens, each with at least one reading."""
        if not all(forms):
            raise InputError(f"token {list(forms).index('') + 1} is empty")
        chunks = []
        for form, spaces in zip(forms, spaces_after or [" "] * len(forms), strict=True):
            chunks.append(Chunk(form, start, spaces))
            start += len(form) + len(spaces)
        return self._mark_blanks(sentence_of(list(self._tokenizer.given(chunks)), self.grammar.limits.sentence))

    def readings(self, form: str) -> list[Reading]:
        """The readings of a form out of context, best first: also those that hold only next to certain words."""
        return list(self._tokenizer.analysis(form).whole().readings) if form else []

    def find_phrases(self, sentence: Sentence) -> None:
        """Fill `sentence.phrases`, and give the readings in them the phrase features."""
        self._phrases.find(sentence)

    def word_processor(self, chunk: str) -> Processor:
        """The character chart of a chunk, laid and started but not run."""
        return self._analyser.processor(self._spelling(chunk.strip()).text)

    def sentence_processor(self, text: str) -> Processor | None:
        """The finished chart in which the sentence rule looked for ends, if the grammar has such a rule."""
        tokens = list(self.running_tokens([text]))
        return self._sentences.searched(tokens)[0] if self._sentences and tokens else None

    def phrase_processor(self, sentence: Sentence) -> Processor:
        """The phrase chart of a sentence, laid and started but not run. Vertex `i` lies after word `i`."""
        return self._phrases.processor(sentence.segments or [])


def load_reader(setup: Setup) -> Reader:
    """For `setup.shared`."""
    if "words" not in setup.manifest:
        raise setup.manifest.fault("words", "this grammar has no [words] table, so its chart hands on no words")
    engine = setup.shared(Engine)
    return Reader(engine.grammar, engine.options)
