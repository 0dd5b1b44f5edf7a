from dataclasses import replace

import numpy as np
import pytest

from ucp.ground.annotation import TreebankSentence, TreebankWord
from ucp.ground.results import Draft, Reading, Segment
from ucp.stages.ranking.network import NetworkScorer
from ucp.stages.ranking.trees import arc_marginals
from ucp.stages.ranking.weights import Sizes
from ucp.tools.training.examples import Annotated, Batch, Example, Examples
from ucp.tools.training.settings import Settings

torch = pytest.importorskip("torch")

from ucp.tools.training.fitting import fit  # noqa: E402
from ucp.tools.training.model import Model  # noqa: E402

SMALL = Sizes(embedding=16, state=24, layers=2, arc=24, label=16)


def quietly(*_):
    pass


def test_numpy_computes_what_pytorch_does(examples, clauses):
    torch.manual_seed(0)
    model = Model(replace(SMALL, layers=3), examples).eval()
    for parameter in model.parameters():
        torch.nn.init.normal_(parameter, std=0.25)
    joined = Example._make(map(np.concatenate, zip(*examples.examples[:5], strict=True)))
    masks = (np.ones(len(each), np.float32) for each in (joined.word_features, joined.reading_features, joined.heads))
    with torch.no_grad():
        outputs = model(Batch(joined, *masks))
    scorer, end = NetworkScorer(model.export(examples, "")), 0
    for (gold, segments), scores in zip(clauses, scorer.score([c.segments for c in clauses[:5]]), strict=False):
        start, end = end + 1, end + 1 + len(segments)
        heads = outputs.heads[start:end, : len(segments) + 1].softmax(1).numpy()
        assert np.array(scores.heads) == pytest.approx(arc_marginals(heads), abs=0.03)
        for token, (word, row) in enumerate(zip(gold.words, scores.readings, strict=True), start):
            assert np.exp(row) == pytest.approx(outputs.readings[token, : len(row)].softmax(0).numpy(), abs=0.03)
            labels = list(scores.labels(word.head, word.id).values())
            assert labels == pytest.approx(outputs.labels[token].softmax(0).tolist(), abs=0.03)


def test_what_is_learnt_carries_over_to_new_words(examples, clauses):
    scorer = NetworkScorer(fit(examples, Settings(epochs=10, sizes=SMALL), quietly))
    for gold, segments in clauses[:10]:
        new = [
            Segment("blick", 0, 0, [Reading("blick", "VERB", {}, {}), Reading("blick", "NOUN", {}, {})])
            if len(segment.readings) > 1
            else segment
            for segment in segments
        ]
        (scores,) = scorer.score([new])
        for word, segment, readings, heads in zip(gold.words, new, scores.readings, scores.heads, strict=True):
            labels = scores.labels(word.head, word.id)
            found = segment.readings[np.argmax(readings)].upos, np.argmax(heads), max(labels, key=labels.get)
            assert found == (word.upos, word.head, word.deprel)


def test_the_network_learns_to_follow_a_draft_where_nothing_else_tells():
    def pair(head):
        words = [
            TreebankWord(n, "w", "w", "X", head=0 if n == head else head, deprel="root" if n == head else "dep")
            for n in (1, 2)
        ]
        reading = Reading("w", "X", {}, {})
        segments = [Segment("w", 0, 0, [reading], draft=Draft(reading, w.head, "dep", "rule")) for w in words]
        return Annotated(TreebankSentence(words), segments)

    pairs = [pair(1), pair(2)]
    scorer = NetworkScorer(fit(Examples(pairs * 40, [], []), Settings(epochs=8, sizes=SMALL), quietly))
    first, second = scorer.score([each.segments for each in pairs])
    assert first.heads[0][0] > 0.8 > 0.2 > second.heads[0][0]


def test_the_seed_decides_the_weights(examples, tmp_path):
    def trained(seed):
        fit(examples, Settings(epochs=1, seed=seed, sizes=SMALL), quietly).save(tmp_path / "weights")
        return (tmp_path / "weights").read_bytes()

    assert trained(1) == trained(1) != trained(2)
