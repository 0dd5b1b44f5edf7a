"""What the word lists in the package pythainlp say of Thai words. Its taggers for UD Thai-TUD are left alone."""

from __future__ import annotations

import json
import re
import sqlite3
from bisect import bisect_right
from collections import Counter, defaultdict
from contextlib import closing
from dataclasses import dataclass
from importlib.metadata import distribution
from pathlib import Path

IS_THAI = re.compile("[ก-ฮะ-ฺเ-ๅ็-๎]+").fullmatch
_ORCHID = {"NCMN": "NOUN", "NPRP": "PROPN", "VACT": "VERB", "VSTA": "VERB", "VATT": "ADJ", "ADVN": "ADV", "ADVP": "ADV"}
_WORDNET = {"n": "NOUN", "v": "VERB", "a": "ADJ", "s": "ADJ", "r": "ADV"}
_NAMES = ("person_names_female_th.txt", "person_names_male_th.txt", "family_names_th.txt")
# WordNet 3.0 keeps its synsets in the order of their topics. These are the offsets at which the topics begin.
_TOPICS = {
    "n": {
        0: "", 34479: "event", 1313093: "animal", 2665985: "thing", 4615866: "abstract", 5216365: "body",
        5611302: "abstract", 6251781: "text", 7283608: "event", 7479926: "abstract", 7555863: "food", 7938773: "group",
        8489497: "place", 9178727: "abstract", 9186359: "place", 9483738: "human", 11408559: "event", 11529603: "plant",
        13240514: "money", 13423405: "event", 13575869: "measure", 13780180: "abstract", 14580897: "substance",
        15113229: "time",
    },
    "v": {
        0: "", 109660: "change", 584367: "thought", 730758: "speech", 1072262: "", 1759326: "feeling",
        1831531: "motion", 2105810: "perception", 2199590: "", 2603699: "state", 2756558: "",
    },
}  # fmt: skip


@dataclass
class Sources:
    words: set[str]
    frequencies: dict[str, int]
    """In the Thai National Corpus."""
    names: set[str]
    places: set[str]
    votes: dict[str, Counter[str]]
    """For each word, how many sources give it each tag."""
    meanings: dict[tuple[str, str], str]
    """By word and tag."""


def read_sources() -> Sources:
    folder = Path(str(distribution("pythainlp").locate_file("pythainlp/corpus")))

    def lines(name: str) -> list[str]:
        return (folder / name).read_text(encoding="utf-8-sig").splitlines()

    votes: dict[str, Counter[str]] = defaultdict(Counter)
    for name in "pos_orchid_unigram.json", "pos_ud_unigram-v0.2.json", "tdtb-unigram_tagger.json":
        for word, tag in json.loads("".join(lines(name))).items():
            votes[word].update({_ORCHID.get(tag, tag)} & {*_ORCHID.values()})
    topics: dict[tuple[str, str], Counter[str]] = defaultdict(Counter)
    with closing(sqlite3.connect(f"{(folder / 'wordnet_th.db').as_uri()}?mode=ro", uri=True)) as wordnet:
        for synset, word in wordnet.execute("select synsetid, li from word_synset order by li, synsetid"):
            offset, _, kind = synset.partition("-")
            starts = _TOPICS.get(kind, {0: ""})
            topics[word, _WORDNET[kind]][starts[[*starts][bisect_right([*starts], int(offset)) - 1]]] += 1
    for word, tag in topics:
        votes[word][tag] += 1
    pairs = (line.split("\t") for line in lines("tnc_freq.txt"))
    places = [*lines("countries_th.txt"), *(line.split(",")[0] for line in lines("thailand_provinces_th.csv"))]
    return Sources(
        set(filter(IS_THAI, lines("words_th.txt"))),
        {word: int(count) for word, count in pairs if IS_THAI(word)},
        {name for file in _NAMES for name in lines(file) if IS_THAI(name)},
        set(filter(IS_THAI, places)),
        dict(votes),
        {key: topic for key, each in topics.items() for topic, n in each.most_common(1) if 2 * n > each.total()},
    )
