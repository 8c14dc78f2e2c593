//! The wind conditions of IEC 61400-1, edition 3, section 6.3. Speeds are at hub height, in m/s.
//!
//! - `intensity` is the reference turbulence intensity `I_ref`: 0.16, 0.14 or 0.12 for the
//!   categories A, B and C.
//! - `reference_speed` is `V_ref`: 50, 42.5 or 37.5 m/s for the classes I, II and III.
//! - `speed` is the mean wind speed `V_hub`.

use std::f64::consts::PI;

/// The shear exponent of the extreme wind model.
pub const EXTREME_SHEAR: f64 = 0.11;

/// The longitudinal turbulence scale, m: `Λ₁ = 0.7 min(hub height, 60 m)`.
pub fn turbulence_scale(hub_height: f64) -> f64 {
    0.7 * hub_height.min(60.0)
}

/// The standard deviation of the wind in the normal turbulence model (NTM):
///
/// ```text
/// σ₁ = I_ref (0.75 V_hub + 5.6 m/s)
/// ```
pub fn normal_turbulence(intensity: f64, speed: f64) -> f64 {
    intensity * (0.75 * speed + 5.6)
}

/// The standard deviation of the wind in the extreme turbulence model (ETM):
///
/// ```text
/// σ₁ = c I_ref (0.072 (V_ave / c + 3) (V_hub / c - 4) + 10),   c = 2 m/s,   V_ave = 0.2 V_ref
/// ```
pub fn extreme_turbulence(intensity: f64, reference_speed: f64, speed: f64) -> f64 {
    let (c, annual_mean) = (2.0, 0.2 * reference_speed);
    c * intensity * (0.072 * (annual_mean / c + 3.0) * (speed / c - 4.0) + 10.0)
}

/// The extreme wind speed model (EWM), for a parked rotor. Its shear exponent is [`EXTREME_SHEAR`].
///
/// ```text
/// steady:      V_e50 = 1.4 V_ref
/// turbulent:   V_hub = V_ref,   σ₁ = 0.11 V_hub
/// ```
///
/// These recur once in fifty years. The one-year values are 0.8 times as large.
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

/// The extreme operating gust (EOG). The wind dips, rises to `0.74 V_gust` above its mean, and dips
/// again:
///
/// ```text
/// ΔV(t)  = -0.37 V_gust sin(3π t / T) (1 - cos(2π t / T)),   0 ≤ t ≤ T = 10.5 s
/// V_gust = min(1.35 (V_e1 - V_hub), 3.3 σ₁ / (1 + 0.1 D / Λ₁))
/// ```
///
/// `V_e1` is the steady one-year extreme wind, `σ₁` the standard deviation of normal turbulence,
/// `D` the rotor diameter and `Λ₁` the turbulence scale. `V_gust` is zero in a wind above `V_e1`.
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

    /// The change of the wind speed, `ΔV`, at a time of the simulation.
    pub fn at(&self, time: f64) -> f64 {
        let phase = PI * (time - self.start) / Self::DURATION;
        if !(0.0..=PI).contains(&phase) {
            return 0.0;
        }
        -0.37 * self.magnitude * (3.0 * phase).sin() * (1.0 - (2.0 * phase).cos())
    }
}
