"""The Python names of the released docs, each at its documented path."""

import gc
import json
import shutil
from pathlib import Path

import pytest

import ucp
from ucp.corpus import Files, Input, Job, parse_corpus, write_corpus
from ucp.cuparse import Trace
from ucp.cuparse.oracle import reach
from ucp.evaluation import Evaluation, evaluate
from ucp.importing import import_nltk
from ucp.manifest import read_manifest
from ucp.pipeline import Settings
from ucp.ranking import Scorer, Scores, read_scorer
from ucp.ranking.training import train
from ucp.text import Reader
from ucp.treebank import read_treebank
from ucp.workbench import Breakpoint, Explanation, Session, Step, authoring, explain

HERE = Path(__file__).parent
CUPARSE, PROCEDURAL = HERE / "cuparse", HERE / "procedural"
TEXT, HEADS = "The owl pokes the cat with the stick.", [2, 3, 0, 5, 3, 8, 8, 3, 3]
AMBIGUOUS = "the owl near the owl near the owl"


@pytest.fixture(scope="module")
def parser():
    return ucp.load(CUPARSE)


def heads(sentence):
    return [word.head for word in sentence.words]


def fields(item, names):
    return [getattr(item, name) for name in names.split()]


def test_results(parser):
    assert isinstance(parser, ucp.Parser) and ucp.__version__[0].isdigit()
    _, sentence = parser.parse("Owls sleep. " + TEXT, input="text", stop_after=None)
    assert isinstance(sentence, ucp.Sentence) and heads(sentence) == HEADS
    assert fields(sentence, "text status start warnings statistics") == [TEXT, "ok", 12, [], None]
    assert fields(sentence, "count analyses parses forest") == [None] * 4
    assert sentence.trees[0] == sentence.words
    word = sentence.words[1]
    assert isinstance(word, ucp.Word) and isinstance(word.reading, ucp.Reading)
    assert fields(word, "id form start end lemma upos") == [2, "owl", 16, 19, "owl", "NOUN"]
    assert fields(word, "feats head deprel rule") == [{"Number": "Sing"}, 3, "nsubj", "subject"]
    assert word.rule_position.file.endswith("dtc.links") and not word.alternatives
    assert fields(word.reading, "lemma upos feats score") == ["owl", "NOUN", {"Number": "Sing"}, 0]
    assert word.reading.features["sem"] == {"animal"} and word.reading.origins
    assert [morph.text for morph in word.reading.morphs] == ["owl"]
    arc = next(arc for arc in sentence.network if arc.case == "INS")
    assert isinstance(arc, ucp.CaseArc) and fields(arc, "head dependent rule") == [3, 8, "instrument"]
    assert arc.rule_position.line == 5
    for format in ["tree", "conllu", "json", "penman", "dot", "html"]:
        assert "poke" in ucp.render(sentence, format)
    assert "owl" in sentence._repr_html_() and "owl" in parser.parse(TEXT)._repr_html_()


def test_results_before_the_tree(parser):
    (sentence,) = parser.stream(["The du", "ck sleeps."], input="lines", stop_after="ld")
    segment, phrase = sentence.segments[1], sentence.phrases[0]
    assert isinstance(segment, ucp.Segment) and fields(segment, "form start end") == ["duck", 4, 8]
    assert [reading.upos for reading in segment.readings] == ["NOUN"] and len(segment.removed) == 1
    assert isinstance(phrase, ucp.Phrase) and fields(phrase, "category first last") == ["np", 1, 2]
    assert "head" in phrase.features and phrase.rule.name == "noun.phrase"


def test_settings(tmp_path):
    (tmp_path / "more.dict").write_text("gnu noun('animal);")
    parser = ucp.load(CUPARSE, dictionaries=[tmp_path / "more.dict"], without=["object"], statistics=True)
    (sentence,) = parser.parse("The gnu sees hens.")
    assert (sentence.words[1].deprel, sentence.words[3].rule, sentence.status) == ("nsubj", "fallback", "partial")
    assert sentence.statistics
    (sentence,) = ucp.load(CUPARSE, keep_alternatives=True).parse(TEXT)
    assert sentence.words[7].alternatives
    assert ucp.load(CUPARSE, rules_only=True, networks=False).parse("Owls sleep.")[0].network is None
    assert ucp.load("finnish", readings=True).parse("talossa")[0].segments[0].readings[0].lemma == "talo"


def test_charts():
    spans = []

    def score(edge):
        spans.append((edge.start.position, edge.end.position, edge.structure))
        return 0.0

    beam = ucp.Beam(count=9, width=9.0, widenings=1)
    (sentence,) = ucp.load(PROCEDURAL, agenda="random", seed=3, best=2, beam=beam, edge_scorer=score).parse(AMBIGUOUS)
    assert (sentence.count, len(sentence.parses), len(sentence.analyses)) == (2, 2, 1)
    assert (0, 8) in [span[:2] for span in spans]
    best = next(iter(sentence.forest.derivations()))
    assert best.score == -2 and best.daughters and "daughters" in best.structure().to_json()


def test_lattices():
    words = [ucp.LatticeWord(0, 1, "the", 0.0), ucp.LatticeWord(start=1, end=2, form="sheep", score=-1.0)]
    constraint = ucp.Constraint(start=0, end=2, structure={"number": "plur"})
    lattice = ucp.Lattice(words, brackets=[(0, 2)], constraints=[constraint])
    assert ucp.load(PROCEDURAL).parse_lattice(lattice, stop_after=None).status == "ok"


def test_errors(parser, grammar_folder):
    with pytest.raises(ucp.GrammarError) as error:
        ucp.load(grammar_folder("top: missing;"))
    assert isinstance(error.value, ucp.UcpError) and error.value.diagnostics[0].position.line == 1
    with pytest.raises(ucp.InputError):
        parser.parse("1\tone", input="conllu")
    assert issubclass(ucp.InputError, ucp.UcpError)


def test_operators(parsed):
    def backwards(task, source, target):
        assert isinstance(task, ucp.Task)
        task.score(-1.0)
        return task.unify(target, task.get(source)[::-1])

    ucp.register_operator("released.backwards", backwards)
    assert parsed("top: <* word>, released.backwards(<* word>, <& back>), store;", "owl").analyses == [{"back": "lwo"}]


def test_collect_seldom():
    before = gc.get_threshold()
    try:
        gc.set_threshold(700)
        ucp.collect_seldom()
        assert gc.get_threshold()[0] > 700
    finally:
        gc.set_threshold(*before)
        gc.unfreeze()


def test_reader(parser):
    reader = parser.reader
    assert isinstance(reader, Reader)
    assert [sentence.text for sentence in reader.read(["Owls sle", "ep. Hens sleep."])] == [
        "Owls sleep.",
        "Hens sleep.",
    ]
    assert len(reader.line("Owls sleep. Hens sleep.").segments) == 6
    assert [reading.upos for reading in reader.readings("duck")] == ["NOUN", "VERB"]
    sentence = reader.tokens(["the", "owl"])
    assert reader.word_processor("owl") is not None and reader.phrase_processor(sentence) is not None
    reader.find_phrases(sentence)
    assert [phrase.category for phrase in sentence.phrases] == ["np"]


def test_stages(parser):
    (sentence,) = parser.parse("The duck sleeps.", stop_after="phrases")
    parser.stages.disambiguate(sentence)
    assert len(sentence.segments[1].readings) == 1
    parser.stages.build_trees(sentence)
    assert heads(sentence) == [2, 3, 0, 3]
    parser.stages.assign_cases(sentence)
    assert [arc.case for arc in sentence.network] == ["AGT"]
    (sentence,) = parser.parse("The duck sleeps.", stop_after="ld")
    steps = list(parser.stages.construction_steps(sentence, trace=Trace.FAILURES))
    (step,) = [step for step in steps if step.rule.name == "subject" and not step.failure]
    assert step.windows["*"].form == "duck" and step.active and step.effects
    assert any(step.failure for step in steps)


def test_missions():
    parser = ucp.load(HERE / "missions")
    (sentence,) = parser.parse("die Eule sieht", stop_after="words")
    steps = [fields(step, "mission scout rule") for step in parser.missions.steps(sentence)]
    assert any("NOUN-PHRASES" in str(scout) and "DET+NOUN" in str(rule) for _, scout, rule in steps)


def test_case_dependency():
    parser = ucp.load(HERE / "case-dependency")
    sentence = parser.reader.line("猫が 魚を 取った")
    assert [[word.head for word in words] for words in parser.case_dependency.trees(sentence.segments)] == [[3, 3, 0]]
    assert any("魚を" in str(step) for step in parser.case_dependency.steps(sentence))


def test_a_scorer_of_ones_own():
    drafts = []

    class ShortArcs:
        def __init__(self, segments):
            drafts.extend(segment.draft for segment in segments)
            self.readings = [[-rank for rank in range(len(segment.readings))] for segment in segments]
            ids = range(len(segments) + 1)
            self.heads = [[0.5 ** abs(head - word) * (head != word) for head in ids] for word in ids[1:]]

        def labels(self, head_id, dependent_id):
            return {}

    class ShortArcScorer(Scorer):
        def score(self, sentences):
            return [ShortArcs(segments) for segments in sentences]

    assert heads(ucp.load(CUPARSE, scorer=ShortArcScorer()).parse("Owls sleep.")[0]) == [2, 0, 2]
    assert fields(drafts[0], "head deprel trust") == [2, "nsubj", 2] and "subject" in str(drafts[0].rule)
    assert drafts[0].reading.lemma == "owl" and hasattr(Scores, "labels")


def test_weights(parser):
    (sentence,) = parser.parse("Owls sleep.", stop_after="ld")
    (scores,) = read_scorer(CUPARSE / "scorer.weights").score([sentence.segments])
    assert scores.readings[0][0] <= 0 and scores.heads[0][2] > 0.5 and scores.labels(2, 1)["nsubj"] > 0.5


def test_training(parser, tmp_path):
    pytest.importorskip("torch")
    train(parser, list(read_treebank(CUPARSE / "treebank.conllu"))[:1]).save(tmp_path / "new.weights")
    assert ucp.load(CUPARSE, scorer=read_scorer(tmp_path / "new.weights")).parse("Owls sleep.")[0].status == "ok"


def test_evaluation(parser):
    gold = list(read_treebank(CUPARSE / "treebank.conllu"))[:1]
    evaluation = evaluate(parser, gold)
    assert isinstance(evaluation, Evaluation) and (evaluation.scores["LAS"].f1, evaluation.named_share) == (100, 100)
    assert "subject" in [rule.name for rule in evaluation.dtc_rules()]
    (sentence,) = parser.parse(TEXT, stop_after="ld")
    assert len(reach(parser.stages, sentence, parser.parse(TEXT)[0].words)) == len(HEADS)


def test_corpora(tmp_path):
    job = Job(
        manifest=read_manifest(CUPARSE),
        settings=Settings(rules_only=True),
        format="json",
        input="text",
        stop_after="dtc",
    )
    inputs = [Input(name="a", pieces=["Owls sleep. ", "Hens sleep."])]
    output = parse_corpus(job, inputs, jobs=1, scheduler=None, resume=tmp_path / "work", block_words=100)
    assert [json.loads(line)["text"] for line in "".join(output).splitlines()] == ["Owls sleep.", "Hens sleep."]
    write_corpus(job, Files(paths=[CUPARSE / "input.txt"], encoding="utf-8"), output=tmp_path / "all.json", jobs=1)
    assert len((tmp_path / "all.json").read_text().splitlines()) == 7


def test_stepping():
    session = Session(CUPARSE, save_to=None, rules_only=True)
    session.load("Hens sleep. The owl sleeps.", number=2)
    assert isinstance(session.parser, ucp.Parser) and (session.position, session.every_task) == (0, False)
    step = session.step(task=None)
    assert isinstance(step, Step) and fields(step, "number stage succeeded") == [1, "words", True]
    assert None not in fields(step, "rules articles operators span") and step.summary() and str(step)
    assert step.trace() is not None and session.run.last is step and session.run.stage.name == "words"
    assert session.run.charts and session.agenda() is not None
    session.reorder("breadth")
    session.back(steps=1)
    assert session.position == 0
    assert isinstance(session.break_at("subject"), Breakpoint) and len(session.breakpoints) == 1
    assert "subject" in session.resume(until=None).rules
    assert session.finish().text == session.run.sentence.text == "The owl sleeps."
    assert isinstance(session.explain(), Explanation)
    session.restart()
    assert session.position == 0


def test_mending(tmp_path):
    folder = shutil.copytree(CUPARSE, tmp_path / "mine")
    session = Session(folder)
    session.load("The gnu sleeps.")
    session.define("gnu noun('animal);", place=None)
    assert session.finish().status == "ok"
    workspace = session.workspace
    workspace.define("gnu verb;", keeps_old=True)
    assert workspace.changes and "gnu verb" in "".join(workspace.differences())
    workspace.undo()
    session.save()
    workspace.reload()
    assert [reading.upos for reading in ucp.load(folder).reader.readings("gnu")] == ["NOUN"]


def test_explaining(parser):
    wrong, unknown = explain(parser, "Owls sleeps. The gnu sleeps.")
    assert isinstance(wrong, Explanation) and wrong.sentence.status == "partial" and "subject" in str(wrong)
    assert list(unknown.unknown_words) == ["gnu"]
    attempt = wrong.attempts(rule="subject", words=())[0]
    assert fields(attempt, "stage rule") == ["dtc", "subject"] and "Owls" in attempt.text
    assert "agree" in attempt.stop.reason and attempt.stop.position.line == 5


def test_authoring(tmp_path):
    folder = shutil.copytree(CUPARSE, tmp_path / "mine")
    parser = ucp.load(folder)
    entry = authoring.lookup(parser, "owls")
    assert isinstance(entry, authoring.Entry) and (entry.standing, entry.readings[0].lemma) == ("known", "owl")
    suggestion = authoring.suggest(parser, ["pig", "pigs"])[0]
    assert isinstance(suggestion, authoring.Suggestion)
    authoring.add_article(folder / "words.dict", suggestion.article)
    assert ucp.load(folder).reader.readings("pigs")[0].lemma == "pig"
    authoring.add_article(folder / "words.dict", "gnu missing;")
    (fault,) = authoring.check(folder)
    assert "missing" in fault.message and fault.position.file.endswith("words.dict")
    authoring.new_grammar(tmp_path / "new")
    assert authoring.check(tmp_path / "new") == []
    report = authoring.run_examples(CUPARSE)
    assert isinstance(report, authoring.ExampleReport) and isinstance(report.examples[0], authoring.Example)
    assert report.failures == [] and report.unexercised


def test_importing(tmp_path):
    (tmp_path / "toy.cfg").write_text("S -> 'a' S | 'b'\n")
    assert not import_nltk(file=tmp_path / "toy.cfg", output=tmp_path / "toy")
    assert ucp.load(tmp_path / "toy").parse("a a b")[0].count == 1


def test_spacy():
    nlp = pytest.importorskip("spacy").blank("xx")
    nlp.add_pipe("ucp", config={"grammar": str(CUPARSE), "dictionaries": [], "without": [], "rules_only": True})
    token = nlp("Owls sleep.")[0]
    assert fields(token, "lemma_ pos_ dep_") == ["owl", "NOUN", "nsubj"] and str(token.morph) == "Number=Plur"
    assert (token.head.dep_, token._.ucp_rule) == ("ROOT", "subject")
