"""Finding and reading the text of links, of the rules in them, and of the other definitions."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from formalism.cuparse.syntax import LinkNode
from formalism.diagnostics import GrammarError, Position, UcpError
from formalism.source import Source
from ucp.ground.manifest import Manifest
from ucp.ground.notation import TYPED, Definition, Notation, NotHere, Place
from ucp.ground.showing.sources import without_comments
from ucp.stages.cuparse.definitions import Definitions


class WindowNotation(Notation):
    has_parts = True

    def __init__(
        self, stage: str, manifest: Manifest, definitions: Callable[[], Definitions], compile: Callable[[], None]
    ) -> None:
        self.place, self.new_file = Place(stage, "links"), f"{stage}.links"
        self._manifest, self._definitions, self._compile = manifest, definitions, compile

    def find(self, name: str) -> list[Definition]:
        items = self._definitions().by_name.values()
        found = (item for item in items if item.name == name or any(nodes_named(name, getattr(item, "nodes", ()))))
        return [self._at(item.name, self._manifest.read(Path(item.position.file)), item.position) for item in found]

    def claims(self, code: str) -> bool:
        named_set = re.match(r"\$[^\s=]+", code)
        return bool(self.find(named_set[0])) if named_set else code.startswith(("<", "{"))

    def is_complete(self, code: str) -> bool:
        if code.startswith("$"):
            return code.endswith(";")
        return sum(map(code.count, "([{")) <= sum(map(code.count, ")]}")) and not code.endswith(">")

    def read(self, typed: Source, within: str | None) -> list[Definition]:
        from formalism.cuparse.reader import read

        if without_comments(typed.text).lstrip().startswith("{"):
            return [self._link_with_node(typed, within)]
        if within:
            raise NotHere(f"there is no dictionary or stage '{within}'")
        return [self._at(item.name, typed, item.position) for item in read(typed)]

    def parts_named(self, whole: Definition, name: str) -> list[Definition]:
        """Of a link that was found by the name of a rule in it, the top nodes that hold the rule."""
        tops = (node for node in self._top_nodes(whole) if any(nodes_named(name, [node])))
        return [self._at(name, whole.source, node.position) for node in tops] or [whole]

    def remark_on(self, new: Definition) -> str:
        is_link = "{" in without_comments(new.text)
        return "a link runs once a link order names it" if is_link and self._definitions().orders else ""

    def verify(self) -> None:
        self._compile()

    def _at(self, name: str, source: Source, position: Position) -> Definition:
        start = source.offset(position)
        return Definition(name, self.place, source, start, window_extent(source, start))

    def _top_nodes(self, link: Definition) -> Sequence[LinkNode]:
        return getattr(self._definitions().by_name[link.name], "nodes", ())

    def _link_with_node(self, typed: Source, within: str | None) -> Definition:
        """A node takes the place of its namesake, or goes last in the link that `within` names."""
        name = _node_name(typed)
        links = self.find(within or name)
        if not links:
            wanted = f"link '{within}'" if within else f"rule '{name}' to replace"
            raise NotHere(f"there is no {wanted}. A new rule needs its link: define in LINK {{ … }}")
        link, text = links[0], typed.text.strip()
        siblings = self._top_nodes(link)
        if not siblings:
            raise UcpError(f"'{link.name}' is not a link, so it cannot hold a rule in braces")
        namesakes = list(nodes_named(name, siblings)) if name else []
        if len(links) > 1 or len(namesakes) > 1:
            raise UcpError(f"several rules are called '{name}'; `edit {name}` opens them")
        source = link.source
        start = source.offset((namesakes[0] if namesakes else siblings[-1]).position)
        old = Definition(name, link.place, source, start, window_extent(source, start))
        indented = text.replace("\n", "\n" + " " * (old.position.column - 1))
        if not namesakes:
            start, indented = old.end, "\n" + " " * (old.position.column - 1) + indented
        elif text.startswith("#"):
            start = old.comment_start
        end = old.end
        if not namesakes and (remark := re.compile(r"[ \t]*#.*").match(source.text, end)):
            start = end = remark.end()
        whole = source.text[link.start : start] + indented + source.text[end : link.end]
        return Definition(link.name, link.place, Source(TYPED, whole), 0, len(whole))


def window_extent(source: Source, start: int) -> int:
    """Where the CUPARSE definition, or the node in braces, that starts at an offset ends."""
    from formalism.cuparse.lexer import CuparseLexer
    from formalism.cuparse.reader import split_definitions

    tokens = next(split_definitions(list(CuparseLexer().tokenize(source.text, index=start))))
    depth = 0
    for token in tokens if tokens[0].type == "{" else ():
        depth += (token.type == "{") - (token.type == "}")
        if not depth:
            return int(token.end)
    return int(tokens[-1].end)


def nodes_named(name: str, among: Sequence[LinkNode]) -> Iterator[LinkNode]:
    for node in among:
        if node.name == name:
            yield node
        yield from nodes_named(name, node.children)


def _node_name(typed: Source) -> str:
    """A node can be read only inside a link, so it is given one on a line of its own."""
    from formalism.cuparse.reader import read

    try:
        links = read(Source(TYPED, f"<L> [\n{typed.text}\n]"))
    except GrammarError as error:
        places = ((each, each.position._replace(line=max(each.position.line - 1, 1))) for each in error.diagnostics)
        raise GrammarError(*(typed.diagnostic(at, each.message, each.hint) for each, at in places)) from None
    found: Sequence[LinkNode] = getattr(links[0], "nodes", ())
    if len(links) != 1 or len(found) != 1:
        raise UcpError("define one rule in braces at a time, or their whole link")
    return found[0].name
