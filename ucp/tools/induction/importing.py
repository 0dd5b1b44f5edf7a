"""A list of forms as articles, in a new grammar or in one that exists."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from formalism.decoding import read_source
from formalism.diagnostics import UcpError
from ucp.ground.annotation import TreebankSentence, TreebankWord
from ucp.ground.files import replacing
from ucp.ground.manifest import FILE_NAME, Manifest, bundled_grammars
from ucp.textio.parser import Parser, load
from ucp.tools.authoring.entry import lookup
from ucp.tools.editing.revision import is_installed
from ucp.tools.editing.saving import encoded_like_file
from ucp.tools.induction import articles
from ucp.tools.induction.additions import additions
from ucp.tools.induction.examples import with_examples, word_examples
from ucp.tools.induction.folders import drafting, require_room, write_files
from ucp.tools.induction.form_lists import read_forms
from ucp.tools.induction.lexemes import small
from ucp.tools.induction.lexicon import Files, Lexicon
from ucp.tools.induction.tokens import customs_of

_MOST_TRIED = 500


class Imported(NamedTuple):
    files: list[Path]
    """Those that were written or changed."""
    articles: int
    paradigms: int
    known: int
    """The lines that were left out, since the grammar gave them already."""


def import_forms(lists: Iterable[str | Path], output: str | Path, encoding: str | None = None) -> Imported:
    """The articles give just the forms that are listed. If anything fails, the folder is left as it was."""
    lists, folder = [lists] if isinstance(lists, str | Path) else list(lists), Path(output)
    if str(output) in bundled_grammars() and not folder.exists():
        raise UcpError(
            f"'{output}' is installed, and is never written to. Start with: ucp new FOLDER --extends {output}"
        )
    if not (is_there := (folder / FILE_NAME).is_file()):
        require_room(folder)
    lines = [line for path in lists for line in read_forms(path, encoding)]
    sources = ", ".join(Path(path).name for path in lists)
    return _add(lines, folder, sources, Path(lists[0]).stem) if is_there else _start(lines, folder, sources)


def _start(lines: Sequence[TreebankSentence], folder: Path, sources: str) -> Imported:
    lexicon = Lexicon(lines, customs_of(lines), load("base", rules_only=True), is_list=True)
    files = {FILE_NAME: lexicon.manifest(folder.resolve().name, f"Imported from {sources}", False), **lexicon.files}
    with drafting() as drafts:
        files = drafts.without_barren_articles(files)
        examples = word_examples(drafts.load(files), lexicon, lines, [])
    written = write_files(folder, {name: with_examples(text, examples) for name, text in sorted(files.items())})
    return Imported(written, len(lexicon.entries), len(lexicon.paradigms), 0)


def _add(lines: Sequence[TreebankSentence], folder: Path, sources: str, stem: str) -> Imported:
    if is_installed(folder / FILE_NAME):
        raise UcpError(f"{folder} is installed or read-only. Start with: ucp new FOLDER --extends {folder}")
    parser = load(folder.resolve(), rules_only=True)
    if not (
        "word.end" in parser.grammar.rules and "word.finish" in parser.grammar.rules and "words" in parser.manifest
    ):
        raise UcpError(
            f"{folder}: forms can be imported only into a grammar that builds on 'base', whose rules end a word"
        )
    main = parser.grammar.dictionaries[parser.grammar.main_dictionary or ""]
    keys = set(main.keys())

    def is_known(word: TreebankWord) -> bool:
        starts = (text[:size] for text in (word.lemma, small(word.form)) for size in range(1, len(text) + 1))
        return not keys.isdisjoint(starts) and _is_given(parser, word)

    new = [line for line in lines if not is_known(line.words[0])]
    if not new:
        return Imported([], 0, 0, len(lines))
    words = [line.words[0] for line in new]
    name, rule_file, article_file = _free_files(parser.manifest, main.name, stem)
    entries, rules, text = additions(parser, words, name)
    heading = articles.comment(f"`ucp import forms` wrote this from {' '.join(sources.split())}.")
    files = {article_file: f"{heading}\n{text}"} | ({rule_file: heading + rules} if rules else {})
    written = _write(folder, files, parser.manifest, new)
    return Imported(
        written,
        len(entries),
        len({each.paradigm for each in entries if each.paradigm and each.paradigm.members}),
        len(lines) - len(new),
    )


def _is_given(parser: Parser, word: TreebankWord) -> bool:
    entry = lookup(parser, word.form)
    return any(
        (each.lemma, each.upos) == (word.lemma, word.upos) and word.feats.items() <= each.feats.items()
        for each in entry.readings
        if entry.standing_of(each) != "guessed"
    )


def _free_files(manifest: Manifest, main: str, stem: str) -> tuple[str, str, str]:
    """A name, and under it two new files that the manifest takes in."""
    table, patterns = manifest.layers[-1].table, []
    dictionaries = {name.lower(): files for name, files in table.get("dictionaries", {}).items()}
    for listed, suffix, where in (table.get("rules", []), ".ucp", "rules"), (dictionaries.get(main, []), ".dict", main):
        own = [each for each in ([listed] if isinstance(listed, str) else listed) if not each.startswith(("..", "/"))]
        found = [each for each in own if Path(each).name == f"*{suffix}"]
        if not found:
            raise UcpError(f"{manifest.folder / FILE_NAME}: add \"*{suffix}\" to the list '{where}', for the new file")
        patterns.append(next((each for each in found if "morphology" in each), found[0]))
    stem = "-".join(re.findall(r"[^\W_]+", stem.lower()))[:40] or "imported"
    names = (f"{stem}{f'-{number}' * (number > 1)}" for number in range(1, 10_000))
    name = next(
        each for each in names if not any((manifest.folder / one.replace("*", each)).exists() for one in patterns)
    )
    return name, patterns[0].replace("*", name), patterns[1].replace("*", name)


def _write(folder: Path, files: Files, manifest: Manifest, lines: Sequence[TreebankSentence]) -> list[Path]:
    """The grammar is then loaded and some of the forms are looked up."""
    path, section = folder / FILE_NAME, manifest.section("words")
    shown = {each.lower() for each in section.texts("feats")} if section else set()
    missing = sorted({name for line in lines for name in line.words[0].feats if name.lower() not in shown})
    before, written = path.read_bytes(), write_files(folder, files)
    try:
        if missing:
            content = encoded_like_file(path, _with_feats(read_source(path).text, missing))
            with replacing(path) as stream:
                stream.write(content)
        parser = load(folder.resolve(), rules_only=True)
        tried = lines[:: len(lines) // _MOST_TRIED + 1]
        if len(failed := [line for line in tried if not _is_given(parser, line.words[0])]) > len(tried) / 2:
            place, form = f"{failed[0].file}:{failed[0].line}", failed[0].forms[0]
            raise UcpError(
                f"{place}: the rules of {folder} do not accept '{form}' from a plain article, nor most others"
            )
    except BaseException:
        for each in written:
            each.unlink()
        if missing:
            path.write_bytes(before)
        raise
    return [*written, *[path] * bool(missing)]


def _with_feats(text: str, names: Sequence[str]) -> str:
    """The manifest, with more features under [words]."""
    listed = ", ".join(map(json.dumps, names))
    table = re.search(r"^[ \t]*\[words\].*\n?((?:(?![ \t]*\[).*\n?)*)", text, re.MULTILINE)
    if table is None:
        return f"{text.rstrip()}\n\n[words]\nfeats = [{listed}]\n"
    feats = re.compile(r"^[ \t]*feats\s*=\s*\[(?=\s*(\])?)", re.MULTILINE).search(text, *table.span(1))
    if feats is None:
        return f"{text[: table.start(1)].rstrip()}\nfeats = [{listed}]\n{text[table.start(1) :]}"
    return f"{text[: feats.end()]}{listed}{', ' * (not feats[1])}{text[feats.end() :]}"
