"""What a parse gives, and what the stages hand to each other."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, ClassVar, Literal, NamedTuple, Protocol

from formalism.diagnostics import Position
from ucp.ground.annotation import MultiwordToken, TreebankSentence

Status = Literal["ok", "partial", "no-parse", "too-long", "edge-limit"]
Features = Mapping[str, frozenset[str]]
"""Lower-case attribute names and their atoms. The names along a nested path are joined by a full stop."""

FALLBACK = "fallback"
"""The rule name of an arc that no rule built."""
UNKNOWN = "X"
"""The tag of a token that the grammar has nothing to say about."""
_MOST_DRAWN = 20


class Origin(NamedTuple):
    """A rule's name or an article's headword, and where it stands."""

    name: str
    position: Position


GIVEN = Origin("given", Position("<input>", 1))
"""What requires a reading or an arc that came with the input."""


class Morph(NamedTuple):
    """A piece of a word, and the article that matched it."""

    text: str
    article: Origin | None


@dataclass(frozen=True, slots=True, eq=False)
class Reading:
    """One analysis of a word. All occurrences of a form share it, so it is never changed."""

    lemma: str
    upos: str
    feats: Mapping[str, str]
    features: Features
    """All that the articles said, `lemma` and `upos` included: what windows test."""
    score: float = 0.0
    morphs: tuple[Morph, ...] = ()
    origins: tuple[Origin, ...] = ()
    """The articles and started rules behind it."""


class Draft(NamedTuple):
    """What the rules alone would make of a word. `head` is a word's id, 0 for the root, or None if no rule gave one."""

    reading: Reading
    head: int | None
    deprel: str
    rule: str
    trust: float = 1.0
    """How many times as much the grammar wants this reading and this head to count as a scorer would have them."""


class MeritTerm(NamedTuple):
    """One number in a decision: a weight in a rule, which has a position, or what the scorer said."""

    value: float
    name: str
    position: Position | None = None
    about: str = ""
    """The condition on which it counts."""


@dataclass(slots=True)
class Segment:
    """A token with its readings, best first. `start` and `end` are character offsets in the input."""

    form: str
    start: int
    end: int
    readings: list[Reading]
    spaces_after: str = " "
    removed: list[tuple[Reading, Origin]] = field(default_factory=list)
    """The readings that lexical disambiguation took away, each with its rule."""
    draft: Draft | None = None
    """For the scorer, if the grammar asks for drafts."""
    terms: Mapping[Reading, tuple[MeritTerm, ...]] | None = None
    """The weights that rules and articles gave its readings."""
    required_by: Origin | None = None
    """The rule that requires or forbids some of its readings, so that no later rule may change its tag or lemma."""
    required_arc: tuple[int | None, str | None] | None = None
    """The head and the relation that the input says it has, or one of them."""
    token: str | None = None
    """The multiword token that it is one of the words of. They all have that token's offsets."""

    def weight_of(self, reading: Reading) -> float:
        return sum([term.value for term in self.terms.get(reading, ())]) if self.terms else 0.0

    @property
    def all_readings(self) -> list[Reading]:
        """The readings that are left, then those that were removed."""
        return self.readings + [reading for reading, _ in self.removed]


@dataclass(frozen=True, slots=True)
class Phrase:
    """A phrase over the words `first` to `last`, which count from 1."""

    category: str
    first: int
    last: int
    features: Features
    rule: Origin | None = None


class Alternative(NamedTuple):
    """An attachment that a rule offered, with its figure of merit."""

    head: int
    deprel: str
    rule: Origin
    score: float
    terms: tuple[MeritTerm, ...] = ()


@dataclass(slots=True)
class Word:
    """A word in a dependency tree. `id` counts from 1, and the root's `head` is 0."""

    id: int
    form: str
    start: int
    end: int
    lemma: str
    upos: str
    feats: Mapping[str, str]
    reading: Reading
    spaces_after: str = " "
    head: int | None = None
    deprel: str | None = None
    rule: str | None = None
    rule_position: Position | None = None
    score: float | None = None
    alternatives: tuple[Alternative, ...] = ()
    """The attachments that lost, if the parse was asked to keep them."""
    terms: tuple[MeritTerm, ...] = ()
    """What its own attachment's merit is the sum of, likewise."""
    required_by: Origin | None = None
    confidence: float | None = None
    """The probability that its head and relation are right."""
    universal_deprel: str | None = None
    """The relation in Universal Dependencies, if `deprel` is from a scheme of the grammar's own."""
    case_node: Features | None = None
    """The features of the case node between it and its head, apart from the relation."""


class Flaw(NamedTuple):
    """A rule of well-formedness that the tree breaks at a word."""

    word: int
    rule: str
    cost: float
    rule_position: Position | None = None


@dataclass(frozen=True, slots=True)
class CaseArc:
    """An arc of the conceptual network, between word ids."""

    head: int
    dependent: int
    case: str
    rule: str
    rule_position: Position | None = None
    case_node: Features | None = field(default=None, hash=False)
    """The features of its case node, apart from the relation and the case."""


class Network(NamedTuple):
    """The arcs that one link order gave."""

    order: str
    arcs: list[CaseArc]


class Parse(NamedTuple):
    """One of the best derivations: its score, its whole structure as a JSON value, and its bracketed tree."""

    score: float
    structure: Any
    tree: str | None


class Rival(NamedTuple):
    """Another cut of a text, or path of a lattice, and what its words cost more than the best."""

    loss: float
    sentence: Sentence


class Cut(NamedTuple):
    """How a rival fared. `cost` is what the later stages held against it, if they were asked."""

    segments: list[Segment]
    loss: float
    cost: float | None
    faults: str


@dataclass(slots=True)
class Statistics:
    """Processor seconds for each stage, and the size of the charts."""

    grammar: str = ""
    version: str = ""
    seconds: dict[str, float] = field(default_factory=dict)
    edges: int = 0
    tasks: int = 0


class Derivations(Protocol):
    """The derivations of a chart's result edges, packed."""

    @property
    def edges(self) -> Sequence[Any]: ...
    def derivations(self) -> Iterator[Any]:
        """Lazily, best first."""

    def best(self, count: int = 1, /) -> Sequence[Any]: ...


@dataclass
class Sentence:
    """The result for one sentence. What the grammar or the stages that ran do not give is None."""

    text: str
    status: Status = "ok"
    start: int = 0
    starts_paragraph: bool = False
    continues: bool = False
    """It is a later part of a sentence that was too long."""
    count: int | None = None
    """The number of derivations."""
    analyses: list[Any] | None = None
    """The structures of the result edges, as JSON values."""
    forest: Derivations | None = field(default=None, repr=False, compare=False)
    parses: list[Parse] | None = None
    brackets: tuple[tuple[int, int], ...] = ()
    """The first and last word of each stretch that the input says belongs together."""
    constraints: tuple[tuple[int, int, Features], ...] = ()
    """Likewise, with what the input says of the stretch."""
    given: TreebankSentence | None = None
    """The CoNLL-U sentence that the tokens came from."""
    record: str | None = None
    """The id of the CSV row or JSON object that it came from."""
    starts_record: bool = False
    segments: list[Segment] | None = None
    rivals: Callable[[], Iterator[Rival]] | None = field(default=None, repr=False, compare=False)
    """Gives its other segmentations, best first, until the later stages have chosen."""
    cuts: list[Cut] | None = field(default=None, repr=False, compare=False)
    """The chosen one and its rivals, kept only while it is stepped through."""
    cost: float = field(default=0.0, repr=False, compare=False)
    """What a stage holds against these words, beside flaws and words that no rule attached."""
    phrases: list[Phrase] | None = None
    words: list[Word] | None = None
    """The chosen tree."""
    trees: list[list[Word]] | None = None
    """Every distinct tree that was built, the chosen one first."""
    ties: list[list[Word]] | None = field(default=None, repr=False, compare=False)
    """The best trees, where several link orders gave trees that the weights do not tell apart."""
    is_lone_word: bool = False
    """It is one word, and `analyses` are all that the word can be."""
    is_treeless: bool = False
    """Its grammar has no stage that builds trees, so the formats that hold one give it the fallback tree."""
    network: list[CaseArc] | None = None
    networks: list[Network] | None = None
    """Where there are several: one for each link order. The first is `network`."""
    relaxed: list[Flaw] = field(default_factory=list)
    """The rules of well-formedness that had to be relaxed for the chosen tree."""
    confidence: float | None = None
    """That it is well-formed and rightly parsed, whatever its length."""
    warnings: list[str] = field(default_factory=list)
    statistics: Statistics | None = None
    scores: Any = field(default=None, repr=False, compare=False)
    """What the scorer said of it, kept only while it is stepped through."""

    @property
    def multiword_tokens(self) -> list[MultiwordToken]:
        """The tokens that are written in place of several of its words."""
        if self.given:
            return self.given.multiword_tokens
        tokens: list[MultiwordToken] = []
        start = None
        for number, segment in enumerate(self.segments or (), 1):
            if segment.token is not None:
                first = tokens.pop().first if segment.start == start else number
                tokens.append(MultiwordToken(first, number, segment.token, segment.spaces_after))
                start = segment.start
        return tokens

    @property
    def every_network(self) -> list[Network]:
        """A network that is the only one has no name."""
        return self.networks or ([] if self.network is None else [Network("", self.network)])

    @property
    def every_case_arc(self) -> list[CaseArc]:
        """Those of all networks, each once."""
        return list(dict.fromkeys([arc for network in self.every_network for arc in network.arcs]))

    def _repr_html_(self) -> str:
        """Jupyter calls this to draw the result."""
        return Sentences([self])._repr_html_()


class Sentences(list[Sentence]):
    """A plain list that also draws itself in Jupyter."""

    draw: ClassVar[Callable[[Sequence[Sentence]], str]]
    """Sentences as HTML. The package sets it, since the formats are built on this module."""

    def _repr_html_(self) -> str:
        more = f"<p>… and {len(self) - _MOST_DRAWN} more sentences</p>" * (len(self) > _MOST_DRAWN)
        return Sentences.draw(self[:_MOST_DRAWN]) + more
