import io
import random
from itertools import pairwise

import pytest

from formalism.diagnostics import InputError
from ucp.ground.annotation import MultiwordToken, TreebankSentence, TreebankWord
from ucp.textio.treebank import format_sentence
from ucp.tools.evaluation import Alignment, standard_scores

RELATIONS = ["nsubj", "nsubj:pass", "obj", "det", "case", "punct"]
FEATURES = [{}, {"Case": "Nom"}, {"Case": "Nom", "Typo": "Yes"}]


def cut(items, chance, rng):
    cuts = [0, *(i for i in range(1, len(items)) if rng.random() < chance), len(items)]
    return [items[start:end] for start, end in pairwise(cuts)]


def annotate(tokens, rng, contract):
    """A random annotation with few choices, so that two of them often agree."""
    sentence = TreebankSentence([])
    for token in tokens:
        forms = [token]
        if contract and len(token) > 1 and rng.random() < 0.3:
            forms = [token[0], token[1:]]
            sentence.multiword_tokens.append(MultiwordToken(len(sentence.words) + 1, len(sentence.words) + 2, token))
        for form in forms:
            earlier = len(sentence.words)
            head = rng.choice([earlier, earlier, 1]) if earlier else 0
            tags = rng.choice(["a", "a", "b", "_"]), rng.choice(["NOUN", "NOUN", "X"]), "_", rng.choice(FEATURES)
            sentence.words.append(
                TreebankWord(earlier + 1, form, *tags, head, rng.choice(RELATIONS) if head else "root")
            )
    return sentence


@pytest.mark.parametrize("seed", range(60))
def test_the_scores_agree_with_the_official_scorer(seed):
    udeval = pytest.importorskip("udtools.udeval")
    rng = random.Random(seed)
    tokens = cut("".join(rng.choices("abcdefghijklmnopqrstuvwxyzåäö", k=300)), 0.4, rng)
    gold = [annotate(part, rng, contract=seed % 2) for part in cut(tokens, 0.3, rng)]
    recut = [piece for pair in cut(tokens, 0.95, rng) for piece in cut("".join(pair), 0.05, rng)]
    system = [annotate(part, rng, contract=seed % 4 == 1) for part in cut(recut, 0.3, rng)]

    loaded = (udeval.load_conllu(io.StringIO("".join(map(format_sentence, s))), "", {}) for s in (gold, system))
    official = udeval.evaluate(*loaded)
    for name, score in standard_scores(Alignment(gold, system)).items():
        assert score == (official[name].correct, official[name].gold_total, official[name].system_total), name
        assert score.f1 == pytest.approx(100 * official[name].f1)


def test_a_split_token_costs_the_word_and_the_arcs_to_it():
    def sentence(*words):
        return TreebankSentence([TreebankWord(n, form, head=h, deprel="dep") for n, (form, h) in enumerate(words, 1)])

    gold = sentence(("see", 0), ("the", 3), ("t ex", 1))
    system = sentence(("see", 0), ("the", 3), ("t", 1), ("ex", 1))
    scores = standard_scores(Alignment([gold], [system]))
    assert (scores["Sentences"], scores["Words"], scores["LAS"]) == ((1, 1, 1), (2, 3, 4), (1, 3, 4))


def test_different_texts_are_refused_with_the_place():
    gold = TreebankSentence([TreebankWord(1, "apples")], file="gold.conllu", line=4)
    earlier = TreebankSentence([TreebankWord(1, "apply")], file="earlier.conllu")
    with pytest.raises(InputError, match="gold.conllu:4: .* has 'es' where earlier.conllu has 'y'"):
        Alignment([gold], [earlier])
