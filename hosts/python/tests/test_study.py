"""The commands, their results and their errors."""

import html
import pickle
import signal
import threading

import numpy as np
import pandas as pd
import pytest

import bladewright
from bladewright import InputError, Interrupted, NotConvergedError, Study


def test_the_example_is_optimised_and_its_files_give_the_optimum_again(optimum, tmp_path):
    assert optimum.status == "converged"
    assert optimum.optimization["objective_final"] < optimum.optimization["objective_initial"]
    assert optimum.responses["failure_index"] <= 1 + 1e-5
    again = Study(optimum.write(tmp_path) / "optimum.toml").analyze()
    for name in ("aep", "blade_mass"):
        assert again.responses[name] == pytest.approx(optimum.responses[name], rel=1e-3)


def test_results_are_arrays_tables_and_a_report(optimum):
    assert optimum.responses["flap_frequencies"].dtype == np.float64
    assert optimum.units["blade_mass"] == "kg"
    frames = {name: pd.DataFrame(table) for name, table in optimum.tables.items()}
    assert len(frames["history"]) == optimum.optimization["iterations"] + 1
    assert html.escape(optimum.html()) in optimum._repr_html_()
    assert "<svg" in optimum.html()
    assert "blade_mass" in str(optimum)


def test_a_change_makes_a_copy(study):
    windier = study.set({"site.weibull.scale": np.float32(10), "optimize": None})
    assert study.keys["site"]["weibull"]["scale"] == 8.5
    assert "optimize" not in windier.keys
    copied = pickle.loads(pickle.dumps(windier))
    assert copied.analyze().responses["aep"] > 1.1 * study.analyze().responses["aep"]


def test_the_other_commands_run(study):
    assert "example:nrel5mw" in bladewright.examples()
    assert study.check().status == "ok"
    assert study.section(0.3, forces=[0, 0, 0, 0, 1e6, 0]).responses
    table = study.rotor(tsr=np.arange(6, 9), pitch=0).tables["rotor"]
    assert len(table["cp"]) == 3
    assert any(name.endswith(".stl") for name in study.convert("stl").files)
    assert study.convert("rosco", tsr=[7, 8], pitch=[0, 1]).files


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        (lambda _: Study("example:nrel5"), "nrel5mw"),
        (lambda _: Study("nowhere.yaml").analyze(), "nowhere.yaml"),
        (lambda _: Study.from_toml("format = 1\nsite = ["), "<text>:2"),
        (lambda study: study.set({"site.weibul": 1}).check(), "^site.*`weibull`"),
        (lambda study: study.set({"site.shear": float("nan")}), "site.shear: .*finite"),
        (lambda study: study.set({"title": object()}), "title: "),
        (lambda study: study.compare({"models.aero": "bem"}), "list of values"),
        (lambda study: study.convert("stl", wind=8), "`rosco` only"),
        (lambda study: study.section(forces=[1]), "six numbers"),
        (lambda study: study.optimize(resume=True), "needs `out`"),
        (lambda study: study.optimize(executor=2), "Executor"),
    ],
)
def test_bad_input_is_named(study, mistake, message):
    with pytest.raises(InputError, match=message):
        mistake(study)


def test_an_unconverged_run_raises_with_its_result(study):
    with pytest.raises(NotConvergedError, match="iteration-limit") as raised:
        study.set({"optimize.optimizer.max_iterations": 0}).optimize()
    assert raised.value.result.responses["aep"] > 0


def test_ctrl_c_gives_the_last_iterate_and_the_run_resumes(study, optimum, tmp_path):
    def press(done, _total, _message):
        if done == 1:
            signal.raise_signal(signal.SIGINT)
            # However busy the machine is, the run does not end before the signal is seen.
            assert seen.wait(60)

    def interrupt(*_):
        seen.set()
        raise KeyboardInterrupt

    seen = threading.Event()
    usual = signal.signal(signal.SIGINT, interrupt)
    try:
        with pytest.raises(Interrupted) as raised:
            study.optimize(progress=press, out=tmp_path)
    finally:
        signal.signal(signal.SIGINT, usual)
    stopped = raised.value.result
    assert stopped.status == "interrupted"
    assert 1 <= stopped.optimization["iterations"] < optimum.optimization["iterations"]
    assert study.optimize(out=tmp_path, resume=True).data["responses"] == optimum.data["responses"]
