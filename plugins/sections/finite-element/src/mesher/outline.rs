//! The outer surface as a function of arc position, and points in the plane of the section.

use bladewright_api::Real;
use bladewright_api::math::{add, add_scaled, cross_2d, dot, norm, subtract};

use super::smooth::ramp;

/// The outline is rounded this far either side of a vertex, so that nodes slide over it smoothly.
const ROUNDING: f64 = 5e-5;

pub type Point<T> = [T; 2];

pub fn distance<T: Real>(from: Point<T>, to: Point<T>) -> T {
    norm(&subtract(&to, &from))
}

/// The point at this fraction of the way from one point to another.
pub fn blend<T: Real>(from: Point<T>, to: Point<T>, fraction: T) -> Point<T> {
    add_scaled(&from, fraction, &subtract(&to, &from))
}

pub fn middle<T: Real>(a: Point<T>, b: Point<T>) -> Point<T> {
    add(&a, &b).map(|sum| sum * 0.5)
}

/// A closed line.
pub struct Outline<T> {
    vertices: Vec<Point<T>>,
    /// The arc position of each vertex, from 0 to 1.
    pub arcs: Vec<T>,
    pub perimeter: T,
}

impl<T: Real> Outline<T> {
    pub fn new(points: &[Point<T>]) -> Self {
        let mut vertices = points.to_vec();
        vertices.extend(points.first());
        let (mut arcs, mut perimeter) = (vec![T::ZERO], T::ZERO);
        for side in vertices.windows(2) {
            perimeter += distance(side[0], side[1]);
            arcs.push(perimeter);
        }
        arcs.iter_mut().for_each(|arc| *arc /= perimeter);
        Self { vertices, arcs, perimeter }
    }

    /// The change of position with arc position after a vertex; zero if the next one repeats it.
    fn slope(&self, vertex: usize) -> Point<T> {
        let step = self.arcs[vertex + 1] - self.arcs[vertex];
        let side = subtract(&self.vertices[vertex + 1], &self.vertices[vertex]);
        side.map(|x| if step.value() > 1e-13 { x / step } else { T::ZERO })
    }

    /// The point at an arc position.
    pub fn point(&self, arc: T) -> Point<T> {
        let last = self.arcs.len() - 2;
        let passed =
            |at: f64| self.arcs.partition_point(|a| a.value() <= at).clamp(1, last + 1) - 1;
        if arc.value() <= 0.0 || arc.value() >= 1.0 {
            return self.vertices[0];
        }
        let first = passed(arc.value() - ROUNDING);
        let mut slope = self.slope(first);
        let mut point =
            [0, 1].map(|k| self.vertices[first][k] + slope[k] * (arc - self.arcs[first]));
        for vertex in first + 1..=passed(arc.value() + ROUNDING) {
            let (next, beyond) = (self.slope(vertex), ramp(arc - self.arcs[vertex], ROUNDING));
            (0..2).for_each(|k| point[k] += (next[k] - slope[k]) * beyond);
            slope = next;
        }
        point
    }
}

impl Outline<f64> {
    /// The angle by which the line turns at each vertex, rad; zero at the trailing edge.
    pub fn turns(&self) -> Vec<f64> {
        let mut turns = vec![0.0; self.arcs.len()];
        let mut before = None;
        for vertex in 0..self.arcs.len() - 1 {
            let after = self.slope(vertex);
            if after != [0.0; 2] {
                let angle = |before| cross_2d(&before, &after).atan2(dot(&before, &after)).abs();
                turns[vertex] = before.replace(after).map_or(0.0, angle);
            }
        }
        turns
    }

    /// The first and the last of the foremost vertices. The leading edge lies midway.
    pub fn leading_edge(&self) -> [usize; 2] {
        let front = self.vertices.iter().map(|[_, y]| *y).fold(f64::INFINITY, f64::min);
        let leads = |[_, y]: &Point<f64>| *y <= front + 1e-6 * self.perimeter;
        [self.vertices.iter().position(leads), self.vertices.iter().rposition(leads)]
            .map(Option::unwrap_or_default)
    }

    /// The enclosed area, positive if the line runs clockwise as it should.
    pub fn area(&self) -> f64 {
        self.vertices.windows(2).map(|side| cross_2d(&side[1], &side[0]) / 2.0).sum()
    }
}
