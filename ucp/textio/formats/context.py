"""What every format is given."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Context:
    """What a format may need to know besides the sentence."""

    number: int = 1
    """Which sentence of the output it is."""
    colour: bool = False
    width: int = 80
    confidence: bool = False
    """Whether to give it also where the format leaves it out by default."""
