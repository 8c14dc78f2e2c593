//! The fixed ring of strips around the outline, and smooth interpolation along it.
//!
//! The edges of layers, the feet of webs and the stress points move over the ring during an
//! optimisation, but the strips stay as they are. Each such position is shared between three
//! neighbouring strips or nodes by a quadratic B-spline. Results therefore keep continuous
//! derivatives, even when edges meet or pass one another.

use std::array::from_fn;

use bladewright_api::Real;

/// The number of strips. Strip `i` runs from node `i` to the next; node 0 is the trailing edge.
pub const STRIPS: usize = 128;
/// The arc that one strip covers.
pub const STRIP_ARC: f64 = 1.0 / STRIPS as f64;

pub fn wrap(index: isize) -> usize {
    index.rem_euclid(STRIPS as isize) as usize
}

pub fn next(index: usize) -> usize {
    (index + 1) % STRIPS
}

pub fn previous(index: usize) -> usize {
    (index + STRIPS - 1) % STRIPS
}

/// The weights of three neighbouring nodes or strips at one arc position.
#[derive(Clone, Copy)]
pub struct SplineWeights<T> {
    /// The index of the middle one. It is not wrapped at the trailing edge.
    middle: isize,
    weights: [T; 3],
}

impl<T: Real> SplineWeights<T> {
    pub fn of_nodes(arc: T) -> Self {
        let place = arc * STRIPS as f64;
        let middle = (place.value() + 0.5).floor();
        let (behind, ahead) = (-place + (middle + 0.5), place - (middle - 0.5));
        let (first, last) = (behind * behind * 0.5, ahead * ahead * 0.5);
        Self { middle: middle as isize, weights: [first, T::ONE - first - last, last] }
    }

    pub fn of_strips(arc: T) -> Self {
        Self::of_nodes(arc - 0.5 * STRIP_ARC)
    }

    pub fn shares(&self) -> [(usize, T); 3] {
        from_fn(|k| (wrap(self.middle + k as isize - 1), self.weights[k]))
    }

    /// Interpolates a quantity that is given for each node or strip.
    pub fn mix(&self, value: impl Fn(usize) -> T) -> T {
        self.mix_all(|i| [value(i)])[0]
    }

    pub fn mix_all<const N: usize>(&self, values: impl Fn(usize) -> [T; N]) -> [T; N] {
        let [a, b, c] = from_fn(|k| values(wrap(self.middle + k as isize - 1)));
        let [u, v, w] = self.weights;
        from_fn(|k| a[k] * u + b[k] * v + c[k] * w)
    }
}

/// Calls `visit` with each strip between two arc positions, and the fraction of it that is covered.
/// The fractions add up to the exact width. `end` may lie past 1, and a strip may be visited twice.
pub fn cover<T: Real>(start: T, end: T, mut visit: impl FnMut(usize, T)) {
    let [start, end] = [start, end].map(SplineWeights::of_nodes);
    let passed = |edge: &SplineWeights<T>, strip: isize| match strip - edge.middle {
        ..-1 => T::ZERO,
        -1 => edge.weights[0],
        0 => T::ONE - edge.weights[2],
        _ => T::ONE,
    };
    for strip in start.middle - 1..=end.middle {
        visit(wrap(strip), passed(&start, strip) - passed(&end, strip));
    }
}

/// The stretches of the outline, as start and end, that none of the given ones covers.
pub fn uncovered<T: Real>(stretches: impl Iterator<Item = [T; 2]>) -> Vec<[T; 2]> {
    let mut stretches: Vec<_> = stretches.collect();
    stretches.sort_by(|a, b| a[0].value().total_cmp(&b[0].value()));
    let Some(last_end) = stretches.iter().map(|s| s[1]).reduce(Real::max) else {
        return vec![[T::ZERO, T::ONE]];
    };
    let mut reached = last_end - 1.0;
    let mut gaps = Vec::new();
    for [start, end] in stretches {
        if start.value() > reached.value() {
            gaps.push([reached, start]);
        }
        reached = reached.max(end);
    }
    gaps
}

/// Limits a depth smoothly. The result is `depth` up to 0.9 of the maximum, the maximum from 1.1 of
/// it, and a parabola in between.
pub fn limit_depth<T: Real>(depth: T, inverse_max_depth: T) -> T {
    match depth.value() * inverse_max_depth.value() {
        ..=0.9 => depth,
        1.1.. => inverse_max_depth.recip(),
        _ => {
            let excess = depth * inverse_max_depth - 0.9;
            depth - excess * excess * 2.5 / inverse_max_depth
        }
    }
}
