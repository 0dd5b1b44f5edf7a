"""Doing ahead of time what a grammar would otherwise do in its first run, or in every run."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from ucp.engine.grammar import Grammar
from ucp.ground.manifest import Manifest
from ucp.ground.settings import Settings
from ucp.pipeline.pipeline import Pipeline
from ucp.stages.text.words.settings import WordSettings, read_word_settings
from ucp.stages.text.words.spelling import Spelling


class Prepared(NamedTuple):
    chunks: int = 0
    table: Path | None = None


def prepare(manifest: Manifest, most: int | None = None) -> Prepared:
    """Reads every file into the cache, and tabulates the words of the first `most` chunks of `[words] common`."""
    for stage in Pipeline(manifest, Settings(rules_only=True)):
        stage.rule_names  # noqa: B018 - a stage reads its files when it is first asked something
    words = manifest.section("words")
    if words is None or "common" not in words or most == 0:
        return Prepared()
    from ucp.stages.text.words.tabulating import write_table

    grammar = Grammar(manifest)
    if grammar.reads_tokens:
        raise words.fault("common", "only a grammar that reads characters can have a table of words")
    settings = read_word_settings(grammar)
    listed = (chunk for source in words.sources("common") for chunk in _chunks(source.text, settings))
    chunks = list(islice(dict.fromkeys(chunk for chunk in listed if 0 < len(chunk) <= grammar.limits.word), most))
    return Prepared(len(chunks), write_table(grammar, settings, sorted(chunks, key=str.lower)))


def _chunks(text: str, settings: WordSettings) -> Iterator[str]:
    spelling = Spelling(settings.ignored, settings.read_as)
    return (spelling(line.strip()).text for line in text.split("\n") if not line.startswith("# "))
