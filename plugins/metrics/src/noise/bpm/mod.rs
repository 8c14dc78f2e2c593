//! The airfoil self-noise of Brooks, Pope and Marcolini (NASA RP-1218, section 5), with inflow noise.
//!
//! As in the report, angles are in degrees here. Each mechanism gives its level in dB as a function
//! of the logarithm of the frequency in Hz, and each switch between two fits is blended.
//!
//! Levels are those of one metre of span, at a distance of 1 m. The symbols are the report's: `f`
//! is the frequency, `c` the chord, `U` the relative speed, `M` its Mach number, `Re` the chord's
//! Reynolds number and `α` the angle of attack. `δ` is the boundary layer's thickness and `δ*` its
//! displacement thickness, on the pressure (`p`) or the suction (`s`) side.

mod bluntness;
mod boundary_layer;
mod laminar;
mod tip;
mod turbulent;

use bladewright_api::metric::{MetricInput, MetricOutput};
use bladewright_api::{Interface, Model, Real, Result};

use super::bands::from_levels;
use super::conditions::{Conditions, noise_options};
use super::directivity::Directivity;
use super::strip::{Emission, NoiseModel, Strip};
use super::{inflow, rotor};
use crate::options::within;
use boundary_layer::{BoundaryLayer, Transition};
use tip::TipShape;

/// The `bpm` metric.
pub struct Bpm {
    options: Options,
    conditions: Conditions,
}

noise_options! {
    /// The options of `bpm`.
    {
        /// The state of the boundary layer. An untripped one also sheds laminar vortices.
        boundary_layer: Transition = Transition::Tripped,
        /// The shape of the tip, for the noise of its vortex.
        tip: TipShape = TipShape::Rounded,
        /// The thickness of the trailing edge, m. A sharp one, of zero, has no bluntness noise.
        trailing_edge_thickness: f64 = 0.0,
        /// The angle between the two surfaces at the trailing edge, from 0 to 14 degrees.
        trailing_edge_angle: f64 = 14.0,
        /// Whether inflow noise is corrected for the airfoil's thickness and angle of attack.
        thickness_correction: bool = true,
    }
}

impl Model for Bpm {
    const NAME: &'static str = "bpm";
    const SUMMARY: &'static str =
        "The five noise sources of Brooks, Pope and Marcolini, and inflow noise";
    type Options = Options;

    fn new(options: Options) -> Result<Self> {
        within("trailing_edge_thickness", options.trailing_edge_thickness, [0.0, 0.5])?;
        within("trailing_edge_angle", options.trailing_edge_angle, [0.0, 14.0])?;
        Ok(Self { conditions: options.conditions()?, options })
    }

    fn interface(&self) -> Interface {
        rotor::interface()
    }
}

crate::closed_form_metric!(Bpm);

impl Bpm {
    fn evaluate<T: Real>(&self, input: &MetricInput<T>) -> Result<MetricOutput<T>> {
        rotor::evaluate(self, &self.conditions, input)
    }
}

impl NoiseModel for Bpm {
    fn per_span<T: Real>(&self, strip: &Strip<T>) -> Vec<Emission<T>> {
        let options = &self.options;
        let layer = BoundaryLayer::new(strip, options.boundary_layer);
        let mut emissions = turbulent::emissions(strip, &layer);
        if options.boundary_layer == Transition::Untripped {
            emissions.push(trailing_edge_emission("laminar", laminar::level(strip, &layer)));
        }
        if options.trailing_edge_thickness > 0.0 {
            let (thickness, angle) = (options.trailing_edge_thickness, options.trailing_edge_angle);
            emissions.push(trailing_edge_emission(
                "bluntness",
                bluntness::level(strip, &layer, thickness, angle),
            ));
        }
        let inflow =
            if options.thickness_correction { inflow::thick_airfoil } else { inflow::flat_plate };
        emissions.extend(inflow::emissions(strip, inflow(strip)));
        emissions
    }

    fn at_tip<T: Real>(&self, strip: &Strip<T>) -> Vec<Emission<T>> {
        let level = tip::level(strip, self.options.tip);
        level.map(|level| trailing_edge_emission("tip_vortex", level)).into_iter().collect()
    }
}

fn trailing_edge_emission<T: Real>(source: &'static str, level: impl Fn(f64) -> T) -> Emission<T> {
    Emission { source, pattern: Directivity::TrailingEdge, spectrum: from_levels(level) }
}
