//! The largest eigenvalues of a symmetric operator, by the band Lanczos method with full
//! reorthogonalisation.

use bladewright_api::Result;
use bladewright_api::math::{field_dot, superpose};
use nalgebra::{DMatrix, SymmetricEigen};

/// The number of starting vectors. Two are needed to find both modes of a pair of equal frequency,
/// as in a round tube.
const BAND: usize = 2;
/// An eigenpair has converged when its residual is below this fraction of its eigenvalue. The
/// relative error of the eigenvalue is about the square of that.
const RESIDUAL: f64 = 1e-8;
/// The size of rounding errors, relative to the largest eigenvalue.
const ROUNDING: f64 = 1e-15;

pub type Vector = Vec<[f64; 6]>;

pub struct Lanczos<F> {
    operator: F,
    basis: Vec<Vector>,
    /// The operator applied to each of the first basis vectors, as coordinates in the basis.
    images: Vec<Vec<f64>>,
    /// The length of the longest image.
    scale: f64,
}

impl<F: Fn(&[[f64; 6]]) -> Result<Vector>> Lanczos<F> {
    pub fn new(operator: F, points: usize) -> Result<Self> {
        let mut lanczos = Self { operator, basis: Vec::new(), images: Vec::new(), scale: 0.0 };
        // Any sequence without a pattern will do, as long as it is the same in every run.
        let mut counter = 0.0_f64;
        let mut noise = || {
            counter += 1.0;
            (counter * counter * std::f64::consts::SQRT_2).fract() - 0.5
        };
        for _ in 0..BAND {
            let start: Vector = (0..points).map(|_| std::array::from_fn(|_| noise())).collect();
            let image = (lanczos.operator)(&start)?;
            lanczos.extend_basis(image);
        }
        lanczos.scale = 0.0;
        Ok(lanczos)
    }

    /// Whether the basis spans all that the operator can reach.
    pub fn is_exhausted(&self) -> bool {
        self.images.len() == self.basis.len()
    }

    /// Applies the operator until it has been applied to `size` vectors.
    pub fn grow(&mut self, size: usize) -> Result<()> {
        while self.images.len() < size && !self.is_exhausted() {
            let image = (self.operator)(&self.basis[self.images.len()])?;
            let coordinates = self.extend_basis(image);
            self.images.push(coordinates);
        }
        Ok(())
    }

    /// Extends the basis by what is new in a vector, and returns the vector's coordinates.
    fn extend_basis(&mut self, mut vector: Vector) -> Vec<f64> {
        let count = self.basis.len();
        let mut coordinates = vec![0.0; count];
        let mut length = field_dot(&vector, &vector).sqrt();
        self.scale = self.scale.max(length);
        // In exact arithmetic, only the last few basis vectors overlap with the new one. The first
        // pass removes those, and later passes over the whole basis remove the rounding errors.
        let mut first = count.saturating_sub(2 * BAND);
        while length > ROUNDING * self.scale {
            for k in first..count {
                let share = field_dot(&self.basis[k], &vector);
                superpose(&mut vector, -share, &self.basis[k]);
                coordinates[k] += share;
            }
            let before = std::mem::replace(&mut length, field_dot(&vector, &vector).sqrt());
            if first == 0 && length > 0.5 * before {
                vector.as_flattened_mut().iter_mut().for_each(|x| *x *= length.recip());
                self.basis.push(vector);
                coordinates.push(length);
                break;
            }
            first = 0;
        }
        coordinates
    }

    /// The converged eigenvalues, from the largest down to the first gap, each with the coordinates
    /// of its eigenvector in the basis.
    pub fn converged(&self) -> Vec<(f64, Vec<f64>)> {
        let size = self.images.len();
        let entry = |row: usize, column: usize| self.images[column].get(row).map_or(0.0, |&x| x);
        let pairs = eigenpairs(size, |i, j| entry(i.max(j), i.min(j)));
        let rounding = ROUNDING * self.scale;
        let has_converged = |(value, vector): &(f64, Vec<f64>)| {
            let outside_part =
                |row| (0..size).map(|j| entry(row, j) * vector[j]).sum::<f64>().powi(2);
            let residual = (size..self.basis.len()).map(outside_part).sum::<f64>().sqrt();
            *value > 100.0 * rounding && residual <= RESIDUAL * value + rounding
        };
        pairs.into_iter().take_while(has_converged).collect()
    }

    pub fn vector(&self, coordinates: &[f64]) -> Vector {
        combine(&self.basis, coordinates)
    }
}

/// The linear combination of one or more vectors with these factors.
pub fn combine(vectors: &[Vector], factors: &[f64]) -> Vector {
    let mut sum = vec![[0.0; 6]; vectors[0].len()];
    vectors.iter().zip(factors).for_each(|(vector, &x)| superpose(&mut sum, x, vector));
    sum
}

/// The eigenvalues and eigenvectors of a small symmetric matrix, from the largest down.
pub fn eigenpairs(size: usize, entry: impl Fn(usize, usize) -> f64) -> Vec<(f64, Vec<f64>)> {
    if size == 0 {
        return Vec::new();
    }
    let eigen = SymmetricEigen::new(DMatrix::from_fn(size, size, entry));
    let vectors = eigen.eigenvectors.as_slice().chunks(size).map(<[f64]>::to_vec);
    let mut pairs: Vec<_> = eigen.eigenvalues.iter().copied().zip(vectors).collect();
    pairs.sort_by(|a, b| b.0.total_cmp(&a.0));
    pairs
}
