//! Signs that a rotor's loads should not be trusted as they are.

use bladewright_turbine::Turbine;

use super::plant::Plant;

/// The span at which the Reynolds numbers are compared. The blade makes most of its power near it.
const SPAN: f64 = 0.75;
/// How many times lower, and higher, than its polars' a running Reynolds number may be. Lift and
/// drag change much faster at the low end.
const REYNOLDS_FACTORS: [f64; 2] = [3.0, 20.0];
/// The least change of the power coefficient that counts as a jump.
const LEAST_JUMP: f64 = 5e-4;
/// How many times steeper than the steps beside it a jump is.
const JUMP_FACTOR: f64 = 8.0;

/// A warning if the polars are for a Reynolds number far from `ρ c √(V² + (Ω r)²) / μ`, at a wind
/// speed `V`, m/s, and a rotor speed `Ω`, rad/s.
pub fn reynolds_warning(turbine: &Turbine, plant: &Plant, wind: f64, speed: f64) -> Option<String> {
    let blade = &turbine.blade;
    let place = blade
        .airfoils
        .iter()
        .min_by(|a, b| (a.span - SPAN).abs().total_cmp(&(b.span - SPAN).abs()))?;
    let airfoil = &turbine.airfoils[place.airfoil];
    let tabled = airfoil.sweeps.iter().map(|sweep| sweep.reynolds).filter(|&number| number > 1.0);
    let (lowest, highest) = (tabled.clone().reduce(f64::min)?, tabled.reduce(f64::max)?);

    let relative_speed = wind.hypot(speed * (turbine.hub_radius + blade.length.at(SPAN)));
    let running =
        plant.density() * relative_speed * blade.chord.at(SPAN) / plant.aero().air.viscosity.value;
    let nearest = running.clamp(lowest, highest);
    let is_far = running * REYNOLDS_FACTORS[0] < nearest || running > nearest * REYNOLDS_FACTORS[1];
    is_far.then(|| {
        format!(
            "at {wind:.1} m/s the outer blade runs at a Reynolds number of {running:.1e}, but the nearest \
             polar of `{}` is for {nearest:.1e}; its lift and drag may be far off",
            airfoil.name
        )
    })
}

/// The places `i` at which a power coefficient jumps between `grid[i]` and `grid[i + 1]`.
pub fn jumps(grid: &[f64], coefficients: &[f64]) -> Vec<usize> {
    let change = |i: usize| (coefficients[i + 1] - coefficients[i]).abs();
    let slope = |i: usize| change(i) / (grid[i + 1] - grid[i]).abs();
    let is_jump = |&i: &usize| {
        change(i) > LEAST_JUMP && slope(i) > JUMP_FACTOR * slope(i - 1).max(slope(i + 1))
    };
    (1..grid.len().saturating_sub(2)).filter(is_jump).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_step_is_a_jump_and_a_kink_or_a_peak_is_not() {
        let grid: Vec<f64> = (0..40).map(|i| 0.05 * f64::from(i)).collect();
        let found = |curve: fn(f64) -> f64| {
            jumps(&grid, &grid.iter().map(|&x| curve(x)).collect::<Vec<_>>())
        };
        assert_eq!(found(|x| 0.01 * x + if x > 1.01 { 0.01 } else { 0.0 }), [20]);
        assert_eq!(found(|x| (x - 1.01).max(0.0)), [0; 0]);
        assert_eq!(found(|x| (3.0 * x).sin()), [0; 0]);
    }
}
