//! What one annulus contributes to the wake corrections of `bemcor`.
//!
//! Velocities are over the wind speed. With the axial velocity `va`, the local torque coefficient
//! `Cq`, and the corrections `k` and `dv` for mass flow and expansion that the annulus was solved
//! with:
//!
//! ```text
//! a1 = 1 - va / k + dv       the induction, corrected for the wake's rotation alone
//! vt = Cq / (2 (1 - a1))     the swirl velocity behind the rotor
//! ```
//!
//! `wake_corrections` gives the source, and uses the results.

use super::Correction;
use super::induction::madsen_thrust;
use crate::simd::{Jet, Lanes};
use crate::smooth_limit::SmoothLimit;

const INDUCTION: SmoothLimit = SmoothLimit { low: -0.5, high: 0.8, rounding: 0.1 };
const SWIRL: SmoothLimit = SmoothLimit { low: -1.1, high: 1.1, rounding: 0.1 };

/// `[vt², C, 1 - a1]`, where `C` is the thrust coefficient at which Madsen's cubic gives `a1`.
pub type WakeSources<T> = [T; 3];
/// The sources of an annulus without induction.
pub const UNDISTURBED: WakeSources<f64> = [0.0, 0.0, 1.0];

/// The sources of an annulus with this axial velocity and torque coefficient.
#[inline(always)]
pub fn wake_sources<N: Lanes, const K: usize>(
    [velocity, torque]: [Jet<N, K>; 2],
    &[_, expansion, mass_flow]: &Correction<Jet<N, K>>,
) -> WakeSources<Jet<N, K>> {
    let induction = INDUCTION.clamp_lanes(expansion - velocity / mass_flow + 1.0);
    let velocity = -induction + 1.0;
    let swirl = SWIRL.clamp_lanes(torque / velocity * 0.5);
    [swirl * swirl, madsen_thrust(induction), velocity]
}
