//! Vectors: short ones of a fixed size, fields of those along a blade, and long lists of numbers.

use crate::Real;

/// A vector in space.
pub type Vector3<T = f64> = [T; 3];

/// `array::from_fn`, which the compiler declines to inline for dual numbers.
#[inline(always)]
fn from_entries<T: Real, const N: usize>(entry: impl Fn(usize) -> T) -> [T; N] {
    let mut vector = [T::ZERO; N];
    for i in 0..N {
        vector[i] = entry(i);
    }
    vector
}

/// The sum `a + b`.
#[inline(always)]
pub fn add<T: Real, const N: usize>(a: &[T; N], b: &[T; N]) -> [T; N] {
    from_entries(|i| a[i] + b[i])
}

/// The difference `a - b`, which points from `b` to `a`.
#[inline(always)]
pub fn subtract<T: Real, const N: usize>(a: &[T; N], b: &[T; N]) -> [T; N] {
    from_entries(|i| a[i] - b[i])
}

/// The multiple `factor a`.
#[inline(always)]
pub fn scale<T: Real, const N: usize>(factor: T, a: &[T; N]) -> [T; N] {
    from_entries(|i| a[i] * factor)
}

/// The sum `a + factor b`.
#[inline(always)]
pub fn add_scaled<T: Real, const N: usize>(a: &[T; N], factor: T, b: &[T; N]) -> [T; N] {
    from_entries(|i| a[i] + b[i] * factor)
}

/// The scalar product.
#[inline]
pub fn dot<T: Real, const N: usize>(a: &[T; N], b: &[T; N]) -> T {
    (1..N).fold(a[0] * b[0], |sum, i| sum + a[i] * b[i])
}

/// The vector product.
#[inline]
pub fn cross<T: Real>(a: &[T; 3], b: &[T; 3]) -> [T; 3] {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}

/// The `z` component of the vector product of two vectors in the `x`-`y` plane.
#[inline]
pub fn cross_2d<T: Real>(a: &[T; 2], b: &[T; 2]) -> T {
    a[0] * b[1] - a[1] * b[0]
}

/// The Euclidean length. Its derivative at the zero vector is taken as zero.
#[inline]
pub fn norm<T: Real, const N: usize>(a: &[T; N]) -> T {
    dot(a, a).sqrt()
}

/// The vector of length one along `a`, which must not be zero.
#[inline]
pub fn unit<T: Real, const N: usize>(a: &[T; N]) -> [T; N] {
    scale(norm(a).recip(), a)
}

/// The linear and the angular half of a six-vector: force and moment, or displacement and rotation.
#[inline(always)]
pub fn split<T: Copy>(a: &[T; 6]) -> ([T; 3], [T; 3]) {
    ([a[0], a[1], a[2]], [a[3], a[4], a[5]])
}

/// The six-vector with these halves; the inverse of [`split`].
#[inline(always)]
pub fn join<T: Copy>(linear: &[T; 3], angular: &[T; 3]) -> [T; 6] {
    [linear[0], linear[1], linear[2], angular[0], angular[1], angular[2]]
}

/// Adds `factor` times `shape` to `field`. Both hold one vector for each of the same points.
#[inline]
pub fn superpose<const N: usize>(field: &mut [[f64; N]], factor: f64, shape: &[[f64; N]]) {
    for (sum, term) in field.as_flattened_mut().iter_mut().zip(shape.as_flattened()) {
        *sum += factor * term;
    }
}

/// The scalar product of two fields over the same points, such as the work of loads on a shape.
///
/// Each of the `N` components is summed on its own first, so that the loop is vectorised.
#[inline]
pub fn field_dot<const N: usize>(a: &[[f64; N]], b: &[[f64; N]]) -> f64 {
    let mut sums = [0.0; N];
    for (a, b) in a.iter().zip(b) {
        for k in 0..N {
            sums[k] += a[k] * b[k];
        }
    }
    sums.iter().sum()
}

/// The scalar product of two long lists, over the length of the shorter one.
///
/// It is summed in eight parts, so that the loop is vectorised.
#[inline]
pub fn slice_dot(a: &[f64], b: &[f64]) -> f64 {
    let length = a.len().min(b.len());
    let ((a_blocks, a_rest), (b_blocks, b_rest)) =
        (a[..length].as_chunks::<8>(), b[..length].as_chunks::<8>());
    field_dot(a_blocks, b_blocks) + a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum::<f64>()
}
