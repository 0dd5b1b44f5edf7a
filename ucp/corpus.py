"""Public names: parsing many files, in many processes. See docs/corpora.md."""

from ucp.tools.corpus import Files, Input, Job, parse_corpus, write_corpus

__all__ = ["Files", "Input", "Job", "parse_corpus", "write_corpus"]
