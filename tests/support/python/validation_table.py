"""Checks the tables of `docs/validation.md` against the records that the tests wrote.

The records are in the folder BLADEWRIGHT_RECORDS. With BLADEWRIGHT_UPDATE=1 the tables are
written instead. The rows of the `long_` tests have a part of the page to themselves, which only
`--long` checks or writes.
"""

import argparse
import difflib
import json
import math
import os
import re
import sys
from dataclasses import dataclass
from pathlib import Path

PAGE = Path(__file__).resolve().parents[3] / "docs" / "validation.md"

# The headings, in the order of the page.
SUBJECTS = {
    "Turbines": "Whole turbines",
    "Aerodynamics": "[Aerodynamics](aerodynamics.md)",
    "UnsteadyAerodynamics": "[Unsteady aerodynamics](unsteady-aerodynamics.md)",
    "Polars": "[Polars](polars.md)",
    "Sections": "[Sections](sections.md)",
    "FiniteElements": "[Finite elements](finite-element.md)",
    "Beams": "[Beams](beams.md)",
    "Failure": "[Failure](failure.md)",
    "Metrics": "[Metrics](metrics.md)",
    "Sizing": "[Sizing](sizing.md)",
    "Wind": "[Wind](wind.md)",
    "Simulation": "[Simulation](simulation.md)",
    "Fatigue": "[Fatigue](fatigue.md)",
    "Optimizers": "[Optimisers](optimizers.md)",
    "Optimization": "[Optimisation](optimization.md)",
    "Plugins": "[Plugins](plugins.md)",
    "Reading": "[Reading](turbines.md)",
    "Converting": "[Converting](converting.md)",
}
HEADER = [
    "| Case | Reference | Tolerance | Regression pin | Measured | Test |",
    "|---|---|---|---|---|---|",
]

# An error below NOISE comes from rounding or from the step of a difference. It differs between
# processors, so only its order of magnitude is held. Nothing below FLOOR is told apart.
NOISE, NOISE_SCATTER, FLOOR = 1e-5, 10.0, 1e-12
# A relative error is shown in per cent if its tightest bound is at least this.
PER_CENT_FROM = 5e-4

NUMBER = re.compile(r"[-+]?\d+(?:\.\d+)?(?:e-?\d+)?")


class RecordError(Exception):
    """The records cannot make a table."""


@dataclass(frozen=True)
class Record:
    """One claim that a test held. `bounds` has the lowest and highest value for each kind."""

    subject: str
    case: str
    reference: str
    bounds: dict[str, list[float]]
    measured: float
    unit: str
    value: float | None
    scatter: float
    test: str
    file: str
    line: int

    @property
    def is_long(self) -> bool:
        return self.test.split("::")[-1].startswith("long_")


@dataclass(frozen=True)
class Figure:
    """A measured number as the page shows it, and the values that the page may show instead."""

    text: str
    lowest: float
    highest: float


def decimal(number: float, digits: int) -> str:
    """A number with this many significant digits. Only a very small or large one has a power."""
    mantissa, power = f"{number:.{digits - 1}e}".split("e")
    if not -4 < int(power) < 6:
        return f"{mantissa}e{int(power)}"
    return f"{number:.{max(digits - 1 - int(power), 0)}f}"


def plain(number: float) -> str:
    """A number without trailing zeros."""
    digits, e, power = decimal(number, 7).partition("e")
    return (digits.rstrip("0").rstrip(".") if "." in digits else digits) + e + power


def figure(number: float, digits: int, scale: float, scatter: float, sign: str = "") -> Figure:
    """Rounds a measured value. The page may be one unit off in the last digit."""
    if abs(number) < NOISE:
        size, scatter = max(abs(number), FLOOR), max(scatter, NOISE_SCATTER)
        text = ("< " if size == FLOOR else "") + decimal(size * scale, 1)
        return Figure(text, size * scale / scatter, size * scale * scatter)
    number *= scale
    unit = 10.0 ** (math.floor(math.log10(abs(number))) + 1 - digits)
    ends = (number - unit, number + unit, number / scatter, number * scatter)
    text = f"{number:.0f}" if number.is_integer() else decimal(number, digits)
    return Figure((sign if number > 0 else "") + text, min(ends), max(ends))


class Row:
    """The records of one subject, case and reference."""

    def __init__(self, records: list[Record]) -> None:
        self.records, self.first = records, records[0]
        first = self.first
        if first.subject not in SUBJECTS:
            raise RecordError(f"{first.test}: there is no subject `{first.subject}`")
        for other in records:
            if not math.isfinite(other.measured):
                raise RecordError(f"{other.test}: `{other.case}` measured {other.measured}")
            is_count = other.unit == "passed"
            if other.unit != first.unit or not (is_count or other.bounds == first.bounds):
                raise RecordError(f"{other.test}: `{other.case}` has two units or two bounds")
        tightest = min(max(map(abs, ends)) for ends in first.bounds.values())
        self.scale, self.unit = 1.0, f" {first.unit}".rstrip()
        if first.unit == "relative":
            self.scale, self.unit = (100.0, " %") if tightest >= PER_CENT_FROM else (1.0, "")

    def bound(self, kind: str) -> str:
        if kind not in self.first.bounds:
            return "Exact" if kind == "tolerance" and "exact" in self.first.bounds else ""
        low, high = (end * self.scale for end in self.first.bounds[kind])
        return (plain(high) if low == -high else f"{plain(low)} to {plain(high)}") + self.unit

    def figures(self) -> list[Figure]:
        """The worst value, or the lowest and highest where a bound is a range."""
        values, first = [record.measured for record in self.records], self.first
        if any(low != -high for low, high in first.bounds.values()):
            ends = [min(values), max(values)] if len(values) > 1 else values
            return [figure(end, 3, self.scale, first.scatter) for end in ends]
        if len(values) == 1 and first.value is not None:
            return [figure(values[0], 2, self.scale, first.scatter, sign="+")]
        return [figure(max(map(abs, values)), 2, self.scale, first.scatter)]

    def measured(self, shown: str) -> str:
        """The measured value. What the page has `shown` stays if only noise tells the two apart."""
        if self.first.unit == "equal":
            return "Equal"
        if self.first.unit == "passed":
            return f"Passes all {sum(record.measured for record in self.records):.0f}"
        figures = self.figures()
        text = " to ".join(own.text for own in figures) + self.unit
        if len(self.records) == 1 and self.first.value is not None:
            figures.append(figure(self.first.value, 5, 1.0, self.first.scatter))
            text += f" ({figures[-1].text})"
        numbers = [float(number) for number in NUMBER.findall(shown)]
        is_alike = NUMBER.sub("0", shown.lstrip("< ")) == NUMBER.sub("0", text.lstrip("< "))
        if is_alike and all(
            own.lowest <= number <= own.highest
            for own, number in zip(figures, numbers, strict=True)
        ):
            return shown
        return text

    def line(self, shown: dict[tuple[str, str, str], str]) -> str:
        first = self.first
        tests = {record.test: record.file for record in reversed(self.records)}
        cells = [
            first.case,
            first.reference,
            self.bound("tolerance"),
            self.bound("regression pin"),
            self.measured(shown.get((SUBJECTS[first.subject], first.case, first.reference), "")),
            ", ".join(f"[{test.split('::')[-1]}](../{tests[test]})" for test in sorted(tests)),
        ]
        return "| " + " | ".join(cells) + " |"


def read_records(folder: Path) -> list[Record]:
    """The records in the order of the tests' source, whatever order the tests ran in."""
    files = sorted(folder.glob("*.jsonl"))
    lines = [line for file in files for line in file.read_text(encoding="utf-8").splitlines()]
    records = [Record(**json.loads(line)) for line in lines]
    starts: dict[tuple[str, str], int] = {}
    for record in records:
        key = (record.file, record.test)
        starts[key] = min(record.line, starts.get(key, record.line))
    return sorted(records, key=lambda own: (own.file, starts[own.file, own.test], own.test))


def shown_values(tables: str) -> dict[tuple[str, str, str], str]:
    """The measured value of each heading, case and reference on the page."""
    shown, heading = {}, ""
    for line in tables.splitlines():
        cells = [cell.strip() for cell in line.split("|")[1:-1]]
        if line.startswith("### "):
            heading = line.removeprefix("### ")
        elif len(cells) == 6:
            shown[heading, cells[0], cells[1]] = cells[4]
    return shown


def updated(page: str, records: list[Record], long: bool) -> str:
    """The page, with the tables of the short or of the long tests made from the records."""
    part = "long tests" if long else "tests"
    start, end = f"<!-- Generated from the {part} -->\n", f"<!-- End of the {part} -->\n"
    if page.count(start) != 1 or page.count(end) != 1:
        raise RecordError(f"the page needs one line {start.strip()} and one line {end.strip()}")
    before, rest = page.split(start)
    tables, after = rest.split(end)

    grouped: dict[tuple[str, str, str], list[Record]] = {}
    for record in records:
        if record.is_long == long:
            grouped.setdefault((record.subject, record.case, record.reference), []).append(record)
    if not grouped:
        raise RecordError(f"there are no records of the {part}; run them with BLADEWRIGHT_RECORDS")
    rows, shown, lines = [Row(own) for own in grouped.values()], shown_values(tables), [""]
    for subject, heading in SUBJECTS.items():
        own = [row.line(shown) for row in rows if row.first.subject == subject]
        lines += [f"### {heading}", "", *HEADER, *own, ""] if own else []
    return before + start + "\n".join(lines) + "\n" + end + after


def main(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--long", action="store_true", help="take the rows of the long_ tests")
    parser.add_argument("--page", type=Path, default=PAGE, help="the page with the tables")
    options = parser.parse_args(arguments)
    folder = os.environ.get("BLADEWRIGHT_RECORDS")
    if not folder:
        parser.error("BLADEWRIGHT_RECORDS must name the folder in which the tests left records")
    page = options.page.read_text(encoding="utf-8")
    try:
        current = updated(page, read_records(Path(folder)), options.long)
    except RecordError as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    if current == page:
        return 0
    changes = difflib.unified_diff(
        page.splitlines(), current.splitlines(), "the page", "the tests", n=0, lineterm=""
    )
    print("\n".join(changes))
    if os.environ.get("BLADEWRIGHT_UPDATE"):
        options.page.write_text(current, encoding="utf-8")
        return 0
    print(
        f"error: {options.page.name} differs from what the tests measured. If the change is meant, "
        "run this again with BLADEWRIGHT_UPDATE=1.",
        file=sys.stderr,
    )
    return 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
