import numpy as np
import pytest

from ucp.ground.annotation import TreebankSentence, TreebankWord
from ucp.ground.results import Draft, Reading, Segment
from ucp.stages.ranking.weights import Matrix, Sizes, Weights
from ucp.tools.training.examples import Vocabulary
from ucp.tools.training.targets import Annotated

NOUNS_OR_VERBS = ["fish", "duck", "watch", "train", "park", "book"]


def clause(rng):
    """'the ADJ* NOUN VERB the ADJ* NOUN', in which only the place tells a noun from a verb."""

    def phrase(relation):
        return [("the", "DET", "det"), *[("old", "ADJ", "amod")] * rng.integers(4), (None, "NOUN", relation)]

    subject, complement = phrase("nsubj"), phrase("obj")
    verb = len(subject) + 1
    words, segments = [], []
    for number, (form, upos, deprel) in enumerate([*subject, (None, "VERB", "root"), *complement], 1):
        tags = [upos] if form else ["NOUN", "VERB"]
        form = form or str(rng.choice(NOUNS_OR_VERBS))
        noun = verb - 1 if number < verb else verb + len(complement)
        head = 0 if number == verb else verb if number == noun else noun
        words.append(TreebankWord(number, form, form, upos, head=head, deprel=deprel))
        segments.append(Segment(form, 0, 0, [Reading(form, tag, {}, {"class": frozenset([tag])}) for tag in tags]))
        if rng.random() < 0.7:  # a draft that is mostly right
            is_right = rng.random() < 0.8
            segments[-1].draft = Draft(segments[-1].readings[0], head if is_right else None, deprel, f"{deprel}-rule")
    return Annotated(TreebankSentence(words), segments)


@pytest.fixture
def clauses():
    rng = np.random.default_rng(0)
    return [clause(rng) for _ in range(40)]


@pytest.fixture
def random_weights(clauses):
    known = Vocabulary(clauses, ["class"], [], drafts=True)
    rng, sizes = np.random.default_rng(1), Sizes()
    matrices = {
        name: Matrix.rounded(*(rng.normal(0, 0.1, shape).astype(np.float32) for shape in ((rows, columns), rows)))
        for name, rows, columns in sizes.shapes(len(known.features), len(known.labels))
    }
    return Weights("Random numbers, CC0", sizes, ["class"], [], known.labels, known.features, matrices)
