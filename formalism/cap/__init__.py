"""The CAP notation: rules, scouts and missions. `reader` reads a file into `nodes`."""

from formalism.cap import nodes
from formalism.serialiser import Serialiser

serial = Serialiser(nodes)
