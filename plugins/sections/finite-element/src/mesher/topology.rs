//! The topology of a layup's mesh, and the columns of nodes that it puts round any similar layup.

use std::ops::RangeInclusive;

use bladewright_api::math::{cross_2d, subtract};
use bladewright_api::section::Layup;
use bladewright_api::{Error, Real, Result};

use super::bays::{Run, runs};
use super::outline::{Outline, Point, distance, middle};
use super::rungs::{Features, Landmark, Rung, SPACING, Web, on_side};
use super::stack::{self, LayerThickness, Stack, extent, total};

/// A layer thinner than this fraction of the perimeter gets no row of its own, because very slender
/// elements cost digits.
const SLIVER: f64 = 1e-5;
/// A gap in the shell narrower than this part of the perimeter is rounding, and is closed.
const JOINT: f64 = 5e-4;
/// Opposite walls that fill this fraction of the room between them may touch as the design changes.
/// The elements that would bond them are therefore included.
const NEAR: f64 = 0.5;

/// The part of a mesh that stays fixed while the design changes.
///
/// Columns are numbered by arc position. The strip with a column's number runs from it to the next.
pub struct Topology {
    pub refinement: usize,
    rungs: Vec<Rung>,
    /// The webs, from the trailing edge.
    pub webs: Vec<Web>,
    /// Into how many elements each web's height is divided.
    pub web_divisions: Vec<usize>,
    /// The rungs whose columns run along them. The columns nearer the trailing edge fan out from
    /// the middle of the first, and those nearer the leading edge from the middle of the last.
    straight: RangeInclusive<usize>,
    /// The rows of each column.
    pub stacks: Vec<Stack>,
    /// Whether the shell is cut open at each column.
    pub cuts: Vec<bool>,
    /// Whether each strip is bonded to the one opposite.
    pub bonds: Vec<bool>,
    /// The strips of each panel of the shell.
    pub runs: Vec<Run>,
    vertices: usize,
}

/// A line of nodes through the shell.
pub struct Column<T> {
    pub arc: T,
    /// Its end on the outline.
    pub surface: Point<T>,
    /// The point inside the section that it runs towards and never passes. It is shared with the
    /// column opposite.
    pub target: Point<T>,
    /// How deep under the outline that point is.
    pub target_depth: T,
    pub amounts: Vec<LayerThickness<T>>,
}

impl<T: Real> Column<T> {
    /// The thickness of the laminate over the room for it.
    pub fn fullness(&self) -> T {
        total(&self.amounts) / self.target_depth
    }
}

impl Topology {
    pub fn new(layup: &Layup, refinement: usize) -> Result<Self> {
        let outline = Outline::new(&layup.outline);
        let sliver = SLIVER * outline.perimeter;
        let mut webs: Vec<_> = present_webs(layup, sliver)
            .map(|index| Web {
                index,
                stack: Stack::new(layup, stack::in_web(layup, index), sliver),
            })
            .collect();
        webs.sort_by(|a, b| layup.webs[a.index].start.total_cmp(&layup.webs[b.index].start));
        let divisions = |web: &Web| {
            let [a, b] = [layup.webs[web.index].start, layup.webs[web.index].end]
                .map(|arc| outline.point(arc));
            refinement * (2 + (0.45 * distance(a, b) / (SPACING * outline.perimeter)) as usize)
        };
        let rungs = Features::new(layup, &outline, &webs).rungs(refinement)?;
        let mut topology = Self {
            refinement,
            web_divisions: webs.iter().map(divisions).collect(),
            straight: 0..=rungs.len() - 1,
            rungs,
            webs,
            stacks: Vec::new(),
            cuts: Vec::new(),
            bonds: Vec::new(),
            runs: Vec::new(),
            vertices: layup.outline.len(),
        };
        let surface: Vec<_> =
            topology.arcs(layup, &outline)?.iter().map(|&arc| outline.point(arc)).collect();
        topology.straight = topology.between_fans(&surface);

        let columns = topology.columns(layup)?;
        topology.stacks =
            columns.iter().map(|c| Stack::new(layup, c.amounts.clone(), sliver)).collect();
        topology.cuts = vec![false; columns.len()];
        for gap in gaps(layup) {
            let offset = |column: &usize| (columns[*column].arc - gap + 0.5).rem_euclid(1.0) - 0.5;
            let nearest =
                (0..columns.len()).min_by(|a, b| offset(a).abs().total_cmp(&offset(b).abs()));
            topology.cuts[nearest.unwrap_or(0)] = true;
        }
        let is_bonded = |strip: usize| {
            let around = topology.around(strip);
            let near = |pair: &[usize]| pair.iter().any(|&c| columns[c].fullness() > NEAR);
            let whole = |&c: &usize| !topology.stacks[c].is_empty() && !topology.cuts[c];
            around.chunks(2).all(near) && around.iter().all(whole) && !topology.is_web_foot(strip)
        };
        topology.bonds = (0..columns.len()).map(is_bonded).collect();
        topology.runs = runs(&topology, layup, &surface);
        Ok(topology)
    }

    /// Whether this topology has elements for everything in another layup. That layup must have no
    /// new web, and no laminate where the shell was open.
    pub fn can_mesh(&self, layup: &Layup) -> bool {
        let sliver = SLIVER * Outline::new(&layup.outline).perimeter;
        let planned = |index| self.webs.iter().any(|web| web.index == index);
        let has_rows = |(column, stack): (&Column<f64>, &Stack)| {
            !stack.is_empty()
                || column
                    .amounts
                    .iter()
                    .all(|d| d.thickness < 0.2 * layup.layers[d.layer].thickness.abs())
        };
        layup.outline.len() == self.vertices
            && present_webs(layup, sliver).all(planned)
            && self
                .columns(layup)
                .is_ok_and(|columns| columns.iter().zip(&self.stacks).all(has_rows))
    }

    fn column_count(&self) -> usize {
        2 * (self.rungs.len() - 1)
    }

    /// The column at the other end of a column's rung.
    pub fn opposite(&self, column: usize) -> usize {
        (self.column_count() - column) % self.column_count()
    }

    /// The two columns of a strip, then the two opposite.
    pub fn around(&self, strip: usize) -> [usize; 4] {
        let next = (strip + 1) % self.column_count();
        [strip, next, self.opposite(strip), self.opposite(next)]
    }

    /// The rung whose middle a column runs towards.
    pub fn target_rung(&self, column: usize) -> usize {
        column.min(self.opposite(column)).clamp(*self.straight.start(), *self.straight.end())
    }

    /// The web, and its face, that stands on a column.
    pub fn web_face(&self, column: usize) -> Option<(usize, usize)> {
        match self.rungs[column.min(self.opposite(column))].marks[0] {
            Some(Landmark::WebFace { web, face }) => Some((web, face)),
            _ => None,
        }
    }

    /// Whether a web stands on a strip.
    pub fn is_web_foot(&self, strip: usize) -> bool {
        let [a, b, ..] = self.around(strip).map(|column| self.web_face(column).map(|(web, _)| web));
        a.is_some() && a == b
    }

    /// The arc position of each column.
    fn arcs<T: Real>(&self, layup: &Layup<T>, outline: &Outline<T>) -> Result<Vec<T>> {
        let features = Features::new(layup, outline, &self.webs);
        let (mut arcs, pressure) =
            (features.places(&self.rungs, 0)?, features.places(&self.rungs, 1)?);
        arcs.extend(pressure[1..pressure.len() - 1].iter().rev().map(|&place| on_side(1, place)));
        Ok(arcs)
    }

    /// The rungs that cross the outline squarely enough to carry their own columns: those at least
    /// about half their length from either end of the section, and those of the webs.
    fn between_fans(&self, surface: &[Point<f64>]) -> RangeInclusive<usize> {
        let nose = self.rungs.len() - 1;
        let is_clear = |rung: usize, end: usize| {
            let (a, b) = (surface[rung], surface[self.opposite(rung)]);
            let from_end = distance(surface[end], middle(a, b));
            self.web_face(rung).is_some() || from_end >= 0.46 * distance(a, b)
        };
        let first = (1..nose).find(|&rung| is_clear(rung, 0)).unwrap_or(nose / 2);
        let last = (1..nose).rfind(|&rung| is_clear(rung, nose)).unwrap_or(nose / 2);
        if first <= last { first..=last } else { (first + last) / 2..=(first + last) / 2 }
    }

    /// The columns of a layup.
    pub fn columns<T: Real>(&self, layup: &Layup<T>) -> Result<Vec<Column<T>>> {
        let outline = Outline::new(&layup.outline);
        let arcs = self.arcs(layup, &outline)?;
        let surface: Vec<_> = arcs.iter().map(|&arc| outline.point(arc)).collect();
        let count = arcs.len();
        let column = |own: usize| {
            // A column stands for the shell halfway to each neighbour, which keeps the area of
            // every layer. The columns under one web are treated as one, so that the web has a
            // level foot.
            let first = (1..=own).rev().find(|&c| !self.is_web_foot(c - 1)).unwrap_or(0);
            let last = (own..count).find(|&c| !self.is_web_foot(c)).unwrap_or(own);
            let (before, after) = ((first + count - 1) % count, (last + 1) % count);
            let from = (arcs[before] - f64::from(first == 0) + arcs[first]) * 0.5;
            let to = (arcs[last] + arcs[after] + f64::from(after == 0)) * 0.5;
            let path = [(before, first), (first, last), (last, after)];
            let width: T = path.iter().map(|&(a, b)| distance(surface[a], surface[b])).sum();

            let rung = self.target_rung(own);
            let target = middle(surface[rung], surface[self.opposite(rung)]);
            let target_depth = cross_2d(
                &subtract(&target, &surface[own]),
                &subtract(&surface[after], &surface[before]),
            ) / width;
            if target_depth.value().is_nan() || target_depth.value() <= 0.0 {
                let arc = arcs[own].value();
                return Err(Error::input(format!(
                    "the outline crosses itself or folds back near arc position {arc:.4}"
                )));
            }
            let amounts = stack::on_shell(layup, [from, to]);
            Ok(Column { arc: arcs[own], surface: surface[own], target, target_depth, amounts })
        };
        (0..count).map(column).collect()
    }
}

fn present_webs(layup: &Layup, sliver: f64) -> impl Iterator<Item = usize> {
    (0..layup.webs.len()).filter(move |&web| total(&stack::in_web(layup, web)) > sliver)
}

/// The middle of each stretch of the outline that no layer covers.
pub fn gaps(layup: &Layup) -> Vec<f64> {
    let laid = layup.layers.iter().filter(|layer| layer.web.is_none() && layer.thickness > 0.0);
    let mut extents: Vec<_> = laid.map(extent).filter(|[start, end]| end > start).collect();
    extents.sort_by(|a, b| a[0].total_cmp(&b[0]));
    let mut covered = extents.iter().map(|[_, end]| end - 1.0).fold(-1.0, f64::max);
    let mut gaps = Vec::new();
    for [start, end] in extents {
        if start - covered > JOINT {
            gaps.push(((start + covered) / 2.0).rem_euclid(1.0));
        }
        covered = covered.max(end);
    }
    gaps
}
