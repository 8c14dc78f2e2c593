//! The section's 6x6 stiffness, by a mixed method: plane axial strain, and shear flows in
//! equilibrium.
//!
//! The section strains `e` are the two shear strains, the extension `ε`, the curvatures `κx` and
//! `κy`, and the rate of twist. The axial strain at `(x, y)` is `ε + κx y - κy x`. The shear flow
//! along the walls is a sum of patterns, `q(s) = Σ ci qi(s)`, each of which is in equilibrium:
//!
//! - two open-section flows, `dq/ds = ∂Nz/∂z` up to sign, that balance the change of the two
//!   bending moments along the span, where `Nz` is the axial force per length of wall,
//! - one constant flow around the shell,
//! - one constant flow through each web and back around the nose.
//!
//! The mixed energy of the section is
//!
//! ```text
//! e·K e / 2 + c·W e - c·H c / 2,      Hij = ∫ qi qj f ds
//! ```
//!
//! `K` is the stiffness at zero shear flow, and `f` is a wall's shear strain per shear flow. Row
//! `i` of `W` is the section forces that pattern `i` carries, including those of its coupling with
//! axial strain in off-axis plies. The energy is stationary at `c = H⁻¹ W e`, which gives the
//! stiffness `K + Wᵀ H⁻¹ W`. For a single cell in torsion this is Bredt's formula. The cells are
//! never listed, so the webs may come in any order.

use std::array::from_fn;

use bladewright_api::math::{Matrix6, add_scaled, cross_2d, dot, invert_definite, subtract};
use bladewright_api::{Error, Real, Result};

use crate::laminate::WallLaw;
use crate::plane::{AreaMoments, Point, WallSegment, inward};
use crate::ring::{STRIP_ARC, STRIPS, SplineWeights, cover, next};
use crate::shell::{EMPTY_WALL, JOINT};
use crate::walls::Walls;
use crate::web::{WEB_STRIPS, Web};

/// The index of the pattern that circles the shell. The patterns of the webs follow it.
const CIRCLING: usize = 2;

/// A solved section.
pub struct SolvedSection<T> {
    pub stiffness: Matrix6<T>,
    patterns: Patterns<T>,
    /// The amplitude of each pattern per section strain.
    amplitudes: Vec<[T; 6]>,
}

/// Strains and shear flows per section force.
pub struct Recovery<T> {
    /// Section strains (rows) per section force (columns).
    pub compliance: Matrix6<T>,
    /// The flow in each strip of the shell, then of each web.
    pub flows: Vec<[T; 6]>,
}

impl<T: Real> Recovery<T> {
    /// The flow in a strip of the web that has this place in [`Walls::webs`].
    pub fn web_flow(&self, web: usize, strip: usize) -> [T; 6] {
        self.flows[STRIPS + web * WEB_STRIPS + strip]
    }

    /// The change of the axial strain along a vector, per section force.
    pub fn strain_slope(&self, [x, y]: Point<T>) -> [T; 6] {
        from_fn(|j| self.compliance[3][j] * y - self.compliance[4][j] * x)
    }

    pub fn axial_strain(&self, point: Point<T>) -> [T; 6] {
        let bending = self.strain_slope(point);
        from_fn(|j| self.compliance[2][j] + bending[j])
    }
}

/// A piece of wall with one shear flow.
struct Strip<'a, T> {
    /// The frame, centred on the mid-line.
    frame: WallSegment<T>,
    law: &'a WallLaw<T>,
    /// Where the flow enters and leaves.
    path: [Point<T>; 2],
}

impl<T: Real> SolvedSection<T> {
    pub fn new(walls: &Walls<T>) -> Result<Self> {
        let strips = strips(walls);
        let (mut stiffness, axial_forces) = direct_stiffness(&strips);
        let patterns = Patterns::new(walls, &axial_forces, &stiffness);
        let mut energy = FlowEnergy::new(patterns.count);
        for (i, strip) in strips.iter().enumerate() {
            let Strip { frame, law, path } = strip;
            let [axial, slope, twist] = law.coupling;
            let mid_line = WallSegment { length: frame.length * law.shortening, ..*frame };
            let mut forces = flow_forces(*path);
            forces[2..5].copy_from_slice(&mid_line.first_moments(axial, slope));
            forces[5] += twist * mid_line.length * 2.0;
            let flexibility = law.flexibility * law.shortening * mid_line.length;
            energy.add(patterns.at(i), flexibility, &forces);
        }
        for (k, web) in walls.webs.iter().enumerate() {
            // Between the web's ends and the shell's mid-line, the flow passes through the shell's
            // laminate. That stretch is treated as more web.
            let ends = [0.0, 1.0].map(|fraction| web.point(fraction, web.law.depth));
            let links = [[web.joints[0], ends[0]], [ends[1], web.joints[1]]];
            for (path, flows) in links.into_iter().zip(&patterns.web_ends[k]) {
                let length = dot(&subtract(&path[1], &path[0]), &web.frame.tangent);
                energy.add(flows, web.law.flexibility * length, &flow_forces(path));
            }
        }
        for &[start, end] in &walls.shell.gaps {
            // The strips would bridge a gap narrower than themselves, so the gap's flexibility is
            // added here.
            let opening = (end - start - JOINT) / STRIP_ARC;
            let severed = opening.powi(3) / (opening.powi(3) + 1.0);
            let flexibility = severed * walls.shell.contour.perimeter * (STRIP_ARC / EMPTY_WALL);
            energy.add(&patterns.across_gap([start, end]), flexibility, &[T::ZERO; 6]);
        }
        let amplitudes = energy.amplitudes().ok_or_else(disconnected_walls)?;
        for i in 0..6 {
            for j in 0..=i {
                let terms = energy.forces.iter().zip(&amplitudes).map(|(w, c)| w[i] * c[j]);
                stiffness[i][j] += terms.sum();
                stiffness[j][i] = stiffness[i][j];
            }
        }
        invert_definite(&stiffness.map(|row| row.map(T::value))).ok_or_else(disconnected_walls)?;
        Ok(Self { stiffness, patterns, amplitudes })
    }

    pub fn recovery(&self) -> Result<Recovery<T>> {
        let compliance = invert_definite(&self.stiffness).ok_or_else(disconnected_walls)?;
        let per_force = |row: &[T; 6]| combine(row, &compliance);
        let amplitudes: Vec<_> = self.amplitudes.iter().map(per_force).collect();
        let patterns = self.patterns.flows.chunks(self.patterns.count);
        Ok(Recovery { compliance, flows: patterns.map(|f| combine(f, &amplitudes)).collect() })
    }
}

fn disconnected_walls() -> Error {
    Error::input("the walls do not hold together as a section; add a layer that joins them")
}

/// The sum of the rows times their weights. It skips zero weights, of which there are many.
fn combine<T: Real>(weights: &[T], rows: &[[T; 6]]) -> [T; 6] {
    let mut sum = [T::ZERO; 6];
    for (&weight, row) in weights.iter().zip(rows).filter(|(w, _)| **w != T::ZERO) {
        (0..6).for_each(|j| sum[j] += weight * row[j]);
    }
    sum
}

/// The section forces of a unit flow along a straight path.
fn flow_forces<T: Real>([from, to]: [Point<T>; 2]) -> [T; 6] {
    let [x, y] = subtract(&to, &from);
    [x, y, T::ZERO, T::ZERO, T::ZERO, cross_2d(&from, &to)]
}

fn strips<T: Real>(walls: &Walls<T>) -> Vec<Strip<'_, T>> {
    let shell = &walls.shell;
    let mut strips = Vec::with_capacity(STRIPS + walls.webs.len() * WEB_STRIPS);
    for (i, (facet, law)) in shell.contour.facets.iter().zip(&shell.laws).enumerate() {
        let centre = add_scaled(&facet.frame.centre, law.depth, &inward(facet.frame.tangent));
        let path = [shell.mid_line[i], shell.mid_line[next(i)]];
        strips.push(Strip { frame: WallSegment { centre, ..facet.frame }, law, path });
    }
    for web @ Web { law, frame, .. } in &walls.webs {
        let point = |place: f64| web.point(place / WEB_STRIPS as f64, law.depth);
        let length = frame.length / WEB_STRIPS as f64;
        strips.extend((0..WEB_STRIPS).map(|i| i as f64).map(|i| Strip {
            frame: WallSegment { centre: point(i + 0.5), length, ..*frame },
            law,
            path: [point(i), point(i + 1.0)],
        }));
    }
    strips
}

/// The stiffness `K` at zero shear flow, and each strip's axial force per strain and curvatures.
fn direct_stiffness<T: Real>(strips: &[Strip<T>]) -> (Matrix6<T>, Vec<[T; 3]>) {
    let mut stiffness = [[T::ZERO; 6]; 6];
    let mut moments = AreaMoments::default();
    let mut axial_forces = Vec::with_capacity(strips.len());
    for Strip { frame, law, .. } in strips {
        moments.add(frame, law.axial);
        axial_forces.push(frame.first_moments(law.axial[0], law.axial[1]));
        if law.axial_twist != [T::ZERO; 2] {
            let with_twist = frame.first_moments(law.axial_twist[0], law.axial_twist[1]);
            (0..3).for_each(|j| stiffness[5][j + 2] += with_twist[j] * 2.0);
        }
        stiffness[5][5] += law.twist * frame.length * 4.0;
    }
    for (i, row) in moments.matrix().iter().enumerate() {
        stiffness[i + 2][2..5].copy_from_slice(row);
        stiffness[i + 2][5] = stiffness[5][i + 2];
    }
    (stiffness, axial_forces)
}

/// The flow of each pattern in each strip.
struct Patterns<T> {
    count: usize,
    /// By strips.
    flows: Vec<T>,
    /// The flows at the two ends of each web.
    web_ends: Vec<[Vec<T>; 2]>,
}

impl<T: Real> Patterns<T> {
    fn new(walls: &Walls<T>, axial_forces: &[[T; 3]], direct: &Matrix6<T>) -> Self {
        let count = CIRCLING + 1 + walls.webs.len();
        let mut flows = vec![T::ZERO; count * axial_forces.len()];
        // Across a strip, an open-section flow changes by the axial force that bending about the
        // elastic centre puts into that strip.
        let centre = [direct[2][3], direct[2][4]].map(|moment| moment / direct[2][2]);
        let flow_step = |i: usize| -> [T; 2] {
            from_fn(|k| axial_forces[i][k + 1] - axial_forces[i][0] * centre[k])
        };
        let mut walk = |strip: usize, flow: &mut [T; 2]| {
            for (k, step) in flow_step(strip).into_iter().enumerate() {
                flows[strip * count + k] = flow[k] + step * 0.5;
                flow[k] += step;
            }
        };
        let mut inflows = [[T::ZERO; 2]; STRIPS];
        let mut web_ends = Vec::new();
        for (k, web) in walls.webs.iter().enumerate() {
            let mut flow = [T::ZERO; 2];
            (0..WEB_STRIPS).for_each(|i| walk(STRIPS + k * WEB_STRIPS + i, &mut flow));
            for (node, share) in SplineWeights::of_nodes(web.feet[1]).shares() {
                inflows[node] = add_scaled(&inflows[node], share, &flow);
            }
            let mut ends = [vec![T::ZERO; count], vec![T::ZERO; count]];
            ends.iter_mut().for_each(|end| end[CIRCLING + 1 + k] = T::ONE);
            ends[1][..2].copy_from_slice(&flow);
            web_ends.push(ends);
        }
        let mut flow = [T::ZERO; 2];
        for (strip, inflow) in inflows.iter().enumerate() {
            flow = from_fn(|k| flow[k] + inflow[k]);
            walk(strip, &mut flow);
        }
        for (k, web) in walls.webs.iter().enumerate() {
            // A web's flow returns round the nose, against the direction of the arc.
            let pattern = CIRCLING + 1 + k;
            cover(web.feet[0], web.feet[1], |strip, part| flows[strip * count + pattern] -= part);
            for i in 0..WEB_STRIPS {
                flows[(STRIPS + k * WEB_STRIPS + i) * count + pattern] = T::ONE;
            }
        }
        let mut patterns = Self { count, flows, web_ends };
        patterns.add_circling_pattern(walls);
        patterns
    }

    /// Adds the pattern that circles the shell. If a cell is open, it also shifts the other
    /// patterns so that they are zero in the gap. That changes no result in exact arithmetic, but
    /// keeps the gap's huge flexibility from swamping the other terms in rounding.
    fn add_circling_pattern(&mut self, walls: &Walls<T>) {
        let crossing = walls.shell.gaps.first().map(|&gap| self.across_gap(gap));
        for flows in self.flows.chunks_mut(self.count).take(STRIPS) {
            for (flow, &crossing) in flows.iter_mut().zip(crossing.iter().flatten()) {
                *flow -= crossing;
            }
            flows[CIRCLING] = T::ONE;
        }
    }

    fn at(&self, strip: usize) -> &[T] {
        &self.flows[strip * self.count..][..self.count]
    }

    /// The flows in the middle of a gap.
    fn across_gap(&self, [start, end]: [T; 2]) -> Vec<T> {
        let place = SplineWeights::of_strips((start + end) * 0.5);
        (0..self.count).map(|k| place.mix(|strip| self.at(strip)[k])).collect()
    }
}

/// The part of the energy that depends on the amplitudes.
struct FlowEnergy<T> {
    /// The lower triangle of `H`.
    flexibility: Vec<Vec<T>>,
    /// `W`: the section forces of each pattern.
    forces: Vec<[T; 6]>,
}

impl<T: Real> FlowEnergy<T> {
    fn new(count: usize) -> Self {
        let flexibility = (1..=count).map(|length| vec![T::ZERO; length]).collect();
        Self { flexibility, forces: vec![[T::ZERO; 6]; count] }
    }

    /// Adds a piece of wall, given the flow of each pattern in it. `flexibility` is `f` times its
    /// length, and `forces` are its section forces under a unit flow.
    fn add(&mut self, flows: &[T], flexibility: T, forces: &[T; 6]) {
        for (i, &flow) in flows.iter().enumerate().filter(|(_, flow)| **flow != T::ZERO) {
            let shear_displacement = flow * flexibility;
            self.flexibility[i]
                .iter_mut()
                .zip(flows)
                .for_each(|(h, &other)| *h += shear_displacement * other);
            (0..6).for_each(|j| self.forces[i][j] += flow * forces[j]);
        }
    }

    /// `H⁻¹ W` by symmetric elimination, or `None` unless `H` is positive definite.
    fn amplitudes(&self) -> Option<Vec<[T; 6]>> {
        let (mut h, mut x) = (self.flexibility.clone(), self.forces.clone());
        let count = x.len();
        for k in 0..count {
            let pivot = h[k][k].value();
            if !(pivot.is_finite() && pivot > 1e-15 * self.flexibility[k][k].value()) {
                return None;
            }
            for i in k + 1..count {
                let factor = h[i][k] / h[k][k];
                for j in k + 1..=i {
                    let term = factor * h[j][k];
                    h[i][j] -= term;
                }
                x[i] = from_fn(|j| x[i][j] - factor * x[k][j]);
            }
        }
        for k in (0..count).rev() {
            let known = |j: usize| (k + 1..count).map(|i| h[i][k] * x[i][j]).sum::<T>();
            x[k] = from_fn(|j| (x[k][j] - known(j)) / h[k][k]);
        }
        Some(x)
    }
}
