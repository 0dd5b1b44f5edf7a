"""Paradigms and articles as text."""

from __future__ import annotations

import math
import textwrap
from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence

from formalism.procedural.spelling import needs_no_quotes, spell_atom, spell_key
from ucp.ground.features import attribute_of
from ucp.tools.induction.lexemes import Feats, Inflected, small
from ucp.tools.induction.naming import Names, feature_rules
from ucp.tools.induction.paradigms import Entry, Paradigm
from ucp.tools.induction.tokens import is_letter

KEYWORDS = ("not", "if", "then", "else")
EXAMPLE = "#? "
"""A line of this and a rule's name stands where the rule's example is to go."""
WIDTH = 120


def key(text: str, tail: str = "") -> str:
    """With a bar before the tail."""
    if tail:
        return f"{text.removesuffix(tail)}|{tail}"
    return f'"{text}"' if text.lower() in KEYWORDS else spell_key(text)


def can_be_key(text: str) -> bool:
    return "|" not in text and text.replace("\u200c", "").replace("\u200d", "").isprintable() and len(text) <= 100


def atom_set(atoms: Iterable[str]) -> str:
    return "\n    ".join(textwrap.wrap("{" + " ".join(map(spell_atom, atoms)) + "}", 100, break_on_hyphens=False))


def assignment(feature: str, value: str) -> str:
    return f"<& {attribute_of(feature)}> :=: {atom_set(value.split(',')) if ',' in value else spell_atom(value)}"


def comment(text: str, indent: str = "") -> str:
    return "".join(f"{indent}# {line}\n" for line in textwrap.wrap(text, WIDTH - 4, break_on_hyphens=False))


class Vocabulary:
    """The rules that articles are made of. One for each value of a feature lets them say `gen, plur`.

    In a grammar that was not induced, the rules of forms.ucp are written anew, with `prefix` before their names.
    """

    def __init__(
        self,
        pairs: Collection[tuple[str, str]],
        names: Names,
        existing: Mapping[str, str] | None = None,
        prefix: str = "",
    ) -> None:
        """`existing` has the names of rules by their bodies."""
        self._existing = {pair: name for pair in pairs if (name := (existing or {}).get(assignment(*pair)))}
        self.rules = self._existing | feature_rules([pair for pair in pairs if pair not in self._existing], names)
        self.prefix = prefix
        self._used: set[tuple[str, str]] = set()

    def features(self, feats: Feats) -> list[str]:
        self._used.update(feats)
        return [self.rules[pair] for pair in feats]

    def call(self, rule: str, atom: str) -> str:
        return f"{self.prefix}{rule}({spell_atom(atom)})"

    def definitions(self) -> list[str]:
        """Of the features that have been used."""
        pairs = [(pair, name) for pair, name in self.rules.items() if pair in self._used and pair not in self._existing]
        return [f"# {'='.join(pair)}\n{EXAMPLE}{name}\n{name}: {assignment(*pair)};\n" for pair, name in pairs]


def name_paradigms(entries: Sequence[Entry], names: Names) -> list[Paradigm]:
    """Those that have no name yet, the largest first."""
    paradigms = Counter(entry.paradigm for entry in entries if entry.paradigm and not entry.paradigm.name)
    for paradigm, _ in paradigms.most_common():
        model = "".join(each for each in small(paradigm.members[0].lemma) if needs_no_quotes(each))
        paradigm.name = names.free(f"{paradigm.upos.lower().replace(':', '.')}.{model}".rstrip("."))
    return [paradigm for paradigm, _ in paradigms.most_common()]


def paradigm_text(paradigm: Paradigm, rules: Vocabulary) -> str:
    model, rows = paradigm.members[0].lemma, []
    stem = model[len(paradigm.lead) : len(model) - len(paradigm.tail)]
    for feats, change in paradigm.cells:
        prefix = change.prefix + paradigm.lead[len(change.lead) :]
        ending = paradigm.tail[: len(paradigm.tail) - len(change.tail)] + change.ending
        affixes = [rules.call(name, text) for name, text in (("prefix", prefix), ("ending", ending)) if text]
        own = tuple(pair for pair in feats if pair not in paradigm.inherent)
        rows.append((prefix + stem + ending, ", ".join([*affixes, *rules.features(own)]) or "continue"))
    rows = sorted(set(rows), key=lambda row: (row[0] != model, row))
    width = min(max(len(text) for _, text in rows), 80)
    table = "\n    // ".join(f"{text:{width}}  # {form}" for form, text in rows)
    cited = [f"cited.with({spell_atom(paradigm.lead)})"] * bool(paradigm.lead)
    head = ", ".join([*cited, *rules.features(paradigm.inherent), rules.call("inflected", paradigm.upos)])
    others = ", ".join(each.lemma for each in paradigm.members[1:4])
    article = key(model[len(paradigm.lead) :], paradigm.tail)
    about = comment(f"{article} and {len(paradigm.members) - 1} more, such as {others}." if others else article)
    return (
        f"{about}{EXAMPLE}{paradigm.name}\n{paradigm.name}: {head},\n    (  {table}\n    ), {rules.prefix}form.end;\n"
    )


def weights_of(entries: Sequence[Entry], is_unspaced: bool) -> list[int]:
    """How common each word is, as a logarithm. Among blanks, that matters only to one that shares a form."""
    if is_unspaced:
        size = sum(entry.lexeme.forms.total() for entry in entries)
        return [round(math.log(entry.lexeme.forms.total() / size)) for entry in entries]
    forms = [{small(each.form) for each in all_forms(entry)} for entry in entries]
    words = Counter(form for each in forms for form in each)
    return [
        round(math.log(entry.lexeme.forms.total())) if any(words[form] > 1 for form in own) else 0
        for entry, own in zip(entries, forms, strict=True)
    ]


def all_forms(entry: Entry) -> set[Inflected]:
    return {*entry.listed, *(entry.paradigm.forms(entry.lexeme.lemma) if entry.paradigm else ())}


def article_text(entry: Entry, rules: Vocabulary, weight: int = 0, endings: Mapping[str, str] | None = None) -> str:
    """`endings` names the rule that ends a listed form, where that is not `word.of`."""
    lemma, paradigm, readings = entry.lexeme.lemma, entry.paradigm, dict[str, list[str]]()
    for form, feats in sorted(entry.listed, key=lambda each: each.form != lemma):
        ending = rules.call((endings or {}).get(form, "word.of"), entry.lexeme.upos)
        readings.setdefault(form, []).append(", ".join([*rules.features(feats), ending]))
    bodies = {form: " // ".join(each) for form, each in readings.items()}
    parts, of_lemma = [f"weight({weight})"] * bool(weight), rules.call("form.of", lemma)
    if paradigm:
        headword = key(lemma[len(paradigm.lead) :], paradigm.tail)
        parts.insert(0, paradigm.name)
    else:
        first = next(iter(bodies))
        headword, body = key(first), bodies.pop(first)
        parts += [of_lemma] * (first != lemma)
        body = f"({body})" if bodies or (parts and " // " in body) else body
        parts = [*[f"{rules.prefix}irregular"] * bool(bodies), *parts, body]
    if (paradigm and paradigm.lead) or rules.prefix:  # a further key may then not have the lemma by itself
        bodies = {form: f"{of_lemma}, {_grouped(body, ' // ')}" for form, body in bodies.items()}
    lines = [
        f"{headword} {', '.join(parts)}",
        *(f"{key(form)}: {_grouped(body, ' ')}" for form, body in bodies.items()),
    ]
    return (", " if len(", ".join(lines)) < WIDTH else ",\n    ").join(lines) + ";\n"


def _grouped(body: str, sign: str) -> str:
    return f"({body})" if sign in body else body


def ends_in_mark(form: str) -> bool:
    return not (is_letter(form[-1]) or form[-1].isalnum())
