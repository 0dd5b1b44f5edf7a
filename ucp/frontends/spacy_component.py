"""The spaCy component `ucp`. See docs/spacy.md."""

# No postponed annotations: spaCy 3.7 cannot read them on a factory.
from collections import deque
from collections.abc import Iterable, Iterator, Sequence

from spacy.language import Language
from spacy.parts_of_speech import IDS
from spacy.tokens import Doc, Span, Token
from spacy.util import minibatch

from formalism.diagnostics import UcpError
from ucp.ground.results import FALLBACK, Reading, Sentence, Word
from ucp.textio.conllu_writer import format_feats
from ucp.textio.fallback import fallback_arcs
from ucp.textio.parser import Parser, load

_DEFAULTS = {"grammar": "swedish", "dictionaries": [], "without": [], "rules_only": False}
_BATCH_WORDS = 8_000


class Component:
    """Fills in lemmas, parts of speech, features, the tree and sentence starts. The tokens stay as they are."""

    def __init__(self, parser: Parser) -> None:
        if not parser.hands_words_on:
            raise UcpError(f"the grammar '{parser.manifest.grammar_name}' builds no dependency trees")
        self.parser = parser
        if not Token.has_extension("ucp_rule"):
            Token.set_extension("ucp_rule", default=None)

    def __reduce__(self) -> tuple[type["Component"], tuple[Parser]]:
        """Made anew, so that the other process gets the extension too."""
        return Component, (self.parser,)

    def __call__(self, doc: Doc) -> Doc:
        self._annotate([doc])
        return doc

    def pipe(self, docs: Iterable[Doc], batch_size: int = 1_000) -> Iterator[Doc]:
        """The scorer is much faster on the sentences of many documents at once."""
        for batch in minibatch(docs, batch_size):
            self._annotate(batch)
            yield from batch

    def _annotate(self, docs: list[Doc]) -> None:
        divided = [list(self._sentences(doc)) for doc in docs]
        parses = self._parsed(words for spans in divided for span in spans if (words := _words(span)))
        for doc, spans in zip(docs, divided, strict=True):
            _set_tree(doc, [arc for span in spans for arc in _arcs(span, parses)])

    def _parsed(self, groups: Iterable[list[Token]]) -> Iterator[Sentence]:
        batch: list[Sentence] = []
        words = 0
        for group in groups:
            forms = [token.text for token in group]
            batch.append(self.parser.reader.tokens(forms, [*map(_spaces_after, group)], group[0].idx))
            words += len(group)
            if words >= _BATCH_WORDS:
                yield from self.parser.complete(batch)
                batch, words = [], 0
        yield from self.parser.complete(batch)

    def _sentences(self, doc: Doc) -> Iterator[Span]:
        """Where an earlier component has said that a sentence starts, or that none does, that holds."""
        found: deque[int] = deque()
        if any(token.is_sent_start is None for token in doc[1:]):
            found += [sentence.start for sentence in self.parser.read([doc.text], "text", None, "<doc>")][1:]
        first, has_words = 0, False
        for token in doc:
            is_found = False
            while found and found[0] <= token.idx and not token.is_space:
                is_found = has_words
                found.popleft()
            if token.i and (is_found if token.is_sent_start is None else token.is_sent_start):
                yield doc[first : token.i]
                first, has_words = token.i, False
            has_words = has_words or not token.is_space
        if len(doc):
            yield doc[first:]


@Language.factory(  # type: ignore[untyped-decorator]
    "ucp",
    default_config=_DEFAULTS,
    assigns=["token.lemma", "token.pos", "token.morph", "token.head", "token.dep", "token.is_sent_start", "doc.sents"],
)
def make_component(
    nlp: Language, name: str, grammar: str, dictionaries: list[str], without: list[str], rules_only: bool
) -> Component:
    return Component(load(grammar, dictionaries=dictionaries, without=without, rules_only=rules_only, networks=False))


def _spaces_after(token: Token) -> str:
    is_before_blank = token.i + 1 < len(token.doc) and token.nbor().is_space
    return " " if token.whitespace_ or is_before_blank else ""


def _words(span: Span) -> list[Token]:
    return [token for token in span if not token.is_space]


def _arcs(span: Span, parses: Iterator[Sentence]) -> Iterator[tuple[int, str]]:
    """Tags the tokens of a sentence, and gives each one's distance to its head and its relation."""
    words = _words(span)
    arcs = _annotated(words, next(parses)) if words else iter(())
    last = (words or span)[0].i
    for token in span:
        if token.is_space:  # as in spaCy's own parser, it hangs on the word before it
            token.pos_, token.lemma_ = "SPACE", token.text
            yield last - token.i, "ROOT" if last == token.i else "dep"
        else:
            (head, relation), last = next(arcs), token.i
            yield (words[head - 1].i - token.i, relation) if head else (0, "ROOT")


def _annotated(tokens: list[Token], sentence: Sentence) -> Iterator[tuple[int, str]]:
    """Tags each token, and gives its head's number and its relation. A sentence with no tree gets a fallback."""
    words = sentence.words or []
    found: Sequence[Word | Reading] = words or [segment.readings[0] for segment in sentence.segments or ()]
    for index, (token, tags) in enumerate(zip(tokens, found, strict=True)):
        token.lemma_, token.pos_ = tags.lemma, tags.upos if tags.upos in IDS else "X"
        token.set_morph(format_feats(tags.feats))
        token._.ucp_rule = words[index].rule if words else FALLBACK
    return iter(fallback_arcs([tags.upos for tags in found], [(word.head, word.deprel) for word in words]))


def _set_tree(doc: Doc, arcs: list[tuple[int, str]]) -> None:
    """All at once: setting one head makes spaCy go through the whole document. It derives the sentence starts."""
    import numpy

    offsets = numpy.array([offset for offset, _ in arcs], "int64").astype("uint64")
    labels = numpy.array([doc.vocab.strings.add(relation) for _, relation in arcs], "uint64")
    doc.from_array(["HEAD", "DEP"], numpy.stack([offsets, labels], axis=1))
