"""A word's forms laid out for reading."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import groupby

from ucp.ground.showing.page import Cell, Page, counted
from ucp.tools.authoring.inflection import Form

_MOST_ROWS = 100
_MOST_COLUMNS = 4
_MANY = 3


def show_forms(page: Page, found: Sequence[Form], in_full: bool = False) -> None:
    """A table for each lemma and part of speech. A long one leaves out the features that a form may do without."""
    for (lemma, upos), group in groupby(found, lambda each: (each.lemma, each.upos)):
        every = list(group)
        optional = _optional(every) if len(every) > _MOST_ROWS and not in_full else []
        shown = [each for each in every if each.feats.keys().isdisjoint(optional)]
        common = {
            name: value for name, value in shown[0].feats.items() if all(f.feats.get(name) == value for f in shown)
        }
        page.gap()
        page.line((lemma, "bold"), "  ", upos, "  ", _spelled(common))
        _show_table(page, shown, set(common))
        if optional:
            more = f"  {counted(len(every) - len(shown), 'more form')} with {' or '.join(optional)}: --all shows them"
            page.line((more, "dim"))


def summary(found: Sequence[Form], most: int) -> str:
    """Some forms on one line, the lemma first. An ending of one letter that many forms can take is left out."""
    first = sorted((each for each in found if each.upos == found[0].upos), key=lambda each: each.form != each.lemma)
    optional = _optional(first) if len(first) > _MOST_ROWS else []
    spellings = list(dict.fromkeys(each.form for each in first if each.feats.keys().isdisjoint(optional)))
    for letter, count in Counter(each[-1] for each in spellings if each[:-1] in spellings).most_common(1):
        if count >= _MANY:
            spellings = [each for each in spellings if each[-1] != letter or each[:-1] not in spellings]
    return " ".join(spellings[:most]) + " …" * (len(spellings) > most)


def _show_table(page: Page, found: list[Form], common: set[str]) -> None:
    column = _column(found, common)
    values = list(dict.fromkeys(each.feats.get(column, "") for each in found))
    rows: dict[str, dict[str, list[str]]] = {}
    for each in found:
        label = _spelled({name: value for name, value in each.feats.items() if name not in common and name != column})
        rows.setdefault(label, {}).setdefault(each.feats.get(column, ""), []).append(each.form)
    table: list[list[Cell]] = [[*((value and f"{column}={value}", "dim") for value in values), ""]] * bool(column)
    for label, cells in rows.items():
        table.append([*(", ".join(cells.get(value, "-")) for value in values), (label, "dim")])
    page.table(table, "  ")


def _column(found: list[Form], common: set[str]) -> str:
    """The feature with few values that fills the most cells, if any fills half of them."""
    filled = {"": 0.5}
    for name in sorted({name for each in found for name in each.feats} - common):
        cells = {(each.feats.get(name), *(pair for pair in each.feats.items() if pair[0] != name)) for each in found}
        columns, rows = {cell[0] for cell in cells}, {cell[1:] for cell in cells}
        if None not in columns and len(columns) <= _MOST_COLUMNS:
            filled[name] = len(cells) / len(rows) / len(columns)
    return max(filled, key=filled.__getitem__)


def _optional(found: Sequence[Form]) -> list[str]:
    """The features that most forms have, though nearly each is also a form without it.

    Layered features that occur only with such a one, as Person[psor] may with Possessive, go with it.
    """
    bundles = {frozenset(each.feats.items()) for each in found}
    bearers: dict[str, set[int]] = defaultdict(set)
    for number, each in enumerate(found):
        for name in each.feats:
            bearers[name].add(number)
    names: list[str] = []
    for name in sorted(bearers, key=lambda name: ("[" in name, name)):
        if len(bearers[name]) <= len(found) / 2 or any(bearers[name] <= bearers[other] for other in names):
            continue
        group = {name, *(other for other in bearers if "[" in other and bearers[other] <= bearers[name])}
        without = [frozenset(p for p in found[at].feats.items() if p[0] not in group) for at in bearers[name]]
        if sum(each in bundles for each in without) > 0.8 * len(without):
            names.append(name)
    return names


def _spelled(feats: dict[str, str]) -> str:
    return " ".join(f"{name}={value}" for name, value in feats.items())
