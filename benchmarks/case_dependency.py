"""Count the operations of the case-dependency parse list on worst-case sentences of up to 80 phrases.

    python benchmarks/case_dependency.py

Every phrase may depend on every later one, by either of two relations, so all of them stay joints. In the ambiguous
sentences each phrase has two readings, and a reading depends only on its like, which rules out the faster step.
For the last row a phrase may depend only on the next three, which makes counting quadratic too.
The exponent is the slope of log(operations) against log(phrases) over the last doubling. The exit status is 1 if
the list grows faster than the cube, or than the square when the phrases are unambiguous.
"""

from __future__ import annotations

import sys
from math import log2

from ucp.stages.casedependency.parse_list import ParseList
from ucp.stages.casedependency.structures import Structures

LENGTHS = (5, 10, 20, 40, 80)
REACH = 3
TOLERANCE = 0.15
"""Lower-order terms still show in the exponent at 80 phrases."""


def filled_list(length: int, readings: str, faster_step: bool = True) -> ParseList[str]:
    parse_list = ParseList(
        [list(readings)] * length,
        lambda dependent, governor: ("agent", "patient") if dependent == governor else (),
        lambda _: True,
        faster_step=faster_step,
    )
    for _ in parse_list.fill():
        pass
    return parse_list


def near_list(length: int) -> ParseList[int]:
    parse_list = ParseList(
        [[phrase] for phrase in range(length)],
        lambda dependent, governor: ("agent", "patient") if governor - dependent <= REACH else (),
        lambda _: True,
    )
    for _ in parse_list.fill():
        pass
    return parse_list


def main() -> int:
    unambiguous = [filled_list(length, "a") for length in LENGTHS]
    structures = [Structures(parse_list) for parse_list in unambiguous]
    rows = [
        ("list, ambiguous", 3, [filled_list(length, "ab").operations for length in LENGTHS]),
        ("list, unambiguous, step 3", 3, [filled_list(length, "a", False).operations for length in LENGTHS]),
        ("list, unambiguous, step 3'", 2, [parse_list.operations for parse_list in unambiguous]),
        ("counting, unambiguous", 3, [each.operations for each in structures]),
        ("counting, near governors", 2, [Structures(near_list(length)).operations for length in LENGTHS]),
    ]
    print(f"{'phrases':28}" + "".join(f"{length:>10}" for length in LENGTHS) + f"{'exponent':>10}{'bound':>7}")
    within_bounds = True
    for name, bound, operations in rows:
        exponent = log2(operations[-1] / operations[-2])
        within_bounds &= exponent <= bound + TOLERANCE
        print(f"{name:28}" + "".join(f"{count:>10,}" for count in operations) + f"{exponent:>10.2f}{bound:>7}")
    print(f"The unambiguous sentence of {LENGTHS[-1]} phrases has {structures[-1].count:.2e} structures.")
    return 0 if within_bounds else 1


if __name__ == "__main__":
    sys.exit(main())
