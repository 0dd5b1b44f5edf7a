"""The rules of DTC as text."""

from __future__ import annotations

from collections.abc import Collection, Mapping

from ucp.tools.induction import easy_first
from ucp.tools.induction.articles import WIDTH
from ucp.tools.induction.attachment import Attachment
from ucp.tools.induction.conditions import SEARCHES, Tendency, Test, condition, weighing
from ucp.tools.induction.constructions import Arc, Construction
from ucp.tools.induction.links import Rule, link_of
from ucp.tools.induction.naming import Names, listing, relation_name, tag_name, topic_of, with_article
from ucp.tools.mending.edits import atoms, rule_name

_WINDOWS = {-3: "-3", -2: "l", -1: "-", 0: "*", 1: "+", 2: "r", 3: "+3"}
_LARGEST_FAVOUR = 3.9
"""A larger one would count as a linguist's word against the scorer's."""


def arc_rules(
    attachment: Attachment, words_by_arc: Mapping[Arc, list[int]], names: Names, dropped: Collection[str]
) -> list[Rule]:
    """No tendency names a rule that is `dropped`."""
    constructions = list(attachment.constructions)
    named = {each: names.free(_construction_name(each)) for each in constructions}
    own: dict[Construction, list[str]] = {each: [] for each in constructions}
    standing: dict[tuple[str, str], list[tuple[str, list[int]]]] = {}
    for tests, weight, words in sorted(attachment.tendencies, key=lambda each: -each.weight):
        weight, kinds = min(weight, _LARGEST_FAVOUR), {test.kind: test.value for test in tests if test.window == "*"}
        of_rule = constructions[int(kinds["rule"])] if "rule" in kinds else None
        # Only a standing rule knows the distance, and searches the text rather than the words with no head.
        if of_rule and (kinds.keys().isdisjoint(("distance", *SEARCHES)) or named[of_rule] in dropped):
            own[of_rule].append(_own_weighing(of_rule, tests, weight))
            continue
        tests = [test._replace(value=named[of_rule]) if of_rule and test.kind == "rule" else test for test in tests]
        label = of_rule.label if of_rule else kinds.get("deprel", "")
        line = f"{{ {condition(easy_first.with_side(tests), easy_first.WINDOWS)} -> {weighing(weight, '*')} }}"
        standing.setdefault((label, "" if label else kinds.get("upos", "")), []).append((line, words))
    rules = [
        _construction_rule(each, named[each], attachment.constructions[each], own[each])._replace(
            instances=words_by_arc.get((each.label, each.tag, each.offset > 0), ())
        )
        for each in sorted(constructions, key=lambda each: (each.label, -each.count_))
    ]
    for (label, tag), lines in sorted(standing.items()):
        subject = relation_name(label) if label else f"waiting {tag_name(tag) if tag else 'word'}"
        arcs = f"the relation {label}" if label else f"attaching {with_article(subject.removeprefix('waiting '))} now"
        about = f"What speaks for or against {arcs}."
        file, link = (topic_of(label), link_of(topic_of(label)) + "Weights") if label else ("waiting", "LWaiting")
        body = "\n      ".join([": ->", *(line for line, _ in lines)])
        name = names.free(rule_name(subject, "tendencies" * bool(label)))
        rules.append(Rule(f"dtc/{file}.links", link, name, about, body, lines[0][1] + lines[-1][1]))
    roots = {tag: words for (label, tag, _), words in words_by_arc.items() if label == "root"}
    for tag, words in sorted(roots.items(), key=lambda pair: -len(pair[1])):
        about = f"{with_article(tag_name(tag)).capitalize()} is the root ({_times(len(words))})."
        name = names.free(rule_name(tag_name(tag), "root"))
        rules.append(Rule("dtc/root.links", "LRoot sequence", name, about, f": *[{atoms([tag])}] -> root(*)", words))
    return rules


def _times(count: int) -> str:
    return "once" if count == 1 else f"{count} times"


def _construction_name(each: Construction) -> str:
    tag, relation = tag_name(each.tag), relation_name(each.label)
    what = relation if tag in relation or each.label == "punct" else f"{tag} {relation}"
    side = "before" if each.offset > 0 else "after"
    return rule_name(what, "apart" * (abs(each.offset) > 1), side, tag_name(each.heads[0]))


def _construction_rule(each: Construction, name: str, fitted: Tendency, weighings: Collection[str]) -> Rule:
    head, side = _WINDOWS[each.offset], "before" if each.offset > 0 else "after"
    heads = listing(map(tag_name, each.heads[:2] if len(each.heads) < 3 else [*each.heads[:2], "the like"]))
    across = ", across another word," * (abs(each.offset) > 1)
    about = f"{with_article(tag_name(each.tag)).capitalize()} {side} {with_article(heads)}{across}"
    about += f" is its {relation_name(each.label)} ({_times(each.count_)})."
    own = atoms([each.tag])
    if each.slips:
        own += f"|[{atoms(each.slips)} some([{own}])]"
    parts = [f" {fitted.weight:+.1f}: *[{own}] & {head}[{atoms(each.heads)}]"]
    parts += [*(f"& {text}" for text in weighings), f"-> attach({head}, *, {atoms([each.label])})"]
    is_short = not weighings and len(name) + len(" ".join(parts)) < WIDTH - 8
    topic = topic_of(each.label)
    body = (" " if is_short else "\n      ").join(parts)
    return Rule(f"dtc/{topic}.links", link_of(topic), name, about, body, fitted.words)


def _own_weighing(each: Construction, tests: list[Test], weight: float) -> str:
    """Inside its rule, a tendency can name the windows themselves."""
    step = 1 if each.offset > 0 else -1
    windows: Mapping[str, str] = {
        easy_first.HEAD: _WINDOWS[each.offset],
        easy_first.OUTER[step]: _WINDOWS[-step],
        easy_first.BEYOND[step]: _WINDOWS[each.offset + step],
        **{
            name: name.replace(easy_first.HEAD, _WINDOWS[each.offset]) for name in (easy_first.WORD, *easy_first.BESIDE)
        },
    }
    tests = [
        test._replace(window=windows[test.window], other=windows.get(test.other, test.other))
        for test in tests
        if test.kind not in ("rule", "deprel", "side")
    ]
    text = condition(tests, dict.fromkeys(windows.values()))
    return f"{'favour' if weight > 0 else 'disfavour'}({abs(weight):.1f}, {text})"
