//! The stress points: the places where each layer's strain can be largest, and the stress there.
//!
//! The section forces give the section strains and the shear flows. The wall's law turns those into
//! the axial, hoop and shear strain at a depth, and the ply's stiffness into its stress in material
//! axes. All of this is linear, so each point holds its stress per unit of each section force.

use std::array::from_fn;
use std::f64::consts::TAU;

use bladewright_api::Real;
use bladewright_api::math::{add_scaled, dot, subtract, unit};
use bladewright_api::section::StressPoint;

use crate::contour::Contour;
use crate::laminate::{Ply, WallLaw};
use crate::plane::{Point, inward};
use crate::ring::{STRIP_ARC, STRIPS, SplineWeights, next, previous};
use crate::shell::{Coverage, Shell};
use crate::stiffness::Recovery;
use crate::walls::Walls;
use crate::web::WEB_STRIPS;

pub fn stress_points<T: Real>(
    walls: &Walls<T>,
    recovery: &Recovery<T>,
    coverages: &[Coverage],
) -> Vec<StressPoint<T>> {
    let shell = &walls.shell;
    let spacing = Spacing::new(&shell.contour);
    let mut points = Vec::with_capacity(192);
    // Consecutive layers of the same extent have the same sites, which are then computed only once.
    let mut sites: Vec<Site<T>> = Vec::new();
    let mut sites_for = None;
    for (k, ply) in shell.plies.iter().enumerate() {
        let (extent, coverage) = (shell.extents[k], coverages[ply.layer]);
        if !ply.present || extent[1].value() - extent[0].value() < 1e-9 {
            continue;
        }
        if sites_for != Some((extent, coverage)) {
            sites.clear();
            let places = places(&spacing, extent, coverage);
            sites.extend(
                places.map(|(arc, laminate_arc)| Site::new(shell, recovery, arc, laminate_arc)),
            );
            sites_for = Some((extent, coverage));
        }
        // The strain is linear in position, so its extremes lie on the layer's outer face, or on
        // the inner corners of its two ends.
        let ends = [0, sites.len() - 1].into_iter().filter(|_| coverage != Coverage::Closed);
        let outer = sites.iter().map(|site| (site, k));
        for (site, face) in outer.chain(ends.map(|end| (&sites[end], k + 1))) {
            let depth = site.place.mix(|strip| shell.depth(strip, face));
            site.wall.add_point(&mut points, recovery, ply, depth);
        }
    }
    for (k, web) in walls.webs.iter().enumerate() {
        for (fraction, strip) in [(0.0, 0), (0.5, WEB_STRIPS / 2), (1.0, WEB_STRIPS - 1)] {
            let (surface, normal) = (web.point(fraction, T::ZERO), inward(web.frame.tangent));
            let flow = recovery.web_flow(k, strip);
            let wall = WallState::new(recovery, surface, normal, strain_terms(&web.law), flow);
            for (ply, faces) in web.plies.iter().zip(web.faces.windows(2)) {
                if ply.present {
                    wall.add_point(&mut points, recovery, ply, (faces[0] + faces[1]) * 0.5);
                }
            }
        }
    }
    points
}

/// The arc positions of a layer's points, each with the position at which to read its laminate.
fn places<T: Real>(
    spacing: &Spacing<T>,
    [start, end]: [T; 2],
    coverage: Coverage,
) -> impl Iterator<Item = (T, T)> {
    let (steps, count) = match coverage {
        Coverage::Local => (5, 6),
        Coverage::Half => (12, 13),
        Coverage::Skin => (24, 25),
        Coverage::Closed => (24, 24),
    };
    let (first, last) = (spacing.measure(start), spacing.measure(end));
    // A layer fades out over two strips at its edge, so its own laminate is found further in.
    let width = end - start;
    let inset = width * (3.0 * STRIP_ARC) / (width + 6.0 * STRIP_ARC);
    (0..count).map(move |i| match i {
        0 if coverage == Coverage::Closed => (start, start),
        0 => (start, start + inset),
        _ if i == steps => (end, end - inset),
        _ => {
            let arc = spacing.arc(first + (last - first) * (f64::from(i) / f64::from(steps)));
            (arc, arc)
        }
    })
}

/// A measure along the outline by which stress points are spaced. It grows with both the length and
/// the turning angle of the outline, after the section has been stretched to be as thick as it is
/// long. Equal steps of it find the extreme strain about equally well for bending in any direction.
struct Spacing<T> {
    /// The measure per strip at each node; it is linear between nodes.
    rates: Vec<T>,
    /// The measure at each node, and at the end.
    totals: Vec<T>,
}

impl<T: Real> Spacing<T> {
    fn new(contour: &Contour<T>) -> Self {
        let extent = |axis: usize| {
            let steps = contour.facets.iter().map(|facet| facet.frame.tangent[axis]);
            steps.map(|step| step * step).sum::<T>()
        };
        let stretch = (extent(1) / extent(0)).sqrt();
        let stretched = |[x, y]: Point<T>| unit(&[x * stretch, y]);
        let tangents: Vec<_> = contour.facets.iter().map(|f| stretched(f.frame.tangent)).collect();
        let rate = |i: usize| {
            let turn = subtract(&tangents[i], &tangents[previous(i)]);
            (dot(&turn, &turn) + (0.7 * TAU * STRIP_ARC).powi(2)).sqrt()
        };
        let rates: Vec<_> = (0..STRIPS).map(rate).collect();
        let mut totals = vec![T::ZERO; STRIPS + 1];
        for i in 0..STRIPS {
            totals[i + 1] = totals[i] + (rates[i] + rates[next(i)]) * 0.5;
        }
        Self { rates, totals }
    }

    fn measure(&self, arc: T) -> T {
        let turns = arc.value().floor();
        let place = (arc - turns) * STRIPS as f64;
        let i = (place.value() as usize).min(STRIPS - 1);
        let t = place - i as f64;
        let mean_rate = self.rates[i] + (self.rates[next(i)] - self.rates[i]) * t * 0.5;
        self.totals[STRIPS] * turns + self.totals[i] + mean_rate * t
    }

    fn arc(&self, measure: T) -> T {
        let turns = (measure.value() / self.totals[STRIPS].value()).floor();
        let measure = measure - self.totals[STRIPS] * turns;
        let i = self.totals[1..STRIPS].partition_point(|total| total.value() <= measure.value());
        let (rest, rate) = (measure - self.totals[i], self.rates[i]);
        let rate_there = (rate * rate + (self.rates[next(i)] - rate) * rest * 2.0).sqrt();
        (rest * 2.0 / (rate + rate_there) + i as f64) * STRIP_ARC + turns
    }
}

/// A place on the shell.
struct Site<T> {
    place: SplineWeights<T>,
    wall: WallState<T>,
}

impl<T: Real> Site<T> {
    fn new(shell: &Shell<T>, recovery: &Recovery<T>, arc: T, laminate_arc: T) -> Self {
        let place = SplineWeights::of_strips(laminate_arc);
        let tangent =
            SplineWeights::of_strips(arc).mix_all(|i| shell.contour.facets[i].frame.tangent);
        let law = place.mix_all(|strip| strain_terms(&shell.laws[strip]));
        let flow = place.mix_all(|strip| recovery.flows[strip]);
        let wall = WallState::new(recovery, shell.contour.point(arc), inward(tangent), law, flow);
        Self { place, wall }
    }
}

/// The terms of a wall's law that give its strains: four for shear, four for hoop, and the depth.
fn strain_terms<T: Real>(law: &WallLaw<T>) -> [T; 9] {
    let ([a, b, c, d], [e, f, g, h]) = (law.shear(), law.hoop);
    [a, b, c, d, e, f, g, h, law.depth]
}

/// The strains through a wall at one place, per section force.
struct WallState<T> {
    surface: Point<T>,
    normal: Point<T>,
    /// The depth of the mid-line, where `axial` and `shear` hold.
    depth: T,
    axial: [T; 6],
    axial_slope: [T; 6],
    hoop: [T; 6],
    shear: [T; 6],
}

impl<T: Real> WallState<T> {
    fn new(
        recovery: &Recovery<T>,
        surface: Point<T>,
        normal: Point<T>,
        law: [T; 9],
        flow: [T; 6],
    ) -> Self {
        let [a, b, c, d, e, f, g, h, depth] = law;
        let axial = recovery.axial_strain(add_scaled(&surface, depth, &normal));
        let axial_slope = recovery.strain_slope(normal);
        let twist = &recovery.compliance[5];
        let (by_shear, by_hoop) = ([a, b, c * 2.0, d], [e, f, g * 2.0, h]);
        let shear: [T; 6] =
            from_fn(|j| dot(&by_shear, &[axial[j], axial_slope[j], twist[j], flow[j]]));
        let hoop = from_fn(|j| dot(&by_hoop, &[axial[j], axial_slope[j], twist[j], shear[j]]));
        Self { surface, normal, depth, axial, axial_slope, hoop, shear }
    }

    /// Adds the stress point of a ply at a depth. The point is filled in place, because with
    /// tangents it is large enough for a copy to cost time.
    fn add_point(
        &self,
        points: &mut Vec<StressPoint<T>>,
        recovery: &Recovery<T>,
        ply: &Ply<T>,
        depth: T,
    ) {
        let index = points.len();
        points.resize_with(index + 1, StressPoint::default);
        let point = &mut points[index];
        point.position = add_scaled(&self.surface, depth, &self.normal);
        (point.region, point.material) = (ply.layer, ply.material);
        let offset = depth - self.depth;
        let twisting = offset * 2.0;
        let axial = from_fn(|j| self.axial[j] + self.axial_slope[j] * offset);
        let shear = from_fn(|j| self.shear[j] + recovery.compliance[5][j] * twisting);
        for (row, terms) in [0, 1, 5].into_iter().zip(&ply.material_stress) {
            for (&term, strain) in terms.iter().zip([&axial, &self.hoop, &shear]) {
                if term != T::ZERO {
                    (0..6).for_each(|j| point.stress[row][j] += term * strain[j]);
                }
            }
        }
    }
}
