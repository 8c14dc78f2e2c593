//! The real-number trait that models are generic over, and its dual-number implementation.

use std::fmt::Debug;
use std::iter::Sum;
use std::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Sub, SubAssign};

/// A kind of number that data can hold.
pub trait Scalar {}
impl Scalar for f64 {}
impl Scalar for Dual {}

/// The number of directions that one [`Dual`] carries.
pub const LANES: usize = 8;

macro_rules! elementary {
    ($($(#[$doc:meta])* $name:ident: |$x:ident, $y:pat_param| $slope:expr;)*) => {$(
        $(#[$doc])*
        #[inline]
        #[must_use]
        fn $name(self) -> Self {
            let $x = self.value();
            let value = $x.$name();
            let $y = value;
            self.chain(value, || $slope)
        }
    )*};
}

/// `f64` or [`Dual`]. Compare through [`Real::value`], and put plain factors on the right:
/// `x * 2.0`.
pub trait Real:
    sealed::Sealed
    + Scalar
    + Copy
    + Debug
    + Default
    + PartialEq
    + Send
    + Sync
    + 'static
    + From<f64>
    + Sum
    + Neg<Output = Self>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Add<f64, Output = Self>
    + Sub<f64, Output = Self>
    + Mul<f64, Output = Self>
    + Div<f64, Output = Self>
    + AddAssign
    + SubAssign
    + MulAssign
    + DivAssign
{
    /// Zero.
    const ZERO: Self;
    /// One.
    const ONE: Self;

    /// The number without its tangents.
    fn value(self) -> f64;

    /// Whether every tangent is zero, so that work on derivatives can be skipped.
    fn is_constant(self) -> bool;

    /// Applies a function of one variable, given its value and slope here. The slope is computed
    /// only where there are tangents to carry.
    #[must_use]
    fn chain(self, value: f64, slope: impl FnOnce() -> f64) -> Self;

    /// The tangents alone, on a value of zero.
    ///
    /// This is the implicit function theorem in one line: with `root` found in `f64`,
    /// `-residual.variation() / slope + root` is the root with its derivatives.
    #[inline]
    #[must_use]
    fn variation(self) -> Self {
        self.chain(0.0, || 1.0)
    }

    elementary! {
        /// The square root. At zero the slope is taken as zero, which suits norms.
        sqrt: |x, y| if x > 0.0 { 0.5 / y } else { 0.0 };
        /// The reciprocal.
        recip: |x, y| -y / x;
        /// The exponential.
        exp: |x, y| y;
        /// The natural logarithm.
        ln: |x, _| 1.0 / x;
        /// The logarithm to base ten.
        log10: |x, _| std::f64::consts::LOG10_E / x;
        /// The sine.
        sin: |x, _| x.cos();
        /// The cosine.
        cos: |x, _| -x.sin();
        /// The tangent.
        tan: |x, y| 1.0 + y * y;
        /// The inverse sine.
        asin: |x, _| 1.0 / (1.0 - x * x).sqrt();
        /// The inverse cosine.
        acos: |x, _| -1.0 / (1.0 - x * x).sqrt();
        /// The inverse tangent.
        atan: |x, _| 1.0 / (1.0 + x * x);
        /// The hyperbolic tangent.
        tanh: |x, y| 1.0 - y * y;
        /// The magnitude.
        abs: |x, _| if x < 0.0 { -1.0 } else { 1.0 };
    }

    /// The sine and the cosine.
    #[inline]
    fn sin_cos(self) -> (Self, Self) {
        let (sin, cos) = self.value().sin_cos();
        (self.chain(sin, || cos), self.chain(cos, || -sin))
    }

    /// A whole power.
    #[inline]
    #[must_use]
    fn powi(self, n: i32) -> Self {
        let x = self.value();
        self.chain(x.powi(n), || match n {
            0 => 0.0,
            _ => f64::from(n) * x.powi(n - 1),
        })
    }

    /// A fixed real power.
    #[inline]
    #[must_use]
    fn powf(self, p: f64) -> Self {
        let x = self.value();
        self.chain(x.powf(p), || p * x.powf(p - 1.0))
    }

    /// The angle of the point `(x, self)`.
    #[inline]
    #[must_use]
    fn atan2(self, x: Self) -> Self {
        let (a, b) = (self.value(), x.value());
        let over = |v: f64| if v == 0.0 { 0.0 } else { v / (a * a + b * b) };
        self.chain(a.atan2(b), || over(b)) + x.chain(0.0, || over(-a))
    }

    /// The length of the vector `(self, other)`.
    #[inline]
    #[must_use]
    fn hypot(self, other: Self) -> Self {
        (self * self + other * other).sqrt()
    }

    /// The larger of the two; `self` on a tie.
    #[inline]
    #[must_use]
    fn max(self, other: Self) -> Self {
        if other.value() > self.value() { other } else { self }
    }

    /// The smaller of the two; `self` on a tie.
    #[inline]
    #[must_use]
    fn min(self, other: Self) -> Self {
        if other.value() < self.value() { other } else { self }
    }
}

mod sealed {
    use super::Dual;

    /// Keeps `Real` to this crate's types. Its methods are for this crate alone. They treat the
    /// value and each tangent as independent numbers, called lanes.
    pub trait Sealed: Copy {
        #[doc(hidden)]
        fn zip_lanes(self, other: Self, f: impl Fn(f64, f64) -> f64) -> Self;

        #[doc(hidden)]
        fn all_lanes(self, test: impl Fn(f64) -> bool) -> bool;

        #[doc(hidden)]
        fn map_lanes(self, f: impl Fn(f64) -> f64) -> Self {
            self.zip_lanes(self, |x, _| f(x))
        }
    }

    impl Sealed for f64 {
        #[inline(always)]
        fn zip_lanes(self, other: Self, f: impl Fn(f64, f64) -> f64) -> Self {
            f(self, other)
        }

        fn all_lanes(self, test: impl Fn(f64) -> bool) -> bool {
            test(self)
        }
    }

    impl Sealed for Dual {
        #[inline(always)]
        fn zip_lanes(self, other: Self, f: impl Fn(f64, f64) -> f64) -> Self {
            Self::from_fn(f(self.value, other.value), |k| f(self.tangents[k], other.tangents[k]))
        }

        fn all_lanes(self, test: impl Fn(f64) -> bool) -> bool {
            test(self.value) && self.tangents.into_iter().all(test)
        }
    }
}

impl Real for f64 {
    const ZERO: Self = 0.0;
    const ONE: Self = 1.0;

    #[inline]
    fn value(self) -> f64 {
        self
    }

    #[inline]
    fn is_constant(self) -> bool {
        true
    }

    #[inline]
    fn chain(self, value: f64, _: impl FnOnce() -> f64) -> Self {
        value
    }
}

/// A number with its derivatives along [`LANES`] directions.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Dual {
    /// The number itself.
    pub value: f64,
    /// Its derivative along each direction.
    pub tangents: [f64; LANES],
}

impl Dual {
    /// A number whose derivative is one along `lane` and zero along the others.
    pub fn seeded(value: f64, lane: usize) -> Self {
        Self::from_fn(value, |k| if k == lane { 1.0 } else { 0.0 })
    }

    /// A number whose derivative along each lane is given by a function.
    #[inline]
    pub fn from_fn(value: f64, mut tangent: impl FnMut(usize) -> f64) -> Self {
        // A plain loop is vectorised where `array::from_fn` is not even inlined.
        let mut tangents = [0.0; LANES];
        for k in 0..LANES {
            tangents[k] = tangent(k);
        }
        Self { value, tangents }
    }
}

impl Real for Dual {
    const ZERO: Self = Self { value: 0.0, tangents: [0.0; LANES] };
    const ONE: Self = Self { value: 1.0, tangents: [0.0; LANES] };

    #[inline]
    fn value(self) -> f64 {
        self.value
    }

    #[inline]
    fn is_constant(self) -> bool {
        self.tangents.iter().fold(true, |all, &t| all & (t == 0.0))
    }

    #[inline]
    fn chain(self, value: f64, slope: impl FnOnce() -> f64) -> Self {
        let slope = slope();
        if slope.is_finite() {
            return Self::from_fn(value, |k| self.tangents[k] * slope);
        }
        // An infinite slope must not spoil the directions in which nothing moves.
        Self::from_fn(value, |k| match self.tangents[k] {
            0.0 => 0.0,
            tangent => tangent * slope,
        })
    }
}

impl From<f64> for Dual {
    #[inline]
    fn from(value: f64) -> Self {
        Self { value, ..Self::ZERO }
    }
}

impl Neg for Dual {
    type Output = Self;
    #[inline]
    fn neg(self) -> Self {
        self * -1.0
    }
}

impl Sum for Dual {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::ZERO, Add::add)
    }
}

macro_rules! operator {
    ($op:ident $method:ident $assign:ident $assign_method:ident,
     |$a:ident, $b:ident| $with_dual:expr, $with_plain:expr) => {
        #[allow(clippy::suspicious_arithmetic_impl)]
        impl $op for Dual {
            type Output = Self;
            #[inline]
            fn $method(self, $b: Self) -> Self {
                let $a = self;
                $with_dual
            }
        }
        impl $op<f64> for Dual {
            type Output = Self;
            #[inline]
            fn $method(self, $b: f64) -> Self {
                let $a = self;
                $with_plain
            }
        }
        impl $assign for Dual {
            #[inline]
            fn $assign_method(&mut self, other: Self) {
                *self = $op::$method(*self, other);
            }
        }
    };
}

operator!(Add add AddAssign add_assign, |a, b|
    Dual::from_fn(a.value + b.value, |k| a.tangents[k] + b.tangents[k]),
    Dual { value: a.value + b, ..a });
operator!(Sub sub SubAssign sub_assign, |a, b|
    Dual::from_fn(a.value - b.value, |k| a.tangents[k] - b.tangents[k]),
    Dual { value: a.value - b, ..a });
operator!(Mul mul MulAssign mul_assign, |a, b|
    Dual::from_fn(a.value * b.value, |k| a.tangents[k] * b.value + a.value * b.tangents[k]),
    Dual::from_fn(a.value * b, |k| a.tangents[k] * b));
operator!(Div div DivAssign div_assign, |a, b| {
    let (ratio, inverse) = (a.value / b.value, 1.0 / b.value);
    Dual::from_fn(ratio, |k| (a.tangents[k] - ratio * b.tangents[k]) * inverse)
}, {
    let inverse = 1.0 / b;
    Dual::from_fn(a.value / b, |k| a.tangents[k] * inverse)
});
