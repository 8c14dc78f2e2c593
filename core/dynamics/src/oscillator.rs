//! One mode, integrated exactly for a force that is linear over each step.

/// The phase per step, rad, above which a mode is too fast to resolve and follows its force
/// statically. That is about four steps a period.
const FASTEST: f64 = 1.5;

/// A modal coordinate, for a modal mass of one.
#[derive(Clone, Copy, Debug, Default)]
pub struct Motion {
    pub position: f64,
    pub velocity: f64,
    pub acceleration: f64,
    pub force: f64,
}

pub struct Oscillator {
    stiffness: f64,
    damping: f64,
    /// From the distance to equilibrium and the velocity, to those one step later.
    propagator: [[f64; 2]; 2],
    /// The response at the end of a step to a force that rose by one during it.
    ramp: Motion,
}

impl Oscillator {
    /// A mode of this angular frequency and damping ratio, which must be below one.
    ///
    /// Air loads are found from a predicted velocity. `air_damping` estimates how they fall with
    /// the rest of it, 1/s. The estimate keeps a strongly damped mode stable, and any value of it
    /// leaves the method of second order.
    pub fn new(frequency: f64, ratio: f64, air_damping: f64, step: f64) -> Self {
        let (stiffness, decay) = (frequency * frequency, ratio * frequency);
        let damping = 2.0 * decay;
        if frequency * step > FASTEST {
            let ramp = Motion { position: stiffness.recip(), force: 1.0, ..Motion::default() };
            return Self { stiffness, damping, propagator: [[0.0; 2]; 2], ramp };
        }
        let damped = frequency * (1.0 - ratio * ratio).sqrt();
        let (envelope, (sin, cos)) = ((-decay * step).exp(), (damped * step).sin_cos());
        let (even, odd) = (envelope * cos, envelope * sin / damped);
        let propagator = [[even + decay * odd, odd], [-stiffness * odd, even - decay * odd]];

        let (velocity, acceleration) = ((1.0 - propagator[0][0]) / (stiffness * step), odd / step);
        let kept = (1.0 + air_damping * velocity).recip();
        let ramp = Motion {
            position: kept * (1.0 - acceleration - damping * velocity) / stiffness,
            velocity: kept * velocity,
            acceleration: kept * acceleration,
            force: kept,
        };
        Self { stiffness, damping, propagator, ramp }
    }

    /// Goes one step on under an unchanged force.
    #[inline]
    pub fn predict(&self, motion: &mut Motion) {
        let rest = motion.force / self.stiffness;
        let (offset, velocity) = (motion.position - rest, motion.velocity);
        let [offset, velocity] = self.propagator.map(|row| row[0] * offset + row[1] * velocity);
        (motion.position, motion.velocity) = (rest + offset, velocity);
        motion.acceleration = -self.stiffness * offset - self.damping * velocity;
    }

    /// Adds to a prediction the whole response to a force that is expected to rise.
    #[inline]
    pub fn anticipate(&self, motion: &mut Motion, rise: f64) {
        self.correct(motion, motion.force + rise / self.ramp.force);
    }

    /// What [`Self::correct`] adds to the acceleration per unit rise of the force.
    #[inline]
    pub fn mobility(&self) -> f64 {
        self.ramp.acceleration
    }

    /// Takes in the force that was found at the predicted state.
    #[inline]
    pub fn correct(&self, motion: &mut Motion, force: f64) {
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

    fn run(mode: &Oscillator, steps: u32, force: impl Fn(f64, &Motion) -> f64) -> Motion {
        let mut motion = Motion::default();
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
