//! Mann's uniform-shear turbulence (Mann, 1994; IEC 61400-1, edition 3, annex B.1).
//!
//! Isotropic von Kármán turbulence is distorted by a uniform shear for the lifetime `β` of each
//! eddy. With wavenumbers multiplied by the length scale `L = 0.8 Λ₁`, the spectral tensor is
//! `Φ = C Cᵀ`, up to a constant factor:
//!
//! ```text
//!                          | k2 ζ1          k30 - k1 ζ1    -k2 |
//! C = (1 + k0²)^(-17/12) · | k2 ζ2 - k30    -k1 ζ2          k1 |
//!                          | k2 k0² / k²    -k1 k0² / k²    0  |
//!
//! β   = Γ k^(-2/3) / √(2F1(1/3, 17/6; 4/3; -1 / k²)),   Γ = 3.9
//! k30 = k3 + β k1,   kh² = k1² + k2²,   k² = kh² + k3²,   k0² = kh² + k30²
//! ζ1  = C1 - (k2 / k1) C2,   ζ2 = (k2 / k1) C1 + C2
//! C1  = β k1² (kh² - k3 k30) / (k² kh²)
//! C2  = (k2 k0² / kh³) atan2(β k1 kh, k0² - β k1 k30)
//! ```
//!
//! `k1`, `k2` and `k3` are the wavenumbers along the wind, across it and upwards. `k30` and `k0`
//! are those of the eddy before its distortion, and `2F1` is the hypergeometric function.
//!
//! Each frequency `f` has `k1 = 2π f L / V` in the mean wind `V`, and is generated on its own: `C`
//! times three random phases on a plane of `k2` and `k3`, followed by a two-dimensional FFT. The
//! transform is twice as wide as the grid, so that its periodicity does not correlate opposite
//! edges. Eddies that are too small for the grid are added independently at each point, so that a
//! point has the model's whole spectrum.

use std::f64::consts::{PI, TAU};

use rustfft::FftPlanner;
use rustfft::num_complex::Complex64;

use super::synthesis::{Harmonics, RandomPhases, cholesky_in_place, fast_fft_size};

/// The table of eddy lifetimes covers `ln k` from `-LOG_SPAN` to `LOG_SPAN`.
const LOG_SPAN: f64 = 12.0;
const TABLE_STEPS: usize = 960;

type Matrix = [[f64; 3]; 3];

/// The spectral tensor, to a constant factor. Wavenumbers are multiplied by its length scale.
pub struct SpectralTensor {
    length: f64,
    lifetimes: Vec<f64>,
}

impl SpectralTensor {
    /// The tensor with the standard's length scale and shear parameter `Γ`.
    pub fn iec(turbulence_scale: f64) -> Self {
        Self::new(0.8 * turbulence_scale, 3.9)
    }

    fn new(length: f64, anisotropy: f64) -> Self {
        // The hypergeometric function in β equals the mean of (1 + v³)^(-17/6) over v from 0 to
        // k^(-2/3). The midpoint rule accumulates that integral from the highest k down.
        let integrand = |v: f64| (1.0 + v.powi(3)).powf(-17.0 / 6.0);
        let (mut lifetimes, mut integral, mut from) = (vec![0.0; TABLE_STEPS + 1], 0.0, 0.0);
        for (i, lifetime) in lifetimes.iter_mut().enumerate().rev() {
            let to = (-2.0 / 3.0 * LOG_SPAN * (2.0 * i as f64 / TABLE_STEPS as f64 - 1.0)).exp();
            integral += (to - from) * integrand(0.5 * (from + to));
            *lifetime = anisotropy * to / (integral / to).sqrt();
            from = to;
        }
        Self { length, lifetimes }
    }

    /// The eddy lifetime `β`, interpolated linearly in `ln k`.
    fn lifetime(&self, k_squared: f64) -> f64 {
        let share = (0.25 * k_squared.ln() / LOG_SPAN + 0.5).clamp(0.0, 1.0);
        let place = share * TABLE_STEPS as f64;
        let i = (place as usize).min(TABLE_STEPS - 1);
        self.lifetimes[i] + (place - i as f64) * (self.lifetimes[i + 1] - self.lifetimes[i])
    }

    /// The matrix `C`, a square root of the tensor. `k1` must be positive.
    fn root(&self, [k1, k2, k3]: [f64; 3]) -> Matrix {
        let horizontal_squared = k1 * k1 + k2 * k2;
        let k_squared = horizontal_squared + k3 * k3;
        let beta = self.lifetime(k_squared);
        // The shear has changed only the vertical wavenumber.
        let k30 = k3 + beta * k1;
        let k0_squared = horizontal_squared + k30 * k30;
        let c1 =
            beta * k1 * k1 * (horizontal_squared - k3 * k30) / (k_squared * horizontal_squared);
        let angle = (beta * k1 * horizontal_squared.sqrt()).atan2(k0_squared - k30 * k1 * beta);
        let c2 = k2 * k0_squared / (horizontal_squared * horizontal_squared.sqrt()) * angle;
        let (zeta1, zeta2, stretch) =
            (c1 - k2 / k1 * c2, k2 / k1 * c1 + c2, k0_squared / k_squared);
        let size = (1.0 + k0_squared).powf(-17.0 / 12.0);
        [
            [k2 * zeta1, k30 - k1 * zeta1, -k2],
            [k2 * zeta2 - k30, -k1 * zeta2, k1],
            [k2 * stretch, -k1 * stretch, 0.0],
        ]
        .map(|row| row.map(|entry| entry * size))
    }

    /// The Cholesky factor of the tensor's integral over quadrature points `[k2, k3, weight]`.
    fn integrated_root(&self, k1: f64, points: impl Iterator<Item = [f64; 3]>) -> Matrix {
        let mut sum = [[0.0; 3]; 3];
        for [k2, k3, weight] in points {
            let root = self.root([k1, k2, k3]);
            for i in 0..3 {
                for j in 0..=i {
                    sum[i][j] += weight * (0..3).map(|n| root[i][n] * root[j][n]).sum::<f64>();
                }
            }
        }
        cholesky_in_place(sum.as_flattened_mut(), 3);
        sum
    }

    /// Sets the amplitude of every harmonic at every point.
    pub fn fill(&self, harmonics: &mut Harmonics, phases: &mut RandomPhases) {
        let points = harmonics.side.count;
        let spacing = harmonics.side.step / self.length;
        let size = fast_fft_size(2 * (points - 1));
        let cell = TAU / (size as f64 * spacing);
        let fft = FftPlanner::new().plan_fft_forward(size);
        let mut planes = [(); 3].map(|()| vec![Complex64::ZERO; size * size]);
        let mut transposed = vec![Complex64::ZERO; size * points];
        let signed_index = |i: usize| if 2 * i < size { i as f64 } else { i as f64 - size as f64 };
        for harmonic in 1..harmonics.frequency_count {
            let k1 = TAU * harmonic as f64 * self.length / (harmonics.period * harmonics.speed);
            // For a wave shorter than the grid spacing, the coherence of neighbouring points is
            // below 0.01. The points are then independent, each with the one-point spectrum.
            let coherent = k1 * spacing < TAU;
            if !coherent {
                let all = [-40.0 * k1.max(1.0), 40.0 * k1.max(1.0)];
                let root = self.integrated_root(k1, rectangle(all, all, k1.max(1.0), 10));
                for point in 0..points * points {
                    harmonics.set(point, harmonic, apply(&root, phases.draw()));
                }
                continue;
            }
            for index in 0..size * size {
                let (n2, n3) = (signed_index(index / size), signed_index(index % size));
                // For small k1 the tensor varies too fast near k2 = k3 = 0 for one sample per cell,
                // so those cells are integrated.
                let root = if k1 < 3.0 * cell && n2.abs().max(n3.abs()) <= 2.0 {
                    let [across, up] = [n2, n3].map(|n| [(n - 0.5) * cell, (n + 0.5) * cell]);
                    let count = if n2 == 0.0 { 16 } else { 4 };
                    self.integrated_root(k1, rectangle(across, up, k1.min(1.0), count))
                } else {
                    self.root([k1, n2 * cell, n3 * cell]).map(|row| row.map(|entry| entry * cell))
                };
                for (plane, value) in planes.iter_mut().zip(apply(&root, phases.draw())) {
                    plane[index] = value;
                }
            }
            // The forward FFT is the right one: a wave exp(-i k·x) that the wind carries past x = 0
            // varies there as exp(+i ω t). It is taken along z, then along y.
            for plane in &mut planes {
                fft.process(plane);
                for (index, value) in transposed.iter_mut().enumerate() {
                    *value = plane[index % size * size + index / size];
                }
                fft.process(&mut transposed);
                for point in 0..points * points {
                    plane[point] = transposed[point % points * size + point / points];
                }
            }
            let unresolved = self.integrated_root(k1, outside_square(PI / spacing));
            for point in 0..points * points {
                let small = apply(&unresolved, phases.draw());
                harmonics.set(
                    point,
                    harmonic,
                    std::array::from_fn(|i| planes[i][point] + small[i]),
                );
            }
        }
    }
}

/// Correlates three independent phase factors into the amplitudes of `u`, `v` and `w`.
fn apply(root: &Matrix, noise: [Complex64; 3]) -> [Complex64; 3] {
    root.map(|row| noise[0] * row[0] + noise[1] * row[1] + noise[2] * row[2])
}

/// Quadrature points `[k2, k3, weight]` of a rectangle. The midpoint rule is applied in
/// `asinh(k / width)`, which crowds the points within `width` of each axis.
fn rectangle(
    across: [f64; 2],
    up: [f64; 2],
    width: f64,
    count: usize,
) -> impl Iterator<Item = [f64; 3]> {
    let [across, up] = [across, up].map(|ends| -> Vec<(f64, f64)> {
        let [from, to] = ends.map(|end| (end / width).asinh());
        let step = (to - from) / count as f64;
        let places = (0..count).map(|i| from + (i as f64 + 0.5) * step);
        places.map(|s| (width * s.sinh(), width * s.cosh() * step)).collect()
    });
    (0..count * count).map(move |i| {
        let (a, b) = (across[i / count], up[i % count]);
        [a.0, b.0, a.1 * b.1]
    })
}

/// Quadrature points `[k2, k3, weight]` of the whole plane outside a square of half-width `edge`.
/// Dividing a point of the square's boundary by `s` maps `0 < s < 1` onto the ray from it to
/// infinity, and the midpoint rule is applied in `s` and along each side.
fn outside_square(edge: f64) -> impl Iterator<Item = [f64; 3]> {
    const COUNT: usize = 6;
    let middle = |i: usize| (i as f64 + 0.5) / COUNT as f64;
    (0..COUNT * COUNT).flat_map(move |i| {
        let (far, along) = (edge / middle(i / COUNT), 2.0 * middle(i % COUNT) - 1.0);
        let weight = 2.0 * far.powi(3) / (edge * (COUNT * COUNT) as f64);
        [(1.0, along), (-1.0, along), (along, 1.0), (along, -1.0)]
            .map(|(k2, k3)| [far * k2, far * k3, weight])
    })
}
