//! The stretches of wall between supports, which are the panels that can buckle.

use std::ops::Range;

use bladewright_api::math::{cross_2d, norm, subtract};
use bladewright_api::section::Layup;
use bladewright_api::{Real, Result};

use super::outline::{Point, distance};
use super::stack::{self, LayerThickness, extent};
use super::topology::Topology;

/// A layer that covers more of the outline than this is skin, and bounds no panel.
const SKIN: f64 = 0.75;

/// The consecutive strips that make one panel. They are chosen in the baseline.
pub struct Run {
    name: String,
    strips: Range<usize>,
    /// The strips with the taper or the web's foot at each end.
    with_supports: Range<usize>,
    /// The column nearest the middle.
    centre: usize,
}

impl Run {
    fn new(name: &str, strips: Range<usize>, topology: &Topology, surface: &[Point<f64>]) -> Self {
        let is_foot = |strip: &usize| topology.is_web_foot(*strip);
        let before = (0..strips.start).rev().take_while(is_foot).count().max(1);
        let after = (strips.end..surface.len()).take_while(is_foot).count().max(1);
        let with_supports =
            strips.start.saturating_sub(before)..surface.len().min(strips.end + after);
        // Just under a half, so that in a symmetric bay the choice of column does not depend on
        // rounding.
        let half = 0.499 * width(surface, strips.clone());
        let offset = |column: &usize| (width(surface, strips.start..*column) - half).abs();
        let centre = (strips.start + 1..strips.end).min_by(|a, b| offset(a).total_cmp(&offset(b)));
        Self { name: name.into(), centre: centre.unwrap_or(strips.start), strips, with_supports }
    }

    /// The curvature of the circle through the ends and the middle.
    fn curvature<T: Real>(&self, surface: &[Point<T>]) -> T {
        let [start, centre, end] =
            [self.strips.start, self.centre, self.strips.end].map(|c| surface[c % surface.len()]);
        let sides = [subtract(&centre, &start), subtract(&end, &centre), subtract(&end, &start)];
        match self.strips.len() {
            1 => T::ZERO,
            all if all == surface.len() => norm(&sides[0]).recip() * 2.0,
            _ => {
                sides.iter().fold(cross_2d(&sides[1], &sides[0]) * 2.0, |x, &side| x / norm(&side))
            }
        }
    }
}

/// A panel's shape and laminate.
pub struct Bay<T> {
    pub name: String,
    /// Its entries in the grid's walls.
    pub walls: Range<usize>,
    /// The width of those walls.
    pub meshed_width: T,
    /// The width between the supports, which lie in the middle of a taper or of a web's foot.
    pub width: T,
    pub curvature: T,
    pub laminate: Vec<LayerThickness<T>>,
}

/// For each layer that covers part of the shell, and for the bare skin of each side, its widest
/// run of strips that neither a web nor the trailing edge divides.
pub fn runs(topology: &Topology, layup: &Layup, surface: &[Point<f64>]) -> Vec<Run> {
    let count = surface.len();
    let widest = |name: &str, belongs: &dyn Fn(usize) -> bool| {
        let holds = |strip: &usize| {
            belongs(*strip) && belongs((strip + 1) % count) && !topology.is_web_foot(*strip)
        };
        let strips: Vec<_> = (0..count).filter(holds).collect();
        let runs = strips.chunk_by(|a, b| a + 1 == *b).map(|run| run[0]..run[0] + run.len());
        // A later run must be clearly wider, so that the choice between equal bays does not depend
        // on rounding.
        let runs = runs.map(|run| (width(surface, run.clone()), run));
        let (_, strips) =
            runs.reduce(|best, run| if run.0 > 1.001 * best.0 { run } else { best })?;
        Some(Run::new(name, strips, topology, surface))
    };
    let is_local = |layer: &usize| {
        let [start, end] = extent(&layup.layers[*layer]);
        end - start < SKIN
    };
    let mut runs = Vec::new();
    for layer in (0..layup.layers.len()).filter(is_local) {
        runs.extend(widest(&layup.layers[layer].name, &|c| {
            topology.stacks[c].layers().any(|own| own == layer)
        }));
    }
    let is_bare = |c: usize| {
        !topology.stacks[c].is_empty() && !topology.stacks[c].layers().any(|l| is_local(&l))
    };
    runs.extend(widest("bare_suction_side", &|c| c <= count / 2 && is_bare(c)));
    runs.extend(widest("bare_pressure_side", &|c| (c == 0 || c >= count / 2) && is_bare(c)));
    runs
}

fn width<T: Real>(surface: &[Point<T>], strips: Range<usize>) -> T {
    strips.map(|strip| distance(surface[strip], surface[(strip + 1) % surface.len()])).sum()
}

/// The bays of the shell, then the webs. `heights` holds the clear height of each web.
pub fn bays<T: Real>(topology: &Topology, layup: &Layup<T>, heights: &[T]) -> Result<Vec<Bay<T>>> {
    let columns = topology.columns(layup)?;
    let surface: Vec<_> = columns.iter().map(|column| column.surface).collect();
    let count = surface.len();
    let mut bays = Vec::new();
    for run in &topology.runs {
        let meshed_width = width(&surface, run.strips.clone());
        bays.push(Bay {
            name: run.name.clone(),
            walls: run.strips.clone(),
            meshed_width,
            width: (meshed_width + width(&surface, run.with_supports.clone())) * 0.5,
            curvature: run.curvature(&surface),
            laminate: columns[run.centre].amounts.clone(),
        });
    }
    for (k, (web, &height)) in topology.webs.iter().zip(heights).enumerate() {
        bays.push(Bay {
            name: layup.webs[web.index].name.clone(),
            walls: count + k..count + k + 1,
            meshed_width: height,
            width: height,
            curvature: T::ZERO,
            laminate: stack::in_web(layup, web.index),
        });
    }
    Ok(bays)
}
