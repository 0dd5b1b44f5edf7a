"""An edit: some articles, a link for each stage, and the earlier mends that give way to them."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Collection, Sequence
from typing import NamedTuple

from formalism.procedural.lexer import MARKS
from ucp.ground.notation import Definition, Place
from ucp.tools.editing.workspace import Patch

STAGES = ("ld", "dtc")
LINK_PREFIX = "LMend"
ARTICLE_MARK = "# Mend: "
"""By these, later mends know the earlier ones."""
_WIDTH = 100
_NAME_PART = re.compile(rf"[^\W_](?:[^\W_]|[{MARKS}])*")
_PLAIN = re.compile(r"\w+(?:[-:]\w+)*")


class Rule(NamedTuple):
    stage: str
    name: str
    comment: str
    facts: tuple[str, ...]
    conditions: tuple[str, ...]
    actions: tuple[str, ...]
    needs: tuple[frozenset[str], ...] = ()
    """It applies only in a sentence that has a lemma or a form out of each of these."""

    def text(self, sentence: str) -> str:
        comment = textwrap.wrap(self.comment, _WIDTH - 4, break_on_hyphens=False, break_long_words=False)
        parts = [f"{{ {self.name}: {self.conditions[0]}", *(f"& {each}" for each in self.conditions[1:])]
        parts.append(f"-> {', '.join(self.actions)} }}")
        body = " ".join(parts) if sum(map(len, parts)) + len(parts) < _WIDTH else "\n      ".join(parts)
        lines = [*(f"# {line}" for line in comment), example(sentence, self.facts), body]
        return "\n".join(f"  {line}" for line in lines)


class Edit(NamedTuple):
    sentence: str = ""
    articles: tuple[str, ...] = ()
    rules: tuple[Rule, ...] = ()
    link: str = LINK_PREFIX
    replaces: tuple[Definition, ...] = ()

    def links(self) -> dict[str, str]:
        """By stage."""
        texts = {stage: [rule.text(self.sentence) for rule in self.rules if rule.stage == stage] for stage in STAGES}
        return {stage: f"<{self.link}>\n[\n" + "\n\n".join(each) + "\n]" for stage, each in texts.items() if each}

    def patch(self) -> Patch:
        additions = tuple(addition(stage, text) for stage, text in self.links().items())
        return Patch(f"the mend of: {self.sentence}", "\n".join(self.articles), additions, self.replaces)

    def for_words(self) -> Edit:
        """The part that changes what the words are read as."""
        articles = tuple(each for each in self.replaces if each.place.noun == "article")
        return Edit(articles=self.articles, replaces=articles)

    def with_rules(self, rules: Sequence[Rule], taken: Collection[str]) -> Edit:
        """Under names that the grammar does not have."""
        named: list[Rule] = []
        for rule in dict.fromkeys(rules):
            named.append(rule._replace(name=_free(rule.name, "-", {*taken, *(each.name for each in named)})))
        chief = max(named, key=lambda rule: rule.stage == "dtc").name if named else ""
        link = LINK_PREFIX + "".join(part.capitalize() for part in chief.split("-"))
        return self._replace(rules=tuple(named), link=_free(link, "", taken))


def addition(stage: str, text: str) -> tuple[Place, str, str]:
    return Place(stage, "links"), file_for(stage), text


def file_for(stage: str) -> str:
    """In a folder, where no other stage's pattern finds it."""
    return f"mends/{stage}.links"


def example(sentence: str, facts: Sequence[str]) -> str:
    return f"#+ {sentence} => {'; '.join(facts)}"


def atoms(texts: Collection[str]) -> str:
    """As a value in a pattern."""
    quoted = (text if _PLAIN.fullmatch(text) else '"' + re.sub(r'["\\]', r"\\\g<0>", text) + '"' for text in texts)
    return "|".join(dict.fromkeys(quoted))


def rule_name(*parts: str) -> str:
    return "-".join(_NAME_PART.findall(" ".join(parts).lower()))


def _free(name: str, joint: str, taken: Collection[str]) -> str:
    names = (f"{name}{joint}{number}" if number > 1 else name for number in range(1, len(taken) + 2))
    return next(each for each in names if each not in taken)
