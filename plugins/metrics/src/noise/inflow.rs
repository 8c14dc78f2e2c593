//! Noise from turbulence that meets the leading edge: Amiet's flat plate with Lowson's correction
//! for low frequencies, as the OpenFAST aeroacoustics manual states them.
//!
//! For the frequency `f`, the relative speed `U`, its Mach number `M`, the chord `c`, the
//! turbulence length `L` and the wind's standard deviation `σ`, one metre of span emits at a
//! distance of 1 m
//!
//! ```text
//! K  = (2π f / U) L / 0.75,      k = (2π f / U) c / 2,      β² = 1 - M²
//! high frequencies:   10 log(ρ² c0⁴ (L / 2) M⁵ (σ / U)² K³ / (1 + K²)^(7/3)) + 78.4 dB
//! correction:         10 log(C / (1 + C)),      C = 10 S² M k² / β²
//! S² = 1 / (2π k / β² + 1 / (1 + 2.4 k / β²))       the Sears function, squared
//! ```
//!
//! where `ρ` is the air's density and `c0` the speed of sound.

use std::array::from_fn;
use std::f64::consts::{PI, TAU};

use bladewright_api::Real;

use super::bands::{Spectrum, energy, frequency, log_frequency};
use super::directivity::Directivity;
use super::strip::{Emission, Strip};
use crate::smooth::step;

/// The thickness at 1 % plus that at 10 % of the chord, over the greatest, of a NACA four-digit airfoil.
const NOSE_THICKNESS: f64 = 1.064;

/// The sound of one metre of flat plate.
pub fn flat_plate<T: Real>(strip: &Strip<T>) -> Spectrum<T> {
    let (air, mach, length) = (strip.air, strip.mach(), strip.turbulence_length);
    let intensity = strip.wind_std_dev / strip.speed;
    let scale = (air.density * air.speed_of_sound.powi(2) * intensity).powi(2)
        * mach.powi(5)
        * (length / 2.0 * energy(78.4));
    let (slowness, compressibility) = (strip.speed.recip(), (-mach * mach + 1.0).recip());
    from_fn(|band| {
        let wave_number = slowness * (TAU * frequency(band));
        let (by_eddy, by_chord) = (wave_number * (length / 0.75), wave_number * strip.chord / 2.0);
        let high = scale * by_eddy.powi(3) * (by_eddy * by_eddy + 1.0).powf(-7.0 / 3.0);
        let reduced = by_chord * compressibility;
        let sears_squared = (reduced * TAU + (reduced * 2.4 + 1.0).recip()).recip();
        let low = sears_squared * mach * by_chord * reduced * 10.0;
        high * low / (low + 1.0)
    })
}

/// The sound of one metre of thick airfoil at the angle of attack `α`, in radians. To the flat
/// plate's level it adds `10 log(1 + 9 α²)`, and the simplified Guidati correction
/// `10 - (1.123 d + 5.317 d²) (2π f c / U + 5)` dB, where `d` is the thickness of the nose.
pub fn thick_airfoil<T: Real>(strip: &Strip<T>) -> Spectrum<T> {
    let nose = strip.thickness * NOSE_THICKNESS;
    let loss = nose * (nose * 5.317 + 1.123);
    let incidence = strip.angle_of_attack.powi(2) * 9.0 + 1.0;
    let (plate, passage) = (flat_plate(strip), strip.chord / strip.speed);
    from_fn(|band| {
        let change = -loss * (passage * (TAU * frequency(band)) + 5.0) + 10.0;
        plate[band] * incidence * energy(change)
    })
}

/// Divides a spectrum between the directivity of a dipole, below the cut-off frequency
/// `10 U / (π c)`, and that of the leading edge above it. The change is spread over one octave.
pub fn emissions<T: Real>(strip: &Strip<T>, spectrum: Spectrum<T>) -> [Emission<T>; 2] {
    let cut_off = (strip.speed * (10.0 / PI) / strip.chord).log10();
    let short: Spectrum<T> =
        from_fn(|band| spectrum[band] * step((-cut_off + log_frequency(band)) / 0.3 + 0.5));
    let long = from_fn(|band| spectrum[band] - short[band]);
    [(Directivity::Dipole, long), (Directivity::LeadingEdge, short)]
        .map(|(pattern, spectrum)| Emission { source: "inflow", pattern, spectrum })
}
