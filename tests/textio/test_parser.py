import multiprocessing
import pickle
from concurrent.futures import ProcessPoolExecutor

import pytest

import ucp

TEXTS = {
    "english": "The robot moves the box", "finnish": "talossa", "german": "Der Mann öffnet die Tür.",
    "japanese": "太郎が本を読む", "swedish": "Flickan öppnade dörren.",
}  # fmt: skip


@pytest.mark.parametrize("grammar", TEXTS)
def test_results_can_be_pickled(grammar):
    sentences = ucp.load(grammar, keep_alternatives=True, readings=True).parse(TEXTS[grammar])
    assert ucp.render(pickle.loads(pickle.dumps(sentences)), "json") == ucp.render(sentences, "json")


def test_a_parser_works_in_a_spawned_process_with_its_settings(tmp_path):
    parser, texts = ucp.load("english", statistics=True), [TEXTS["english"], "The box moves"]
    expected = [ucp.render(parser.parse(text), "conllu") for text in texts]
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        results = list(pool.map(parser.parse, texts))
    assert [ucp.render(each, "conllu") for each in results] == expected and results[0][0].statistics
    assert pickle.loads(pickle.dumps(parser)) is not parser
