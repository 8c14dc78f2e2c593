"""The field's own readers accept our files, and find the numbers of our analysis in them."""

from collections.abc import Callable
from functools import cache
from typing import Any

import meshio
import numpy as np
import windIO
from evidence import Claim, assert_close, finite
from openfast_io.FAST_reader import InputReader_OpenFAST
from program import Array, Result
from scipy.interpolate import PchipInterpolator
from wetb.hawc2.ae_file import AEFile
from wetb.hawc2.htc_file import HTCFile
from wetb.hawc2.pc_file import PCFile
from wetb.hawc2.st_file import StFile

Convert = Callable[[str], Result]
READ_BACK = Claim(
    "Converting",
    "Stiffness and mass per length, as `windIO`, `openfast_io` and `wetb` read them",
    "Our analysis",
    tolerance=1e-8,
)


def arcs(points: Array) -> Array:
    return np.append(0.0, np.cumsum(np.linalg.norm(np.diff(points, axis=0), axis=1)))


def windio_tables(convert: Convert) -> Any:
    blade = windIO.load_yaml(convert("windio").folder / "turbine.yaml")["components"]["blade"]
    return blade["structure"]["elastic_properties"]


@cache
def solved(convert: Convert) -> list[int]:
    """The rows of an exported table that are sections of the analysis; the others lie between."""
    grid = np.array(windio_tables(convert)["stiffness_matrix"]["grid"])
    return [int(np.argmin(abs(grid - at))) for at in convert("analyze").column("sections", "span")]


def assert_stiffness(matrices: Array, convert: Convert) -> None:
    """The matrices are in our section frame."""
    flexibility = np.linalg.inv(matrices[solved(convert)])
    for k, name in [(3, "edge"), (4, "flap"), (5, "torsion")]:
        expected = convert("analyze").column("sections", f"{name}_stiffness")
        READ_BACK.hold_close(1 / flexibility[:, k, k], expected)


def assert_stations(ours: Result, chord: Array, twist: Array, polars: list[Array]) -> None:
    """Takes the rows from root to tip, and each one's table of angle, lift and drag."""
    spans = ours.column("flow", "span")
    for name, rows, tolerance in [("chord", chord, 0.005), ("twist", twist, 0.01)]:
        planform = PchipInterpolator(ours.column("planform", "span"), ours.column("planform", name))
        # The planform's table is too coarse for the last per cent of the span.
        inner = spans < 0.98
        found = np.asarray(rows)[1:-1]
        assert_close(found[inner], planform(spans[inner]), rtol=0.005, atol=tolerance)
    angles = zip(ours.column("flow", "angle_of_attack"), polars[1:-1], strict=True)
    lift = [np.interp(angle, table[:, 0], table[:, 1]) for angle, table in angles]
    # They join the rows by straight lines, and we by cubics.
    assert_close(lift, ours.column("flow", "lift"), atol=0.01)


def test_windio_validates(convert: Convert) -> None:
    ours, path = convert("analyze"), convert("windio").folder / "turbine.yaml"
    windIO.validate(path, "turbine/turbine_schema")
    tables = windio_tables(convert)
    terms = tables["stiffness_matrix"]
    matrices = [[terms[f"K{min(i, j)}{max(i, j)}"] for j in range(1, 7)] for i in range(1, 7)]
    assert_stiffness(np.moveaxis(np.array(matrices), 2, 0), convert)
    masses = np.array(tables["inertia_matrix"]["mass"])[solved(convert)]
    READ_BACK.hold_close(masses, ours.column("sections", "mass"))
    assert_close(masses, ours.column("sections", "mass"), rtol=1e-12)


def read_openfast(convert: Convert, main: str) -> dict[str, Any]:
    reader = InputReader_OpenFAST()
    reader.FAST_directory, reader.FAST_InputFile = str(convert("openfast").folder), main
    reader.execute()
    return dict(reader.fst_vt)


def test_openfast_io_reads_aerodyn(convert: Convert) -> None:
    model = read_openfast(convert, "elastodyn.fst")
    blade, airfoils = model["AeroDynBlade"], model["AeroDyn"]["af_data"]
    tables = [airfoils[int(number) - 1][0] for number in blade["BlAFID"]]
    polars = [np.column_stack([table[key] for key in ("Alpha", "Cl", "Cd")]) for table in tables]
    assert_stations(convert("plain"), blade["BlChord"], blade["BlTwist"], polars)
    assert blade["BlCrvAC"][-1] < -3
    assert blade["BlCrvAng"][-1] < 0
    assert model["Fst"]["AirDens"] == model["AeroDyn"]["AirDens"] == 1.225
    heights = [np.ptp(shape["y"]) for shape in model["AeroDyn"]["af_coord"]]
    assert_close(heights, blade["t_c"], atol=0.03)


def test_openfast_io_reads_elastodyn(convert: Convert) -> None:
    ours, model = convert("plain"), read_openfast(convert, "elastodyn.fst")
    rotor, blade = model["ElastoDyn"], model["ElastoDynBlade"]
    radius = rotor["TipRad"] * np.cos(np.radians(rotor["PreCone(1)"]))
    assert_close(radius, ours.response("rotor_radius"), rtol=1e-12)
    assert rotor["PreCone(1)"] < 0
    assert rotor["ShftTilt"] < 0
    length = rotor["TipRad"] - rotor["HubRad"]
    mass = length * np.trapezoid(blade["BMassDen"], blade["BlFract"])
    assert_close(mass, ours.response("blade_mass"), rtol=1e-4)

    # ElastoDyn's frequency of a mode is the Rayleigh quotient of its polynomial.
    x = np.linspace(0, 1, 2001)
    case = "Frequencies of ElastoDyn's three polynomials"
    claim = Claim("Converting", case, "Our `bernoulli` beam", pin=0.028)
    for key, stiffness, expected in [
        ("BldFl1Sh", "FlpStff", ours.response("flap_frequencies")[0]),
        ("BldFl2Sh", "FlpStff", ours.response("flap_frequencies")[1]),
        ("BldEdgSh", "EdgStff", ours.response("edge_frequencies")[0]),
    ]:
        shape = np.polynomial.Polynomial([0, 0, *blade[key]])
        assert_close(shape(1), 1, atol=1e-9)
        strain = np.interp(x, blade["BlFract"], blade[stiffness]) * shape.deriv(2)(x) ** 2
        motion = np.interp(x, blade["BlFract"], blade["BMassDen"]) * shape(x) ** 2
        frequency = np.sqrt(np.trapezoid(strain) / np.trapezoid(motion)) / length**2 / (2 * np.pi)
        claim.hold_close(frequency, expected)
        assert frequency > expected, "a Rayleigh quotient is an upper bound"


def test_openfast_io_reads_beamdyn(convert: Convert) -> None:
    ours, model = convert("analyze"), read_openfast(convert, "beamdyn.fst")
    member, blade = model["BeamDyn"]["members"][0], model["BeamDynBlade"]
    length = arcs(np.column_stack([member[f"kp_{axis}r"] for axis in "xyz"]))[-1]
    assert_close(length, ours.response("blade_length"), rtol=1e-5)
    mass = length * np.trapezoid(blade["beam_inertia"][:, 0, 0], blade["radial_stations"])
    assert_close(mass, ours.response("blade_mass"), rtol=1e-5)
    assert_stiffness(blade["beam_stiff"], convert)


def test_wetb_reads_the_aerodynamics(convert: Convert) -> None:
    folder = convert("hawc2").folder
    htc = HTCFile(str(folder / "rotor.htc"), modelpath=str(folder))
    blade = htc.new_htc_structure.get_subsection_by_name("blade1")
    line = np.array([row.values[1:5] for row in blade.c2_def if row.name_ == "sec"], dtype=float)
    ae = AEFile(str(folder / htc.aero.ae_filename[0]))
    pc = PCFile(str(folder / htc.aero.pc_filename[0]))
    assert_close(ae.radius_ae(), arcs(line[:, :3]), atol=1e-9)
    angles = np.linspace(-180, 180, 7201)
    polars = [np.column_stack([angles, pc.CL(own, angles)]) for own in ae.thickness()]
    assert_stations(convert("plain"), ae.chord(), -line[:, 3], polars)
    assert line[-1, 1] < -3


def test_wetb_reads_the_structure(convert: Convert) -> None:
    ours, folder = convert("analyze"), convert("hawc2").folder
    full, classic = (StFile(str(folder / f"blade_st_{kind}.dat")) for kind in ("6x6", "classic"))
    rows = solved(convert)
    for table in (full, classic):
        assert_close(table.m()[rows], ours.column("sections", "mass"), rtol=1e-10)
        mass = np.trapezoid(table.m(), table.radius_st())
        assert_close(mass, ours.response("blade_mass"), rtol=1e-3)
    axial = ours.column("sections", "axial_stiffness")
    READ_BACK.hold_close((classic.E() * classic.A())[rows], axial)
    assert_close(full.main_data_sets[1][1][rows, 20], axial, rtol=1e-10)
    torsion = ours.column("sections", "torsion_stiffness")
    READ_BACK.hold_close((classic.G() * classic.K())[rows], torsion)
    # HAWC2's x runs along the chord, so bending about it is flapwise.
    turn = np.radians(classic.pitch())
    flexibility = np.cos(turn) ** 2 / classic.I_x() + np.sin(turn) ** 2 / classic.I_y()
    flap = ours.column("sections", "flap_stiffness")
    READ_BACK.hold_close((classic.E() / flexibility)[rows], flap)


def test_meshio_reads_the_surface_with_its_results(convert: Convert) -> None:
    ours, mesh = convert("analyze"), meshio.read(convert("vtk").folder / "blade.vtu")
    a, b, c, d = np.moveaxis(mesh.points[mesh.cells_dict["quad"]], 1, 0)
    area = 0.5 * np.linalg.norm(np.cross(c - a, d - b), axis=1).sum()
    case = "VTK surface, as `meshio` reads it: area and tip deflection"
    claim = Claim("Converting", case, "Our analysis", tolerance=0.01)
    claim.hold_close(area, ours.response("surface_area"))
    data = mesh.point_data
    assert_close(data["mass"].ravel()[0], ours.column("sections", "mass")[0], rtol=1e-6)
    tip = data["span"].ravel() == 1
    tips = finite([data[f"displacement_{case}"][tip, 0].mean() for case in ("rated", "gust")])
    claim.hold_close(tips.max(), ours.response("tip_deflection"))


def test_meshio_reads_the_sections(convert: Convert) -> None:
    ours, mesh = convert("analyze"), meshio.read(convert("vtk").folder / "sections.vtu")
    corners = [mesh.points[block.data] for block in mesh.cells]
    normals = [np.cross(own, np.roll(own, -1, axis=1)).sum(axis=1) for own in corners]
    areas = 0.5 * np.linalg.norm(np.concatenate(normals), axis=1)
    data = {name: np.concatenate(blocks).ravel() for name, blocks in mesh.cell_data.items()}
    masses = [(areas * data["density"])[data["span"] == at].sum() for at in np.unique(data["span"])]
    assert_close(masses[:-1], ours.column("sections", "mass")[:-1], rtol=0.03)
    worst = ours.column("failure", "failure_index").max()
    assert_close(data["failure_index"].max(), worst, rtol=1e-6)


def test_the_stl_surface_is_watertight(convert: Convert) -> None:
    mesh = meshio.read(convert("stl").folder / "blade.stl")
    triangles = mesh.cells_dict["triangle"].tolist()
    edges = {(own[i], own[(i + 1) % 3]) for own in triangles for i in range(3)}
    assert len(edges) == 3 * len(triangles)
    claim = Claim("Converting", "STL surface, as `meshio` reads it", "Two triangles at each edge")
    claim.hold_equal({(end, start) for start, end in edges}, edges)
    assert len(mesh.points) - len(edges) // 2 + len(triangles) == 2
    assert np.linalg.det(mesh.points[triangles].astype(float)).sum() > 0
