"""Work on an executor gives what a local run gives."""

import multiprocessing
import os
from concurrent.futures import BrokenExecutor, Executor, ProcessPoolExecutor, ThreadPoolExecutor

import pytest
from distributed import Client, LocalCluster
from evidence import Claim

from bladewright import NotConvergedError

VARIED = {"site.weibull.scale": [7.0, 8.0, 9.0], "site.weibull.shape": [1.8, 2.2]}
EVOLUTION = {"name": "differential-evolution", "population": 6, "max_iterations": 2}
SIMULATION = {"duration": 2.0, "run_in": 1.0, "seeds": 3, "turbulence": {"points": 3}}


class Counting(Executor):
    """Counts the tasks, and lets `change` replace one."""

    def __init__(self, executor, change=lambda _count, call: call):
        self.executor, self.change, self.count = executor, change, 0

    def submit(self, *call):
        self.count += 1
        return self.executor.submit(*self.change(self.count, call))


def ended(command, **arguments):
    try:
        return command(**arguments)
    except NotConvergedError as error:
        assert error.result is not None, error
        return error.result


def substance(result):
    """All of a result but the clock's readings."""
    units = result.units
    tables = {
        name: {
            heading: column
            for heading, column in table.items()
            if name == "series" or not ("time" in heading or units.get(f"{name}.{heading}") == "s")
        }
        for name, table in result.data["tables"].items()
    }
    files = {name: text for name, text in result.files.items() if name.endswith(".yaml")}
    files |= {name: text for name, text in result.files.items() if name.startswith("series/")}
    return result.data | {"timings": None, "tables": tables, "files": files}


def assert_same(case, command, executor, tasks, **arguments):
    counting = Counting(executor)
    remote = ended(command, executor=counting, **arguments)
    assert counting.count == tasks
    claim = Claim("Optimization", case, "A local run, times aside")
    claim.hold_equal(substance(remote), substance(ended(command, **arguments)))


@pytest.fixture(scope="module")
def client():
    options = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
    # Even without a dashboard the scheduler serves HTTP, by default on a fixed port.
    scheduler = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    with (
        LocalCluster(n_workers=2, scheduler_kwargs=scheduler, **options) as cluster,
        Client(cluster, timeout=120) as client,
    ):
        yield client


def test_dask_runs_a_comparison(study, client):
    assert_same("Dask: a comparison", study.compare, client.get_executor(), 6, vary=VARIED)


def test_dask_runs_populations(study, client):
    evolved = study.set({"optimize.optimizer": EVOLUTION})
    assert_same("Dask: populations", evolved.optimize, client.get_executor(), 18)


def test_dask_runs_load_cases(study, client):
    simulated = study.set({"simulation": SIMULATION})
    assert_same("Dask: simulated runs", simulated.simulate, client.get_executor(), 3)


def test_a_worker_may_be_killed_midway(study, client, tmp_path):
    victim = tmp_path / "victim"

    def die_once(task, item):
        answer = task(item)
        if not victim.exists():
            victim.write_text(str(os.getpid()))
            # As abrupt as a kill: the answer is lost, and the scheduler is not told.
            os._exit(1)
        return answer

    before = set(client.run(os.getpid).values())
    lethal = Counting(client.get_executor(), lambda n, call: (die_once, *call) if n == 3 else call)
    case = "Dask: a comparison in which a worker dies with a task in hand"
    assert_same(case, study.compare, lethal, 6, vary=VARIED)
    assert len(before) == 2
    assert int(victim.read_text()) in before


def test_processes_run_the_points_and_starts_of_a_front(study):
    front = study.set(
        {
            "optimize.optimizer.max_iterations": 1,
            "optimize.starts": 2,
            "optimize.pareto": {"weights": 2},
        }
    )
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as pool:
        assert_same("Two processes: the points and starts of a front", front.optimize, pool, 4)


def test_only_a_first_stage_sends_its_populations(study):
    staged = study.set({"optimize.optimizer": EVOLUTION, "optimize.stages": [{}, {}]})
    with ThreadPoolExecutor(2) as pool:
        assert_same("Two threads: the populations of a first stage", staged.optimize, pool, 18)


def test_an_executors_own_failure_is_raised(study):
    def fail(*_):
        raise BrokenExecutor("the node is gone")

    with ThreadPoolExecutor(1) as pool, pytest.raises(BrokenExecutor, match="the node is gone"):
        broken = Counting(pool, lambda _count, _call: (fail,))
        study.set({"optimize.optimizer": EVOLUTION}).optimize(executor=broken)
