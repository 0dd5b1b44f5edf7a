"""Checking a grammar after an edit, without going through its large dictionaries again."""

from __future__ import annotations

import contextlib

from ucp.engine.dictionary.index import FileIndex
from ucp.engine.procedures.checks import Checker
from ucp.engine.procedures.registry import OPERATORS
from ucp.ground.cache import cached

_MANY_SAMPLES = 100


class _Faulty(Exception):
    pass


class Rechecker(Checker):
    """The cache notes a file that has passed, with the rules that take its arguments. `used` is left incomplete."""

    def check_file(self, file: FileIndex) -> None:
        if len(file.samples) < _MANY_SAMPLES:
            super().check_file(file)
            return

        def check() -> str:
            alone = Checker(self.grammar)
            alone.check_file(file)
            if alone.faults:
                self.faults.update(alone.faults)
                raise _Faulty
            return "\n".join(sorted(alone.consulted))

        names = [*OPERATORS, "", *self.grammar.dictionaries, ""]
        key = [file.source.digest, *names, *self.rules.relied_on_by("".join(file.samples))]
        with contextlib.suppress(_Faulty):
            self.consulted.update(cached("checked-file", key, check, "procedural").split("\n"))
