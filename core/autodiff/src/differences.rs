//! Central differences across a block that has no tangents of its own.

use bladewright_api::{Dual, LANES, Result};

/// The change in a typical input, relative to its size: the cube root of the rounding error.
const RELATIVE_STEP: f64 = 6e-6;

/// A block's `outputs` with the tangents that follow from those of its `inputs`.
///
/// `solve(lane, step)` gives as many outputs again, with each input moved by `step` times its
/// tangent in that lane.
pub fn central_differences(
    inputs: &[Dual],
    outputs: &[f64],
    solve: &dyn Fn(usize, f64) -> Result<Vec<f64>>,
) -> Result<Vec<Dual>> {
    let mut found: Vec<Dual> = outputs.iter().copied().map(Dual::from).collect();
    for lane in 0..LANES {
        let Some(step) = step(inputs, lane) else { continue };
        for signed in [step, -step] {
            for (sum, value) in found.iter_mut().zip(solve(lane, signed)?) {
                sum.tangents[lane] += (value - sum.value) / (2.0 * signed);
            }
        }
    }
    Ok(found)
}

/// The step along a lane, or `None` if nothing moves along it.
fn step(inputs: &[Dual], lane: usize) -> Option<f64> {
    let rates = inputs.iter().map(|x| x.tangents[lane].abs() / x.value.abs().max(1e-2));
    let fastest = rates.clone().fold(0.0, f64::max);
    let mut rates: Vec<f64> = rates.filter(|&rate| rate > 1e-9 * fastest).collect();
    rates.sort_by(f64::total_cmp);
    // A few inputs that pass through zero, such as coupling terms, must not shrink the step to noise.
    rates.get(rates.len() * 9 / 10).map(|rate| RELATIVE_STEP / rate)
}
