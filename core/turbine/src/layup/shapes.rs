//! Resamples the airfoil shapes to common chordwise points, and blends them over relative
//! thickness.

use std::array::from_fn;
use std::f64::consts::PI;

use bladewright_api::math::{hermite, interval, pchip};
use bladewright_api::{Error, Real, Result};

use crate::airfoil::Airfoil;
use crate::{Curve, Turbine};

/// The number of points on each side. They have cosine spacing: `x = (1 - cos a) / 2`, with equal
/// steps of the angle `a` from the leading to the trailing edge.
const POINTS_PER_SIDE: usize = 61;
/// The index of the leading edge in an outline.
pub(super) const LEADING_EDGE: usize = POINTS_PER_SIDE;
/// A trailing edge thinner than this fraction of the chord is sharp.
const SHARP: f64 = 1e-6;

/// The camber and the half thickness at each point. Blending these, instead of the two sides,
/// ensures that the sides never cross.
type Shape = [[f64; 2]; POINTS_PER_SIDE];

/// The airfoils of one relative thickness by ascending span, each divided by that thickness.
struct ThicknessGroup {
    spans: Vec<f64>,
    shapes: Vec<Shape>,
}

/// The airfoil shapes of a blade, from the thinnest to the thickest.
pub(super) struct Shapes {
    thicknesses: Vec<f64>,
    groups: Vec<ThicknessGroup>,
    along_chord: [f64; POINTS_PER_SIDE],
}

impl Shapes {
    /// The shapes, or `None` unless every airfoil on the blade has coordinates or is a circle.
    pub(super) fn new(turbine: &Turbine) -> Result<Option<Self>> {
        let mut placed = Vec::new();
        for place in &turbine.blade.airfoils {
            let airfoil = turbine.airfoils.get(place.airfoil).ok_or_else(|| {
                Error::input(format!("the airfoil at span {} does not exist", place.span))
            })?;
            let Some(shape) = shape_of(airfoil)? else { return Ok(None) };
            let thickness = airfoil.thickness.unwrap_or_else(|| thickness_of(&shape));
            placed.push((thickness, place.span, shape.map(|point| point.map(|y| y / thickness))));
        }
        placed.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (mut thicknesses, mut groups) = (Vec::new(), Vec::new());
        for equal in placed.chunk_by_mut(|a, b| b.0 - a.0 < 1e-4) {
            thicknesses.push(equal[0].0);
            equal.sort_by(|a, b| a.1.total_cmp(&b.1));
            let (spans, shapes) = equal.iter().map(|&(_, span, shape)| (span, shape)).unzip();
            groups.push(ThicknessGroup { spans, shapes });
        }
        let along_chord = from_fn(|i| 0.5 - 0.5 * angle(i).cos());
        Ok((!groups.is_empty()).then_some(Self { thicknesses, groups, along_chord }))
    }

    /// The closed outline in the section frame. It always has the same number of points.
    pub(super) fn outline<T: Real>(
        &self,
        span: f64,
        chord: T,
        thickness: T,
        pitch_axis: T,
    ) -> Vec<[T; 2]> {
        let (depth, leading_edge) = (chord * thickness, -pitch_axis * chord);
        let shape = self.blend(span, thickness);
        let mut outline = vec![[T::ZERO; 2]; 2 * POINTS_PER_SIDE + 1];
        for (i, &[camber, half]) in shape.iter().enumerate() {
            let y = chord * self.along_chord[i] + leading_edge;
            outline[LEADING_EDGE - i] = [(camber + half) * depth, y];
            outline[LEADING_EDGE + i] = [(camber - half) * depth, y];
        }
        let [camber, half] = shape[POINTS_PER_SIDE - 1];
        let trailing_edge = [camber * depth, outline[1][1]];
        let last = 2 * POINTS_PER_SIDE;
        (outline[0], outline[last]) = (trailing_edge, trailing_edge);
        if 2.0 * half.value() * thickness.value() < SHARP {
            // A sharp trailing edge has no corners. Those two points move to the middle of each
            // side's last segment, so that no segment has zero length.
            for (corner, next) in [(1, 2), (last - 1, last - 2)] {
                outline[corner] = from_fn(|k| (trailing_edge[k] + outline[next][k]) * 0.5);
            }
        }
        outline
    }

    /// The shape at a relative thickness, divided by that thickness.
    ///
    /// Each coordinate is a cubic Hermite curve in thickness, with the slopes of Fritsch and
    /// Butland (1984), which [`crate::polars`] also uses. The slope is zero at the thinnest and the
    /// thickest airfoil. Beyond them the shape is only scaled, and the two ranges join smoothly.
    fn blend<T: Real>(&self, span: f64, thickness: T) -> [[T; 2]; POINTS_PER_SIDE] {
        let (grid, last) = (&self.thicknesses, self.thicknesses.len() - 1);
        let unblended = |i: usize| self.groups[i].at(span).map(|point| point.map(T::from));
        if thickness.value() <= grid[0] {
            return unblended(0);
        }
        if thickness.value() >= grid[last] {
            return unblended(last);
        }
        let i = interval(grid, thickness.value());
        let near = [i.saturating_sub(1), i, i + 1, (i + 2).min(last)];
        let shapes = near.map(|k| self.groups[k].at(span));
        let steps: [f64; 3] = from_fn(|k| (grid[near[k + 1]] - grid[near[k]]).max(1e-9));
        let (step, t) = (steps[1], (thickness.value() - grid[i]) / steps[1]);
        let inverse_steps = steps.map(f64::recip);
        let blend = |y: [f64; 4]| {
            let secants: [f64; 3] = from_fn(|k| (y[k + 1] - y[k]) * inverse_steps[k]);
            let slopes = [0, 1].map(|k| {
                let (h0, h1, d0, d1) = (steps[k], steps[k + 1], secants[k], secants[k + 1]);
                let weighted = d1 * (2.0 * h1 + h0) + d0 * (h1 + 2.0 * h0);
                if d0 * d1 > 0.0 { 3.0 * (h0 + h1) * d0 * d1 / weighted } else { 0.0 }
            });
            thickness.chain(hermite([y[1], y[2]], slopes, step, t), || {
                let ([a, b], mean) = (slopes, secants[1]);
                a + t * (6.0 * mean - 4.0 * a - 2.0 * b + 3.0 * t * (a + b - 2.0 * mean))
            })
        };
        from_fn(|point| from_fn(|part| blend(from_fn(|k| shapes[k][point][part]))))
    }
}

impl ThicknessGroup {
    /// The shape at a span, interpolated linearly between the group's airfoils.
    fn at(&self, span: f64) -> Shape {
        let above = self.spans.partition_point(|&place| place <= span);
        if above == 0 || above == self.spans.len() {
            return self.shapes[above.saturating_sub(1)];
        }
        let (inner, outer) = (&self.shapes[above - 1], &self.shapes[above]);
        let t = (span - self.spans[above - 1]) / (self.spans[above] - self.spans[above - 1]);
        from_fn(|i| from_fn(|k| inner[i][k] + t * (outer[i][k] - inner[i][k])))
    }
}

/// The angle `a` of a point in the cosine spacing.
fn angle(point: usize) -> f64 {
    PI * point as f64 / (POINTS_PER_SIDE - 1) as f64
}

fn thickness_of(shape: &Shape) -> f64 {
    shape.iter().fold(0.0, |top, [_, half]| f64::max(top, 2.0 * half))
}

/// The relative thickness measured from an airfoil's shape, if it has one.
pub(crate) fn measured_thickness(airfoil: &Airfoil) -> Result<Option<f64>> {
    Ok(shape_of(airfoil)?.as_ref().map(thickness_of))
}

/// An airfoil's resampled shape. One without coordinates is a circle if it is 100 % thick.
fn shape_of(airfoil: &Airfoil) -> Result<Option<Shape>> {
    if airfoil.coordinates.is_empty() {
        let half = |i| if i == POINTS_PER_SIDE - 1 { 0.0 } else { 0.5 * angle(i).sin() };
        let is_circle = airfoil.thickness.is_some_and(|thickness| thickness > 0.99);
        return Ok(is_circle.then(|| from_fn(|i| [0.0, half(i)])));
    }
    let shape = resample(&airfoil.coordinates).ok_or_else(|| {
        Error::input(format!(
            "airfoil `{}`: the coordinates must run from the trailing edge round the leading edge \
             and back, and enclose an area",
            airfoil.name
        ))
    })?;
    Ok(Some(shape))
}

/// An outline at the common points on a unit chord, or `None` if it is not a closed airfoil.
fn resample(points: &[[f64; 2]]) -> Option<Shape> {
    let nose = points.iter().map(|p| p[0]).reduce(f64::min)?;
    let chord = points.iter().map(|p| p[0] - nose).reduce(f64::max)?;
    let first = points.iter().position(|p| p[0] == nose)?;
    let last = points.iter().rposition(|p| p[0] == nose)?;
    let nose = [nose, 0.5 * (points[first][1] + points[last][1])];
    let one = resample_side(nose, chord, points[..=first].iter().rev())?;
    let other = resample_side(nose, chord, points[last..].iter())?;
    // Whichever side lies higher is the suction side, so the points may run either way round.
    let sign = one.iter().zip(&other).map(|(a, b)| a - b).sum::<f64>().signum();
    let shape: Shape =
        from_fn(|i| [0.5 * (one[i] + other[i]), f64::max(0.0, 0.5 * sign * (one[i] - other[i]))]);
    let is_finite = points.iter().flatten().all(|x| x.is_finite());
    (is_finite && thickness_of(&shape) > 1e-4).then_some(shape)
}

/// The heights of one side, whose points run aft from the nose.
fn resample_side<'a>(
    nose: [f64; 2],
    chord: f64,
    side: impl Iterator<Item = &'a [f64; 2]> + Clone,
) -> Option<[f64; POINTS_PER_SIDE]> {
    let length = side.clone().map(|p| p[0] - nose[0]).reduce(f64::max)?;
    if !(chord > 0.0 && length > 0.9 * chord) {
        return None;
    }
    // Heights are interpolated over the angle of the cosine spacing, in which a round nose is
    // smooth. Over `x` its slope would be infinite.
    let (mut angles, mut heights) = (vec![0.0], vec![nose[1] / chord]);
    for &[x, y] in side.filter(|&&point| point != nose) {
        let angle = (1.0 - 2.0 * (x - nose[0]) / length).clamp(-1.0, 1.0).acos().max(1e-9);
        // Points on the face of a blunt trailing edge get no further aft, and are left out.
        if angle > angles[angles.len() - 1] {
            angles.push(angle);
            heights.push(y / chord);
        }
    }
    Some(from_fn(|i| pchip(&angles, &heights, angle(i))))
}

impl Turbine {
    /// The relative thickness along the span, from the airfoils at their positions. It is empty if
    /// any airfoil's thickness is unknown.
    pub fn airfoil_thickness(&self) -> Curve {
        let mut curve = Curve::default();
        for place in &self.blade.airfoils {
            let airfoil = self.airfoils.get(place.airfoil);
            let known = airfoil.and_then(|a| a.thickness.or_else(|| measured_thickness(a).ok()?));
            let Some(thickness) = known else { return Curve::default() };
            if curve.span.last().is_none_or(|&last| place.span > last) {
                curve.span.push(place.span);
                curve.values.push(thickness);
            }
        }
        curve
    }
}
