//! Noise of the turbulent boundary layer at the trailing edge, and of separation (RP-1218, 5.1).
//!
//! The spectrum is the sum of up to four components. With the Strouhal number `St = f δ* / U` of
//! the side in question, their levels are
//!
//! ```text
//! pressure side   10 log(δp* M⁵) + A(St / St1) + K1 - 3 + ΔK1      St1 = 0.02 M^(-0.6)
//! suction side    10 log(δs* M⁵) + A(2 St / (St1 + St2)) + K1 - 3
//! separation      10 log(δs* M⁵) + B(St / St2) + K2
//! stall           10 log(δs* M⁵) + A(St / St2) + K2,  with the shape A of 3 Re
//! ```
//!
//! Above the stall angle, the last replaces the other three and radiates as a dipole. `St2` grows
//! from `St1` with `α`. The shapes `A` and `B` and the amplitudes `K1`, `ΔK1` and `K2` are the
//! report's fits.

use bladewright_api::Real;

use super::boundary_layer::BoundaryLayer;
use crate::noise::bands::{decibels, from_levels};
use crate::noise::directivity::Directivity;
use crate::noise::strip::{Emission, Strip};
use crate::smooth::{piecewise, step};

/// The report switches abruptly from attached to stalled flow. Here the change is spread over this
/// many degrees above its stall angle.
const STALL_WINDOW: f64 = 2.0;

/// One component of the spectrum, which has a single peak.
pub struct Hump<T> {
    pub source: &'static str,
    pattern: Directivity,
    /// The level at the peak, dB.
    height: T,
    /// The logarithm of the peak's frequency.
    centre: T,
    shape: SpectralShape<T>,
}

impl<T: Real> Hump<T> {
    pub fn level(&self, log_frequency: f64) -> T {
        self.height + self.shape.at((self.centre - log_frequency).abs())
    }
}

/// What one metre of span emits.
pub fn emissions<T: Real>(strip: &Strip<T>, layer: &BoundaryLayer<T>) -> Vec<Emission<T>> {
    let emission = |hump: &Hump<T>| Emission {
        source: hump.source,
        pattern: hump.pattern,
        spectrum: from_levels(|log_frequency| hump.level(log_frequency)),
    };
    humps(strip, layer).iter().map(emission).collect()
}

/// The components that are present at this angle of attack.
pub fn humps<T: Real>(strip: &Strip<T>, layer: &BoundaryLayer<T>) -> Vec<Hump<T>> {
    let (mach, reynolds, angle) = (strip.mach(), strip.reynolds(), layer.angle);
    let (pressure, suction) = (layer.pressure_displacement, layer.suction_displacement);

    let st1 = mach.powf(-0.6) * 0.02;
    let rise = piecewise!(angle;
        T::ZERO, (1.33, 0.1), (angle - 1.33).powi(2) * 0.0054, (12.5, 0.75), T::from(4.72f64.log10()));
    let st2 = st1 * (rise * std::f64::consts::LN_10).exp();

    let x = reynolds.log10();
    let k1 = piecewise!(x;
        x * -4.31 + 156.3, (2.47e5f64.log10(), 0.03), x * -9.0 + 181.6, (8e5f64.log10(), 0.03), T::from(128.5));
    let x = (reynolds * pressure / strip.chord).log10();
    let delta_k1 = piecewise!(x; angle * (x * 1.43 - 5.29), (5000f64.log10(), 0.03), T::ZERO);

    // K2 - K1 is half an ellipse over the angle. Its ends are vertical, so they are blended to keep
    // the derivative finite.
    let peak_angle = mach * 23.43 + 4.651;
    let u = (angle - peak_angle) / (mach * 27.094 + 3.31);
    let ellipse =
        || (mach * 72.65 + 10.74) * (-u * u + 1.0).max(T::ZERO).sqrt() - mach * 34.19 - 13.82;
    let k2 = k1 + piecewise!(u; ellipse(), (0.9, 0.1), T::from(-12.0));
    let separated = step((u + 1.0) / 0.06);

    let stall_angle = piecewise!(peak_angle; peak_angle, (12.5, 0.5), T::from(12.5));
    let stalled = step((angle - stall_angle) / STALL_WINDOW);
    let attached = -stalled + 1.0;

    let (a, edge) = (SpectralShape::a(reynolds), Directivity::TrailingEdge);
    [
        ("pressure_side", edge, attached, pressure, st1, k1 - 3.0 + delta_k1, a),
        ("suction_side", edge, attached, suction, (st1 + st2) / 2.0, k1 - 3.0, a),
        ("separation", edge, attached * separated, suction, st2, k2, SpectralShape::b(reynolds)),
        (
            "separation",
            Directivity::Dipole,
            stalled,
            suction,
            st2,
            k2,
            SpectralShape::a(reynolds * 3.0),
        ),
    ]
    .into_iter()
    .filter(|&(_, _, share, ..)| share.value() > 0.0)
    .map(|(source, pattern, share, displacement, strouhal, amplitude, shape)| Hump {
        source,
        pattern,
        height: decibels(share * displacement * mach.powi(5)) + amplitude,
        centre: (strouhal * strip.speed / displacement).log10(),
        shape,
    })
    .collect()
}

/// The report's shape `A` or `B`: the level in dB against the distance from the peak in decades. It
/// is interpolated between a narrowest and a widest curve, which `bounds` gives.
#[derive(Clone, Copy)]
struct SpectralShape<T> {
    bounds: fn(T) -> [T; 2],
    breadth: T,
}

impl<T: Real> SpectralShape<T> {
    fn a(reynolds: T) -> Self {
        Self::new(a_bounds, reynolds, [0.57, 1.13], 9.57e-13)
    }

    fn b(reynolds: T) -> Self {
        Self::new(b_bounds, reynolds, [0.30, 0.56], 4.48e-13)
    }

    /// The shape that is 20 dB down at a distance that grows from `low` to `high` with `reynolds`.
    fn new(bounds: fn(T) -> [T; 2], reynolds: T, [low, high]: [f64; 2], curvature: f64) -> Self {
        let distance = piecewise!(reynolds;
            T::from(low), (9.52e4, 1e4), (reynolds - 8.57e5).powi(2) * -curvature + high, (8.57e5, 1e4), T::from(high));
        let [narrow, wide] = bounds(distance);
        Self { bounds, breadth: (narrow + 20.0) / (narrow - wide) }
    }

    fn at(&self, distance: T) -> T {
        let [narrow, wide] = (self.bounds)(distance);
        narrow + self.breadth * (wide - narrow)
    }
}

fn a_bounds<T: Real>(a: T) -> [T; 2] {
    let cap = || (a * a * -886.788 + 67.552).sqrt() - 8.219;
    [
        piecewise!(a; cap(), (0.204, 0.01), a * -32.665 + 3.981, (0.244, 0.01), cubic(a, [-142.795, 103.656, -57.757, 6.006])),
        piecewise!(a; cap(), (0.13, 0.01), a * -15.901 + 1.098, (0.321, 0.01), cubic(a, [-4.669, 3.491, -16.699, 1.149])),
    ]
}

fn b_bounds<T: Real>(b: T) -> [T; 2] {
    let cap = || (b * b * -886.788 + 16.888).sqrt() - 4.109;
    [
        piecewise!(b; cap(), (0.13, 0.005), b * -83.607 + 8.138, (0.145, 0.005), cubic(b, [-817.81, 355.21, -135.024, 10.619])),
        piecewise!(b; cap(), (0.10, 0.01), b * -31.313 + 1.854, (0.187, 0.01), cubic(b, [-80.541, 44.174, -39.381, 2.344])),
    ]
}

fn cubic<T: Real>(variable: T, [c3, c2, c1, c0]: [f64; 4]) -> T {
    let x = variable.value();
    variable.chain(((c3 * x + c2) * x + c1) * x + c0, || (3.0 * c3 * x + 2.0 * c2) * x + c1)
}
