//! The two sides of a section as smooth functions of the chord fraction.

use bladewright_api::section::Layup;
use bladewright_api::{Error, Real, Result};

use crate::layup::distances;
use crate::section_matrices::Point;

/// Outline points behind this chord fraction may lie on a blunt edge's face, and are left out.
const LAST_KNOT: f64 = 0.99873;

pub struct Surface<T> {
    pub chord: T,
    /// The `y` of the leading edge.
    leading_edge: T,
    form: Form<T>,
}

enum Form<T> {
    /// The suction and the pressure side, as knots of `x` against the square root of the chord
    /// fraction. In that coordinate a round nose is smooth.
    Outline([Vec<Point<T>>; 2]),
    /// The relative thickness of a symmetric stand-in.
    Generic(T),
    /// The relative thickness, the spar's two ends, and the place where the sides meet.
    Polygon(T, [T; 3]),
}

impl<T: Real> Surface<T> {
    pub fn airfoil(layup: &Layup<T>) -> Result<Self> {
        let outline = &layup.outline;
        let foremost =
            |a: &usize, b: &usize| outline[*a][1].value().total_cmp(&outline[*b][1].value());
        let Some(nose) = (0..outline.len()).min_by(foremost) else {
            return Ok(Self::about_axis(layup, Form::Generic(layup.thickness)));
        };
        let leading_edge = outline[nose][1];
        let side = |points: &mut dyn Iterator<Item = &Point<T>>| {
            let mut knots: Vec<Point<T>> = Vec::new();
            for &[x, y] in points {
                let fraction = (y - leading_edge) / layup.chord;
                let advances = |last: &Point<T>| fraction.value() > last[0].value().powi(2) + 1e-9;
                if fraction.value() < LAST_KNOT && knots.last().is_none_or(advances) {
                    knots.push([fraction.sqrt(), x]);
                }
            }
            knots
        };
        let sides = [side(&mut outline[..=nose].iter().rev()), side(&mut outline[nose..].iter())];
        if sides.iter().any(|knots| knots.len() < 3) {
            return Err(Error::input("the outline needs at least three points on each side"));
        }
        Ok(Self { chord: layup.chord, leading_edge, form: Form::Outline(sides) })
    }

    pub fn polygon(layup: &Layup<T>, corners: [T; 3]) -> Self {
        Self::about_axis(layup, Form::Polygon(layup.thickness, corners))
    }

    fn about_axis(layup: &Layup<T>, form: Form<T>) -> Self {
        Self { chord: layup.chord, leading_edge: -layup.pitch_axis * layup.chord, form }
    }

    pub fn is_polygon(&self) -> bool {
        matches!(self.form, Form::Polygon(..))
    }

    /// The points on the suction and the pressure side at the chord fraction `root²`.
    pub fn sides(&self, root: T) -> [Point<T>; 2] {
        let u = root * root;
        let symmetric = |half: T| [half * self.chord, -half * self.chord];
        let sides = match &self.form {
            Form::Outline(sides) => sides.each_ref().map(|knots| interpolate(knots, root)),
            &Form::Generic(thickness) => {
                // The NACA four-digit thickness, and an ellipse with an equally blunt edge.
                let naca = root * 0.2969 - u * (u * (u * (u * 0.1015 - 0.2843) + 0.3516) + 0.126);
                let round = root * (-u + 1.0001).sqrt();
                let roundness = thickness.powi(4) * 2.0 / (thickness.powi(4) + 1.0);
                symmetric(thickness * (naca * 5.0 + (round - naca * 5.0) * roundness))
            }
            &Form::Polygon(thickness, [fore, aft, end]) => {
                // Within rounding of the spar's end the corner itself is meant.
                let past = |distance: T| if distance.value() > 1e-12 { distance } else { T::ZERO };
                let taper = (past(fore - u) + past(u - aft)) / (end - aft);
                symmetric(thickness * (T::ONE - taper) * 0.5)
            }
        };
        sides.map(|x| [x, self.leading_edge + u * self.chord])
    }
}

/// The cubic through knots `[at, value]`, with the slopes of parabolas; straight past the last one.
fn interpolate<T: Real>(knots: &[Point<T>], at: T) -> T {
    let last = knots.len() - 1;
    let step = |k: usize| knots[k + 1][0] - knots[k][0];
    let secant = |k: usize| (knots[k + 1][1] - knots[k][1]) / step(k);
    let slope = |k: usize| match k {
        0 => secant(0),
        _ if k == last => secant(k - 1),
        _ => (secant(k - 1) * step(k) + secant(k) * step(k - 1)) / (step(k - 1) + step(k)),
    };
    let k = knots[1..].partition_point(|knot| knot[0].value() <= at.value());
    let [start, value] = knots[k];
    if k == last {
        return value + slope(k) * (at - start);
    }
    let (t, mean, a, b) = ((at - start) / step(k), secant(k), slope(k), slope(k + 1));
    value + (at - start) * (a + t * (mean * 3.0 - a * 2.0 - b + t * (a + b - mean * 2.0)))
}

/// Turns arc positions into chord fractions.
pub struct ArcToChord<T> {
    /// Knots of the chord fraction over the arc position; none without an outline.
    knots: Vec<Point<T>>,
    /// The length of the outline, m.
    pub perimeter: T,
}

impl<T: Real> ArcToChord<T> {
    pub fn new(layup: &Layup<T>) -> Self {
        let distances = distances(&layup.outline);
        let perimeter = distances[distances.len() - 1];
        let knot = |(point, &distance): (&Point<T>, &T)| {
            [distance / perimeter, point[1] / layup.chord + layup.pitch_axis]
        };
        let mut knots: Vec<_> = layup.outline.iter().zip(&distances).map(knot).collect();
        knots.dedup_by(|next, last| next[0].value() - last[0].value() < 1e-9);
        if knots.len() < 3 {
            // Exact for a flat plate and a circle, and close for an airfoil.
            let perimeter =
                layup.chord * (layup.thickness.powf(1.5) * (std::f64::consts::PI - 2.0) + 2.0);
            return Self { knots: Vec::new(), perimeter };
        }
        Self { knots, perimeter }
    }

    pub fn chord_fraction(&self, arc: T) -> T {
        if self.knots.is_empty() { (arc * 2.0 - 1.0).abs() } else { interpolate(&self.knots, arc) }
    }
}
