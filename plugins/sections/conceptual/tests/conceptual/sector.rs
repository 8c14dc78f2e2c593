//! The sector model against table 3.5 of Døssing's thesis, and the box against closed forms.

use bladewright_api::CrossSection;
use bladewright_api::math::{invert_definite, move_section_matrix};
use bladewright_api::section::{SectionInput, SectionOutput};
use bladewright_conceptual_sections::Sector;
use bladewright_test_support::{Checked, Subject, assert_close};
use serde_json::{Value, json};

use crate::support::*;

/// The chord that gives the table's mass with the thesis's own coefficients (its section 3.8).
const CHORD: f64 = 3.423;

fn dossing(shape: &str, shear: f64) -> Value {
    json!({
        "shape": shape, "placement": "centred", "relative_walls": true,
        "spar_position": 0.355, "spar_width": 0.35, "nose_end": 0.05, "tail_start": 0.92, "tail_end": 0.98,
        "spar_wall": 0.008, "panel_wall": 0.003, "edge_wall": 0.003, "web_wall": 0.003,
        "spar_material": material(1800.0, 37e9, shear), "panel_material": material(1800.0, 15e9, shear),
        "edge_material": material(1800.0, 30e9, shear), "web_material": material(1800.0, 15e9, shear),
    })
}

fn on_airfoil(model: &Sector, thickness: f64) -> SectionInput {
    let mut input = bare(model, CHORD, thickness);
    input.layup.outline = naca_34(&input.layup);
    input
}

/// Compares mass, EA, flapwise and edgewise EI about the elastic centre, GJ, and that centre.
/// The bounds are regression pins.
fn compare(shape: &str, output: &SectionOutput, published: [f64; 6], pins: [f64; 6]) {
    let k = &output.stiffness;
    let centre = [-k[2][4] / k[2][2], k[2][3] / k[2][2]];
    let k = move_section_matrix(k, centre.map(|x| -x), 0.0);
    let torsion = 1.0 / invert_definite(&k).unwrap()[5][5];
    let found = [output.mass[2][2], k[2][2], k[4][4], k[3][3], torsion, centre[1] / CHORD + 0.4];
    let names = ["mass", "EA", "flap EI", "edge EI", "GJ", "elastic centre"];
    for (i, name) in names.into_iter().enumerate() {
        let claim =
            Subject::Sections.claim(format!("`sector`, {shape}: {name}"), "Døssing, table 3.5");
        claim.pin(pins[i]).hold_close(found[i], published[i]);
    }
}

/// The thesis's airfoil is thinner than a true NACA 3421: by its section 3.8 the spar encloses
/// 4.3 % less area and the whole shell 3 % less, which count twice in flapwise EI and in GJ.
#[test]
fn table_3_5_on_the_airfoil() {
    let model: Sector = model(dossing("airfoil", 2.3e9)).unwrap();
    let output = model.solve(&on_airfoil(&model, 0.21)).unwrap().output;
    compare(
        "NACA 3421",
        &output,
        [227.1, 3.496e9, 3.073e8, 1.902e9, 4.54e7, 0.395],
        [0.008, 0.006, 0.08, 0.029, 0.044, 0.003],
    );
    assert_close("drawing", drawn_mass(&output), output.mass[2][2], 0.005);
}

/// The column is headed 21 %, but the thesis's own formulas (table 3.4) give it at 20 %. Its GJ is
/// low because their `C_A0` takes the taper off the fore panels' area three times.
#[test]
fn table_3_5_on_the_polygon() {
    let model: Sector = model(with(dossing("polygon", 2.5e9), json!({ "tail_end": 1.0 }))).unwrap();
    let output = model.solve(&bare(&model, CHORD, 0.2)).unwrap().output;
    compare(
        "polygon of 20 % thickness",
        &output,
        [230.3, 3.52e9, 3.273e8, 1.999e9, 4.575e7, 0.406],
        [0.003, 0.003, 0.003, 0.003, 0.073, 0.003],
    );
}

#[test]
fn the_stand_in_airfoil_thickens_into_a_tube() {
    let walls = json!({ "spar_wall": 0.01, "panel_wall": 0.01, "edge_wall": 0.01, "web_wall": 0 });
    let options = with(
        with(dossing("airfoil", 2.3e9), walls),
        json!({ "placement": "inside", "tail_end": null }),
    );
    let model: Sector = model(options).unwrap();
    let output = model.solve(&bare(&model, 1.0, 1.0)).unwrap().output;
    let area = std::f64::consts::PI * 0.99 * 0.01;
    assert_close("mass", output.mass[2][2], 1800.0 * area, 0.005);
    let torsion = 1.0 / invert_definite(&output.stiffness).unwrap()[5][5];
    assert_close("GJ", torsion, 2.3e9 * area * 0.495 * 0.495, 0.01);
}

fn box_spar(wall: f64) -> Value {
    json!({
        "shape": "box", "spar_position": 0.4, "spar_width": 0.3, "spar_wall": wall,
        "spar_material": { "density": 2700, "youngs_modulus": 70e9, "poisson_ratio": 0.25 },
    })
}

/// A box 0.3 m wide under flat sides 0.2 m apart.
fn flat_box(wall: f64) -> SectionOutput {
    let model: Sector = model(box_spar(wall)).unwrap();
    let mut input = bare(&model, 1.0, 0.2);
    let side = [0.55, 0.4, 0.2, -0.2, -0.3, -0.35];
    let (upper, lower) = (side.map(|y| [0.1, y]), side.map(|y| [-0.1, y]));
    let all =
        [[0.0, 0.6]].into_iter().chain(upper).chain([[0.0, -0.4]]).chain(lower.into_iter().rev());
    input.layup.outline = all.chain([[0.0, 0.6]]).collect();
    model.solve(&input).unwrap().output
}

#[test]
fn a_box_spar_has_the_textbook_properties() {
    let output = flat_box(0.01);
    let k = &output.stiffness;
    let inertia = |b: f64, h: f64| (b * h.powi(3) - (b - 0.02) * (h - 0.02).powi(3)) / 12.0;
    assert_close("mass", output.mass[2][2], 2700.0 * (0.06 - 0.28 * 0.18), 1e-9);
    let case = "`sector`, rectangular box: bending stiffness and stress";
    let claim = Subject::Sections.claim(case, "Closed forms").tolerance(2e-3);
    claim.hold_close(k[4][4], 70e9 * inertia(0.3, 0.2));
    claim.hold_close(k[3][3], 70e9 * inertia(0.2, 0.3));
    assert_close("GJ", k[5][5], 28e9 * 0.01 * 4.0 * (0.29_f64 * 0.19).powi(2) / 0.96, 1e-9);
    let largest = |row: usize, force: usize| {
        output.points.iter().map(|point| point.stress[row][force].abs()).worst()
    };
    claim.hold_close(largest(0, 4), 0.1 / inertia(0.3, 0.2));
    assert_close("torsion stress", largest(5, 5), 0.5 / (0.29 * 0.19 * 0.01), 1e-9);
    assert!(output.notes.is_empty());
}

#[test]
fn the_line_loads_of_a_box_add_up_to_the_forces() {
    let panels = flat_box(0.01).panels;
    let names: Vec<_> = panels.iter().map(|panel| panel.name.as_str()).collect();
    assert_eq!(names, ["spar_ss", "fore_web", "spar_ps", "aft_web"]);
    let total = |row: usize, force: usize, levers: [f64; 4]| -> f64 {
        panels
            .iter()
            .paired(levers)
            .map(|(p, lever)| p.line_loads[row][force] * p.width * lever)
            .sum()
    };
    assert_close("axial", total(0, 2, [1.0; 4]), 1.0, 1e-9);
    assert_close("shear x", total(2, 0, [0.0, -1.0, 0.0, 1.0]), 1.0, 1e-9);
    assert_close("shear y", total(2, 1, [-1.0, 0.0, 1.0, 0.0]), 1.0, 1e-9);
    assert_close("torque", total(2, 5, [-0.095, -0.145, -0.095, -0.145]), 1.0, 1e-9);
}

#[test]
fn a_box_whose_walls_meet_is_reported() {
    assert!(flat_box(0.12).notes[0].contains("walls meet"));
}

#[test]
fn tangents_match_differences() {
    let inside = |shape| with(dossing(shape, 2.3e9), json!({ "placement": "inside" }));
    let sharp = with(inside("airfoil"), json!({ "tail_end": null, "edge_wall": 0.01 }));
    for options in [dossing("polygon", 2.3e9), inside("polygon"), sharp, box_spar(0.02)] {
        let model: Sector = model(options).unwrap();
        check_tangents(&model, &bare(&model, CHORD, 0.21));
        check_tangents(&model, &on_airfoil(&model, 0.21));
    }
}

#[test]
fn bad_options_are_named() {
    let cases = [
        (json!({ "spar_position": 0.1 }), "from -0.075 to 0.275"),
        (json!({ "tail_start": 0.4 }), "must ascend"),
        (json!({ "panel_wall": 0 }), "`panel_wall` is zero"),
        (json!({ "web_wall": null }), "`web_wall` is not given"),
        (json!({ "edge_material": null }), "`edge_material` is not given"),
        (json!({ "shape": "box" }), "a box has only"),
        (json!({ "shape": "polygon", "spar_position": 0.7 }), "tapers to nothing"),
    ];
    for (changes, words) in cases {
        let message = refusal::<Sector>(with(dossing("airfoil", 2.3e9), changes));
        assert!(message.contains(words), "{message}");
    }
}
