import dataclasses
import random
import re
import shutil
import subprocess
from html.parser import HTMLParser
from xml.etree import ElementTree

import pytest

import ucp
from ucp.textio.formats import render
from ucp.textio.formats.pictures.chart import Bar, chart_picture
from ucp.textio.formats.pictures.figures import figures_of

ROBOT = "The robot moves the box in the room"
HOSTILE = '<script>alert("x")</script> &amp; ]]> \\N" ];x->y \x1b[31m'


@pytest.fixture(scope="module")
def english():
    return ucp.load("english")


class Page(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.attributes, self.text = set(), set(), ""
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.attributes.update(name for name, _ in attributes)

    def handle_data(self, data):
        self.text += data


def pictures(page):
    return [ElementTree.fromstring(picture) for picture in re.findall(r"<svg.*?</svg>", page, re.DOTALL)]


def titles(picture, style):
    return [group[0].text for group in picture if style in group.get("class", "").split()]


def test_the_page_has_each_arc_with_its_rule_and_each_reading(english):
    (sentence,) = english.parse(ROBOT)
    first, _, lattice = pictures(render(sentence, "html"))
    shown = {title.partition(" (")[0] for title in titles(first, "arc")}
    assert shown == {f"{word.deprel}: {word.rule}" for word in sentence.words} | {
        f"{arc.case}: {arc.rule}" for arc in sentence.network
    }
    assert len(titles(lattice, "box")) == sum(len(segment.all_readings) for segment in sentence.segments)
    assert len(titles(lattice, "chosen")) == len(sentence.words)


def test_users_text_stays_text_and_the_page_needs_nothing_else(english):
    html = render(english.parse(HOSTILE), "html")
    page = Page(html)
    assert '<script>alert("x")</script> &amp;' in page.text
    assert not {"script", "link", "img"} & page.tags
    assert not {"src", "href"} & page.attributes
    assert len(pictures(html)) == 2


def test_dot_keeps_users_text_inside_its_strings(english):
    graph = render(english.parse(HOSTILE), "dot")
    bare = re.sub(r'"(?:[^"\\]|\\.)*"', "", graph)
    assert not re.search(r'script|x->y|"', bare)
    assert "&amp;amp;" in graph
    assert "\\\\N" in graph


def test_dot_has_the_tree_and_the_network(english):
    graph = render(english.parse(ROBOT), "dot")
    assert 'w3 -> w2 [label="nsubj"' in graph
    assert 'w3 -> w2 [label="AGT"' in graph


@pytest.mark.skipif(not shutil.which("dot"), reason="needs Graphviz")
def test_graphviz_draws_networks_that_cut_across_the_tree(english):
    chance, (sentence,) = random.Random(0), english.parse(ROBOT + " in the room" * 4)
    sentences = english.parse(HOSTILE)
    for _ in range(30):
        words = [dataclasses.replace(word, head=chance.randrange(word.id)) for word in sentence.words]
        network = [ucp.CaseArc(*chance.sample(range(1, len(words) + 1), 2), "AGT", "any") for _ in range(12)]
        sentences.append(dataclasses.replace(sentence, words=words, network=network))
    done = subprocess.run(["dot", "-Tsvg"], input=render(sentences, "dot"), capture_output=True, text=True, check=False)
    assert (done.returncode, done.stderr, done.stdout.count("</svg>")) == (0, "", 31)


def test_a_chart_grammar_shows_its_best_derivation(parsed):
    sentence = parsed("top: <* word> = 'a, advance, <* word> = 'b, store([cat: 'pair]);", "a b")
    assert titles(pictures(render(sentence, "html"))[0], "chosen")[0].startswith("[cat: 'pair]")
    assert render(sentence, "dot").count("e0 -> ") == 2


def test_results_draw_themselves_in_a_notebook(english):
    sentences = english.parse(f"{ROBOT}\n{ROBOT}")
    assert len(pictures(sentences._repr_html_())) == 2 * len(pictures(sentences[0]._repr_html_())) == 6


def test_the_terminal_tree_fits_80_columns_and_disarms_control_characters(english):
    lines = render(english.parse(ROBOT + " in the room" * 20 + "\n" + HOSTILE)).splitlines()
    assert max(map(len, lines)) <= 80
    assert not any("\x1b" in line for line in lines)


@pytest.mark.parametrize("room", [420, 1100])
def test_a_long_sentence_is_broken_into_rows_that_hold_every_word_and_arc(english, room):
    (sentence,) = english.parse(ROBOT + " in the room" * 12)
    tree, *_, lattice = (ElementTree.fromstring(each.picture) for each in figures_of(sentence, room))
    assert max(int(tree.get("width")), int(lattice.get("width"))) <= room
    boxes = [group[1].attrib for group in tree if group.get("data-word")]
    places = [(int(box["y"]), int(box["x"])) for box in boxes]
    assert len(places) == len(sentence.words) and places == sorted(places) and places[0][0] < places[-1][0]
    assert all(0 <= int(box["x"]) <= room - int(box["width"]) for box in boxes)
    arcs = {int(group.get("data-dependent")): group for group in tree if group.get("data-dependent")}
    for word in sentence.words:
        labels = [part.text for part in arcs[word.id] if part.get("class") == "label"]
        is_cut = word.head and places[word.head - 1][0] != places[word.id - 1][0]
        cut = [f"{word.deprel}: {word.form}", f"{word.deprel} of {sentence.words[word.head - 1].form}"]
        assert labels == (cut if is_cut else [word.deprel])


def test_no_two_readings_of_a_word_look_the_same(english):
    (sentence,) = english.parse("work", stop_after="words")
    first = sentence.segments[0].readings[0]
    sentence.segments[0].readings = [
        dataclasses.replace(first, feats={"Number": number}, features={"sense": frozenset([sense])})
        for number, sense in [("Sing", "act"), ("Plur", "act"), ("Plur", "thing"), ("Dual", "act"), ("Dual", "act")]
    ]
    (lattice,) = pictures(render(sentence, "html"))
    notes = [[part.text for part in group[3:]] for group in lattice if "box" in group.get("class", "")]
    assert notes == [
        ["Sing"], ["Plur", "sense=act"], ["Plur", "sense=thing"], ["Dual", "analysis 1"], ["Dual", "analysis 2"],
    ]  # fmt: skip


def test_edges_of_a_chart_share_a_row_only_if_they_do_not_overlap():
    spans = [(0, 1), (0, 1), (1, 2), (0, 2), (2, 2)]
    bars = [Bar(number, span, "np", is_active=False) for number, span in enumerate(spans, 1)]
    picture = ElementTree.fromstring(chart_picture("ab", bars, None, 600))
    tops = [int(group[1].get("y")) for group in picture if group.get("data-edge")]
    assert [sorted(set(tops)).index(top) for top in tops] == [0, 1, 0, 2, 0]
