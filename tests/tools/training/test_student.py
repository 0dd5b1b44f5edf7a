from dataclasses import replace

import numpy as np
import pytest

torch = pytest.importorskip("torch")

from formalism.diagnostics import InputError
from ucp.ground.annotation import TreebankSentence, TreebankWord
from ucp.ground.results import Draft, Reading, Segment
from ucp.stages.ranking.network import NetworkScorer
from ucp.stages.ranking.weights import Matrix, Sizes
from ucp.tools.training.checkpoints import work_folder
from ucp.tools.training.examples import Batch, Vocabulary
from ucp.tools.training.loss import marginals
from ucp.tools.training.model import Model
from ucp.tools.training.settings import Settings
from ucp.tools.training.student import from_treebank
from ucp.tools.training.targets import Annotated

SMALL = Sizes(embedding=16, state=24, layers=2, arc=24, label=16)


def trained(sentences, epochs, seed=1, drafts=True, work=None, progress=lambda *_: None):
    vocabulary = Vocabulary(sentences, ["class"], [], drafts)
    return from_treebank(sentences, vocabulary, Settings(epochs, seed, sizes=SMALL), work_folder(work), progress)


def content(weights, folder):
    weights.save(folder / "weights")
    return (folder / "weights").read_bytes()


def pair(head, tags=("X",), deprel="dep"):
    """Two like words, of which `head` is the root."""
    words = [
        TreebankWord(n, "w", "w", tags[0 if n == head else -1], head=0 if n == head else head, deprel=relation)
        for n, relation in enumerate(["root", deprel] if head == 1 else [deprel, "root"], 1)
    ]
    readings = [Reading("w", tag, {}, {}) for tag in tags]
    segments = [Segment("w", 0, 0, readings, draft=Draft(readings[0], w.head, "dep", "rule")) for w in words]
    return Annotated(TreebankSentence(words), segments)


@pytest.mark.parametrize("drafts", [True, False])
def test_numpy_computes_what_pytorch_does(clauses, drafts, monkeypatch):
    monkeypatch.setattr("ucp.stages.ranking.layers._INPUT_LEVELS", 2**16)  # or rounding would hide a small fault
    torch.manual_seed(0)
    vocabulary = Vocabulary(clauses, ["class"], [], drafts)
    model = Model(replace(SMALL, layers=3), vocabulary).eval().requires_grad_(False)
    for parameter in model.maps.parameters():
        torch.nn.init.normal_(parameter, std=0.2)
        if parameter.dim() == 2:  # as in the file
            levels, scales, _ = Matrix.rounded(parameter.numpy())
            parameter.copy_(torch.from_numpy(levels * scales[:, None]))
    some = clauses[:5]
    outputs = model(Batch.of(list(vocabulary.examples(some))))
    heads, end = marginals(outputs.heads, outputs.layout).numpy(), 0
    for clause, scores in zip(some, NetworkScorer(model.export("")).score([c.segments for c in some]), strict=True):
        start, end = end + 1, end + 1 + len(clause.segments)
        assert np.array(scores.heads) == pytest.approx(heads[start:end, : end - start + 1], abs=1e-3)
        for token, (word, row) in enumerate(zip(clause.gold.words, scores.readings, strict=True), start):
            assert np.exp(row) == pytest.approx(outputs.readings[token, : len(row)].softmax(0).numpy(), abs=1e-3)
            labels = model.labels(outputs, torch.tensor([token]), torch.tensor([word.head]))[0].softmax(0)
            assert list(scores.labels(word.head, word.id).values()) == pytest.approx(labels.tolist(), abs=1e-3)


def test_what_is_learnt_carries_over_to_new_words(clauses):
    scorer = NetworkScorer(trained(clauses, 12))
    for clause in clauses[:10]:
        new = [
            Segment("blick", 0, 0, [Reading("blick", "VERB", {}, {}), Reading("blick", "NOUN", {}, {})])
            if len(segment.readings) > 1
            else segment
            for segment in clause.segments
        ]
        (scores,) = scorer.score([new])
        for word, segment, readings, heads in zip(clause.gold.words, new, scores.readings, scores.heads, strict=True):
            labels = scores.labels(word.head, word.id)
            found = segment.readings[np.argmax(readings)].upos, np.argmax(heads), max(labels, key=labels.get)
            assert found == (word.upos, word.head, word.deprel)


def test_the_network_learns_to_follow_a_draft_where_nothing_else_tells():
    pairs = [pair(1), pair(2)]
    first, second = NetworkScorer(trained(pairs * 40, 8)).score([each.segments for each in pairs])
    assert first.heads[0][0] > 0.8 > 0.2 > second.heads[0][0]


def test_arcs_follow_a_reading_that_ld_has_settled():
    pairs = [pair(head, ("VERB", "NOUN")) for head in (1, 2)]
    scorer = NetworkScorer(trained(pairs * 80, 12, drafts=False))
    first, second = (replace(segment, draft=None) for segment in pairs[0].segments)
    verb, noun = scorer.score([[replace(first, readings=[reading]), second] for reading in first.readings])
    assert verb.heads[0][0] > 0.8 > 0.2 > noun.heads[0][0]


def test_an_open_arc_is_not_learnt():
    open_pair = pair(2, deprel="_")
    open_pair.gold.words[1].deprel = "_"
    weights = trained([pair(1), *[open_pair] * 3] * 20, 8, drafts=False)
    assert weights.labels == ["dep", "root"]
    assert NetworkScorer(weights).score([open_pair.segments])[0].heads[0][0] > 0.8


def test_the_seed_decides_the_weights(clauses, tmp_path):
    first, again, other = (content(trained(clauses, 1, seed), tmp_path) for seed in (1, 1, 2))
    assert first == again != other


def test_training_that_is_stopped_goes_on_to_the_same_weights(clauses, tmp_path):
    def stop(work, done, total, remark):
        if done > total / 2:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        trained(clauses, 3, work=tmp_path / "work", progress=stop)
    reports = []
    resumed = trained(clauses, 3, work=tmp_path / "work", progress=lambda *report: reports.append(report))
    _, done, total, remark = reports[0]
    assert remark == "resumed" and 0 < done < total
    assert content(resumed, tmp_path) == content(trained(clauses, 3), tmp_path)


def test_work_on_other_sentences_is_not_taken_up(clauses, tmp_path):
    trained(clauses[:20], 1, work=tmp_path)
    assert content(trained(clauses[20:], 1, work=tmp_path), tmp_path) == content(trained(clauses[20:], 1), tmp_path)


@pytest.mark.parametrize("damage", ["cut", "pickle"])
def test_a_damaged_checkpoint_is_named(clauses, tmp_path, damage):
    trained(clauses, 1, work=tmp_path)
    (path,) = tmp_path.glob("*.npz")
    if damage == "cut":
        path.write_bytes(path.read_bytes()[:1000])
    else:
        np.savez(path, outline=np.array([{}], object))
    with pytest.raises(InputError, match=f"{path.name}: the checkpoint is damaged"):
        trained(clauses, 1, work=tmp_path)
