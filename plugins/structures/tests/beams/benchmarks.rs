//! Published beam problems. Their span is `x` and their order is axial, shear y, shear z, twist,
//! bend y, bend z; `ours` and `theirs` turn their `(x, y, z)` into our `(z, x, y)` and back.
//!
//! The check values come from an independent shooting solution of the exact rod equations, or a
//! Ritz solution for frequencies.

use std::array::from_fn;
use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, PI, TAU};

use bladewright_api::beam::{BeamInput, BeamOutput, ModeKind, Spin};
use bladewright_api::math::Matrix6;
use bladewright_api::{StructuralModel, make};
use bladewright_structures::{Bernoulli, Nonlinear, Timoshenko};
use bladewright_test_support::{Claim, Subject, assert_close};

use crate::fixtures::{diagonal, frequencies, solve, tip, uniform, with_tip_load};

const NODES: usize = 31;

fn ours<T: Copy>(vector: [T; 6]) -> [T; 6] {
    [1, 2, 0, 4, 5, 3].map(|i| vector[i])
}

fn theirs(vector: [f64; 6]) -> [f64; 6] {
    [2, 0, 1, 5, 3, 4].map(|i| vector[i])
}

/// A matrix from its diagonal and its couplings, which are numbered from one as in the sources.
fn matrix(entries: [f64; 6], couplings: &[(usize, usize, f64)]) -> Matrix6 {
    let mut matrix = diagonal(entries);
    for &(i, j, value) in couplings {
        (matrix[i - 1][j - 1], matrix[j - 1][i - 1]) = (value, value);
    }
    ours(matrix.map(ours))
}

/// The tip's motion under a tip force along their `z`.
fn tip_under(model: &impl StructuralModel, beam: BeamInput, force: f64) -> [f64; 6] {
    theirs(tip(&solve(model, &with_tip_load(beam, ours([0.0, 0.0, force, 0.0, 0.0, 0.0])))))
}

fn against_rod(case: &str) -> Claim {
    Subject::Beams.claim(case, "Rod equations")
}

/// Wang et al. (2017), as in the Kynema regression tests.
fn coupled_box() -> BeamInput {
    let stiffness = matrix(
        [1368.17e3, 88.56e3, 38.78e3, 16.96e3, 59.12e3, 141.47e3],
        &[(4, 5, 17.61e3), (4, 6, -0.351e3), (5, 6, -0.370e3)],
    );
    let mass = matrix([8.538e-2, 8.538e-2, 8.538e-2, 1.4433e-2, 0.4097e-2, 1.0336e-2], &[]);
    uniform(10.0, NODES, stiffness, mass)
}

#[test]
fn coupled_box_linear() {
    let tip = tip_under(&Timoshenko::default(), coupled_box(), 150.0);
    let claim = against_rod("Bend-twist box (Wang et al. 2017), tip, `timoshenko`")
        .tolerance(1e-5)
        .pin(4e-7);
    claim.hold_all_close(&tip[1..5], &[-4.80189e-5, 1.2631169, 0.1907045, -0.1836656]);
    // The check value has two digits. It is 3 uy / 2 L, since both come from one curvature.
    assert_close("rotation about z", tip[5], -0.0000072, 5e-3);
}

#[test]
fn coupled_box_frequencies() {
    let mut beam = coupled_box();
    beam.mode_counts = [2, 3, 1];
    let output = solve(&Timoshenko::default(), &beam);
    let all: Vec<f64> = output.modes.iter().map(|mode| mode.frequency).collect();
    let claim = Subject::Beams
        .claim("Bend-twist box, six frequencies, `timoshenko`", "Ritz: 3.760 to 48.489 Hz");
    let ritz = [3.760, 6.932, 20.116, 27.674, 36.189, 48.489];
    claim.tolerance(2e-4).pin(7e-5).hold_all_close(&all, &ritz);
    assert_eq!(output.modes[3].kind, ModeKind::Torsion);
}

/// Hodges' beam, with the inputs of Stäblein and Hansen (2016).
#[test]
fn extension_twist_box_frequencies() {
    let stiffness = matrix(
        [5.0576e6, 7.7444e5, 2.9558e5, 150.41, 245.77, 745.29],
        &[(1, 4, -1.7196e4), (2, 5, 8327.0), (3, 6, 9067.0)],
    );
    let mass = matrix([0.13098, 0.13098, 0.13098, 2.5824e-5, 6.501e-6, 1.9323e-5], &[]);
    let mut beam = uniform(2.54, NODES, stiffness, mass);
    beam.mode_counts = [3, 3, 2];
    let output = solve(&Timoshenko::default(), &beam);
    let of = |kind| frequencies(&output, kind);
    let case = "Hodges' extension-twist box, eight frequencies, `timoshenko`";
    let claim = Subject::Beams.claim(case, "Ritz: 2.995 to 540.088 Hz").tolerance(2e-4).pin(1.2e-4);
    claim.hold_all_close(&of(ModeKind::Edge), &[2.995, 18.745, 52.432]);
    claim.hold_all_close(&of(ModeKind::Flap), &[5.178, 32.363, 89.391]);
    claim.hold_all_close(&of(ModeKind::Torsion), &[180.029, 540.088]);
}

/// Chandra's box, with the inputs of Stäblein and Hansen (2016).
fn chandra_box(model: &impl StructuralModel) -> [f64; 3] {
    let couplings = [
        (1, 2, 2.9089e5),
        (1, 4, -30.458),
        (1, 5, 12.674),
        (2, 4, -11.932),
        (2, 5, 8.6893),
        (3, 6, 12.302),
        (4, 5, -21.741),
    ];
    let stiffness = matrix([1.1387e6, 4.1889e5, 3.1219e5, 62.692, 35.146, 80.594], &couplings);
    let tip = tip_under(model, uniform(0.762, NODES, stiffness, Matrix6::default()), 4.448);
    [tip[2], tip[3].to_degrees(), tip[4].to_degrees()]
}

#[test]
fn chandra_box_deflection() {
    let check = [0.0237481, -0.92845, -2.67781];
    let claim = |model: &str| against_rod(&format!("Chandra's box, tip and rotations, `{model}`"));
    claim("nonlinear")
        .tolerance(1e-4)
        .pin(3e-6)
        .hold_all_close(&chandra_box(&Nonlinear::default()), &check);
    // The rod equations are nonlinear, so this pins how far a linear beam lies from them.
    claim("timoshenko").pin(1.2e-3).hold_all_close(&chandra_box(&Timoshenko::default()), &check);
}

#[test]
fn coupled_box_nonlinear() {
    let check = [-0.0902727, -0.0647488, 1.2297365, 0.1840535, -0.1795665, 0.0048728];
    let claim = against_rod("Bend-twist box, tip, `nonlinear`").tolerance(1e-4).pin(1e-5);
    claim.hold_all_close(&tip_under(&Nonlinear::default(), coupled_box(), 150.0), &check);
}

/// Bathe and Bolourchi (1979), and the variants of Stäblein and Hansen (2016).
#[test]
fn bend_of_45_degrees() {
    let original = matrix([1e7, 4.16667e6, 4.16667e6, 8.333e5, 8.333e5, 8.333e5], &[]);
    let variant = |factor: f64| {
        let coupling = factor * (7e5_f64 * 8.3333e5).sqrt();
        matrix([1e7, 5e6, 5e6, 7e5, 8.3333e5, 8.3333e5], &[(4, 5, coupling)])
    };
    for (stiffness, force, check) in [
        (original, 600.0, [-23.5613, -13.6050, 53.4761]),
        (original, 300.0, [-11.9324, -7.0450, 40.1933]),
        (variant(0.0), 300.0, [-12.1811, -7.1804, 40.4878]),
        (variant(-0.3), 300.0, [-10.6566, -6.5429, 38.6325]),
    ] {
        let mut beam = uniform(FRAC_PI_4, NODES, stiffness, Matrix6::default());
        for node in &mut beam.nodes {
            let (sin, cos) = node.position[2].sin_cos();
            node.position = [100.0 * (1.0 - cos), 0.0, 100.0 * sin];
        }
        let claim = against_rod("45° bend (Bathe and Bolourchi 1979), four variants, `nonlinear`");
        let tip = tip_under(&Nonlinear::default(), beam, force);
        claim.tolerance(5e-4).pin(3.6e-4).hold_all_close(&tip[..3], &check);
    }
}

/// Wang et al. (2017), as in the Kynema regression tests.
#[test]
fn pretwisted_beam() {
    let entries = [2.5e10, 8.2604167e9, 8.2604167e9, 1.41872656e8, 5.20833e8, 1.30208333e8];
    let mut beam = uniform(10.0, NODES, matrix(entries, &[]), Matrix6::default());
    // Our twist is about -z.
    beam.nodes.iter_mut().for_each(|node| node.twist = -FRAC_PI_2 * node.position[2] / 10.0);
    let tip = tip_under(&Nonlinear::default(), beam, -4e6);
    let claim = against_rod("Beam twisted by 90° (Wang et al. 2017), `nonlinear`");
    claim
        .tolerance(1e-5)
        .pin(7e-6)
        .hold_all_close(&tip[..3], &[-1.1415260, -1.7180533, -3.5932132]);
}

#[test]
fn end_moment_rolls_the_beam_into_a_circle() {
    let beam =
        uniform(10.0, NODES, diagonal([1e5, 1e5, 1e5, 100.0, 100.0, 100.0]), Matrix6::default());
    for angle in [0.4 * PI, 0.9 * PI, 1.5 * PI, TAU, 2.0 * TAU] {
        let loaded = with_tip_load(beam.clone(), [0.0, 0.0, 0.0, 0.0, 10.0 * angle, 0.0]);
        let tip = tip(&solve(&Nonlinear::default(), &loaded));
        let exact = [10.0 * (1.0 - angle.cos()) / angle, 10.0 * (angle.sin() / angle - 1.0)];
        let error = (tip[0] - exact[0]).hypot(tip[2] - exact[1]) / exact[0].hypot(exact[1]);
        let claim = Subject::Beams
            .claim("Roll-up by an end moment, to two full turns, `nonlinear`", "Closed form");
        claim.tolerance(1e-5).pin(4e-8).at(format!("{angle} rad")).hold_relative(error);
        assert!((tip[4] - (angle - TAU * (angle / TAU).round())).abs() < 1e-10, "{tip:?}");
    }
}

/// Frequencies and speeds are over `sqrt(EI / m L⁴)`, and the hub radius is over `L`.
#[test]
fn rotating_cantilever() {
    let rows = [
        (0.0, 0.0, [3.5160, 22.0345, 61.6972, 3.5160, 22.0345]),
        (0.0, 3.0, [4.7973, 23.3203, 62.9850, 3.7435, 23.1265]),
        (0.0, 6.0, [7.3604, 26.8091, 66.6839, 4.2632, 26.1290]),
        (0.0, 12.0, [13.1702, 37.6031, 79.6145, 5.4270, 35.6370]),
        (1.0, 3.0, [6.0817, 24.9277, 64.7338, 5.2903, 24.7466]),
        (1.0, 6.0, [10.4439, 32.0272, 72.9863, 8.5484, 31.4602]),
        (1.0, 12.0, [19.7215, 51.0701, 98.5268, 15.6505, 49.6403]),
    ];
    let circular = |output: BeamOutput| -> [f64; 5] {
        let all = [ModeKind::Flap, ModeKind::Edge].map(|kind| frequencies(&output, kind)).concat();
        from_fn(|k| all[k] * TAU)
    };
    for (hub, speed, check) in rows {
        // No rotary inertia, and shear and axial stiffness as a table without them would have.
        let stiffness = diagonal([1e20, 1e20, 1e20, 1.0, 1.0, 1.0]);
        let mut beam = uniform(1.0, NODES, stiffness, diagonal([1.0, 1.0, 1.0, 0.0, 0.0, 0.0]));
        beam.mode_counts = [3, 2, 0];
        beam.modal_spin = make!(Spin { velocity: [speed, 0.0, 0.0], centre: [0.0, 0.0, -hub] });
        let case = "Rotating cantilever, 35 frequencies, both linear beams";
        let claim = Subject::Beams.claim(case, "Ritz").tolerance(1e-4).pin(1.4e-5);
        claim.hold_all_close(&circular(solve(&Timoshenko::default(), &beam)), &check);
        claim.hold_all_close(&circular(solve(&Bernoulli::default(), &beam)), &check);
    }
}
