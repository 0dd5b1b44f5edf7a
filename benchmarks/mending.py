"""Does a mend hold in both modes, carry over to a sibling sentence, and leave other text alone?

    python benchmarks/mending.py TEXT_FILE

Each case has two analyses, and mend is asked for one that the default mode did not choose. The first 200 sentences of
the file are the other text. The narrowest proposals are saved in one extension, and the facts are then checked with
that grammar as it is on disk.
"""

from __future__ import annotations

import sys
import tempfile
import tomllib
from itertools import islice
from pathlib import Path

import ucp
from formalism.decoding import read_file
from formalism.facts import read_fact
from ucp.ground.settings import Settings
from ucp.tools.editing.workspace import Workspace
from ucp.tools.holding import Findings, holds
from ucp.tools.mending.bench import Bench
from ucp.tools.mending.corpus import Corpus
from ucp.tools.mending.edits import Edit
from ucp.workbench import mend

CASES = tomllib.loads(Path(__file__).with_name("mending.toml").read_text(encoding="utf-8"))["case"]
OTHERS, MOST_CHANGED = 200, 2


def verdicts(bench: Bench, text: str, fact: str) -> list[bool]:
    """In the default mode, and by rules alone."""
    (outcome,) = bench.parse(bench.read(text, Edit()), Edit())
    return [holds(read_fact(fact), [Findings(sentence)]) for sentence in outcome.values()]


def main(path: str) -> None:
    ucp.collect_seldom()
    base = Bench(Workspace("swedish", Settings()))
    others = islice(base.parser.stream(read_file(path), stop_after="words"), OTHERS)
    corpus = Corpus(base, "\n".join(" ".join(each.text.split()) for each in others), "lines")
    asked = []
    with tempfile.TemporaryDirectory() as folder:
        extension = Workspace("swedish", Settings(), folder)
        for case in CASES:
            facts = next(pair for pair in case["facts"] if not verdicts(base, case["text"], pair[0])[0])
            edits = [each.edit for each in mend(base.workspace, case["text"], facts[:1]).proposals[:1]]
            asked.append((case, facts, sum(len(corpus.changed_by(edit)) for edit in edits)))
            for edit in edits:
                extension.make(edit.patch())
        extension.save()
        mended, passed = Bench(Workspace(folder, Settings())), 0
        for case, (fact, carried), changed in asked:
            own, sibling = all(verdicts(mended, case["text"], fact)), all(verdicts(mended, case["sibling"], carried))
            passed += own and sibling and changed <= MOST_CHANGED
            anyway = " (anyway)" * all(verdicts(base, case["sibling"], carried))
            print(f"{case['text']}  {fact}: both modes {own}, sibling {sibling}{anyway}, changes {changed}")
    print(f"{passed} of {len(CASES)} hold, carry over, and change at most {MOST_CHANGED} of {len(corpus.sentences)}")


if __name__ == "__main__":
    main(*sys.argv[1:])
