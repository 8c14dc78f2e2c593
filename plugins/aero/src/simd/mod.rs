//! Arithmetic on several annuli at once, with the instruction set chosen at run time.
//!
//! Whatever a [`Kernel`] calls on lanes must be `#[inline(always)]` and free of closures, or it is
//! compiled without that instruction set and runs many times slower.

mod columns;
mod jet;
mod pack;

use std::ops::{Add, BitAnd, BitOr, Div, Mul, Neg, Not, Sub};

pub use columns::Columns;
pub use jet::Jet;
use pack::Pack;
use pulp::{Arch, Simd, WithSimd};

/// The most lanes that any [`Lanes`] has: four vectors of 512 bits.
pub const MOST_LANES: usize = 32;

/// One `f64`, or several side by side in SIMD registers; each is a lane. Constructors take `self`
/// because a value of the type proves that the processor has the instruction set.
pub trait Lanes:
    Copy
    + Neg<Output = Self>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Add<f64, Output = Self>
    + Sub<f64, Output = Self>
    + Mul<f64, Output = Self>
{
    /// One truth value per lane.
    type Mask: Copy
        + BitAnd<Output = Self::Mask>
        + BitOr<Output = Self::Mask>
        + Not<Output = Self::Mask>;
    const COUNT: usize;

    fn splat(self, value: f64) -> Self;
    /// Reads the first [`Self::COUNT`] numbers.
    fn load(self, from: &[f64]) -> Self;
    fn store(self, to: &mut [f64]);

    fn less(self, other: Self) -> Self::Mask;
    fn select(mask: Self::Mask, if_true: Self, if_false: Self) -> Self;
    fn any(mask: Self::Mask) -> bool;

    /// `self * factor + term`, fused where that is faster.
    fn times_plus(self, factor: Self, term: Self) -> Self;
    fn sqrt(self) -> Self;
    fn abs(self) -> Self;
    /// Sine and cosine of an angle from 0 to pi.
    fn sin_cos(self) -> (Self, Self);
    /// `1 - exp(-self)`, from 0 to 700.
    fn one_minus_decay(self) -> Self;
    /// `acos(1 - self)`, from 0 to 1.
    fn acos_one_minus(self) -> Self;

    #[inline(always)]
    fn below(self, limit: f64) -> Self::Mask {
        self.less(self.splat(limit))
    }

    #[inline(always)]
    fn above(self, limit: f64) -> Self::Mask {
        self.splat(limit).less(self)
    }

    #[inline(always)]
    fn at_least(self, limit: Self) -> Self {
        Self::select(self.less(limit), limit, self)
    }

    #[inline(always)]
    fn at_most(self, limit: Self) -> Self {
        Self::select(limit.less(self), limit, self)
    }

    #[inline(always)]
    fn within(self, low: f64, high: f64) -> Self {
        self.at_least(self.splat(low)).at_most(self.splat(high))
    }

    /// The nearest whole number, for magnitudes below 2^51.
    #[inline(always)]
    fn nearest_whole(self) -> Self {
        self + WHOLE_NUMBERS - WHOLE_NUMBERS
    }

    /// The polynomial with these coefficients, lowest power first.
    #[inline(always)]
    fn polynomial<const C: usize>(self, coefficients: &[f64; C]) -> Self {
        let mut sum = self.splat(coefficients[C - 1]);
        for k in (0..C - 1).rev() {
            sum = sum.times_plus(self, self.splat(coefficients[k]));
        }
        sum
    }
}

/// 1.5 * 2^52, around which the spacing of `f64` is one.
const WHOLE_NUMBERS: f64 = 6_755_399_441_055_744.0;

impl Lanes for f64 {
    type Mask = bool;
    const COUNT: usize = 1;

    #[inline(always)]
    fn splat(self, value: f64) -> Self {
        value
    }

    #[inline(always)]
    fn load(self, from: &[f64]) -> Self {
        from[0]
    }

    #[inline(always)]
    fn store(self, to: &mut [f64]) {
        to[0] = self;
    }

    #[inline(always)]
    fn less(self, other: Self) -> bool {
        self < other
    }

    #[inline(always)]
    fn select(mask: bool, if_true: Self, if_false: Self) -> Self {
        if mask { if_true } else { if_false }
    }

    #[inline(always)]
    fn any(mask: bool) -> bool {
        mask
    }

    #[inline(always)]
    fn times_plus(self, factor: Self, term: Self) -> Self {
        self * factor + term
    }

    #[inline(always)]
    fn sqrt(self) -> Self {
        f64::sqrt(self)
    }

    #[inline(always)]
    fn abs(self) -> Self {
        f64::abs(self)
    }

    #[inline(always)]
    fn sin_cos(self) -> (Self, Self) {
        f64::sin_cos(self)
    }

    #[inline(always)]
    fn one_minus_decay(self) -> Self {
        -(-self).exp_m1()
    }

    #[inline(always)]
    fn acos_one_minus(self) -> Self {
        2.0 * f64::sqrt(0.5 * self).asin()
    }
}

/// Work that can run on any number of lanes.
pub trait Kernel {
    /// Does the work. `lanes` is any value of the type to do it in.
    fn run<N: Lanes>(self, lanes: N);
}

/// Runs a kernel on `VECTORS` SIMD vectors at a time, or on plain numbers where the processor has
/// no such vectors or `simd` is false. Several vectors hide the latency of long formulas.
pub fn dispatch<const VECTORS: usize>(simd: bool, kernel: impl Kernel) {
    struct Vectorized<K, const V: usize>(K);

    impl<K: Kernel, const V: usize> WithSimd for Vectorized<K, V> {
        type Output = ();

        #[inline(always)]
        fn with_simd<S: Simd>(self, simd: S) {
            if const { S::F64_LANES == 1 } {
                self.0.run(0.0);
            } else {
                self.0.run(Pack::<S, V>::zero(simd));
            }
        }
    }

    let arch = if simd { Arch::new() } else { Arch::Scalar };
    arch.dispatch(Vectorized::<_, VECTORS>(kernel));
}
