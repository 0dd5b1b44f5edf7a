"""Looking a value up in a dictionary, rather than searching the input."""

from __future__ import annotations

from formalism.procedural import nodes
from ucp.engine.procedures.branch import Branch, Test
from ucp.engine.procedures.declarations import consulting
from ucp.engine.procedures.registry import Argument, CallCompiler, name_of, operator


@operator("consult(dictionary, key)", Argument.DICTIONARY, Argument.VALUE, keeps_inactive=False)
def consult(call: nodes.Call, compiler: CallCompiler) -> Test:
    """Run the articles of a key in place, skipping those that fail.

    With the article `give <& objects> :=: 'two;`, `consult(valency, <& lemma>)` turns `[lemma: 'give]` into
    `[lemma: 'give, objects: 'two]`. In a dictionary with `:new-word`, only the user's amendments run.
    """
    dictionary = compiler.dictionaries[name_of(call.arguments[0])]
    key = compiler.term(call.arguments[1])

    def run(branch: Branch) -> bool:
        tests = branch.memory.article_tests
        for atom in sorted(key.atoms(branch)):
            for article in dictionary.consulted(atom):
                if article not in tests:
                    tests[article] = consulting(article, dictionary, compiler, branch.memory)
                if branch.attempt(tests[article]):
                    branch.consulted += (article,)
        return True

    return run
