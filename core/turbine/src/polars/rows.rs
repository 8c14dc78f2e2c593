//! A checked table of lift, drag and moment against the angle of attack, at one Reynolds number.

use std::f64::consts::{PI, TAU};

use bladewright_api::math::linear;
use bladewright_api::polar::Sweep;
use bladewright_api::{Error, Result, make};

/// Angles closer than this are one angle, rad.
pub const SAME_ANGLE: f64 = 1e-9;
/// A table that ends this near 180 deg is meant to end there; some stop at 3.14 rad.
const NEAR_HALF_TURN: f64 = 0.005;

/// Lift, drag and moment at strictly ascending angles. There is at least one row.
#[derive(Clone, Debug, PartialEq)]
pub struct CoefficientTable {
    pub reynolds: f64,
    pub angles: Vec<f64>,
    pub values: Vec<[f64; 3]>,
}

/// The attached-flow line of a lift curve: `Cl = slope (α - zero_lift_angle)`.
#[derive(Clone, Copy, Debug)]
pub struct LiftLine {
    /// The lift slope, per radian.
    pub slope: f64,
    pub zero_lift_angle: f64,
}

impl LiftLine {
    pub fn at(self, angle: f64) -> f64 {
        self.slope * (angle - self.zero_lift_angle)
    }
}

impl CoefficientTable {
    /// Sorts a sweep and merges its repeated angles. A missing moment is zero.
    pub fn checked(sweep: &Sweep, notes: &mut Vec<String>) -> Result<Self> {
        let Sweep { angles, lift, drag, moment, .. } = sweep;
        let count = angles.len();
        let lengths =
            [lift.len(), drag.len(), if moment.is_empty() { count } else { moment.len() }];
        if count == 0 || lengths != [count; 3] {
            return Err(Error::input("a polar needs one lift and drag for each of its angles"));
        }
        let mut numbers = angles.iter().chain(lift).chain(drag).chain(moment);
        if !(numbers.all(|x| x.is_finite()) && sweep.reynolds.is_finite()) {
            return Err(Error::input("a polar holds a number that is not finite"));
        }
        let is_from_zero = angles.iter().all(|angle| (0.0..TAU + NEAR_HALF_TURN).contains(angle));
        let wrap = |&a: &f64| if is_from_zero && a > PI + NEAR_HALF_TURN { a - TAU } else { a };
        let angles: Vec<f64> = angles.iter().map(wrap).collect();
        if let Some(angle) = angles.iter().find(|angle| angle.abs() > PI + NEAR_HALF_TURN) {
            return Err(Error::input(format!(
                "a polar reaches {:.1} deg, beyond 180; check the unit of its angles",
                angle.to_degrees()
            )));
        }
        if drag.iter().any(|&drag| drag < 0.0) {
            notes.push("a polar has negative drag, which is used as given".into());
        }

        let row = |i: usize| [lift[i], drag[i], moment.get(i).copied().unwrap_or(0.0)];
        let mut sorted: Vec<_> = (0..count).map(|i| (angles[i].clamp(-PI, PI), row(i))).collect();
        sorted.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut rows = Self { reynolds: sweep.reynolds, angles: Vec::new(), values: Vec::new() };
        for same in sorted.chunk_by(|a, b| b.0 - a.0 < SAME_ANGLE) {
            let (angle, mut values) = same[0];
            if same.iter().any(|other| other.1 != values) {
                let degrees = angle.to_degrees();
                notes.push(format!(
                    "a polar has differing rows at {degrees:.2} deg; their mean is used"
                ));
                let sum = |k: usize| same.iter().map(|other| other.1[k]).sum::<f64>();
                values = std::array::from_fn(|k| sum(k) / same.len() as f64);
            }
            rows.angles.push(angle);
            rows.values.push(values);
        }
        for (end, limit) in [(0, -PI), (rows.angles.len() - 1, PI)] {
            if (rows.angles[end] - limit).abs() < NEAR_HALF_TURN {
                rows.angles[end] = limit;
            }
        }
        Ok(rows)
    }

    /// One coefficient at every angle: 0 is lift, 1 drag and 2 moment.
    pub fn column(&self, k: usize) -> Vec<f64> {
        self.values.iter().map(|row| row[k]).collect()
    }

    pub fn sweep(&self) -> Sweep {
        let [lift, drag, moment] = [0, 1, 2].map(|k| self.column(k));
        make!(Sweep { reynolds: self.reynolds, angles: self.angles.clone(), lift, drag, moment })
    }

    /// The table of the airfoil turned upside down.
    pub fn mirrored(&self) -> Self {
        Self {
            reynolds: self.reynolds,
            angles: self.angles.iter().rev().map(|angle| -angle).collect(),
            values: self.values.iter().rev().map(|&[l, d, m]| [-l, d, -m]).collect(),
        }
    }

    /// The line through the lift at -4 and 4 deg, or at the table's ends if they are nearer. It is
    /// `None` if the slope is at most 1 per radian, which is too flat for attached flow.
    pub fn lift_line(&self) -> Option<LiftLine> {
        let (reach, lift) = (4.0_f64.to_radians(), self.column(0));
        let ends = (self.angles[0], self.angles[self.angles.len() - 1]);
        let [low, high] = [-reach, reach].map(|angle| angle.clamp(ends.0, ends.1));
        let [from, to] = [low, high].map(|angle| linear(&self.angles, &lift, angle));
        let slope = (to - from) / (high - low);
        (slope > 1.0).then(|| LiftLine { slope, zero_lift_angle: low - from / slope })
    }
}
