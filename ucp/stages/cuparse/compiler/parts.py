"""What a compiled stage is made of."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

from formalism.cuparse.syntax import Term
from ucp.ground.results import Origin
from ucp.stages.cuparse.compiler.actions import Action, ActionCompiler, Attachment
from ucp.stages.cuparse.compiler.arc_weights import ArcWeights
from ucp.stages.cuparse.compiler.conditions import Condition
from ucp.stages.cuparse.compiler.prospects import Prospects
from ucp.stages.cuparse.compiler.strengths import Weighing, Weight
from ucp.stages.cuparse.index import FeatureBits, RuleIndex
from ucp.stages.cuparse.tries import StageName


@dataclass(slots=True, eq=False)
class RulePath:
    """A path through a link, down to a leaf or to a node whose children are inclusive."""

    origin: Origin
    link: Origin
    conjuncts: list[Term]
    matches: Condition
    actions: tuple[Action, ...]
    attachment: Attachment | None
    offsets: tuple[int, ...]
    """The continuous windows that it uses."""
    only_cuts_focus: bool
    branches: list[list[RulePath]]
    """For each inclusive child, its paths."""
    nodes: tuple[Term, ...]
    """The condition of each node along the path that has one."""
    weights: tuple[Weight, ...]
    """Those of its nodes."""
    weighings: tuple[Weighing, ...]
    further: tuple[Attachment, ...]
    """Its other attachments, where weights choose."""
    layer: int
    commands: list[Term]
    """Its actions and those of its branches."""
    bit: int = 0
    sharers: list[int] = field(default_factory=list)
    """For each of `nodes`, the rules that fail with this one if it fails there."""
    prefixes: list[Condition] = field(default_factory=list)
    """Its first condition, its first two, and so on: compiled when a failure has to be explained."""
    best_weight: float = 0.0
    """What its own weights can at most add up to."""


@dataclass(slots=True, eq=False)
class Scan:
    """One pass of the windows over the sentence, with the rules that are tried at each place."""

    rules: int
    leftward: bool
    once: bool
    deferred: bool
    skips_settled: bool
    """Whether to pass over a word with one reading (LD), or a relation with a case (CCA)."""


@dataclass(slots=True)
class Repeat:
    steps: list[OrderStep]


@dataclass(slots=True)
class RankedGroup:
    rules_by_offset: dict[int, int] = field(default_factory=dict)
    """The rules, by the window that holds their dependent."""
    rules_by_label: dict[str, int] = field(default_factory=dict)
    """The rules, by the labels that they can give. Those that read their label from a feature stand under ""."""
    turns: list[OrderStep] = field(default_factory=list)
    """Where weights choose: its links in their order, each of which has a turn before all offer at once."""
    prospects: dict[float, Prospects] = field(default_factory=dict)
    """By the scorer's scale, worked out when it is first met."""


@dataclass(slots=True)
class Standing:
    """The rules that stand in no link order, because they only require, forbid and weigh."""

    verdicts: list[RulePath]
    verdict_index: RuleIndex
    arc_weights: ArcWeights
    ceiling: float
    """The most that the weights of one offer count for, which spares trying offers that a scorer finds hopeless."""


OrderStep = Scan | Repeat | RankedGroup


class WindowProgram(NamedTuple):
    """A compiled stage. Unless its weights choose, there is one for a scorer and one for the rules alone."""

    stage: StageName
    ranked: bool
    orders: list[list[OrderStep]]
    rules: list[RulePath]
    bits: FeatureBits
    rule_index: RuleIndex
    compiler: ActionCompiler
    standing: Standing
    weight_of: dict[Origin | None, float]
    """Of each path: what says how reliable its arcs are, where it makes them outside a ranked group."""
    order_names: list[str]
    """One for each of `orders`. Links that run as they are written have the empty name."""
    top_node: Origin | None
    """If no rule has `root`: what makes the last word on the active path the root."""
