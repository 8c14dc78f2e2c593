//! Vortex shedding from a laminar boundary layer (RP-1218, 5.2).
//!
//! With the Strouhal number `St = f δp / U`, the level is
//!
//! ```text
//! 10 log(δp M⁵) + G1(St / Stpeak) + G2(Re / Re0) + 171.04 - 3.03 α.
//! ```
//!
//! `G1` is the spectral shape. `G2` lowers the level away from the Reynolds number `Re0(α)` at
//! which the shedding is loudest. `Stpeak` is a fit in `Re`, times `10^(-0.04 α)`.

use bladewright_api::Real;

use super::boundary_layer::BoundaryLayer;
use crate::noise::bands::decibels;
use crate::noise::strip::Strip;
use crate::smooth::piecewise;

/// The level of one metre of span.
pub fn level<T: Real>(strip: &Strip<T>, layer: &BoundaryLayer<T>) -> impl Fn(f64) -> T {
    let (angle, thickness, x) = (layer.angle, layer.pressure_thickness, strip.reynolds().log10());
    let log_strouhal = piecewise!(x;
        T::from(0.18f64.log10()),
        (1.3e5f64.log10(), 0.02),
        x * 0.3931 + 0.001756f64.log10(),
        (4e5f64.log10(), 0.02),
        T::from(0.28f64.log10()),
    );
    let centre = log_strouhal - angle * 0.04 + (strip.speed / thickness).log10();

    // G1 and G2 are even in the logarithms of their arguments.
    let loudest = piecewise!(angle; angle * 0.215 + 4.978, (3.0, 0.3), angle * 0.12 + 5.263);
    let d = (x - loudest).abs();
    let g2 = piecewise!(d; d * d * -114.052, (0.245, 0.02), d * -65.188 + 9.125, (0.49, 0.02), d * -77.852 + 15.328);
    let height = decibels(thickness * strip.mach().powi(5)) + g2 - angle * 3.03 + 171.04;
    move |log_frequency| {
        let e = (centre - log_frequency).abs();
        let cap = || (e * e * -506.25 + 2.484).sqrt() - 5.076;
        height
            + piecewise!(e; cap(), (0.065, 0.004), e * -98.409 + 2.0, (0.2238, 0.01), e * -39.8 - 11.12)
    }
}
