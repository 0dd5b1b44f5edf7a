"""Gives a word the attributes that its grammar omits in the chart, from its best derivation."""

from __future__ import annotations

from dataclasses import replace

from ucp.engine.chart.derivation import Replayer
from ucp.engine.chart.forest import Forest
from ucp.engine.chart.processor import Processor
from ucp.engine.grammar import Grammar
from ucp.ground.features import shown_features
from ucp.stages.text.readings import ChartReading
from ucp.stages.text.words.segmentation import Candidate


class Restorer:
    def __init__(self, grammar: Grammar) -> None:
        self._grammar, self._replayer = grammar, Replayer(grammar)
        self._feats = shown_features(grammar.manifest.section("words"))

    def restored(self, word: Candidate, processor: Processor) -> Candidate:
        reading, chart = word.reading, processor.chart
        assert isinstance(reading, ChartReading)
        ends = chart.vertices[word.end : word.end + 2]  # a word may have read the closing edge
        edge = next(e for e in chart.vertices[word.start].leaving if e.label is reading.structure and e.end in ends)
        whole = Forest([edge], self._grammar).best()[0].structure(self._replayer).features()
        found = {name: atoms for name, atoms in whole.items() if name.partition(".")[0] in self._grammar.omit}
        features = {**reading.features, **found}
        feats = reading.feats
        if not found.keys().isdisjoint(self._feats):
            feats = {name: ",".join(sorted(features[key])) for key, name in self._feats.items() if key in features}
        lemma, upos = min(features["lemma"]) or reading.lemma, min(features["upos"])
        return word._replace(reading=replace(reading, lemma=lemma, upos=upos, feats=feats, features=features))
