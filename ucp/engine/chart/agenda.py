"""The tasks that are waiting, in one of four orders."""

from __future__ import annotations

import itertools
from collections import deque
from collections.abc import Callable, Iterable
from typing import TypeAlias

from formalism.diagnostics import UcpError
from ucp.engine.chart.edges import Edge
from ucp.ground.settings import ORDERS

Task: TypeAlias = tuple[Edge, Edge]
"""An active edge, and an inactive edge that starts where it ends."""


class Agenda:
    """`push` and `pop` are the container's own methods where they can be: they run for every task.

    `pop` raises IndexError when no task is left.
    """

    push: Callable[[Task], None]
    pop: Callable[[], Task]

    def upcoming(self) -> list[Task]:
        """The tasks in the order that they would run."""
        raise NotImplementedError

    def remove(self, task: Task) -> None:
        raise NotImplementedError

    def __len__(self) -> int:
        raise NotImplementedError


class _Queue(Agenda):
    """Depth first takes the newest task, breadth first the oldest."""

    def __init__(self, newest_first: bool) -> None:
        self._tasks: deque[Task] = deque()
        self.push = self._tasks.appendleft if newest_first else self._tasks.append
        self.pop = self._tasks.popleft

    def upcoming(self) -> list[Task]:
        return list(self._tasks)

    def remove(self, task: Task) -> None:
        self._tasks.remove(task)

    def __len__(self) -> int:
        return len(self._tasks)


class _Ranked(Agenda):
    """The task of the highest priority runs first; among equals, the newest."""

    def __init__(self, priority: Callable[[Task], float]) -> None:
        from sortedcontainers import SortedList

        self._entries = entries = SortedList()
        numbers = itertools.count()
        self.push = lambda task: entries.add((priority(task), next(numbers), task))
        self.pop = lambda: entries.pop()[2]

    def upcoming(self) -> list[Task]:
        return [entry[2] for entry in reversed(self._entries)]

    def remove(self, task: Task) -> None:
        self._entries.remove(next(entry for entry in self._entries if entry[2] == task))

    def __len__(self) -> int:
        return len(self._entries)


def new_agenda(order: str, seed: int = 0, tasks: Iterable[Task] = ()) -> Agenda:
    agenda: Agenda
    if order in ("depth", "breadth"):
        agenda = _Queue(newest_first=order == "depth")
    elif order == "best":
        agenda = _Ranked(lambda task: task[0].score + task[1].score)
    elif order == "random":
        from random import Random

        draw = Random(seed).random
        agenda = _Ranked(lambda task: draw())
    else:
        raise UcpError(f"unknown agenda order '{order}': choose one of {', '.join(ORDERS)}")
    for task in tasks:
        agenda.push(task)
    return agenda
