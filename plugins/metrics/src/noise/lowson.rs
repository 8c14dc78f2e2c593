//! Lowson's two sources: turbulent inflow and the trailing edge (Perfiliev, 2013, section 2.4).
//!
//! `inflow` has the first. For the second, one metre of span at the relative speed `U`, the Mach
//! number `M` and the Reynolds number `Re` of the chord `c` emits at a distance of 1 m
//!
//! ```text
//! δ  = 0.185 c Re^(-1/5)                       the boundary layer's thickness
//! fp = 0.02 U M^(-0.6) / δ                     the frequency of the peak
//! level = 10 log(δ M⁵ G) + 128.5 dB,      G = 4 (f / fp)^2.5 / (1 + (f / fp)^2.5)²
//! ```

use std::array::from_fn;

use bladewright_api::metric::{MetricInput, MetricOutput};
use bladewright_api::{Interface, Model, Real, Result};

use super::bands::{energy, frequency};
use super::conditions::{Conditions, noise_options};
use super::directivity::Directivity;
use super::strip::{Emission, NoiseModel, Strip};
use super::{inflow, rotor};

/// The `lowson` metric.
pub struct Lowson(Conditions);

noise_options! {
    /// The options of `lowson`.
    {}
}

impl Model for Lowson {
    const NAME: &'static str = "lowson";
    const SUMMARY: &'static str = "Lowson's turbulent-inflow and trailing-edge noise";
    type Options = Options;

    fn new(options: Options) -> Result<Self> {
        options.conditions().map(Self)
    }

    fn interface(&self) -> Interface {
        rotor::interface()
    }
}

crate::closed_form_metric!(Lowson);

impl Lowson {
    fn evaluate<T: Real>(&self, input: &MetricInput<T>) -> Result<MetricOutput<T>> {
        rotor::evaluate(self, &self.0, input)
    }
}

impl NoiseModel for Lowson {
    fn per_span<T: Real>(&self, strip: &Strip<T>) -> Vec<Emission<T>> {
        let mut emissions = vec![trailing_edge(strip)];
        emissions.extend(inflow::emissions(strip, inflow::flat_plate(strip)));
        emissions
    }
}

/// The noise of the trailing edge. Its 128.5 dB is the constant of Brooks, Pope and Marcolini for
/// the highest band of both sides together.
fn trailing_edge<T: Real>(strip: &Strip<T>) -> Emission<T> {
    let (mach, displacement) = (strip.mach(), strip.chord * strip.reynolds().powf(-0.2) * 0.185);
    let peak = displacement * mach.powi(5) * energy(128.5);
    let peak_frequency = strip.speed * mach.powf(-0.6) * 0.02 / displacement;
    let per_frequency = peak_frequency.powf(-2.5);
    let spectrum = from_fn(|band| {
        let ratio = per_frequency * frequency(band).powf(2.5);
        peak * ratio * 4.0 / (ratio + 1.0).powi(2)
    });
    Emission { source: "trailing_edge", pattern: Directivity::TrailingEdge, spectrum }
}
