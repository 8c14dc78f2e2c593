//! Sections that are published by their geometry.

use std::f64::consts::{PI, TAU};

use bladewright_api::Material;
use bladewright_api::math::{Matrix6, invert_definite};
use bladewright_test_support::{Checked, Claim};

use crate::shapes::{Blocks, carbon, mitred_box, orthotropic, square};
use crate::{assert_below, claim, in_vabs_order, solve};

pub const MANUAL: &str = "BECAS manual";
pub const BOX_PAPER: &str = "Yu, Hodges and Ho (2012)";
const CHEN: &str = "Chen, Yu and Capellaro (2010)";
const TOLERANCE: f64 = 0.015;

#[track_caller]
pub fn published(case: &str, reference: &str, pin: f64) -> Claim {
    claim(case, reference).tolerance(TOLERANCE).pin(pin)
}

/// The largest relative error in a diagonal and in couplings, numbered as in print, such as 14.
#[track_caller]
pub fn error(stiffness: &Matrix6, diagonal: [f64; 6], couplings: &[(usize, f64)]) -> f64 {
    let terms = (0..6).map(|i| (11 * i + 11, diagonal[i])).chain(couplings.iter().copied());
    terms.map(|(ij, expected)| stiffness[ij / 10 - 1][ij % 10 - 1] / expected - 1.0).worst()
}

pub fn isotropic() -> Material {
    Material::isotropic("iso", 1.0, 100.0, 0.2)
}

/// The BECAS manual, whose values belong to 10 by 10 linear elements.
#[test]
fn solid_squares() {
    let ply = orthotropic([480.0, 120.0, 120.0], [60.0, 50.0, 60.0], [0.19, 0.26, 0.19]);
    let materials = [isotropic(), Material::isotropic("soft", 1.0, 10.0, 0.2), ply];
    let stiffness = |left, right, angle| {
        let ply = |u, _| (if u < 0.5 { left } else { right }, angle, 0.0);
        solve(&square(4, 0.1, 10, ply).input(&materials)).stiffness
    };
    let compare = |case: &str, stiffness: &Matrix6, diagonal, couplings: &[(usize, f64)]| {
        let claim = published("Five solid squares", MANUAL, 4.5e-3).at(case);
        claim.hold_relative(error(stiffness, diagonal, couplings));
    };
    compare(
        "S1",
        &stiffness(0, 0, 0.0),
        [0.34899, 0.34899, 1.0, 8.3384e-4, 8.3384e-4, 5.9084e-4],
        &[],
    );
    let couplings = [(26, -3.93e-3), (35, 1.13e-2)];
    compare(
        "S2",
        &stiffness(0, 1, 0.0),
        [0.128, 0.192, 0.55, 4.59e-4, 4.59e-4, 2.77e-4],
        &couplings,
    );
    compare(
        "square 0",
        &stiffness(2, 2, 0.0),
        [0.5039, 0.4201, 4.8, 4.001e-3, 4.001e-3, 7.737e-4],
        &[],
    );
    let diagonal = [0.7598, 0.4129, 3.435, 2.489e-3, 2.274e-3, 9.499e-4];
    compare("square 22.5", &stiffness(2, 2, 22.5), diagonal, &[(13, 0.7387), (46, -4.613e-4)]);
    compare(
        "square 90",
        &stiffness(2, 2, 90.0),
        [0.50202, 0.50406, 1.2, 1.0004e-3, 1.0002e-3, 8.5081e-4],
        &[],
    );
}

#[test]
fn every_element_converges_to_the_same_square() {
    let ply = [orthotropic([480.0, 120.0, 120.0], [60.0, 50.0, 60.0], [0.19, 0.26, 0.19])];
    for (nodes, cells) in [(3, 30), (4, 20), (6, 6), (8, 6)] {
        let stiffness =
            solve(&square(nodes, 0.1, cells, |_, _| (0, 22.5, 0.0)).input(&ply)).stiffness;
        let diagonal = [0.75313, 0.40979, 3.4268, 2.4859e-3, 2.2639e-3, 9.4155e-4];
        let error = error(&stiffness, diagonal, &[(13, 0.73131), (46, -4.5714e-4)]);
        assert_below(&format!("{nodes} nodes"), error, TOLERANCE);
    }
}

fn ring([inner, outer]: [f64; 2], sweep: f64) -> Blocks {
    let mut blocks = Blocks::new(8);
    let place = |u: f64, v: f64| {
        let (radius, angle) = (inner + (outer - inner) * v, PI / 2.0 + sweep * u);
        [radius * angle.cos(), radius * angle.sin()]
    };
    blocks.add([32, 4], place, |_, _| (0, 0.0, 0.0));
    blocks
}

#[test]
fn tubes() {
    let tube = solve(&ring([0.09, 0.1], TAU).input(&[isotropic()])).stiffness;
    let claim = published("Tube and half tube", MANUAL, 1.6e-3);
    claim.hold_relative(error(&tube, [0.1249, 0.1249, 0.5965, 2.697e-3, 2.697e-3, 2.248e-3], &[]));
    let half = solve(&ring([0.09, 0.1], PI).input(&[isotropic()])).stiffness;
    let diagonal = [0.04964, 0.06244, 0.2982, 1.349e-3, 1.349e-3, 9.12e-4];
    claim.hold_relative(error(&half, diagonal, &[(35, 1.805e-2), (26, -7.529e-3)]));

    // Chen, Yu and Capellaro (2010), with the exact torsion stiffness.
    let thick =
        solve(&ring([0.1, 0.3], TAU).input(&[Material::isotropic("al", 2800.0, 73e9, 0.33)]));
    let diagonal = [1.835e10, 4.682e9, 4.682e9, 3.4487e8, 4.587e8, 4.587e8];
    let claim = published("Thick tube, with its exact GJ", CHEN, 3e-4);
    claim.hold_relative(error(&in_vabs_order(&thick.stiffness), diagonal, &[]));
    assert_below("its mass", (thick.mass[0][0] / 703.7 - 1.0).abs(), 1e-4);
}

pub fn box_ply() -> Material {
    orthotropic([20.59e6, 1.42e6, 1.42e6], [0.87e6, 0.87e6, 0.696e6], [0.3, 0.3, 0.34])
}

/// Yu, Hodges and Ho (2012).
#[track_caller]
pub fn box_error(stiffness: &Matrix6) -> f64 {
    let diagonal = [1.437e6, 9.027e4, 3.943e4, 1.679e4, 6.621e4, 1.725e5];
    error(&in_vabs_order(stiffness), diagonal, &[(14, 1.074e5), (25, -5.201e4), (36, -5.635e4)])
}

#[test]
fn box_with_one_ply_all_round() {
    let output = solve(&mitred_box([0.953, 0.53], 0.03, 2, |_, _| 15.0).input(&[box_ply()]));
    let claim = published("Box with one ply all round", BOX_PAPER, 1.7e-3);
    claim.hold_relative(box_error(&output.stiffness));
}

/// Yu (2005).
#[test]
fn two_layer_pipe() {
    let mut blocks = Blocks::new(8);
    for sign in [1.0, -1.0] {
        let edges = [0.5, 0.3].map(|y| [[-sign, sign * y], [sign, sign * y]]);
        blocks.wall([40, 8], edges, |depth| (0, if depth < 0.5 { 0.0 } else { 90.0 }));
        let angle = |u: f64| PI * (0.5 - u) + if sign > 0.0 { 0.0 } else { PI };
        let place =
            |u, v: f64| [sign + (0.5 - 0.2 * v) * angle(u).cos(), (0.5 - 0.2 * v) * angle(u).sin()];
        blocks.add([40, 8], place, |u, v| {
            (0, if v < 0.5 { -45.0 } else { 45.0 }, angle(u).to_degrees() - 90.0)
        });
    }
    let ply = orthotropic([20.59e6, 1.42e6, 1.42e6], [0.87e6; 3], [0.42; 3]);
    let diagonal = [1.0389e7, 7.84299e5, 3.29002e5, 6.86973e5, 1.88236e6, 5.38972e6];
    let couplings = [(14, 9.82878e4), (25, -8.18782e3), (36, -5.18541e4)];
    let stiffness = in_vabs_order(&solve(&blocks.input(&[ply])).stiffness);
    let claim = published("Two-layer pipe", "Yu (2005)", 4.2e-3);
    claim.hold_relative(error(&stiffness, diagonal, &couplings));
}

/// Chen, Yu and Capellaro (2010).
#[test]
fn unequal_channel() {
    let (a, t) = (0.0127, 0.001524);
    let outer = [[2.0 * a, -a], [0.0, -a], [0.0, a], [a, a]];
    let inner = [[2.0 * a, t - a], [t, t - a], [t, a - t], [a, a - t]];
    let mut blocks = Blocks::new(8);
    for k in 0..3 {
        blocks.wall([40, 3], [outer, inner].map(|edge| [edge[k], edge[k + 1]]), |_| (0, 0.0));
    }
    let stiffness =
        solve(&blocks.input(&[Material::isotropic("steel", 1.0, 206.843e9, 0.49)])).stiffness;
    let couplings =
        [(15, -4.778e4), (16, -1.325e5), (23, 2.364e5), (24, 2.122e4), (34, -7679.0), (56, 910.2)];
    let diagonal = [1.903e7, 2.791e6, 2.137e6, 208.6, 2010.0, 1944.0];
    let error = error(&in_vabs_order(&stiffness), diagonal, &couplings);
    published("Unequal channel", CHEN, 2.9e-3).hold_relative(error);
}

/// Roeleven (2018), matrix A.10: flanges at 45 degrees, mirrored, and webs of alternating plies.
#[test]
fn chandras_box() {
    let angle = |side: usize, depth: f64| {
        let alternating = if side % 2 == 1 && (6.0 * depth) as usize % 2 == 1 { -1.0 } else { 1.0 };
        45.0 * alternating * if side < 2 { -1.0 } else { 1.0 }
    };
    let stiffness =
        solve(&mitred_box([0.0242, 0.0136], 0.00076, 6, angle).input(&[carbon()])).stiffness;
    let stiffness = in_vabs_order(&stiffness);
    let couplings = [(12, 2.909e5), (45, -21.741)];
    let diagonal = [11.387e5, 4.189e5, 3.122e5, 62.962, 35.146, 80.594];
    let case = "Chandra's box: the diagonal and the two large couplings";
    let claim = published(case, "Roeleven (2018), matrix A.10", 0.012);
    claim.hold_relative(error(&stiffness, diagonal, &couplings));
}

/// Roeleven (2018), section 4.2: a cantilever of 10 m with 30 kN at its tip.
#[test]
fn sandwich_cantilever() {
    let materials = [carbon(), orthotropic([0.13e9; 3], [0.035e9; 3], [0.35; 3])];
    let tip = |angle: f64| {
        let ply = |_, v: f64| if (0.1..0.9).contains(&v) { (1, 0.0, 0.0) } else { (0, angle, 0.0) };
        let f =
            invert_definite(&solve(&square(8, 0.25, 20, ply).input(&materials)).stiffness).unwrap();
        let (load, length) = (30e3, 10.0_f64);
        let deflection =
            f[1][1] * length + f[3][3] * length.powi(3) / 3.0 - f[1][3] * length.powi(2);
        (load * deflection, (load * f[5][3] * length.powi(2) / 2.0).to_degrees().abs())
    };
    let claim = |what: &str| {
        claim(format!("Sandwich cantilever: {what}"), "Roeleven (2018), section 4.2")
            .tolerance(0.005)
    };
    let (deflection, twist) = tip(5.614);
    claim("deflection").pin(7e-4).hold_all_close(&[tip(0.0).0, deflection], &[0.577, 0.666]);
    claim("twist").pin(2e-4).hold_close(twist, 4.0);
}
