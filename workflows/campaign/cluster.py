"""A campaign's runs on Dask workers. Problems and plans travel over Dask's own connections."""

import pickle
import warnings
from collections import Counter, deque
from collections.abc import Generator, Sequence
from concurrent.futures import CancelledError
from contextlib import suppress
from typing import Any
from uuid import uuid4

from ...instances import InputWarning
from ...instances.errors import input_error
from ..validation.solvers import Function
from .runs import Job, Result, execute

_POLL_SECONDS = 0.5  # between looks at the workers while no run ends


def run_on_cluster(jobs: Sequence[Job], address: str) -> Generator[tuple[Job, Result]]:
    """Yield each result as it arrives.

    Dask gives the runs of a lost worker to another. After several deaths it gives a run up, even
    one that only waited there. Such a run is tried again at the end, alone, and only if workers
    still die under it is it yielded as lost.
    """
    with _connect(address) as client:
        cluster = _Cluster(client, address)
        try:
            given_up = []
            for job, result in cluster.run(jobs):
                if result[0].is_lost:
                    given_up.append(job)
                else:
                    yield job, result
            for job in given_up:
                yield from cluster.run([job])
        except (OSError, CancelledError) as error:
            message = "lost the scheduler; start it again and repeat the command"
            raise input_error(address, message) from error


class _Cluster:
    """Keeps one run on each thread of the workers, and says what is amiss with them."""

    def __init__(self, client: Any, address: str) -> None:
        self._client, self._address = client, address
        self._workers: dict[str, int] | None = None

    def run(self, jobs: Sequence[Job]) -> Generator[tuple[Job, Result]]:
        import cloudpickle  # It can send a solver that was defined in a notebook.
        from distributed import wait

        waiting = deque(jobs)
        sent: dict[Any, Job] = {}
        while waiting or sent:
            room = max(1, self._count_threads())
            while waiting and len(sent) < room:
                job = waiting.popleft()
                call = cloudpickle.dumps(_Execution(job))
                sent[self._client.submit(pickle.loads, call, key=f"run-{uuid4().hex}")] = job
            with suppress(TimeoutError), self._client.as_current():
                wait(list(sent), _POLL_SECONDS, return_when="FIRST_COMPLETED")
            for future in [future for future in sent if future.done()]:
                job = sent.pop(future)
                yield job, self._result(job, future)

    def _count_threads(self) -> int:
        workers: dict[str, int] = self._client.nthreads()
        if workers != self._workers:
            self._workers = workers
            for message in _complaints(self._client, workers):
                warnings.warn(message, InputWarning, stacklevel=1)
        return sum(workers.values())

    def _result(self, job: Job, future: Any) -> Result:
        from distributed import KilledWorker

        try:
            # A result that is lost with its worker on the way here is computed again.
            result: Result = future.result()
        except KilledWorker:
            return job.lost(
                "Its workers kept dying; if they lack memory, raise --memory-limit."
            ), None
        except (ImportError, AttributeError) as error:
            message = f"a worker cannot load Stowroute ({error}); install {job.version} on each"
            if isinstance(job.solver, Function):
                message += f", and the module of {job.solver.label}"
            raise input_error(self._address, message) from error
        return result


class _Execution:
    """Runs a job as it is unpickled.

    Dask is sent only bytes and `pickle.loads`. A worker without Stowroute then fails inside the
    task, which Dask reports, and not while receiving it, which would end the worker in silence.
    """

    def __init__(self, job: Job) -> None:
        self._job = job

    def __reduce__(self) -> tuple[Any, ...]:
        return execute, (self._job,)


def _connect(address: str) -> Any:
    if not address.strip():
        raise input_error("scheduler", "the address is empty; expected tcp://HOST:PORT")
    try:
        from distributed import Client
    except ImportError:
        message = (
            "a scheduler needs Dask; install Stowroute with its extra: pip install '.[cluster]'"
        )
        raise input_error("", message) from None
    try:
        return Client(address, set_as_default=False)
    except (OSError, ValueError, TypeError, RuntimeError) as error:
        message = f"no Dask scheduler answers ({error}); expected one at tcp://HOST:PORT"
        raise input_error(address, message) from error


def _complaints(client: Any, threads: dict[str, int]) -> Generator[str]:
    if not threads:
        yield "The scheduler has no workers; waiting. Start one with `dask worker`."
        return
    if max(threads.values()) > 1:
        yield "Some workers do several runs at once, which skews times; use --nthreads 1."
    if hosts := _hosts_short_of_memory(client):
        yield (
            f"The workers on {', '.join(hosts)} may use at most half of the machine's memory: Dask "
            "gives each thread one core's share. Start them with --memory-limit 0."
        )


def _hosts_short_of_memory(client: Any) -> list[str]:
    def limits(dask_worker: Any) -> tuple[str, float, int]:
        """A nested function is sent by value, so the worker needs no Stowroute for it."""
        from distributed.system import MEMORY_LIMIT

        return dask_worker.ip, dask_worker.memory_manager.memory_limit or MEMORY_LIMIT, MEMORY_LIMIT

    shares: Counter[str] = Counter()
    for host, own, machine in client.run(limits, on_error="ignore").values():
        shares[host] += round(100 * own / machine)
    return sorted(host for host, percent in shares.items() if percent <= 50)
