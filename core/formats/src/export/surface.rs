//! The blade's outer surface, as rings of points from root to tip.

use std::f64::consts::PI;

use bladewright_api::beam::section_frame;
use bladewright_api::math::apply;
use bladewright_api::{Error, Result};
use bladewright_turbine::layup::Lamination;
use bladewright_turbine::{Blade, Turbine};

use super::geometry;

/// The strips between root and tip.
const STRIPS: u32 = 100;

/// The outlines of a blade, whether or not its layers fit inside them.
pub struct Outlines {
    blade: Blade,
    lamination: Lamination,
}

impl Outlines {
    /// `None` for a turbine without airfoil shapes.
    pub fn new(turbine: &Turbine) -> Result<Option<Self>> {
        let mut bare = turbine.clone();
        (bare.blade.layers, bare.blade.webs) = Default::default();
        let lamination = Lamination::new(&bare)?;
        Ok(lamination.has_outline().then_some(Self { blade: bare.blade, lamination }))
    }

    /// The outline at a span, in the section frame, from the trailing edge over the suction side
    /// and back. The nth point from the start lies opposite the nth point from the end.
    pub fn at(&self, span: f64) -> Result<Vec<[f64; 2]>> {
        Ok(self.lamination.layup(span, &self.blade.sizes(span))?.outline)
    }
}

/// A function that moves points of the section at a span into the blade frame, measured from the
/// root.
pub fn section_to_blade_frame(blade: &Blade, span: f64) -> impl Fn([f64; 2]) -> [f64; 3] + use<> {
    let frame = section_frame(geometry::tangent(blade, span), blade.twist.at(span).to_radians());
    let origin = geometry::axis(blade, span);
    move |[x, y]| {
        let arm = apply(&frame, &[x, y, 0.0]);
        [0, 1, 2].map(|k| origin[k] + arm[k])
    }
}

/// Rings of equally many points, clockwise seen from the tip.
pub struct Surface {
    pub spans: Vec<f64>,
    pub points: Vec<[f64; 3]>,
    pub ring: usize,
}

impl Surface {
    pub fn new(turbine: &Turbine) -> Result<Self> {
        let cause = "the blade has no surface, as its airfoils have no coordinates";
        let outlines = Outlines::new(turbine)?.ok_or_else(|| Error::input(cause))?;
        // The rings are closer at the root and the tip, where the shape changes fastest.
        let crowded = |u: f64| 0.5 * u + 0.25 * (1.0 - (PI * u).cos());
        let spans: Vec<f64> =
            (0..=STRIPS).map(|i| crowded(f64::from(i) / f64::from(STRIPS))).collect();
        let mut points = Vec::new();
        for &span in &spans {
            let mut outline = outlines.at(span)?;
            outline.pop();
            points.extend(outline.into_iter().map(section_to_blade_frame(&turbine.blade, span)));
        }
        Ok(Self { ring: points.len() / spans.len(), spans, points })
    }

    /// The quadrilaterals between the rings, anticlockwise seen from outside.
    pub fn skin(&self) -> impl Iterator<Item = [usize; 4]> {
        let ring = self.ring;
        (0..self.points.len() - ring).map(move |point| {
            let next = point - point % ring + (point + 1) % ring;
            [point, point + ring, next + ring, next]
        })
    }
}
