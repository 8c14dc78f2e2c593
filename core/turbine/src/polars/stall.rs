//! Finds where an airfoil stalls.

use bladewright_api::Dual;
use bladewright_api::polar::Polar;

/// A lift peak beyond this angle, deg, belongs to the flat-plate range and is not the stall.
const MAX_STALL_ANGLE: f64 = 35.0;
/// A peak is only scatter in the table if a higher lift follows within this angle, deg.
const PEAK_WIDTH: f64 = 3.0;
/// A peak below this lift coefficient is the residual lift of a cylinder.
const MIN_PEAK_LIFT: f64 = 0.1;

/// The angle of the first lift peak between 0 and 35 deg, rad. `None` for a cylinder or a polar
/// without such a peak.
pub fn stall_angle(polar: &Polar, reynolds: f64) -> Option<f64> {
    stall_angle_at(polar, reynolds, polar.thickness)
}

/// The stall angle at a relative thickness near the polar's own, found with the polar's derivatives
/// in thickness.
pub fn stall_angle_at(polar: &Polar, reynolds: f64, thickness: f64) -> Option<f64> {
    let angles = &polar.angles;
    let lift = |i: usize| polar.at(angles[i], reynolds, thickness)[0];
    let is_peak = |&i: &usize| {
        let top = lift(i);
        let near =
            (i + 2..angles.len()).take_while(|&j| angles[j] - angles[i] <= PEAK_WIDTH.to_radians());
        top > MIN_PEAK_LIFT && top > lift(i - 1) && near.chain([i + 1]).all(|j| lift(j) <= top)
    };
    let candidates = (1..angles.len() - 1).filter(|&i| angles[i] > 0.0);
    let i = candidates.take_while(|&i| angles[i] <= MAX_STALL_ANGLE.to_radians()).find(is_peak)?;

    // The interpolated lift can peak between two rows. Bisection on its slope finds that peak,
    // which moves smoothly with the design.
    let (mut low, mut high) = (angles[i - 1], angles[i + 1]);
    for _ in 0..48 {
        let middle = 0.5 * (low + high);
        let [lift, ..] = polar.at(Dual::seeded(middle, 0), reynolds.into(), thickness.into());
        *(if lift.tangents[0] > 0.0 { &mut low } else { &mut high }) = middle;
    }
    Some(low)
}
