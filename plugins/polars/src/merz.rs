//! Merz's piecewise polar from a few characteristic points, as in Perfiliev (2013), section 2.1.1.
//!
//! Angles `α` are in degrees. From the zero-lift angle `α0` upwards, the lift has four pieces, each
//! tangent to the next:
//!
//! - the line `cl = slope (α - α0)`,
//! - a circular arc that ends level at the peak `(αs, max_lift)`,
//! - a cubic from there to the post-stall point,
//! - a line on to the lift in deep stall, at 40 degrees.
//!
//! With `x = |α - αd| / (αs - αd)`, where `αd` is the angle of least drag, the drag up to stall is
//!
//! ```text
//! cd = min_drag + (stall_drag - min_drag) (x² / 4 + 3 x⁴ / 4).
//! ```
//!
//! Beyond stall it is a line to the drag at 40 degrees, and a parabola rounds the corner between
//! the two. The lift is antisymmetric about `α0`, and the drag symmetric about `αd`.

use bladewright_api::math::{hermite, pchip};
use bladewright_api::polar::{PolarRequest, PolarSweeps, Sweep};
use bladewright_api::{Error, Model, PolarModel, Result, make};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// The angle at which the model ends, deg. The host extends the polar from there to 180 degrees.
const DEEP_STALL: f64 = 40.0;
/// The width over which the corner in drag at stall is rounded, deg.
const CORNER: f64 = 2.0;
/// From this thickness on, a section without options is a cylinder.
const CYLINDER_THICKNESS: f64 = 0.9;
const CYLINDER_DRAG: f64 = 0.5;

// Round figures that are typical of clean wind turbine airfoils at Reynolds numbers of some millions.
const THICKNESS: [f64; 8] = [0.15, 0.18, 0.21, 0.25, 0.30, 0.35, 0.40, 0.50];
const ZERO_LIFT_ANGLE: [f64; 8] = [-3.8, -3.8, -3.8, -3.3, -2.4, -1.7, -1.4, -1.0];
const LIFT_SLOPE: [f64; 8] = [0.112, 0.114, 0.118, 0.122, 0.125, 0.125, 0.115, 0.09];
const MAX_LIFT: [f64; 8] = [1.42, 1.45, 1.45, 1.46, 1.52, 1.58, 1.55, 1.3];
const MIN_DRAG: [f64; 8] = [0.0052, 0.0055, 0.006, 0.0068, 0.008, 0.0098, 0.0125, 0.03];
const STALL_DRAG_RISE: [f64; 8] = [0.022, 0.022, 0.022, 0.022, 0.022, 0.025, 0.035, 0.07];

/// The characteristic points. Those left out follow from the airfoil's thickness and the others.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct MerzOptions {
    /// The angle of attack of zero lift, deg.
    pub zero_lift_angle: Option<f64>,
    /// The slope of lift in attached flow, per degree.
    pub lift_slope: Option<f64>,
    /// The lift coefficient at the peak.
    pub max_lift: Option<f64>,
    /// The angle of the peak, deg. By default 3.5 deg after the straight line reaches `max_lift`.
    pub stall_angle: Option<f64>,
    /// The angle at which the drop after the peak ends, deg. By default 10 deg after the peak.
    pub post_stall_angle: Option<f64>,
    /// The lift coefficient there. By default 0.8 of `max_lift`.
    pub post_stall_lift: Option<f64>,
    /// The lift coefficient at 40 deg. By default 0.7 of `max_lift`.
    pub deep_stall_lift: Option<f64>,
    /// The least drag coefficient.
    pub min_drag: Option<f64>,
    /// The angle of least drag, deg. By default 0.
    pub min_drag_angle: Option<f64>,
    /// The drag coefficient at the lift peak.
    pub stall_drag: Option<f64>,
    /// The drag coefficient at 40 deg. By default 0.75.
    pub deep_stall_drag: Option<f64>,
}

/// Merz's piecewise polar. It does not depend on the Reynolds number and has no moment.
#[derive(Clone, Debug)]
pub struct Merz(MerzOptions);

impl Model for Merz {
    const NAME: &'static str = "merz";
    const SUMMARY: &'static str = "Piecewise polar from a few points, or from thickness alone";
    type Options = MerzOptions;

    fn new(options: MerzOptions) -> Result<Self> {
        let o = &options;
        for (key, value, low, high) in [
            ("zero_lift_angle", o.zero_lift_angle, -15.0, 15.0),
            ("lift_slope", o.lift_slope, 0.01, 0.3),
            ("max_lift", o.max_lift, 0.1, 4.0),
            ("stall_angle", o.stall_angle, 1.0, 35.0),
            ("post_stall_angle", o.post_stall_angle, 1.0, DEEP_STALL - 1.0),
            ("post_stall_lift", o.post_stall_lift, 0.0, 4.0),
            ("deep_stall_lift", o.deep_stall_lift, 0.0, 4.0),
            ("min_drag", o.min_drag, 0.0, 1.0),
            ("min_drag_angle", o.min_drag_angle, -15.0, 15.0),
            ("stall_drag", o.stall_drag, 0.0, 1.0),
            ("deep_stall_drag", o.deep_stall_drag, 0.0, 2.0),
        ] {
            if let Some(value) = value.filter(|value| !(low..=high).contains(value)) {
                return Err(Error::input(format!(
                    "`{key}` is {value}, but must be from {low} to {high}; angles are in degrees"
                )));
            }
        }
        Ok(Self(options))
    }
}

impl PolarModel for Merz {
    fn polars(&self, request: &PolarRequest) -> Result<PolarSweeps> {
        let thickness = request.thickness;
        if !(thickness > 0.0 && thickness < 1.5) {
            return Err(Error::input(format!(
                "`merz` needs the airfoil's thickness as a fraction of the chord, not {thickness}"
            )));
        }
        let mut notes = Vec::new();
        let uses_defaults = self.0 == MerzOptions::default();
        let rows: Vec<[f64; 3]> = if uses_defaults && thickness >= CYLINDER_THICKNESS {
            vec![[-180.0, 0.0, CYLINDER_DRAG], [180.0, 0.0, CYLINDER_DRAG]]
        } else {
            if uses_defaults && !(0.14..=0.51).contains(&thickness) {
                notes.push(format!(
                    "the defaults of `merz` cover thicknesses from 0.15 to 0.5; at {thickness:.3} \
                     the nearest are used"
                ));
            }
            let curves = Curves::new(&self.0, thickness)?;
            curves.angles().iter().map(|&a| [a, curves.lift(a), curves.drag(a)]).collect()
        };
        let sweep = |&reynolds: &f64| {
            make!(Sweep {
                reynolds,
                angles: rows.iter().map(|row| row[0].to_radians()).collect(),
                lift: rows.iter().map(|row| row[1]).collect(),
                drag: rows.iter().map(|row| row[2]).collect(),
                moment: vec![0.0; rows.len()],
            })
        };
        Ok(make!(PolarSweeps { sweeps: request.reynolds.iter().map(sweep).collect(), notes }))
    }
}

/// A characteristic point, with its angle in degrees.
#[derive(Clone, Copy)]
struct Point {
    angle: f64,
    value: f64,
}

/// The characteristic points of one airfoil.
struct Curves {
    zero_lift_angle: f64,
    lift_slope: f64,
    peak: Point,
    post_stall: Point,
    deep_stall_lift: f64,
    min_drag: Point,
    stall_drag: f64,
    deep_stall_drag: f64,
}

impl Curves {
    fn new(options: &MerzOptions, thickness: f64) -> Result<Self> {
        let typical = |values: [f64; 8]| pchip(&THICKNESS, &values, thickness);
        let zero_lift_angle = options.zero_lift_angle.unwrap_or(typical(ZERO_LIFT_ANGLE));
        let lift_slope = options.lift_slope.unwrap_or(typical(LIFT_SLOPE));
        let max_lift = options.max_lift.unwrap_or(typical(MAX_LIFT));
        let min_drag = options.min_drag.unwrap_or(typical(MIN_DRAG));
        let earliest = zero_lift_angle + max_lift / lift_slope;
        let stall = options.stall_angle.unwrap_or(earliest + 3.5);
        let curves = Self {
            zero_lift_angle,
            lift_slope,
            peak: Point { angle: stall, value: max_lift },
            post_stall: Point {
                angle: options.post_stall_angle.unwrap_or((stall + 10.0).min(DEEP_STALL - 1.0)),
                value: options.post_stall_lift.unwrap_or(0.8 * max_lift),
            },
            deep_stall_lift: options.deep_stall_lift.unwrap_or(0.7 * max_lift),
            min_drag: Point { angle: options.min_drag_angle.unwrap_or(0.0), value: min_drag },
            stall_drag: options.stall_drag.unwrap_or(min_drag + typical(STALL_DRAG_RISE)),
            deep_stall_drag: options.deep_stall_drag.unwrap_or(0.75),
        };
        let latest = earliest + max_lift / lift_slope * 0.95;
        let fault = if !(stall > earliest && stall < latest) {
            format!(
                "`stall_angle` is {stall:.1}, but with this `zero_lift_angle`, `lift_slope` and \
                 `max_lift` it must be between {earliest:.1} and {latest:.1}"
            )
        } else if !(curves.min_drag.angle < stall && stall + 1.0 <= curves.post_stall.angle) {
            format!(
                "`stall_angle` ({stall:.1}) must be above `min_drag_angle`, and at least 1 deg \
                 below `post_stall_angle`"
            )
        } else if curves.post_stall.value > max_lift {
            format!("`post_stall_lift` exceeds `max_lift` ({max_lift:.2})")
        } else if ![min_drag, curves.stall_drag, curves.deep_stall_drag].is_sorted() {
            "`min_drag`, `stall_drag` and `deep_stall_drag` must ascend".into()
        } else {
            return Ok(curves);
        };
        Err(Error::input(fault))
    }

    /// The angles of the table: every half degree from -12 to 24, every two degrees beyond, and the
    /// peak.
    fn angles(&self) -> Vec<f64> {
        let halves = (-80..-24).step_by(4).chain(-24..48).chain((48..=80).step_by(4));
        let grid = halves.map(|half| 0.5 * f64::from(half));
        let clear = grid.filter(|angle| (angle - self.peak.angle).abs() > 0.1);
        let mut angles: Vec<f64> = clear.chain([self.peak.angle]).collect();
        angles.sort_by(f64::total_cmp);
        angles
    }

    /// A line, a circular arc to the peak, a cubic and a line, each tangent to the next.
    fn lift(&self, angle: f64) -> f64 {
        if angle < self.zero_lift_angle {
            return -self.lift(2.0 * self.zero_lift_angle - angle);
        }
        let (peak, post) = (self.peak, self.post_stall);
        let line = |angle: f64| self.lift_slope * (angle - self.zero_lift_angle);
        let (sin, cos) = self.lift_slope.atan().sin_cos();
        let radius = (line(peak.angle) - peak.value) / (self.lift_slope * sin + cos - 1.0);
        let deep_slope = (self.deep_stall_lift - post.value) / (DEEP_STALL - post.angle);
        let past = angle - peak.angle;
        if past < -radius * sin {
            line(angle)
        } else if past <= 0.0 {
            peak.value - radius + (radius * radius - past * past).sqrt()
        } else if angle < post.angle {
            let step = post.angle - peak.angle;
            hermite([peak.value, post.value], [0.0, deep_slope], step, past / step)
        } else {
            post.value + deep_slope * (angle - post.angle)
        }
    }

    /// A quartic to the lift peak, then a parabola that rounds the corner into a line.
    fn drag(&self, angle: f64) -> f64 {
        let reach = self.peak.angle - self.min_drag.angle;
        let rise = self.stall_drag - self.min_drag.value;
        let past = (angle - self.min_drag.angle).abs() - reach;
        if past <= 0.0 {
            let square = (1.0 + past / reach).powi(2);
            return self.min_drag.value + rise * square * (0.25 + 0.75 * square);
        }
        let (start_slope, length) = (3.5 * rise / reach, DEEP_STALL - self.peak.angle);
        let ramp = |x: f64| if x < CORNER { 0.5 * x * x / CORNER } else { x - 0.5 * CORNER };
        let missing = self.deep_stall_drag - self.stall_drag - start_slope * length;
        self.stall_drag + start_slope * past + missing * ramp(past) / ramp(length)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sweep(options: MerzOptions, thickness: f64) -> Result<Sweep> {
        let request = make!(PolarRequest { thickness, reynolds: vec![3e6] });
        Ok(Merz::new(options)?.polars(&request)?.sweeps.remove(0))
    }

    #[test]
    fn the_curves_pass_through_the_given_points() {
        let options = r#"{"zero_lift_angle": -3, "lift_slope": 0.11, "max_lift": 1.4,
            "stall_angle": 13, "post_stall_angle": 20, "post_stall_lift": 1.0,
            "deep_stall_lift": 1.1, "min_drag": 0.007, "min_drag_angle": 1, "stall_drag": 0.03,
            "deep_stall_drag": 0.8}"#;
        let curves = Curves::new(&serde_json::from_str(options).unwrap(), 0.2).unwrap();
        for (angle, lift) in
            [(-19.0, -1.4), (-3.0, 0.0), (2.0, 0.55), (13.0, 1.4), (20.0, 1.0), (40.0, 1.1)]
        {
            assert!((curves.lift(angle) - lift).abs() < 1e-12, "lift at {angle}");
        }
        for (angle, drag) in [(-11.0, 0.03), (1.0, 0.007), (13.0, 0.03), (40.0, 0.8)] {
            assert!((curves.drag(angle) - drag).abs() < 1e-12, "drag at {angle}");
        }
    }

    #[test]
    fn default_airfoils_have_no_corners_and_lose_efficiency_with_thickness() {
        let mut thinner = 180.0;
        for percent in 15..=50 {
            let thickness = f64::from(percent) / 100.0;
            let curves = Curves::new(&MerzOptions::default(), thickness).unwrap();
            for curve in [Curves::lift, Curves::drag] {
                let values: Vec<f64> =
                    (-4000..4000).map(|i| curve(&curves, f64::from(i) / 100.0)).collect();
                assert!(values.windows(3).all(|v| (v[0] - 2.0 * v[1] + v[2]).abs() < 5e-6));
            }
            let table = sweep(MerzOptions::default(), thickness).unwrap();
            let ratios = table.lift.iter().zip(&table.drag).map(|(l, d)| l / d);
            assert!(ratios.clone().all(f64::is_finite), "{percent} %");
            let best = ratios.fold(0.0, f64::max);
            assert!(best > 20.0 && best < thinner, "{percent} %: {best}");
            thinner = best;
        }
    }

    #[test]
    fn a_round_section_is_a_cylinder() {
        let table = sweep(MerzOptions::default(), 1.0).unwrap();
        assert_eq!((table.lift, table.drag), (vec![0.0; 2], vec![0.5; 2]));
    }

    #[test]
    fn impossible_points_name_their_option() {
        for (options, key) in [
            (MerzOptions { lift_slope: Some(6.3), ..Default::default() }, "lift_slope"),
            (MerzOptions { stall_angle: Some(5.0), ..Default::default() }, "stall_angle"),
            (MerzOptions { stall_drag: Some(0.001), ..Default::default() }, "stall_drag"),
        ] {
            assert!(sweep(options, 0.21).unwrap_err().message.contains(key));
        }
    }
}
