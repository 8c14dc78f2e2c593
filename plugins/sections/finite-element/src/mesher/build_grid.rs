//! Puts nodes on the columns of a plan and joins them into quadratic elements.

use std::collections::HashMap;

use bladewright_api::math::{subtract, unit};
use bladewright_api::section::Layup;
use bladewright_api::{Real, Result};

use super::outline::{Point, blend, distance, middle};
use super::smooth::{at_most, step};
use super::stack::{self, LayerThickness, Row, total};
use super::topology::{Column, Topology};
use crate::element::{Element, Ply, Shape};
use crate::grid::Grid;

/// A laminate keeps its full thickness up to the first of these fractions of its column's length,
/// and is thinned so that it never exceeds the second.
const THINNING: [f64; 2] = [0.85, 0.985];
/// A laminate that does not fit loses thickness from its inner layers. This share of the loss is
/// spread over all layers instead, so that no row collapses.
const EVEN_CUT: f64 = 0.04;
/// The bond between two walls grows from nothing to solid between these values of their fullness.
const CLOSING: [f64; 2] = [0.9, 1.15];
/// The share of material in a bond between walls that do not touch. It only keeps the equations of
/// the bond's nodes from being singular.
const OPEN_BOND: f64 = 1e-9;
/// Where a layer ends, its stress is recovered at this natural coordinate: near the edge, but clear
/// of the corner.
const NEAR_EDGE: f64 = 0.775;

/// The rows of a column, and its nodes from the outside in.
struct NodeColumn<T> {
    rows: Vec<Row<T>>,
    /// The nodes of the strip before the column and of the one after. They differ at a cut.
    nodes: [Vec<usize>; 2],
}

struct GridBuilder<'a, T> {
    topology: &'a Topology,
    layup: &'a Layup<T>,
    grid: Grid<T>,
    mid_sides: HashMap<(usize, usize), usize>,
}

/// The mesh of a layup.
pub fn build_grid<T: Real>(topology: &Topology, layup: &Layup<T>) -> Result<Grid<T>> {
    let columns = topology.columns(layup)?;
    let mut builder =
        GridBuilder { topology, layup, grid: Grid::default(), mid_sides: HashMap::new() };
    let node_columns: Vec<_> =
        columns.iter().enumerate().map(|(i, column)| builder.add_column(i, column)).collect();
    (0..node_columns.len()).for_each(|strip| builder.shell_strip(strip, &node_columns));
    (0..topology.webs.len()).for_each(|web| builder.web(web, &node_columns));
    builder.bonds(&columns, &node_columns);
    Ok(builder.grid)
}

impl<T: Real> GridBuilder<'_, T> {
    fn node(&mut self, position: Point<T>) -> usize {
        self.grid.nodes.push(position);
        self.grid.nodes.len() - 1
    }

    fn add_column(&mut self, index: usize, column: &Column<T>) -> NodeColumn<T> {
        let rows = self.topology.stacks[index].fill(&column.amounts);
        let (mut depths, mut depth) = (Vec::new(), T::ZERO);
        for row in &rows {
            for _ in 0..self.topology.refinement {
                depth += total(row) / column.target_depth / self.topology.refinement as f64;
                depths.push(depth);
            }
        }
        let thinned = |depth| at_most(depth, THINNING[0], THINNING[1]);
        let position = |own: T| {
            let even = own * thinned(depth) / depth;
            blend(column.surface, column.target, thinned(own) * (1.0 - EVEN_CUT) + even * EVEN_CUT)
        };
        let positions: Vec<_> =
            [column.surface].into_iter().chain(depths.into_iter().map(position)).collect();
        let mut nodes =
            || positions.iter().map(|&position| self.node(position)).collect::<Vec<_>>();
        let (before, after) = (nodes(), nodes());
        NodeColumn {
            rows,
            nodes: [before.clone(), if self.topology.cuts[index] { after } else { before }],
        }
    }

    /// The plies of an element, from the layers that its row holds. Its own layer comes first.
    fn plies<'d>(&self, amounts: impl Iterator<Item = &'d LayerThickness<T>>) -> Vec<Ply<T>> {
        let mut merged: Vec<LayerThickness<T>> = Vec::new();
        for amount in amounts {
            match merged.iter_mut().find(|known| known.layer == amount.layer) {
                Some(known) => known.thickness += amount.thickness,
                None => merged.push(*amount),
            }
        }
        let ply = |amount: &LayerThickness<T>| {
            let layer = &self.layup.layers[amount.layer];
            let share = amount.thickness / total(&merged);
            Ply { material: layer.material, fibre_angle: layer.fibre_angle, share }
        };
        merged.iter().map(ply).collect()
    }

    /// Adds an element whose plies run from its first corner to its second, and from its fourth to
    /// its third. If two consecutive corners are the same node, it is a triangle, and has no stress
    /// point.
    fn element(
        &mut self,
        corners: [usize; 4],
        layer: usize,
        plies: Vec<Ply<T>>,
        probe: Option<[f64; 2]>,
    ) {
        let [a, b, c, d] = corners.map(|node| self.grid.nodes[node]);
        let direction = unit(&subtract(&middle(b, c), &middle(a, d)));
        let distinct = (0..4).filter(|&i| corners[i] != corners[(i + 1) % 4]);
        let mut nodes: Vec<_> = distinct.map(|i| corners[i]).collect();
        let count = nodes.len();
        for side in 0..count {
            let (from, to) = (nodes[side], nodes[(side + 1) % count]);
            let all = &mut self.grid.nodes;
            nodes.push(*self.mid_sides.entry((from.min(to), from.max(to))).or_insert_with(|| {
                all.push(middle(all[from], all[to]));
                all.len() - 1
            }));
        }
        let (shape, probe) = match count {
            4 => (Shape::Quadrilateral8, probe),
            _ => (Shape::Triangle6, None),
        };
        self.grid.elements.push(Element { shape, nodes, direction, plies, region: layer, probe });
    }

    /// The shell between two columns. A layer that only one of them holds tapers off as a wedge.
    fn shell_strip(&mut self, strip: usize, node_columns: &[NodeColumn<T>]) {
        let [before, from, to, after] = [node_columns.len() - 1, 0, 1, 2]
            .map(|k| &node_columns[(strip + k) % node_columns.len()]);
        let mut layers: Vec<_> = from.rows.iter().chain(&to.rows).map(|row| row[0].layer).collect();
        layers.sort_unstable();
        layers.dedup();
        let (first, mut level) = (self.grid.elements.len(), [0, 0]);
        for layer in layers {
            let rows = [from, to].map(|column| column.row(layer));
            let plies = self.plies(rows.into_iter().flatten().flatten());
            // Bending strains a layer most on its outer face and towards its edges.
            let along = match [before, after].map(|column| column.row(layer).is_some()) {
                [false, true] => -NEAR_EDGE,
                [true, false] => NEAR_EDGE,
                _ => 0.0,
            };
            let mut probe = (!self.topology.is_web_foot(strip)).then_some([along, -1.0]);
            for _ in 0..self.topology.refinement {
                let below = [0, 1].map(|k| level[k] + usize::from(rows[k].is_some()));
                let (a, b) = (&from.nodes[1], &to.nodes[0]);
                let corners = [a[level[0]], b[level[1]], b[below[1]], a[below[0]]];
                self.element(corners, layer, plies.clone(), probe.take());
                level = below;
            }
        }
        self.grid.walls.push(first..self.grid.elements.len());
    }

    /// A web, from the inner face of the suction side to that of the pressure side.
    fn web(&mut self, web: usize, node_columns: &[NodeColumn<T>]) {
        let (topology, divisions) = (self.topology, self.topology.web_divisions[web]);
        let columns = (0..node_columns.len() / 2)
            .rev()
            .filter(|&c| topology.web_face(c).is_some_and(|(own, _)| own == web));
        let mut face = |column: usize| -> Vec<usize> {
            let [top, bottom] =
                [column, topology.opposite(column)].map(|c| node_columns[c].innermost(0));
            let node = |level: usize| match level {
                0 => top,
                _ if level == divisions => bottom,
                _ => {
                    let fraction = T::from(level as f64 / divisions as f64);
                    self.node(blend(self.grid.nodes[top], self.grid.nodes[bottom], fraction))
                }
            };
            (0..=divisions).map(node).collect()
        };
        let faces: Vec<_> = columns.map(&mut face).collect();
        let rows =
            topology.webs[web].stack.fill(&stack::in_web(self.layup, topology.webs[web].index));
        let first = self.grid.elements.len();
        for (row, faces) in rows.iter().zip(faces.windows(2)) {
            let plies = self.plies(row.iter());
            for i in 0..divisions {
                let corners = [faces[0][i], faces[0][i + 1], faces[1][i + 1], faces[1][i]];
                let along = NEAR_EDGE * (2.0 * i as f64 / (divisions - 1) as f64 - 1.0);
                self.element(corners, row[0].layer, plies.clone(), Some([along, 0.0]));
            }
        }
        self.grid.walls.push(first..self.grid.elements.len());
        let [top, bottom] = [0, divisions].map(|level| {
            middle(self.grid.nodes[faces[0][level]], self.grid.nodes[faces[rows.len()][level]])
        });
        self.grid.web_heights.push(distance(top, bottom));
    }

    /// Bonds opposite walls where they touch, by filling the slit with the material of their
    /// innermost layer.
    fn bonds(&mut self, columns: &[Column<T>], node_columns: &[NodeColumn<T>]) {
        let topology = self.topology;
        let mut targets = HashMap::new();
        for strip in (0..node_columns.len()).filter(|&strip| topology.bonds[strip]) {
            let around = topology.around(strip);
            let closed = around.map(|c| step(columns[c].fullness(), CLOSING[0], CLOSING[1]));
            let [from, to] = [around[0], around[1]];
            let [a, b] = [from, to].map(|c| {
                *targets
                    .entry(topology.target_rung(c))
                    .or_insert_with(|| self.node(columns[c].target))
            });
            let lining = &node_columns[from].rows[node_columns[from].rows.len() - 1][..1];
            let mut plies = self.plies(lining.iter());
            plies[0].share = (closed[0] * closed[2] + closed[1] * closed[3]) * 0.5 + OPEN_BOND;
            self.element(
                [node_columns[from].innermost(1), node_columns[to].innermost(0), b, a],
                lining[0].layer,
                plies,
                None,
            );
        }
    }
}

impl<T> NodeColumn<T> {
    fn row(&self, layer: usize) -> Option<&Row<T>> {
        self.rows.iter().find(|row| row[0].layer == layer)
    }

    fn innermost(&self, side: usize) -> usize {
        self.nodes[side][self.nodes[side].len() - 1]
    }
}
