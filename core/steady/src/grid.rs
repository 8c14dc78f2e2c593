//! Where along the span the blade is analysed. The places do not depend on the design.

use std::f64::consts::FRAC_PI_2;

use bladewright_api::Result;
use bladewright_api::math::interval;
use bladewright_design::merge_spans;
use bladewright_input::{ascending, require};
use bladewright_turbine::{Blade, PointMass};

use crate::options::{AnalysisOptions, Properties, Spans};

const MAX_PLACES: usize = 5_000;
/// The span on either side of a point mass over which the beam carries it.
const POINT_MASS_REACH: f64 = 1e-3;

/// A place between two entries of a list.
#[derive(Clone, Copy, Debug)]
pub struct GridPlace {
    pub lower: usize,
    pub upper: usize,
    /// The share of the upper one.
    pub weight: f64,
}

impl GridPlace {
    fn exactly(index: usize) -> Self {
        Self { lower: index, upper: index, weight: 0.0 }
    }

    /// The place of a span in an ascending list; the nearest end outside it.
    pub fn locate(spans: &[f64], span: f64) -> Self {
        let lower = interval(spans, span);
        match spans.get(lower + 1) {
            Some(&next) if span >= next => Self::exactly(lower + 1),
            Some(&next) if span > spans[lower] => Self {
                lower,
                upper: lower + 1,
                weight: (span - spans[lower]) / (next - spans[lower]),
            },
            _ => Self::exactly(lower),
        }
    }

    pub fn blend<T: bladewright_api::Real>(self, value: impl Fn(usize) -> T) -> T {
        value(self.lower) * (1.0 - self.weight) + value(self.upper) * self.weight
    }
}

#[derive(Default)]
pub struct Grid {
    /// The spans of the aerodynamic stations.
    pub stations: Vec<f64>,
    /// The spans of the sections that are solved or tabulated.
    pub sections: Vec<f64>,
    /// The spans of the beam nodes. Two are equal at a step in the properties.
    pub nodes: Vec<f64>,
    /// Where each node lies among the sections.
    pub node_sections: Vec<GridPlace>,
    /// The node at each section.
    pub section_nodes: Vec<usize>,
    /// For each node, the stations whose loads it takes, with their weights.
    pub load_shares: Vec<Vec<(usize, f64)>>,
    /// The node of each point mass, and the mass, kg.
    pub point_masses: Vec<(usize, f64)>,
}

impl Grid {
    /// Fills in the default of `options.stations`. The beam gets a node at each of `loaded`, where
    /// a load case acts.
    pub fn new(
        options: &mut AnalysisOptions,
        blade: &Blade,
        properties: Properties,
        loaded: &[f64],
    ) -> Result<Self> {
        let mut grid = Self::default();
        if !blade.airfoils.is_empty() {
            let own =
                Some(Spans::List(blade.stations.clone())).filter(|_| !blade.stations.is_empty());
            let stations = options.stations.get_or_insert(own.unwrap_or(Spans::Count(30)));
            // Loads fall steeply at the tip, so stations crowd there.
            let crowded = |i: f64, count: f64| {
                let u = (i + 0.5) / count;
                0.25 * u + 0.75 * (FRAC_PI_2 * u).sin()
            };
            grid.stations = spans(stations, crowded, "analysis.stations")?;
        }
        if properties == Properties::None {
            return Ok(grid);
        }

        // Laminates taper fastest near the root. A prismatic beam has no such place.
        let tapered = properties == Properties::Layup && !blade.layers.is_empty();
        let placed = |i: f64, count: f64| {
            let u = i / (count - 1.0);
            if tapered { u * (0.6 + 0.4 * u) } else { u }
        };
        let wanted = spans(&options.sections, placed, "analysis.sections")?;
        let extra = &options.extra_sections;
        let inside = extra.iter().all(|span| (0.0..=1.0).contains(span));
        require(inside, "analysis.extra_sections", "a span is a fraction from 0 to 1")?;
        let required: Vec<f64> = [loaded, extra, &[0.0, 1.0]].concat();
        let given: Vec<f64> = match properties {
            Properties::Tables => blade.elastic.iter().map(|section| section.span).collect(),
            Properties::Meshes if blade.meshes.len() > 1 => {
                blade.meshes.iter().map(|mesh| mesh.span).collect()
            }
            _ => merge_spans(required.iter().copied(), &wanted),
        };

        // Every section is a node. Where those of a table or of meshes lie far apart, the places that
        // the study asks for become nodes too, with interpolated properties.
        let mut nodes: Vec<_> =
            given.iter().enumerate().map(|(i, &span)| (span, GridPlace::exactly(i))).collect();
        let room = 0.4 / wanted.len() as f64;
        let around_masses = blade.point_masses.iter().flat_map(|point| {
            [0.0, -1.0, 1.0].map(|side| (point.span + side * POINT_MASS_REACH).clamp(0.0, 1.0))
        });
        let extra = required
            .iter()
            .map(|&span| (span, 1e-9))
            .chain(around_masses.map(|span| (span, 0.2 * POINT_MASS_REACH)))
            .chain(wanted.iter().map(|&span| (span, room)));
        for (span, room) in extra {
            if nodes.iter().all(|node| (node.0 - span).abs() > room) {
                nodes.push((span, GridPlace::locate(&given, span)));
            }
        }
        let mut order: Vec<usize> = (0..nodes.len()).collect();
        order.sort_by(|&a, &b| nodes[a].0.total_cmp(&nodes[b].0));
        grid.section_nodes = (0..order.len()).filter(|&node| order[node] < given.len()).collect();
        (grid.nodes, grid.node_sections) = order.iter().map(|&i| nodes[i]).unzip();
        grid.sections = given;
        let lumped = |point: &PointMass| Some((nearest(&grid.nodes, point.span)?, point.mass));
        grid.point_masses = blade.point_masses.iter().filter_map(lumped).collect();
        grid.load_shares = load_shares(&grid.nodes, &grid.stations);
        Ok(grid)
    }

    /// The index of the section nearest to a span.
    pub fn nearest_section(&self, span: f64) -> Option<usize> {
        nearest(&self.sections, span)
    }

    /// Every span at which a curve of the blade is read.
    pub fn all_spans(&self) -> Vec<f64> {
        merge_spans(self.stations.iter().chain(&self.nodes).copied().chain([0.0, 1.0]), &[])
    }
}

fn nearest(spans: &[f64], span: f64) -> Option<usize> {
    let distance = |&i: &usize| (spans[i] - span).abs();
    (0..spans.len()).min_by(|a, b| distance(a).total_cmp(&distance(b)))
}

fn spans(given: &Spans, place: impl Fn(f64, f64) -> f64, key: &str) -> Result<Vec<f64>> {
    let count = match given {
        Spans::Count(count) => *count,
        Spans::List(list) => list.len(),
    };
    require(
        (2..=MAX_PLACES).contains(&count),
        key,
        &format!("needs from 2 to {MAX_PLACES} places"),
    )?;
    let spans = match given {
        Spans::Count(_) => (0..count).map(|i| place(i as f64, count as f64)).collect(),
        Spans::List(list) => list.clone(),
    };
    let valid = ascending(&spans) && spans[0] >= 0.0 && spans[count - 1] <= 1.0;
    require(valid, key, "span fractions must ascend within 0 to 1").map(|()| spans)
}

/// Averages the stations' load over each node's hat function, which keeps the total force.
///
/// The load is linear between stations and falls to zero at root and tip, as the aerodynamic models
/// integrate it.
fn load_shares(nodes: &[f64], stations: &[f64]) -> Vec<Vec<(usize, f64)>> {
    let loaded = [&[0.0], stations, &[1.0]].concat();
    let mut shares = vec![Vec::<(usize, f64)>::new(); nodes.len()];
    let mut reach = vec![0.0; nodes.len()];
    for piece in merge_spans(nodes.iter().chain(&loaded).copied(), &[]).windows(2) {
        let length = piece[1] - piece[0];
        // Two Gauss points integrate the product of two straight lines exactly.
        for offset in [-1.0, 1.0] {
            let span = piece[0] + 0.5 * length * (1.0 + offset / 3.0_f64.sqrt());
            let ends = |at: GridPlace| [(at.lower, 1.0 - at.weight), (at.upper, at.weight)];
            for (node, hat) in ends(GridPlace::locate(nodes, span)) {
                reach[node] += 0.5 * length * hat;
                let inside = ends(GridPlace::locate(&loaded, span))
                    .into_iter()
                    .filter(|end| (1..=stations.len()).contains(&end.0));
                for (point, weight) in inside {
                    let share = 0.5 * length * hat * weight;
                    match shares[node].iter_mut().find(|entry| entry.0 == point - 1) {
                        Some(entry) => entry.1 += share,
                        None => shares[node].push((point - 1, share)),
                    }
                }
            }
        }
    }
    for (node, reach) in shares.iter_mut().zip(reach) {
        node.iter_mut().for_each(|entry| entry.1 /= reach.max(f64::MIN_POSITIVE));
    }
    shares
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn nodes_take_the_whole_aerodynamic_force() {
        let (nodes, stations, loads) =
            ([0.0, 0.3, 0.3, 0.7, 1.0], [0.1, 0.5, 0.9, 0.98], [1.0, 4.0, 7.0, 3.0]);
        let trapezoid = |x: &[f64], y: &[f64]| -> f64 {
            (1..x.len()).map(|i| 0.5 * (y[i] + y[i - 1]) * (x[i] - x[i - 1])).sum()
        };
        let share =
            |node: &Vec<(usize, f64)>| node.iter().map(|&(i, weight)| weight * loads[i]).sum();
        let at_nodes: Vec<f64> = load_shares(&nodes, &stations).iter().map(share).collect();
        let total = trapezoid(
            &[&[0.0], &stations[..], &[1.0]].concat(),
            &[&[0.0], &loads[..], &[0.0]].concat(),
        );
        assert!((trapezoid(&nodes, &at_nodes) - total).abs() < 1e-12);
    }
}
