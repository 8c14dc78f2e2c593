//! The wind conditions of IEC 61400-1, edition 3, section 6.3. Speeds are at hub height, in m/s.
//!
//! `intensity` is the class's reference turbulence intensity: 0.16, 0.14 or 0.12 for A, B or C.
//! `reference_speed` is the class's: 50, 42.5 or 37.5 m/s for I, II or III.

use std::f64::consts::PI;

/// The shear exponent of the extreme wind model.
pub const EXTREME_SHEAR: f64 = 0.11;

/// The longitudinal scale of turbulence, Λ₁, m.
pub fn turbulence_scale(hub_height: f64) -> f64 {
    0.7 * hub_height.min(60.0)
}

/// The standard deviation of the wind in the normal turbulence model.
pub fn normal_turbulence(intensity: f64, speed: f64) -> f64 {
    intensity * (0.75 * speed + 5.6)
}

/// The standard deviation of the wind in the extreme turbulence model.
pub fn extreme_turbulence(intensity: f64, reference_speed: f64, speed: f64) -> f64 {
    let (c, annual_mean) = (2.0, 0.2 * reference_speed);
    c * intensity * (0.072 * (annual_mean / c + 3.0) * (speed / c - 4.0) + 10.0)
}

/// The extreme wind model, for a parked rotor. It goes with [`EXTREME_SHEAR`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ExtremeWind {
    /// The speed of the steady model.
    pub steady_speed: f64,
    /// The ten-minute mean of the turbulent model.
    pub mean_speed: f64,
    /// The standard deviation of the turbulent model.
    pub deviation: f64,
}

impl ExtremeWind {
    /// The wind that recurs once in fifty years.
    pub fn fifty_year(reference_speed: f64) -> Self {
        let mean_speed = reference_speed;
        Self { steady_speed: 1.4 * mean_speed, mean_speed, deviation: 0.11 * mean_speed }
    }

    /// The wind that recurs once a year.
    pub fn one_year(reference_speed: f64) -> Self {
        Self::fifty_year(0.8 * reference_speed)
    }
}

/// The extreme operating gust: a dip, a rise of 0.74 times its magnitude, and a dip.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct OperatingGust {
    /// When it starts, s.
    pub start: f64,
    /// The standard's `V_gust`, m/s.
    pub magnitude: f64,
}

impl OperatingGust {
    /// How long it lasts, s.
    pub const DURATION: f64 = 10.5;

    /// The gust of a class in a mean wind, on a rotor of this diameter, m.
    pub fn new(
        intensity: f64,
        reference_speed: f64,
        mean: &super::MeanWind,
        diameter: f64,
        start: f64,
    ) -> Self {
        let to_extreme = 1.35 * (ExtremeWind::one_year(reference_speed).steady_speed - mean.speed);
        let size = 1.0 + 0.1 * diameter / turbulence_scale(mean.hub_height);
        let turbulent = 3.3 * normal_turbulence(intensity, mean.speed) / size;
        Self { start, magnitude: to_extreme.min(turbulent).max(0.0) }
    }

    /// What it adds to the wind speed at a time.
    pub fn at(&self, time: f64) -> f64 {
        let phase = PI * (time - self.start) / Self::DURATION;
        if !(0.0..=PI).contains(&phase) {
            return 0.0;
        }
        -0.37 * self.magnitude * (3.0 * phase).sin() * (1.0 - (2.0 * phase).cos())
    }
}
