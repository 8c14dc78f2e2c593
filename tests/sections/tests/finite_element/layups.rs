//! The mesher, against closed forms and on awkward layups.

use std::f64::consts::{PI, TAU};
use std::sync::Arc;

use bladewright_api::math::{invert_definite, move_section_matrix};
use bladewright_api::section::{Layer, SectionInput, Web};
use bladewright_api::{CrossSection, Material, make};
use bladewright_test_support::{Checked, assert_close};
use proptest::prelude::*;

use crate::published::{BOX_PAPER, MANUAL, box_error, box_ply, error, isotropic, published};
use crate::shapes::{airfoil, blade_section, circle, layer, layup_input, rectangle};
use crate::{assert_below, claim, refined, scaled_error, solve};

fn area(corners: &[[f64; 2]]) -> f64 {
    let sides = corners.iter().zip(corners.iter().cycle().skip(1));
    sides.map(|(a, b)| a[1] * b[0] - a[0] * b[1]).sum::<f64>() / 2.0
}

fn shell(outline: Vec<[f64; 2]>, thickness: f64, extent: [f64; 2]) -> SectionInput {
    layup_input(outline, vec![layer("wall", 0, thickness, extent)], &[isotropic()])
}

#[test]
fn published_sections_as_layups() {
    let tube = solve(&shell(circle(0.1), 0.01, [0.0, 1.0])).stiffness;
    let diagonal = [0.1249, 0.1249, 0.5965, 2.697e-3, 2.697e-3, 2.248e-3];
    published("Tube, meshed from a layup", MANUAL, 5e-4).hold_relative(error(&tube, diagonal, &[]));
    let half = solve(&shell(circle(0.1), 0.01, [0.5, 1.0])).stiffness;
    let diagonal = [0.04964, 0.06244, 0.2982, 1.349e-3, 1.349e-3, 9.12e-4];
    let error = error(&half, diagonal, &[(35, 1.805e-2), (26, -7.529e-3)]);
    published("Half tube, meshed from a layup", MANUAL, 1.4e-3).hold_relative(error);

    // Arc position runs clockwise, against the published plies.
    let mut ply = layer("wall", 0, 0.03, [0.0, 1.0]);
    ply.fibre_angle = -15_f64.to_radians();
    let along_chord = solve(&layup_input(rectangle(0.53, 0.953), vec![ply], &[box_ply()]));
    let turned = move_section_matrix(&along_chord.stiffness, [0.0; 2], PI / 2.0);
    published("Box, meshed from a layup", BOX_PAPER, 2.5e-3).hold_relative(box_error(&turned));
}

#[test]
fn a_skin_that_stops_short_is_an_open_cell() {
    let output = solve(&shell(circle(1.0), 0.02, [0.001, 0.999]));
    assert!(output.notes[0].contains("a cell is open"));
    let torsion = 1.0 / invert_definite(&output.stiffness).unwrap()[5][5];
    assert_close("torsion", torsion, 100.0 / 2.4 * TAU * 0.99 * 0.02_f64.powi(3) / 3.0, 0.01);
}

#[test]
fn caps_and_webs_keep_their_area() {
    let materials = ["skin", "cap", "web"].map(|name| Material::isotropic(name, 1.0, 1e9, 0.3));
    let layers = vec![
        layer("skin", 0, 0.005, [0.0, 1.0]),
        layer("cap", 1, 0.04, [0.2, 0.3]),
        make!(Layer { material: 2, thickness: 0.03, web: Some(0) }),
    ];
    let mut input = layup_input(rectangle(0.5, 2.0), layers, &materials);
    input.layup.webs = vec![make!(Web { name: "web".into(), start: 0.25, end: 0.75 })];
    let expected = [0.5 * 2.0 - 0.49 * 1.99, 0.04 * 0.5, 0.03 * 0.45];
    for (mass, expected) in solve(&input).material_masses.into_iter().paired(expected) {
        assert_close("area", mass, expected, 0.002);
    }
}

#[test]
fn laminates_that_overlap_fill_the_outline_once() {
    let outline = airfoil(1.0, 0.18, 0.03, 0.0);
    let output = solve(&shell(outline.clone(), 0.2, [0.0, 1.0]));
    assert!(output.notes[0].contains("overlap"));
    assert_close("area", output.mass[0][0], area(&outline), 0.003);
}

#[test]
fn the_default_mesh_is_close_to_a_fine_one() {
    let input = blade_section(airfoil(3.0, 0.24, 0.03, 0.004));
    let (coarse, fine) = (solve(&input), refined(3).solve(&input).unwrap().output);
    let claim =
        claim("Stiffness of a blade section on the default mesh, scaled", "`refinement = 3`");
    claim
        .tolerance(0.01)
        .pin(0.007)
        .hold_relative(scaled_error(&coarse.stiffness, &fine.stiffness));
    assert_below("coarse mass", scaled_error(&coarse.mass, &fine.mass), 0.01);
}

#[test]
fn the_order_of_the_webs_is_free() {
    let input = blade_section(airfoil(3.0, 0.24, 0.03, 0.004));
    let mut swapped = input.clone();
    swapped.layup.webs.reverse();
    swapped.layup.layers.iter_mut().for_each(|layer| layer.web = layer.web.map(|web| 1 - web));
    assert_eq!(solve(&swapped).stiffness, solve(&input).stiffness);
}

#[test]
fn the_topology_holds_while_the_design_changes() {
    let baseline = blade_section(airfoil(3.0, 0.24, 0.03, 0.004));
    let changes: [fn(&mut SectionInput); 5] = [
        |input| input.layup.outline = airfoil(2.2, 0.2, 0.03, 0.004),
        |input| (input.layup.webs[0].start, input.layup.webs[0].end) = (0.39, 0.61),
        |input| (input.layup.layers[1].start, input.layup.layers[4].end) = (0.31, 0.31),
        |input| input.layup.layers[6].thickness = 0.004,
        |input| input.layup.layers[4].thickness = 0.0,
    ];
    let count = solve(&baseline).points.len();
    for (number, change) in changes.iter().enumerate() {
        let mut input = baseline.clone();
        change(&mut input);
        let fresh = solve(&input);
        input.baseline = Some(Arc::new(baseline.layup.clone()));
        let held = solve(&input);
        assert_eq!(held.points.len(), count);
        let case = "Stiffness on the input blade's mesh after five large changes, scaled";
        let claim = claim(case, "A new mesh").tolerance(0.01).pin(0.006).at(number);
        claim.hold_relative(scaled_error(&held.stiffness, &fresh.stiffness));
        assert_below(&format!("held mass {number}"), scaled_error(&held.mass, &fresh.mass), 0.01);
    }
}

#[test]
fn the_panels_of_a_tube_carry_its_forces() {
    let (radius, wall) = (1.0, 0.01);
    let panel = solve(&shell(circle(radius), wall, [0.0, 1.0])).panels.remove(0);
    let (mean, plate) = (radius - wall / 2.0, 100.0 / (1.0 - 0.04));
    assert_eq!(panel.name, "bare_suction_side");
    assert_close("width", panel.width, PI * radius, 0.02);
    assert_close("curvature", panel.curvature, 1.0 / radius, 0.01);
    assert_close("A", panel.membrane_stiffness[0][0], plate * wall, 1e-9);
    assert_close("D", panel.bending_stiffness[1][1], plate * wall.powi(3) / 12.0, 1e-9);
    assert_close("shear", panel.shear_stiffness[0], 5.0 / 6.0 * 100.0 / 2.4 * wall, 1e-9);
    assert_close("axial load", panel.line_loads[0][2], 1.0 / (TAU * mean), 0.01);
    assert_close("shear flow", panel.line_loads[2][5], -1.0 / (TAU * mean * mean), 0.01);
}

proptest! {
    #![proptest_config(bladewright_test_support::seeded(48))]

    #[test]
    fn any_blade_section_is_meshed_without_overlap(
        chord in 0.6..7.0,
        thickness in 0.12..0.6,
        camber in -0.02..0.06,
        trailing_edge in prop_oneof![Just(0.0), 0.0..0.01, 0.0..0.15],
        scales in prop::collection::vec(prop_oneof![1 => Just(0.0), 4 => 0.01..3.0], 13),
        shifts in prop::collection::vec(-0.04..0.04, 10),
        slant in -0.015..0.015,
    ) {
        let mut input = blade_section(airfoil(chord, thickness, camber, trailing_edge));
        for (layer, scale) in input.layup.layers[1..].iter_mut().zip(scales) {
            layer.thickness *= scale * if layer.web.is_some() { chord / 4.0 } else { 1.0 };
        }
        for (layer, shift) in input.layup.layers[1..].iter_mut().zip(shifts.chunks(2)) {
            (layer.start, layer.end) = (layer.start + shift[0], layer.end + shift[1]);
        }
        input.layup.webs.iter_mut().for_each(|web| (web.start, web.end) = (web.start + slant, web.end + slant));
        let output = solve(&input);
        // Elements that all turn the same way cannot overlap.
        prop_assert!(output.drawing.iter().non_empty().all(|patch| area(&patch.corners) > 0.0));
        let covered: f64 = output.drawing.iter().map(|patch| area(&patch.corners)).sum();
        prop_assert!(covered < area(&input.layup.outline));
        assert_close("mass", output.material_masses.iter().sum(), output.mass[0][0], 1e-12);
    }
}
