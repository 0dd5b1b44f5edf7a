"""Rewrites dictionaries/thai/generated/."""

from __future__ import annotations

import argparse
from importlib.metadata import PackageNotFoundError
from pathlib import Path

from formalism.diagnostics import UcpError
from tools.thai.articles import files_of
from tools.thai.scores import fit_scores
from tools.thai.sources import read_sources
from ucp.treebank import read_treebank


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m tools.thai", description=__doc__)
    parser.add_argument("treebank", type=Path, help="the training part of UD Thai-TUD")
    parser.add_argument("--folder", type=Path, default=Path(__file__).parents[2] / "dictionaries/thai/generated")
    arguments = parser.parse_args()
    try:
        treebank, sources = list(read_treebank(arguments.treebank)), read_sources()
        fitted = fit_scores(treebank, sources)
        for name, text in files_of(treebank, fitted.scores, sources).items():
            (arguments.folder / name).write_text(text, encoding="utf-8", newline="\n")
            print(f"{arguments.folder / name}: {text.count(';')} articles")
    except PackageNotFoundError:
        parser.exit(2, "The build needs: pip install '.[thai-dictionary]'\n")
    except (OSError, UcpError) as error:
        parser.exit(2, f"{error}\n")
    print(f"For [cut] in grammar.toml: unknown-cost = {-fitted.unknown:.1f}, character-cost = {-fitted.character:.2f}")


if __name__ == "__main__":
    main()
