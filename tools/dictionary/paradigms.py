"""The paradigm tables of a language file, and the articles that they make."""

from __future__ import annotations

import re
import tomllib
from dataclasses import dataclass, field
from pathlib import Path

KEY, ALTERED, NO_FORM, REQUIRED = "~", "^", "-", "!"


@dataclass(frozen=True)
class WordClass:
    name: str
    file: str
    shares: list[float]
    hides_in_table: bool = False
    has_genitives: bool = False
    yields_to: str = ""
    """The class whose paradigms take in some of this one's lemmas, as verbs take in participles."""


@dataclass(eq=False)
class Article:
    """A line of a dictionary file, with the forms that it stands for."""

    key: str
    headword: str
    body: str
    word_class: str
    shares: dict[str, float]
    """Each form's expected share of the article's tokens."""
    required: list[str] = field(default_factory=list)
    is_full: bool = True
    """Whether its paradigm fills every slot."""
    last_part: str = ""
    mark: str = ""
    stem_of: str = ""
    """The lemma, if the headword is only one of its stems."""

    @property
    def word(self) -> tuple[str, str]:
        return self.stem_of or self.headword, self.word_class

    @property
    def forms(self) -> set[str]:
        """The forms that have a slot in the paradigm."""
        return {form for form, share in self.shares.items() if share}

    def __str__(self) -> str:
        tail = self.headword.removeprefix(self.key)
        declarations = self.body, self.last_part and f"last.part('{self.last_part})", self.mark
        return f"{self.key}{'|' if tail else ''}{tail} {', '.join(filter(None, declarations))};"


@dataclass(frozen=True)
class Paradigm:
    name: str
    model: str
    word_class: WordClass
    lemma: re.Pattern[str]
    forms: list[str]
    also: list[str]
    altered: list[str]
    infer: bool
    strict: bool
    defective: bool

    def inflect(self, lemma: str) -> Article | None:
        """The article that the lemma would have in this paradigm, if it has the right shape."""
        match = self.lemma.fullmatch(lemma)
        if match is None:
            return None
        key = match[1] if self.lemma.groups else lemma
        altered = re.sub(self.altered[0], self.altered[1], key) if self.altered else key
        article = Article(key, lemma, self.name, self.word_class.name, {}, is_full=NO_FORM not in self.forms)
        slots = [*zip(self.forms, self.word_class.shares, strict=False), *((form, 0.0) for form in self.also)]
        for template, share in slots:
            if template != NO_FORM:
                form = template.removesuffix(REQUIRED).replace(KEY, key).replace(ALTERED, altered)
                article.shares[form] = article.shares.get(form, 0.0) + share
                if template.endswith(REQUIRED):
                    article.required.append(form)
        return article


@dataclass(frozen=True)
class Compounding:
    word_class: str
    prefixes: set[str]
    particles: set[str]
    suffixes: set[str]
    joints: dict[str, list[str]]


@dataclass(frozen=True)
class Language:
    code: str
    word: re.Pattern[str]
    name: re.Pattern[str]
    name_paradigm: str
    name_file: str
    genitive: str
    classes: dict[str, WordClass]
    paradigms: list[Paradigm]
    compounding: Compounding
    left_out: set[tuple[str, str]]
    kept: set[tuple[str, str]]
    """Both are pairs of lemma and word class."""


def read_language(path: Path) -> Language:
    data = tomllib.loads(path.read_text(encoding="utf-8"))
    classes = {name: WordClass(name, **table) for name, table in data["classes"].items()}
    paradigms = [
        Paradigm(
            table["name"],
            table["model"],
            classes[table.get("class", table["name"].partition(".")[0])],
            re.compile(table["lemma"]),
            table["forms"].split(),
            table.get("also", "").split(),
            table.get("altered", []),
            infer=table.get("infer", True),
            strict=table.get("strict", False),
            defective=table.get("defective", False),
        )
        for table in data["paradigms"]
    ]
    compounds = data["compounds"]
    affixes = (set(compounds[key].split()) for key in ("prefixes", "particles", "suffixes"))
    left_out, kept = (
        {(lemma, name) for name, lemmas in data[key].items() for lemma in lemmas.split()}
        for key in ("leave-out", "keep")
    )
    return Language(
        data["language"],
        re.compile(data["word"]),
        re.compile(data["name"]),
        data["name-paradigm"],
        data["name-file"],
        data["genitive"],
        classes,
        paradigms,
        Compounding(compounds["class"], *affixes, compounds["joints"]),
        left_out,
        kept,
    )
