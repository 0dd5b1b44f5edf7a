"""Rewrites dictionaries/swedish/generated/."""

from __future__ import annotations

import argparse
from pathlib import Path

from formalism.diagnostics import GrammarError
from tools.dictionary.build import build
from tools.dictionary.paradigms import read_language
from tools.dictionary.sources import read_sources

HERE = Path(__file__).parent


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m tools.dictionary", description=__doc__)
    parser.add_argument("--language", type=Path, default=HERE / "swedish.toml", help="the paradigm tables")
    parser.add_argument("--folder", type=Path, default=HERE.parents[1] / "dictionaries/swedish", help="the dictionary")
    parser.add_argument(
        "--hunspell", type=Path, default=Path("/usr/share/hunspell/sv_SE"), help="its .aff and .dic, less the suffix"
    )
    arguments = parser.parse_args()
    try:
        language = read_language(arguments.language)
        files = build(arguments.folder, language, read_sources(language.code, arguments.hunspell))
        for name, text in files.items():
            path = arguments.folder / "generated" / name
            path.write_text(text, encoding="utf-8", newline="\n")
            print(f"{path}: {sum(line.endswith(';') for line in text.splitlines())} articles")
    except ModuleNotFoundError as error:
        parser.exit(2, f"{error}. The build needs: pip install simplemma wordfreq\n")
    except (OSError, GrammarError) as error:
        parser.exit(2, f"{error}\n")


if __name__ == "__main__":
    main()
