//! Dual numbers whose values and derivatives are SIMD lanes.

use std::ops::{Add, Div, Mul, Neg, Sub};

use super::Lanes;

/// A value in each lane, with its slopes along `K` directions.
#[derive(Clone, Copy)]
pub struct Jet<N, const K: usize> {
    pub value: N,
    pub slopes: [N; K],
}

impl<N: Lanes, const K: usize> Jet<N, K> {
    #[inline(always)]
    pub fn constant(value: N) -> Self {
        Self { value, slopes: [value.splat(0.0); K] }
    }

    /// A number whose slope is one along `direction`. It is a constant if `direction` is `K` or
    /// more.
    #[inline(always)]
    pub fn variable(value: N, direction: usize) -> Self {
        let mut jet = Self::constant(value);
        if direction < K {
            jet.slopes[direction] = value.splat(1.0);
        }
        jet
    }

    /// Applies a function of one variable, given its value and slope here.
    #[inline(always)]
    pub fn chain(mut self, value: N, slope: N) -> Self {
        for k in 0..K {
            self.slopes[k] = self.slopes[k] * slope;
        }
        Self { value, slopes: self.slopes }
    }

    #[inline(always)]
    pub fn select(mask: N::Mask, if_true: Self, mut if_false: Self) -> Self {
        for k in 0..K {
            if_false.slopes[k] = N::select(mask, if_true.slopes[k], if_false.slopes[k]);
        }
        Self { value: N::select(mask, if_true.value, if_false.value), slopes: if_false.slopes }
    }

    #[inline(always)]
    pub fn scaled(self, factor: N) -> Self {
        self.chain(self.value * factor, factor)
    }

    #[inline(always)]
    pub fn shifted(self, term: N) -> Self {
        Self { value: self.value + term, slopes: self.slopes }
    }

    #[inline(always)]
    pub fn recip(self) -> Self {
        let inverse = self.value.splat(1.0) / self.value;
        self.chain(inverse, -inverse * inverse)
    }

    #[inline(always)]
    pub fn sqrt(self) -> Self {
        let root = self.value.sqrt();
        self.chain(root, root.splat(0.5) / root)
    }
}

/// Implements an operator between jets from its value and its slope along one direction.
macro_rules! operator {
    ($trait:ident $method:ident, |$a:ident, $b:ident, $da:ident, $db:ident| $value:expr, $slope:expr) => {
        impl<N: Lanes, const K: usize> $trait for Jet<N, K> {
            type Output = Self;

            #[inline(always)]
            fn $method(mut self, other: Self) -> Self {
                let ($a, $b) = (self.value, other.value);
                for k in 0..K {
                    let ($da, $db) = (self.slopes[k], other.slopes[k]);
                    self.slopes[k] = $slope;
                }
                Self { value: $value, slopes: self.slopes }
            }
        }
    };
}

operator!(Add add, |a, b, da, db| a + b, da + db);
operator!(Sub sub, |a, b, da, db| a - b, da - db);
operator!(Mul mul, |a, b, da, db| a * b, da.times_plus(b, a * db));

impl<N: Lanes, const K: usize> Div for Jet<N, K> {
    type Output = Self;

    #[inline(always)]
    fn div(self, other: Self) -> Self {
        self.mul(other.recip())
    }
}

impl<N: Lanes, const K: usize> Neg for Jet<N, K> {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        self * -1.0
    }
}

impl<N: Lanes, const K: usize> Add<f64> for Jet<N, K> {
    type Output = Self;

    #[inline(always)]
    fn add(self, term: f64) -> Self {
        self.shifted(self.value.splat(term))
    }
}

impl<N: Lanes, const K: usize> Mul<f64> for Jet<N, K> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, factor: f64) -> Self {
        self.scaled(self.value.splat(factor))
    }
}
