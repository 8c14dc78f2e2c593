//! NuMAD's key points, which bound the regions of the shell.
//!
//! On each side they run `le`, `a`, `b`, `c`, `d`, `e`, `te`. With `S` the side's length, and `z` the
//! distance from the leading edge to the spar cap's middle, their distances along the surface are:
//!
//! ```text
//! a = the LE band's width,            from 0.01 S to 0.10 S
//! b = z - half the spar cap's width,  at least 0.15 S
//! c = z + half the spar cap's width,  at most 0.80 S
//! d = the TE band's width from te,    from 0.85 S to 0.96 S (suction side) or 0.98 S
//! e = 0.98 S (suction side) or 0.99 S, or the corner of a flat trailing edge
//! ```
//!
//! The source is `updateKeypoints` in NuMAD's `BladeDef.m`.

use bladewright_api::Result;
use bladewright_turbine::layup::{Lamination, Side};
use bladewright_turbine::{Curve, Turbine};

pub const LABELS: [&str; 7] = ["le", "a", "b", "c", "d", "e", "te"];

/// The sizes that place the key points, m. Pairs are for the suction and the pressure side.
pub struct Bands {
    pub cap_widths: [f64; 2],
    /// How far each cap's middle lies aft of the reference axis, along the surface.
    pub cap_offsets: [f64; 2],
    pub leading_edge: f64,
    pub trailing_edge: f64,
    /// Whether the caps' plane is normal to the local chord, and not to the untwisted one.
    pub is_twisted: bool,
}

/// The key points at each span of the blade's pitch axis.
pub struct KeyPoints {
    spans: Vec<f64>,
    /// For the suction and the pressure side, the distance from the leading edge to each, m.
    distances: Vec<[[f64; 7]; 2]>,
}

impl KeyPoints {
    pub fn new(turbine: &Turbine, bands: &Bands) -> Result<Self> {
        let (blade, lamination) = (&turbine.blade, Lamination::new(turbine)?);
        let section = |&span: &f64| {
            let outline = lamination.layup(span, &blade.sizes(span))?.outline;
            let nose = outline.len() / 2;
            let suction: Vec<[f64; 2]> = outline.iter().take(nose + 1).rev().copied().collect();
            let twist = if bands.is_twisted { 0.0 } else { blade.twist.at(span).to_radians() };
            Ok([(0, &suction[..]), (1, &outline[nose..])]
                .map(|(side, points)| along_side(points, side, twist, bands)))
        };
        let spans = blade.pitch_axis.span.clone();
        Ok(Self { distances: spans.iter().map(section).collect::<Result<_>>()?, spans })
    }

    /// The arc position of a point on a side. `distance` makes its distance from the leading edge
    /// from those of the key points.
    pub fn arc(&self, side: Side, distance: impl Fn(&[f64; 7]) -> f64) -> Curve {
        let arc = |[suction, pressure]: &[[f64; 7]; 2]| {
            let from_nose =
                if side == Side::Suction { -distance(suction) } else { distance(pressure) };
            ((suction[6] + from_nose) / (suction[6] + pressure[6])).clamp(0.0, 1.0)
        };
        Curve { span: self.spans.clone(), values: self.distances.iter().map(arc).collect() }
    }
}

/// The key points of a side whose points run from the leading to the middle of the trailing edge.
fn along_side(points: &[[f64; 2]], side: usize, twist: f64, bands: &Bands) -> [f64; 7] {
    let (sin, cos) = twist.sin_cos();
    let aft = |point: [f64; 2]| point[1] * cos - point[0] * sin;
    let (mut whole, mut crossing, mut face) = (0.0, 0.0, 0.0);
    for pair in points.windows(2) {
        let step = (pair[1][0] - pair[0][0]).hypot(pair[1][1] - pair[0][1]);
        let [from, to] = [aft(pair[0]), aft(pair[1])];
        if from < 0.0 {
            crossing = whole + step * if to < 0.0 { 1.0 } else { from / (from - to) };
        }
        whole += step;
        face = if pair[0][1] == pair[1][1] { step } else { 0.0 };
    }
    let length = whole - face;
    let (middle, half) = (crossing + bands.cap_offsets[side], 0.5 * bands.cap_widths[side]);
    let within = |distance: f64, low: f64, high: f64| distance.max(low * length).min(high * length);
    [
        0.0,
        within(bands.leading_edge, 0.01, 0.10),
        within(middle - half, 0.15, 0.80),
        within(middle + half, 0.15, 0.80),
        within(whole - bands.trailing_edge, 0.85, [0.96, 0.98][side]),
        if face > 0.0 { length } else { [0.98, 0.99][side] * length },
        whole,
    ]
}
