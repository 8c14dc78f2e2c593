//! The first-order lag `τ dy/dt + y = u`, from which every unsteady effect is built.
//!
//! Its state is the deficit `d = u - y`. If the input changes linearly by `Δu` over a step of `h`
//! time constants,
//!
//! ```text
//! d' = d exp(-h) + Δu (1 - exp(-h)) / h,      with exp(-h) taken as 1 / (1 + h + h² / 2).
//! ```

/// How far a lagged value is behind its input. Zero in equilibrium, so that steady loads are exact.
#[derive(Clone, Copy, Debug, Default)]
pub struct Deficit(pub f64);

/// The two factors of one time step of a lag.
#[derive(Clone, Copy)]
pub struct Decay {
    /// `exp(-h)`: the share of the old deficit that remains.
    kept: f64,
    /// `(1 - exp(-h)) / h`: the share of the input's change that the output has not yet followed.
    missed: f64,
}

impl Decay {
    /// A step that ends in equilibrium.
    pub const COMPLETE: Self = Self { kept: 0.0, missed: 0.0 };

    /// A step of this many time constants. The rational form of the exponential is accurate to
    /// second order, and neither oscillates nor grows however long the step is.
    #[inline]
    pub fn over(time_constants: f64) -> Self {
        let half = 1.0 + 0.5 * time_constants;
        let kept = 1.0 / (1.0 + time_constants * half);
        Self { kept, missed: half * kept }
    }
}

impl Deficit {
    /// Takes a step in which the input changes by `change`, and gives the new deficit.
    #[inline]
    pub fn advance(&mut self, decay: Decay, change: f64) -> f64 {
        let deficit = self.0 * decay.kept + change * decay.missed;
        // In steady wind it would otherwise decay into subnormal numbers, which are slow.
        self.0 = if deficit.abs() < 1e-100 { 0.0 } else { deficit };
        self.0
    }
}
