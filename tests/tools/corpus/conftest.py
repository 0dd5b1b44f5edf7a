import random

import pytest

from ucp.tools.corpus import parallel
from ucp.tools.corpus.worker import Worker

BASE = """
format = 1
start = "words"
main = "words"
rules = ["*.ucp"]
[dictionaries]
words = ["words.dict"]
[limits]
sentence = 30
[words]
test = "is.word"
ignore = "\\u200B"
"""
RULES = """
is.word: <* cat> = 'word;
word(upos): <& upos> :=: $upos, <& cat> :=: 'word, store, advance, process(words);
# Every second stop ends a sentence, so that a reader that begins in the wrong place stays out of step.
sentence: if <* class> = 'stop then (advance, second.half) else (advance, sentence);
second.half: if <* gap> = 'break then minorstore else if <* class> = 'stop then store else (advance, second.half);
"""
WORDS = """
:headword lemma;
ka word('DET); mo word('NOUN); må word('VERB); lu word('PRON); "lu lu" word('INTJ);
"." <& class> :=: 'stop, word('PUNCT);
"""


@pytest.fixture
def own_grammar(tmp_path):
    """A folder whose grammar extends the one beside it, and reads running text."""
    files = {"base/grammar.toml": BASE, "base/rules.ucp": RULES, "base/words.dict": WORDS}
    files["own/grammar.toml"] = 'format = 1\nextends = "../base"\n[text]\nsentence = "sentence"\n'
    files["own/added.dict"] = "zu word('ADV);"
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(text, encoding="utf-8")
    return tmp_path / "own"


@pytest.fixture
def babble():
    def text(count, gaps=(" ",), words=("ka", "mo", "må", "ma\u030a", "lu", "lu", "zu", "mo."), seed=0):
        chance = random.Random(seed)
        return "".join(chance.choice(words) + chance.choice(gaps) for _ in range(count))

    return text


@pytest.fixture
def tasks(monkeypatch):
    """Puts a worker in this process in the place of the pool, and lists the tasks that it gets."""
    submitted = []

    class InlinePool:
        def __init__(self, job, size):
            self.worker, self.size = Worker(job), size

        def submit(self, task):
            submitted.append(task)
            return lambda: self.worker.run(task)

        def close(self):
            pass

    monkeypatch.setattr(parallel, "ProcessPool", InlinePool)
    return submitted
