//! Generated wind against the statistics that it is meant to have.

use std::f64::consts::TAU;

use bladewright_signals::spectrum::{Spectrum, cospectrum};
use bladewright_signals::wind::{MeanWind, Turbulence, TurbulenceModel, WindField};
use bladewright_test_support::{Checked, Subject, assert_close};

use crate::mean;

const MEAN: MeanWind = MeanWind { speed: 12.0, hub_height: 90.0, shear: 0.0, direction: 0.0 };
const DEVIATION: f64 = 2.0;
const POINTS: usize = 9;
const SPACING: f64 = 10.0;
/// The standard's integral lengths for this hub height, m.
const LENGTHS: [f64; 3] = [340.2, 113.4, 27.72];
const BANDS: [[f64; 2]; 4] = [[0.02, 0.06], [0.06, 0.2], [0.2, 0.6], [0.6, 2.0]];

/// The series of each component at each point, by `y` and then `z`, for several seeds.
struct Samples(Vec<Vec<[Vec<f64>; 3]>>);

impl Samples {
    fn new(model: TurbulenceModel) -> Self {
        let place = |i: usize| SPACING * (i as f64 - 4.0);
        let of_seed = |seed| {
            let mut turbulence = Turbulence::new(model, DEVIATION, 80.0, 600.0, seed);
            (turbulence.points, turbulence.step) = (POINTS, 0.2);
            let wind = WindField::turbulent(MEAN, &turbulence).unwrap();
            let at = |point: usize, step| {
                wind.at([0.0, place(point / POINTS), place(point % POINTS)], 0.2 * f64::from(step))
            };
            let series =
                |point| [0, 1, 2].map(|i| (0..3000).map(|step| at(point, step)[i]).collect());
            (0..POINTS * POINTS).map(series).collect()
        };
        Self((1..=6).map(of_seed).collect())
    }

    fn covariance(&self, i: usize, j: usize) -> f64 {
        let of_point = |wind: &[Vec<f64>; 3]| {
            let products: Vec<f64> = wind[i].iter().paired(&wind[j]).map(|(a, b)| a * b).collect();
            mean(&products) - mean(&wind[i]) * mean(&wind[j])
        };
        mean(&self.0.iter().flatten().map(of_point).collect::<Vec<_>>())
    }

    /// The mean cospectrum of a component between points so many columns and rows apart.
    fn cospectrum(&self, component: usize, [columns, rows]: [usize; 2]) -> Spectrum {
        let firsts =
            (0..POINTS - columns).flat_map(|y| (0..POINTS - rows).map(move |z| y * POINTS + z));
        let all: Vec<Spectrum> = (self.0.iter())
            .flat_map(|field| {
                firsts.clone().map(move |a| {
                    let b = a + columns * POINTS + rows;
                    cospectrum(&field[a][component], &field[b][component], 0.2, 1500)
                })
            })
            .collect();
        let line = |k: usize| all.iter().map(|one| one.values[k]).sum::<f64>() / all.len() as f64;
        Spectrum { values: (0..750).map(line).collect(), frequencies: all[0].frequencies.clone() }
    }
}

/// The mean over a band of a function of the frequency and of the spectrum there.
fn over_band(spectrum: &Spectrum, [low, high]: [f64; 2], f: impl Fn(f64, usize) -> f64) -> f64 {
    let lines = spectrum.frequencies.iter().enumerate().filter(|x| (low..high).contains(x.1));
    mean(&lines.map(|(k, &frequency)| f(frequency, k)).collect::<Vec<_>>())
}

/// Kaimal's spectrum for unit variance.
fn kaimal(component: usize, frequency: f64) -> f64 {
    let time = LENGTHS[component] / MEAN.speed;
    4.0 * time / (1.0 + 6.0 * frequency * time).powf(5.0 / 3.0)
}

#[test]
fn kaimal_wind_has_its_variance_spectrum_and_coherence() {
    let samples = Samples::new(TurbulenceModel::Kaimal);
    let variances =
        Subject::Wind.claim("Kaimal variance of u, v and w", "The target").tolerance(1e-5);
    let spectra = Subject::Wind
        .claim("Kaimal spectra of u, v and w", "The formula, scaled as the field is")
        .tolerance(0.08)
        .pin(0.028);
    let coherences = Subject::Wind
        .claim("Kaimal coherence at 10, 20 and 50 m", "The formula")
        .tolerance(0.04)
        .pin(0.012);
    assert_close("mean", mean(&samples.0[0][40][0]), MEAN.speed, 1e-6);
    for (i, share) in [1.0, 0.8, 0.5].into_iter().enumerate() {
        let variance = (share * DEVIATION).powi(2);
        variances.hold_close(samples.covariance(i, i), variance);
        // The whole variance lies between 1/600 Hz and half the sampling rate.
        let resolved: f64 = (1..1500).map(|n| kaimal(i, f64::from(n) / 600.0) / 600.0).sum();
        let own = samples.cospectrum(i, [0, 0]);
        for band in BANDS {
            let ratio =
                over_band(&own, band, |f, k| own.values[k] * resolved / (variance * kaimal(i, f)));
            spectra.at(format!("component {i}, {band:?} Hz")).hold_close(ratio, 1.0);
        }
    }
    let own = samples.cospectrum(0, [0, 0]);
    for offset in [[1, 0], [0, 2], [3, 4]] {
        let distance = SPACING * (offset[0] as f64).hypot(offset[1] as f64);
        let target = |f: f64| (-12.0 * distance * (f / MEAN.speed).hypot(0.12 / LENGTHS[0])).exp();
        let shared = samples.cospectrum(0, offset);
        for band in BANDS {
            let error = over_band(&own, band, |f, k| shared.values[k] / own.values[k] - target(f));
            coherences.at(format!("{distance} m, {band:?} Hz")).hold(error);
        }
    }
}

#[test]
fn mann_wind_has_the_statistics_that_the_standard_fitted() {
    let samples = Samples::new(TurbulenceModel::Mann);
    let [u, v, w] = [0, 1, 2].map(|i| samples.covariance(i, i).sqrt());
    let stress = samples.covariance(0, 2) / (u * w);
    let claim = |case: &str, reference: &str| Subject::Wind.claim(case, reference);
    claim("Mann variance of u", "The target").tolerance(1e-5).hold_close(u * u, DEVIATION.powi(2));
    claim("Mann σ of v over that of u", "0.7").tolerance(0.08).pin(0.05).hold_close(v / u, 0.7);
    claim("Mann σ of w over that of u", "0.5").tolerance(0.08).pin(0.07).hold_close(w / u, 0.5);
    // Shear carries momentum downwards.
    assert!((-0.6..-0.4).contains(&stress));

    let [own, lateral] = [0, 1].map(|i| samples.cospectrum(i, [0, 0]));
    let inertial = over_band(&own, BANDS[3], |_, k| lateral.values[k] / own.values[k]);
    assert_close("isotropy of small eddies", inertial, 4.0 / 3.0, 0.03);

    // The tensor's closed form, integrated on 401 by 401 wavenumbers with SciPy's `hyp2f1`: the
    // level over that of the last band, and the co-coherence 20 m to the side and 20 m above.
    let expected =
        [[0.817, 0.417, 0.588], [0.95, 0.007, 0.054], [0.991, -0.015, -0.039], [1.0, 0.0, 0.0]];
    let level = |band| over_band(&own, band, |f, k| own.values[k] * (TAU * f).powf(5.0 / 3.0));
    let shared = [[2, 0], [0, 2]].map(|offset| samples.cospectrum(0, offset));
    for (band, [spectrum, side, above]) in BANDS.into_iter().paired(expected) {
        let coherence =
            |shared: &Spectrum| over_band(&own, band, |_, k| shared.values[k] / own.values[k]);
        let errors = [
            level(band) / level(BANDS[3]) / spectrum - 1.0,
            coherence(&shared[0]) - side,
            coherence(&shared[1]) - above,
        ];
        let tensor = "The tensor, integrated with SciPy";
        let shape = claim("Shape of the Mann spectrum of u", tensor).tolerance(0.08).pin(0.016);
        shape.hold_relative(errors[0]);
        let coherences = claim("Mann coherence of u, 20 m to the side and above", tensor);
        coherences.tolerance(0.04).pin(0.033).hold(errors[1..].iter().copied().worst());
    }
}

#[test]
fn a_seed_fixes_the_wind_which_repeats_and_travels() {
    for model in [TurbulenceModel::Kaimal, TurbulenceModel::Mann] {
        let field = |seed| {
            let mut turbulence = Turbulence::new(model, 1.0, 20.0, 30.0, seed);
            (turbulence.points, turbulence.step) = (3, 1.0);
            WindField::turbulent(MEAN, &turbulence).unwrap()
        };
        let (wind, here) = (field(1), [0.0, 3.0, -4.0]);
        assert_eq!(wind.at(here, 7.5), field(1).at(here, 7.5));
        assert_ne!(wind.at(here, 7.5), field(2).at(here, 7.5));
        assert_eq!(wind.at(here, -0.5), wind.at(here, 599.5));
        assert_eq!(wind.at(here, 7.5), wind.at([24.0, 3.0, -4.0], 9.5));
        assert!(wind.check_covers(10.0, 1e4).is_ok() && wind.check_covers(10.1, 1.0).is_err());
    }
}

#[test]
fn impossible_turbulence_is_refused() {
    let message = |mean, deviation, duration| {
        let turbulence = Turbulence::new(TurbulenceModel::Mann, deviation, 100.0, duration, 0);
        WindField::turbulent(mean, &turbulence).unwrap_err().message
    };
    assert!(message(MeanWind { speed: 0.0, ..MEAN }, 1.0, 60.0).contains("mean wind speed is 0"));
    assert!(message(MEAN, f64::NAN, 60.0).contains("standard deviation is NaN"));
    assert!(message(MEAN, 1.0, 1e12).contains("too large"));
}
