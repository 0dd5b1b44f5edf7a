"""The Uppsala Chart Processor.

>>> import ucp
>>> for sentence in ucp.load("english").parse("The robot moves the box"):
...     print([(word.form, word.head) for word in sentence.words])

docs/python.md says what is public.
"""

from __future__ import annotations

from pathlib import Path
from typing import Any

from formalism.diagnostics import GrammarError, InputError, UcpError
from ucp.engine.chart.options import Beam
from ucp.ground.collector import collect_seldom
from ucp.ground.manifest import read_manifest
from ucp.ground.results import CaseArc, Phrase, Reading, Segment, Sentence, Word
from ucp.ground.version import VERSION as __version__
from ucp.operators import Task, register_operator
from ucp.textio.formats import render
from ucp.textio.inputs.lattice import Constraint, Lattice, LatticeWord
from ucp.textio.parser import Parser, Settings

__all__ = [
    "Beam", "CaseArc", "Constraint", "GrammarError", "InputError", "Lattice", "LatticeWord", "Parser", "Phrase",
    "Reading", "Segment", "Sentence", "Task", "UcpError", "Word", "__version__", "collect_seldom", "load",
    "register_operator", "render",
]  # fmt: skip


def load(grammar: str | Path, **settings: Any) -> Parser:
    """A parser for a bundled grammar's name or a grammar's folder. The keywords are the fields of `Settings`."""
    return Parser(read_manifest(grammar), Settings(**settings))
