//! The ellipse against appendix B of the BladeOpt thesis, and a thin tube.

use std::f64::consts::{PI, TAU};

use bladewright_api::section::SectionOutput;
use bladewright_api::{CrossSection, Model};
use bladewright_conceptual_sections::{Ellipse, EllipseOptions};
use bladewright_test_support::{Checked, Subject, assert_close};
use serde_json::{Value, json};

use crate::support::*;

fn shell(face: f64, core: f64) -> Value {
    json!({
        "shell_face": face, "shell_core": core, "web_face": 0, "web_core": 0,
        "cap_width": 0, "cap_height": 0, "edge_width": 0, "edge_height": 0,
        "shell_face_material": material(2000.0, 45e9, 5e9),
        "shell_core_material": material(220.0, 0.0685e9, 0.027e9),
    })
}

/// Table B.6.
fn whole() -> Value {
    let (glass, balsa) = (material(2000.0, 45e9, 5e9), material(220.0, 0.0685e9, 0.027e9));
    let parts = json!({
        "web_face": 0.02, "web_core": 0.04, "cap_width": 0.78, "cap_height": 0.04,
        "edge_width": 0.06, "edge_height": 0.39,
        "shell_face_material": material(1870.0, 11.37e9, 10.81e9),
        "web_face_material": glass, "web_core_material": balsa,
        "cap_material": glass, "edge_material": glass,
    });
    with(shell(0.01, 0.02), parts)
}

fn solve(options: Value, chord: f64, thickness: f64) -> SectionOutput {
    let model: Ellipse = model(options).unwrap();
    model.solve(&bare(&model, chord, thickness)).unwrap().output
}

#[test]
fn tables_b3_and_b4() {
    // The face and core, the section's depth, and the flapwise and edgewise stiffness in GN m².
    // Table B.3 prints its thicker wall as 276.67 mm; its figures, and table B.4, need 277.77.
    let rows = [
        (0.16667 / 2.0, 0.0, 3.75, 171.29, 268.42),
        (0.27777 / 2.0, 0.0, 3.75, 262.41, 415.95),
        (0.16667 / 2.0, 0.0, 1.25, 13.63, 139.36),
        (0.27777 / 2.0, 0.0, 1.25, 18.28, 210.48),
        (0.04167, 0.08333, 3.75, 85.89, 134.55),
        (0.04167, 0.08333, 1.25, 6.89, 69.91),
    ];
    let reference = "BladeOpt, tables B.3 and B.4, reading B.3's 276.67 mm as B.4's 277.77";
    let claim =
        Subject::Sections.claim("`ellipse`, shells: flap and edge EI", reference).tolerance(1e-3);
    for (face, core, depth, flap, edge) in rows {
        let stiffness = solve(shell(face, core), 5.0, depth / 5.0).stiffness;
        claim.hold_all_close(&[stiffness[4][4], stiffness[3][3]], &[flap * 1e9, edge * 1e9]);
    }
}

/// The table's section has its caps and reinforcements under the shell, a little further in.
#[test]
fn table_b7_is_near() {
    let output = solve(whole(), 5.0, 0.5);
    for (name, i, published, pin) in [("flap", 4, 8.7, 0.008), ("edge", 3, 19.1, 0.038)] {
        let reference = format!("BladeOpt, table B.7 (BECAS): {published} GN m²");
        let claim = Subject::Sections.claim(format!("`ellipse`, all parts: {name} EI"), reference);
        claim.pin(pin).hold_close(output.stiffness[i][i] / 1e9, published);
    }
    assert_close("masses", output.material_masses.iter().sum(), output.mass[2][2], 1e-12);
    assert_close("drawing", drawn_mass(&output), output.mass[2][2], 1e-3);
    assert_eq!(output.panels.len(), 7);
}

#[test]
fn a_thin_circle_is_a_tube() {
    let wall = 1e-4;
    let output = solve(shell(wall / 2.0, 0.0), 2.0, 1.0);
    let (area, inertia) = (TAU * wall, PI * wall);
    assert_close("GA", output.stiffness[0][0], 5e9 * area / 2.0, 1e-3);
    assert_close("GJ", output.stiffness[5][5], 5e9 * 2.0 * inertia, 1e-3);
    for point in output.points.into_iter().non_empty() {
        let [x, y] = point.position;
        let axial = [0.0, 0.0, 1.0 / area, y / inertia, -x / inertia, 0.0];
        let shear = [2.0 * y / area, -2.0 * x / area, 0.0, 0.0, 0.0, -0.5 / inertia];
        for j in 0..6 {
            for (row, expected) in [(0, axial[j]), (1, 0.0), (5, shear[j])] {
                assert!((point.stress[row][j] - expected).abs() * area < 1e-3, "{row} {j}");
            }
        }
    }
}

#[test]
fn walls_that_fill_the_section_are_thinned_and_reported() {
    let output = solve(shell(0.2, 0.0), 1.0, 0.2);
    assert_close("mass", output.mass[2][2], 2000.0 * PI * 0.5 * 0.1, 0.01);
    assert!(output.notes[0].contains("thinned"));
}

#[test]
fn tangents_match_differences() {
    let model: Ellipse = model(whole()).unwrap();
    check_tangents(&model, &bare(&model, 5.0, 0.5));
    check_tangents(&model, &bare(&model, 1.0, 0.081));
}

#[test]
fn only_given_sizes_are_parameters() {
    let curve = json!({ "span": [0.0, 0.4, 1.0], "values": [0.05, 0.08, 0.01] });
    let model: Ellipse = model(json!({ "cap_height": curve, "web_core": 0.03 })).unwrap();
    let declared = model.interface().parameters;
    assert_eq!(declared.iter().map(|p| &p.name).collect::<Vec<_>>(), ["web_core", "cap_height"]);
    assert_eq!(
        (&declared[0].span, &declared[1].values),
        (&vec![0.0, 1.0], &vec![0.05, 0.08, 0.01])
    );
}

#[test]
fn bad_options_are_named() {
    let cases = [
        (json!({ "cap_height": 0.1, "cap_width": 0.5 }), "`cap_material` is not given"),
        (json!({ "web_core": null }), "`web_core` is not given"),
        (json!({ "web_core": -0.1 }), "`web_core`: a size must be zero or more"),
        (json!({ "web_core": { "span": [0.5, 0.2], "values": [1, 1] } }), "must ascend"),
        (json!({ "web_core": { "span": [0.5], "values": [] } }), "equally long"),
        (json!({ "cap_material": "carbon" }), "no material \"carbon\""),
        (json!({ "cap_material": material(1.0, -1.0, 1.0) }), "`youngs_modulus` must be"),
        (json!({ "shell_face": 0 }), "`shell_face` must be positive"),
    ];
    for (changes, words) in cases {
        let message = refusal::<Ellipse>(with(shell(0.01, 0.0), changes));
        assert!(message.contains(words), "{message}");
    }
    let misspelt = json!({ "cap_material": { "density": 1, "young_modulus": 1 } });
    let message = serde_json::from_value::<EllipseOptions>(misspelt).unwrap_err().to_string();
    assert!(message.contains("youngs_modulus"), "{message}");
}
