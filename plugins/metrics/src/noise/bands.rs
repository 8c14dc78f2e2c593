//! One-third-octave bands, decibels and A-weighting.

use std::array::from_fn;
use std::f64::consts::LN_10;
use std::sync::LazyLock;

use bladewright_api::Real;

/// The number of bands, from 10 Hz to 20 kHz.
pub const BANDS: usize = 34;

/// The mean square pressure in each band, over (20 µPa)².
pub type Spectrum<T> = [T; BANDS];

/// The factors by which A-weighting multiplies each band (IEC 61672-1).
pub static A_WEIGHTS: LazyLock<Spectrum<f64>> = LazyLock::new(|| {
    let response = |frequency: f64| {
        let pole = |corner: f64| frequency.powi(2) + corner * corner;
        frequency.powi(8)
            / (pole(20.598997).powi(2) * pole(107.65265) * pole(737.86223) * pole(12194.22).powi(2))
    };
    from_fn(|band| response(frequency(band)) / response(1000.0))
});

/// The logarithm to base ten of a band's centre frequency in Hz.
pub fn log_frequency(band: usize) -> f64 {
    1.0 + band as f64 / 10.0
}

/// A band's centre frequency, Hz.
pub fn frequency(band: usize) -> f64 {
    10f64.powf(log_frequency(band))
}

/// The spectrum whose level in dB is a function of the logarithm of the frequency.
pub fn from_levels<T: Real>(level: impl Fn(f64) -> T) -> Spectrum<T> {
    from_fn(|band| energy(level(log_frequency(band))))
}

/// The ratio of energies that a level in dB stands for, `10^(level / 10)`.
pub fn energy<T: Real>(level: T) -> T {
    (level * (LN_10 / 10.0)).exp()
}

/// A ratio of energies as a level in dB.
pub fn decibels<T: Real>(energy: T) -> T {
    energy.log10() * 10.0
}

/// The A-weighted sum of the bands.
pub fn a_weighted<T: Real>(spectrum: &Spectrum<T>) -> T {
    spectrum.iter().zip(A_WEIGHTS.iter()).map(|(&band, &weight)| band * weight).sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_weighting_is_that_of_the_standard_table() {
        // 10 Hz, 100 Hz, 1 kHz, 2.5 kHz and 10 kHz.
        for (band, weight) in [(0, -70.4), (10, -19.1), (20, 0.0), (24, 1.3), (30, -2.5)] {
            assert!((decibels(A_WEIGHTS[band]) - weight).abs() < 0.05, "band {band}");
        }
    }
}
