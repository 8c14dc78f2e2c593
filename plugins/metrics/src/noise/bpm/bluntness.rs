//! Vortex shedding from a blunt trailing edge (RP-1218, 5.4).
//!
//! The edge has the thickness `h`, and its sides meet at the angle `Ψ`. With `δ*` the mean of the
//! two sides' displacement thicknesses, and the Strouhal number `St = f h / U`, the level is
//!
//! ```text
//! 10 log(h M^5.5) + G4(h / δ*, Ψ) + G5(h / δ*, Ψ, St / Stpeak).
//! ```
//!
//! `G4` is the level of the peak and `G5` the spectral shape. They and `Stpeak(h / δ*, Ψ)` are the
//! report's fits.

use bladewright_api::Real;

use super::boundary_layer::BoundaryLayer;
use crate::noise::bands::decibels;
use crate::noise::strip::Strip;
use crate::smooth::piecewise;

/// The level of one metre of an edge `thickness` metres thick, whose sides meet at `angle` degrees.
pub fn level<T: Real>(
    strip: &Strip<T>,
    layer: &BoundaryLayer<T>,
    thickness: f64,
    angle: f64,
) -> impl Fn(f64) -> T {
    let ratio =
        (layer.pressure_displacement + layer.suction_displacement).recip() * (2.0 * thickness);
    let strouhal = piecewise!(ratio;
        ratio * 0.1 + (0.095 - 0.00243 * angle),
        (0.2, 0.02),
        (ratio.recip() * 0.235 - ratio.powi(-2) * 0.0132 + 1.0).recip() * (0.212 - 0.0045 * angle),
    );
    let centre = (strouhal * strip.speed / thickness).log10();
    let g4 =
        piecewise!(ratio; ratio.log10() * 17.5 + 157.5, (5.0, 0.5), T::from(169.7)) - 1.114 * angle;
    let height = decibels(strip.mach().powf(5.5) * thickness) + g4;

    // The shape G5 is interpolated between a flat plate's and that of a NACA 0012, at 14 degrees.
    let (plate, wedge) =
        (SpectralShape::new(ratio * (ratio * 6.724 - 4.019) + 1.107), SpectralShape::new(ratio));
    move |log_frequency| {
        let eta = -centre + log_frequency;
        height + plate.at(eta) * (1.0 - angle / 14.0) + wedge.at(eta) * (angle / 14.0)
    }
}

/// A spectral shape in dB over the decades above its peak: two lines that touch a rounded top.
struct SpectralShape<T> {
    /// The half width of the top's lower side, mu.
    width: T,
    /// The slope of the lower line, m.
    slope: T,
    /// Where it touches the top, eta0.
    contact: T,
}

impl<T: Real> SpectralShape<T> {
    fn new(ratio: T) -> Self {
        let line = |slope: f64, offset: f64| ratio * slope + offset;
        let width = piecewise!(ratio;
            T::from(0.1221), (0.25, 0.02),
            line(-0.2175, 0.1755), (0.62, 0.02),
            line(-0.0308, 0.0596), (1.15, 0.02),
            T::from(0.0242),
        );
        let slope = piecewise!(ratio;
            T::ZERO, (0.02, 0.005),
            line(68.724, -1.35), (0.5, 0.02),
            line(308.475, -121.23), (0.62, 0.02),
            line(224.811, -69.35), (1.15, 0.02),
            line(1583.28, -1631.59), (1.2, 0.02),
            T::from(268.344),
        );
        let contact = -slope * width * width / (slope * width).hypot(T::from(2.5));
        Self { width, slope, contact }
    }

    fn at(&self, eta: T) -> T {
        let top = |eta: T| (-(eta / self.width).powi(2) + 1.0).sqrt() * 2.5 - 2.5;
        if eta.value() < self.contact.value() {
            top(self.contact) + self.slope * (eta - self.contact)
        } else if eta.value() < 0.0 {
            top(eta)
        } else {
            piecewise!(eta; (eta * eta * -1194.99 + 1.5625).sqrt() - 1.25, (0.032, 0.004), eta * -155.543 + 4.375)
        }
    }
}
