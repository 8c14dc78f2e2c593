//! The tangents of every output for every input, against central differences.

use bladewright_api::beam::{Beam, BeamInput, BeamOutput};
use bladewright_api::data::constants;
use bladewright_api::math::Matrix6;
use bladewright_api::{Dual, StructuralModel};
use bladewright_structures::{Bernoulli, Nonlinear, Timoshenko};
use bladewright_test_support::{Checked, Subject, tangent_error};

use crate::fixtures::blade;

/// An irregular number of order one for each index.
fn wobble(index: usize) -> f64 {
    0.3 + (1.7 * (index * index % 101) as f64).sin()
}

fn seed_all<'a>(numbers: impl IntoIterator<Item = &'a mut Dual>, lane: usize, size: f64) {
    numbers.into_iter().enumerate().for_each(|(k, x)| x.tangents[lane] = size * wobble(k + lane));
}

fn seed_matrix(matrix: &mut Matrix6<Dual>, lane: usize, node: usize) {
    for (i, j) in (0..6).flat_map(|i| (0..6).map(move |j| (i, j))) {
        let size = (matrix[i][i].value * matrix[j][j].value).sqrt();
        matrix[i][j].tangents[lane] = size * wobble(node + i + j + i * j);
    }
}

fn seed_beam(input: &mut BeamInput<Dual>) {
    seed_all(input.nodes.iter_mut().flat_map(|node| &mut node.position), 0, 1.0);
    seed_all(input.nodes.iter_mut().map(|node| &mut node.twist), 1, 1.0);
    for (k, node) in input.nodes.iter_mut().enumerate() {
        seed_matrix(&mut node.stiffness, 2, k);
        seed_matrix(&mut node.mass, 3, k);
    }
}

fn seed_loads(input: &mut BeamInput<Dual>) {
    for case in &mut input.cases {
        seed_all(case.distributed.as_flattened_mut(), 4, 1e3);
        seed_all(case.concentrated.as_flattened_mut(), 4, 1e3);
        seed_all(&mut case.gravity, 5, 10.0);
    }
}

fn seed_spins(input: &mut BeamInput<Dual>) {
    for spin in input.cases.iter_mut().map(|case| &mut case.spin).chain([&mut input.modal_spin]) {
        seed_all(&mut spin.velocity, 6, 1.0);
        seed_all(&mut spin.centre, 7, 30.0);
    }
}

fn seed_one_node(input: &mut BeamInput<Dual>) {
    seed_matrix(&mut input.nodes[4].stiffness, 0, 4);
    input.nodes[4].position[0].tangents[1] = 1.0;
}

/// Three components of a six-vector at every node of every case.
fn half<'a>(rows: impl Iterator<Item = &'a [f64; 6]>, first: usize) -> Vec<f64> {
    rows.flat_map(|row| row[first..first + 3].to_vec()).collect()
}

/// The largest error over the groups of outputs of one magnitude.
fn worst_error(model: &impl StructuralModel, seeded: &BeamInput<Dual>) -> f64 {
    let picks: [fn(&BeamOutput) -> Vec<f64>; 6] = [
        |out| half(out.cases.iter().flat_map(|case| &case.displacements), 0),
        |out| half(out.cases.iter().flat_map(|case| &case.displacements), 3),
        |out| half(out.cases.iter().flat_map(|case| &case.forces), 0),
        |out| half(out.cases.iter().flat_map(|case| &case.forces), 3),
        |out| out.cases.iter().map(|case| case.compliance).collect(),
        |out| out.modes.iter().map(|mode| mode.frequency).collect(),
    ];
    let errors = picks.map(|pick| tangent_error::<Beam>(|x| model.solve(x), seeded, 1e-5, pick));
    errors.into_iter().worst()
}

fn check(model: &impl StructuralModel) {
    let mut spinning = blade(9);
    spinning.modal_spin = spinning.cases[0].spin.clone();
    type Seeds = &'static [fn(&mut BeamInput<Dual>)];
    let runs: [(&str, &BeamInput, Seeds); 4] = [
        ("everything", &spinning, &[seed_beam, seed_loads, seed_spins]),
        ("loads alone", &blade(9), &[seed_loads]),
        ("spins alone", &spinning, &[seed_spins]),
        ("one node, modes at rest", &blade(30), &[seed_one_node]),
    ];
    for (name, input, seeds) in runs {
        let mut seeded = constants(input);
        seeds.iter().for_each(|seed| seed(&mut seeded));
        let case = "Derivatives of every output for every input, all three beams";
        let claim = Subject::Beams.claim(case, "Central differences").tolerance(1e-6).pin(1e-7);
        claim.at(name).hold_relative(worst_error(model, &seeded));
    }
}

#[test]
fn timoshenko() {
    check(&Timoshenko::default());
}

#[test]
fn bernoulli() {
    check(&Bernoulli::default());
}

#[test]
fn nonlinear() {
    check(&Nonlinear::default());
}

#[test]
fn nonlinear_over_several_load_steps() {
    let mut input = blade(9);
    for case in &mut input.cases {
        case.distributed.iter_mut().flatten().for_each(|x| *x *= 30.0);
    }
    let mut seeded = constants(&input);
    [seed_beam, seed_loads, seed_spins].iter().for_each(|seed| seed(&mut seeded));
    seeded.modal_spin = Default::default();
    let error = worst_error(&Nonlinear::default(), &seeded);
    assert!(error < 1e-6, "{error:.1e}");
}
