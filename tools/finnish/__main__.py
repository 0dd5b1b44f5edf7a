"""Rewrites dictionaries/finnish/generated/."""

from __future__ import annotations

import argparse
import tomllib
from pathlib import Path

from formalism.decoding import read_source
from formalism.diagnostics import GrammarError
from formalism.procedural import nodes
from formalism.procedural.reader import read_dictionary
from tools.finnish.build import Builder, Edited

HERE = Path(__file__).parent
HEADER = """\
# Finnish {name}. Made by `python -m tools.finnish`: do not edit, but put a better article in ../edited/.
# From the Finnish table of simplemma (Adrien Barbaresi; ODbL 1.0, and Wiktionary's contributors, CC BY-SA 4.0) and
# the Finnish list of wordfreq (Robyn Speer; CC BY-SA 4.0). See docs/credits.md.

"""
_VERBS, _NO_WORDS = {"verb", "auxiliary"}, {"prefix", "interjection", "form.of"}


def edited_headwords(folder: Path) -> Edited:
    verbs, others = set[str](), set[str]()
    for path in [folder / "nouns.dict", folder / "adjectives.dict", *folder.glob("edited/*.dict")]:
        for entry in read_dictionary(read_source(path)):
            if isinstance(entry, nodes.ArticleEntry):
                calls = {node.name for node in nodes.walk(entry.body) if isinstance(node, nodes.Call)}
                if calls.isdisjoint(_NO_WORDS):
                    (others if calls.isdisjoint(_VERBS) else verbs).add(entry.headword)
    return Edited(verbs, others)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m tools.finnish", description=__doc__)
    parser.add_argument("--language", type=Path, default=HERE / "finnish.toml", help="the tables of types")
    parser.add_argument("--folder", type=Path, default=HERE.parents[1] / "dictionaries/finnish", help="the dictionary")
    arguments = parser.parse_args()
    try:
        from simplemma.strategies.dictionaries import DefaultDictionaryFactory
        from wordfreq import get_frequency_dict

        language = tomllib.loads(arguments.language.read_text(encoding="utf-8"))
        edited = edited_headwords(arguments.folder)
        lemma_of = dict(DefaultDictionaryFactory().get_dictionary(language["code"]).items())
        frequency = {form: share * 1e6 for form, share in get_frequency_dict(language["code"], "large").items()}
        for name, articles in Builder(language, lemma_of, frequency, edited).files().items():
            path = arguments.folder / "generated" / f"{name}.dict"
            path.write_text(HEADER.format(name=name) + "\n".join(articles) + "\n", encoding="utf-8", newline="\n")
            print(f"{path}: {len(articles)} articles")
    except ModuleNotFoundError as error:
        parser.exit(2, f"{error}. The build needs: pip install simplemma wordfreq\n")
    except (OSError, GrammarError, tomllib.TOMLDecodeError) as error:
        parser.exit(2, f"{error}\n")


if __name__ == "__main__":
    main()
