"""From a treebank to the files of a grammar, and its score."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from ucp.ground.annotation import TreebankSentence
from ucp.ground.manifest import FILE_NAME
from ucp.ground.results import Segment
from ucp.textio.parser import Parser, load
from ucp.tools.evaluation import Evaluation, Score, evaluate
from ucp.tools.induction import corpus, links
from ucp.tools.induction.arc_rules import arc_rules
from ucp.tools.induction.attachment import fit_attachment
from ucp.tools.induction.constructions import constructions_of, with_slips, words_by_arc
from ucp.tools.induction.examples import Example, with_examples, word_examples
from ucp.tools.induction.folders import Drafts, drafting, require_room, write_files
from ucp.tools.induction.lexemes import small
from ucp.tools.induction.lexicon import Files, Lexicon
from ucp.tools.induction.link_examples import LinkExamples
from ucp.tools.induction.naming import Names
from ucp.tools.induction.reading_rules import reading_rules
from ucp.tools.induction.tagging import fit_tagging
from ucp.tools.induction.templating import filled
from ucp.tools.induction.tokens import Customs, customs_of

SHOWN_SCORES = ("Tokens", "Sentences", "Words", "UPOS", "UFeats", "Lemmas", "UAS", "LAS")
_FOLDS, _FEW = 5, 1_000
_MOST_FITTED = 30_000
"""A few hundred rules gain little from more words than these. The dictionary has them all."""


class Induced(NamedTuple):
    files: list[Path]
    scores: dict[str, Score]
    """From raw text, on the sentences that were kept aside. Empty if none was."""
    summary: str


def induce_grammar(
    folder: str | Path, treebank: Iterable[TreebankSentence], keep_aside: int = 10,
    report: Callable[[str], object] = lambda _: None,
) -> Induced:  # fmt: skip
    """Write a grammar. It learns nothing from the last `keep_aside` percent of the words, and is scored on them."""
    folder = Path(folder)
    require_room(folder)
    given = corpus.checked(treebank)
    count = len(given) - corpus.kept_aside(given, keep_aside)
    learnt, aside = corpus.filled_in(given[:count]), given[count:]
    customs = customs_of(learnt)
    base = load("unspaced" if customs.is_unspaced else "base", rules_only=True)
    report(f"finding the paradigms of {_size(learnt):,} words")
    lexicon = Lexicon(learnt, customs, base)
    sources = ", ".join(dict.fromkeys(Path(each.file).name for each in given))
    manifest = lexicon.manifest(folder.resolve().name, f"Induced from {sources}", has_links=True)
    with drafting() as drafts:
        report("reading each part of the treebank with a dictionary made of the others")
        fitted, segments = _read_as_new(learnt, customs, base, lexicon.by_beginning, drafts)
        report("choosing among readings")
        tagging = fit_tagging(segments, [word for each in fitted for word in each.words])
        report("weighing constructions")
        constructions = with_slips(constructions_of(learnt), fitted, tagging.chosen)
        attachment = fit_attachment(fitted, tagging.chosen, constructions)

        def rules_without(dropped: set[str]) -> list[links.Rule]:
            names = Names((), "-")
            rules = reading_rules(tagging.alone, "ld/words.links", "LWords", names)
            rules += reading_rules(tagging.in_context, "ld/context.links", "LContext", names)
            rules += arc_rules(attachment, words_by_arc(fitted), names, dropped)
            return [rule for rule in rules if rule.name not in dropped]

        report("finding an example for each rule")
        files = {FILE_NAME: lexicon.manifest("draft", "", has_links=False), **lexicon.files}
        files = drafts.without_barren_articles(files) | {FILE_NAME: manifest}
        rules, examples, parser = _exemplified(rules_without, files, tagging.sets, fitted, drafts)
        examples_of_words = word_examples(parser, lexicon, learnt, corpus.filled_in(aside))
        scores, summary = _scored(parser, given, count)
    files = {name: with_examples(text, examples_of_words) for name, text in files.items()}
    files |= {name: with_examples(text, examples) for name, text in links.link_files(rules, tagging.sets).items()}
    files["README.md"] = filled(
        "README.md", name=folder.resolve().name, sources=sources, sentences=f"{count:,}", words=f"{_size(learnt):,}",
        score=summary, articles=f"{len(lexicon.entries):,}", paradigms=len(lexicon.paradigms),
        reading_rules=sum(rule.stage == "ld" for rule in rules), arc_rules=sum(rule.stage == "dtc" for rule in rules),
    )  # fmt: skip
    return Induced(write_files(folder, dict(sorted(files.items()))), scores, summary)


def _size(sentences: Sequence[TreebankSentence]) -> int:
    return sum(len(each.words) for each in sentences)


def _read_as_new(
    sentences: Sequence[TreebankSentence], customs: Customs, base: Parser, by_beginning: bool, drafts: Drafts
) -> tuple[list[TreebankSentence], list[list[Segment]]]:
    """Weights that were fitted on known words alone would trust the dictionary too much."""
    share = min(_MOST_FITTED / _size(sentences), 1)
    folds = _FOLDS if share == 1 and _size(sentences) > _FEW else 3
    fitted, segments = list[TreebankSentence](), list[list[Segment]]()
    for fold in range(folds):
        start, end = len(sentences) * fold // folds, len(sentences) * (fold + 1) // folds
        part = [sentences[at] for at in range(start, end) if int((at + 1) * share) > int(at * share)]
        forms = {small(form) for each in part for form in each.forms}
        lexicon = Lexicon([*sentences[:start], *sentences[end:]], customs, base, by_beginning, forms)
        reader = drafts.load({FILE_NAME: lexicon.manifest("draft", "", has_links=False), **lexicon.files}).reader
        for sentence in part:
            fitted.append(sentence)
            segments.append(reader.tokens(sentence.forms, sentence.spaces_after).segments or [])
    return fitted, segments


def _exemplified(
    rules_without: Callable[[set[str]], list[links.Rule]], files: Files, kin: Mapping[str, list[str]],
    sentences: Sequence[TreebankSentence], drafts: Drafts,
) -> tuple[list[links.Rule], Mapping[str, Example], Parser]:  # fmt: skip
    """A rule that gets no example is dropped. That may spoil an example, so all are tried again.

    Those of DTC cost most, and wait until LD has settled.
    """
    dropped, finder = (
        {rule.name for rule in rules_without(set()) if not (rule.words or rule.instances)},
        LinkExamples(sentences),
    )
    while True:
        rules = rules_without(dropped)
        parser = drafts.load(files | links.link_files(rules, kin))
        examples: dict[str, Example] = {}
        for stage in "ld", "dtc":
            own = [rule for rule in rules if rule.stage == stage]
            examples |= finder.found(parser, own)
            if lacking := [rule.name for rule in own if rule.name not in examples]:
                dropped.update(lacking)
                break
        else:
            return rules, examples, parser


def _scored(parser: Parser, sentences: Sequence[TreebankSentence], skipped: int) -> tuple[dict[str, Score], str]:
    """Where no mark ends the sentences, no rule could find their ends, and so they are given."""
    aside = sentences[skipped:]
    if not aside:
        return {}, "No sentence was kept aside, so there is no score."
    by_lines = sum(each.words[-1].upos == "PUNCT" for each in sentences) < len(sentences) / 2
    lines = "\n".join(each.text for each in aside)
    scores = (Evaluation(aside, parser.parse(lines, input="lines")) if by_lines else evaluate(parser, aside)).scores
    words = [word for each in aside for word in each.words]
    hidden = ["Lemmas"] * all(w.lemma == "_" for w in words) + ["UFeats"] * (not any(w.feats for w in words))
    hidden += ["Sentences"] * by_lines + ["Words"] * (not any(each.multiword_tokens for each in aside))
    figures = ", ".join(f"{name} {scores[name].f1:.1f}" for name in SHOWN_SCORES if name not in hidden)
    return scores, (
        f"Kept aside: the last {len(aside):,} of {len(sentences):,} sentences, with {len(words):,} words.\n"
        f"Score on them, from raw text{', a sentence a line,' * by_lines} and by rules only: {figures}"
    )
