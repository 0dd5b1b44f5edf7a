"""The CUPARSE notation: named sets, rules, links and link orders.

`formalism.cuparse.reader.read` parses a file. It is kept apart so that stored syntax trees load without sly.
"""

from formalism.cuparse import syntax
from formalism.serialiser import Serialiser

serial = Serialiser(syntax)
