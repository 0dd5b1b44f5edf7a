"""The files of LD and DTC."""

from __future__ import annotations

import textwrap
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from formalism.diagnostics import InputError
from ucp.tools.induction.articles import EXAMPLE, WIDTH, comment
from ucp.tools.induction.conditions import CLASSES, CLAUSE_EDGES
from ucp.tools.induction.naming import TOPICS
from ucp.tools.mending.edits import atoms


class Rule(NamedTuple):
    file: str
    link: str
    name: str
    about: str
    body: str
    """What follows the name."""
    words: Sequence[int]
    """Where to look for an example."""
    instances: Sequence[int] = ()
    """Where the treebank has the construction. A rare one may win in none of them, and be there for a scorer."""

    @property
    def stage(self) -> str:
        return self.file.partition("/")[0]


_HEADINGS = {
    "ld/words.links": "How likely a reading is, whatever stands round the word. Every rule that applies counts.",
    "ld/context.links": (
        "What the neighbours tell. Every rule that applies counts, word by word from the left: - and l show the "
        "reading that has won, and + and r the one that is likeliest by itself."
    ),
    "dtc/root.links": "The root is the word that is left when the others have their heads.",
    "dtc/waiting.links": (
        "Tendencies that hold for any relation. Most make a word wait for its own dependents, for it can get none once "
        "it has a head."
    ),
}
_KINSHIP = (
    "The first and the last letters of the treebank's words, by the tag that most such words have. An unknown word "
    "that shares them is often another form of a known one, or a compound."
)
_ORDER = """\
# All the rules offer their arcs at once, and the arc with most merit is made first. The word then leaves the row, so
# that its head and its other neighbour meet. A merit is the log-odds that the arc is right, and can be made now.

<Main>
at-once(
  {}
)
{}
"""


def link_files(rules: Sequence[Rule], kin: Mapping[str, list[str]]) -> dict[str, str]:
    links: dict[str, dict[str, list[str]]] = {}
    for rule in rules:
        text = f"{comment(rule.about, '  ')}  {EXAMPLE}{rule.name}\n  {{ {rule.name}{rule.body} }}\n"
        links.setdefault(rule.file, {}).setdefault(rule.link, []).append(text)
    files = {}
    for file, own in links.items():
        topic = file[4:-6].replace("-", " ").capitalize()
        heading = _HEADINGS.get(file, f"{topic}: the constructions, and then what speaks for or against their arcs.")
        start, end = ("[ { -> @\n", "} ]\n") if file.startswith("ld/") else ("[\n", "]\n")
        texts = ("<" + link + ">\n" + start + "\n".join(each) + end for link, each in own.items())
        files[file] = "\n".join([comment(heading), *texts])
    classes = {**CLASSES, "clause-edge": CLAUSE_EDGES}
    for stage in "ld", "dtc":
        used = [name for name in classes if any(f"${name}" in rule.body for rule in rules if rule.stage == stage)]
        sets = "".join(f"${name} = {'|'.join(classes[name])};\n" for name in used)
        files[f"{stage}/classes.rules"] = f"# Sets of tags.\n\n{sets}"
    if used := [name for name in sorted(kin) if any(f"${name})" in rule.body for rule in rules)]:
        files["ld/kinship.rules"] = "\n".join([comment(_KINSHIP), *(_long_set(name, kin[name]) for name in used)])
    named = [link for own in links.values() for link in own]
    readings = [link for link in ("LWords", "LContext") if link in named]
    files["ld/main.orders"] = "# The order of the links.\n" + f"\n<Main>\n{' '.join(readings)}\n" * bool(readings)
    if not readings:
        files["ld/words.links"] = "# No word of the treebank needed a rule to choose among its readings.\n"
    topics = [link_of(each) for each in TOPICS if link_of(each) in named]
    if not topics:
        raise InputError("no construction of the treebank is parsed rightly even once: give more sentences")
    files["dtc/main.orders"] = _ORDER.format("\n  ".join(topics), "LRoot" * ("dtc/root.links" in files))
    return files


def _long_set(name: str, members: Sequence[str]) -> str:
    lines = textwrap.wrap(atoms(members).replace("|", "| "), WIDTH, break_long_words=False, break_on_hyphens=False)
    return f"${name} =" + "".join(f"\n  {line.replace(' ', '')}" for line in lines) + ";\n"


def link_of(topic: str) -> str:
    return "L" + topic.title().replace("-", "")
