"""What surrounds an article's own body: what it is told, what runs under a further key, and how it amends a word."""

from __future__ import annotations

from typing import Any, NamedTuple

from formalism.procedural import nodes
from ucp.engine.dictionary.dictionary import Article, Dictionary
from ucp.engine.dictionary.index import conjuncts
from ucp.engine.procedures.branch import Branch, BranchMemory, Test
from ucp.engine.procedures.combinators import all_of
from ucp.engine.procedures.registry import CallCompiler
from ucp.ground.structures import Structure, from_json

_YES = frozenset(("yes",))


class Declared(NamedTuple):
    """What an article makes of an empty `&`, and whether that is a word of its own or amends other words."""

    structure: Structure
    is_word: bool


def given_to(article: Article, dictionary: Dictionary, compiler: CallCompiler) -> dict[str, Any]:
    """The attributes that an article finds in `&` besides its headword."""
    given: dict[str, Any] = {}
    if article.is_firm and dictionary.firm_attribute:
        given[dictionary.firm_attribute] = _YES
    if " " in article.headword and dictionary.meta.words_attribute and compiler.is_simple(article.body):
        words = enumerate(article.headword.split(), 1)
        given[dictionary.meta.words_attribute] = {str(number): frozenset((word,)) for number, word in words}
    return given


def giving(given: dict[str, Any]) -> Test:
    def run(branch: Branch) -> bool:
        _set_attributes(branch, {**_attributes(branch), **given})
        return True

    return run


def searched_body(article: Article, dictionary: Dictionary, compiler: CallCompiler) -> nodes.Operation:
    """Under a further key, its operation takes the place of those that read on from the first key."""
    body = article.body
    if not article.stem:
        return body
    *shared, own = conjuncts(body)
    operations = [operation for operation in shared if compiler.is_simple(operation)]
    if call := dictionary.meta.further:
        stem = nodes.Atoms(call.position, call.width, (article.stem,))
        operations.append(nodes.Call(call.position, call.width, call.name, (stem,)))
    return nodes.Conjunction(body.position, body.width, (*operations, own))


def declared(
    body: nodes.Operation, given: dict[str, Any], dictionary: Dictionary, compiler: CallCompiler, memory: BranchMemory
) -> Declared:
    """An article that can advance or fork is always a word. Tests that fail on the empty `&` are passed over."""
    branch, is_simple = Branch(memory, given, {}, {}), compiler.is_simple(body)
    for operation in filter(compiler.is_simple, conjuncts(body)):
        branch.attempt(compiler.test(operation))
    structure = memory.freeze(branch, branch.active) or memory.table.intern({})
    test = dictionary.meta.new_word
    return Declared(structure, test is None or not is_simple or compiler.test(test)(branch))


def declared_by(article: Article, dictionary: Dictionary, compiler: CallCompiler, memory: BranchMemory) -> Declared:
    given = given_to(article, dictionary, compiler)
    if dictionary.headword_attribute:
        given[dictionary.headword_attribute] = frozenset((article.lemma,))
    return declared(article.body, given, dictionary, compiler, memory)


def consulting(article: Article, dictionary: Dictionary, compiler: CallCompiler, memory: BranchMemory) -> Test:
    """What `consult` does with one article."""
    if dictionary.meta.new_word is None:
        test = compiler.article(article) or compiler.test(article.body)
    else:
        structure, is_word = declared_by(article, dictionary, compiler, memory)
        tests = [_looking_at(structure, compiler.test(dictionary.meta.amend))] if dictionary.meta.amend else []
        test = _changing(all_of(tests)) if is_word else all_of([*tests, compiler.test(article.body)])
    given = given_to(article, dictionary, compiler)
    return _lending(given, test) if given else test


def _changing(test: Test) -> Test:
    """Another word's article is among the origins of a reading only if it has done something to it."""

    def run(branch: Branch) -> bool:
        before = _attributes(branch)
        return test(branch) and _attributes(branch) is not before

    return run


def _looking_at(structure: Structure, test: Test) -> Test:
    """The test, with the structure as `*`."""

    attributes = from_json(structure.to_json())  # its references would be confused with those of the branch

    def run(branch: Branch) -> bool:
        inactive, branch.inactive = branch.inactive, attributes
        holds = test(branch)
        branch.inactive = inactive
        return holds

    return run


def _lending(given: dict[str, Any], test: Test) -> Test:
    """The test, with more attributes in `&` for as long as it runs."""

    def run(branch: Branch) -> bool:
        before = _attributes(branch)
        _set_attributes(branch, before | given)
        if not test(branch):
            return False
        after = {name: value for name, value in _attributes(branch).items() if name not in given}
        _set_attributes(branch, after | {name: before[name] for name in given if name in before})
        return True

    return run


def _attributes(branch: Branch) -> dict[str, Any]:
    value = branch.active
    while type(value) is int:
        value = branch.shared[value]
    return value if type(value) is dict else {}


def _set_attributes(branch: Branch, attributes: dict[str, Any]) -> None:
    """`&` may be a reference, once it has been unified with another value as a whole."""
    reference = branch.active
    if type(reference) is not int:
        branch.active = attributes
        return
    while type(branch.shared[reference]) is int:
        reference = branch.shared[reference]
    branch.shared = branch.shared | {reference: attributes}
