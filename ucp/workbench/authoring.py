"""Public names: looking words up, suggesting articles, and checking grammars. See docs/articles.md."""

from ucp.tools.authoring import (
    Entry,
    Example,
    ExampleReport,
    Form,
    Proposal,
    Suggestion,
    add_article,
    all_forms,
    check,
    forms,
    lookup,
    new_grammar,
    run_examples,
    suggest,
    suggest_for_text,
)

__all__ = [
    "Entry",
    "Example",
    "ExampleReport",
    "Form",
    "Proposal",
    "Suggestion",
    "add_article",
    "all_forms",
    "check",
    "forms",
    "lookup",
    "new_grammar",
    "run_examples",
    "suggest",
    "suggest_for_text",
]
