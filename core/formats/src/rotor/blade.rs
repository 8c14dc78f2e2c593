//! Converts a blade from other formats to our reference axis, spans and section frame.

use bladewright_api::Result;
use bladewright_api::math::{Matrix6, invert_definite};
use bladewright_turbine::{Blade, Curve, ElasticSection, Turbine};

use crate::text::Text;

/// A curve through the given values, extended to the root and the tip with its first and last
/// value.
pub fn curve(span: &[f64], values: impl IntoIterator<Item = f64>) -> Curve {
    let mut curve = Curve { span: span.to_vec(), values: values.into_iter().collect() };
    if span.first().is_some_and(|first| *first > 0.0) {
        curve.span.insert(0, 0.0);
        curve.values.insert(0, curve.values[0]);
    }
    if span.last().is_some_and(|last| *last < 1.0) {
        curve.span.push(1.0);
        curve.values.push(curve.values[curve.values.len() - 1]);
    }
    curve
}

/// The curve of `z` for a blade on which `z` is proportional to the span.
pub fn straight(length: f64) -> Curve {
    Curve { span: vec![0.0, 1.0], values: vec![0.0, length] }
}

/// The aerodynamic stations of a model with nodes at these spans; root and tip are none.
///
/// The load is taken as linear between stations, and from the last one to zero at the tip. Nodes too
/// far apart for that only describe the geometry. The list is then empty, and the analysis chooses.
pub fn interior(span: &[f64]) -> Vec<f64> {
    let inside: Vec<f64> = span.iter().copied().filter(|span| *span > 0.0 && *span < 1.0).collect();
    let gaps = [&[0.0], &inside[..]].concat();
    let is_fine = gaps.windows(2).all(|pair| pair[1] - pair[0] <= 0.1)
        && inside.last().is_some_and(|&last| last >= 0.965);
    if is_fine { inside } else { Vec::new() }
}

/// The fraction of a line's length at each of its points.
pub fn arc_fractions(points: &[[f64; 3]]) -> Vec<f64> {
    let mut arcs = vec![0.0];
    for (i, pair) in points.windows(2).enumerate() {
        let [x, y, z] = [0, 1, 2].map(|k| pair[1][k] - pair[0][k]);
        arcs.push(arcs[i] + x.hypot(y).hypot(z));
    }
    arcs.iter().map(|arc| arc / arcs[arcs.len() - 1]).collect()
}

/// The unit tangent of the reference axis. It is along `z` if the blade's length is not yet set.
pub fn tangent(blade: &Blade, span: f64) -> [f64; 3] {
    let [from, to] = [-1e-6, 1e-6].map(|step| (span + step).clamp(0.0, 1.0));
    let step = [&blade.prebend, &blade.sweep, &blade.length].map(|own| own.at(to) - own.at(from));
    let length = step[0].hypot(step[1]).hypot(step[2]);
    if step[2] > 0.0 { step.map(|part| part / length) } else { [0.0, 0.0, 1.0] }
}

/// Sets prebend, sweep and pitch axis from a line `[x, y]` through the same `fraction` of every
/// chord, such as the quarter-chord line. The blade's chord and twist must be known.
///
/// Even on an unswept blade, such a line moves fore and aft as the sections shift along their
/// chords. The reference axis is therefore put where each chord crosses the plane `y = 0`. If any
/// crossing is outside 10 to 75 % of its chord, the blade is really swept, and the line itself
/// becomes the axis.
pub fn set_axis(blade: &mut Blade, span: &[f64], line: &[[f64; 2]], fraction: f64) {
    let on_plane = span.iter().zip(line).map(|(&span, &[x, y])| {
        let (sin, cos) = blade.twist.at(span).to_radians().sin_cos();
        [x - y / cos * sin, 0.0, fraction - y / cos / blade.chord.at(span)]
    });
    let mut axis: Vec<[f64; 3]> = on_plane.collect();
    if !axis.iter().all(|point| (0.1..=0.75).contains(&point[2])) {
        axis = line.iter().map(|&[x, y]| [x, y, fraction]).collect();
    }
    // A prebend below 0.1 mm everywhere comes from the rounding of the file's numbers.
    if axis.iter().all(|point| point[0].abs() < 1e-4) {
        axis.iter_mut().for_each(|point| point[0] = 0.0);
    }
    [blade.prebend, blade.sweep, blade.pitch_axis] =
        [0, 1, 2].map(|k| curve(span, axis.iter().map(|point| point[k])));
}

/// Fills a missing thickness curve from the airfoils at their places, if all have a thickness.
pub fn set_thickness(turbine: &mut Turbine) {
    let places = &turbine.blade.airfoils;
    let known = places.iter().map(|place| turbine.airfoils[place.airfoil].thickness);
    if let Some(values) = known.collect::<Option<Vec<f64>>>()
        && turbine.blade.thickness.is_empty()
    {
        let span: Vec<f64> = places.iter().map(|place| place.span).collect();
        turbine.blade.thickness = curve(&span, values);
    }
}

/// The places at which a table of sections is turned to the blade's twist, each as a row and the
/// share of the way to the next. `turn` gives the angle at such a place, deg.
///
/// Matrices are later interpolated in the turned frame, which is right only while the angle changes
/// little between them. Places are therefore added between rows that lie far apart.
pub fn places_to_turn(spans: &[f64], turn: impl Fn(usize, f64) -> f64) -> Vec<(usize, f64)> {
    const FAR_APART: f64 = 0.05;
    const SPACING: f64 = 0.02;
    const SMALL_TURN: f64 = 0.1;
    let mut places = Vec::new();
    for (row, span) in spans.iter().enumerate() {
        places.push((row, 0.0));
        let gap = spans.get(row + 1).map_or(0.0, |next| next - span);
        if (FAR_APART..=1.0).contains(&gap) {
            let pieces = (gap / SPACING).ceil();
            let shares = (1..pieces as u32).map(|piece| f64::from(piece) / pieces);
            let turns = |share| (turn(row, share) - turn(row, 0.0)).abs() > SMALL_TURN;
            if shares.clone().any(turns) {
                places.extend(shares.map(|share| (row, share)));
            }
        }
    }
    places
}

/// The value at a share of the way from one row to the next.
pub fn between(value: impl Fn(usize) -> f64, row: usize, share: f64) -> f64 {
    if share == 0.0 { value(row) } else { value(row) + share * (value(row + 1) - value(row)) }
}

pub fn diagonal(values: [f64; 6]) -> Matrix6 {
    std::array::from_fn(|i| std::array::from_fn(|j| if i == j { values[i] } else { 0.0 }))
}

/// Makes a section's stiffness and mass matrix exactly symmetric, and checks them. Errors name
/// `line`.
pub fn section(
    text: &Text,
    line: usize,
    span: f64,
    matrices: [Matrix6; 2],
) -> Result<ElasticSection> {
    let [stiffness, mass]: [Matrix6; 2] = matrices
        .map(|m| std::array::from_fn(|i| std::array::from_fn(|j| 0.5 * (m[i][j] + m[j][i]))));
    if !(0.0..=1.0).contains(&span) {
        return Err(text.error(line, format!("the position {span} is not a fraction from 0 to 1")));
    }
    if invert_definite(&stiffness).is_none() {
        let cause = "the section's stiffness is not positive definite; no stiffness may be zero";
        return Err(text.error(line, cause));
    }
    if mass[0][0] < 0.0 || !mass.as_flattened().iter().all(|x| x.is_finite()) {
        return Err(text.error(line, "the section's mass is negative or out of range"));
    }
    Ok(ElasticSection { span, stiffness, mass })
}
