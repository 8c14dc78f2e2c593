//! Vectors, small matrices and interpolation over any [`Real`].

use std::array::from_fn;

use crate::Real;
pub use crate::vector::{
    Vector3, add, add_scaled, cross, cross_2d, dot, field_dot, join, norm, scale, slice_dot, split,
    subtract, superpose, unit,
};

/// A 3x3 matrix, by rows.
pub type Matrix3<T = f64> = [[T; 3]; 3];
/// A 6x6 matrix, by rows.
pub type Matrix6<T = f64> = [[T; 6]; 6];

/// A matrix times a vector.
#[inline]
pub fn apply<T: Real, const R: usize, const C: usize>(a: &[[T; C]; R], x: &[T; C]) -> [T; R] {
    let mut product = [T::ZERO; R];
    for i in 0..R {
        product[i] = dot(&a[i], x);
    }
    product
}

/// The transpose.
#[inline]
pub fn transpose<T: Copy, const R: usize, const C: usize>(a: &[[T; C]; R]) -> [[T; R]; C] {
    from_fn(|i| from_fn(|j| a[j][i]))
}

/// The matrix product.
pub fn multiply<T: Real, const R: usize, const K: usize, const C: usize>(
    a: &[[T; K]; R],
    b: &[[T; C]; K],
) -> [[T; C]; R] {
    let mut product = [[T::ZERO; C]; R];
    for i in 0..R {
        for j in 0..C {
            product[i][j] = (1..K).fold(a[i][0] * b[0][j], |sum, k| sum + a[i][k] * b[k][j]);
        }
    }
    product
}

/// The inverse of a symmetric matrix, or `None` unless it is positive definite.
pub fn invert_definite<T: Real, const N: usize>(matrix: &[[T; N]; N]) -> Option<[[T; N]; N]> {
    let mut a = *matrix;
    for k in 0..N {
        // Gauss-Jordan needs no row exchanges here, and a pivot lost to rounding means singular.
        let pivot = a[k][k].value();
        if !(pivot.is_finite() && pivot > 1e-14 * matrix[k][k].value().abs()) {
            return None;
        }
        let inverse = a[k][k].recip();
        a[k][k] = T::ONE;
        a[k] = a[k].map(|x| x * inverse);
        let row = a[k];
        for i in (0..N).filter(|&i| i != k) {
            let factor = std::mem::take(&mut a[i][k]);
            for j in 0..N {
                a[i][j] -= factor * row[j];
            }
        }
    }
    Some(a)
}

/// The right-handed rotation by `angle` about the axis with this index (0 is x).
pub fn rotation<T: Real>(axis: usize, angle: T) -> Matrix3<T> {
    let (sin, cos) = angle.sin_cos();
    let (i, j) = ((axis + 1) % 3, (axis + 2) % 3);
    let mut r = [[T::ZERO; 3]; 3];
    r[axis % 3][axis % 3] = T::ONE;
    (r[i][i], r[i][j], r[j][i], r[j][j]) = (cos, -sin, sin, cos);
    r
}

/// Restates a section's stiffness or mass matrix in another frame.
///
/// The matrix is given in a frame whose origin is at `origin` in the new one, and whose axes are
/// turned by `angle` about `+z` from the new ones.
pub fn move_section_matrix<T: Real>(matrix: &Matrix6<T>, origin: [T; 2], angle: T) -> Matrix6<T> {
    let r = rotation(2, angle);
    let lever = [origin[0], origin[1], T::ZERO];
    let mut forces = [[T::ZERO; 6]; 6];
    for j in 0..3 {
        let moment = cross(&lever, &from_fn(|i| r[i][j]));
        for i in 0..3 {
            (forces[i][j], forces[i + 3][j + 3], forces[i + 3][j]) = (r[i][j], r[i][j], moment[i]);
        }
    }
    multiply(&multiply(&forces, matrix), &transpose(&forces))
}

/// The index of the interval of an ascending grid that holds `x`; the first or last one outside it.
#[inline]
pub fn interval(grid: &[f64], x: f64) -> usize {
    let above = grid.partition_point(|&knot| knot <= x);
    above.clamp(1, grid.len().max(2) - 1) - 1
}

/// The slopes of the shape-preserving cubic through the points (Fritsch and Butland, 1984), which
/// never overshoots. The grid must ascend strictly.
pub fn pchip_slopes<T: Real>(grid: &[f64], values: &[T]) -> Vec<T> {
    (0..grid.len()).map(|i| pchip_slope(grid, values, i)).collect()
}

fn pchip_slope<T: Real>(grid: &[f64], values: &[T], i: usize) -> T {
    let n = grid.len();
    let step = |k: usize| grid[k + 1] - grid[k];
    let secant = |k: usize| (values[k + 1] - values[k]) / step(k);
    if n < 3 {
        return if n == 2 { secant(0) } else { T::ZERO };
    }
    if i == 0 || i == n - 1 {
        let (near, far) = if i == 0 { (0, 1) } else { (n - 2, n - 3) };
        let (h0, h1, d0, d1) = (step(near), step(far), secant(near), secant(far));
        let slope = (d0 * (2.0 * h0 + h1) - d1 * h0) / (h0 + h1);
        return if slope.value() * d0.value() <= 0.0 {
            T::ZERO
        } else if slope.value().abs() > 3.0 * d0.value().abs() {
            d0 * 3.0
        } else {
            slope
        };
    }
    let (h0, h1, d0, d1) = (step(i - 1), step(i), secant(i - 1), secant(i));
    if d0.value() * d1.value() <= 0.0 {
        return T::ZERO;
    }
    d0 * d1 * (3.0 * (h0 + h1)) / (d1 * (2.0 * h1 + h0) + d0 * (h1 + 2.0 * h0))
}

/// The cubic over an interval of length `step` with these end values and slopes, at the fraction `t`.
#[inline]
pub fn hermite<T: Real>(values: [T; 2], slopes: [T; 2], step: f64, t: T) -> T {
    let (rise, a, b) = (values[1] - values[0], slopes[0] * step, slopes[1] * step);
    values[0] + t * (a + t * (rise * 3.0 - a * 2.0 - b + t * (a + b - rise * 2.0)))
}

/// The shape-preserving cubic through at least one point, at `x`; constant beyond the ends.
pub fn pchip<T: Real>(grid: &[f64], values: &[T], x: T) -> T {
    let last = grid.len() - 1;
    if last == 0 || x.value() < grid[0] {
        return values[0];
    }
    if x.value() > grid[last] {
        return values[last];
    }
    let i = interval(grid, x.value());
    let step = grid[i + 1] - grid[i];
    let slopes = [i, i + 1].map(|k| pchip_slope(grid, values, k));
    hermite([values[i], values[i + 1]], slopes, step, (x - grid[i]) / step)
}

/// The straight lines through at least one point, at `x`; constant beyond the ends.
pub fn linear<T: Real>(grid: &[f64], values: &[T], x: f64) -> T {
    let last = grid.len() - 1;
    if x >= grid[last] {
        return values[last];
    }
    if x <= grid[0] || last == 0 {
        return values[0];
    }
    let i = interval(grid, x);
    values[i] + (values[i + 1] - values[i]) * ((x - grid[i]) / (grid[i + 1] - grid[i]))
}

/// A smooth upper bound on the largest of some non-negative numbers: their `p`-norm.
///
/// It is the Kreisselmeier-Steinhauser function of their logarithms, so it scales with them, and
/// exceeds the largest by at most the factor `count^(1/p)`.
pub fn smooth_max<T: Real>(values: &[T], p: i32) -> T {
    let largest = values.iter().fold(0.0, |top, x| f64::max(top, x.value()));
    if largest <= 0.0 {
        return T::ZERO;
    }
    let sum: T = values.iter().map(|&x| (x / largest).max(T::ZERO).powi(p)).sum();
    sum.powf(1.0 / f64::from(p)) * largest
}
