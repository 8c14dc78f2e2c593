//! The outer surface, cut into strips of equal arc.

use std::array::from_fn;

use bladewright_api::math::{add_scaled, cross_2d, dot, subtract};
use bladewright_api::{Error, Real, Result};

use crate::plane::{Point, WallSegment, direction_and_length, inward};
use crate::ring::{STRIP_ARC, STRIPS, next, previous, wrap};

/// The outline's corners are rounded over this arc to either side, so that results stay smooth when
/// a change of shape moves a node past a corner.
const ROUNDING: f64 = STRIP_ARC / 16.0;

/// The share of the turn at a node that is passed on to the strips beyond its own two.
const CORNER_SHARE: f64 = 0.4;

pub struct Contour<T> {
    pub nodes: Vec<Point<T>>,
    /// For each node, the displacement that takes it one metre deeper under both of its strips.
    pub mitres: Vec<Point<T>>,
    pub facets: Vec<Facet<T>>,
    pub perimeter: T,
}

/// The outer face of one strip.
pub struct Facet<T> {
    pub frame: WallSegment<T>,
    /// The fraction of its length that the strip loses per metre of depth, 1/m.
    pub curvature: T,
    /// One over the depth at which the strip meets the opposite wall, 1/m.
    pub inverse_max_depth: T,
}

impl<T: Real> Contour<T> {
    pub fn new(outline: &[Point<T>]) -> Result<Self> {
        let (nodes, perimeter) = resample(outline)?;
        let frame = |i: usize| {
            let step = subtract(&nodes[next(i)], &nodes[i]);
            let (tangent, length) = direction_and_length(step);
            WallSegment { centre: from_fn(|k| nodes[i][k] + step[k] * 0.5), tangent, length }
        };
        let frames: Vec<_> = (0..STRIPS).map(frame).collect();
        // The tangent of half the turn at each node, positive where the outline is convex.
        let half_turn = |i: usize| {
            let (before, after) = (frames[previous(i)].tangent, frames[i].tangent);
            cross_2d(&after, &before) / (dot(&before, &after) + (1.0 + 1e-12))
        };
        let half_turns: Vec<_> = (0..STRIPS).map(half_turn).collect();
        let mitre =
            |i: usize| add_scaled(&inward(frames[i].tangent), half_turns[i], &frames[i].tangent);
        // Inner layers get shorter at a convex corner. That loss is spread over two strips to
        // either side, so that a corner can hold a wall thicker than one strip is long. At the
        // trailing edge, the depth at which the walls meet limits the layers instead.
        let shared = |i: usize| if i == 0 { T::ZERO } else { half_turns[i] * CORNER_SHARE };
        let facet = |i: usize| {
            // The walls meet at the centre of the circle that touches this strip and passes through
            // its counterpart, the strip on the other side that is equally far from the trailing
            // edge.
            let frame = frames[i];
            let across = subtract(&frames[STRIPS - 1 - i].centre, &frame.centre);
            let closest = frame.length.value() * 1e-6;
            let inverse_max_depth = cross_2d(&across, &frame.tangent).abs() * 2.0
                / (dot(&across, &across) + closest.powi(2));
            let passed = shared(previous(i)) + shared(next(next(i))) - shared(i) - shared(next(i));
            let curvature = (half_turns[i] + half_turns[next(i)] + passed) / frame.length;
            Facet { frame, curvature, inverse_max_depth }
        };
        let (mitres, facets) = ((0..STRIPS).map(mitre).collect(), (0..STRIPS).map(facet).collect());
        Ok(Self { nodes, mitres, facets, perimeter })
    }

    /// The point at an arc position, on the Catmull-Rom spline through the nodes.
    pub fn point(&self, arc: T) -> Point<T> {
        let place = arc * STRIPS as f64;
        let node = place.value().floor();
        let t = place - node;
        let rest = T::ONE - t;
        let bulge = t * rest * 0.5;
        let (first, last) = (-bulge * rest, -bulge * t);
        let second = rest - first * 2.0 + last;
        let weights = [first, second, T::ONE - first - second - last, last];
        let nodes: [_; 4] = from_fn(|k| &self.nodes[wrap(node as isize + k as isize - 1)]);
        from_fn(|axis| dot(&weights, &nodes.map(|p| p[axis])))
    }
}

/// One side of the outline.
struct Side<T> {
    from: Point<T>,
    tangent: Point<T>,
    /// The distance along the outline at which it starts, m.
    start: T,
}

/// The nodes at equal steps along the closed outline, and its length.
fn resample<T: Real>(outline: &[Point<T>]) -> Result<(Vec<Point<T>>, T)> {
    let mut sides = Vec::with_capacity(outline.len() + 1);
    let (mut perimeter, mut area) = (T::ZERO, 0.0);
    for (&from, &to) in outline.iter().zip(outline[1..].iter().chain(outline)) {
        let step = subtract(&to, &from);
        if step[0].value().abs() + step[1].value().abs() > 1e-12 {
            let (tangent, length) = direction_and_length(step);
            sides.push(Side { from, tangent, start: perimeter });
            perimeter += length;
            area += cross_2d(&to.map(T::value), &from.map(T::value));
        }
    }
    if area <= 1e-9 * perimeter.value().powi(2) {
        return Err(Error::input(
            "the outline encloses no area, or runs over the pressure side first",
        ));
    }
    let reach = perimeter * ROUNDING;
    let count = sides.len();
    let mut current = 0;
    let node = |i: usize| {
        let distance = perimeter * (i as f64 * STRIP_ARC);
        while current + 1 < count && sides[current + 1].start.value() <= distance.value() {
            current += 1;
        }
        let side = &sides[current];
        let mut point = add_scaled(&side.from, distance - side.start, &side.tangent);
        // The trailing edge stays on node 0, so it needs no rounding.
        let near = |&k: &usize| (sides[k].start.value() - distance.value()).abs() < reach.value();
        let behind = (1..=current).rev().take_while(near);
        for corner in behind.chain((current + 1..count).take_while(near)).filter(|_| i > 0) {
            let turn = subtract(&sides[corner].tangent, &sides[corner - 1].tangent);
            let past = distance - sides[corner].start;
            let inside = if corner <= current { reach - past } else { reach + past };
            point = add_scaled(&point, inside * inside / (reach * 4.0), &turn);
        }
        point
    };
    Ok(((0..STRIPS).map(node).collect(), perimeter))
}
