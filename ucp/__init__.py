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
from ucp.chart.options import Beam
from ucp.collector import collect_seldom
from ucp.formats import render
from ucp.inputs.lattice import Constraint, Lattice, LatticeWord
from ucp.manifest import read_manifest
from ucp.operators import Task, register_operator
from ucp.pipeline import Parser, Settings
from ucp.results import CaseArc, Phrase, Reading, Segment, Sentence, Word
from ucp.version import VERSION as __version__

__all__ = [
    "Beam", "CaseArc", "Constraint", "GrammarError", "InputError", "Lattice", "LatticeWord", "Parser", "Phrase",
    "Reading", "Segment", "Sentence", "Task", "UcpError", "Word", "__version__", "collect_seldom", "load",
    "register_operator", "render",
]  # fmt: skip


def load(grammar: str | Path, **settings: Any) -> Parser:
    """A parser for a bundled grammar's name or a grammar's folder. The keywords are the fields of `Settings`."""
    return Parser(read_manifest(grammar), Settings(**settings))
