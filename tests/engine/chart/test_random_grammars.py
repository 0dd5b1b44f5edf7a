"""Properties of the processor, on small grammars drawn at random from fixed seeds."""

import itertools
import random

import pytest

import ucp
from ucp.engine.chart.edges import parts
from ucp.engine.chart.forest import Forest
from ucp.engine.procedures import memory

SEEDS = range(70)


def operation(draw, depth):
    atoms = draw.choice(["'a", "'b", "{'a 'b}"])
    own, theirs = (f"<{root} {draw.choice('fg')}>" for root in "&*")
    simple = [
        f"<* word> = {atoms}", f"{theirs} = {atoms}", f"{own} :=: {atoms}", f"{own} :=: {theirs}", theirs,
        f"not {theirs}", f"{theirs} :=: {atoms}", f"{theirs} = {own}", "<& f> :=: <& g>", f"{own} :=: <* word>",
        f"score(-{draw.randint(1, 4)})", f"process(r{draw.randrange(3)})", f"majorprocess(r{draw.randrange(3)})",
        "merge(has.f)", "advance", "continue",
    ]  # fmt: skip
    if depth and draw.random() < 0.25:
        one, other = operation(draw, depth - 1), operation(draw, depth - 1)
        return draw.choice([f"({one} / {other})", f"({one} // {other})", f"(if {one} then {other})"])
    return draw.choice(simple)


def alternative(draw):
    stretches = [", ".join(operation(draw, 2) for _ in range(draw.randint(1, 2))) for _ in range(draw.randint(1, 2))]
    ending = draw.choice(["store"] * 6 + ["minorstore"] * (len(stretches) - 1))
    return ", advance, process(top), ".join(stretches) + ", " + ending


@pytest.fixture
def random_parser(grammar_folder):
    def load(seed):
        draw = random.Random(seed)
        rules = [f"r{n}: {' // '.join(alternative(draw) for _ in range(2))};" for n in range(3)]
        rewriting = "<* word> = 'c, store([word: 'a], [word: 'b])"
        top = f"top: process(r0), process(r1), process(words) // {rewriting}; has.f: <* f>;"
        words = ":key word; :otherwise <* word>, store([f: 'b]); a store([g: 'a]), majorprocess(r2);"
        text = " ".join(draw.choices("aabc", k=draw.randint(1, 2)))
        return ucp.load(grammar_folder("\n".join([top, *rules]), words=words)), text

    return load


def finished(parser, text, **options):
    processor = parser.spanning.processor(text, **options)
    processor.run()
    assert not processor.limit_reached
    return processor


def picture(edges):
    return sorted(
        (edge.start.position, edge.end.position, edge.is_active, str(edge.structure), len(edge.links)) for edge in edges
    )


def test_the_chart_is_the_same_under_every_order_and_without_shortcuts(random_parser):
    sizes = []
    for seed in SEEDS:
        parser, text = random_parser(seed)
        plain = picture(finished(parser, text, shortcuts=False).chart.edges)
        sizes.append(len(plain))
        for order in ("depth", "breadth", "random", "best"):
            processor = finished(parser, text, order=order, seed=seed)
            assert [row[:4] for row in picture(processor.chart.inactive_edges())] == [r[:4] for r in plain if not r[2]]
            assert picture(processor.chart.edges) == picture(finished(parser, text).chart.edges), (seed, order)
    assert sum(size > 40 for size in sizes) > 10


def test_stepping_gives_the_chart_of_a_run(random_parser):
    for seed in SEEDS[:10]:
        parser, text = random_parser(seed)
        processor, draw = parser.spanning.processor(text), random.Random(seed)
        while processor.has_work():
            processor.step(draw.choice(processor.agenda.upcoming()))
        assert picture(processor.chart.edges) == picture(finished(parser, text).chart.edges)


def all_scores(edge, above=()):
    """The score of each derivation without a cycle, by plain recursion."""
    for link in edge.links if edge not in above else ():
        for scores in itertools.product(*(list(all_scores(part, (*above, edge))) for part in parts(link))):
            yield link[2].score + sum(scores)


def small_forests(random_parser):
    for seed in SEEDS:
        parser, text = random_parser(seed)
        processor = finished(parser, text, shortcuts=False)
        if sum(len(edge.links) for edge in processor.chart.inactive_edges()) < 60:
            yield parser, text, Forest(processor.results(), parser.grammar)


def test_counts_and_the_n_best_agree_with_listing_and_sorting(random_parser):
    ambiguous = 0
    for _, _, forest in small_forests(random_parser):
        if forest.count < 3000:
            expected = sorted((score for edge in forest.edges for score in all_scores(edge)), reverse=True)
            assert forest.count == len(expected)
            assert [derivation.score for derivation in forest.derivations()] == expected
            ambiguous += len(set(expected)) > 1
    assert ambiguous >= 5


def test_bundles_change_no_count_and_no_score(random_parser, monkeypatch):
    monkeypatch.setattr(memory, "SMALLEST", 2)
    with_bundles = 0
    for parser, text, plain in small_forests(random_parser):
        processor = finished(parser, text)
        bundled = Forest(processor.results(), parser.grammar)
        assert bundled.count == plain.count
        assert [each.score for each in bundled.best(20)] == [each.score for each in plain.best(20)]
        with_bundles += any(link[2].members for edge in processor.chart.edges for link in edge.links)
    assert with_bundles >= 3
