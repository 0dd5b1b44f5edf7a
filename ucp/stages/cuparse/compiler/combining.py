"""Whether a path's `combine` commands can be carried out, told before any of its actions has run."""

from __future__ import annotations

from typing import Any, NamedTuple

from formalism.cuparse.syntax import Term
from ucp.stages.cuparse.compiler.conditions import Condition
from ucp.stages.cuparse.compiler.windows import Window, WindowCompiler, offset_of
from ucp.stages.cuparse.nodes import Node


class _End(NamedTuple):
    offset: int | None
    window: Window


class _Combination(NamedTuple):
    head: _End
    dependent: _End
    label: str
    """Empty unless the path spells it out."""


def combining_guards(commands: list[Term], compiler: WindowCompiler) -> list[Condition]:
    """Only brackets, requirements and bans can be in the way."""
    combinations: list[_Combination] = []
    label = ""
    for term in commands:
        name = term.text.lower()
        if name in ("add", "copy") and term.parts[0].text.lower() == "deprel":
            label = min(compiler.constant(term.parts[1]) or [""])
        elif name == "combine":
            head, dependent = [_End(offset_of(part), compiler.window(part)) for part in term.parts]
            combinations.append(_Combination(head, dependent, label))

    def holds(tree: Any) -> bool:
        return bool(tree.is_free and not tree.brackets) or _are_possible(combinations, tree)

    if len(combinations) > 1:  # which label is whose shows only when they run
        combinations = [_Combination(each.head, each.dependent, "") for each in combinations]
    return [holds] if combinations else []


def _are_possible(combinations: list[_Combination], tree: Any) -> bool:
    """Each binds the windows anew, so they are followed on a copy of the active path."""
    path: list[Node] = list(tree.active_path())
    focus: Node = tree.focus
    planned: dict[Node, Node] = {}
    for each in combinations:
        head, word = _bound(each.head, path, focus, tree), _bound(each.dependent, path, focus, tree)
        if head is None or word is None or word not in path:
            continue
        if not tree.allows(head, word, planned):
            return False
        if each.label and not tree.verdicts.permits(head.id, word.id, each.label):
            return False
        planned[word] = head
        path.remove(word)
        focus = head if word is focus else focus
    return True


def _bound(end: _End, path: list[Node], focus: Node, tree: Any) -> Node | None:
    if end.offset is None or focus not in path:
        return end.window(tree)
    at = path.index(focus) + end.offset
    return path[at] if 0 <= at < len(path) else None
