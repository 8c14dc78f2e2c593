//! Limits with rounded corners, which keep derivatives continuous.

use bladewright_api::Real;

/// The larger of `x` and zero, with a parabola between `-band` and `band`.
pub fn ramp<T: Real>(x: T, band: f64) -> T {
    match x.value() / band {
        ..=-1.0 => T::ZERO,
        1.0.. => x,
        _ => (x + band).powi(2) / (4.0 * band),
    }
}

/// The factor by which a wall is thinned so that it fits, given its size over the room that it has.
/// The factor is one up to a `fullness` of 0.9, and `1 / fullness` from 1.1.
pub fn thinning_factor<T: Real>(fullness: T) -> T {
    if fullness.value() <= 0.9 { T::ONE } else { T::ONE - ramp(fullness - 1.0, 0.1) / fullness }
}

/// The smaller of `size` and `room`, with a smooth change from one to the other.
pub fn fit<T: Real>(size: T, room: T) -> T {
    size * thinning_factor(size / room)
}
