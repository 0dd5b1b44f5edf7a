"""The Uppsala Chart Processor.

>>> import ucp
>>> for sentence in ucp.load("english").parse("The robot moves the box"):
...     print([(word.form, word.head) for word in sentence.words])

docs/python.md says what is public.
"""

from __future__ import annotations

from ucp.ground import interrupts  # noqa: F401 - before all else

# isort: split
from collections.abc import Sequence

from formalism.diagnostics import GrammarError, InputError, UcpError
from ucp.ground.collector import collect_seldom
from ucp.ground.lattice import Constraint, Lattice, LatticeWord
from ucp.ground.results import CaseArc, Phrase, Reading, Segment, Sentence, Sentences, Word
from ucp.ground.settings import Beam
from ucp.ground.version import VERSION as __version__
from ucp.operators import Task, register_operator
from ucp.textio.formats import Context, render
from ucp.textio.parser import Parser, load

__all__ = [
    "Beam", "CaseArc", "Constraint", "GrammarError", "InputError", "Lattice", "LatticeWord", "Parser", "Phrase",
    "Reading", "Segment", "Sentence", "Task", "UcpError", "Word", "__version__", "collect_seldom", "load",
    "register_operator", "render",
]  # fmt: skip


def _drawn(sentences: Sequence[Sentence]) -> str:
    from ucp.textio.formats import html

    return html.STYLE + "".join(html.render(sentence, Context()) for sentence in sentences)


Sentences.draw = _drawn
