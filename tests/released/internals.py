"""All that these tests know of the package's insides. This file alone may change when they move."""

import re

KINDS = {"NamedValue": "set", "Rule": "rule", "SharedRule": "rule", "Link": "link", "LinkOrder": "order"}


def defined_names(parser):
    """(stage, kind, name, number of parameters) for all that an extension can name, also by an old name."""
    grammar = parser.grammar
    for stage, book in [("chart", grammar.rules), ("filter", grammar.filters)]:
        yield from ((stage, "rule", name, len(book[name].parameters)) for name in book)
        yield from ((stage, "value", value.name, 0) for value in book.named_values())
    yield from (("chart", "dictionary", name, 0) for name in grammar.dictionaries)
    for stage in ("ld", "dtc", "cca") if parser.stages else ():
        definitions = parser.stages.definitions(stage)
        present = {name: name for name in definitions.by_name} | getattr(definitions, "renamed", {})
        for name in present:
            if item := definitions.by_name.get(present[name]):
                yield stage, KINDS[type(item).__name__], name, len(getattr(item, "parameters", ()))
    for item in parser.missions.program.definitions if parser.missions else ():
        yield "missions", type(item).__name__.lower().removeprefix("cap"), item.name.text, 0
    if parser.case_dependency:
        yield from (("case-dependency", "rule", rule.name, 0) for rule in parser.case_dependency.origins)
        yield from _dependency_names(parser.manifest.section("case-dependency").sources("dictionary"))


def _dependency_names(sources):
    for source in sources:
        code = re.sub(r"#.*", "", source.text)
        yield from (("case-dependency", "relation", name, 0) for name in re.findall(r"\brelation\s+([\w-]+)", code))
        yield from (("case-dependency", "pattern", name, 0) for name in re.findall(r"(\$[\w-]+)\s*=", code))
