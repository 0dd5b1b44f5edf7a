"""The notation of a dependency dictionary.

relation agent AGT;
$verb = [upos = VERB];
actor: [particle = ga, sem = person|animal] agent [$verb, voice != passive], cost 1;
statement: root [$verb, not particle];
"""

from formalism.casedependency import nodes
from formalism.serialiser import Serialiser

serial = Serialiser(nodes)
