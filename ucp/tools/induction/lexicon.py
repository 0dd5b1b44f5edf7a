"""The files that read words: articles, paradigms, the guesser, the rules for tokens, and the manifest."""

from __future__ import annotations

import json
import re
import textwrap
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cache

from formalism.procedural.spelling import spell_atom
from ucp.ground.annotation import TreebankSentence, TreebankWord
from ucp.ground.features import attribute_of
from ucp.textio.parser import Parser
from ucp.tools.induction import articles
from ucp.tools.induction.articles import EXAMPLE, KEYWORDS, Features, atom_set, can_be_key, key
from ucp.tools.induction.guesses import Guess, RareWord, guesses_for, is_prefixing
from ucp.tools.induction.lexemes import Feats, feats_of, lexemes_of, small
from ucp.tools.induction.naming import Names, word_file
from ucp.tools.induction.paradigms import induce_paradigms
from ucp.tools.induction.templating import filled, template_text
from ucp.tools.induction.tokens import Clitic, Customs, is_letter

Files = dict[str, str]
_RARE = 4
"""The guesser learns from the words that occur at most so often, for unknown words are like them."""
_MOST_RARE_WORDS = 20_000
_UNINFLECTED = ("ADP", "ADV", "CCONJ", "INTJ", "PART", "SCONJ", "SYM", "X")


def free_names(base: Parser) -> Names:
    from ucp.engine.procedures.registry import OPERATORS

    in_templates = re.findall(r"^([a-z.]+)[(:]", template_text(), re.MULTILINE)
    dictionaries = ("stems", "prefixes", "enclitics", "proclitics", "joined", *base.grammar.dictionaries)
    return Names([*base.grammar.rules, *in_templates, *dictionaries, *OPERATORS, *KEYWORDS, "continue", "failure"], ".")


class Lexicon:
    """`base` tells which tokens need no article. Without `by_beginning`, the words tell where their affixes are.

    A draft that is `only_for` some forms leaves out the articles that give none of them, and so loads sooner.
    """

    def __init__(
        self, sentences: Sequence[TreebankSentence], customs: Customs, base: Parser, by_beginning: bool | None = None,
        only_for: Iterable[str] | None = None,
    ) -> None:  # fmt: skip
        self._wanted = None if only_for is None else set(map(small, only_for))
        self._sentences, self._customs, self._base = sentences, customs, base
        words = [word for each in sentences for word in each.words]
        self._feature_names = sorted({name for word in words for name in word.feats}, key=str.lower)
        needs_article = cache(self._needs_article)
        listed = [word for word in words if needs_article(word.form, word.lemma, word.upos, feats_of(word.feats))]
        self.entries = induce_paradigms(lexemes_of((w.form, w.lemma, w.upos, feats_of(w.feats)) for w in listed))
        names = free_names(base)
        pairs = {pair for word in words for pair in word.feats.items()}
        self.features = Features(pairs.union(*(each[1] for each in (customs.number, customs.ordinal) if each)), names)
        self.paradigms = articles.name_paradigms(self.entries, names)
        self._rare = self._rare_words(listed)
        self.by_beginning = is_prefixing(self._rare["small"][:4_000]) if by_beginning is None else by_beginning
        self.ending_rules = self._ending_rules()
        self._dictionaries: dict[str, str] = {}
        self.files = {**self._articles(), **self._morphology(), **self._guesser(), **self._tokens()}
        self.files["morphology/features.ucp"] = self.features.text()

    def manifest(self, name: str, description: str, has_links: bool) -> str:
        boundary = self._base.manifest.layers[-1].table["characters"]["boundary"]
        return filled(
            "grammar.toml", name=_toml(name), description=_toml(description), links=has_links,
            base=_toml(self._base.manifest.grammar_name), splits_at_hyphen="-" not in self._customs.in_words,
            categories=_toml(boundary["categories"]), characters=_toml(boundary["characters"] + "-"),
            dictionaries="".join(f"{_toml(each)} = {_toml([file])}\n" for each, file in self._dictionaries.items()),
            unknown=self._customs.is_unspaced and _toml(self._open_tags()),
            feats="\n    ".join(textwrap.wrap(_toml(self._feature_names), 100)),
            uninflected="\n".join(f'{tag} = "{{form}} word.of({{class}});"' for tag in _UNINFLECTED),
        )  # fmt: skip

    def _open_tags(self) -> list[str]:
        tags = Counter(entry.lexeme.upos for entry in self.entries if entry.lexeme.forms.total() == 1)
        return [tag for tag, count in tags.most_common(4) if count * 30 > tags.total()]

    def _needs_article(self, form: str, lemma: str, upos: str, feats: Feats) -> bool:
        if not can_be_key(form) or not can_be_key(lemma) or any(map(is_letter, form)):
            return can_be_key(form) and can_be_key(lemma)
        if any(map(str.isdecimal, form)):
            return lemma != form or (upos, feats) not in (self._customs.number, self._customs.ordinal)
        tokens = self._base.reader.line(form).segments or []
        readings = [(each.lemma, each.upos, each.feats) for each in tokens[0].readings] if len(tokens) == 1 else []
        return (lemma, upos, dict(feats)) not in readings

    def _rare_words(self, words: list[TreebankWord]) -> dict[str, list[RareWord]]:
        """A capital tells something only inside a sentence."""
        counts, firsts = Counter(small(word.lemma) for word in words), set[int]()
        for sentence in self._sentences:
            firsts.update([id(word) for word in sentence.words if any(map(str.isalnum, word.form))][:1])
        rare: dict[str, dict[RareWord, None]] = {"small": {}, "capital": {}}
        for word in [word for word in words if counts[small(word.lemma)] <= _RARE] or words:
            is_capital = word.form[0].isupper() and (id(word) not in firsts or word.lemma[0].isupper())
            form, lemma = (word.form, word.lemma) if is_capital else (small(word.form), small(word.lemma))
            is_cut = self._customs.is_unspaced and form.lower() == form.upper()
            if any(map(is_letter, form)) and not articles.ends_in_mark(form) and not is_cut:
                rare["capital" if is_capital else "small"][RareWord(form, lemma, word.upos, feats_of(word.feats))] = (
                    None
                )
        rare["small"] = rare["small"] or {RareWord("", "", "X", ()): None}
        return {kind: list(each)[:_MOST_RARE_WORDS] for kind, each in rare.items() if each}

    def _articles(self) -> Files:
        lines: dict[str, list[tuple[str, str]]] = {}
        for entry, weight in zip(
            self.entries, articles.weights_of(self.entries, self._customs.is_unspaced), strict=True
        ):
            if self._wanted is not None and self._wanted.isdisjoint(
                small(each.form) for each in articles.all_forms(entry)
            ):
                continue
            text = articles.article_text(entry, self.features, weight, self.ending_rules)
            lines.setdefault(word_file(entry.lexeme.upos), []).append((small(entry.lexeme.lemma), text))
        for form, parts in self._customs.contractions:
            listed = ", ".join(
                f"{at}: [form: {spell_atom(part)}, upos: {spell_atom(upos)}]"
                for at, (part, upos) in enumerate(parts, 1)
            )
            if can_be_key(form):
                lines.setdefault("contractions", []).append(
                    (form, f"{key(form)} <& parts> :=: [{listed}], contraction;\n")
                )
        heading = "# The treebank's {}. morphology/forms.ucp says how an article is written.\n\n"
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
            texts.setdefault(word_file(paradigm.upos), []).append(articles.paradigm_text(paradigm, self.features))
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

    def _guesser(self) -> Files:
        files, defaults = Files(), ""
        for kind, words in self._rare.items():
            guesses = guesses_for(words, self.by_beginning)
            rest = "\n    // ".join(self._guess(each) for each in guesses if not each.affix) or 'guess(\'X, "", 0)'
            defaults += (
                f"\n# A word that nothing in {kind}.dict fits.\n{EXAMPLE}any.{kind}\nany.{kind}:\n       {rest};\n"
            )
            arguments = f"{kind}.guesses, any.{kind}, '{kind}"
            meta = f":after ending.found('{kind});\n:otherwise(is.{kind}.guess) shorter.ending({arguments});"
            if self.by_beginning:
                meta = f":on-match spelled;\n:after beginning.found({kind}.guesses, '{kind});"
                meta += f"\n:otherwise no.beginning({arguments});"
            lines = "".join(f"{key(each.affix):6} {self._guess(each)};\n" for each in guesses if each.affix)
            about = f"How unknown words {'begin' if self.by_beginning else 'end'}"
            text = (
                f"# {about}{', if they have a capital' * (kind == 'capital')}: see guesser.ucp.\n:fold yes;\n{meta}\n\n"
            )
            files |= self._dictionary(f"{kind}.guesses", f"guesser/{kind}.dict", text + lines)
        capitals = sorted({each.lexeme.lemma[0] for each in self.entries if each.lexeme.lemma[0].isupper()})
        files["guesser/guesser.ucp"] = filled(
            "guesser.ucp", capitals="capital" in self._rare and atom_set(capitals or "A"), defaults=defaults.rstrip(),
            endings=not self.by_beginning, affixes="beginnings" if self.by_beginning else "endings",
            attributes="".join(f", <& {attribute_of(name)}>" for name in self._feature_names),
        )  # fmt: skip
        return files

    def _guess(self, guess: Guess) -> str:
        tag, letters, weight = spell_atom(guess.upos), spell_atom(guess.replacement), f"{guess.weight:g}"
        call = f"guess{'.name' * guess.keeps_capital}({tag}, {letters}, {weight})"
        if guess.keeps_capital and guess.replacement == guess.affix:
            call = f"guess.written({tag}, {weight})"
        return ", ".join([call, *self.features(guess.feats)])

    def _tokens(self) -> Files:
        customs = self._customs
        files = self._clitics("proclitics", customs.proclitics, 1) | self._clitics("enclitics", customs.enclitics, 2)
        number, ordinal = (
            each and ", ".join([f"<& upos> :=: {spell_atom(each[0])}", *self.features(each[1])])
            for each in (customs.number, customs.ordinal)
        )
        files["tokens.ucp"] = filled(
            "tokens.ucp", in_words=atom_set(customs.in_words or "\u2011"), number=number, ordinal=ordinal,
            in_numbers=atom_set(customs.in_numbers or ","), goes_on_after_colon=not customs.ends_at_colon,
            abbreviations=any(form[-1] == "." and form[0].isalpha() for form in self.ending_rules),
            prefixes="prefixes" in self._dictionaries, unspaced=customs.is_unspaced,
            enclitics=customs.enclitics, proclitics=customs.proclitics,
        )  # fmt: skip
        guesses = ["unknown.word", *["before.enclitic"] * bool(customs.enclitics)]
        guesses += ["process(proclitics)"] * bool(customs.proclitics)
        values = {"guesses": " // ".join(guesses), "capitals": "capital" in self._rare}
        files["words/search.dict"] = filled("search.dict", **values)
        return files | self._dictionary("joined", "guesser/joined.dict", filled("joined.dict", **values))

    def _clitics(self, name: str, clitics: Iterable[Clitic], first: int) -> Files:
        lines = []
        for each in clitics:
            parts = ", ".join(f"{at}: {spell_atom(part)}" for at, part in enumerate(each.parts, first))
            call = f"score({len(each.key) - len(each.kept)}), {name[:-1]}({spell_atom(each.kept)})"
            lines += [f"{key(each.key)} <& parts> :=: [{parts}], {call};\n"] * can_be_key(each.key)
        text = "# The words that unknown tokens are split into: see tokens.ucp.\n:fold yes;\n\n" + "".join(lines)
        return self._dictionary(name, f"guesser/{name}.dict", text) if clitics else {}

    def _dictionary(self, name: str, file: str, text: str) -> Files:
        self._dictionaries[name] = file
        return {file: text}


def _toml(value: object) -> str:
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")
