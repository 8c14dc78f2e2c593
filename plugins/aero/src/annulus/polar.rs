//! Lift and drag for many annuli at once.
//!
//! The Reynolds number and thickness of an annulus are fixed while it is solved, so between two
//! tabulated angles [`Polar::at`] is one cubic in the angle of attack, called a piece here. Each
//! annulus caches the piece that it last needed, and searches the table only when its angle leaves
//! that piece. The cache affects the speed and never the result.

use std::f64::consts::TAU;
use std::sync::Arc;

use bladewright_api::Real;
use bladewright_api::math::interval;
use bladewright_api::polar::{Polar, PolarTable};

use super::{Element, Inflow};
use crate::simd::{Columns, Jet, Lanes, MOST_LANES};

/// Lift and then drag: the values at both ends of a piece, and the slopes there times its width.
type Ends = [f64; 8];

/// Which tables of which polar an annulus reads, and how they are weighted.
#[derive(Clone, Copy, Default, PartialEq)]
struct Blend {
    polar: usize,
    table: usize,
    /// The weight of the table at the next higher Reynolds number.
    weight: f64,
    /// The element's relative thickness minus the polar's.
    thickening: f64,
}

pub struct PolarPieces {
    polars: Arc<Vec<Polar>>,
    blends: Vec<Blend>,
    /// The angles between which each piece holds, and its index.
    bounds: Columns<3>,
    ends: Columns<8>,
}

impl PolarPieces {
    pub fn new(polars: &Arc<Vec<Polar>>, count: usize) -> Self {
        let blends = vec![Blend::default(); count];
        Self {
            polars: polars.clone(),
            blends,
            bounds: Columns::new(count),
            ends: Columns::new(count),
        }
    }

    /// Sets the polar, Reynolds number and thickness of one annulus.
    #[inline]
    pub fn choose<T: Real>(&mut self, i: usize, element: &Element<T>, inflow: &Inflow<T>) {
        let polar = &self.polars[element.polar];
        let mut blend = Blend { polar: element.polar, ..Blend::default() };
        if polar.tables.len() > 1 {
            let speed = Real::hypot(inflow.axial.value(), inflow.tangential.value());
            let (table, weight) = polar.reynolds_blend(element.reynolds_per_speed.value() * speed);
            (blend.table, blend.weight) = (table, weight.unwrap_or(0.0));
        }
        if !polar.thickness_derivatives.is_empty() {
            blend.thickening = element.thickness.value() - polar.thickness;
        }
        if blend != self.blends[i] {
            self.blends[i] = blend;
            self.bounds.set_row(i, [0.0; 3]);
        }
    }

    /// Lift and drag of the annuli from `first`, valid in the `wanted` lanes.
    #[inline(always)]
    pub fn at<N: Lanes, const K: usize>(
        &mut self,
        first: usize,
        wanted: N::Mask,
        angle_of_attack: Jet<N, K>,
    ) -> [Jet<N, K>; 2] {
        let angle = wrapped(angle_of_attack.value);
        let stale = wanted & !self.holds(first, angle);
        if N::any(stale) {
            self.look_up(first, stale, angle);
        }
        let [low, high, _] = self.bounds.load(angle, first);
        let over_width = angle.splat(1.0) / (high - low);
        let t = (angle - low) * over_width;
        let ends = self.ends.load(angle, first);
        let mut coefficients = [angle_of_attack; 2];
        for k in 0..2 {
            let (start, a, b) = (ends[4 * k], ends[4 * k + 2], ends[4 * k + 3]);
            let rise = ends[4 * k + 1] - start;
            let cubic = (a - rise) + (b - rise);
            let upper = cubic.times_plus(t, rise - a - cubic);
            let lower = upper.times_plus(t, a);
            let slope = cubic.times_plus(t, upper).times_plus(t, lower) * over_width;
            coefficients[k] = angle_of_attack.chain(lower.times_plus(t, start), slope);
        }
        coefficients
    }

    /// Whether these angles of attack lie within the cached pieces.
    #[inline(always)]
    pub fn holds<N: Lanes>(&self, first: usize, angle_of_attack: N) -> N::Mask {
        let angle = wrapped(angle_of_attack);
        let [low, high, _] = self.bounds.load(angle, first);
        !angle.less(low) & angle.less(high)
    }

    #[inline(always)]
    fn look_up<N: Lanes>(&mut self, first: usize, stale: N::Mask, angle: N) {
        // Angles are evenly spaced in long runs, so counting widths from the last piece usually
        // saves the search.
        let [low, high, index] = self.bounds.load(angle, first);
        let guess = (index + (angle - low) / (high - low)).within(0.0, 1e9);
        let [mut angles, mut guesses] = [[0.0; MOST_LANES]; 2];
        angle.store(&mut angles);
        N::select(stale, guess, angle.splat(-1.0)).store(&mut guesses);

        // Listing the lanes first avoids a branch that cannot be predicted.
        let (mut lanes, mut count) = ([0_u8; MOST_LANES], 0);
        for lane in 0..N::COUNT {
            lanes[count] = lane as u8;
            count += usize::from(guesses[lane] != -1.0);
        }
        for lane in lanes[..count].iter().copied().map(usize::from) {
            self.fetch(first + lane, angles[lane], guesses[lane] as u32 as usize);
        }
    }

    #[inline(always)]
    fn fetch(&mut self, i: usize, angle: f64, guess: usize) {
        let blend = &self.blends[i];
        let polar = &self.polars[blend.polar];
        let piece = match polar.angles.get(guess..guess + 2) {
            Some(&[low, high]) if low <= angle && angle < high => guess,
            _ => interval(&polar.angles, angle),
        };
        let (low, high) = (polar.angles[piece], polar.angles[piece + 1]);
        self.bounds.set_row(i, [low, high, f64::from(piece as u32)]);
        if blend.weight == 0.0 && blend.thickening == 0.0 {
            self.ends.set_row(i, ends(&polar.tables[blend.table], piece, high - low));
        } else {
            self.ends.set_row(i, blended_ends(polar, blend, piece, high - low));
        }
    }
}

/// The same angle, from -pi to pi.
#[inline(always)]
fn wrapped<N: Lanes>(angle: N) -> N {
    angle - (angle * (1.0 / TAU)).nearest_whole() * TAU
}

#[inline(always)]
fn ends(table: &PolarTable, piece: usize, width: f64) -> Ends {
    let (from, to) = (&table.values[piece], &table.values[piece + 1]);
    let [lift, drag] = match table.slopes.get(piece..piece + 2) {
        Some([a, b]) => [[a[0] * width, b[0] * width], [a[1] * width, b[1] * width]],
        _ => [[to[0] - from[0]; 2], [to[1] - from[1]; 2]],
    };
    [from[0], to[0], lift[0], lift[1], from[1], to[1], drag[0], drag[1]]
}

fn blended_ends(polar: &Polar, blend: &Blend, piece: usize, width: f64) -> Ends {
    let mut sum = [0.0; 8];
    let mut add = |table: Option<&PolarTable>, weight: f64| {
        if let Some(table) = table.filter(|_| weight != 0.0) {
            let ends = ends(table, piece, width);
            (0..8).for_each(|k| sum[k] += weight * ends[k]);
        }
    };
    for (table, weight) in [(blend.table, 1.0 - blend.weight), (blend.table + 1, blend.weight)] {
        add(polar.tables.get(table), weight);
        add(polar.thickness_derivatives.get(table), weight * blend.thickening);
    }
    sum
}
