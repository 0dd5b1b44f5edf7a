"""The UCP formalism: rules and dictionary articles. `parser` reads them into `nodes`."""

from formalism.procedural import nodes
from formalism.serialiser import Serialiser

serial = Serialiser(nodes)
