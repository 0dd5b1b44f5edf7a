"""Tools for writing grammars and dictionaries. docs/articles.md and docs/tutorial.md describe them."""

from formalism.examples import Example
from ucp.tools.authoring.checking import check
from ucp.tools.authoring.entry import Entry, lookup
from ucp.tools.authoring.gleaning import Proposal, suggest_for_text
from ucp.tools.authoring.inflection import Form, forms
from ucp.tools.authoring.listing import all_forms
from ucp.tools.authoring.scaffold import new_grammar
from ucp.tools.authoring.suggestion import Suggestion, add_article, suggest
from ucp.tools.authoring.testing import ExampleReport, run_examples

__all__ = [
    "Entry", "Example", "ExampleReport", "Form", "Proposal", "Suggestion", "add_article", "all_forms", "check", "forms",
    "lookup", "new_grammar", "run_examples", "suggest", "suggest_for_text",
]  # fmt: skip
