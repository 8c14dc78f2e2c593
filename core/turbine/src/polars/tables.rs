//! Arithmetic on polars whose angles of attack or Reynolds numbers differ.
//!
//! A piecewise line or cubic can be resampled exactly on any grid that contains its own. Polars are
//! therefore added on the union of their grids, which loses no accuracy.

use bladewright_api::make;
use bladewright_api::math::{interval, pchip_slopes};
use bladewright_api::polar::{Polar, PolarTable};

use super::rows::{CoefficientTable, SAME_ANGLE};

/// Every Reynolds number of the airfoils that have more than one.
pub fn shared_reynolds<'a>(airfoils: impl Iterator<Item = &'a [CoefficientTable]>) -> Vec<f64> {
    let varying = airfoils.filter(|all| all.len() > 1).flatten();
    let mut reynolds: Vec<f64> = varying.map(|rows| rows.reynolds).collect();
    reynolds.sort_by(f64::total_cmp);
    reynolds.dedup();
    reynolds
}

/// An airfoil's polar. A single table holds at every Reynolds number. Several are interpolated to
/// each of the shared Reynolds numbers, linearly in the logarithm and without extrapolation.
pub fn polar(all: &[CoefficientTable], reynolds: &[f64], cubic: bool) -> Polar {
    let angles = union(all.iter().map(|rows| rows.angles.as_slice()));
    let own = all.iter().map(|rows| {
        let own = table(rows.reynolds, &rows.angles, rows.values.clone(), cubic);
        resample(&own, &rows.angles, &angles)
    });
    let mut tables: Vec<PolarTable> = own.collect();
    if all.len() > 1 {
        let logs: Vec<f64> = all.iter().map(|rows| rows.reynolds.ln()).collect();
        let at = |&reynolds: &f64| {
            let i = interval(&logs, reynolds.ln());
            let t = ((reynolds.ln() - logs[i]) / (logs[i + 1] - logs[i])).clamp(0.0, 1.0);
            sum(reynolds, [(1.0 - t, &tables[i]), (t, &tables[i + 1])])
        };
        tables = reynolds.iter().map(at).collect();
    }
    make!(Polar { angles, tables })
}

/// A table of values round the full circle, with shape-preserving slopes if it is cubic.
pub fn table(reynolds: f64, angles: &[f64], values: Vec<[f64; 3]>, cubic: bool) -> PolarTable {
    let last = angles.len() - 1;
    let mut slopes = vec![[0.0; 3]; if cubic { last + 1 } else { 0 }];
    for k in (0..3).filter(|_| cubic) {
        let column: Vec<f64> = values.iter().map(|row| row[k]).collect();
        let mut own = pchip_slopes(angles, &column);
        // The curve is periodic, so both ends get the slope across ±180 deg.
        if column[0] == column[last] {
            let across = [angles[last - 1] - angles[last], 0.0, angles[1] - angles[0]];
            own[0] = pchip_slopes(&across, &[column[last - 1], column[0], column[1]])[1];
            own[last] = own[0];
        }
        slopes.iter_mut().zip(own).for_each(|(row, slope)| row[k] = slope);
    }
    make!(PolarTable { reynolds, values, slopes })
}

/// The angles of all the grids.
pub fn union<'a>(grids: impl IntoIterator<Item = &'a [f64]>) -> Vec<f64> {
    let mut angles: Vec<f64> = Vec::new();
    for grid in grids {
        if angles != grid {
            angles.extend(grid);
            angles.sort_by(f64::total_cmp);
            angles.dedup_by(|next, kept| *next - *kept < SAME_ANGLE);
        }
    }
    angles
}

/// A table at the angles `to`, which must include its own angles `from`.
pub fn resample(table: &PolarTable, from: &[f64], to: &[f64]) -> PolarTable {
    if from == to {
        return table.clone();
    }
    let (mut values, mut slopes) = (Vec::with_capacity(to.len()), Vec::with_capacity(to.len()));
    let mut i = 0;
    for &angle in to {
        while i + 2 < from.len() && from[i + 1] <= angle {
            i += 1;
        }
        let step = from[i + 1] - from[i];
        let t = (angle - from[i]) / step;
        let (mut value, mut slope) = (table.values[i], [0.0; 3]);
        for k in 0..3 {
            let secant = (table.values[i + 1][k] - value[k]) / step;
            let [a, b] = [i, i + 1].map(|end| table.slopes.get(end).map_or(secant, |row| row[k]));
            let (square, cube) = (3.0 * secant - 2.0 * a - b, a + b - 2.0 * secant);
            value[k] += step * t * (a + t * (square + t * cube));
            slope[k] = a + t * (2.0 * square + 3.0 * t * cube);
        }
        values.push(value);
        slopes.extend((!table.slopes.is_empty()).then_some(slope));
    }
    make!(PolarTable { reynolds: table.reynolds, values, slopes })
}

/// The weighted sum of tables on one grid.
pub fn sum<const N: usize>(reynolds: f64, terms: [(f64, &PolarTable); N]) -> PolarTable {
    let add = |part: fn(&PolarTable) -> &Vec<[f64; 3]>| {
        let mut total = vec![[0.0; 3]; part(terms[0].1).len()];
        for (weight, table) in terms {
            let pairs = total.as_flattened_mut().iter_mut().zip(part(table).as_flattened());
            pairs.for_each(|(total, x)| *total += weight * x);
        }
        total
    };
    make!(PolarTable { reynolds, values: add(|t| &t.values), slopes: add(|t| &t.slopes) })
}

/// Resamples several polars on the union of their angles. Returns those angles and, for each
/// Reynolds number, one table from each polar.
pub fn align<const N: usize>(polars: [&Polar; N]) -> (Vec<f64>, Vec<(f64, [PolarTable; N])>) {
    let angles = union(polars.map(|polar| polar.angles.as_slice()));
    let with_most_tables = polars.iter().max_by_key(|polar| polar.tables.len());
    let levels = with_most_tables.into_iter().flat_map(|polar| polar.tables.iter().enumerate());
    let aligned = levels.map(|(level, table)| {
        // A polar has either every shared Reynolds number, or one table that holds for all.
        let own = |polar: &Polar| {
            resample(&polar.tables[level.min(polar.tables.len() - 1)], &polar.angles, &angles)
        };
        (table.reynolds, polars.map(own))
    });
    let aligned = aligned.collect();
    (angles, aligned)
}
