//! Stiffness and mass against finite-element results and closed forms.

use std::f64::consts::PI;

use bladewright_api::Material;
use bladewright_api::math::{Matrix6, invert_definite, move_section_matrix};
use bladewright_test_support::{Checked, Subject, assert_close, relative_error};

use crate::sections::*;

/// The largest relative error of some entries, which are counted from one.
#[track_caller]
fn error(matrix: &Matrix6, entries: &[(usize, usize, f64)]) -> f64 {
    entries.iter().map(|&(i, j, expected)| relative_error(matrix[i - 1][j - 1], expected)).worst()
}

fn becas_material() -> Material {
    Material::isotropic("iso", 1.0, 100.0, 0.2)
}

#[test]
fn tube_of_the_becas_manual() {
    let output = solve(&tube(0.1, 0.01, becas_material()));
    let entries =
        [(1, 1, 0.1249), (2, 2, 0.1249), (3, 3, 0.5965), (4, 4, 2.697e-3), (6, 6, 2.248e-3)];
    let claim = Subject::Sections.claim("`thin-walled`, tube", "BECAS manual");
    claim.tolerance(0.015).pin(0.006).hold_relative(error(&output.stiffness, &entries));
    let (area, inertia) = (PI * (0.01 - 0.0081), PI / 4.0 * (1e-4 - 0.09_f64.powi(4)));
    let entries =
        [(1, 1, area), (3, 3, area), (4, 4, inertia), (5, 5, inertia), (6, 6, 2.0 * inertia)];
    assert!(error(&output.mass, &entries) <= 2e-3, "{:?}", output.mass);
    assert_eq!(output.notes, Vec::<String>::new());
}

#[test]
fn open_half_tube_of_the_becas_manual() {
    let mut input = tube(0.1, 0.01, becas_material());
    input.layup.layers[0].start = 0.5;
    let output = solve(&input);
    let entries =
        [(2, 2, 0.06244), (3, 3, 0.2982), (4, 4, 1.349e-3), (5, 5, 1.349e-3), (3, 5, 1.805e-2)];
    let shear_and_twist = [(1, 1, 0.04964), (6, 6, 9.12e-4), (2, 6, -7.529e-3)];
    let error = error(&output.stiffness, &[&entries[..], &shear_and_twist].concat());
    let claim = Subject::Sections.claim("`thin-walled`, open half tube", "BECAS manual");
    claim.tolerance(0.015).pin(0.0125).hold_relative(error);
    let compliance = invert_definite(&output.stiffness).unwrap();
    assert_close("shear centre", -compliance[5][1] / compliance[5][5], -0.1206, 0.005);
    assert!(output.notes[0].contains("open"));
}

/// Chen, Yu and Capellaro (2010). The wall is two thirds of the radius.
#[test]
fn a_thick_tube_keeps_its_area_and_inertia() {
    let output = solve(&tube(0.3, 0.2, aluminium()));
    let error = error(&output.stiffness, &[(3, 3, 1.835e10), (4, 4, 4.587e8)]);
    assert!(error <= 0.015, "{error}");
    assert_close("mass", output.material_masses[0], 703.7, 1e-3);
}

/// Yu, Hodges and Ho (2012), whose +15 degrees run against our arc.
#[test]
fn composite_box_with_its_couplings() {
    let mut wall = layer("wall", 0, 0.03, [0.0, 1.0]);
    wall.fibre_angle = -15_f64.to_radians();
    let material = ply(1.0, [20.59e6, 1.42e6], 0.87e6, 0.3);
    let stiffness = solve(&section(rectangle(0.953, 0.53), vec![wall], vec![material])).stiffness;
    let entries =
        [(3, 3, 1.437e6), (6, 6, 1.679e4), (4, 4, 6.621e4), (5, 5, 1.725e5), (3, 6, 1.074e5)];
    // Thin-wall theory misses the stiffness of the solid corners: Bredt's formula on the exact
    // mid-line is 1.7 % low in torsion, and the short walls fare worse in shear.
    let claim = |terms: &str| {
        let case = format!("`thin-walled`, box with plies at 15°: {terms}");
        Subject::Sections.claim(case, "Yu, Hodges and Ho (2012)")
    };
    claim("axial, bending, twist and their coupling")
        .pin(0.022)
        .hold_relative(error(&stiffness, &entries));
    let entries = [(1, 1, 9.027e4), (1, 4, -5.201e4), (2, 2, 3.943e4), (2, 5, -5.635e4)];
    claim("shear and its couplings").pin(0.046).hold_relative(error(&stiffness, &entries));
}

/// Bredt's equations for two cells, with the web a quarter of the way along the box.
#[test]
fn two_cells_share_the_torque() {
    let (wall, web) = (1e-4, 3e-4);
    let mut input =
        section(rectangle(1.0, 4.0), vec![layer("wall", 0, wall, [0.0, 1.0])], vec![aluminium()]);
    add_web(&mut input, "web", [0.35, 0.65], &[(0, web)]);
    let (a, b, shared) = (7.0 / wall + 1.0 / web, 3.0 / wall + 1.0 / web, 1.0 / web);
    let constant = 4.0 * (9.0 * b + 6.0 * shared + a) / (a * b - shared * shared);
    let compliance = invert_definite(&solve(&input).stiffness).unwrap();
    assert_close("GJ", 1.0 / compliance[5][5], aluminium().shear_moduli[0] * constant, 0.01);
}

#[test]
fn a_web_stands_between_the_inner_faces() {
    let mut input = section(
        rectangle(1.0, 4.0),
        vec![layer("wall", 0, 0.05, [0.0, 1.0])],
        vec![aluminium(); 2],
    );
    add_web(&mut input, "web", [0.25, 0.75], &[(1, 0.02)]);
    let masses = solve(&input).material_masses;
    assert_close("shell", masses[0], 2800.0 * (4.0 - 0.9 * 3.9), 0.01);
    assert_close("web", masses[1], 2800.0 * 0.02 * 0.9, 1e-9);
}

#[test]
fn moving_the_outline_moves_the_matrices() {
    let mut input = blade();
    input.layup.layers[1].fibre_angle = 0.3;
    let before = solve(&input);
    let (sin, cos) = 0.4_f64.sin_cos();
    for point in &mut input.layup.outline {
        *point = [cos * point[0] - sin * point[1] + 0.7, sin * point[0] + cos * point[1] - 1.1];
    }
    let after = solve(&input);
    let moved = |matrix| move_section_matrix(matrix, [0.7, -1.1], 0.4);
    assert!(distance(&after.stiffness, &moved(&before.stiffness)) < 1e-10);
    assert!(distance(&after.mass, &moved(&before.mass)) < 1e-10);
}
