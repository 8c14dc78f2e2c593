//! Clamping with a continuous slope.

use bladewright_api::Real;

use crate::simd::{Jet, Lanes};

/// A lower and an upper limit. Each corner is replaced by a parabola that reaches `rounding` to
/// either side of it, so that derivatives do not jump.
pub struct SmoothLimit {
    pub low: f64,
    pub high: f64,
    pub rounding: f64,
}

impl SmoothLimit {
    #[inline(always)]
    pub fn clamp_lanes<N: Lanes, const K: usize>(&self, x: Jet<N, K>) -> Jet<N, K> {
        let Self { low, high, rounding } = *self;
        let clamped = x.value.within(low - rounding, high + rounding);
        let zero = clamped.splat(0.0);
        let under = (-clamped + (low + rounding)).at_least(zero);
        let over = (clamped - (high - rounding)).at_least(zero);
        let value = clamped + (under * under - over * over) * (0.25 / rounding);
        let is_outside = x.value.below(low - rounding) | x.value.above(high + rounding);
        x.chain(value, N::select(is_outside, zero, (under + over) * (-0.5 / rounding) + 1.0))
    }

    #[inline]
    pub fn clamp<T: Real>(&self, x: T) -> T {
        if (self.low + self.rounding..=self.high - self.rounding).contains(&x.value()) {
            return x;
        }
        let clamped = self.clamp_lanes(Jet::<f64, 1>::variable(x.value(), 0));
        x.chain(clamped.value, || clamped.slopes[0])
    }
}
