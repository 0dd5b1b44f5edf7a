"""Rewrites dictionaries/german/generated/."""

from __future__ import annotations

import argparse
from pathlib import Path

from tools.german_dictionary.build import build
from tools.german_dictionary.sources import read_sources


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m tools.german_dictionary", description=__doc__)
    parser.add_argument("--folder", type=Path, default=Path(__file__).parents[2] / "dictionaries/german")
    folder = parser.parse_args().folder
    try:
        for name, text in build(folder, read_sources()).items():
            path = folder / "generated" / name
            path.write_text(text, encoding="utf-8", newline="\n")
            print(f"{path}: {sum(line.endswith(';') for line in text.splitlines())} articles")
    except ModuleNotFoundError as error:
        parser.exit(2, f"{error}. The build needs the extra 'dictionary': pip install -e '.[dictionary]'\n")
    except OSError as error:
        parser.exit(2, f"{error}\n")


if __name__ == "__main__":
    main()
