import hashlib
import runpy
from pathlib import Path

import bladewright

TESTS = Path(__file__).parents[3] / "tests"


def test_a_script_written_for_the_first_release_runs(tmp_path):
    script = runpy.run_path(str(TESTS / "releases/format-1/script.py"))
    assert script["run"](TESTS / "studies/cases/small-rotor.toml", tmp_path) > 1


def test_a_built_in_model_has_the_digest_of_the_package(study):
    digest = hashlib.sha256(Path(bladewright._native.__file__).read_bytes()).hexdigest()
    assert study.check().data["models"]["aero"]["sha256"] == digest
