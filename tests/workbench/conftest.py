"""Two small grammars of an invented language: one for a single chart, and one with every stage."""

import pytest

from ucp.frontends.repl.shell import Shell
from ucp.frontends.repl.terminal import Script, converse
from ucp.workbench import Session

WORDS = """\
:key word;
# Articles.
la det('f);     lo det('m);
mira noun('f);  # the sea
toro noun('m);
rema verb;
toro verb;
"""
CHART = {
    "grammar.toml": """\
format = 1
input = "tokens"
start = "words"
root = "is.clause"
rules = ["rules.ucp"]

[dictionaries]
words = ["words.dict"]
""",
    "words.dict": WORDS,
    "rules.ucp": """\
word(cat): <& cat> :=: $cat, store, advance, process(words);
det(gender): <& agr gender> :=: $gender, majorprocess(np), word('det);
noun(gender): <& agr gender> :=: $gender, word('noun);
verb: word('verb);

# An article and its noun.
np:
    <* cat> = 'det, <& agr> :=: <* agr>, advance,
    <* cat> = 'noun, <& agr> :=: <* agr>,
    <& cat> :=: 'np, store, majorprocess(clause);

clause: <* cat> = 'np, advance, <* cat> = 'verb, <& cat> :=: 'clause, store;
is.clause: <* cat> = 'clause;
""",
}
STAGED = {
    "grammar.toml": """\
format = 1
start = "words"
rules = ["rules.ucp"]
[dictionaries]
words = ["words.dict"]
[words]
test = "is.word"
feats = ["Gender"]
[text]
sentence = "sentence"
[phrases]
rules = ["phrases.ucp"]
[ld]
links = ["ld.links"]
[dtc]
links = ["dtc.links"]
[cca]
links = ["cca.links"]
""",
    "words.dict": WORDS.replace(":key word;", ":headword lemma;\n:otherwise(is.word) guess;") + '"." word(\'PUNCT);\n',
    "rules.ucp": """\
is.word: <* cat> = 'word;
word(upos): <& upos> :=: $upos, <& cat> :=: 'word, store, advance, process(words);
det(gender): <& gender> :=: $gender, majorprocess(np), word('DET);
noun(gender): <& gender> :=: $gender, word('NOUN);
verb: word('VERB);
guess: <* char> = 'z, advance, <* char> = 'u, verb;
sentence: if <* upos> = 'PUNCT then store else (advance, sentence);
""",
    "phrases.ucp": """\
np: <* upos> = 'DET, agree, advance, <* upos> = 'NOUN, agree, <& cat> :=: 'np, store;
agree: <& gender> :=: <* gender>;
""",
    "ld.links": "<LNouns> [ { noun-after-article: -[DET] & *[NOUN] -> select(*, [NOUN]) } ]\n",
    "dtc.links": """\
<LPhrases>
[
  # An article agrees with its noun.
  { article: *[DET] & +[NOUN] & agree(*.gender, +.gender) -> attach(+, *, det) }  # as in "la mira"
]
<LClauses>
[
  { subject: *[NOUN] & +[VERB ~has(nsubj)] -> attach(+, *, nsubj|obj) }
  { stop: -[VERB] & *[PUNCT] -> attach(-, *, punct) }
]
<LRoot once> [ { predicate: *[VERB] -> root(*) } ]
<Main> ranked( LPhrases LClauses ) LRoot
""",
    "cca.links": """\
<LCases>
[ { agent: *[deprel=nsubj] -> copy(*.case, AGT) }
  { function-word: *[deprel=det|punct] -> absorb(*) } ]
""",
}


def _written(folder, files):
    folder.mkdir()
    for name, text in files.items():
        (folder / name).write_text(text, encoding="utf-8")
    return folder


@pytest.fixture(autouse=True)
def _own_folders(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("XDG_STATE_HOME", str(tmp_path / "state"))
    monkeypatch.delenv("VISUAL", raising=False)


@pytest.fixture
def chart_grammar(tmp_path):
    return _written(tmp_path / "chart", CHART)


@pytest.fixture
def staged_grammar(tmp_path):
    return _written(tmp_path / "staged", STAGED)


class _EvenScores:
    """Every head is as likely as any other, and a subject is likelier than an object."""

    def __init__(self, segments):
        self.readings = [[-0.1 - 3 * rank for rank in range(len(segment.readings))] for segment in segments]
        self.heads = [[0.5] * (len(segments) + 1) for _ in segments]

    def labels(self, head, dependent):
        return {"nsubj": 0.8, "obj": 0.2, "det": 1.0, "punct": 1.0}


@pytest.fixture
def scorer():
    class Scorer:
        def score(self, sentences):
            return [_EvenScores(segments) for segments in sentences]

    return Scorer()


@pytest.fixture
def repl(capsys):
    """What a script prints, and what it complains of."""

    def run(grammar, script, **settings):
        converse(Shell(Session(grammar, **settings), Script(script.split("\n"))))
        printed, complaints = capsys.readouterr()
        assert "internal error" not in complaints
        return printed, complaints

    return run
