"""The stage `phrases`: a chart over the words of a sentence."""
