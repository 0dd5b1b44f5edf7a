"""A grammar from a treebank: paradigms, articles, a guesser, and the rules of LD and DTC with their weights."""
