"""Commands that say why."""

from __future__ import annotations

from formalism.diagnostics import Position, UcpError, did_you_mean
from ucp.frontends.repl.commands import command
from ucp.frontends.repl.shell import Shell
from ucp.ground.notation import Definition
from ucp.tools.editing.definitions import (
    find_definitions,
    notations_of,
    other_rule,
    place_named,
)
from ucp.tools.editing.workspace import shown_path


@command("why [not] [RULE] [WORD…]", "explain", "not RULE WORD")
def why(shell: Shell, argument: str) -> None:
    """Show the article or rule behind everything, or what stopped a rule.

    why                   every reading, phrase, arc and case, and what went wrong
    why house             all about one word, given by its form or number
    why not               only what went wrong
    why not np            where a rule failed, and on which test
    why not saw house     why these two words were not joined
    """
    words = argument.split()
    explanation = shell.session.explain()
    if words[:1] != ["not"]:
        explanation.show(shell.page, words)
        return
    known = {form.lower() for form in explanation.forms}
    is_rule = len(words) > 1 and words[1].lower() not in known and not words[1].isdecimal()
    explanation.show_failures(shell.page, words[1] if is_rule else None, words[1 + is_rule :])


@command("boundary [WORD]", completes="WORD")
def boundary(shell: Shell, word: str) -> None:
    """Show why the sentence ends where it does, or why not after a word.

    boundary              the task of the sentence rule that ended it, operator by operator
    boundary etc.         the task that went on past this word, given by its form or number

    `continue sentence` steps through all the tasks of that rule.
    """
    shell.session.explain().show_boundary(shell.page, word or None)


@command("show NAME", "list rule article", "RULE HEADWORD")
def show(shell: Shell, argument: str) -> None:
    """Show a rule, a link or the articles of a headword, as they are written."""
    place, name = split_place(argument)
    if origin := other_rule(shell.session.parser, name):
        shell.page.line((f"{shown_path(origin.position.file)}:{origin.position.line}", "dim"))
        shell.page.wrap(shell.session.sources.statement(origin.position))
        return
    found: dict[Position, Definition] = {}  # dictionaries may share a file
    for each in definitions_named(shell, name, place):
        found.setdefault(each.position, each)
    for whole in found.values():
        notation = notations_of(shell.session.parser).get(whole.place)
        within = f"{whole.place.name}, {whole.name}" if notation and notation.has_parts else whole.place.name
        for definition in notation.parts_named(whole, name) if notation else [whole]:
            shell.page.gap()
            shell.page.line((f"{shown_path(definition.path)}:{definition.position.line} ({within})", "dim"))
            indent = " " * (definition.position.column - 1) * (definition is not whole)
            for line in (indent + shown_text(definition)).expandtabs(4).split("\n"):
                shell.page.line((line, "dim") if line.lstrip().startswith("#") else line)


def split_place(argument: str) -> tuple[str | None, str]:
    """The name after a leading `in`, and the rest. `in noun;` is the article of the word "in"."""
    words = argument.split(maxsplit=2)
    if len(words) > 1 and words[0] == "in" and words[1].replace(".", "").replace("-", "").isalnum():
        return words[1], "".join(words[2:])
    return None, argument


def definitions_named(shell: Shell, name: str, place: str | None) -> list[Definition]:
    """A word of the loaded sentence stands for its lemmas, if nothing has its name."""
    session, parser = shell.session, shell.session.parser
    if not name:
        raise UcpError("name a rule or a headword")
    found = find_definitions(parser, name.strip('"') or name)
    if not found and session.text:
        segments = (each for each in session.run.sentence.segments or () if each.form.lower() == name.lower())
        lemmas = dict.fromkeys(reading.lemma for segment in segments for reading in segment.all_readings)
        found = [definition for lemma in lemmas for definition in find_definitions(parser, lemma)]
    if place:
        found = [each for each in found if each.place == place_named(parser, place)]
    if not found:
        raise UcpError(f"there is no rule or article '{name}'. {did_you_mean(name, parser.rule_names)}".rstrip())
    return found


def shown_text(definition: Definition) -> str:
    """A comment above an article is more often about those that follow than about it."""
    return definition.text if definition.place.noun == "article" else definition.with_comment
