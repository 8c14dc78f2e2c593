"""The drift check tells a changed row from noise, and claims fail where they must."""

import json
import math
from dataclasses import asdict, replace
from pathlib import Path

import pytest
from evidence import Claim, assert_close, worst
from validation_table import Record, RecordError, main, read_records, updated

BLANK = """Above
<!-- Generated from the tests -->
<!-- End of the tests -->
<!-- Generated from the long tests -->
<!-- End of the long tests -->
Below
"""
TIP = Record(
    subject="Beams",
    case="Tip",
    reference="Closed form",
    bounds={"tolerance": [-0.03, 0.03], "regression pin": [-0.015, 0.015]},
    measured=0.0125,
    unit="relative",
    value=None,
    scatter=1.0,
    test="statics::tip",
    file="tests/statics.rs",
    line=7,
)
TINY = replace(TIP, case="Root", bounds={"tolerance": [-1e-6, 1e-6]})
LONG = replace(TIP, case="Study", test="studies::long_study")


def drifts(before: list[Record], after: list[Record]) -> bool:
    page = updated(BLANK, before, long=False)
    return updated(page, after, long=False) != page


def test_a_row_shows_its_bounds_its_worst_value_and_its_test() -> None:
    page = updated(BLANK, [TIP, replace(TIP, measured=-0.014)], long=False)
    assert "| Tip | Closed form | 3 % | 1.5 % | 1.4 % | [tip](../tests/statics.rs) |" in page
    assert page.startswith("Above\n") and page.endswith("Below\n")
    ranged = replace(TIP, bounds={"regression pin": [10, 200]}, unit="dB", measured=12.345)
    assert "|  | 10 to 200 dB | 12.3 dB |" in updated(BLANK, [ranged], long=False)
    assert "| +1.2 % (3.8276) |" in updated(BLANK, [replace(TIP, value=3.82761)], long=False)


@pytest.mark.parametrize(
    ("record", "before", "after", "expected"),
    [
        (TINY, 2e-13, 5e-13, False),
        (TINY, 0.0, 3e-12, False),
        (TINY, 9e-9, -2e-8, False),
        (TINY, 1e-12, 1e-9, True),
        (TINY, 1e-7, 1e-10, True),
        (TIP, 0.012499, 0.012501, False),
        (TIP, 0.012, 0.014, True),
        (TIP, 0.012, 0.002, True),
        (replace(TIP, value=1.0), 0.012, -0.012, True),
        (replace(TIP, scatter=10.0), 0.012, 0.002, False),
    ],
)
def test_noise_is_no_drift(record: Record, before: float, after: float, expected: bool) -> None:
    assert drifts([replace(record, measured=before)], [replace(record, measured=after)]) == expected


def test_a_missing_added_or_changed_row_is_drift() -> None:
    assert not drifts([TIP, TINY], [TIP, TINY])
    assert drifts([TIP, TINY], [TIP])
    assert drifts([TIP], [TIP, TINY])
    assert drifts([TIP], [replace(TIP, bounds={"tolerance": [-0.03, 0.03]})])
    assert drifts([TIP], [replace(TIP, test="statics::renamed")])


def test_short_and_long_runs_leave_each_others_rows() -> None:
    page = updated(updated(BLANK, [TIP, LONG], long=True), [TIP], long=False)
    assert page.count("| Study |") == page.count("| Tip |") == 1
    assert updated(page, [TIP], long=False) == updated(page, [LONG], long=True) == page


@pytest.mark.parametrize(
    ("records", "cause"),
    [
        ([], "no records"),
        ([replace(TIP, subject="Towers")], "no subject"),
        ([TIP, replace(TIP, measured=math.nan)], "measured nan"),
        ([TIP, replace(TINY, case="Tip")], "two bounds"),
    ],
)
def test_faulty_records_are_refused(records: list[Record], cause: str) -> None:
    with pytest.raises(RecordError, match=cause):
        updated(BLANK, records, long=False)


def test_drift_fails_until_the_page_is_updated(
    tmp_path: Path, monkeypatch: pytest.MonkeyPatch
) -> None:
    monkeypatch.setenv("BLADEWRIGHT_RECORDS", str(tmp_path))
    monkeypatch.delenv("BLADEWRIGHT_UPDATE", raising=False)
    (tmp_path / "rust.jsonl").write_text(json.dumps(asdict(TIP)))
    Claim("Beams", "Mass", "A scale", tolerance=0.1).hold_close(1.05, 1.0)
    assert len(read_records(tmp_path)) == 2
    page = tmp_path / "page.md"
    page.write_text(BLANK)
    assert main(["--page", str(page)]) == 1
    assert page.read_text() == BLANK
    monkeypatch.setenv("BLADEWRIGHT_UPDATE", "1")
    assert main(["--page", str(page)]) == 0
    monkeypatch.delenv("BLADEWRIGHT_UPDATE")
    assert main(["--page", str(page)]) == 0
    assert "+5.0 % (1.0500) | [test_drift_fails_until_the_page_is_updated]" in page.read_text()


def test_an_absent_value_or_a_missed_bound_fails() -> None:
    claim = Claim("Beams", "Mass", "A scale", tolerance=0.5, pin=0.1)
    with pytest.raises(AssertionError, match="regression pin"):
        claim.hold_close([1.0, 1.2], [1.0, 1.0])
    with pytest.raises(AssertionError, match="tolerance"):
        claim.hold_relative(math.nan)
    with pytest.raises(AssertionError, match="shapes"):
        claim.hold_close([1.0, 1.0], 1.0)
    with pytest.raises(AssertionError, match="not finite"):
        assert_close([math.nan], [math.nan])
    with pytest.raises(AssertionError, match="nothing to check"):
        worst([])
