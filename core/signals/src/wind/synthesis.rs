//! Generates turbulence as a sum of harmonics with seeded random phases.
//!
//! At each point of the grid, a component is `Re Σ A_n exp(2π i n t / T)` with the period `T`. The
//! turbulence model sets the complex amplitudes `A_n`, an inverse FFT sums them, and the result is
//! scaled to the requested standard deviation.

use std::f64::consts::TAU;

use bladewright_api::math::slice_dot;
use bladewright_api::{Error, Result};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use realfft::RealFftPlanner;
use realfft::num_complex::{Complex32, Complex64};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::grid::{Axis, Grid};
use super::{MeanWind, iec, kaimal, mann, require};

/// The shortest period of a field, s. The standard's deviations are defined over ten minutes.
const SHORTEST_PERIOD: f64 = 600.0;
/// The most values of one component in a field. Each takes 24 bytes while the field is made.
const MAX_VALUES: f64 = 1e8;

/// The two models of IEC 61400-1, annex B.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum TurbulenceModel {
    /// Kaimal spectra, with exponential coherence of the component along the wind.
    #[default]
    Kaimal,
    /// Mann's uniform-shear model, with the standard's parameters.
    Mann,
}

/// The turbulence to generate, on a square grid centred on the rotor.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Turbulence {
    /// The model.
    pub model: TurbulenceModel,
    /// The standard deviation along the wind, m/s. The field is scaled to have exactly this value
    /// over its period, as a root mean square over the grid's points.
    pub deviation: f64,
    /// The grid's width and height, m.
    pub width: f64,
    /// The time it must last, s. It repeats after that, or after ten minutes if that is longer.
    pub duration: f64,
    /// The seed of the random phases.
    pub seed: u64,
    /// The number of points along each side. An odd number puts one at the rotor centre.
    pub points: usize,
    /// The time between values, s.
    pub step: f64,
}

impl Turbulence {
    /// Turbulence on 17 by 17 points, ten times a second.
    pub fn new(
        model: TurbulenceModel,
        deviation: f64,
        width: f64,
        duration: f64,
        seed: u64,
    ) -> Self {
        Self { model, deviation, width, duration, seed, points: 17, step: 0.1 }
    }

    pub(super) fn generate(&self, mean: &MeanWind) -> Result<Grid> {
        let mut harmonics = self.harmonics(mean)?;
        let scale = iec::turbulence_scale(mean.hub_height);
        let mut phases = RandomPhases::new(self.seed);
        match self.model {
            TurbulenceModel::Kaimal => kaimal::fill(&mut harmonics, scale, &mut phases),
            TurbulenceModel::Mann => {
                mann::SpectralTensor::iec(scale).fill(&mut harmonics, &mut phases)
            }
        }
        let mut grid = harmonics.into_grid();
        let factor = |component| self.deviation / grid.deviation(component);
        grid.scale(match self.model {
            TurbulenceModel::Kaimal => {
                std::array::from_fn(|i| kaimal::DEVIATION_RATIOS[i] * factor(i))
            }
            TurbulenceModel::Mann => [factor(0); 3],
        });
        Ok(grid)
    }

    /// Checks the request, and allocates its harmonics with zero amplitudes.
    pub(super) fn harmonics(&self, mean: &MeanWind) -> Result<Harmonics> {
        let Self { deviation, width, duration, points, step, .. } = *self;
        require(
            "the mean wind speed",
            mean.speed,
            "at least 0.1 m/s to carry turbulence",
            mean.speed >= 0.1,
        )?;
        require("the hub height", mean.hub_height, "positive", mean.hub_height > 0.0)?;
        require("the wind's standard deviation", deviation, "zero or more", deviation >= 0.0)?;
        require("the wind field's width", width, "at least 0.01 m", width >= 0.01)?;
        require("the wind field's duration", duration, "positive", duration > 0.0)?;
        require(
            "the wind field's time step",
            step,
            "above 0 and at most 10 s",
            step > 0.0 && step <= 10.0,
        )?;
        let allowed = (2..=65).contains(&points);
        require("the number of points across the wind field", points as f64, "2 to 65", allowed)?;
        let steps = duration.max(SHORTEST_PERIOD) / step;
        if steps * (points * points) as f64 > MAX_VALUES {
            return Err(Error::input(format!(
                "a wind field of {points} by {points} points and {steps:.0} time steps is too \
                 large; use fewer points, or several shorter runs"
            )));
        }
        let frequency_count = fast_fft_size((0.5 * steps - 1e-6).ceil() as usize);
        Ok(Harmonics {
            side: Axis::centred(width / (points - 1) as f64, points),
            speed: mean.speed,
            period: 2.0 * frequency_count as f64 * step,
            frequency_count,
            amplitudes: vec![[Complex32::ZERO; 3]; points * points * frequency_count],
        })
    }
}

/// The smallest size from `least` up that has no prime factor above five. FFTs of such sizes are
/// fast.
pub fn fast_fft_size(least: usize) -> usize {
    let without = |mut n: usize, factor: usize| {
        while n.is_multiple_of(factor) {
            n /= factor;
        }
        n
    };
    (least.max(1)..).find(|&n| [2, 3, 5].into_iter().fold(n, without) == 1).unwrap_or(least)
}

/// The complex amplitudes of the wind at each point of a square grid, up to a constant factor.
pub struct Harmonics {
    /// The grid's coordinates, which are the same along `y` and `z`.
    pub side: Axis,
    /// The mean wind speed, m/s.
    pub speed: f64,
    /// The period, s. Harmonic `n` has the frequency `n / period`. Harmonic 0 is the mean, and
    /// stays zero.
    pub period: f64,
    pub frequency_count: usize,
    amplitudes: Vec<[Complex32; 3]>,
}

impl Harmonics {
    /// Sets one harmonic's three amplitudes at a point. Points are numbered with `z` running
    /// fastest.
    pub fn set(&mut self, point: usize, harmonic: usize, wind: [Complex64; 3]) {
        self.amplitudes[point * self.frequency_count + harmonic] =
            wind.map(|c| Complex32::new(c.re as f32, c.im as f32));
    }

    /// Transforms the harmonics into a periodic time series at each point.
    pub fn into_grid(self) -> Grid {
        let steps = 2 * self.frequency_count;
        let fft = RealFftPlanner::<f32>::new().plan_fft_inverse(steps);
        let (mut input, mut output) = (fft.make_input_vec(), fft.make_output_vec());
        let mut values = vec![[0.0; 3]; 2 * self.amplitudes.len()];
        for (spectrum, series) in
            self.amplitudes.chunks(self.frequency_count).zip(values.chunks_mut(steps))
        {
            for component in 0..3 {
                input.iter_mut().zip(spectrum).for_each(|(to, from)| *to = from[component]);
                input[self.frequency_count] = Complex32::ZERO;
                fft.process(&mut input, &mut output).expect("real lines at both ends");
                series.iter_mut().zip(&output).for_each(|(to, &from)| to[component] = from);
            }
        }
        let time = Axis { first: 0.0, step: self.period / steps as f64, count: steps };
        Grid { y: self.side, z: self.side, time, periodic: true, speed: self.speed, values }
    }
}

/// A seeded source of random phase factors `exp(i φ)`, with `φ` one of 1024 evenly spaced angles.
pub struct RandomPhases {
    random: ChaCha8Rng,
    circle: Box<[Complex64; 1024]>,
}

impl RandomPhases {
    pub fn new(seed: u64) -> Self {
        let circle = Box::new(std::array::from_fn(|i| Complex64::cis(TAU * i as f64 / 1024.0)));
        Self { random: ChaCha8Rng::seed_from_u64(seed), circle }
    }

    /// Draws three independent phase factors.
    pub fn draw(&mut self) -> [Complex64; 3] {
        let bits: u32 = self.random.random();
        [0, 10, 20].map(|shift| self.circle[(bits >> shift) as usize % 1024])
    }
}

/// Replaces a symmetric matrix, stored by rows, with its Cholesky factor in the lower triangle.
/// A direction without variance gets a column of zeros.
pub fn cholesky_in_place(matrix: &mut [f64], size: usize) {
    for i in 0..size {
        let (above, row) = matrix.split_at_mut(i * size);
        for j in 0..i {
            let other = &above[j * size..][..=j];
            let rest = row[j] - slice_dot(&row[..j], &other[..j]);
            row[j] = if other[j] > 0.0 { rest / other[j] } else { 0.0 };
        }
        let rest = row[i] - slice_dot(&row[..i], &row[..i]);
        row[i] = if rest > 1e-12 * row[i] { rest.sqrt() } else { 0.0 };
    }
}
