"""Public names: grammars from those of other systems, from treebanks and from lists. See docs/python.md."""

from ucp.tools.importing import import_nltk
from ucp.tools.induction.growing import induce_grammar
from ucp.tools.induction.importing import import_forms

__all__ = ["import_forms", "import_nltk", "induce_grammar"]
