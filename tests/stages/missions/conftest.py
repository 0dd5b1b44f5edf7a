import pytest

import ucp

WORDS = """
top: <* word>, process(words);
word(ms): <& ms> :=: $ms, <& cat> :=: 'word, store;
is.word: <* cat> = 'word;
"""
LETTERS = ":key word;\n:headword lemma;\n" + "".join(f"{each} word('{each.upper()});\n" for each in "abcd")


@pytest.fixture
def cap(grammar_folder):
    """A parser whose top mission is TOP. The words a, b, c and d have the types A, B, C and D."""

    def load(definitions, words="", table="", **settings):
        toml = f'[words]\ntest = "is.word"\n[missions]\nrules = ["syntax.cap"]\ntop = "TOP"\n{table}'
        folder = grammar_folder(WORDS, toml, words=LETTERS + words)
        (folder / "syntax.cap").write_text(definitions, encoding="utf-8")
        return ucp.load(folder, **settings)

    return load


@pytest.fixture
def shapes():
    """The results for a text, each as a bracketing of types."""

    def shape(arc):
        sons = " ".join(map(shape, arc.get("sons", {}).values()))
        return arc["ms"] + f"({sons})" * bool(sons)

    return lambda parser, text: sorted(map(shape, parser.parse(text)[0].analyses))
