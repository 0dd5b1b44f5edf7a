"""Articles: for a reading that is missing, and for what a grammar's templates let a word say of itself."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence

from formalism.diagnostics import UcpError
from formalism.procedural.spelling import spell_atom, spell_key
from ucp.ground.showing.page import quoted
from ucp.tools.authoring.suggestion import suggest
from ucp.tools.mending.arc_rules import Scene
from ucp.tools.mending.bench import Bench
from ucp.tools.mending.conventions import PLACEHOLDER, Conventions, listed_for
from ucp.tools.mending.edits import ARTICLE_MARK, Edit, example
from ucp.tools.mending.goals import ArcGoal, Goal, ReadingGoal

_MOST_SUGGESTIONS = 60


def new_word(goal: ReadingGoal, forms: Sequence[str], bench: Bench, base: Edit, conventions: Conventions) -> str | None:
    """The likeliest article that gives a word a reading which it lacks."""
    form = forms[goal.word - 1]
    plain = form.lower() if goal.lemma.islower() else form
    values = {"form": plain, "lemma": goal.lemma, "class": goal.upos}
    if bench.parser.grammar.main_dictionary is None:
        return None
    uninflected = [_filled(template, values) for template in conventions.words.get(goal.upos, [])]
    found = _first_that_gives(goal, form, uninflected, bench, base)
    found = found or _first_that_gives(goal, form, _suggested(bench, goal.lemma, plain), bench, base)
    comment = f"the dictionary lacked {quoted(goal.lemma)} as {goal.upos}."
    return found and _with_example(found, comment, base.sentence, goal.text(forms))


def declaration(goal: Goal, scene: Scene, sentence: str) -> Iterator[tuple[str, set[int]]]:
    """Articles that would say the goal, each with the words of it that they leave open."""
    conventions, word = scene.conventions, scene.wanted[goal.word - 1]
    if isinstance(goal, ReadingGoal):
        templates = conventions.readings.get("forbid" if goal.is_denied else "require", []) * (not goal.feats)
        values = {"form": word.form.lower(), "lemma": goal.lemma, "class": goal.upos}
        comment = f"{quoted(values['form'])} is {'never' if goal.is_denied else 'always'} {goal.upos}."
        for template in templates:
            yield _with_example(_filled(template, values), comment, sentence, goal.text(scene.forms)), {0}
    if isinstance(goal, ArcGoal) and goal.head and not goal.is_denied:
        head, markers = scene.wanted[goal.head - 1], scene.markers(goal.word)
        values = {"head": head.lemma, "head-class": head.upos, "dependent": word.lemma, "dependent-class": word.upos}
        values |= {"marker": markers[0].lemma} if markers else {}
        for template in listed_for(goal.relation, conventions.arcs):
            names = PLACEHOLDER.findall(template)
            if all(name in values for name in names):
                phrase = f"a phrase with {quoted(values['marker'])}" if markers else word.upos
                taken = quoted(word.lemma) if "dependent" in names else phrase
                comment = f"{quoted(head.lemma) if 'head' in names else head.upos} takes {taken} as {goal.relation}."
                free = {number for number, name in ((goal.head, "head"), (goal.word, "dependent")) if name not in names}
                yield _with_example(_filled(template, values), comment, sentence, goal.text(scene.forms)), free


def _suggested(bench: Bench, lemma: str, form: str) -> list[str]:
    try:
        return [each.article for each in suggest(bench.parser, [lemma, form])[:_MOST_SUGGESTIONS]]
    except UcpError:
        return []


def _first_that_gives(goal: ReadingGoal, form: str, articles: list[str], bench: Bench, base: Edit) -> str | None:
    """They are tried all at once, and each reading tells which it came from."""
    if not articles:
        return None
    reader = bench.reader(base._replace(articles=(*base.articles, *articles)))
    origins = [origin for each in reader.reader.readings(form) if goal.allows(each) for origin in each.origins]
    lines = [reader.setup.sources.source(at.file).line(at.line).strip() for _, at in origins]
    return next((article for article in articles if any(line and line in article for line in lines)), None)


def _filled(template: str, values: Mapping[str, str]) -> str:
    """What stands first is the key, and the rest are atoms."""

    def spelled(found: re.Match[str]) -> str:
        return (spell_atom if found.start() else spell_key)(values[found[1]])

    return PLACEHOLDER.sub(spelled, template.strip())


def _with_example(article: str, comment: str, sentence: str, fact: str) -> str:
    return f"{ARTICLE_MARK}{comment}\n{example(sentence, [fact])}\n{article}"
