"""Where tasks run: in this process, in workers, or on a cluster. The results are the same."""

from abc import ABC, abstractmethod
from collections.abc import Generator, Iterable
from contextlib import closing
from dataclasses import dataclass
from typing import Any, Self, TypeVar

from poisson_conformance.engine.session import Job, Outcome, Task
from poisson_conformance.engine.settings import Settings
from poisson_conformance.errors import UsageError
from poisson_conformance.subjects.implementation import Implementation
from poisson_conformance.subjects.targets import portable

Item = TypeVar("Item")


@dataclass
class Clock:
    """Seconds, summed over all workers."""

    waiting: float = 0.0  # of this process, for tasks
    working: float = 0.0  # in tasks
    implementation: float = 0.0  # the part of that in the user's code


class Executor(ABC):
    in_process = False

    def __init__(self) -> None:
        self.clock = Clock()

    @abstractmethod
    def run(
        self, job: Job, task: Task, items: Iterable[Item], spread: bool
    ) -> Generator[tuple[Item, Any], None, None]:
        """Each item, in order, with its result or its CallFailed. Without `spread`, all in one process."""

    @abstractmethod
    def release(self) -> None:
        """End every process that was started, so that the next implementation begins afresh."""

    def admit(self, subject: Implementation) -> Implementation:
        return subject if self.in_process else portable(subject)

    def one(self, job: Job, task: Task, item: object) -> Any:
        with closing(self.run(job, task, [item], spread=False)) as outcomes:
            _, value = next(outcomes)
        if isinstance(value, Exception):
            raise value
        return value

    def _counted(self, outcome: Outcome) -> Any:
        self.clock.working += outcome.seconds
        self.clock.implementation += outcome.implementation_seconds
        if isinstance(outcome.value, UsageError):
            raise outcome.value
        return outcome.value

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.release()


def open_executor(settings: Settings, *, isolate: bool = False, backstop: int | None = None) -> Executor:
    """`isolate` keeps the user's code out of this process, which can then be forked safely."""
    import os

    from poisson_conformance.engine.executors.inline import Inline

    if os.name != "posix" or not (isolate or settings.workers or settings.scheduler):
        if settings.scheduler or (settings.workers or 1) > 1:
            raise UsageError("Workers need Linux or macOS. Leave out --workers and --scheduler here.")
        return Inline(backstop)
    if settings.scheduler:
        from poisson_conformance.engine.executors.cluster import Cluster

        return Cluster(settings.scheduler)
    from poisson_conformance.engine.executors.pool import Pool

    return Pool(settings.workers or 1, may_fork=isolate)
