//! Extends a polar through deep stall and reversed flow to angles of attack of ±180 deg.
//!
//! The last given row is taken as the start of deep stall. From there, lift and drag approach those
//! of a [`FlatPlate`] by the method of [`viterna`] or [`Montgomerie`]. Negative angles are extended
//! in the same way, on the table of the airfoil turned upside down.
//!
//! The moment about the quarter chord follows from the centre of pressure `x_cp` (AIAA 2008-6025,
//! equation 15):
//!
//! ```text
//! Cm = -Cn (x_cp - 0.25),   Cn = Cl cos α + Cd sin α
//! ```
//!
//! `x_cp` moves linearly with `α` from its value at the last row to 0.5 at 90 deg and 0.75 at 180
//! deg.

use std::f64::consts::{FRAC_PI_2, PI, SQRT_2, TAU};

use bladewright_api::math::linear;
use bladewright_api::{Error, Result};

use super::Extension;
use super::rows::{CoefficientTable, LiftLine};
use crate::Turbine;

const DEGREE: f64 = PI / 180.0;
/// The lift in reversed flow as a fraction of that in forward flow, as in NREL's AirfoilPrep.
const REVERSED_LIFT: f64 = 0.7;

/// In Montgomerie's method, the lift slope with the trailing edge first over that with the nose first.
const REVERSED_SLOPE: f64 = 0.8;
/// How far its lift at 170 deg lies below that at 180 deg. QBlade lets this grow with the Reynolds
/// number, to this value at 3.5e6. Published tables have about as much at any Reynolds number.
const REVERSED_STALL_LIFT: f64 = 0.8;

/// Viterna and Corrigan's drag at 90 deg: `Cd_max = 1.11 + 0.018 AR`. The aspect ratio `AR` is the
/// tip radius over the chord at 75 % span, and counts as at most 50.
pub fn max_drag(turbine: &Turbine) -> f64 {
    let radius = turbine.hub_radius + turbine.blade.length.at(1.0);
    1.11 + 0.018 * (radius / turbine.blade.chord.at(0.75)).min(50.0)
}

/// Extends a table to ±180 deg, and keeps its given rows. A table whose rows are all equal is a
/// cylinder, and stays constant.
pub fn extend(
    mut rows: CoefficientTable,
    method: Extension,
    max_drag: f64,
    notes: &mut Vec<String>,
) -> Result<CoefficientTable> {
    let (low, high) = (rows.angles[0], rows.angles[rows.angles.len() - 1]);
    let first = rows.values[0];
    if (low, high) == (-PI, PI) {
        return Ok(rows);
    }
    if rows.values.iter().all(|row| *row == first) {
        return Ok(CoefficientTable { angles: vec![-PI, PI], values: vec![first; 2], ..rows });
    }
    if high < 4.0 * DEGREE {
        return Err(Error::input(format!(
            "its polar ends at {:.2} deg, too early to be extended; give it up to stall, and \
             check the unit of its angles",
            high / DEGREE
        )));
    }
    // Both methods need an end row that is well away from zero, where Viterna's lift is singular. A
    // table with too few negative angles is first continued as attached flow.
    if low > -4.0 * DEGREE {
        let start = -10.0 * DEGREE;
        let slope = rows.lift_line().map_or(TAU, |line| line.slope);
        rows.angles.insert(0, start);
        rows.values.insert(0, [first[0] + slope * (start - low), 2.0 * first[1], first[2]]);
        notes.push(format!(
            "its polar starts at {:.1} deg; attached flow is assumed down to -10 deg",
            low / DEGREE
        ));
    }
    let drag = rows.column(1);
    let plate = FlatPlate {
        max_drag: drag.iter().copied().fold(max_drag, f64::max),
        min_drag: drag.iter().copied().fold(f64::MAX, f64::min).max(1e-3),
    };
    let mut rows =
        extend_to_180(extend_to_180(rows, method, plate).mirrored(), method, plate).mirrored();
    let last = rows.values.len() - 1;
    // -180 and 180 deg are the same angle, so they must have the same coefficients.
    let (from, to) = if low == -PI { (0, last) } else { (last, 0) };
    rows.values[to] = rows.values[from];
    Ok(rows)
}

/// The airfoil in fully separated flow:
///
/// ```text
/// Cl = Cd_max sin α cos α
/// Cd = Cd_max sin² α + 2 Cd_min cos² α
/// ```
#[derive(Clone, Copy)]
struct FlatPlate {
    max_drag: f64,
    min_drag: f64,
}

impl FlatPlate {
    fn lift(self, angle: f64) -> f64 {
        0.5 * self.max_drag * (2.0 * angle).sin()
    }

    /// The factor 2 is an assumption for reversed flow, in which the blunt nose leaves a wide wake.
    fn drag(self, angle: f64) -> f64 {
        self.max_drag * angle.sin().powi(2) + 2.0 * self.min_drag * angle.cos().powi(2)
    }
}

/// Adds rows from the last one, which is at a positive angle, to 180 deg.
fn extend_to_180(
    mut rows: CoefficientTable,
    method: Extension,
    plate: FlatPlate,
) -> CoefficientTable {
    let last = rows.angles.len() - 1;
    let (end, [lift, drag, moment]) = (rows.angles[last], rows.values[last]);
    let transition = Montgomerie::fit(&rows, plate);
    let degrees = (2..30).step_by(2).chain((30..=180).step_by(5));
    let angles = degrees.map(|degrees| f64::from(degrees).to_radians());
    for angle in angles.filter(|&angle| angle > end + 0.5 * DEGREE || (angle == PI && end < PI)) {
        let forces = match method {
            // The table already reaches deep stall. Its difference from the flat plate fades
            // linearly to nothing at 180 deg.
            _ if end > 80.0 * DEGREE => {
                let fade = (PI - angle) / (PI - end);
                let drag = plate.drag(angle) * (1.0 + fade * (drag / plate.drag(end) - 1.0));
                [plate.lift(angle) + fade * (lift - plate.lift(end)), drag]
            }
            Extension::Viterna => viterna(end, [lift, drag], plate, angle),
            Extension::Montgomerie => transition.at(angle),
        };
        // The moment blends from the last row's arm to the flat plate's. If the last row has almost
        // no normal force, its arm is undefined and its moment is used as it is.
        let normal = |[lift, drag]: [f64; 2], angle: f64| lift * angle.cos() + drag * angle.sin();
        let (normal_force, last_normal_force) = (normal(forces, angle), normal([lift, drag], end));
        let target = if end > 80.0 * DEGREE { PI } else { FRAC_PI_2 };
        let fade = ((target - angle) / (target - end)).max(0.0);
        let moment_at_last_arm = if last_normal_force > 0.2 {
            moment * normal_force / last_normal_force
        } else {
            moment
        };
        let arm = 0.25 * angle.max(target) / FRAC_PI_2;
        rows.angles.push(angle);
        rows.values.push([
            forces[0],
            forces[1],
            fade * moment_at_last_arm - (1.0 - fade) * normal_force * arm,
        ]);
    }
    rows
}

/// Viterna and Corrigan's lift and drag. They pass through the last row, `Cl_s` and `Cd_s` at the
/// angle `α_s`, and hold up to 90 deg:
///
/// ```text
/// Cl = Cd_max sin α cos α + A2 cos² α / sin α
/// Cd = Cd_max sin² α + B2 cos α
/// A2 = (Cl_s - Cd_max sin α_s cos α_s) sin α_s / cos² α_s
/// B2 = (Cd_s - Cd_max sin² α_s) / cos α_s
/// ```
///
/// Beyond 90 deg the drag is the flat plate's and the lift is `-0.7 Cl(180 deg - α)`. Over the last
/// `α_s` before 180 deg, the lift falls linearly to zero.
fn viterna(end: f64, [lift, drag]: [f64; 2], plate: FlatPlate, angle: f64) -> [f64; 2] {
    let a2 = (lift - plate.lift(end)) * end.sin() / end.cos().powi(2);
    let b2 = (drag - plate.max_drag * end.sin().powi(2)) / end.cos();
    let lift_at = |angle: f64| plate.lift(angle) + a2 * angle.cos().powi(2) / angle.sin();
    if angle <= FRAC_PI_2 {
        return [lift_at(angle), plate.max_drag * angle.sin().powi(2) + b2 * angle.cos()];
    }
    let reversed = PI - angle;
    [-REVERSED_LIFT * lift_at(reversed.max(end)) * (reversed / end).min(1.0), plate.drag(angle)]
}

/// Montgomerie's method, which blends attached and separated flow by a weight `f`:
///
/// ```text
/// f  = 1 / (1 + k (α - α_onset)⁴)
/// Cl = f Cl_att + (1 - f) Cl_sep
/// Cd = f (Cd_min + 0.13 |Cl_att - Cl|) + (1 - f) Cd_plate
/// ```
///
/// `Cl_att` is the attached-flow line, `Cl_sep` is [`Self::separated_lift`], and `Cd_plate` is the
/// drag of the [`FlatPlate`].
///
/// Near 180 deg the flow attaches again, with the trailing edge first. A second weight of the same
/// form, in the angle `180 deg - α`, blends the lift into [`Self::reversed_lift`].
struct Montgomerie {
    plate: FlatPlate,
    line: LiftLine,
    forward: Transition,
    reversed: Transition,
    /// The angle of the table's last row.
    end: f64,
    /// The coefficients of that row.
    last: [f64; 3],
}

/// The weight `f` of attached flow, which is 1 up to the onset.
#[derive(Default)]
struct Transition {
    onset: f64,
    k: f64,
}

impl Transition {
    /// Passes through two pairs of angle and weight. The bounds keep it finite for a table that ends
    /// in attached flow.
    fn through([(before, early), (end, late)]: [(f64, f64); 2]) -> Self {
        let [early, late] =
            [early, late].map(|f| 1.0 / if f > 0.01 { f.min(0.9) } else { 0.01 } - 1.0);
        let ratio = (early / late).powf(0.25).clamp(0.1, 0.6);
        let onset = (before - ratio * end) / (1.0 - ratio);
        Self { onset, k: late / (end - onset).powi(4) }
    }

    fn weight(&self, angle: f64) -> f64 {
        1.0 / (1.0 + self.k * (angle - self.onset).max(0.0).powi(4))
    }
}

impl Montgomerie {
    /// Fits the forward weight to the lift at the last row and 4 deg before it. Reversed flow stalls
    /// at 170 deg, and is fully separated at 155 deg.
    fn fit(rows: &CoefficientTable, plate: FlatPlate) -> Self {
        let (end, last) = (rows.angles[rows.angles.len() - 1], rows.values[rows.angles.len() - 1]);
        let line = rows.lift_line().unwrap_or(LiftLine { slope: TAU, zero_lift_angle: 0.0 });
        let (forward, reversed) = Default::default();
        let (mut fit, lift) = (Self { plate, line, forward, reversed, end, last }, rows.column(0));
        fit.forward = Transition::through([end - 4.0 * DEGREE, end].map(|angle| {
            let separated = fit.separated_lift(angle);
            (angle, (linear(&rows.angles, &lift, angle) - separated) / (line.at(angle) - separated))
        }));
        let stall = 170.0 * DEGREE;
        let (separated, peak) =
            (fit.separated_lift(stall), fit.separated_lift(PI) - REVERSED_STALL_LIFT);
        let attached = (peak - separated) / (fit.reversed_lift(stall) - separated);
        fit.reversed = Transition::through([(PI - stall, attached), (25.0 * DEGREE, 0.0)]);
        fit
    }

    /// The lift in separated flow: that of a flat plate, corrected for camber through the zero-lift
    /// angle `α0`, and for the round nose through the constant 0.08.
    ///
    /// ```text
    /// Cl_sep = (1 + √2 Cl_att(0) sin α) Cd_max sin β cos β,   β = α - 0.08 sin α - α0 cos α
    /// ```
    fn separated_lift(&self, angle: f64) -> f64 {
        let (sin, cos) = angle.sin_cos();
        let shifted = angle - 0.08 * sin - self.line.zero_lift_angle * cos;
        (1.0 + SQRT_2 * self.line.at(0.0) * sin) * self.plate.lift(shifted)
    }

    /// The attached-flow line with the trailing edge first. It meets the separated lift at 180 deg.
    fn reversed_lift(&self, angle: f64) -> f64 {
        self.separated_lift(PI) + REVERSED_SLOPE * self.line.slope * (angle - PI)
    }

    fn at(&self, angle: f64) -> [f64; 2] {
        let blend = |angle: f64| {
            let f = self.forward.weight(angle);
            let lift = f * self.line.at(angle) + (1.0 - f) * self.separated_lift(angle);
            let attached_drag = self.plate.min_drag + 0.13 * (self.line.at(angle) - lift).abs();
            (f, lift, f * attached_drag + (1.0 - f) * self.plate.drag(angle))
        };
        let ((f, lift, drag), (end_f, end_lift, end_drag)) = (blend(angle), blend(self.end));
        // The formulas do not pass exactly through the last row. The difference is added back, and
        // fades with `f`.
        let fade = f / end_f;
        let lift = lift + fade * (self.last[0] - end_lift);
        [
            lift + self.reversed.weight(PI - angle) * (self.reversed_lift(angle) - lift),
            drag * (1.0 + fade * (self.last[1] / end_drag - 1.0)),
        ]
    }
}
