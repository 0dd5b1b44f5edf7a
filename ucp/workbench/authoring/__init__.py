"""Tools for writing grammars and dictionaries. docs/articles.md and docs/tutorial.md describe them."""

from ucp.workbench.authoring.checking import check
from ucp.workbench.authoring.lookup import Entry, lookup
from ucp.workbench.authoring.suggestion import Suggestion, add_article, suggest
from ucp.workbench.authoring.testing import ExampleReport, run_examples
