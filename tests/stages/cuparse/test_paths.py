import itertools
import random

from ucp.stages.cuparse.dtc.paths import possible_paths


def test_paths_come_once_each_and_best_first():
    generator = random.Random(1)
    for _ in range(100):
        scores = [[-generator.randrange(5) for _ in range(generator.randint(1, 3))] for _ in range(5)]
        found = list(possible_paths(scores))
        assert sorted(tuple(path) for _, path in found) == list(itertools.product(*(range(len(r)) for r in scores)))
        losses = [sum(max(row) - row[k] for row, k in zip(scores, path, strict=True)) for _, path in found]
        assert [loss for loss, _ in found] == losses == sorted(losses)


def test_a_long_sentence_does_not_enumerate_its_paths(parse):
    result = parse("<L> [ { *[B] & wbind(+) -> attach(*, +, x) } ]", "w/A|B|C " * 100, settings="paths = 5")
    assert (result.status, len(result.trees)) == ("partial", 5)


def test_a_later_path_is_taken_if_only_it_gives_a_whole_tree(parse):
    rules = "<L> [ { *[N] & +[V] -> attach(+, *, nsubj), root(+) } ]"
    assert parse(rules, "dogs/N bark/N|V").status == "partial"
    result = parse(rules, "dogs/N bark/N|V", settings="paths = 2")
    assert (result.status, [word.upos for word in result.words], len(result.trees)) == ("ok", ["N", "V"], 1)
