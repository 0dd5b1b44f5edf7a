"""The stage `words`: from text to sentences of tokens with their readings."""
