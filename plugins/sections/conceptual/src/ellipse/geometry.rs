//! The three elliptical rings and seven rectangles of the section.
//!
//! As in BladeOpt, caps and reinforcements reach the outer surface and so overlap the shell, and
//! only the shell carries torsion.
//!
//! A solid ellipse with the half-axes `a` along `x` and `b` along `y` has
//!
//! ```text
//! A = π a b,      ∫ x² dA = A a² / 4,      ∫ y² dA = A b² / 4,      J = π a³ b³ / (a² + b²).
//! ```
//!
//! Each ring is the difference of two such ellipses. A torque `T` gives the shell Bredt's shear
//! flow `T / (2 Am)`, where `Am` is the area inside its mid-line.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, PI, TAU};

use bladewright_api::Real;
use bladewright_api::section::{Panel, Patch, StressPoint};

use crate::material::Mixture;
use crate::rounding::fit;
use crate::sandwich::{Sandwich, Sheet};
use crate::section_matrices::{Moments, Point, SectionSums, Site, Strains, patch};

pub const REGIONS: [&str; 6] =
    ["shell_face", "shell_core", "web_face", "web_core", "spar_cap", "edge_reinforcement"];
const SHELL_FACE: usize = 0;
const SHELL_CORE: usize = 1;
const WEB_FACE: usize = 2;
const WEB_CORE: usize = 3;
const CAP: usize = 4;
const EDGE: usize = 5;

/// Stress points round the shell. They miss the largest bending strain by 1.2 % at most.
const SHELL_POINTS: u32 = 20;

pub struct Geometry<T> {
    /// The outer half-axes along `x` and `y`.
    pub axes: Point<T>,
    pub shell: Sandwich<T>,
    pub web: Sandwich<T>,
    pub cap: Sheet<T>,
    pub cap_width: T,
    pub edge: Sheet<T>,
    pub edge_height: T,
    /// Whether a size was cut down to fit.
    pub thinned: bool,
}

/// A rectangle with its sides along the axes.
struct Block<'a, T> {
    region: usize,
    mix: &'a Mixture<T>,
    centre: Point<T>,
    sides: Point<T>,
}

impl<T: Real> Block<'_, T> {
    fn is_present(&self) -> bool {
        self.sides.iter().all(|side| side.value() > 0.0)
    }

    fn corners(&self) -> [Point<T>; 4] {
        let corners = [[0.5, 0.5], [0.5, -0.5], [-0.5, -0.5], [-0.5, 0.5]];
        corners.map(|corner| [0, 1].map(|k| self.centre[k] + self.sides[k] * corner[k]))
    }
}

/// The length round an ellipse, by Ramanujan's second formula.
pub fn perimeter<T: Real>([a, b]: Point<T>) -> T {
    let h = ((a - b) / (a + b)).powi(2) * 3.0;
    (a + b) * PI * (h / ((-h + 4.0).sqrt() + 10.0) + 1.0)
}

impl<T: Real> Geometry<T> {
    fn axes_at(&self, depth: T) -> Point<T> {
        self.axes.map(|axis| axis - depth)
    }

    /// Each ring's region and material, and the depths of its two surfaces.
    fn rings(&self) -> [(usize, &Mixture<T>, [T; 2]); 3] {
        let Sandwich { face, fill } = &self.shell;
        let under_core = face.thickness + fill.thickness;
        [
            (SHELL_FACE, &face.mix, [T::ZERO, face.thickness]),
            (SHELL_CORE, &fill.mix, [face.thickness, under_core]),
            (SHELL_FACE, &face.mix, [under_core, self.shell.thickness()]),
        ]
    }

    fn web_height(&self) -> T {
        (self.axes[0] - self.cap.thickness) * 2.0
    }

    fn blocks(&self) -> Vec<Block<'_, T>> {
        let (Sandwich { face, fill }, height, zero) = (&self.web, self.web_height(), T::ZERO);
        let block = |region, mix, centre, sides| Block { region, mix, centre, sides };
        let mut blocks = vec![block(WEB_CORE, &fill.mix, [zero; 2], [height, fill.thickness])];
        for side in [1.0, -1.0] {
            let web = (fill.thickness + face.thickness) * (0.5 * side);
            let cap = (self.axes[0] - self.cap.thickness * 0.5) * side;
            let edge = (self.axes[1] - self.edge.thickness * 0.5) * side;
            blocks.extend([
                block(WEB_FACE, &face.mix, [zero, web], [height, face.thickness]),
                block(CAP, &self.cap.mix, [cap, zero], [self.cap.thickness, self.cap_width]),
                block(EDGE, &self.edge.mix, [zero, edge], [self.edge_height, self.edge.thickness]),
            ]);
        }
        blocks
    }

    pub fn assemble(&self, sums: &mut SectionSums<T>) {
        let (origin, along_x, along_y) = ([T::ZERO; 2], [T::ONE, T::ZERO], [T::ZERO, T::ONE]);
        for (_, mix, depths) in self.rings() {
            let mut ring = Moments::default();
            for (depth, sign) in depths.into_iter().zip([1.0, -1.0]) {
                let [a, b] = self.axes_at(depth);
                let area = a * b * PI;
                let own = [area * a * a / 4.0, T::ZERO, area * b * b / 4.0];
                ring.add(&Moments::new(origin, area, own), sign.into());
                sums.torsion += mix.mean.shear * area * (a * b).powi(2) / (a * a + b * b) * sign;
            }
            sums.add(&ring, mix);
        }
        for Block { mix, centre, sides, .. } in self.blocks() {
            let [height, width] = sides;
            sums.add(
                &Moments::rectangle(centre, along_x, height, width).times(height * width),
                mix,
            );
        }
        // The midpoint rule over a quarter of the mid-line, which symmetry repeats four times.
        const STEPS: u32 = 16;
        let (step, [a, b]) =
            (FRAC_PI_2 / f64::from(STEPS), self.axes_at(self.shell.thickness() * 0.5));
        let shear = self.shell.through(|p| p.shear) * (4.0 * step);
        for (sin, cos) in (0..STEPS).map(|i| ((f64::from(i) + 0.5) * step).sin_cos()) {
            let (dx, dy) = (a * cos, b * sin);
            sums.add_shear(origin, along_x, shear * dx * dx / dx.hypot(dy));
            sums.add_shear(origin, along_y, shear * dy * dy / dx.hypot(dy));
        }
        sums.add_shear(origin, along_x, self.web.through(|p| p.shear) * self.web_height());
    }

    /// The place in the shell at a depth and an eccentric angle from the trailing edge.
    fn shell_site(&self, depth: T, angle: f64) -> Site<T> {
        let ([a, b], (sin, cos)) = (self.axes_at(depth), angle.sin_cos());
        let middle = self.axes_at(self.shell.thickness() * 0.5);
        let (dx, dy) = (middle[0] * cos, middle[1] * -sin);
        Site {
            position: [a * sin, b * cos],
            tangent: [dx, dy].map(|step| step / dx.hypot(dy)),
            // Bredt's flow, which runs against the clockwise tangent.
            per_torque: (middle[0] * middle[1] * self.shell.through(|p| p.shear) * -TAU).recip(),
        }
    }

    fn block_site(region: usize, position: Point<T>) -> Site<T> {
        let sheared = f64::from(matches!(region, WEB_FACE | WEB_CORE));
        Site { position, tangent: [(-sheared).into(), T::ZERO], per_torque: T::ZERO }
    }

    pub fn points(&self, strains: &Strains<T>) -> Vec<StressPoint<T>> {
        let mut points = Vec::new();
        // The inner face strains less than the outer one.
        for &(region, mix, [outer, inner]) in &self.rings()[..2] {
            if inner.value() > outer.value() {
                let angle = |i: u32| TAU * f64::from(i) / f64::from(SHELL_POINTS);
                let sites = (0..SHELL_POINTS).map(|i| self.shell_site(outer, angle(i)));
                points.extend(strains.points(region, mix, &sites.collect::<Vec<_>>()));
            }
        }
        for block in self.blocks().iter().filter(|block| block.is_present()) {
            let sites = block.corners().map(|corner| Self::block_site(block.region, corner));
            points.extend(strains.points(block.region, block.mix, &sites));
        }
        points
    }

    pub fn panels(&self, strains: &Strains<T>) -> Vec<Panel<T>> {
        let depth = self.shell.thickness() * 0.5;
        let [a, b] = self.axes_at(depth);
        let quarter = perimeter([a, b]) / 4.0;
        let width = quarter - fit((self.cap_width + self.edge_height) * 0.5, quarter * 0.9);
        let curvature = a * b / ((a * a + b * b) * 0.5).powf(1.5);
        let names = ["aft_shell_ss", "fore_shell_ss", "fore_shell_ps", "aft_shell_ps"];
        let shell_panel = |(name, eighths): (&str, f64)| {
            let site = self.shell_site(depth, eighths * FRAC_PI_4);
            self.shell.panel(name, width, curvature, strains.at(&site))
        };
        let mut panels: Vec<_> =
            names.into_iter().zip([1.0, 3.0, 5.0, 7.0]).map(shell_panel).collect();
        let cap = Sandwich::solid(self.cap.clone());
        let caps =
            self.blocks().into_iter().filter(|block| block.region == CAP && block.is_present());
        for (block, name) in caps.zip(["spar_cap_ss", "spar_cap_ps"]) {
            let site = Self::block_site(CAP, block.centre);
            panels.push(cap.panel(name, self.cap_width, T::ZERO, strains.at(&site)));
        }
        if self.web.thickness().value() > 0.0 && self.web_height().value() > 0.0 {
            let site = Self::block_site(WEB_CORE, [T::ZERO; 2]);
            panels.push(self.web.panel("web", self.web_height(), T::ZERO, strains.at(&site)));
        }
        panels
    }

    pub fn patches(&self) -> Vec<Patch> {
        let ellipse = |depth: T| {
            (0..=96).map(move |i| self.shell_site(depth, TAU * f64::from(i) / 96.0).position)
        };
        let rings = self.rings().into_iter().filter(|(.., depths)| depths[0] != depths[1]);
        let rings = rings.map(|(region, mix, [outer, inner])| {
            patch(region, mix, ellipse(outer).chain(ellipse(inner).rev()))
        });
        let blocks = self.blocks().into_iter().filter(Block::is_present);
        let blocks = blocks.map(|block| patch(block.region, block.mix, block.corners()));
        rings.chain(blocks).flatten().collect()
    }
}
