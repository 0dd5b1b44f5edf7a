"""Finding and reading the text of rules, scouts and missions."""

from __future__ import annotations

import re

from formalism.cap import nodes
from formalism.source import Source
from ucp.ground.notation import Definition, Notation, Place
from ucp.stages.missions.program import MissionProgram

_BEGINNING = re.compile(r"(rule|scout|mission)\s[^;]*$")


class CapNotation(Notation):
    """A rule and a scout may share a name, so a definition's name has its keyword too."""

    place = Place("missions", "rules")
    new_file = "missions.cap"

    def __init__(self, program: MissionProgram) -> None:
        self._program = program

    def find(self, name: str) -> list[Definition]:
        program = self._program
        every = (self._definition(program.sources[node.position.file], node) for node in program.definitions)
        return [each for each in every if name.upper() in (each.name.upper(), each.name.partition(" ")[2])]

    def claims(self, code: str) -> bool:
        return bool(_BEGINNING.match(code))

    def is_complete(self, code: str) -> bool:
        return code.split()[-1:] == ["end"]

    def read(self, typed: Source, within: str | None) -> list[Definition]:
        from formalism.cap.reader import read_definitions

        return [self._definition(typed, node) for node in read_definitions(typed)]

    def title(self, name: str) -> str:
        return f"the {name}"

    def remark_on(self, new: Definition) -> str:
        return f"it runs once a {'scout' if new.name.startswith('rule ') else 'mission'} names it"

    def _definition(self, source: Source, node: nodes.Definition) -> Definition:
        start = source.offset(node.position)
        keyword = source.text[start : start + node.width].split()[0].lower()
        return Definition(f"{keyword} {node.name.text.upper()}", self.place, source, start, start + node.width)
