"""The spaCy component `ucp`. See docs/spacy.md."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterator
from itertools import groupby

from spacy.language import Language
from spacy.parts_of_speech import IDS
from spacy.tokens import Doc, Token

from formalism.diagnostics import UcpError
from ucp.ground.results import FALLBACK, Sentence
from ucp.textio.conllu_writer import format_feats
from ucp.textio.parser import Parser, load

_DEFAULTS = {"grammar": "swedish", "dictionaries": [], "without": [], "rules_only": False}


class Component:
    """Fills in lemmas, parts of speech, features, the tree and sentence starts. The tokens stay as they are."""

    def __init__(self, parser: Parser) -> None:
        if not parser.hands_words_on:
            raise UcpError(f"the grammar '{parser.manifest.grammar_name}' builds no dependency trees")
        self.parser = parser
        if not Token.has_extension("ucp_rule"):
            Token.set_extension("ucp_rule", default=None)

    def __call__(self, doc: Doc) -> Doc:
        groups = list(self._sentences(doc))
        given = [
            self.parser.reader.tokens([token.text for token in group], [*map(_spaces_after, group)], group[0].idx)
            for group in groups
        ]
        heads, relations = [0] * len(doc), ["dep"] * len(doc)
        for group, sentence in zip(groups, self.parser.complete(given), strict=True):
            for token, (head, relation) in zip(group, _annotated(group, sentence), strict=True):
                heads[token.i], relations[token.i] = group[head - 1].i if head else token.i, relation
        # As in spaCy's own parser, a blank token hangs on the word before it.
        last = groups[0][0].i if groups else 0
        for token in doc:
            if token.is_space:
                token.pos_, token.lemma_, heads[token.i] = "SPACE", token.text, last
                relations[token.i] = "ROOT" if last == token.i else "dep"
            else:
                last = token.i
        _set_tree(doc, heads, relations)
        return doc

    def _sentences(self, doc: Doc) -> Iterator[list[Token]]:
        """The words of each sentence: as an earlier component divided them, or else as the grammar does."""
        if len(doc) > 1 and doc.has_annotation("SENT_START", require_complete=True):
            starts = [sentence.start_char for sentence in doc.sents]
        else:
            starts = [sentence.start for sentence in self.parser.read([doc.text], "text", None, "<doc>")]
        del starts[:1]
        words = (token for token in doc if not token.is_space)
        return (list(group) for _, group in groupby(words, lambda token: bisect_right(starts, token.idx)))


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


def _annotated(tokens: list[Token], sentence: Sentence) -> Iterator[tuple[int, str]]:
    """Tags each token, and gives its head's number and its relation. A sentence with no tree gets a flat one."""
    for index, token in enumerate(tokens):
        word = sentence.words[index] if sentence.words else None
        tags = word or (sentence.segments or [])[index].readings[0]
        token.lemma_, token.pos_ = tags.lemma, tags.upos if tags.upos in IDS else "X"
        token.set_morph(format_feats(tags.feats))
        token._.ucp_rule = word.rule if word else FALLBACK
        head = word.head if word and word.head is not None else min(index, 1)
        yield head, "ROOT" if head == 0 else (word and word.deprel) or "dep"


def _set_tree(doc: Doc, heads: list[int], relations: list[str]) -> None:
    """All at once: setting one head makes spaCy go through the whole document. It derives the sentence starts."""
    import numpy

    offsets = numpy.array([head - index for index, head in enumerate(heads)], "int64").astype("uint64")
    labels = numpy.array([doc.vocab.strings.add(relation) for relation in relations], "uint64")
    doc.from_array(["HEAD", "DEP"], numpy.stack([offsets, labels], axis=1))
