//! Switches between formulas that keep derivatives continuous, for gradient-based optimisers.
//! Outside a narrow window, each gives exactly the formula that applies there.

use bladewright_api::Real;

/// Rises from 0 at `t = 0` to 1 at `t = 1`, with no slope or curvature at either end.
pub fn step<T: Real>(t: T) -> T {
    let x = t.value().clamp(0.0, 1.0);
    t.chain(x.powi(3) * (10.0 + x * (6.0 * x - 15.0)), || 30.0 * (x * (1.0 - x)).powi(2))
}

/// `below` where `x` is under `at`, else `above`, mixed within `half_width` of the switch. A branch
/// is not evaluated beyond the window, so it need not be defined there.
#[inline]
pub fn blend<T: Real>(
    x: T,
    (at, half_width): (f64, f64),
    below: impl FnOnce() -> T,
    above: impl FnOnce() -> T,
) -> T {
    if x.value() <= at - half_width {
        return below();
    }
    if x.value() >= at + half_width {
        return above();
    }
    let low = below();
    low + (above() - low) * step((x - at) / (2.0 * half_width) + 0.5)
}

/// The lesser of two positive numbers, mixed where they are within 10 % of each other.
pub fn smooth_min<T: Real>(a: T, b: T) -> T {
    blend(a / b, (1.0, 0.1), || a, || b)
}

/// A function in pieces: `piecewise!(x; first, (at, half_width), second, ...)`.
macro_rules! piecewise {
    ($x:expr; $last:expr $(,)?) => { $last };
    ($x:expr; $piece:expr, $switch:expr, $($rest:tt)+) => {
        $crate::smooth::blend($x, $switch, || $piece, || piecewise!($x; $($rest)+))
    };
}
pub(crate) use piecewise;
