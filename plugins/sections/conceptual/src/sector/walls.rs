//! The sectors as chains of straight strips.
//!
//! Each strip is a rectangle. The outer shell, or the box, carries torsion as one closed cell. By
//! Bredt's formula, with the area `Am` inside the mid-line and each wall's shear stiffness `G t`,
//!
//! ```text
//! GJ = 4 Am² / ∮ ds / (G t),      shear flow = torque / (2 Am).
//! ```

use std::array::from_fn;

use bladewright_api::math::{norm, scale, subtract};
use bladewright_api::section::{Panel, Patch, StressPoint};
use bladewright_api::{Error, Real, Result};

use super::Placement;
use super::design::Design;
use super::surface::Surface;
use crate::layup::distances;
use crate::rounding::thinning_factor;
use crate::sandwich::Sandwich;
use crate::section_matrices::{Moments, Point, SectionSums, Site, Strains, patch};

pub const REGIONS: [&str; 4] = ["spar", "panel", "edge", "web"];
const SPAR: usize = 0;
const PANEL: usize = 1;
const EDGE: usize = 2;
const WEB: usize = 3;

/// The strips in a sector on one side.
const STRIPS: usize = 8;

/// All the walls of a section.
pub struct Walls<T> {
    /// Clockwise round the cell that carries torsion, then any webs inside it.
    chains: Vec<Chain<T>>,
    /// How many of the chains make that cell.
    in_cell: usize,
    /// The area inside its mid-line.
    enclosed: T,
}

/// One sector on one side, or one web.
struct Chain<T> {
    region: usize,
    /// The name of its panel, if it can buckle.
    panel: Option<&'static str>,
    wall: Sandwich<T>,
    nodes: Vec<Node<T>>,
}

#[derive(Clone, Copy)]
struct Node<T> {
    /// On the mid-line.
    position: Point<T>,
    tangent: Point<T>,
    /// The part of the wall's thickness that there is room for.
    fit: T,
}

/// The unit vector from one point to another, and their distance.
fn direction<T: Real>(from: Point<T>, to: Point<T>) -> (Point<T>, T) {
    let step = subtract(&to, &from);
    let length = norm(&step);
    // The face of a sharp trailing edge has no length.
    let inverse = if length.value() > 1e-12 { length.recip() } else { T::ZERO };
    (scale(inverse, &step), length)
}

impl<T: Real> Node<T> {
    /// The point that lies this far inside the mid-line, in a wall of full thickness.
    fn inside(&self, depth: T) -> Point<T> {
        let ([x, y], [tx, ty], depth) = (self.position, self.tangent, depth * self.fit);
        [x + ty * depth, y - tx * depth]
    }
}

impl<T: Real> Chain<T> {
    fn straight(region: usize, wall: &Sandwich<T>, from: Point<T>, to: Point<T>) -> Self {
        let (tangent, _) = direction(from, to);
        let position = |t: f64| from_fn(|k| from[k] + (to[k] - from[k]) * t);
        let nodes = [0.0, 0.5, 1.0].map(|t| Node { position: position(t), tangent, fit: T::ONE });
        Self { region, panel: None, wall: wall.clone(), nodes: nodes.into() }
    }

    /// A sector's suction and pressure side between two chord fractions, both running clockwise.
    fn pair(
        (surface, placement): (&Surface<T>, Placement),
        region: usize,
        wall: &Sandwich<T>,
        ends: [T; 2],
    ) -> [Self; 2] {
        let [from, to] = ends.map(T::sqrt);
        let root = |i: usize| from + (to - from) * (i as f64 / STRIPS as f64);
        let points: [_; STRIPS + 1] = from_fn(|i| surface.sides(root(i)));
        let node = |side: usize, i: usize| {
            let (fore, aft) = (points[i.saturating_sub(1)][side], points[STRIPS.min(i + 1)][side]);
            let (tangent, _) = if side == 0 { direction(aft, fore) } else { direction(fore, aft) };
            let mut node = Node { position: points[i][side], tangent, fit: T::ONE };
            if placement == Placement::Inside {
                // A wall is thinned where the two sides are close together and run along the chord.
                // That does not apply at the nose.
                let height = points[i][0][0] - points[i][1][0];
                let room = height.hypot(wall.thickness() * 0.02 + 1e-12);
                if ends[0].value() > 0.0 {
                    node.fit = thinning_factor(wall.thickness() * tangent[1].powi(2) * 2.0 / room);
                }
                node.position = node.inside(wall.thickness() * 0.5);
            }
            node
        };
        let suction = (0..=STRIPS).rev().map(|i| node(0, i)).collect();
        let pressure = (0..=STRIPS).map(|i| node(1, i)).collect();
        [suction, pressure].map(|nodes| Self { region, panel: None, wall: wall.clone(), nodes })
    }

    fn named(self, panel: &'static str) -> Self {
        Self { panel: Some(panel), ..self }
    }

    fn first(&self) -> Point<T> {
        self.nodes[0].position
    }

    fn last(&self) -> Point<T> {
        self.nodes[self.nodes.len() - 1].position
    }

    fn length(&self) -> T {
        let line: Vec<_> = self.nodes.iter().map(|node| node.position).collect();
        distances(&line)[line.len() - 1]
    }

    fn is_present(&self) -> bool {
        self.wall.thickness().value() > 0.0 && self.length().value() > 1e-9
    }
}

impl<T: Real> Walls<T> {
    pub fn new(design: &Design<T>, placement: Placement) -> Result<Self> {
        let on = (&design.surface, placement);
        let (mut ends, mut web) = (design.spar_ends, design.web.clone());
        if design.fairing.is_none() && placement == Placement::Inside {
            let half_width = (ends[1] - ends[0]) * design.surface.chord * 0.49;
            web = web.clone().scaled(thinning_factor(web.thickness() / half_width));
            let inset = web.thickness() * 0.5 / design.surface.chord;
            ends = [ends[0] + inset, ends[1] - inset];
        }
        let [upper, lower] = Chain::pair(on, SPAR, &design.spar, ends);
        let fore_web = Chain::straight(WEB, &web, upper.last(), lower.first()).named("fore_web");
        let aft_web = Chain::straight(WEB, &web, lower.last(), upper.first()).named("aft_web");
        let (upper, lower) = (upper.named("spar_ss"), lower.named("spar_ps"));
        let Some(fairing) = &design.fairing else {
            return Self::close(vec![upper, fore_web, lower, aft_web], Vec::new());
        };

        let [nose, tail, end] = fairing.borders;
        let [fore_upper, fore_lower] = Chain::pair(on, PANEL, &fairing.panel, [nose, ends[0]]);
        let [aft_upper, aft_lower] = Chain::pair(on, PANEL, &fairing.panel, [ends[1], tail]);
        let [tail_upper, tail_lower] = Chain::pair(on, EDGE, &fairing.tail, [tail, end]);
        let nose = match design.surface.is_polygon() {
            true => {
                vec![Chain::straight(EDGE, &fairing.nose, fore_upper.last(), fore_lower.first())]
            }
            false => Chain::pair(on, EDGE, &fairing.nose, [T::ZERO, nose]).into(),
        };
        let mut face = Chain::straight(EDGE, &fairing.tail, tail_lower.last(), tail_upper.first());
        // Its corners are the ends of the tail's own chains, which recover the stress there.
        face.nodes.remove(1);
        let mut cell = vec![
            tail_upper,
            aft_upper.named("aft_panel_ss"),
            upper,
            fore_upper.named("fore_panel_ss"),
        ];
        cell.extend(nose);
        cell.extend([fore_lower.named("fore_panel_ps"), lower, aft_lower.named("aft_panel_ps")]);
        cell.extend([tail_lower, face]);
        Self::close(cell, vec![fore_web, aft_web])
    }

    fn close(mut chains: Vec<Chain<T>>, webs: Vec<Chain<T>>) -> Result<Self> {
        if let Some(missing) = chains.iter().find(|chain| chain.wall.thickness().value() <= 0.0) {
            return Err(Error::input(format!(
                "`{}_wall` is zero, so the cell that carries torsion is open; make it positive",
                REGIONS[missing.region]
            )));
        }
        let ring = || chains.iter().flat_map(|chain| &chain.nodes).map(|node| node.position);
        let sides = ring().zip(ring().skip(1).chain(ring()));
        let enclosed = sides.map(|(a, b)| a[1] * b[0] - a[0] * b[1]).sum::<T>() * 0.5;
        if enclosed.value() <= 0.0 {
            return Err(Error::input("the walls enclose no area; check the airfoil's outline"));
        }
        let in_cell = chains.len();
        chains.extend(webs);
        Ok(Self { chains, in_cell, enclosed })
    }

    pub fn spar_is_thinned(&self) -> bool {
        let spar = self.chains.iter().filter(|chain| chain.region == SPAR);
        spar.flat_map(|chain| &chain.nodes).any(|node| node.fit.value() < 0.975)
    }

    pub fn assemble(&self, sums: &mut SectionSums<T>) {
        let mut flexibility = T::ZERO;
        for (k, Chain { wall, nodes, .. }) in self.chains.iter().enumerate() {
            let shear = wall.through(|p| p.shear);
            let mut moments = Moments::default();
            for pair in nodes.windows(2) {
                let (tangent, length) = direction(pair[0].position, pair[1].position);
                let centre = from_fn(|k| (pair[0].position[k] + pair[1].position[k]) * 0.5);
                let fit = (pair[0].fit + pair[1].fit) * 0.5;
                let strip = Moments::rectangle(centre, tangent, length, wall.thickness() * fit);
                moments.add(&strip, length * fit);
                sums.add_shear(centre, tangent, shear * fit * length);
                if k < self.in_cell {
                    // Where the walls meet they are bonded, so thinning them costs no torsion.
                    flexibility += length / shear;
                }
            }
            for (sheet, count) in [(&wall.face, 2.0), (&wall.fill, 1.0)] {
                sums.add(&moments.times(sheet.thickness * count), &sheet.mix);
            }
        }
        // Bredt's formula.
        sums.torsion = self.enclosed.powi(2) * 4.0 / flexibility;
    }

    fn site(&self, chain: usize, node: &Node<T>, depth: T) -> Site<T> {
        // The flow of a positive torque runs against the clockwise tangent.
        let shear = self.chains[chain].wall.through(|p| p.shear);
        let twisted = chain < self.in_cell;
        let per_torque = if twisted { (self.enclosed * shear * -2.0).recip() } else { T::ZERO };
        Site { position: node.inside(depth), tangent: node.tangent, per_torque }
    }

    pub fn points(&self, strains: &Strains<T>) -> Vec<StressPoint<T>> {
        let mut points = Vec::new();
        let recovered = |chain: &Chain<T>| chain.nodes.len() > 2 && chain.is_present();
        for (k, chain) in self.chains.iter().enumerate().filter(|(_, chain)| recovered(chain)) {
            let Chain { region, wall, nodes, .. } = chain;
            // The spar is the wall that governs, so it is sampled closest.
            let stride = if *region == SPAR || nodes.len() < STRIPS { 2 } else { 4 };
            for (sheet, outside) in
                [(&wall.face, wall.thickness()), (&wall.fill, wall.fill.thickness)]
            {
                if sheet.thickness.value() > 0.0 {
                    let sites =
                        nodes.iter().step_by(stride).map(|node| self.site(k, node, outside * -0.5));
                    points.extend(strains.points(*region, &sheet.mix, &sites.collect::<Vec<_>>()));
                }
            }
        }
        points
    }

    pub fn panels(&self, strains: &Strains<T>) -> Vec<Panel<T>> {
        let panel = |(k, chain): (usize, &Chain<T>)| {
            let name = chain.panel.filter(|_| chain.is_present())?;
            let (nodes, width) = (&chain.nodes, chain.length());
            let (before, after) = (nodes[0].tangent, nodes[nodes.len() - 1].tangent);
            let turn = before[1] * after[0] - before[0] * after[1];
            let curvature = turn.atan2(before[0] * after[0] + before[1] * after[1]) / width;
            let mut mean = [[T::ZERO; 6]; 2];
            for pair in nodes.windows(2) {
                let (tangent, length) = direction(pair[0].position, pair[1].position);
                let position = from_fn(|k| (pair[0].position[k] + pair[1].position[k]) * 0.5);
                let strip =
                    strains.at(&self.site(k, &Node { position, tangent, fit: T::ONE }, T::ZERO));
                let terms = mean.as_flattened_mut().iter_mut().zip(strip.as_flattened());
                terms.for_each(|(sum, &strain)| *sum += strain * (length / width));
            }
            Some(chain.wall.panel(name, width, curvature, mean))
        };
        self.chains.iter().enumerate().filter_map(panel).collect()
    }

    pub fn patches(&self) -> Vec<Patch> {
        let mut patches = Vec::new();
        for Chain { region, wall, nodes, .. } in self.chains.iter().filter(|c| c.is_present()) {
            let (outer, inner) = (wall.thickness() * 0.5, wall.fill.thickness * 0.5);
            let (face, fill) = (&wall.face, &wall.fill);
            for (sheet, from, to) in
                [(face, -outer, -inner), (fill, -inner, inner), (face, inner, outer)]
            {
                let line = |depth: T| nodes.iter().map(move |node| node.inside(depth));
                if sheet.thickness.value() > 0.0 {
                    patches.extend(patch(*region, &sheet.mix, line(from).chain(line(to).rev())));
                }
            }
        }
        patches
    }
}
