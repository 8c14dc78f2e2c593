//! The spans, points and lines of a blade that the writers share.

use bladewright_api::math::linear;
use bladewright_turbine::{Blade, Turbine};

use crate::rotor::blade::arc_fractions;
pub use crate::rotor::blade::tangent;

/// The width, in span, over which a step in the properties is spread. Other codes need strictly
/// ascending positions.
const STEP_WIDTH: f64 = 1e-4;
/// The number of evenly spaced points that describe the axis if the beam's table has too few.
const EVEN_POINTS: u32 = 21;

/// The aerodynamic stations, with the root and the tip.
pub fn aero_spans(blade: &Blade) -> Vec<f64> {
    let inner = blade.stations.iter().copied().filter(|span| *span > 0.0 && *span < 1.0);
    [0.0].into_iter().chain(inner).chain([1.0]).collect()
}

/// The spans of the stiffness table, strictly ascending from 0 to 1.
pub fn beam_spans(blade: &Blade) -> Vec<f64> {
    let mut spans: Vec<f64> = blade.elastic.iter().map(|section| section.span).collect();
    for i in 1..spans.len() {
        if spans[i] <= spans[i - 1] {
            spans[i] = spans[i - 1] + STEP_WIDTH;
        }
    }
    let end = spans.last().copied().unwrap_or(1.0);
    spans.iter().map(|span| span / end).collect()
}

/// The spans at which the beam's axis is written. The two rows of a step count once, because a
/// spline through both would oscillate.
pub fn axis_spans(blade: &Blade) -> Vec<f64> {
    let mut spans: Vec<f64> = blade.elastic.iter().map(|section| section.span).collect();
    spans.dedup();
    if spans.len() < 3 {
        spans = (0..EVEN_POINTS).map(|i| f64::from(i) / f64::from(EVEN_POINTS - 1)).collect();
    }
    spans
}

/// The reference axis, from the root.
pub fn axis(blade: &Blade, span: f64) -> [f64; 3] {
    [blade.prebend.at(span), blade.sweep.at(span), blade.length.at(span) - blade.length.at(0.0)]
}

/// How far a fraction of the chord lies aft of the reference axis, m.
pub fn aft(blade: &Blade, span: f64, fraction: f64) -> f64 {
    // Without a pitch axis or a layup, the format's own chordwise line is taken as the reference
    // axis.
    if blade.pitch_axis.is_empty() && blade.layers.is_empty() {
        return 0.0;
    }
    (fraction - blade.pitch_axis.at(span)) * blade.chord.at(span)
}

/// The point at a fraction of the chord, from the root.
pub fn on_chord(blade: &Blade, span: f64, fraction: f64) -> [f64; 3] {
    let ([x, y, z], aft) = (axis(blade, span), aft(blade, span, fraction));
    let (sin, cos) = blade.twist.at(span).to_radians().sin_cos();
    [x + aft * sin, y + aft * cos, z]
}

fn distance(a: [f64; 3], b: [f64; 3]) -> f64 {
    (a[0] - b[0]).hypot(a[1] - b[1]).hypot(a[2] - b[2])
}

/// From the rotor centre to the root, m.
pub fn root_radius(turbine: &Turbine) -> f64 {
    turbine.hub_radius + turbine.blade.length.at(0.0)
}

/// The hub height, or the one that the analysis assumes without it.
pub fn hub_height(turbine: &Turbine) -> f64 {
    turbine.hub_height.unwrap_or(2.0 * turbine.blade.length.at(1.0))
}

/// A line along the blade, made of straight segments between points at given spans.
pub struct Polyline {
    pub spans: Vec<f64>,
    pub points: Vec<[f64; 3]>,
    fractions: Vec<f64>,
}

impl Polyline {
    pub fn new(spans: Vec<f64>, point: impl Fn(f64) -> [f64; 3]) -> Self {
        let points: Vec<[f64; 3]> = spans.iter().map(|&span| point(span)).collect();
        Self { spans, fractions: arc_fractions(&points), points }
    }

    pub fn length(&self) -> f64 {
        self.points.windows(2).map(|pair| distance(pair[0], pair[1])).sum()
    }

    /// The fraction of the length that lies inboard of a span.
    pub fn fraction(&self, span: f64) -> f64 {
        linear(&self.spans, &self.fractions, span)
    }
}
