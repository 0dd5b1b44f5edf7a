"""The files of LD and DTC."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from formalism.diagnostics import InputError
from ucp.tools.induction.articles import EXAMPLE, comment
from ucp.tools.induction.conditions import CLASSES
from ucp.tools.induction.naming import TOPICS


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
_ORDER = """\
# All the rules offer their arcs at once, and the arc with most merit is made first. The word then leaves the row, so
# that its head and its other neighbour meet. A merit is the log-odds that the arc is right, and can be made now.

<Main>
at-once(
  {}
)
{}
"""


def link_files(rules: Sequence[Rule]) -> dict[str, str]:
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
    for stage in "ld", "dtc":
        used = [name for name in CLASSES if any(f"${name}" in rule.body for rule in rules if rule.stage == stage)]
        sets = "".join(f"${name} = {'|'.join(CLASSES[name])};\n" for name in used)
        files[f"{stage}/classes.rules"] = f"# Sets of tags.\n\n{sets}"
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


def link_of(topic: str) -> str:
    return "L" + topic.title().replace("-", "")
