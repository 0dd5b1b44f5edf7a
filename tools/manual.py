"""MkDocs hooks. The site is laid out as the repository is, so that the pages' links work in both."""

from __future__ import annotations

import re
from pathlib import Path

from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import File, Files

ROOT = Path(__file__).parents[1]
PAGES = ("*.md", "LICENSE", "docs/*.*", "grammars/**/README.md", "dictionaries/**/README.md")


def on_files(files: Files, config: MkDocsConfig) -> Files:
    of_theme = [file for file in files if file.src_dir != config.docs_dir]
    paths = [path.relative_to(ROOT).as_posix() for pattern in PAGES for path in sorted(ROOT.glob(pattern))]
    return Files([*of_theme, *(File(path, str(ROOT), config.site_dir, config.use_directory_urls) for path in paths)])


def on_page_markdown(markdown: str, **_: object) -> str:
    """A block may tell the tests which file it is, and Markdown here would not know it for a block."""
    return re.sub(r"^(```\w+) (?:file|append)=\S+$", r"\1", markdown, flags=re.MULTILINE)
