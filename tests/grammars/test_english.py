import pytest

import ucp


@pytest.fixture(scope="module")
def english():
    return ucp.load("english")


def test_each_link_order_gives_its_tree(english):
    (sentence,) = english.parse("The robot moves the box in the room")
    room = [(tree[tree[7].head - 1].form, tree[7].deprel) for tree in sentence.trees]
    assert (sentence.status, room) == ("ok", [("box", "nmod"), ("moves", "obl")])


def test_orders_that_agree_give_one_tree(english):
    (sentence,) = english.parse("The red robot moves the box.")
    assert (sentence.status, len(sentence.trees)) == ("ok", 1)


def test_the_tree_whose_relations_all_map_is_chosen(english):
    (sentence,) = english.parse("She opens the door with a key.")
    assert (sentence.words[6].deprel, len(sentence.trees)) == ("obl", 2)
    assert [(arc.head, arc.case, arc.dependent) for arc in sentence.network] == [
        (2, "AGT", 1),
        (2, "OBJ", 4),
        (2, "INS", 7),
    ]


def test_the_stages_have_no_faults(english):
    assert english.stages.check() == []
