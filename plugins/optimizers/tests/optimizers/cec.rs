//! Problems from the CEC 2006 set (Liang et al., Problem Definitions and Evaluation Criteria for the
//! CEC 2006 Special Session on Constrained Real-Parameter Optimization), with its best known values.

use std::f64::consts::TAU;

use bladewright_api::{Dual, Real};
use bladewright_test_support::Checked;

use crate::evolution;
use crate::host::{Case, Claims, affine, square};

/// A problem that starts in the middle of its bounds.
fn boxed(bounds: &[(f64, f64)], functions: fn(&[Dual]) -> Vec<Dual>) -> Case {
    let start: Vec<f64> = bounds.iter().map(|(lower, upper)| 0.5 * (lower + upper)).collect();
    Case::new(&start, bounds, functions)
}

fn g01() -> Case {
    let mut bounds = [(0.0, 1.0); 13];
    bounds[9..12].fill((0.0, 100.0));
    boxed(&bounds, |x| {
        let concave: Dual = x[..4].iter().map(|&x| (x - x * x) * 5.0).sum();
        let mut all = vec![concave - x[4..].iter().copied().sum::<Dual>()];
        for (i, j) in [(0, 1), (0, 2), (1, 2)] {
            all.push(-(x[i] + x[j]) * 2.0 - x[9 + i] - x[9 + j] + 10.0);
        }
        for i in 0..3 {
            all.extend([x[i] * 8.0 - x[9 + i], x[3 + 2 * i] * 2.0 + x[4 + 2 * i] - x[9 + i]]);
        }
        all
    })
}

fn g04() -> Case {
    boxed(&[(78.0, 102.0), (33.0, 45.0), (27.0, 45.0), (27.0, 45.0), (27.0, 45.0)], |x| {
        let [x1, x2, x3, x4, x5] = x.try_into().unwrap();
        vec![
            affine(-40792.141, &[5.3578547, 0.8356891, 37.293239], &[x3 * x3, x1 * x5, x1]),
            affine(85.334407, &[0.0056858, 0.0006262, -0.0022053], &[x2 * x5, x1 * x4, x3 * x5]),
            affine(80.51249, &[0.0071317, 0.0029955, 0.0021813], &[x2 * x5, x1 * x2, x3 * x3]),
            affine(9.300961, &[0.0047026, 0.0012547, 0.0019085], &[x3 * x5, x1 * x3, x3 * x4]),
        ]
    })
    .with_limits(0, 0.0, 92.0)
    .with_limits(1, 90.0, 110.0)
    .with_limits(2, 20.0, 25.0)
}

fn g06() -> Case {
    boxed(&[(13.0, 100.0), (0.0, 100.0)], |x| {
        vec![
            (x[0] - 10.0).powi(3) + (x[1] - 20.0).powi(3),
            square(x[0], 5.0) + square(x[1], 5.0) - 100.0,
            -square(x[0], 6.0) - square(x[1], 5.0) + 82.81,
        ]
    })
}

fn g08() -> Case {
    boxed(&[(1e-5, 10.0); 2], |x| {
        vec![
            -(x[0] * TAU).sin().powi(3) * (x[1] * TAU).sin() / (x[0].powi(3) * (x[0] + x[1])),
            x[1] - x[0] * x[0] - 1.0,
            x[0] - square(x[1], 4.0) - 1.0,
        ]
    })
}

pub fn g24() -> Case {
    boxed(&[(0.0, 3.0), (0.0, 4.0)], |x| {
        let powers = [4, 3, 2, 1].map(|n| x[0].powi(n));
        vec![
            -x[0] - x[1],
            affine(2.0, &[2.0, -8.0, 8.0], &powers) - x[1],
            affine(36.0, &[4.0, -32.0, 88.0, -96.0], &powers) - x[1],
        ]
    })
}

pub const G24: f64 = -5.508013272;

fn all() -> [(&'static str, Case, f64); 5] {
    [
        ("g01", g01(), -15.0),
        ("g04", g04(), -30665.53867),
        ("g06", g06(), -6961.813876),
        ("g08", g08(), -0.09582504142),
        ("g24", g24(), G24),
    ]
}

#[test]
fn differential_evolution_solves_all_five_on_ten_seeds() {
    for ((name, case, optimum), generations) in
        all().into_iter().paired([500.0, 180.0, 160.0, 60.0, 90.0])
    {
        let name = format!("CEC 2006 {name}, ten seeds; `differential-evolution`");
        let claims = Claims::new(&name, "Best known value", 1e-3, [8e-4, generations]);
        for seed in 0..10 {
            claims.hold(&case.solve(&evolution(|options| options.seed = seed)), optimum);
        }
    }
}
