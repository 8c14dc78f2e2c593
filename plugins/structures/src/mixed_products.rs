//! Products of coefficients that may be plain numbers with vectors that may carry tangents.
//!
//! The products in `bladewright_api::math` need both sides to be of one type. These exist for
//! speed: where only the loads carry tangents, the beam stays in `f64`, and a product costs half as
//! much.

use bladewright_api::math::{Matrix3, join, split};
use bladewright_api::{Dual, Real};

/// A coefficient that can multiply numbers of type `V`.
pub trait Factor<V>: Real {
    fn times(self, number: V) -> V;
    /// The same coefficient as a `V`.
    fn lift(self) -> V;
}

impl<V: Real> Factor<V> for f64 {
    #[inline(always)]
    fn times(self, number: V) -> V {
        number * self
    }

    #[inline(always)]
    fn lift(self) -> V {
        V::from(self)
    }
}

impl Factor<Dual> for Dual {
    #[inline(always)]
    fn times(self, number: Dual) -> Dual {
        number * self
    }

    #[inline(always)]
    fn lift(self) -> Dual {
        self
    }
}

/// `array::from_fn`, which the compiler declines to inline for dual numbers.
#[inline(always)]
pub fn vector<V: Real, const N: usize>(entry: impl Fn(usize) -> V) -> [V; N] {
    let mut vector = [V::ZERO; N];
    for i in 0..N {
        vector[i] = entry(i);
    }
    vector
}

#[inline(always)]
pub fn scale<C: Factor<V>, V: Real, const N: usize>(factor: C, a: &[V; N]) -> [V; N] {
    vector(|i| factor.times(a[i]))
}

/// The point at this fraction of the way from `a` to `b`.
#[inline(always)]
pub fn between<V: Real, const N: usize>(a: &[V; N], b: &[V; N], fraction: f64) -> [V; N] {
    vector(|i| a[i] * (1.0 - fraction) + b[i] * fraction)
}

#[inline(always)]
pub fn cross<C: Factor<V>, V: Real>(a: &[C; 3], b: &[V; 3]) -> [V; 3] {
    [
        a[1].times(b[2]) - a[2].times(b[1]),
        a[2].times(b[0]) - a[0].times(b[2]),
        a[0].times(b[1]) - a[1].times(b[0]),
    ]
}

/// A square matrix times a vector.
#[inline(always)]
pub fn apply<C: Factor<V>, V: Real, const N: usize>(a: &[[C; N]; N], x: &[V; N]) -> [V; N] {
    vector(|i| {
        let mut sum = a[i][0].times(x[0]);
        for j in 1..N {
            sum += a[i][j].times(x[j]);
        }
        sum
    })
}

/// The transpose of a 3x3 matrix times a vector.
#[inline(always)]
pub fn apply_transposed<C: Factor<V>, V: Real>(a: &Matrix3<C>, x: &[V; 3]) -> [V; 3] {
    vector(|i| a[0][i].times(x[0]) + a[1][i].times(x[1]) + a[2][i].times(x[2]))
}

/// A six-vector's components along the columns of `frame`.
#[inline(always)]
pub fn resolve<C: Factor<V>, V: Real>(frame: &Matrix3<C>, a: &[V; 6]) -> [V; 6] {
    let (linear, angular) = split(a);
    join(&apply_transposed(frame, &linear), &apply_transposed(frame, &angular))
}
