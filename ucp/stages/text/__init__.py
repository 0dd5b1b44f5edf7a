"""From text to sentences of tokens with readings, and their phrases. See docs/running-text.md."""
