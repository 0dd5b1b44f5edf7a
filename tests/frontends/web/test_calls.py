"""Each view's calls, through a real server."""

import base64
from pathlib import Path
from xml.etree import ElementTree

import ucp
from ucp.ground.results import Origin
from ucp.tools.editing.definitions import find_definitions
from ucp.tools.editing.quoting import quote

DOOR = "She opens the door with a key."
KEY = {"text": DOOR, "start": 0, "id": 7}
CORPUS = "Robots work.\nHe moves the doors with the red keys.\nThe the café.\n"
GADGET = {"definition": "gadget noun('thing)"}


def head_of_key(client):
    return client.parse(text=DOOR)["sentences"][0]["words"][6]["head"]


def upload(client, text, encoding="utf-8"):
    return client.load_corpus(name="text.txt", content=base64.b64encode(text.encode(encoding)).decode())


def parts(picture, style):
    return [each for each in ElementTree.fromstring(picture) if style in each.get("class", "").split()]


def test_from_a_wrong_arc_to_a_saved_mend(client):
    upload(client, CORPUS)
    assert head_of_key(client) == 2
    fact = client.attachment(**KEY, head=4)["fact"]
    assert fact == "door nmod key"
    found = client.mend(sentence=DOOR, facts=[fact])
    assert [each["text"] for each in found["proposals"][0]["changed"]] == ["He moves the doors with the red keys."]
    assert "+<LMend" in "".join(client.take(number=found["number"], proposal=1)["state"]["diff"])
    assert head_of_key(client) == 4 and not Path("my-english").exists()
    assert "out of date" in client.refusal("take", number=found["number"], proposal=1)
    client.undo()
    assert head_of_key(client) == 2
    client.take(number=client.mend(sentence=DOOR, facts=[fact], with_corpus=False)["number"], proposal=1)
    assert client.save()["state"]["changes"] == []
    assert ucp.load("my-english").parse(DOOR)[0].words[6].head == 4


def test_a_word_has_its_articles_its_rule_and_what_lost(client):
    key, moves = client.word(**KEY), client.word(text="The robot moves the box", start=0, id=3)
    (reading,), arc = key["readings"], key["attachments"][0]
    assert "key       noun('tool);" in [each["text"] for each in reading["origins"]]
    assert arc["label"] == "opens obl key" and "{ verb-modifier:" in arc["origins"][0]["text"]
    assert [each["fact"] for each in key["attachments"]] == [None, "door nmod key"]
    assert [each["label"] for each in key["cases"]] == ["opens INS key"]
    assert [each["fact"] for each in moves["readings"]] == [None, "moves/move/NOUN"]
    rule = arc["origins"][0]  # what is quoted can be defined again
    assert client.draft(definition=rule["whole"], place=rule["place"], sentence=DOOR)["differences"] == []
    assert "cannot depend on itself" in client.refusal("attachment", **KEY, head=7)
    assert client.attachment(**KEY, head=1)["fact"] == "She nmod key"  # which no rule offers
    assert client.attachment(**KEY, head=0)["fact"] == "root key"


def test_a_draft_shows_its_forms_and_parse_and_changes_nothing(client):
    draft = client.draft(**GADGET, sentence="She moves the gadgets")
    assert "gadgets" in draft["forms"] and draft["sentences"][0]["words"][3]["relation"] == "obj"
    assert "moves obj gadgets" in [each["fact"] for each in draft["differences"][0]["new"]]
    assert client.state()["changes"] == []
    assert "<definition>:1:" in client.refusal("draft", definition="gadget noun(;")
    assert any("noun(" in each for each in client.suggest(forms=["gadget", "gadgets"])["articles"])


def test_a_file_that_changed_on_disk_is_not_written_over(client):
    client.define(**GADGET)
    client.save()
    client.define(definition="widget noun('thing);")
    words = Path("my-english/words.dict")
    words.write_text(theirs := words.read_text() + "lamp noun('thing);\n")
    assert client.state()["changed_on_disk"] == [str(words)]
    assert "changed on disk" in client.refusal("save") and words.read_text() == theirs
    client.reload()
    client.save()
    assert words.read_text() == theirs + "widget noun('thing);\n"


def test_nothing_is_written_outside_the_grammars_folder(serve):
    Path("mine").mkdir()
    Path("mine/grammar.toml").write_text('format = 1\nextends = "english"\n[dictionaries]\nwords = ["words.dict"]\n')
    Path("outside.dict").write_text("lamp noun('thing);\n")
    Path("mine/words.dict").symlink_to("../outside.dict")
    client = serve("mine")
    client.define(**GADGET)
    assert "outside your grammar's folder" in client.refusal("save")
    assert Path("outside.dict").read_text() == "lamp noun('thing);\n"


def test_stepping_forwards_and_back(client):
    def move(kind, to=""):
        return client.step(sentence="Robots work", move=kind, to=to)

    start, first = move("stay"), move("step")
    assert (start["position"], first["position"], first["chart"]) == (0, 1, "Robots")
    assert start["tasks"] and parts(first["picture"], "in-hand") and parts(first["picture"], "new")
    assert "active" in client.edge(number=int(parts(first["picture"], "active")[0].get("data-edge")))["page"]
    assert move("step")["picture"] != first["picture"]
    assert move("back") == first
    assert any("\nnoun(" in "\n" + each["text"] for each in move("until", "rule noun")["procedures"])
    assert move("next")["chart"] == "work"
    assert (move("stage", "dtc")["stage"], move("finish")["result"]["status"]) == ("dtc", "ok")


def test_a_corpus_has_its_worst_sentence_first_and_is_exported_in_order(client):
    rows = upload(client, CORPUS + "Robots work.\n" * 40, "utf-16")["rows"]
    assert rows[0]["number"] == 3 and "".join(rows[0]["parts"]).strip() == "The the café." and len(rows[0]["parts"]) > 1
    assert [client.corpus(advance=True)[key] for key in ("count", "is_done")] == [43, True]
    client.define(definition="café noun('place);")
    assert client.corpus()["is_stale"]
    sentences = client.corpus_conllu()["content"].strip().split("\n\n")
    assert len(sentences) == 43 and "\tcafé\tNOUN\t" in sentences[2]
    client.refusal("load_corpus", name="paper.pdf", content=base64.b64encode(b"%PDF-1.4\n\0\0").decode())
    assert client.state()["corpus"] == "text.txt"


def test_users_text_stays_text(client):
    text = '<script>alert("x")</script> \x1b[31m ]]>'
    picture = ElementTree.fromstring(client.svg(text=text, start=0)["content"])
    assert "<script>" in "".join(picture.itertext())
    assert "\\x1b[31m" in client.explain(text=text, start=0)["page"]
    ElementTree.fromstring(client.step(sentence=text, move="step")["picture"])


def test_a_grammar_of_one_chart(serve, grammar_folder):
    client = serve(grammar_folder("top: <* word> = 'a, advance, <* word> = 'b, store([cat: 'pair]);"))
    good, bad = client.parse(text="a b\nb a")["sentences"]
    assert parts(good["picture"], "chosen") and (bad["status"], bad["picture"]) == ("no-parse", None)
    assert not client.state()["can_mend"]
    assert parts(client.step(sentence="a b", move="finish")["picture"], "inactive")


def test_the_least_confident_come_first(client):
    upload(client, "Robots work.\n" * 3)
    for sentence, confidence in zip(client.server.desk.review.sentences, (0.9, 0.2, 0.5), strict=True):
        sentence.confidence = confidence
    assert [row["number"] for row in client.corpus()["rows"]] == [2, 3, 1]


def test_a_nested_rule_is_quoted_without_its_siblings(client):
    link = """<LSubjectsAgain> [
      { *[NOUN] & +[VERB] ->

        { plural: *[number=Plur] -> require(+, *, nsubj) }

        { singular: *[number=Sing] -> require(+, *, obl) } } ]"""
    client.define(definition=link, place="dtc")
    parser = client.server.desk.parser
    (defined,) = find_definitions(parser, "singular")
    rule = quote(parser, Origin("singular", defined.source.position(defined.source.text.index("{ singular"))))
    assert "+[VERB]" in rule.text and "singular:" in rule.text and "plural:" not in rule.text
    assert rule.whole == link
