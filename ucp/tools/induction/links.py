"""The rules of LD and DTC as text."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import NamedTuple

from ucp.tools.induction import easy_first, tagging
from ucp.tools.induction.articles import EXAMPLE, WIDTH, comment
from ucp.tools.induction.attachment import Attachment
from ucp.tools.induction.conditions import CLASSES, Tendency, Test, condition, pattern, weighing
from ucp.tools.induction.constructions import Construction
from ucp.tools.induction.naming import TOPICS, Names, listing, relation_name, tag_name, topic_of, with_article
from ucp.tools.mending.edits import atoms, rule_name

_WINDOWS = {-3: "-3", -2: "l", -1: "-", 0: "*", 1: "+", 2: "r", 3: "+3"}
_PLACES = {"*": "", "-": "after", "+": "before", "l": "two after", "r": "two before"}
_MARKS = {",": "comma", ".": "full stop", '"': "quote", ":": "colon", "(": "bracket", ")": "bracket", "-": "dash"}
_LARGEST_FAVOUR = 3.9
"""A larger one would count as a linguist's word against the scorer's."""


class Rule(NamedTuple):
    file: str
    link: str
    name: str
    about: str
    body: str
    """What follows the name."""
    words: Sequence[int]
    """Where to look for an example."""

    @property
    def stage(self) -> str:
        return self.file.partition("/")[0]


_HEADINGS = {
    "ld/words.links": "How likely a reading is, whatever stands round the word. Every rule that applies counts.",
    "ld/context.links": (
        "What the neighbours tell. Every rule that applies counts, word by word from the left: - and l show the "
        "reading that has won, and + and r the one that is likeliest by itself."
    ),
    "dtc/root.links": "The root is the word that is left when the others have their heads.",
    "dtc/waiting.links": (
        "Tendencies that hold for any relation. Most make a word wait for its own dependents, for it can get none once "
        "it has a head."
    ),
}
_ORDER = """\
# All the rules offer their arcs at once, and the arc with most merit is made first. The word then leaves the row, so
# that its head and its other neighbour meet. A merit is the log-odds that the arc is right, and can be made now.

<Main>
at-once(
  {}
)
LRoot
"""


def link_files(rules: Sequence[Rule]) -> dict[str, str]:
    links: dict[str, dict[str, list[str]]] = {}
    for rule in rules:
        text = f"{comment(rule.about, '  ')}  {EXAMPLE}{rule.name}\n  {{ {rule.name}{rule.body} }}\n"
        links.setdefault(rule.file, {}).setdefault(rule.link, []).append(text)
    files = {}
    for file, own in links.items():
        topic = file[4:-6].replace("-", " ").capitalize()
        heading = _HEADINGS.get(file, f"{topic}: the constructions, and then what speaks for or against their arcs.")
        start, end = ("[ { -> @\n", "} ]\n") if file.startswith("ld/") else ("[\n", "]\n")
        texts = ("<" + link + ">\n" + start + "\n".join(each) + end for link, each in own.items())
        files[file] = "\n".join([comment(heading), *texts])
    for stage in "ld", "dtc":
        used = [name for name in CLASSES if any(f"${name}" in rule.body for rule in rules if rule.stage == stage)]
        sets = "".join(f"${name} = {'|'.join(CLASSES[name])};\n" for name in used)
        files[f"{stage}/classes.rules"] = f"# Sets of tags.\n\n{sets}"
    named = [link for own in links.values() for link in own]
    readings = [link for link in ("LWords", "LContext") if link in named]
    files["ld/main.orders"] = "# The order of the links.\n" + f"\n<Main>\n{' '.join(readings)}\n" * bool(readings)
    if not readings:
        files["ld/words.links"] = "# No word of the treebank needed a rule to choose among its readings.\n"
    files["dtc/main.orders"] = _ORDER.format("\n  ".join(_link(each) for each in TOPICS if _link(each) in named))
    return files


def _link(topic: str) -> str:
    return "L" + topic.title().replace("-", "")


def _said(tests: Iterable[Test]) -> str:
    """What the tests of one word amount to, in words."""
    kinds = {test.kind: test.value for test in tests}
    if "form" in kinds or "lemma" in kinds:
        word = kinds.get("form") or kinds["lemma"]
        return f"{_MARKS.get(word, word)} as {tag_name(kinds['upos'])}" if "upos" in kinds else _MARKS.get(word, word)
    noun = tag_name(kinds.pop("upos")) if "upos" in kinds else kinds.get("set", "word")
    affixes = [
        f"{said} {kinds.pop(kind)}" for kind, said in (("starts", "starting"), ("ends", "ending")) if kind in kinds
    ]
    traits = [
        {"guessed": "guessed", "shape": value, "agrees": f"{value}-agreeing"}.get(kind, f"{kind}={value}")
        for kind, value in kinds.items()
        if kind != "set"
    ]
    return " ".join([*traits, noun, *affixes])


def reading_rules(tendencies: Sequence[Tendency], file: str, link: str, names: Names) -> list[Rule]:
    """A rule for each context, with its weights for all readings."""
    contexts: dict[tuple[Test, ...], list[Tendency]] = {}
    for each in sorted(tendencies, key=lambda each: -each.weight):
        contexts.setdefault(tuple(sorted(test for test in each.tests if test.window != tagging.READING)), []).append(
            each
        )
    rules = []
    for context, weights in contexts.items():
        readings = [pattern(test for test in each.tests if test.window == tagging.READING) for each in weights]
        actions = [weighing(each.weight, "*", reading) for each, reading in zip(weights, readings, strict=True)]
        parts = []
        for window, place in _PLACES.items():
            if own := [test for test in context if test.window == window]:
                is_edge = own[0].kind == "absent"
                parts.append(("first" if window == "-" else "last") if is_edge else f"{place} {_said(own)}".strip())
        said = ", ".join(parts) or ("anywhere" if link == "LContext" else "any word")
        head = f": {condition(context, ('l', '-', '*', '+', 'r'))} ->".replace(":  ->", ": ->")
        name, words = names.free(rule_name(said) or "mark"), max(weights, key=lambda each: len(each.words)).words
        rules.append(Rule(file, link, name, _reading_comment(said, weights), _wrapped(head, actions, len(name)), words))
    return sorted(rules, key=lambda rule: rule.name)


def _reading_comment(context: str, weights: Sequence[Tendency]) -> str:
    """What its greatest weight says."""
    tests, weight, _ = max(weights, key=lambda each: abs(each.weight))
    reading = _said(test for test in tests if test.window == tagging.READING)
    verdict = f"{'likely' if weight > 0 else 'hardly'} {reading}{', and more' * (len(weights) > 1)}"
    return f"{context[0].upper()}{context[1:]}: {verdict}."


def _wrapped(head: str, actions: Sequence[str], taken: int) -> str:
    if taken + len(head) + len(", ".join(actions)) < WIDTH - 8:
        return f"{head} {', '.join(actions)}"
    return head + "\n      " + ",\n      ".join(actions)


def arc_rules(
    attachment: Attachment, roots: Mapping[str, list[int]], names: Names, dropped: Collection[str]
) -> list[Rule]:
    """No tendency names a rule that is `dropped`."""
    constructions = list(attachment.constructions)
    named = {each: names.free(_construction_name(each)) for each in constructions}
    own: dict[Construction, list[str]] = {each: [] for each in constructions}
    standing: dict[tuple[str, str], list[tuple[str, list[int]]]] = {}
    for tests, weight, words in sorted(attachment.tendencies, key=lambda each: -each.weight):
        weight, kinds = min(weight, _LARGEST_FAVOUR), {test.kind: test.value for test in tests if test.window == "*"}
        of_rule = constructions[int(kinds["rule"])] if "rule" in kinds else None
        if of_rule and ("distance" not in kinds or named[of_rule] in dropped):
            own[of_rule].append(_own_weighing(of_rule, tests, weight))
            continue
        tests = [test._replace(value=named[of_rule]) if of_rule and test.kind == "rule" else test for test in tests]
        label = of_rule.label if of_rule else kinds.get("deprel", "")
        line = f"{{ {condition(easy_first.with_side(tests), easy_first.WINDOWS)} -> {weighing(weight, '*')} }}"
        standing.setdefault((label, "" if label else kinds.get("upos", "")), []).append((line, words))
    rules = [
        _construction_rule(each, named[each], attachment.constructions[each], own[each])
        for each in sorted(constructions, key=lambda each: (each.label, -each.count_))
    ]
    for (label, tag), lines in sorted(standing.items()):
        subject = relation_name(label) if label else f"waiting {tag_name(tag) if tag else 'word'}"
        arcs = f"the relation {label}" if label else f"attaching {with_article(subject.removeprefix('waiting '))} now"
        about = f"What speaks for or against {arcs}."
        file, link = (topic_of(label), _link(topic_of(label)) + "Weights") if label else ("waiting", "LWaiting")
        body = "\n      ".join([": ->", *(line for line, _ in lines)])
        name = names.free(rule_name(subject, "tendencies" * bool(label)))
        rules.append(Rule(f"dtc/{file}.links", link, name, about, body, lines[0][1] + lines[-1][1]))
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
    parts = [f" {fitted.weight:+.1f}: *[{atoms([each.tag])}] & {head}[{atoms(each.heads)}]"]
    parts += [*(f"& {text}" for text in weighings), f"-> attach({head}, *, {atoms([each.label])})"]
    is_short = not weighings and len(name) + len(" ".join(parts)) < WIDTH - 8
    topic = topic_of(each.label)
    body = (" " if is_short else "\n      ").join(parts)
    return Rule(f"dtc/{topic}.links", _link(topic), name, about, body, fitted.words)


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
    text = condition(tests, dict.fromkeys(windows.values())) or "*[]"
    return f"{'favour' if weight > 0 else 'disfavour'}({abs(weight):.1f}, {text})"
