//! The published 6x6 matrices of the IEA 15 MW blade, whose torsion mixes strongly with bending.

use std::array::from_fn;

use bladewright_api::beam::{BeamInput, BeamNode, ModeKind};
use bladewright_api::make;
use bladewright_api::math::linear;
use bladewright_structures::Timoshenko;
use bladewright_test_support::{Subject, reference};

use crate::fixtures::{frequencies, solve, stiffened};

/// The numbers of a BeamDyn file, from the first line after a header up to the next word.
fn numbers(file: &str, header_lines: usize) -> Vec<f64> {
    let path = reference(&format!("turbines/iea15-hawc2-beamdyn/IEA-15-240-RWT_{file}.dat"));
    let text = std::fs::read_to_string(path).expect("a readable file");
    let words = text.lines().skip(header_lines).flat_map(str::split_whitespace);
    words.map_while(|word| word.parse().ok()).collect()
}

fn blade() -> BeamInput {
    let key_points = numbers("BeamDyn", 24);
    let column = |k: usize| key_points.chunks(4).map(|row| row[k]).collect::<Vec<_>>();
    let node = |station: &[f64]| {
        let z = 117.0 * station[0];
        let at = |k| linear(&column(2), &column(k), z);
        let matrix = |first: usize| from_fn(|i| from_fn(|j| station[first + 6 * i + j]));
        make!(BeamNode {
            position: [at(0), at(1), z],
            twist: at(3).to_radians(),
            stiffness: matrix(1),
            mass: matrix(37),
        })
    };
    let nodes = numbers("BeamDyn_blade", 10).chunks(73).map(node).collect();
    make!(BeamInput { nodes, mode_counts: [3, 2, 2] })
}

#[test]
#[ignore = "needs the reference data"]
fn first_frequencies() {
    let output = solve(&Timoshenko::default(), &blade());
    for (kind, name, wisdem, pin) in
        [(ModeKind::Flap, "flap", 0.529, 0.046), (ModeKind::Edge, "edge", 0.716, 0.035)]
    {
        let case =
            format!("IEA 15 MW from its BeamDyn matrices, first {name} frequency, `timoshenko`");
        let claim = Subject::Beams.claim(case, format!("WISDEM 4.2.9 from the layup: {wisdem} Hz"));
        claim.tolerance(0.05).pin(pin).hold_close(frequencies(&output, kind)[0], wisdem);
    }
}

/// A label may pass to the neighbouring mode. One that is lost moves a frequency by half or more.
#[test]
#[ignore = "needs the reference data"]
fn no_label_is_lost_as_torsion_or_edge_modes_sweep() {
    let blade = blade();
    for direction in [3, 5] {
        let labelled = |step: i32| {
            let beam = stiffened(blade.clone(), direction, 1.02_f64.powi(step));
            let output = solve(&Timoshenko::default(), &beam);
            [ModeKind::Flap, ModeKind::Edge, ModeKind::Torsion]
                .map(|k| frequencies(&output, k))
                .concat()
        };
        let sweep: Vec<_> = (-80..80).map(labelled).collect();
        for pair in sweep.windows(2) {
            let near = |k: usize| (pair[0][k] / pair[1][k]).ln().abs() < 1.5_f64.ln();
            assert!((0..7).all(near), "{pair:.2?}");
        }
    }
}
