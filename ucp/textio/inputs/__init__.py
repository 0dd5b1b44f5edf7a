"""Kinds of input. Each is the module of its name, with `read(stage, pieces, name, start)`.

A kind whose text lies within markup or records has `passages(pieces, name, settings)` instead.
"""

PASSAGE_KINDS = ("html", "xml", "markdown", "docx", "csv", "jsonl")
INPUTS = ("auto", "text", "lines", "conllu", "lattice", *PASSAGE_KINDS)
"""`auto` chooses one of the others, in `detection`."""
