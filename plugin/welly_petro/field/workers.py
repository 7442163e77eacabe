"""Running one function over many wells: here, on processes, or on any Executor."""

import gc
import multiprocessing
import os
import signal
import sys
import threading
import warnings
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent import futures
from concurrent.futures import BrokenExecutor, Executor, Future
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from functools import partial
from typing import Any, TypeAlias

from welly_petro.errors import OUT_OF_MEMORY, InputError, PetroWarning
from welly_petro.field.additions import Additions
from welly_petro.io.batch_files import WORKER_DIED

Work: TypeAlias = Callable[[Any], Any]
Answers: TypeAlias = Iterator[tuple[int, Any]]

# Enough to keep a cluster busy, and a bound on what waits in memory.
_IN_FLIGHT = 256
_PATIENCE_S = 10.0
# Warning filters and matplotlib belong to a whole process, so its threads take turns.
_TURN = threading.Lock()


@dataclass(frozen=True)
class Fault:
    """Why a task gave no answer."""

    cause: str


def _guarded(additions: Additions | None, work: Work, task: Any) -> Any:
    with _TURN, warnings.catch_warnings():
        # What reading repaired stays on the well, and comes out in its report.
        warnings.simplefilter("ignore", PetroWarning)
        try:
            if additions:
                additions.install()
            return work(task)
        except InputError as error:
            return Fault(str(error))
        except MemoryError:
            return Fault(OUT_OF_MEMORY)
        except Exception as error:  # Whatever one well does, the others go on.
            return Fault(f"Unexpected {type(error).__name__}: {error}")


def _answer(future: "Future[Any]") -> Any:
    try:
        return future.result()
    except Exception as error:
        if isinstance(error, BrokenExecutor) or type(error).__name__ == "KilledWorker":
            return Fault(WORKER_DIED)
        return Fault(f"Its worker gave no answer: {type(error).__name__}: {error}")


def _follow_parent() -> None:
    """Leave Ctrl-C to the parent, which lets the well in hand finish; and never outlive it."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # The imported libraries never become garbage, and collecting would copy their shared pages.
    gc.freeze()

    def leave() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=leave, daemon=True).start()


class _Process(Executor):
    """One process, replaced if it dies. In a pool of several, one death fails every task."""

    def __init__(self) -> None:
        self._start()

    def _start(self) -> None:
        self._pool = futures.ProcessPoolExecutor(1, initializer=_follow_parent)

    def submit(self, fn: Callable[..., Any], /, *args: Any, **kwargs: Any) -> "Future[Any]":
        try:
            return self._pool.submit(fn, *args, **kwargs)
        except BrokenExecutor:
            self._pool.shutdown()
            self._start()
            return self._pool.submit(fn, *args, **kwargs)

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        self._pool.shutdown(wait, cancel_futures=cancel_futures)


def is_dask(executor: Executor | None) -> bool:
    """Return whether an executor is that of a Dask client."""
    return hasattr(getattr(executor, "_client", None), "nthreads")


def _warn_if_no_worker(executor: Executor) -> None:
    """Say so if the executor is Dask's, and its cluster has no worker."""
    if is_dask(executor) and not vars(executor)["_client"].nthreads():
        text = "The cluster has no worker left. Start one with `dask worker`, or press Ctrl-C."
        warnings.warn(text, PetroWarning, stacklevel=2)


def _check_start(executor: Executor) -> None:
    """Refuse to go on if a new process cannot even start."""
    if multiprocessing.get_start_method() == "fork":
        return
    if isinstance(executor.submit(os.getpid).exception(), BrokenExecutor):
        raise InputError(
            "The worker processes cannot start. Each one runs your script again, so put the "
            'script\'s work under the line: if __name__ == "__main__":'
        )


def _finished(
    call: Work, tasks: Sequence[Any], waiting: deque[int], free: list[Executor]
) -> Iterator[tuple[int, "Future[Any]"]]:
    """Keep one task on each of `free`. Those that a broken executor refuses stay in `waiting`."""
    running: dict[Future[Any], tuple[int, Executor]] = {}
    try:
        while running or (waiting and free):
            while waiting and free:
                executor = free.pop()
                try:
                    future = executor.submit(call, tasks[waiting[0]])
                except BrokenExecutor:
                    continue
                running[future] = waiting.popleft(), executor
            done = futures.wait(running, _PATIENCE_S, futures.FIRST_COMPLETED).done
            if running and not done:
                _warn_if_no_worker(next(iter(running.values()))[1])
            for future in done:
                number, executor = running.pop(future)
                free.append(executor)
                yield number, future
    finally:
        for future in running:
            future.cancel()


def _on_processes(call: Work, tasks: Sequence[Any], waiting: deque[int], count: int) -> Answers:
    with ExitStack() as stack:
        free: list[Executor] = [
            stack.enter_context(_Process()) for _ in range(min(count, len(waiting)))
        ]
        for executor in free[:1]:
            _check_start(executor)
        for number, future in _finished(call, tasks, waiting, free):
            yield number, _answer(future)


def _on_executor(call: Work, tasks: Sequence[Any], executor: Executor, in_flight: int) -> Answers:
    waiting, lost = deque(range(len(tasks))), deque[int]()
    killed = None
    for number, future in _finished(call, tasks, waiting, [executor] * in_flight):
        if future.cancelled() or future.exception():
            lost.append(number)
            is_killed = (
                not future.cancelled() and type(future.exception()).__name__ == "KilledWorker"
            )
            killed = future if is_killed else None
        else:
            yield number, future.result()
    # Dask has tried it several times already, and no other task can be at fault.
    if killed and len(lost) == 1:
        yield lost.pop(), _answer(killed)
    # A dying worker takes its neighbours' tasks with it. Alone, only the one at fault fails again.
    for number, future in _finished(call, tasks, lost, [executor]):
        yield number, _answer(future)
    if left := lost + waiting:
        text = f"The executor broke; {len(left)} wells go on in local processes."
        warnings.warn(text, PetroWarning, stacklevel=2)
        yield from _on_processes(call, tasks, left, min(in_flight, os.cpu_count() or 1))


@dataclass(frozen=True)
class Workers:
    """Where wells are worked on.

    Attributes:
        jobs: How many processes; with an executor, how many wells it holds at a time.
        executor: Any `concurrent.futures.Executor`. It is left open.
        progress: Whether to show a bar.
    """

    jobs: int | None = None
    executor: Executor | None = None
    progress: bool = True

    def __post_init__(self) -> None:
        if self.jobs is not None and not (isinstance(self.jobs, int) and self.jobs >= 1):
            raise InputError(f"jobs must be a whole number from 1, but it is {self.jobs!r}.")
        if self.executor is not None and not isinstance(self.executor, Executor):
            raise InputError(
                f"executor must be a concurrent.futures.Executor, not a "
                f"{type(self.executor).__name__}. For Dask, give client.get_executor(pure=False)."
            )

    def run(self, work: Work, tasks: Sequence[Any], title: str) -> Answers:
        """Each task's place and its answer or `Fault`, in the order in which they finish."""
        from tqdm import tqdm

        is_local = self.executor is None and (self.jobs or 1) == 1
        call = partial(_guarded, None if is_local else Additions.here(), work)
        numbers = range(len(tasks))
        if self.executor is not None:
            answers = _on_executor(call, tasks, self.executor, self.jobs or _IN_FLIGHT)
        elif self.jobs and self.jobs > 1:
            answers = _on_processes(call, tasks, deque(numbers), self.jobs)
        else:
            answers = ((number, call(tasks[number])) for number in numbers)
        pause = 0.2 if sys.stderr and sys.stderr.isatty() else 5.0
        look = {"unit": "well", "mininterval": pause, "disable": not self.progress}
        yield from tqdm(answers, title, len(tasks), **look)


@contextmanager
def dask_executor(address: str) -> Iterator[Executor]:
    """An Executor on the Dask cluster whose scheduler is at this address."""
    try:
        from distributed import Client
    except ImportError:
        raise InputError("A cluster needs Dask: pip install 'dask[distributed]'.") from None
    try:
        client = Client(address, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(
            f"No Dask scheduler answers at {address} ({error}). Start one with `dask scheduler`, "
            "and give the address that it prints."
        ) from None
    with client:
        if not client.nthreads():
            text = f"The cluster has no worker yet. Waiting for `dask worker {address}`."
            warnings.warn(text, PetroWarning, stacklevel=3)
        yield client.get_executor(pure=False)
