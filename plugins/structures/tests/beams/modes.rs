//! Labels, shapes and awkward spectra.

use std::f64::consts::{PI, TAU};

use bladewright_api::beam::{BeamInput, ModeKind};
use bladewright_api::data::constants;
use bladewright_api::math::{apply, dot};
use bladewright_api::{Dual, StructuralModel};
use bladewright_structures::{Bernoulli, Nonlinear, Timoshenko};
use bladewright_test_support::{Checked, assert_close};

use crate::fixtures::{blade, diagonal, frequencies, solve, stiffened, uniform};

/// The first frequency of a unit cantilever: the square of the root of `cos x cosh x = -1`, in Hz.
const FIRST_BENDING: f64 = 3.516_015_268_5 / TAU;

fn unit_beam(flap: f64, edge: f64, torsion: f64, polar: f64) -> BeamInput {
    let stiffness = diagonal([1e15, 1e15, 1e15, edge, flap, torsion]);
    let mut beam = uniform(1.0, 25, stiffness, diagonal([1.0, 1.0, 1.0, 0.0, 0.0, polar]));
    beam.mode_counts = [2, 2, 1];
    beam
}

#[test]
fn labels_follow_the_shape_through_a_crossing() {
    // The torsion mode lies at 1.2 times the edgewise one, so the flapwise one crosses both.
    let torsion = 1.2 * FIRST_BENDING;
    for flap in [0.5, 0.999, 1.0 - 1e-8, 1.0 - 1e-10, 1.0, 1.0 + 1e-8, 1.2, 1.44, 1.441, 3.0] {
        let beam = unit_beam(flap, 1.0, 1e-3 * (4.0 * torsion).powi(2), 1e-3);
        let output = solve(&Timoshenko::default(), &beam);
        let first = |kind| frequencies(&output, kind)[0];
        assert_close("flap", first(ModeKind::Flap), FIRST_BENDING * f64::sqrt(flap), 1e-6);
        assert_close("edge", first(ModeKind::Edge), FIRST_BENDING, 1e-6);
        assert_close("torsion", first(ModeKind::Torsion), torsion, 1e-6);
        assert!(output.modes.is_sorted_by_key(|mode| mode.frequency) && output.modes.len() == 5);
    }
}

#[test]
fn a_coupled_blade_keeps_every_kind_as_its_torsion_mode_sweeps() {
    let torsion = |step: i32| {
        let output = solve(&Timoshenko::default(), &stiffened(blade(20), 5, 1.04_f64.powi(step)));
        assert_eq!(output.modes.len(), 6);
        frequencies(&output, ModeKind::Torsion)[0]
    };
    let sweep: Vec<f64> = (-50..50).map(torsion).collect();
    // The second torsion mode is more than 1.5 times the first, so a lost label would show.
    assert!(sweep.windows(2).all(|pair| (1.0..1.25).contains(&(pair[1] / pair[0]))), "{sweep:.3?}");
}

#[test]
fn a_high_torsion_mode_is_found() {
    // Above some twenty bending modes.
    let output = solve(&Timoshenko::default(), &unit_beam(1.0, 2.0, 1.0, 1e-6));
    assert_close("torsion", frequencies(&output, ModeKind::Torsion)[0], 250.0, 1e-6);
    assert_eq!(output.modes.len(), 5);
}

#[test]
fn a_beam_without_polar_inertia_says_that_it_has_no_torsion_mode() {
    let output = solve(&Timoshenko::default(), &unit_beam(1.0, 2.0, 1.0, 0.0));
    assert_eq!(output.modes.len(), 4);
    assert!(output.notes[0].contains("0 of the 1 torsion modes"), "{:?}", output.notes);
}

#[test]
fn asking_for_more_modes_than_the_mesh_has_gives_a_note() {
    let mut beam = unit_beam(1.0, 2.0, 1.0, 1e-3);
    beam.mode_counts = [usize::MAX, 1, 1];
    let output = solve(&Bernoulli::default(), &beam);
    assert!(output.notes[0].contains("flapwise"), "{:?}", output.notes);
    assert_close("flap", frequencies(&output, ModeKind::Flap)[0], FIRST_BENDING, 1e-6);
}

#[test]
fn a_massless_beam_has_no_modes() {
    let mut beam = unit_beam(1.0, 2.0, 1.0, 0.0);
    beam.nodes.iter_mut().for_each(|node| node.mass = Default::default());
    let output = solve(&Timoshenko::default(), &beam);
    assert_eq!((output.modes.len(), output.notes.len()), (0, 3));
}

#[test]
fn a_twisted_round_tube_has_clean_modes_and_derivatives() {
    let mut tube = unit_beam(1.0, 1.0, 1.0, 1e-3);
    tube.nodes.iter_mut().for_each(|node| node.twist = node.position[2]);
    let mut seeded: BeamInput<Dual> = constants(&tube);
    for node in &mut seeded.nodes {
        node.stiffness[3][3].tangents[0] = 1.0;
        node.stiffness[4][4].tangents[0] = 1.0;
    }
    let model = Timoshenko::default();
    let modes = model.solve(&tube).and_then(|s| s.tangents(&seeded)).expect("tangents").modes;
    for mode in modes.iter().filter(|mode| mode.kind != ModeKind::Torsion).non_empty() {
        let along = usize::from(mode.kind == ModeKind::Edge);
        // At unit modal mass, every mode of a uniform cantilever has a tip of 2.
        assert_close("tip", mode.shape[24][along], 2.0, 1e-5);
        assert!(mode.shape.iter().all(|node| node[1 - along].abs() < 1e-7));
        assert_close("slope", mode.frequency.tangents[0], 0.5 * mode.frequency.value, 1e-9);
    }
}

#[test]
fn a_round_tube_with_rotary_inertia_has_clean_modes_however_it_is_twisted() {
    let stiffness = diagonal([100.0, 100.0, 400.0, 1.0, 1.0, 0.8]);
    let mut tube = uniform(1.0, 25, stiffness, diagonal([1.0, 1.0, 1.0, 2e-3, 2e-3, 4e-3]));
    tube.mode_counts = [3, 3, 0];
    tube.nodes.iter_mut().for_each(|node| node.twist = 0.3 + node.position[2]);
    let modes = solve(&Timoshenko::default(), &tube).modes;
    assert_eq!(modes.len(), 6);
    for mode in modes {
        let across = usize::from(mode.kind == ModeKind::Flap);
        assert!(mode.shape.iter().non_empty().all(|node| node[across].abs() < 1e-7), "{mode:?}");
    }
}

#[test]
fn shapes_are_orthonormal_in_the_mass() {
    let mut beam = blade(201);
    // A straight, untwisted line lets the section mass matrices stand in the blade frame.
    for node in &mut beam.nodes {
        (node.position[0], node.position[1], node.twist) = (0.0, 0.0, 0.0);
    }
    let modes = solve(&Timoshenko::default(), &beam).modes;
    for (i, j) in (0..6).flat_map(|i| (0..=i).map(move |j| (i, j))) {
        let at =
            |k: usize| dot(&modes[i].shape[k], &apply(&beam.nodes[k].mass, &modes[j].shape[k]));
        let product: f64 = (0..200).map(|k| 0.25 * (at(k) + at(k + 1))).sum();
        assert!((product - f64::from(i == j)).abs() < 2e-3, "modes {i} and {j}: {product}");
    }
}

/// The propeller moment adds `Ω² (Jxx - Jyy) / Jzz` to the square of a torsion frequency.
#[test]
fn rotation_stiffens_the_torsion_of_a_flat_blade() {
    let stiffness = diagonal([1e15, 1e15, 1e15, 1e4, 1e4, 1e-2]);
    let mut beam = uniform(1.0, 25, stiffness, diagonal([1.0, 1.0, 1.0, 8e-3, 2e-3, 1e-2]));
    beam.mode_counts = [0, 0, 1];
    beam.modal_spin.velocity = [2.0, 0.0, 0.0];
    let expected = (PI * PI / 4.0 + 4.0 * 0.6).sqrt() / TAU;
    assert_close(
        "torsion",
        solve(&Timoshenko::default(), &beam).modes[0].frequency,
        expected,
        1e-7,
    );
}

#[test]
fn the_nonlinear_beam_has_the_modes_of_the_linear_one() {
    let beam = blade(12);
    let modes = solve(&Nonlinear::default(), &beam).modes;
    assert_eq!((modes.len(), modes), (6, solve(&Timoshenko::default(), &beam).modes));
}
