//! Stress points: where each layer's strain can be largest, and its stress there.

use std::array::from_fn;
use std::f64::consts::TAU;

use bladewright_api::Real;
use bladewright_api::math::dot;
use bladewright_api::section::StressPoint;

use crate::contour::Contour;
use crate::laminate::{Ply, WallLaw};
use crate::plane::{Point, advance, between, inward, unit};
use crate::ring::{Blend, PITCH, STRIPS, next, previous};
use crate::shell::{Shell, Spread};
use crate::stiffness::Recovery;
use crate::walls::Walls;
use crate::web::WEB_STRIPS;

pub fn stress_points<T: Real>(
    walls: &Walls<T>,
    recovery: &Recovery<T>,
    spreads: &[Spread],
) -> Vec<StressPoint<T>> {
    let shell = &walls.shell;
    let spacing = Spacing::new(&shell.contour);
    let mut points = Vec::with_capacity(192);
    // Skins all round share their places, and so the state of the wall there.
    let mut sites: Vec<Site<T>> = Vec::new();
    let mut sited = None;
    for (k, ply) in shell.plies.iter().enumerate() {
        let (extent, spread) = (shell.extents[k], spreads[ply.layer]);
        if !ply.present || extent[1].value() - extent[0].value() < 1e-9 {
            continue;
        }
        if sited != Some((extent, spread)) {
            sites.clear();
            let places = places(&spacing, extent, spread);
            sites.extend(places.map(|(arc, probe)| Site::new(shell, recovery, arc, probe)));
            sited = Some((extent, spread));
        }
        // The outer face holds the extremes of a plane field, but for the inner corners of the ends.
        let ends = [0, sites.len() - 1].into_iter().filter(|_| spread != Spread::Closed);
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
            let wall = WallState::new(recovery, surface, normal, terms(&web.law), flow);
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
    spread: Spread,
) -> impl Iterator<Item = (T, T)> {
    let (steps, count) = match spread {
        Spread::Local => (5, 6),
        Spread::Half => (12, 13),
        Spread::Skin => (24, 25),
        Spread::Closed => (24, 24),
    };
    let (first, last) = (spacing.measure(start), spacing.measure(end));
    // A layer fades out over two strips at its edge, so its own laminate is found further in.
    let width = end - start;
    let inset = width * (3.0 * PITCH) / (width + 6.0 * PITCH);
    (0..count).map(move |i| match i {
        0 if spread == Spread::Closed => (start, start),
        0 => (start, start + inset),
        _ if i == steps => (end, end - inset),
        _ => {
            let arc = spacing.arc(first + (last - first) * (f64::from(i) / f64::from(steps)));
            (arc, arc)
        }
    })
}

/// A measure along the outline that grows with its length and its turn, once the section has been
/// stretched to be as thick as it is long. Equal steps of it catch the extreme strain under bending
/// in any direction about equally well.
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
        let stretched = |[x, y]: Point<T>| unit([x * stretch, y]).0;
        let tangents: Vec<_> = contour.facets.iter().map(|f| stretched(f.frame.tangent)).collect();
        let rate = |i: usize| {
            let turn = between(tangents[previous(i)], tangents[i]);
            (dot(&turn, &turn) + (0.7 * TAU * PITCH).powi(2)).sqrt()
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
        (rest * 2.0 / (rate + rate_there) + i as f64) * PITCH + turns
    }
}

/// A place on the shell.
struct Site<T> {
    place: Blend<T>,
    wall: WallState<T>,
}

impl<T: Real> Site<T> {
    fn new(shell: &Shell<T>, recovery: &Recovery<T>, arc: T, probe: T) -> Self {
        let place = Blend::of_strips(probe);
        let tangent = Blend::of_strips(arc).mix_all(|i| shell.contour.facets[i].frame.tangent);
        let law = place.mix_all(|strip| terms(&shell.laws[strip]));
        let flow = place.mix_all(|strip| recovery.flows[strip]);
        let wall = WallState::new(recovery, shell.contour.point(arc), inward(tangent), law, flow);
        Self { place, wall }
    }
}

/// The terms of a wall's law that give its strains: four for shear, four for hoop, and the depth.
fn terms<T: Real>(law: &WallLaw<T>) -> [T; 9] {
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
        let axial = recovery.axial_strain(advance(surface, normal, depth));
        let axial_slope = recovery.strain_slope(normal);
        let twist = &recovery.compliance[5];
        let (by_shear, by_hoop) = ([a, b, c * 2.0, d], [e, f, g * 2.0, h]);
        let shear: [T; 6] =
            from_fn(|j| dot(&by_shear, &[axial[j], axial_slope[j], twist[j], flow[j]]));
        let hoop = from_fn(|j| dot(&by_hoop, &[axial[j], axial_slope[j], twist[j], shear[j]]));
        Self { surface, normal, depth, axial, axial_slope, hoop, shear }
    }

    /// Fills the point in place: with tangents it is large enough for copies to cost time.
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
        point.position = advance(self.surface, self.normal, depth);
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
