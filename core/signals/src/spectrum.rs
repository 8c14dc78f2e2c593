//! Power spectra by Welch's method: the mean periodogram of Hann windows that overlap by half.
//!
//! ```text
//! S(f_k) = 2 Δt mean(Re(X_k conj(Y_k))) / Σ w_j²,   f_k = k / (n Δt),   w_j = sin²(π j / n)
//! ```
//!
//! `Δt` is the time step and `n` the number of samples in a window. `X` and `Y` are the discrete
//! Fourier transforms of one segment of each series, after removing its mean and multiplying by the
//! window `w`. For a power spectrum the two series are the same.

use std::f64::consts::PI;

use realfft::RealFftPlanner;
use realfft::num_complex::Complex64;

/// A function of frequency, from the lowest that a segment resolves up to half the sampling rate.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Spectrum {
    /// The frequencies, Hz.
    pub frequencies: Vec<f64>,
    /// The value at each.
    pub values: Vec<f64>,
}

/// The one-sided power spectral density, in the values' unit squared per hertz.
///
/// `step` is the time between samples, s. `segment` is the number of samples in a window, at most
/// all: a shorter one gives a smoother, coarser spectrum. Each window's mean is removed.
pub fn welch(values: &[f64], step: f64, segment: usize) -> Spectrum {
    cospectrum(values, values, step, segment)
}

/// The real part of the cross-spectral density of two series, with the arguments of [`welch`].
/// Dividing it by the geometric mean of their power spectra gives their co-coherence.
pub fn cospectrum(first: &[f64], second: &[f64], step: f64, segment: usize) -> Spectrum {
    let samples = first.len().min(second.len());
    let length = segment.min(samples);
    if length < 2 {
        return Spectrum::default();
    }
    let window: Vec<f64> =
        (0..length).map(|i| (PI * i as f64 / length as f64).sin().powi(2)).collect();
    let fft = RealFftPlanner::new().plan_fft_forward(length);
    let transform = |values: &[f64]| -> Vec<Complex64> {
        let mean = values.iter().sum::<f64>() / length as f64;
        let mut input: Vec<f64> = values.iter().zip(&window).map(|(x, w)| (x - mean) * w).collect();
        let mut output = fft.make_output_vec();
        fft.process(&mut input, &mut output).expect("buffers of the planned length");
        output
    };
    let starts = (0..samples - length + 1).step_by(length.div_ceil(2));
    let scale = 2.0 * step / (starts.len() as f64 * window.iter().map(|w| w * w).sum::<f64>());
    let mut values = vec![0.0; length / 2];
    for start in starts {
        let [a, b] = [first, second].map(|all| transform(&all[start..start + length]));
        for (k, value) in (1..).zip(&mut values) {
            // The Nyquist frequency has no negative counterpart, so it is not doubled.
            let share = if 2 * k == length { 0.5 } else { 1.0 };
            *value += share * scale * (a[k] * b[k].conj()).re;
        }
    }
    let frequencies = (1..=length / 2).map(|k| k as f64 / (length as f64 * step)).collect();
    Spectrum { frequencies, values }
}
