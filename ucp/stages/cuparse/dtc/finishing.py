"""Makes one whole tree of what the links have built, and holds it against the rules that stand in no order."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ucp.ground.results import FALLBACK
from ucp.stages.cuparse.control import form_of
from ucp.stages.cuparse.dtc.construction import ROOT, UNSPECIFIED, Construction
from ucp.stages.cuparse.dtc.verdicts import Verdict
from ucp.stages.cuparse.index import positions
from ucp.stages.cuparse.nodes import Node
from ucp.stages.cuparse.tries import RuleTry

_LOWEST_RANK = -1, 0


def hang_loose_words(tree: Construction, heads: Sequence[Sequence[float]] | None) -> None:
    """Words that no rule attached hang from the root. If no rule named one, it is the likeliest or widest of them."""
    verdicts = tree.verdicts
    for word in [] if tree.is_free else tree.words:
        if word.head is None and (head := tree.required_head(word)) and not word.dominates(head):
            required = verdicts.required[word.id]
            tree.hang(head, word, tree.first_allowed(head, word, required.labels or (UNSPECIFIED,)), required.rule)
    loose = [word for word in [*tree.active_path(), *tree.deferred] if word.head is None]
    root = tree.root or max(loose, key=lambda word: (verdicts.permits(0, word.id), word.active, _claim(word, heads)))
    hosts = _hosts_in_brackets(tree, root)
    if root.origin is None:
        named = verdicts.required.get(root.id)
        is_alone = root.active and tree.start is tree.end
        unnamed = tree.program.top_node if is_alone else None
        tree.hang(None, root, ROOT, named.rule if named and named.head == 0 else unnamed)
    tree.root = root
    for word in loose:
        if word is not root:
            given = verdicts.required.get(word.id)
            label = given.labels[0] if given and given.labels else UNSPECIFIED
            tree.hang(_host(tree, word, hosts.get(word, root), label), word, label, None)


def judge(tree: Construction) -> Iterator[RuleTry]:
    """Every standing rule is tried on every word. What they require and forbid is added to the tree's verdicts."""
    standing = tree.program.standing
    if not standing.verdicts:
        return
    index, fits = standing.verdict_index, [standing.verdict_index.edge]
    for word in tree.words:
        offset, name = word.id - (word.head.id if word.head else 0), word.origin.name if word.origin else FALLBACK
        word.mask |= standing.arc_weights.arc(word.label, name, offset, 0, 0).mask
        fits.append(index.fit(word.mask))
    for word in tree.words:
        candidates = fits[word.id].as_focus & fits[word.head.id if word.head else 0].on_left
        for number in positions(candidates) if candidates else ():
            rule = standing.verdicts[number]
            tree.rank_of_rule = rule.layer, number
            for path in tree.every_match(rule, word):
                if step := tree.fire(word, path):
                    yield step


def offenders(tree: Construction) -> list[Node]:
    """The words whose arcs go against the verdicts."""
    verdicts = tree.verdicts
    words = [] if verdicts.is_empty else tree.words
    return [word for word in words if not verdicts.permits(word.head.id if word.head else 0, word.id, word.label)]


def hasten(tree: Construction, words: list[Node], heads: Sequence[Sequence[float]] | None, is_late: bool) -> None:
    """Verdicts that spare many more trees.

    The search has no say in which word is left to be the root, so a forbidden root needs another to be named.
    When many trees have failed, a word is denied its forbidden label under every head.
    """
    verdicts = tree.verdicts
    for word in words:
        bans = verdicts.forbidden.get((word.head.id if word.head else 0, word.id))
        if not bans or word.id in verdicts.required:
            continue
        if word.head is None:
            others = [other for other in tree.words if verdicts.permits(0, other.id)]
            if others and not any(verdict.head == 0 for verdict in verdicts.required.values()):
                best = max(others, key=lambda other: _claim(other, heads))
                verdicts.require(Verdict(0, best.id, (), bans[0].rule, _LOWEST_RANK))
        elif is_late and word.origin is not None and any(word.label in ban.labels for ban in bans):
            verdicts.forbid(Verdict(None, word.id, (word.label,), bans[0].rule, _LOWEST_RANK))


def warn_of_conflicts(tree: Construction, unmendable: list[Node]) -> None:
    for winner, loser in tree.verdicts.conflicts:
        if loser.rank != _LOWEST_RANK:
            tree.conflict(winner.rule, loser.rule, f"the arc of '{form_of(tree.words[loser.word - 1])}'")
    for word in unmendable:
        bans = tree.verdicts.forbidden.get((word.head.id if word.head else 0, word.id), [])
        for name, position in [ban.rule for ban in bans[:1]]:
            tree.warnings[f"{position}: the rule '{name}' leaves '{form_of(word)}' no arc that it may have"] = None


def _claim(word: Node, heads: Sequence[Sequence[float]] | None) -> float:
    """To being the root."""
    return heads[word.id - 1][0] if heads else word.last.id - word.first.id


def _host(tree: Construction, word: Node, first_choice: Node, label: str) -> Node:
    """If a ban is in the way, the nearest word that it may hang from."""
    others = [] if tree.is_free else sorted(tree.words, key=lambda other: abs(other.id - word.id))
    for host in [first_choice, *others]:
        if not word.dominates(host) and tree.verdicts.permits(host.id, word.id, label):
            return host
    return tree.root if tree.root is not None and word.dominates(first_choice) else first_choice


def _hosts_in_brackets(tree: Construction, root: Node) -> dict[Node, Node]:
    """A headless word in a bracket hangs from the bracket's own top word. Inner brackets come first."""
    hosts: dict[Node, Node] = {}
    for bracket in tree.brackets:
        inside = [word for word in tree.words if word.id in bracket and word not in hosts]
        tops = [word for word in inside if word.head is None or word.head.id not in bracket]
        top = max(tops, key=lambda word: (word is root, word.head is not None, word.active), default=root)
        for word in tops:
            above: Node | None = top
            while above is not None and above is not word:
                above = above.head or hosts.get(above)
            if word.head is None and above is None:
                hosts[word] = top
    return hosts
