import pickle
import tomllib
from importlib.metadata import EntryPoint
from pathlib import Path

import pytest

import ucp

spacy = pytest.importorskip("spacy")


@pytest.fixture(scope="module")
def nlp():
    project = tomllib.loads((Path(__file__).parents[2] / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    EntryPoint("ucp", project["entry-points"]["spacy_factories"]["ucp"], "spacy_factories").load()
    nlp = spacy.blank("sv")
    nlp.add_pipe("ucp", config={"rules_only": True})
    return nlp


def test_a_doc_is_filled_and_keeps_its_tokens(nlp):
    text = "  Flickan öppnade\ndörren.\n\nHon log."
    doc = nlp(text)
    assert [token.text for token in doc] == [token.text for token in nlp.make_doc(text)]
    assert [sentence.text.strip() for sentence in doc.sents] == ["Flickan öppnade\ndörren.", "Hon log."]
    girl, verb = doc[1], doc[2]
    assert (girl.lemma_, girl.pos_, girl.dep_, girl.head) == ("flicka", "NOUN", "nsubj", verb)
    assert girl.morph.get("Definite") == ["Def"]
    assert girl._.ucp_rule not in (None, "fallback")
    assert (verb.dep_, verb.head) == ("ROOT", verb)
    assert (doc[3].pos_, doc[3].head) == ("SPACE", verb)


def test_given_sentence_starts_are_kept(nlp):
    doc = spacy.tokens.Doc(nlp.vocab, ["hon", "log", "han", "sov"], sent_starts=[True, False, True, False])
    assert [sentence.root.text for sentence in nlp(doc).sents] == ["log", "sov"]


def test_starts_that_are_set_only_in_places_hold_and_the_grammar_finds_the_rest(nlp):
    doc = nlp.make_doc("hon log han sov. Hon log. Han sov.")
    doc[2].is_sent_start, doc[5].is_sent_start = True, False
    assert [sentence.text for sentence in nlp(doc).sents] == ["hon log", "han sov. Hon log.", "Han sov."]


def test_a_given_start_on_a_blank_token_is_kept(nlp):
    doc = spacy.tokens.Doc(nlp.vocab, ["log", "\n", "sov", "\n"], sent_starts=[True, True, False, True])
    assert [sentence.start for sentence in nlp(doc).sents] == [0, 1, 3]


def test_pipe_parses_many_documents_at_once(nlp, monkeypatch):
    texts, parser, batches = ["Hon log. Han sov.", "", "Husen brann."], nlp.get_pipe("ucp").parser, []
    expected, complete = [nlp(text).to_json() for text in texts], parser.complete
    monkeypatch.setattr(parser, "complete", lambda batch: batches.append(len(batch)) or complete(batch))
    assert [doc.to_json() for doc in nlp.pipe(texts)] == expected and batches == [3]


def test_the_component_can_be_pickled_and_gives_a_fallback_tree(nlp):
    german = spacy.blank("xx")
    german.add_pipe("ucp", config={"grammar": "german", "without": ["ROBUST-PARSE"]})
    pickled = pickle.dumps(german.get_pipe("ucp"))
    spacy.tokens.Token.remove_extension("ucp_rule")
    doc = pickle.loads(pickled)(german.make_doc("den den sieht den"))
    assert [(token.head.i, token._.ucp_rule) for token in doc] == [(0, "fallback")] * 4


@pytest.mark.parametrize("text", ["", " \n ", "\u200b", "a" * 2000 + " b", "hus " * 1100], ids=range(5))
def test_odd_texts_keep_their_text_and_get_a_tree(nlp, text):
    doc = nlp(text)
    assert doc.text == text
    assert all(token.dep_ and token.pos_ for token in doc)


def test_a_saved_pipeline_can_be_loaded(nlp, tmp_path):
    nlp.to_disk(tmp_path)
    assert spacy.load(tmp_path)("Husen brann.")[0].lemma_ == "hus"


def test_a_grammar_with_no_trees_is_refused(nlp, grammar_folder):
    with pytest.raises(ucp.UcpError, match="no dependency trees"):
        spacy.blank("fi").add_pipe("ucp", config={"grammar": str(grammar_folder("top: store;"))})
