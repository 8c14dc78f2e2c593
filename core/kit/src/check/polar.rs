//! Polar models, on the NACA 0012 airfoil.

use std::f64::consts::{PI, TAU};

use bladewright_abi::host::Instance;
use bladewright_api::math::linear;
use bladewright_api::polar::{PolarRequest, Sweep};
use bladewright_api::wire::encode;
use bladewright_api::{Result, make};

use super::{Suite, Verdict, near, passed, require, skipped};
use bladewright_models::contract::{count, finite};

pub(super) const SUITE: Suite = Suite {
    sample: |model| Ok(encode(&sweeps(model, &[3e6])?)),
    closed_form,
    invariance,
    tangents: |_| skipped("polars are not differentiated"),
};

fn sweeps(model: &Instance, reynolds: &[f64]) -> Result<Vec<Sweep>> {
    let point = |i: i32| {
        let x = 0.5 - 0.5 * (PI * f64::from(i) / 60.0).cos();
        let half = 0.2969 * x.sqrt() - x * (0.126 + x * (0.3516 - x * (0.2843 - x * 0.1015)));
        [x, -0.6 * half * f64::from(i.signum())]
    };
    let request = make!(PolarRequest {
        name: "NACA 0012".into(),
        thickness: 0.12,
        coordinates: (-60..=60).map(point).collect(),
        reynolds: reynolds.into(),
    });
    let sweeps = model.polars(&request)?.sweeps;
    count("sweeps", sweeps.len(), reynolds.len())?;
    for (sweep, &reynolds) in sweeps.iter().zip(reynolds) {
        near("a sweep's Reynolds number", sweep.reynolds, reynolds, 1e-9)?;
        for column in [&sweep.angles, &sweep.lift, &sweep.drag, &sweep.moment] {
            count("coefficients", column.len(), sweep.angles.len()).and(finite(column))?;
        }
        let ascending = sweep.angles.len() > 1 && sweep.angles.is_sorted_by(|a, b| a < b);
        require(ascending, "it needs two or more strictly ascending angles")?;
        require(sweep.angles.iter().all(|a| a.abs() < PI + 1e-9), "its angles are not in radians")?;
        require(sweep.drag.iter().all(|&drag| drag >= 0.0), "a drag coefficient is negative")?;
    }
    Ok(sweeps)
}

fn closed_form(model: &Instance) -> Result<Verdict> {
    let sweep = sweeps(model, &[3e6])?.remove(0);
    let lift = |angle: f64| linear(&sweep.angles, &sweep.lift, angle);
    let slope = (lift(0.05) - lift(0.0)) / 0.05;
    near("the lift slope of NACA 0012, per radian,", slope, TAU, 0.3)?;
    let drag = linear(&sweep.angles, &sweep.drag, 0.0);
    require(drag < 0.05, format!("the drag of NACA 0012 at no angle is {drag:.3}"))?;
    passed(format!("NACA 0012 has {:.2} times a thin airfoil's lift slope", slope / TAU))
}

fn invariance(model: &Instance) -> Result<Verdict> {
    let alone = sweeps(model, &[3e6])?.remove(0);
    let second = sweeps(model, &[2e6, 3e6])?.remove(1);
    let lift = |sweep: &Sweep| linear(&sweep.angles, &sweep.lift, 0.05);
    near("the lift in the second of two sweeps", lift(&second), lift(&alone), 1e-3)?;
    passed("sweeps are independent")
}
