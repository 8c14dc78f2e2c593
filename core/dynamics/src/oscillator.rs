//! Integrates one mode exactly for a force that is linear in time over each step.
//!
//! ```text
//! q'' + 2 ζ ω q' + ω² q = f
//! ```
//!
//! `q` is the modal coordinate, `ω` the angular frequency, `ζ` the damping ratio and `f` the force
//! per unit modal mass. The solution over a step `h` has two parts. Under the force at the start of
//! the step, the offset `x = q - f / ω²` from equilibrium vibrates freely:
//!
//! ```text
//! | x  |      | c + ζ ω s    s         | | x  |      c = exp(-ζ ω h) cos(ω_d h)
//! | x' |  ←   | -ω² s        c - ζ ω s | | x' |      s = exp(-ζ ω h) sin(ω_d h) / ω_d
//! ```
//!
//! with `ω_d = ω √(1 - ζ²)`. A linear rise of the force by `Δf` over the step then adds
//!
//! ```text
//! Δq'' = Δf s / h,   Δq' = Δf (1 - c - ζ ω s) / (ω² h),   Δq = (Δf - Δq'' - 2 ζ ω Δq') / ω²
//! ```
//!
//! The first part is [`Oscillator::predict`], and the second is [`Oscillator::correct`].

/// The value of `ω h`, rad, above which a mode is too fast for the time step and is treated as
/// static: `q = f / ω²`. That is at about four steps per period.
const MAX_PHASE_PER_STEP: f64 = 1.5;

/// A modal coordinate with its derivatives in time and its force, for a modal mass of one.
#[derive(Clone, Copy, Debug, Default)]
pub struct ModalState {
    pub position: f64,
    pub velocity: f64,
    pub acceleration: f64,
    pub force: f64,
}

/// The constants of one mode's time step.
pub struct Oscillator {
    stiffness: f64,
    damping: f64,
    /// The matrix that advances the offset from equilibrium and the velocity by one step.
    propagator: [[f64; 2]; 2],
    /// The response at the end of a step to a force that rose linearly by one during it.
    ramp: ModalState,
}

impl Oscillator {
    /// A mode of this angular frequency and damping ratio, which must be below one.
    ///
    /// The air loads are evaluated at the predicted velocity, so they miss the aerodynamic damping
    /// of the correction. `air_damping`, 1/s, estimates that damping, and the correction is divided
    /// by `1 + air_damping Δq' / Δf`. This keeps a strongly damped mode stable. The method is of
    /// second order for any estimate.
    pub fn new(frequency: f64, ratio: f64, air_damping: f64, step: f64) -> Self {
        let (stiffness, decay) = (frequency * frequency, ratio * frequency);
        let damping = 2.0 * decay;
        if frequency * step > MAX_PHASE_PER_STEP {
            let ramp =
                ModalState { position: stiffness.recip(), force: 1.0, ..ModalState::default() };
            return Self { stiffness, damping, propagator: [[0.0; 2]; 2], ramp };
        }
        let damped = frequency * (1.0 - ratio * ratio).sqrt();
        let (envelope, (sin, cos)) = ((-decay * step).exp(), (damped * step).sin_cos());
        let (even, odd) = (envelope * cos, envelope * sin / damped);
        let propagator = [[even + decay * odd, odd], [-stiffness * odd, even - decay * odd]];

        let (velocity, acceleration) = ((1.0 - propagator[0][0]) / (stiffness * step), odd / step);
        let reduction = (1.0 + air_damping * velocity).recip();
        let ramp = ModalState {
            position: reduction * (1.0 - acceleration - damping * velocity) / stiffness,
            velocity: reduction * velocity,
            acceleration: reduction * acceleration,
            force: reduction,
        };
        Self { stiffness, damping, propagator, ramp }
    }

    /// Advances by one step with the force held constant.
    #[inline]
    pub fn predict(&self, motion: &mut ModalState) {
        let equilibrium = motion.force / self.stiffness;
        let (offset, velocity) = (motion.position - equilibrium, motion.velocity);
        let [offset, velocity] = self.propagator.map(|row| row[0] * offset + row[1] * velocity);
        (motion.position, motion.velocity) = (equilibrium + offset, velocity);
        motion.acceleration = -self.stiffness * offset - self.damping * velocity;
    }

    /// Adds to a prediction the response to an expected rise of the force, without the reduction
    /// for air damping.
    #[inline]
    pub fn anticipate(&self, motion: &mut ModalState, rise: f64) {
        self.correct(motion, motion.force + rise / self.ramp.force);
    }

    /// What [`Self::correct`] adds to the acceleration per unit rise of the force.
    #[inline]
    pub fn acceleration_per_force(&self) -> f64 {
        self.ramp.acceleration
    }

    /// Corrects a prediction for the force that was evaluated at the predicted state.
    #[inline]
    pub fn correct(&self, motion: &mut ModalState, force: f64) {
        let rise = force - motion.force;
        motion.position += rise * self.ramp.position;
        motion.velocity += rise * self.ramp.velocity;
        motion.acceleration += rise * self.ramp.acceleration;
        motion.force += rise * self.ramp.force;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn run(mode: &Oscillator, steps: u32, force: impl Fn(f64, &ModalState) -> f64) -> ModalState {
        let mut motion = ModalState::default();
        for n in 1..=steps {
            mode.predict(&mut motion);
            let force = force(f64::from(n), &motion);
            mode.correct(&mut motion, force);
        }
        motion
    }

    #[test]
    fn a_rising_force_gives_the_closed_form() {
        let (frequency, ratio, step, time) = (7.0_f64, 0.1_f64, 0.15, 3.0);
        let found = run(&Oscillator::new(frequency, ratio, 0.0, step), 20, |n, _| n * step);
        let damped = frequency * (1.0 - ratio * ratio).sqrt();
        let ringing = 2.0 * ratio / frequency * (damped * time).cos()
            + (2.0 * ratio * ratio - 1.0) / damped * (damped * time).sin();
        let exact = time - 2.0 * ratio / frequency + (-ratio * frequency * time).exp() * ringing;
        assert!((found.position * frequency * frequency - exact).abs() < 1e-12);
    }

    #[test]
    fn strong_air_damping_is_stable_at_any_frequency_with_a_rough_estimate() {
        for frequency in [10.0, 40.0, 74.0, 76.0, 157.0, 314.0, 1e5] {
            let mode = Oscillator::new(frequency, 0.005, 120.0, 0.02);
            let found = run(&mode, 2000, |_, motion| 1.0 - 150.0 * motion.velocity);
            assert!((found.position * frequency * frequency - 1.0).abs() < 1e-9, "{frequency}");
        }
    }
}
