"""Builds the generated part of a dictionary from lists of word forms. Run it as `python -m tools.dictionary`."""
