//! Øye's dynamic inflow, as in OpenFAST's DBEMT, and Pitt and Peters's skewed wake.
//!
//! The induced velocity `W` follows its equilibrium value `Q` through two first-order lags:
//!
//! ```text
//! V + τ1 dV/dt = Q + 0.6 τ1 dQ/dt       τ1 = 1.1 / (1 - 1.3 a) · R / U
//! W + τ2 dW/dt = V                      τ2 = (0.39 - 0.26 (r / R)²) τ1
//! ```
//!
//! `R` is the tip radius, `U` the mean wind along the shaft and `a` the mean axial induction. If
//! the wind meets the shaft at the angle `γ`, the axial component of `W` is then multiplied by
//!
//! ```text
//! 1 + (15π / 32) (r / R) tan(χ / 2) cos ψ,      χ = (1 + 0.6 a) γ
//! ```
//!
//! where `χ` is the wake's skew angle, and `ψ` the blade's azimuth from the downwind side of the
//! rotor.

use std::f64::consts::{FRAC_PI_2, PI};

use super::lag::{Decay, Deficit};

/// The share of a change in induction that bypasses the slower lag.
const PROMPT: f64 = 0.6;
/// The upper limit on `τ1`, which would be infinite in a calm, s.
const LONGEST: f64 = 100.0;

/// The flow through the rotor as a whole.
pub struct DiscFlow {
    /// The mean wind along the shaft, to the left and up, m/s.
    pub wind: [f64; 3],
    /// The mean axial induction factor.
    induction: f64,
}

impl DiscFlow {
    /// `induced` is the mean axial induced velocity, m/s.
    pub fn new(wind: [f64; 3], induced: f64) -> Self {
        let induction = if wind[0] == 0.0 { 0.0 } else { (induced / wind[0]).clamp(0.0, 0.5) };
        Self { wind, induction }
    }

    /// `τ1` for a rotor of this radius, s.
    pub fn time_constant(&self, radius: f64) -> f64 {
        (1.1 / (1.0 - 1.3 * self.induction) * radius / self.wind[0].abs()).min(LONGEST)
    }

    /// The relative increase of the axial induction at the tip of a blade that points to the left,
    /// and of one that points up.
    pub fn skew(&self) -> [f64; 2] {
        let [axial, left, up] = self.wind;
        let across = left.hypot(up);
        if across == 0.0 {
            return [0.0; 2];
        }
        let angle = ((1.0 + 0.6 * self.induction) * across.atan2(axial.abs())).min(FRAC_PI_2);
        [left, up].map(|wind| 15.0 * PI / 32.0 * (0.5 * angle).tan() * wind / across)
    }
}

/// `τ2 / τ1` at `span = r / R`.
pub fn fast_share(span: f64) -> f64 {
    0.39 - 0.26 * span * span
}

/// One component of the induced velocity at one station: the last `Q` and `V`, and the two lags.
#[derive(Clone, Copy, Default)]
pub struct InducedVelocity {
    equilibrium: f64,
    intermediate: f64,
    slow: Deficit,
    fast: Deficit,
}

impl InducedVelocity {
    #[inline]
    pub fn advance(&mut self, equilibrium: f64, slow: Decay, fast: Decay) -> f64 {
        let deficit = self.slow.advance(slow, equilibrium - self.equilibrium);
        let intermediate = equilibrium - (1.0 - PROMPT) * deficit;
        let deficit = self.fast.advance(fast, intermediate - self.intermediate);
        (self.equilibrium, self.intermediate) = (equilibrium, intermediate);
        intermediate - deficit
    }
}
