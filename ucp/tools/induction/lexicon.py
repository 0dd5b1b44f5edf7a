"""The files that read words: articles, paradigms, the guesser, the rules for tokens, and the manifest."""

from __future__ import annotations

import json
import math
import re
import textwrap
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Sequence
from functools import cache

from formalism.procedural.spelling import spell_atom
from ucp.engine.procedures.registry import OPERATORS
from ucp.ground.annotation import TreebankSentence, TreebankWord
from ucp.stages.text.words.settings import read_word_settings
from ucp.textio.parser import Parser
from ucp.tools.induction import articles
from ucp.tools.induction.articles import KEYWORDS, Vocabulary, atom_set, can_be_key, key
from ucp.tools.induction.clustering import induce_paradigms
from ucp.tools.induction.guesser import Guesser
from ucp.tools.induction.lexemes import Feats, Lexeme, feats_of, lexemes_of, small
from ucp.tools.induction.naming import Names, word_file
from ucp.tools.induction.paradigms import Entry, entry_of, exact_paradigms
from ucp.tools.induction.templating import filled, template_text
from ucp.tools.induction.tokens import Clitic, Customs, is_letter

Files = dict[str, str]
_UNINFLECTED = ("ADP", "ADV", "CCONJ", "INTJ", "PART", "SCONJ", "SYM", "X")


def free_names(base: Parser) -> Names:
    in_templates = re.findall(r"^([a-z.]+)[(:]", template_text(), re.MULTILINE)
    dictionaries = ("stems", "prefixes", "enclitics", "proclitics", "joined", *base.grammar.dictionaries)
    return Names([*base.grammar.rules, *in_templates, *dictionaries, *OPERATORS, *KEYWORDS, "continue", "failure"], ".")


def entries_of(
    words: Iterable[TreebankWord], parser: Parser, gather: Callable[[Sequence[Lexeme]], list[Entry]]
) -> list[Entry]:
    """Keys are spelled as the chart sees a text. A lemma that it would see otherwise cannot be a paradigm's key."""
    settings = read_word_settings(parser.grammar)
    seen = str.maketrans({**dict.fromkeys(settings.ignored), **settings.read_as})
    rows = ((word.form.translate(seen).strip(), word.lemma, word.upos, feats_of(word.feats)) for word in words)
    lexemes = lexemes_of(row for row in rows if row[0])
    odd = [entry_of(each, None) for each in lexemes if each.lemma != each.lemma.translate(seen)]
    return gather([each for each in lexemes if each.lemma == each.lemma.translate(seen)]) + odd


class Lexicon:
    """`base` tells which tokens need no article. Without `by_beginning`, the words tell where their affixes are.

    A draft that is `only_for` some forms, in small letters, leaves out the other articles, and so loads sooner.
    With `is_list` each sentence is a line of a list of forms, which says nothing of how common they are.
    """

    def __init__(
        self, sentences: Sequence[TreebankSentence], customs: Customs, base: Parser, by_beginning: bool | None = None,
        only_for: Collection[str] | None = None, is_list: bool = False,
    ) -> None:  # fmt: skip
        self._sentences, self._customs, self._base = sentences, customs, base
        words = [word for each in sentences for word in each.words]
        self._feature_names = sorted({name for word in words for name in word.feats}, key=str.lower)
        needs_article = cache(self._needs_article)
        listed = [word for word in words if needs_article(word.form, word.lemma, word.upos, feats_of(word.feats))]
        self.entries = entries_of(listed, base, exact_paradigms if is_list else induce_paradigms)
        names = free_names(base)
        self.rules = Vocabulary({pair for word in words for pair in word.feats.items()} | customs.features, names)
        self.paradigms = articles.name_paradigms(self.entries, names)
        self.ending_rules = self._ending_rules()
        self._guesser = Guesser(sentences, listed, customs.is_unspaced, by_beginning, is_list)
        self.by_beginning = self._guesser.by_beginning
        self._dictionaries = {f"{kind}.guesses": f"guesser/{kind}.dict" for kind in self._guesser.kinds}
        weights = [0] * len(self.entries) if is_list else articles.weights_of(self.entries, customs.is_unspaced)
        self.files = self._articles(weights, only_for) | self._morphology() | self._tokens()
        self.files |= self._guesser.files(self.rules, self._feature_names)
        heading = "# A rule for each value of a feature. Paradigms and articles list them by name.\n"
        self.files["morphology/features.ucp"] = "\n".join([heading, *self.rules.definitions()])

    def manifest(self, name: str, description: str, has_links: bool) -> str:
        spelled = {
            letter for each in self._sentences for token in each.tokens if len(token.form) > 1 for letter in token.form
        }
        boundary = self._base.manifest.layers[-1].table["characters"]["boundary"]
        return filled(
            "grammar.toml", name=_toml(name), description=_toml(description), links=has_links,
            base=_toml(self._base.manifest.grammar_name), splits_at_hyphen="-" not in self._customs.in_words,
            categories=_toml(boundary["categories"]), characters=_toml(boundary["characters"] + "-"),
            dictionaries="".join(f"{_toml(each)} = {_toml([file])}\n" for each, file in self._dictionaries.items()),
            has_straight_apostrophe="'" in spelled and "’" not in spelled,
            unknown=self._customs.is_unspaced and self._unknown_words(),
            feats="\n    ".join(textwrap.wrap(_toml(self._feature_names), 100)),
            uninflected="\n".join(f'{tag} = "{{form}} word.of({{class}});"' for tag in _UNINFLECTED),
        )  # fmt: skip

    def _unknown_words(self) -> str:
        """Their tags and costs in unspaced text, by the words that occur once: an unknown one is as likely as they."""
        once = [entry.lexeme for entry in self.entries if entry.lexeme.forms.total() == 1] or [self.entries[0].lexeme]
        tags, letters = Counter(each.upos for each in once), Counter("".join(each.lemma for each in once))
        entropy = -sum(count * math.log(count / letters.total()) for count in letters.values()) / letters.total()
        rarity = math.log(sum(entry.lexeme.forms.total() for entry in self.entries) / len(once))
        open_tags = _toml([tag for tag, count in tags.most_common(4) if count * 30 > tags.total()])
        return f"unknown = {open_tags}\nunknown-cost = {rarity + 1.5:.1f}\ncharacter-cost = {entropy + 0.5:.1f}"

    def _needs_article(self, form: str, lemma: str, upos: str, feats: Feats) -> bool:
        if not can_be_key(form) or not can_be_key(lemma) or any(map(is_letter, form)):
            return can_be_key(form) and can_be_key(lemma)
        if any(map(str.isdecimal, form)):
            return lemma != form or (upos, feats) not in (self._customs.number, self._customs.ordinal)
        tokens = self._base.reader.line(form).segments or []
        readings = [(each.lemma, each.upos, each.feats) for each in tokens[0].readings] if len(tokens) == 1 else []
        return (lemma, upos, dict(feats)) not in readings

    def _articles(self, weights: Sequence[int], only_for: Collection[str] | None) -> Files:
        lines: dict[str, list[tuple[str, str]]] = {}
        for entry, weight in zip(self.entries, weights, strict=True):
            if only_for is None or any(small(each.form) in only_for for each in articles.all_forms(entry)):
                text = articles.article_text(entry, self.rules, weight, self.ending_rules)
                lines.setdefault(word_file(entry.lexeme.upos), []).append((small(entry.lexeme.lemma), text))
        for form, parts in (each for each in self._customs.contractions if can_be_key(each.form)):
            words = (f"[form: {spell_atom(part)}, upos: {spell_atom(upos)}]" for part, upos in parts)
            text = f"{key(form)} <& parts> :=: {_numbered(words, 1)}, contraction;\n"
            lines.setdefault("contractions", []).append((form, text))
        heading = "# The {}. morphology/forms.ucp says how an article is written.\n\n"
        return {
            f"words/{name}.dict": heading.format(name.replace("-", " ")) + "".join(text for _, text in sorted(each))
            for name, each in sorted(lines.items())
        }

    def _ending_rules(self) -> dict[str, str]:
        """For the forms that end in a mark."""
        forms = Counter(small(word.form) for each in self._sentences for word in each.words)
        lasts = {small(each.words[-1].form) for each in self._sentences}
        rules = {}
        for form in (each.form for entry in self.entries for each in entry.listed if articles.ends_in_mark(each.form)):
            if form[-1] == "." and any(map(str.isalnum, form)):
                is_word = forms[small(form[:-1])] * 2 > forms[small(form)] or form[:-1].isdecimal()
                rules[form] = "abbreviated" + (".word" if is_word else ".last" if small(form) in lasts else "")
            elif form[-1] not in self._customs.in_words or len(form) == 1:
                rules[form] = "leaning"
        return rules

    def _morphology(self) -> Files:
        texts: dict[str, list[str]] = {}
        for paradigm in self.paradigms:
            texts.setdefault(word_file(paradigm.upos), []).append(articles.paradigm_text(paradigm, self.rules))
        heading = "# The paradigms of {}, each named after a model word. A row is a form, and the comment spells it.\n"
        files = {
            f"morphology/{name}.ucp": "\n".join([heading.format(name.replace("-", " ")), *each])
            for name, each in sorted(texts.items())
        }
        cells = [(paradigm, change) for paradigm in self.paradigms for _, change in paradigm.cells]
        prefixes = sorted({change.prefix + paradigm.lead[len(change.lead) :] for paradigm, change in cells} - {""})
        if prefixes:
            lines = "".join(f"{key(each)} before.stem({spell_atom(each)});\n" for each in prefixes)
            heading = "# The prefixes that the paradigms name.\n:fold yes;\n\n"
            files |= self._dictionary("prefixes", "morphology/prefixes.dict", heading + lines)
            search = "# After a prefix, the words are searched for with no guessing.\n:fold yes;\n:headword lemma;\n"
            files |= self._dictionary("stems", "morphology/stems.dict", search + ":include words;\n")
        letters = {each for entry in self.entries for form in entry.lexeme.forms for each in small(form.form)}
        affixes = {each for paradigm, change in cells for each in small(paradigm.tail + change.ending)}
        alphabet = affixes | {each for each in letters if is_letter(each) and len(letters) < 200}
        is_unspaced = self._customs.is_unspaced
        files["morphology/forms.ucp"] = filled(
            "forms.ucp", prefixes=prefixes, alphabet=atom_set(sorted(alphabet or "a")), unspaced=is_unspaced,
            finish="unspaced.finish" if is_unspaced else "word.finish",
        )  # fmt: skip
        return files

    def _tokens(self) -> Files:
        customs = self._customs
        files = self._clitics("proclitics", customs.proclitics, 1) | self._clitics("enclitics", customs.enclitics, 2)
        number, ordinal = (
            each and ", ".join([f"<& upos> :=: {spell_atom(each[0])}", *self.rules.features(each[1])])
            for each in (customs.number, customs.ordinal)
        )
        files["tokens.ucp"] = filled(
            "tokens.ucp", in_words=atom_set(customs.in_words or "\u2011"), number=number, ordinal=ordinal,
            in_numbers=atom_set(customs.in_numbers or ","), goes_on_after_colon=not customs.ends_at_colon,
            abbreviations=any(form[-1] == "." and form[0].isalpha() for form in self.ending_rules),
            prefixes="prefixes" in self._dictionaries, unspaced=customs.is_unspaced, splits_stops=customs.splits_stops,
            enclitics=customs.enclitics, proclitics=customs.proclitics, starts_with_capital=customs.starts_with_capital,
        )  # fmt: skip
        guesses = ["unknown.word", *["before.enclitic"] * bool(customs.enclitics)]
        guesses += ["process(proclitics)"] * bool(customs.proclitics)
        values = {"guesses": " // ".join(guesses), "capitals": "capital" in self._guesser.kinds}
        files["words/search.dict"] = filled("search.dict", **values)
        return files | self._dictionary("joined", "guesser/joined.dict", filled("joined.dict", **values))

    def _clitics(self, name: str, clitics: Iterable[Clitic], first: int) -> Files:
        lines = []
        for each in clitics:
            parts = _numbered(map(spell_atom, each.parts), first)
            call = f"score({len(each.key) - len(each.kept)}), {name[:-1]}({spell_atom(each.kept)})"
            lines += [f"{key(each.key)} <& parts> :=: {parts}, {call};\n"] * can_be_key(each.key)
        text = "# The words that unknown tokens are split into: see tokens.ucp.\n:fold yes;\n\n" + "".join(lines)
        return self._dictionary(name, f"guesser/{name}.dict", text) if clitics else {}

    def _dictionary(self, name: str, file: str, text: str) -> Files:
        self._dictionaries[name] = file
        return {file: text}


def _numbered(values: Iterable[str], first: int) -> str:
    return "[" + ", ".join(f"{number}: {value}" for number, value in enumerate(values, first)) + "]"


def _toml(value: object) -> str:
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")
