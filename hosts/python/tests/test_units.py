"""Every unit reaches OpenMDAO with its own dimension, or with none."""

import itertools

import openmdao.api as om
import pytest

from bladewright import Model, Study
from bladewright._units import openmdao_unit
from bladewright.openmdao import BladeComponent


@pytest.mark.parametrize(
    ("unit", "in_si", "factor"),
    [
        ("m⁴/s", "m**4/s", 1),
        ("USD/kWh", "USD/J", 1 / 3.6e6),
        ("$/MWh", "USD/J", 1 / 3.6e9),
        ("kWh/m²", "J/m**2", 3.6e6),
        ("N m²", "N*m**2", 1),
        ("kNm", "N*m", 1e3),
        ("kN·m/deg", "N*m/rad", 57295.77951308232),
        ("kg/m s", "Pa*s", 1),
        ("kg/m*s", "kg*s/m", 1),
        ("m s⁻²", "m/s**2", 1),
        ("m2", "m**2", 1),
        ("mm^3", "m**3", 1e-9),
        ("\u00b5m", "m", 1e-6),
        ("(kN m)²/Hz", "N**2*m**2*s", 1e6),
        ("1/min", "1/s", 1 / 60),
        ("%", "unitless", 0.01),
    ],
)
def test_a_unit_keeps_its_dimension_and_size(unit, in_si, factor):
    assert om.convert_units(1.0, openmdao_unit(unit), in_si) == pytest.approx(factor)


@pytest.mark.parametrize(
    "unit",
    ["", "-", "1", "m/m", "dB(A)", "EUR/kWh", "ct/kWh", "mph", "°C", "m^0.5", "USD 2020", "10 m"],
)
def test_a_unit_that_openmdao_lacks_or_would_misread_is_left_out(unit):
    assert openmdao_unit(unit) is None


def test_no_text_makes_a_unit_that_openmdao_refuses():
    pieces = ["kWh", "m", "%", "1", "0", "⁴", "-", "^", "/", "*", " ", "(", ")"]
    spelt = {openmdao_unit("".join(text)) for text in itertools.product(pieces, repeat=4)}
    component = om.ExplicitComponent()
    for i, unit in enumerate(spelt):
        component.add_output(f"output_{i}", units=unit)
    assert {None, "kW*h/m**4", "1/m"} <= spelt


class Tariff(Model):
    """A response with the unit of the cost of energy, and one in a currency that OpenMDAO lacks."""

    kind = "metric"
    name = "tariff"

    def interface(self):
        return {"responses": [{"name": "usd", "unit": "USD/kWh"}, {"name": "eur", "unit": "EUR"}]}

    def solve(self, _):
        return {"responses": [{"name": name, "values": [0.05]} for name in ("usd", "eur")]}


def test_a_component_takes_every_response(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    study = Study("example:nrel5mw", models=[Tariff], threads=1)
    study = study.set({"models.metrics": ["analytical-fatigue", "tariff"], "analysis.sections": 5})
    blade = BladeComponent(study=study, responses=study.problem().response_names)
    model = om.Problem(reports=False)
    model.model.add_subsystem("blade", blade, promotes=["*"])
    model.setup()
    model.run_model()
    assert model.get_val("usd", units="USD/(MW*h)") == pytest.approx(50)
    assert model.get_val("fatigue_c1", units="m**4/min") == pytest.approx(60 * model["fatigue_c1"])
    outputs = blade.get_io_metadata("output", ["units", "desc"])
    assert [own["desc"] for own in outputs.values() if own["desc"] and not own["units"]] == ["EUR"]
