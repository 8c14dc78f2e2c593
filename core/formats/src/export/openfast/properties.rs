//! The blade's damping and point masses, in the forms that OpenFAST takes.

use bladewright_turbine::{Blade, PointMass};

use crate::export::geometry::{self, Polyline};

/// The damping ratios of the first flapwise, edgewise and torsion mode of a blade that has none.
/// They are the defaults of a simulation.
pub const DEFAULT_DAMPING: [f64; 3] = [0.005, 0.005, 0.01];

pub fn damping(blade: &Blade) -> [f64; 3] {
    std::array::from_fn(|k| blade.damping[k].unwrap_or(DEFAULT_DAMPING[k]))
}

pub fn is_at_tip(point: &PointMass) -> bool {
    point.span >= 1.0
}

/// The blade with some of its point masses moved into the mass per length. Each is shared between
/// the two rows around it, so that the integral along the axis gains exactly that mass.
pub fn with_spread_masses(blade: &Blade, is_spread: impl Fn(&PointMass) -> bool) -> Blade {
    let (spans, mut spread) = (geometry::beam_spans(blade), blade.clone());
    if spans.len() < 2 {
        return spread;
    }
    let axis = Polyline::new(spans.clone(), |span| geometry::axis(blade, span));
    let last = spans.len() - 1;
    let arc = |row: usize| axis.length() * axis.fraction(spans[row.min(last)]);
    for point in blade.point_masses.iter().filter(|point| is_spread(point)) {
        let outer = spans.partition_point(|&span| span < point.span).clamp(1, last);
        let share = (point.span - spans[outer - 1]) / (spans[outer] - spans[outer - 1]);
        for (row, share) in [(outer - 1, 1.0 - share), (outer, share)] {
            let width = 0.5 * (arc(row + 1) - arc(row.saturating_sub(1)));
            (0..3).for_each(|k| spread.elastic[row].mass[k][k] += share * point.mass / width);
        }
    }
    spread
}
