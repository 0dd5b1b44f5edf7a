"""Public names: looking words up, suggesting articles, and checking grammars. See docs/articles.md."""

from ucp.tools.authoring import (
    Entry,
    Example,
    ExampleReport,
    Suggestion,
    add_article,
    check,
    lookup,
    new_grammar,
    run_examples,
    suggest,
)

__all__ = [
    "Entry",
    "Example",
    "ExampleReport",
    "Suggestion",
    "add_article",
    "check",
    "lookup",
    "new_grammar",
    "run_examples",
    "suggest",
]
