"""How an extension adds without copying: rules into a link, and a link into the link orders."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

from formalism.cuparse.syntax import Definition, Link, LinkNode, LinkOrder, Term
from formalism.diagnostics import did_you_mean

ADD = "add"
_SIDES = ("before", "after")


class Misplaced(Exception):
    """Its arguments are a message and a hint."""


def walk(nodes: Sequence[LinkNode]) -> Iterator[LinkNode]:
    for node in nodes:
        yield node
        yield from walk(node.children)


def anchor_of(link: Link) -> tuple[str, ...]:
    """`before` or `after`, and the name that follows it among the link's options."""
    at = next((index for index, option in enumerate(link.options) if option in _SIDES), len(link.options))
    return link.options[at : at + 2]


def insert(link: Link, by_name: dict[str, Definition], renamed: Mapping[str, str]) -> dict[str, LinkNode]:
    """Make the addition in `by_name`. Gives the nodes that it replaced."""
    anchor = anchor_of(link)
    if len(anchor) == 1:
        raise Misplaced(f"'{anchor[0]}' needs the name of a {'rule' if ADD in link.options else 'link'} after it")
    side, name = (anchor[0], renamed.get(anchor[1], anchor[1])) if anchor else ("", "")
    options = tuple([option for option in link.options if option not in (*anchor, ADD)])
    if ADD not in link.options:
        by_name[link.name] = Link(link.name, options, link.nodes, link.position)
        _into_orders(Term("name", link.name, (), link.position), side, name, by_name)
        return {}
    target = by_name.get(link.name)
    if not isinstance(target, Link):
        links = [item.name for item in by_name.values() if isinstance(item, Link)]
        raise Misplaced(f"there is no link '{link.name}' to add to", did_you_mean(link.name, links))
    if options:
        raise Misplaced(f"an addition cannot change the options of '{link.name}'", f"Remove '{options[0]}'.")
    known = {node.name: node for node in walk(target.nodes) if node.name}
    if name and name not in known:
        raise Misplaced(f"'{link.name}' has no rule '{name}'", did_you_mean(name, known))
    namesakes = {node.name: node for node in link.nodes if node.name in known}
    new = tuple([node for node in link.nodes if node.name not in known])
    nodes = _spliced(target.nodes, namesakes, known.get(name), side, new)
    by_name[link.name] = Link(target.name, target.options, nodes if name else (*nodes, *new), target.position)
    return {node.name: node for old in namesakes for node in walk([known[old]])}


def _spliced(
    nodes: Sequence[LinkNode], namesakes: Mapping[str, LinkNode], anchor: LinkNode | None, side: str,
    new: tuple[LinkNode, ...],
) -> tuple[LinkNode, ...]:  # fmt: skip
    """A rule takes the place of its namesake. New ones become sisters of the anchor, and share what is above it."""
    result: list[LinkNode] = []
    for node in nodes:
        children = _spliced(node.children, namesakes, anchor, side, new)
        kept = namesakes.get(node.name) or LinkNode(
            node.name, node.options, node.condition, node.actions, node.inclusive, children, node.position
        )
        result += [kept] if node is not anchor else [*new, kept] if side == "before" else [kept, *new]
    return tuple(result)


def _into_orders(step: Term, side: str, name: str, by_name: dict[str, Definition]) -> None:
    named: list[str] = []

    def spliced(steps: Sequence[Term]) -> tuple[Term, ...]:
        result: list[Term] = []
        for each in steps:
            if each.parts:
                result.append(Term(each.kind, each.text, spliced(each.parts), each.position))
            else:
                named.append(each.text)
                result += [each] if each.text != name else [step, each] if side == "before" else [each, step]
        return tuple(result)

    orders = [item for item in by_name.values() if isinstance(item, LinkOrder)]
    for order in orders:
        by_name[order.name] = LinkOrder(order.name, spliced(order.steps), order.position)
    if not orders:  # the links run as they are written
        link = by_name.pop(step.text)
        items = list(by_name.values())
        named += [item.name for item in items if isinstance(item, Link)]
        at = next((index + (side == "after") for index, item in enumerate(items) if item.name == name), len(items))
        by_name.clear()
        by_name.update((item.name, item) for item in [*items[:at], link, *items[at:]])
    if name not in named:
        raise Misplaced(f"no link order runs '{name}'", did_you_mean(name, named))
