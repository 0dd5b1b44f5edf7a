"""The parse list and its structures, against brute force over the three conditions."""

import random
from itertools import combinations, islice, product
from math import comb, log2

import pytest

from ucp.stages.casedependency.parse_list import ParseList, PhraseReading
from ucp.stages.casedependency.structures import Dependency, Structures


def fill(phrases, relations, may_end=lambda _: True, **options):
    parse_list = ParseList(phrases, relations, may_end, **options)
    return parse_list, list(parse_list.fill())


def random_sentence(seed, most_phrases=5):
    """Phrases whose readings are their own nodes, a random relation table, and the readings that may end."""
    chance = random.Random(seed)
    most_readings, density = chance.choice([1, 2, 2]), chance.choice([0.2, 0.4, 0.6])
    phrases = [
        [PhraseReading(phrase, reading) for reading in range(chance.randint(1, most_readings))]
        for phrase in range(chance.randint(1, most_phrases))
    ]
    nodes = [node for phrase in phrases for node in phrase]
    table = {pair: [name for name in "abc" if chance.random() < density] for pair in combinations(nodes, 2)}
    roots = {node for node in phrases[-1] if chance.random() < 0.85}
    return phrases, lambda dependent, governor: table[dependent, governor], roots.__contains__


def brute_force(phrases, relations, may_end):
    for nodes in product(*phrases):
        if not may_end(nodes[-1]):
            continue
        head_final = [
            [Dependency(node, later, name) for later in nodes[node.phrase + 1 :] for name in relations(node, later)]
            for node in nodes[:-1]
        ]
        for arcs in product(*head_final):
            crossed = any(b.dependent.phrase < a.governor.phrase < b.governor.phrase for a, b in combinations(arcs, 2))
            repeated = len({(arc.governor, arc.relation) for arc in arcs}) < len(arcs)
            if not crossed and not repeated:
                yield arcs, nodes[-1]


def arbitrary_cost(dependency):
    return (7 * dependency.dependent.phrase + 3 * sum(dependency.governor) + ord(dependency.relation)) % 5 - 1


def test_the_structures_are_those_of_brute_force_cheapest_first():
    counts = []
    for seed in range(400):
        sentence = random_sentence(seed, most_phrases=6)
        expected = sorted(brute_force(*sentence))
        parse_list, _ = fill(*sentence)
        structures = Structures(parse_list, arbitrary_cost)
        listed = list(structures)
        assert sorted((each.dependencies, each.root) for each in listed) == expected, seed
        assert structures.count == len(expected), seed
        assert parse_list.accepts == bool(expected), seed
        assert [each.cost for each in listed] == sorted(sum(map(arbitrary_cost, arcs)) for arcs, _ in expected), seed
        counts.append(len(expected))
    assert counts.count(0) > 20 and max(counts) > 1000


def test_the_faster_step_registers_the_same_items():
    steps = set()
    for seed in range(200):
        sentence = random_sentence(seed, most_phrases=9)
        (_, faster), (_, plain) = fill(*sentence), fill(*sentence, faster_step=False)
        assert {item[1:] for item in faster} == {item[1:] for item in plain}, seed
        steps |= {item.step for item in faster}
    assert steps == {"2", "3", "3'"}


def test_a_relation_for_each_dependent_gives_the_catalan_numbers():
    parse_list, _ = fill([[phrase] for phrase in range(9)], lambda dependent, _: [str(dependent)])
    assert Structures(parse_list).count == comb(16, 8) // 9


def test_listing_is_lazy():
    parse_list, _ = fill([["x"]] * 50, lambda *_: "ab")
    structures = Structures(parse_list)
    assert structures.count > 10**20
    assert len(set(islice(structures, 5))) == 5


@pytest.mark.parametrize(("readings", "exponent"), [("x", 2), ("xy", 3)])
def test_operations_grow_as_the_square_when_unambiguous_and_as_the_cube_at_worst(readings, exponent):
    def operations(length):
        return fill([readings] * length, lambda one, other: "ab" if one == other else "")[0].operations

    assert log2(operations(80) / operations(40)) == pytest.approx(exponent, abs=0.15)


def test_counting_grows_as_the_square_when_each_phrase_has_few_governors():
    def operations(length):
        parse_list, _ = fill([[each] for each in range(length)], lambda one, other: "ab" if other - one <= 3 else "")
        return Structures(parse_list).operations

    assert log2(operations(80) / operations(40)) == pytest.approx(2, abs=0.15)


def test_the_stranded_phrase_is_the_last_without_a_governor():
    parse_list, _ = fill(["n", "n", "n", "v"], lambda _, governor: "a" if governor == "v" else "")
    assert (parse_list.accepts, parse_list.stranded) == (False, 1)


def test_no_phrases_have_no_structure():
    structures = Structures(fill([], lambda *_: "a")[0])
    assert (structures.count, list(structures)) == (0, [])
