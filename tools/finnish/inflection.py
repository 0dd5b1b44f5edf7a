"""The articles that a headword could have, each with the forms that would show it."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any, NamedTuple


class Type(NamedTuple):
    name: str
    headword: re.Pattern[str]
    stem: str
    grading: str
    templates: Mapping[str, str]


@dataclass(frozen=True)
class Candidate:
    headword: str
    key: str
    type: Type
    gradation: str
    is_irregular: bool
    """Its harmony is not that of its vowels."""
    stems: Mapping[str, str]
    letters: Mapping[int, str]

    def forms(self, kind: str = "forms") -> list[str]:
        templates = self.type.templates.get(kind, "").split()
        return [self.stems[each[0]] + each[1:].translate(self.letters) for each in templates]

    def capitalised(self) -> Candidate:
        return replace(self, headword=self.headword.capitalize(), key=self.key.capitalize())

    def article(self, word_class: str, *marks: str) -> str:
        name, *more = self.type.name.split(", ")
        rest = self.headword[len(self.key) :]
        parts = [f"{word_class}({name})", self.gradation, *more, "front.harmony" * self.is_irregular, *marks]
        return f"{self.key}{'|' * bool(rest)}{rest} {', '.join(filter(None, parts))};"


class Inflection:
    def __init__(self, language: Mapping[str, Any]) -> None:
        harmony = language["harmony"]
        self._back, self._may_be_front = re.compile(harmony["back"]), re.compile(harmony["may-be-front"])
        self._letters = [{ord(name): pair[side] for name, pair in harmony["letters"].items()} for side in (0, 1)]
        self._gradations = {
            grading: [
                (name, re.compile(f"(?<={before}){pair[side]}(?=.$)"), pair[1 - side])
                for name, (*pair, before) in language["gradations"].items()
            ]
            for side, grading in enumerate(("direct", "inverse"))
        }
        self._types = {
            group: [
                Type(name, re.compile(table["headword"]), table.get("stem", ""), table.get("grading", ""), table)
                for name, table in language[group].items()
            ]
            for group in ("nominals", "verbs")
        }

    def candidates(self, headword: str, group: str) -> Iterator[Candidate]:
        small = headword.lower()
        is_back = bool(self._back.search(small))
        for kind in self._types[group]:
            if not (match := kind.headword.fullmatch(small)) or not (key := match[1]):
                continue
            for is_irregular in (False, True)[: 1 + (is_back and bool(self._may_be_front.search(key + kind.stem)))]:
                letters = self._letters[is_irregular or not is_back]
                stem = key + kind.stem.translate(letters)
                letters = letters | {ord("V"): stem[-1], ord("C"): small[-1], ord("D"): small[len(key) :][:1]}
                for gradation, strong, weak in self._grades(stem, kind.grading):
                    stems = {"s": strong, "w": weak, "S": strong[:-1], "W": weak[:-1], "k": key, "h": small}
                    yield Candidate(headword, headword[: len(key)], kind, gradation, is_irregular, stems, letters)

    def _grades(self, stem: str, grading: str) -> Iterator[tuple[str, str, str]]:
        yield "", stem, stem
        for name, pattern, other in self._gradations.get(grading, ()):
            changed, count = pattern.subn(other, stem)
            if count:
                yield (name, stem, changed) if grading == "direct" else (name, changed, stem)
