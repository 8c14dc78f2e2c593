"""What a long session does to the engine: forks, rebuilt plugins and Ctrl-C."""

import hashlib
import multiprocessing
import os
import shutil
import signal
import sys
import threading
import time
from pathlib import Path

import pytest

from bladewright import Interrupted, Study

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs fork, and Linux's libraries")

ROOT = Path(__file__).parents[3]
SMALL_ROTOR = ROOT / "tests/studies/cases/small-rotor.toml"
LIBRARIES = Path(os.environ.get("BLADEWRIGHT_LIBRARIES", ROOT / "target/release"))


def in_forked_child(work):
    context = multiprocessing.get_context("fork")
    answers = context.SimpleQueue()
    child = context.Process(target=lambda: answers.put(work()))
    child.start()
    child.join(30)
    child.kill()
    assert child.exitcode == 0
    return answers.get()


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_problem_works_in_a_forked_child_and_then_in_its_parent():
    problem = Study(SMALL_ROTOR, threads=2).problem()
    x = problem.x0 + 0.01
    assert in_forked_child(lambda: list(problem.gradient(x))) == list(problem.gradient(x))


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_forked_child_leaves_its_parents_plugin_processes_alone(tmp_path):
    shutil.copytree(ROOT / "plugins/examples/python", tmp_path, dirs_exist_ok=True)
    script = tmp_path / "actuator_annuli.py"
    script.write_text("open('starts', 'a').write('.')\n" + script.read_text())
    study = Study(SMALL_ROTOR, plugin_path=tmp_path, threads=1)
    problem = study.set({"models.aero": "actuator-annuli"}).problem()
    x = problem.x0 + 0.01
    assert in_forked_child(lambda: problem.objective(x)) == problem.objective(x)
    assert (tmp_path / "starts").read_text() == ".."


@pytest.mark.parametrize("in_place", [False, True])
def test_a_rebuilt_library_is_loaded_and_named_by_its_new_digest(tmp_path, in_place):
    first = (LIBRARIES / "libbladewright_polars.so").read_bytes()
    # A build of the same size, in which a model has another summary.
    second = first.replace(b"Viscous", b"VISCOUS")
    library = tmp_path / "polars.so"
    library.write_bytes(first)
    study = Study(SMALL_ROTOR, plugin_path=tmp_path, threads=1)
    problem = study.problem()

    if not in_place:
        library.unlink()
    library.write_bytes(second)
    assert "VISCOUS" in str(study.models())
    for result, build in [(study.check(), second), (problem.result(problem.x0), first)]:
        used = result.data["models"]["polars.merz"]
        assert (used["origin"], used["sha256"]) == (str(library), hashlib.sha256(build).hexdigest())

    library.write_bytes(b"half a build")
    with pytest.warns(RuntimeWarning, match="polars.so: is not a dynamic library"):
        assert "VISCOUS" not in str(study.models())


@pytest.mark.parametrize("command", [Study.analyze, Study.problem])
def test_ctrl_c_reaches_xfoil(tmp_path, monkeypatch, command):
    program, started = tmp_path / "xfoil", tmp_path / "started"
    program.write_text(f"#!/bin/sh\n: >'{started}'\nexec {shutil.which('sleep')} 20\n")
    program.chmod(0o755)
    for variable in ("PATH", "BLADEWRIGHT_CACHE"):
        monkeypatch.setenv(variable, str(tmp_path))

    def interrupt():
        while not started.exists():
            time.sleep(0.01)
        signal.raise_signal(signal.SIGINT)

    # Python ignores Ctrl-C if a shell starts it in the background.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Thread(target=interrupt, daemon=True).start()
    with pytest.raises(Interrupted):
        command(Study(SMALL_ROTOR).set({"turbine.airfoils.0.model": "xfoil"}))
    assert time.time() - started.stat().st_mtime < 10
