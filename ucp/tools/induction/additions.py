"""Listed forms as paradigms and articles for a grammar that has rules of its own."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Iterator, Sequence

from ucp.ground.annotation import TreebankWord
from ucp.textio.parser import Parser
from ucp.tools.authoring.inflection import Inflector
from ucp.tools.authoring.patterns import written_in
from ucp.tools.induction import articles
from ucp.tools.induction.examples import Example, with_examples
from ucp.tools.induction.lexemes import Change, feats_of, fits, small
from ucp.tools.induction.lexicon import entries_of, free_names
from ucp.tools.induction.paradigms import Entry, Paradigm, exact_paradigms
from ucp.tools.induction.templating import filled

_OF_INDUCED = ("inflected", "ending", "form.end", "form.of", "irregular", "word.of")
_ASSIGNING = re.compile(r"^([\w.]+): (<& [\w.]+> :=: [^;,]+);$", re.MULTILINE)


def additions(parser: Parser, words: Sequence[TreebankWord], name: str) -> tuple[list[Entry], str, str]:
    """The entries, with the text of their rules and of their articles."""
    book, names = parser.grammar.rules, free_names(parser)
    texts = [source.text for file, source in book.sources.items() if file.endswith(".ucp")]
    alphabet = next((each for each in book.named_values() if each.name == "$alphabet"), None)
    is_induced = alphabet is not None and all(each in book for each in _OF_INDUCED)
    letters: Collection[str] = alphabet.value.atoms if alphabet and is_induced else ()

    def can_be_made(change: Change) -> bool:
        affixes = change.tail + change.ending
        is_spelled = affixes == small(affixes) and (not is_induced or all(each in letters for each in affixes))
        return is_spelled and not change.lead and not change.prefix

    own = list(_own_paradigms(parser)) if is_induced else []
    entries = entries_of(
        words, parser, lambda each: [_with_own(one, own) for one in exact_paradigms(each, can_be_made)]
    )
    entries.sort(key=lambda each: (small(each.lexeme.lemma), each.lexeme.upos))
    existing = {body: rule.lower() for text in texts for rule, body in _ASSIGNING.findall(text)} if is_induced else {}
    prefix = "" if is_induced else names.free(f"{name}.inflected").removesuffix("inflected")
    rules = articles.Vocabulary({pair for word in words for pair in word.feats.items()}, names, existing, prefix)
    paradigms = articles.name_paradigms(entries, names)
    definitions = [articles.paradigm_text(each, rules) for each in paradigms]
    text = "".join(articles.article_text(entry, rules) for entry in entries)
    written = "".join(f"\n{each}" for each in (*definitions, *rules.definitions()))
    if prefix:
        affixes = {letter for each in paradigms for _, change in each.cells for letter in each.tail + change.ending}
        finish = "unspaced.finish" if "unspaced.finish" in book else "word.finish"
        # A search that undoes sound changes says so in `altered`, and these paradigms have none.
        unaltered = "not <& altered>, " * any("<& altered> :=:" in text for text in texts)
        spelled = articles.atom_set(sorted(affixes or "a"))
        written += filled("imported.ucp", prefix=prefix, finish=finish, alphabet=spelled, unaltered=unaltered)
    return entries, with_examples(written, dict(_paradigm_examples(paradigms))), text


def _own_paradigms(parser: Parser) -> Iterator[Paradigm]:
    """Those of an induced grammar, as the forms of one of their words show them."""
    main, inflector = parser.grammar.dictionaries[parser.grammar.main_dictionary or ""], Inflector(parser)
    written = (each for file in written_in(parser.grammar)[-1].files for each in file)
    samples = {(body.strip(), tail): key for key, tail, body in written if re.fullmatch(r"\s*\S+\.[^\s(]+", body)}
    for (name, tail), key in samples.items():
        forms = inflector.given_by([each for each in main.articles(key) if each.lemma == key + tail], key + tail)
        if forms and all(each.form.startswith(key) and each.upos == forms[0].upos for each in forms):
            paradigm = Paradigm(forms[0].upos, (), name=name)
            paradigm.take((feats_of(each.feats), Change(tail=tail, ending=each.form[len(key) :])) for each in forms)
            yield paradigm


def _with_own(entry: Entry, paradigms: Iterable[Paradigm]) -> Entry:
    lexeme = entry.lexeme
    alike = (each for each in paradigms if (each.upos, len(each.cells)) == (lexeme.upos, len(lexeme.forms)))
    fitting = (each for each in alike if fits(lexeme.lemma, "", each.tail))
    return next((Entry(lexeme, each, []) for each in fitting if each.forms(lexeme.lemma) == lexeme.forms.keys()), entry)


def _paradigm_examples(paradigms: Iterable[Paradigm]) -> Iterator[tuple[str, Example]]:
    for paradigm in paradigms:
        model = paradigm.members[0]
        form = max(sorted(each.form for each in paradigm.forms(model.lemma)), key=len)
        if form.isalpha():
            yield paradigm.name, Example(form, f"{form}/{model.lemma}/{model.upos}")
