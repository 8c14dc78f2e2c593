//! Finds the inflow angle of each annulus by Newton's method, safeguarded by a bracket.
//!
//! The bracket starts as 0 to π. Each trial angle replaces one of its ends, by the sign of the
//! residual, and a Newton step that would leave it is replaced by bisection. An annulus that has no
//! root in the windmill state is searched again in the propeller brake state.

use std::f64::consts::{FRAC_PI_2, PI};

use super::residual::{Annulus, Balance, Mirror};
use super::wake_sources::wake_sources;
use super::{Annuli, Root, State};
use crate::simd::{Jet, Kernel, Lanes, dispatch};

/// A last Newton step below this fraction of the angle leaves an error of about its square.
pub const ROOT_TOLERANCE: f64 = 3e-8;
/// Roots this close to the plane of rotation are left to the brake state, rad.
const GRAZING: f64 = 1e-6;
/// A bracket or step below this fraction of the angle is rounding.
const ROUNDING: f64 = 1e-14;
/// After this many steps, every second step is a bisection, which guarantees an end.
const FREE_STEPS: usize = 10;
/// Enough halvings to close the bracket around the smallest angle, twice over.
const MOST_STEPS: usize = FREE_STEPS + 2 * 90;

// How a search ended. These are numbers, so that they can be stored in SIMD lanes.
const FOUND: f64 = 0.0;
const NO_ROOT: f64 = 1.0;
const NOT_CONVERGED: f64 = 2.0;

impl Annuli {
    /// Solves every annulus, from its last root if it has one, until Newton's step is below
    /// `tolerance` times the angle.
    pub fn solve(&mut self, tolerance: f64) {
        let mut again = true;
        // An annulus can only move on from `WithWind` to `Brake` to `NoInduction`, so this ends.
        while std::mem::take(&mut again) {
            dispatch::<4>(self.momentum.simd, Search { annuli: self, tolerance });
            for i in 0..self.states.len() {
                let [result] = self.search_results.row(i);
                if result == FOUND || !self.states[i].has_induction() {
                    continue;
                }
                let state = match self.states[i] {
                    _ if result == NOT_CONVERGED => State::NotConverged,
                    State::WithWind => State::Brake,
                    _ => State::NoInduction,
                };
                again |= state == State::Brake;
                self.set_root(i, Root { angle: 0.0, state }, self.inputs.row(i)[0]);
            }
        }
    }
}

struct Search<'s> {
    annuli: &'s mut Annuli,
    tolerance: f64,
}

impl Kernel for Search<'_> {
    #[inline(always)]
    fn run<N: Lanes>(self, lanes: N) {
        for first in (0..self.annuli.states.len()).step_by(N::COUNT) {
            search(self.annuli, lanes, first, self.tolerance);
        }
    }
}

#[inline(always)]
fn search<N: Lanes>(annuli: &mut Annuli, lanes: N, first: usize, tolerance: f64) {
    let [mut angle, through] = annuli.unknowns.load(lanes, first);
    let wanted = through.abs().above(0.0);
    if !N::any(wanted) {
        return;
    }
    let annulus = Annulus::<Jet<N, 1>>::new(annuli.inputs.load(lanes, first));
    let mirror = Mirror::new(through, annulus.tangential_speed.value);
    let [rotation, expansion, mass_flow] = annuli.corrections.load(lanes, first);
    let correction = [Jet::constant(rotation), Jet::constant(expansion), Jet::constant(mass_flow)];
    let is_fresh = !angle.above(0.0);
    if N::any(wanted & is_fresh) {
        angle = N::select(is_fresh, first_guess(&annulus, mirror), angle);
    }

    let (mut low, mut high) = (lanes.splat(0.0), lanes.splat(PI));
    let mut steps = 0;
    // A lane whose search has ended keeps its angle, so the last balance is right for every lane.
    let (balance, step, searching) = loop {
        let trial = Jet::variable(angle, 0);
        let attack = mirror.inflow_angle(trial) - annulus.twist;
        let coefficients = annuli.polars.at(first, wanted, attack);
        let balance =
            Balance::new(&annuli.momentum, &annulus, &correction, mirror, trial, coefficients);
        let Jet { value: residual, slopes: [slope] } = balance.residual;
        let is_below_root = residual.below(0.0);
        (low, high) = (N::select(is_below_root, angle, low), N::select(is_below_root, high, angle));

        let step = -residual / slope;
        let rises = slope.above(0.0);
        let mut is_small = step.abs().less(angle * tolerance);
        if tolerance <= ROOT_TOLERANCE {
            // A step across the corner of a linear polar is not accurate to its square.
            let is_smooth =
                annuli.polars.holds(first, attack.slopes[0].times_plus(step, attack.value));
            is_small = is_small & (is_smooth | step.abs().less(angle * ROUNDING));
        }
        let found = rises & is_small;
        let closed =
            (high - low).less(angle * ROUNDING) | high.below(GRAZING) | low.above(PI - GRAZING);
        let searching = wanted & !(found | closed);
        steps += 1;
        if !N::any(searching) || steps == MOST_STEPS {
            break (balance, N::select(found, step, lanes.splat(0.0)), searching);
        }

        let mut next = (low + high) * 0.5;
        if steps < FREE_STEPS || steps % 2 == 0 {
            let newton = angle + step;
            next = N::select(rises & low.less(newton) & newton.less(high), newton, next);
        }
        // Limiting the step makes the search end at the root nearest to the first guess.
        angle = N::select(searching, next.at_least(angle * 0.25).at_most(angle * 2.0), angle);
    };

    let local = after_step(balance.local(mirror), step);
    annuli.winds.store(first, local);
    annuli.unknowns.store(first, [angle + step, through]);
    if let Some(sources) = &mut annuli.sources {
        let [velocity, torque] = after_step(balance.disc_loading(), step);
        let plain = Jet::<N, 0>::constant;
        let correction = [plain(rotation), plain(expansion), plain(mass_flow)];
        let [a, b, c] = wake_sources([plain(velocity), plain(torque)], &correction);
        sources.store(first, [a.value, b.value, c.value]);
    }

    // A bracket can also close on 0, on π or on a jump in the polar, so the residual is checked.
    let scale = annulus.axial_speed.value.abs() + annulus.tangential_speed.value.abs();
    let remainder = balance.residual.slopes[0].times_plus(step, balance.residual.value);
    let is_inside = angle.above(GRAZING) & angle.below(PI - GRAZING);
    let is_root = is_inside & remainder.abs().less(scale * 1e-9) & local[1].above(0.0);
    let result = N::select(is_root, lanes.splat(FOUND), lanes.splat(NO_ROOT));
    let is_number = remainder.abs().below(f64::INFINITY);
    annuli
        .search_results
        .store(first, [N::select(searching | !is_number, lanes.splat(NOT_CONVERGED), result)]);
}

/// Values after the last Newton step, which is too small to need another evaluation.
#[inline(always)]
fn after_step<N: Lanes, const C: usize>(jets: [Jet<N, 1>; C], step: N) -> [N; C] {
    let mut values = [step; C];
    for c in 0..C {
        values[c] = jets[c].slopes[0].times_plus(step, jets[c].value);
    }
    values
}

/// A starting angle from BEM for small angles and a typical airfoil: `φ (φ - φ0) + σ cl / 4 = 0`.
/// Here `φ0`, called `free`, is the angle without induction, and `cl` is linear in the angle of
/// attack between two limits.
#[inline(always)]
fn first_guess<N: Lanes>(annulus: &Annulus<Jet<N, 1>>, mirror: Mirror<N>) -> N {
    const LIFT_SLOPE: f64 = 6.8;
    const ZERO_LIFT_ANGLE: f64 = -0.055;
    const LIFT_RANGE: [f64; 2] = [-0.8, 1.4];

    let (x, y) = (annulus.axial_speed.value.abs(), annulus.tangential_speed.value.abs());
    let (small, large) = (x.at_most(y), x.at_least(y));
    let acute = small * large / (large * large + small * small * 0.28);
    let free = N::select(x.less(y), acute, -acute + FRAC_PI_2);

    let (zero, solidity) = (free.splat(0.0), annulus.solidity.value);
    let rate = solidity * (LIFT_SLOPE / 4.0);
    let no_lift = (annulus.twist.value + ZERO_LIFT_ANGLE) * mirror.through * mirror.around;
    let reduced = free - rate;
    let attached = reduced + (reduced * reduced + rate * no_lift * 4.0).at_least(zero).sqrt();
    let most = free + (free * free - solidity * LIFT_RANGE[0]).sqrt();
    let least = free + (free * free - solidity * LIFT_RANGE[1]).at_least(zero).sqrt();
    (attached.at_least(least).at_most(most) * 0.5).within(1e-3, FRAC_PI_2)
}
