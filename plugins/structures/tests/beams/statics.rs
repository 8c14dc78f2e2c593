//! Closed forms, equilibrium, invariance and refusals.

use std::array::from_fn;
use std::f64::consts::PI;

use bladewright_api::beam::{BeamInput, BeamLoads, BeamOutput, Spin};
use bladewright_api::math::{Matrix6, cross, move_section_matrix};
use bladewright_api::{ErrorKind, Model, StructuralModel, make};
use bladewright_structures::{
    BeamOptions, Bernoulli, Nonlinear, StiffnessInterpolation, Timoshenko,
};
use bladewright_test_support::{Checked, Subject, assert_all_close, assert_close};
use proptest::prelude::*;

use crate::fixtures::{blade, diagonal, solve, tip, uniform, with_tip_load};

fn unit_beam(count: usize) -> BeamInput {
    let stiffness = diagonal([1e15, 1e15, 1e15, 4.0, 1.0, 4.0]);
    uniform(1.0, count, stiffness, diagonal([1.0, 1.0, 1.0, 0.0, 0.0, 0.0]))
}

fn every_model(input: &BeamInput) -> [BeamOutput; 3] {
    [
        solve(&Timoshenko::default(), input),
        solve(&Bernoulli::default(), input),
        solve(&Nonlinear::default(), input),
    ]
}

#[test]
fn two_nodes_give_the_closed_form_under_gravity() {
    let mut beam = uniform(2.0, 2, diagonal([50.0, 50.0, 1e3, 9.0, 7.0, 5.0]), diagonal([3.0; 6]));
    beam.cases = vec![make!(BeamLoads { gravity: [0.1, 0.0, 0.0] })];
    let (load, bending) = (0.3, 0.3 * 16.0 / (8.0 * 7.0));
    let [timoshenko, bernoulli, _] = every_model(&beam);
    assert_close("with shear", tip(&timoshenko)[0], bending + load * 4.0 / (2.0 * 50.0), 1e-12);
    assert_close("without", tip(&bernoulli)[0], bending, 1e-12);
    assert_close("work", bernoulli.cases[0].compliance, load * load * 32.0 / (20.0 * 7.0), 1e-6);
}

#[test]
fn the_root_carries_the_trapezoid_mass() {
    let mut beam = blade(7);
    beam.cases = vec![make!(BeamLoads { gravity: [0.0, 1.0, 0.0] })];
    let mass = beam.nodes.windows(2).map(|pair| {
        let square: f64 = (0..3).map(|i| (pair[1].position[i] - pair[0].position[i]).powi(2)).sum();
        0.5 * square.sqrt() * (pair[0].mass[0][0] + pair[1].mass[0][0])
    });
    let mass: f64 = mass.sum();
    for output in every_model(&beam) {
        let root = output.cases[0].forces[0];
        assert_close("weight", root[0].hypot(root[1]).hypot(root[2]), mass, 1e-12);
    }
}

#[test]
fn a_load_at_a_step_is_carried_by_its_own_node_and_those_inside() {
    let mut beam = unit_beam(3);
    beam.nodes.insert(1, beam.nodes[1].clone());
    let concentrated = [0.0, 1.0, 2.0, 4.0].map(|z| [0.0, 0.0, z, 0.0, 0.0, 0.0]).to_vec();
    beam.cases = vec![make!(BeamLoads { concentrated })];
    for output in every_model(&beam) {
        let axial: Vec<f64> = output.cases[0].forces.iter().map(|f| f[2]).collect();
        assert_eq!(axial, [7.0, 7.0, 6.0, 4.0]);
    }
}

/// `EI = (1 - 0.9 z)³` falls by a factor of 1000 over five intervals.
#[test]
fn the_tapered_rule_follows_a_cone_better_than_the_linear_one() {
    let mut beam = with_tip_load(unit_beam(6), [1.0, 0.0, 0.0, 0.0, 0.0, 0.0]);
    beam.nodes.iter_mut().for_each(|n| n.stiffness[4][4] = (1.0 - 0.9 * n.position[2]).powi(3));
    // The integral of (1 - z)² / EI.
    let exact = (10.0_f64.ln() - 0.2 * 9.0 + 0.005 * 99.0) / 0.9_f64.powi(3);
    let error = |stiffness_interpolation| {
        let model =
            Bernoulli::new(make!(BeamOptions { stiffness_interpolation })).expect("a model");
        (tip(&solve(&model, &beam))[0] / exact - 1.0).abs()
    };
    let errors = [StiffnessInterpolation::Tapered, StiffnessInterpolation::Linear].map(error);
    let claim = |rule: &str| {
        let case =
            format!("Cone whose stiffness falls 1000-fold, six nodes, tip, `bernoulli`, `{rule}`");
        Subject::Beams.claim(case, "Closed form")
    };
    claim("tapered").pin(0.017).hold_relative(errors[0]);
    claim("linear").pin(0.11).hold_relative(errors[1]);
    assert!(errors[1] > 5.0 * errors[0], "{errors:?}");
}

#[test]
fn a_tip_of_almost_no_stiffness_does_not_soften_the_blade() {
    let deflection = |factor: f64| {
        let mut beam = blade(30);
        beam.nodes[29].stiffness.iter_mut().flatten().for_each(|x| *x *= factor);
        every_model(&beam).map(|output| tip(&output)[0])
    };
    assert_all_close("soft tip", &deflection(1e-9), &deflection(1.0), 1e-2);
}

#[test]
fn a_curved_table_without_shear_axial_or_rotary_terms_loses_no_digits() {
    let with_rigid = |rigid: f64| {
        let mut beam = blade(30);
        for node in &mut beam.nodes {
            node.stiffness =
                diagonal(from_fn(|i| if i < 3 { rigid } else { node.stiffness[i][i] }));
            node.mass = diagonal(from_fn(|i| if i < 3 { node.mass[i][i] } else { 0.0 }));
        }
        every_model(&beam).map(|output| {
            let frequencies = output.modes.iter().map(|mode| mode.frequency);
            frequencies.chain(tip(&output)).collect::<Vec<_>>()
        })
    };
    let (stiff, stiffer) = (with_rigid(1e22), with_rigid(1e35));
    assert_all_close("without shear", &stiff[0], &stiff[1], 1e-10);
    stiff.iter().paired(&stiffer).for_each(|(a, b)| assert_all_close("rigid", a, b, 1e-10));
}

/// A straight, tapered, coupled and spinning beam, about a line at `x` from its centre.
fn described_about(x: f64) -> BeamInput {
    let mut beam = blade(30);
    for node in &mut beam.nodes {
        (node.position[0], node.position[1], node.twist) = (x, 0.0, 0.0);
        node.stiffness = move_section_matrix(&node.stiffness, [-x, 0.0], 0.0);
        node.mass = move_section_matrix(&node.mass, [-x, 0.0], 0.0);
    }
    beam.modal_spin = beam.cases[0].spin.clone();
    beam.cases = vec![make!(BeamLoads { gravity: [9.0, 4.0, 0.0], spin: beam.modal_spin.clone() })];
    beam
}

#[test]
fn a_beam_is_the_same_about_its_centre_top_and_bottom() {
    let centre = every_model(&described_about(0.0));
    for x in [0.5, -0.5] {
        for (moved, centre) in every_model(&described_about(x)).iter().paired(&centre) {
            let [a, b] =
                [moved, centre].map(|o| o.modes.iter().map(|m| m.frequency).collect::<Vec<_>>());
            let case = "One rotating blade about its top and bottom, frequencies, all three beams";
            let claim = Subject::Beams.claim(case, "The same about its centre");
            claim.tolerance(1e-6).pin(1e-7).hold_all_close(&a, &b);
            assert!(moved.modes.iter().paired(&centre.modes).all(|(a, b)| a.kind == b.kind));
            // The offset along x drops out of the deflection along x, but for second order.
            assert_all_close("rotation", &tip(moved)[3..], &tip(centre)[3..], 1e-5);
            assert_all_close("deflection", &tip(moved)[..1], &tip(centre)[..1], 1e-3);
        }
    }
}

#[test]
fn small_loads_on_a_spinning_beam_give_the_linear_result() {
    let mut beam = blade(20);
    // Centred mass and stiffness on a radial line: the spin alone then only stretches the beam.
    for node in &mut beam.nodes {
        node.position = [0.0, 0.0, node.position[2]];
        node.twist = 0.0;
        node.stiffness =
            diagonal(from_fn(|i| node.stiffness[i][i] * if i == 2 { 1e6 } else { 1.0 }));
        node.mass = diagonal(from_fn(|i| node.mass[i][i]));
    }
    beam.cases[0].gravity = [0.0; 3];
    beam.cases[0].concentrated.clear();
    beam.cases[0].distributed.iter_mut().flatten().for_each(|x| *x *= 1e-7);
    beam.cases[0].spin.velocity = [2.0, 0.0, 0.0];
    let [linear, _, exact] = every_model(&beam).map(|output| output.cases[0].clone());
    for i in [0, 1, 3, 4, 5] {
        assert_close("tip", linear.displacements[19][i], exact.displacements[19][i], 1e-6);
        assert_close("forces", linear.forces[8][i], exact.forces[8][i], 1e-6);
    }
}

#[test]
fn only_a_linear_beam_warns_of_a_large_deflection() {
    let under = |force| every_model(&with_tip_load(unit_beam(5), [force, 0.0, 0.0, 0.0, 0.0, 0.0]));
    assert!(under(0.27).iter().all(|output| output.notes.is_empty()));
    let [timoshenko, bernoulli, nonlinear] = under(0.45).map(|output| output.notes);
    assert!(
        timoshenko[0].contains("load case 1") && timoshenko[0].contains("15 %"),
        "{timoshenko:?}"
    );
    assert_eq!((timoshenko, nonlinear), (bernoulli, Vec::new()));
}

/// Euler's elastica: a tip angle of 60 deg needs `P = K(sin 30°)²`, and the tip is `2 sin 30° / K` aside.
#[test]
fn a_column_buckles_to_the_side_it_is_pushed() {
    let elliptic = 1.685_750_354_812_596;
    let beam = with_tip_load(unit_beam(21), [1e-5, 0.0, -elliptic * elliptic, 0.0, 0.0, 0.0]);
    let tip = tip(&solve(&Nonlinear::default(), &beam));
    let claim = Subject::Beams.claim("Buckled column, tip at 60°, `nonlinear`", "Euler's elastica");
    claim
        .tolerance(1e-4)
        .pin(1.2e-5)
        .hold_all_close(&[tip[0], tip[4]], &[1.0 / elliptic, PI / 3.0]);
}

#[test]
fn the_nonlinear_beam_carries_strong_centrifugal_stiffening() {
    let mut beam = with_tip_load(unit_beam(31), [1e-3, 0.0, 0.0, 0.0, 0.0, 0.0]);
    beam.cases[0].spin = make!(Spin { velocity: [12.0, 0.0, 0.0], centre: [0.0, 0.0, -1.0] });
    let [linear, _, exact] = every_model(&beam).map(|output| tip(&output)[0]);
    assert_close("tip", exact, linear, 1e-6);
}

#[test]
fn an_absurd_load_is_not_converged() {
    let beam = with_tip_load(unit_beam(5), [0.0, 0.0, 0.0, 0.0, 1e4, 0.0]);
    let error = Nonlinear::default().solve(&beam).err().expect("an error");
    assert_eq!(error.kind, ErrorKind::NotConverged);
    assert!(error.message.starts_with("beam load case 1"), "{error}");
}

#[test]
fn bad_input_is_refused_with_its_place() {
    type Spoil = fn(&mut BeamInput);
    let faults: [(Spoil, &str); 10] = [
        (|beam| beam.nodes.truncate(1), "at least two nodes"),
        (
            |beam| beam.nodes[2].stiffness = Matrix6::default(),
            "node 3 (z = 53.000 m): the stiffness",
        ),
        (|beam| beam.nodes[2].stiffness[3][4] += 1e9, "not symmetric"),
        (|beam| beam.nodes[1].twist = f64::NAN, "node 2"),
        (|beam| beam.nodes[1].mass[0][0] = -1.0, "negative"),
        (|beam| beam.nodes.iter_mut().for_each(|n| n.position = [1.0; 3]), "no length"),
        (|beam| beam.nodes.reverse(), "list nodes from the root"),
        (|beam| beam.cases[1].distributed.truncate(3), "case 2: 3 distributed loads for 5 nodes"),
        (|beam| beam.cases[2].gravity[0] = f64::INFINITY, "case 3"),
        (|beam| beam.cases[0].spin.velocity = [0.0, 0.0, 30.0], "unstable"),
    ];
    for (spoil, expected) in faults {
        let mut beam = blade(5);
        spoil(&mut beam);
        let error = Timoshenko::default().solve(&beam).err().expect(expected);
        assert!(error.kind == ErrorKind::Input && error.message.contains(expected), "{error}");
    }
    assert!(Nonlinear::new(make!(BeamOptions { min_elements: 0 })).is_err());
    assert!(serde_json::from_str::<BeamOptions>(r#"{ "elements": 3 }"#).is_err());
}

fn load() -> impl Strategy<Value = [f64; 6]> {
    prop::array::uniform6(-1e5..1e5)
}

proptest! {
    #![proptest_config(bladewright_test_support::seeded(48))]

    /// Maxwell and Betti: each of two loads does the same work over the other's displacement.
    #[test]
    fn a_spinning_linear_beam_is_reciprocal(a in load(), b in load(), i in 1..12_usize, j in 1..12_usize) {
        let mut beam = blade(12);
        beam.mode_counts = [0; 3];
        let spin = beam.cases[0].spin.clone();
        for (case, (node, load)) in beam.cases.iter_mut().paired([(0, [0.0; 6]), (i, a), (j, b)]) {
            *case = make!(BeamLoads { concentrated: vec![[0.0; 6]; 12], spin: spin.clone() });
            case.concentrated[node] = load;
        }
        let cases = solve(&Timoshenko::default(), &beam).cases;
        let work = |load: [f64; 6], case: usize, node: usize| -> f64 {
            let motion = |case: usize, k: usize| cases[case].displacements[node][k];
            (0..6).map(|k| load[k] * (motion(case, k) - motion(0, k))).sum()
        };
        let size = (work(a, 1, i) * work(b, 2, j)).sqrt();
        prop_assert!((work(a, 2, i) - work(b, 1, j)).abs() < 1e-9 * size);
    }

    /// The root moment is that of the load where it has gone, or for a linear beam where it was.
    #[test]
    fn the_root_balances_the_load(load in load(), node in 1..12_usize) {
        let mut beam = blade(12);
        beam.mode_counts = [0; 3];
        beam.nodes[0].twist = 0.0;
        beam.nodes[1].position[..2].fill(0.0);
        beam.cases = vec![make!(BeamLoads { concentrated: vec![[0.0; 6]; 12] })];
        beam.cases[0].concentrated[node] = load;
        for (output, follows) in every_model(&beam).iter().paired([0.0, 0.0, 1.0]) {
            let case = &output.cases[0];
            let lever = from_fn(|i| {
                beam.nodes[node].position[i] - beam.nodes[0].position[i]
                    + follows * case.displacements[node][i]
            });
            let moment = cross(&lever, &[load[0], load[1], load[2]]);
            for i in 0..3 {
                prop_assert!((case.forces[0][i] - load[i]).abs() < 1e-6);
                prop_assert!((case.forces[0][3 + i] - load[3 + i] - moment[i]).abs() < 1e-6);
            }
        }
    }
}
