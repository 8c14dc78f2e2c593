//! Airfoil polars: the tables that aerodynamic models read, and the models that make them.

use std::f64::consts::{PI, TAU};

use crate::data::fixed_record;
use crate::math::{hermite, interval};
use crate::{Model, Real, Result};

/// Computes the polars of an airfoil.
pub trait PolarModel: Model {
    /// One sweep for each Reynolds number of the request.
    fn polars(&self, request: &PolarRequest) -> Result<PolarSweeps>;

    /// The same, for a model that takes long. It calls `check_stop` at intervals, which fails once
    /// the user has asked to stop, and then returns that error.
    fn polars_until_stopped(
        &self,
        request: &PolarRequest,
        check_stop: &mut dyn FnMut() -> Result<()>,
    ) -> Result<PolarSweeps> {
        check_stop()?;
        self.polars(request)
    }
}

fixed_record! {
    /// An airfoil whose polars are wanted.
    pub struct PolarRequest {
        /// The airfoil's name.
        pub name: String,
        /// Thickness over chord.
        pub thickness: f64,
        /// Points `[along the chord from the leading edge, towards the suction side]` on a unit
        /// chord, from the trailing edge over the suction side and back. Empty if unknown.
        pub coordinates: Vec<[f64; 2]>,
        /// The Reynolds numbers.
        pub reynolds: Vec<f64>,
    }
}

fixed_record! {
    /// What a [`PolarModel`] returns.
    pub struct PolarSweeps {
        /// One sweep per Reynolds number. The host extends each to the full circle.
        pub sweeps: Vec<Sweep>,
        /// Warnings for the user, such as angles that did not converge.
        pub notes: Vec<String>,
    }
}

fixed_record! {
    /// Coefficients over a range of angles of attack, at one Reynolds number.
    pub struct Sweep {
        /// The Reynolds number.
        pub reynolds: f64,
        /// Strictly ascending angles of attack, rad.
        pub angles: Vec<f64>,
        /// Lift coefficients.
        pub lift: Vec<f64>,
        /// Drag coefficients.
        pub drag: Vec<f64>,
        /// Moment coefficients about the quarter chord, positive nose up.
        pub moment: Vec<f64>,
    }
}

fixed_record! {
    /// The polar of one blade station, ready to interpolate: [`Polar::at`] is its definition.
    pub struct Polar {
        /// At least two strictly ascending angles of attack from -pi to pi, shared by all tables.
        pub angles: Vec<f64>,
        /// At least one table, by ascending Reynolds number.
        pub tables: Vec<PolarTable>,
        /// The relative thickness that `tables` holds for.
        pub thickness: f64,
        /// The derivative of each table with respect to relative thickness. Empty unless thickness
        /// is being varied.
        pub thickness_derivatives: Vec<PolarTable>,
    }
}

fixed_record! {
    /// Coefficients at the angles of a [`Polar`], at one Reynolds number.
    pub struct PolarTable {
        /// The Reynolds number.
        pub reynolds: f64,
        /// Lift, drag and quarter-chord moment coefficients at each angle.
        pub values: Vec<[f64; 3]>,
        /// Their slopes per radian, for cubic Hermite interpolation. Empty for linear interpolation.
        pub slopes: Vec<[f64; 3]>,
    }
}

impl Polar {
    /// Lift, drag and moment coefficients at an angle of attack, Reynolds number and thickness.
    pub fn at<T: Real>(&self, angle: T, reynolds: T, thickness: T) -> [T; 3] {
        let angle = angle - TAU * ((angle.value() + PI) / TAU).floor();
        let i = interval(&self.angles, angle.value());
        let step = self.angles[i + 1] - self.angles[i];
        let t = (angle - self.angles[i]) / step;
        let of_table = |index: usize| {
            let mut sum = self.tables[index].between(i, step, t);
            if let Some(derivative) = self.thickness_derivatives.get(index) {
                let change = derivative.between(i, step, t);
                (0..3).for_each(|k| sum[k] += change[k] * (thickness - self.thickness));
            }
            sum
        };
        match self.reynolds_blend(reynolds) {
            (lower, None) => of_table(lower),
            (lower, Some(weight)) => {
                let (a, b) = (of_table(lower), of_table(lower + 1));
                std::array::from_fn(|k| a[k] + (b[k] - a[k]) * weight)
            }
        }
    }

    /// The table at or below a Reynolds number, and the weight of the next one if it contributes.
    ///
    /// The weight is linear in the logarithm of the Reynolds number; for cubic tables it is eased so
    /// that its slope is continuous. Beyond the tables the nearest one holds.
    pub fn reynolds_blend<T: Real>(&self, reynolds: T) -> (usize, Option<T>) {
        let above = self.tables.partition_point(|table| table.reynolds <= reynolds.value());
        if above == 0 || above == self.tables.len() {
            return (above.saturating_sub(1), None);
        }
        let (low, high) = (&self.tables[above - 1], &self.tables[above]);
        let t = (reynolds / low.reynolds).ln() / (high.reynolds / low.reynolds).ln();
        let weight = if low.slopes.is_empty() { t } else { t * t * (t * -2.0 + 3.0) };
        (above - 1, Some(weight))
    }
}

impl PolarTable {
    fn between<T: Real>(&self, i: usize, step: f64, t: T) -> [T; 3] {
        std::array::from_fn(|k| {
            let values = [self.values[i][k], self.values[i + 1][k]];
            let rise = values[1] - values[0];
            if self.slopes.is_empty() {
                return t * rise + values[0];
            }
            let (slopes, x) = ([self.slopes[i][k], self.slopes[i + 1][k]], t.value());
            t.chain(hermite(values, slopes, step, x), || {
                let (a, b) = (slopes[0] * step, slopes[1] * step);
                a + x * (6.0 * rise - 4.0 * a - 2.0 * b + 3.0 * x * (a + b - 2.0 * rise))
            })
        })
    }
}
