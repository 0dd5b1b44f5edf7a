"""What is said of unknown words."""

from ucp.textio.treebank import read_sentences
from ucp.tools.induction import kinship
from ucp.tools.induction.guesses import RareWord, guesses_for


def test_an_ending_gives_its_tag_even_if_it_is_too_short_to_give_the_lemma():
    verbs = [RareWord(f"kant{letter}s", "kanti", "VERB", ()) for letter in "aeouy"]
    nouns = [RareWord(f"dom{letter}", f"dom{letter}", "NOUN", ()) for letter in "bcdfghklm"]
    best = next(each for each in guesses_for([*verbs, *nouns], False) if each.affix == "s")
    assert (best.upos, best.replacement, best.weight) == ("VERB", "s", 0)


def test_a_word_is_akin_to_other_words_and_not_to_itself():
    rows = ("kantas VERB", "kantis VERB", "ĉevalo NOUN", "sub ADP", "hodiaŭ ADV")
    lines = ["{}\t{}\t_\t{}\t_\t_\t_\t_\t_\t_".format(at, *row.split()) for at, row in enumerate(rows, 1)]
    (sentence,) = read_sentences(lines)
    assert kinship.Kinship(sentence.words).tests("Marĉevalo") == [("ends-like", "noun-ends")]
    assert list(kinship.tests_as_new(sentence.words)) == [*[[("starts-like", "verb-starts")]] * 2, [], [], []]
