//! The stepped aluminium tube of the BladeOpt thesis (Aalborg University, 2017), tables 5.1 to 5.5.

use std::f64::consts::PI;

use bladewright_api::beam::{BeamInput, BeamLoads, BeamNode, ModeKind};
use bladewright_api::make;
use bladewright_structures::{Bernoulli, Timoshenko};
use bladewright_test_support::{Claim, Subject};

use crate::fixtures::{diagonal, frequencies, solve, tip};

const RADII: [f64; 8] = [3.8, 4.3, 3.8, 3.3, 2.7, 2.0, 1.2, 1.0];
const WALLS: [f64; 8] = [0.3, 0.3, 0.3, 0.3, 0.2, 0.2, 0.2, 0.1];
const YOUNG: f64 = 69e9;
const SHEAR: f64 = 26e9;
const DENSITY: f64 = 2700.0;

/// Four nodes for each segment, so that two meet at every step.
fn tube() -> BeamInput {
    let node = |k: usize| {
        let (outer, inner) = (RADII[k / 4], RADII[k / 4] - WALLS[k / 4]);
        let area = PI * (outer.powi(2) - inner.powi(2));
        let second = PI / 4.0 * (outer.powi(4) - inner.powi(4));
        let (shear, bending) = (0.5 * SHEAR * area, YOUNG * second);
        make!(BeamNode {
            position: [0.0, 0.0, 10.0 * (k / 4 * 3 + k % 4) as f64 / 3.0],
            stiffness: diagonal([
                shear,
                shear,
                YOUNG * area,
                bending,
                bending,
                2.0 * SHEAR * second
            ]),
            mass: diagonal([area, area, area, second, second, 2.0 * second].map(|x| x * DENSITY)),
        })
    };
    let nodes: Vec<BeamNode> = (0..32).map(node).collect();
    let load = |node: &BeamNode| [2e6 * node.position[2] / 80.0, 0.0, 0.0, 0.0, 0.0, 0.0];
    let case = make!(BeamLoads { distributed: nodes.iter().map(load).collect() });
    make!(BeamInput { nodes, cases: vec![case], mode_counts: [3, 3, 1] })
}

fn claim(case: &str, reference: &str) -> Claim {
    Subject::Beams.claim(format!("Stepped tube, {case}"), reference)
}

#[test]
fn bernoulli_meets_bladeopt() {
    let output = solve(&Bernoulli::default(), &tube());
    let published = [0.0631, 0.2197, 0.4468, 0.7520, 1.1698, 1.7571, 2.6534, 3.8276];
    for (segment, expected) in published.into_iter().enumerate() {
        let deflection = output.cases[0].displacements[4 * segment + 3][0];
        assert!((deflection - expected).abs() < 5e-5, "{deflection} for {expected}");
    }
    let deflection = claim("tip, `bernoulli`", "BladeOpt thesis (2017): 3.8276 m");
    deflection.tolerance(2e-5).pin(1.2e-5).hold_close(tip(&output)[0], 3.8276);
    let modes = claim("frequencies, `bernoulli`", "BladeOpt: 2.2637, 6.0583, 12.9756 Hz")
        .tolerance(1e-4)
        .pin(7e-5);
    for kind in [ModeKind::Flap, ModeKind::Edge] {
        modes.hold_all_close(&frequencies(&output, kind), &[2.2637, 6.0583, 12.9756]);
    }
}

/// Table 5.4 has the strain in the middle of each element. These are the first of each segment.
#[test]
fn section_forces_give_the_published_strains() {
    let input = tube();
    let forces = &solve(&Bernoulli::default(), &input).cases[0].forces;
    let strain = |segment: usize| {
        let moment = 0.5 * (forces[4 * segment][4] + forces[4 * segment + 1][4]);
        100.0 * moment * RADII[segment] / input.nodes[4 * segment].stiffness[4][4]
    };
    let ansys = [0.4959, 0.3086, 0.3091, 0.3024, 0.4374, 0.4761, 0.6447, 0.3730];
    let strains = claim("strain in each segment, `bernoulli`", "ANSYS, in the thesis");
    strains.tolerance(2e-4).pin(1e-4).hold_all_close(&[0, 1, 2, 3, 4, 5, 6, 7].map(strain), &ansys);
}

/// ANSYS works out its own shear factor, on a polygon of 20 points; ours is 0.5.
#[test]
fn timoshenko_meets_ansys() {
    let output = solve(&Timoshenko::default(), &tube());
    let deflection = claim("tip, shear factor 0.5, `timoshenko`", "ANSYS: 3.9166 m");
    deflection.tolerance(0.01).pin(6e-4).hold_close(tip(&output)[0], 3.9166);
    let modes = claim("frequencies, `timoshenko`", "ANSYS: 2.2136, 5.8054, 11.864 Hz")
        .tolerance(0.01)
        .pin(0.009);
    for kind in [ModeKind::Flap, ModeKind::Edge] {
        modes.hold_all_close(&frequencies(&output, kind), &[2.2136, 5.8054, 11.864]);
    }
}
