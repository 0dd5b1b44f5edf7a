"""Tools for writing grammars and dictionaries. docs/articles.md and docs/tutorial.md describe them."""

from ucp.workbench.authoring.checking import check
from ucp.workbench.authoring.entry import Entry, lookup
from ucp.workbench.authoring.examples import Example
from ucp.workbench.authoring.scaffold import new_grammar
from ucp.workbench.authoring.suggestion import Suggestion, add_article, suggest
from ucp.workbench.authoring.testing import ExampleReport, run_examples

__all__ = [
    "Entry", "Example", "ExampleReport", "Suggestion", "add_article", "check", "lookup", "new_grammar", "run_examples",
    "suggest",
]  # fmt: skip
