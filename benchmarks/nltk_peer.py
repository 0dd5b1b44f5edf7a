"""NLTK's side of the comparison: prints the number of trees of each line.  nltk_peer.py GRAMMAR < sentences"""

import sys
from pathlib import Path

import nltk


def main() -> None:
    path = Path(sys.argv[1])
    text = path.read_text(encoding="latin-1")
    if path.suffix == ".fcfg":
        parser = nltk.FeatureChartParser(nltk.grammar.FeatureGrammar.fromstring(text), max_time=None)
    else:
        parser = nltk.parse.IncrementalLeftCornerChartParser(nltk.CFG.fromstring(text))
    for line in sys.stdin:
        try:
            print(sum(1 for _ in parser.parse(line.split())))
        except ValueError:  # an unknown word
            print(0)


if __name__ == "__main__":
    main()
