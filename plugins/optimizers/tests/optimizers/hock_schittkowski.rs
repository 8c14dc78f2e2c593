//! Problems from Hock and Schittkowski, Test Examples for Nonlinear Programming Codes (1981), with
//! their standard starts. The optima are those that SciPy's SLSQP finds.

use bladewright_api::{Optimizer, Real};
use bladewright_test_support::Checked;

use crate::host::{Case, Claims, OPEN, affine, square};
use crate::{slp, sqp};

pub fn hs71() -> Case {
    Case::new(&[1.0, 5.0, 5.0, 1.0], &[(1.0, 5.0); 4], |x| {
        vec![
            x[0] * x[3] * (x[0] + x[1] + x[2]) + x[2],
            x[0] * x[1] * x[2] * x[3] - 25.0,
            x.iter().map(|&x| x * x).sum(),
        ]
    })
    .with_limits(1, 40.0, 40.0)
}

fn hs6() -> Case {
    Case::new(&[-1.2, 1.0], &[], |x| vec![square(x[0], 1.0), (x[1] - x[0] * x[0]) * 10.0])
        .with_limits(0, 0.0, 0.0)
}

fn hs21() -> Case {
    Case::new(&[-1.0, -1.0], &[(2.0, 50.0), (-50.0, 50.0)], |x| {
        vec![x[0] * x[0] * 0.01 + x[1] * x[1] - 100.0, affine(-10.0, &[10.0, -1.0], x)]
    })
}

fn hs35() -> Case {
    Case::new(&[0.5; 3], &[(0.0, OPEN); 3], |x| {
        let quadratic = (x[0] * (x[0] + x[1] + x[2]) + x[1] * x[1]) * 2.0 + x[2] * x[2];
        vec![affine(9.0, &[-8.0, -6.0, -4.0], x) + quadratic, affine(3.0, &[-1.0, -1.0, -2.0], x)]
    })
}

fn hs43() -> Case {
    Case::new(&[0.0; 4], &[], |x| {
        let squares: Vec<_> = x.iter().map(|&x| x * x).collect();
        vec![
            affine(0.0, &[-5.0, -5.0, -21.0, 7.0], x)
                + affine(0.0, &[1.0, 1.0, 2.0, 1.0], &squares),
            affine(8.0, &[-1.0, 1.0, -1.0, 1.0], x) - affine(0.0, &[1.0; 4], &squares),
            affine(10.0, &[1.0, 0.0, 0.0, 1.0], x) - affine(0.0, &[1.0, 2.0, 1.0, 2.0], &squares),
            affine(5.0, &[-2.0, 1.0, 0.0, 1.0], x) - affine(0.0, &[2.0, 1.0, 1.0], &squares),
        ]
    })
}

fn hs65() -> Case {
    Case::new(&[-5.0, 5.0, 0.0], &[(-4.5, 4.5), (-4.5, 4.5), (-5.0, 5.0)], |x| {
        vec![
            (x[0] - x[1]).powi(2) + square(x[0] + x[1], 10.0) / 9.0 + square(x[2], 5.0),
            -x[0] * x[0] - x[1] * x[1] - x[2] * x[2] + 48.0,
        ]
    })
}

fn hs76() -> Case {
    Case::new(&[0.5; 4], &[(0.0, OPEN); 4], |x| {
        let squares = x[0] * x[0] + x[2] * x[2] + (x[1] * x[1] + x[3] * x[3]) * 0.5;
        vec![
            squares + x[2] * (x[3] - x[0]) + affine(0.0, &[-1.0, -3.0, 1.0, -1.0], x),
            affine(5.0, &[-1.0, -2.0, -1.0, -1.0], x),
            affine(4.0, &[-3.0, -1.0, -2.0, 1.0], x),
            affine(-1.5, &[0.0, 1.0, 4.0], x),
        ]
    })
}

fn hs100() -> Case {
    Case::new(&[1.0, 2.0, 0.0, 4.0, 0.0, 1.0, 1.0], &[], |x| {
        let [x1, x2, x3, x4, x5, x6, x7] = x.try_into().unwrap();
        let first = square(x1, 10.0) + square(x2, 12.0) * 5.0 + x3.powi(4) + square(x4, 11.0) * 3.0;
        let second = x5.powi(6) * 10.0 + x6 * x6 * 7.0 + x7.powi(4) - x6 * x7 * 4.0;
        vec![
            first + second - x6 * 10.0 - x7 * 8.0,
            -x1 * x1 * 2.0 - x2.powi(4) * 3.0 - x3 - x4 * x4 * 4.0 - x5 * 5.0 + 127.0,
            -x1 * 7.0 - x2 * 3.0 - x3 * x3 * 10.0 - x4 + x5 + 282.0,
            -x1 * 23.0 - x2 * x2 - x6 * x6 * 6.0 + x7 * 8.0 + 196.0,
            -x1 * x1 * 4.0 - x2 * x2 + x1 * x2 * 3.0 - x3 * x3 * 2.0 - x6 * 5.0 + x7 * 11.0,
        ]
    })
}

pub fn hs113(bounds: &[(f64, f64)]) -> Case {
    Case::new(&[2.0, 3.0, 5.0, 5.0, 1.0, 2.0, 7.0, 3.0, 6.0, 10.0], bounds, |x| {
        let [x1, x2, x3, x4, x5, x6, x7, x8, x9, x10] = x.try_into().unwrap();
        let centres = [10.0, 5.0, 3.0, 1.0, 0.0, 11.0, 10.0, 7.0];
        let squares: Vec<_> =
            x[2..].iter().paired(centres).map(|(&x, centre)| square(x, centre)).collect();
        let separable = affine(45.0, &[1.0, 4.0, 1.0, 2.0, 5.0, 7.0, 2.0, 1.0], &squares);
        vec![
            x1 * x1 + x2 * x2 + x1 * x2 - x1 * 14.0 - x2 * 16.0 + separable,
            -x1 * 4.0 - x2 * 5.0 + x7 * 3.0 - x8 * 9.0 + 105.0,
            -x1 * 10.0 + x2 * 8.0 + x7 * 17.0 - x8 * 2.0,
            x1 * 8.0 - x2 * 2.0 - x9 * 5.0 + x10 * 2.0 + 12.0,
            -square(x1, 2.0) * 3.0 - square(x2, 3.0) * 4.0 - x3 * x3 * 2.0 + x4 * 7.0 + 120.0,
            -x1 * x1 * 5.0 - x2 * 8.0 - square(x3, 6.0) + x4 * 2.0 + 40.0,
            -square(x1, 8.0) * 0.5 - square(x2, 4.0) * 2.0 - x5 * x5 * 3.0 + x6 + 30.0,
            -x1 * x1 - square(x2, 2.0) * 2.0 + x1 * x2 * 2.0 - x5 * 14.0 + x6 * 6.0,
            x1 * 3.0 - x2 * 6.0 - square(x9, 8.0) * 12.0 + x10 * 7.0,
        ]
    })
}

/// Each problem with its name and optimum.
fn all() -> [(&'static str, Case, f64); 9] {
    [
        ("HS6", hs6(), 0.0),
        ("HS21", hs21(), -99.96),
        ("HS35", hs35(), 1.0 / 9.0),
        ("HS43", hs43(), -44.0),
        ("HS65", hs65(), 0.9535288568),
        ("HS71", hs71(), 17.01401729),
        ("HS76", hs76(), -4.681818182),
        ("HS100", hs100(), 680.6300573),
        ("HS113", hs113(&[]), 24.30620907),
    ]
}

fn solve_all(name: &str, optimizer: &impl Optimizer, tolerance: f64, pins: [f64; 2]) {
    let name = format!("Hock-Schittkowski 6, 21, 35, 43, 65, 71, 76, 100, 113; `{name}`");
    let claims = Claims::new(&name, "SciPy's SLSQP", tolerance, pins);
    for (name, case, optimum) in all() {
        println!("{name}");
        claims.hold(&case.solve(optimizer), optimum);
    }
}

#[test]
fn sqp_solves_all_nine() {
    solve_all("sqp", &sqp(), 1e-6, [1e-8, 15.0]);
}

#[test]
fn slp_solves_all_nine() {
    solve_all("slp", &slp(), 1e-3, [2e-8, 45.0]);
}
