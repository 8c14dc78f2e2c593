//! The relations between the thrust of an annulus and its axial induction `a`.
//!
//! The blade's local thrust coefficient is `Ct = σ cn (1 - a)² / sin² φ`, with the solidity `σ`,
//! the normal force coefficient `cn` and the inflow angle `φ`. Each function sets this equal to a
//! relation `Ct(a, F)` for the wake, where `F` is Prandtl's loss factor, and solves for
//! `m = sin φ / (1 - a)`, which stays finite at any loading. Their argument `load` is `σ cn / F`,
//! so that `Ct = F load / m²`.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::Correction;
use crate::simd::{Jet, Lanes};

/// The thrust of a heavily loaded annulus, where momentum theory fails.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum HighInduction {
    /// Buhl's parabola above an induction of 0.4, as in CCBlade and AeroDyn.
    #[default]
    Buhl,
    /// Spera's straight line above an induction of 0.2.
    Spera,
    /// Glauert's empirical parabola above an induction of 0.4, scaled by the loss factor.
    Glauert,
    /// Madsen's cubic in the thrust coefficient, at every positive loading.
    Madsen,
}

/// `a / C` in powers of `C = Ct / F` (Madsen et al., Wind Energy 13, 2010).
const CUBIC: [f64; 3] = [0.25116, 0.05450, 0.08921];
const CUBIC_SLOPE: [f64; 3] = [CUBIC[0], 2.0 * CUBIC[1], 3.0 * CUBIC[2]];
/// Newton's method on the cubic needs at most half of these steps.
const MOST_STEPS: usize = 16;

/// The ratio `m` of the axial speed before induction to the relative speed. Only Madsen's relation
/// takes the wake corrections.
#[inline(always)]
pub fn axial_ratio<N: Lanes, const K: usize>(
    model: HighInduction,
    sin: Jet<N, K>,
    over_sin: Jet<N, K>,
    load: Jet<N, K>,
    loss: Jet<N, K>,
    correction: &Correction<Jet<N, K>>,
) -> Jet<N, K> {
    match model {
        HighInduction::Buhl => buhl(sin, over_sin, load, loss),
        HighInduction::Glauert => buhl(sin, over_sin, load, Jet::constant(sin.value.splat(1.0))),
        HighInduction::Spera => spera(sin, over_sin, load),
        HighInduction::Madsen => {
            let [rotation, expansion, mass_flow] = *correction;
            madsen(sin / mass_flow, over_sin * mass_flow, load, rotation + expansion)
        }
    }
}

/// Momentum theory: `Ct = 4 F a (1 - a)`.
#[inline(always)]
fn momentum<N: Lanes, const K: usize>(
    sin: Jet<N, K>,
    over_sin: Jet<N, K>,
    load: Jet<N, K>,
) -> Jet<N, K> {
    sin + load * over_sin * 0.25
}

/// Momentum theory up to `a = 0.4`, and above it Buhl's parabola (NREL/TP-500-36834),
/// `Ct = 8/9 + (4 F - 40/9) a + (50/9 - 4 F) a²`.
#[inline(always)]
fn buhl<N: Lanes, const K: usize>(
    sin: Jet<N, K>,
    over_sin: Jet<N, K>,
    load: Jet<N, K>,
    loss: Jet<N, K>,
) -> Jet<N, K> {
    let light = momentum(sin, over_sin, load);
    let is_heavy = (sin.value * (5.0 / 3.0)).less(light.value);
    if !N::any(is_heavy) {
        return light;
    }
    let root = (loss * (load * 0.5 + sin * sin * (loss + -4.0 / 3.0))).sqrt();
    Jet::select(is_heavy, root - sin * (loss + -5.0 / 3.0), light)
}

/// Momentum theory up to `a = ac = 0.2`, and above it Spera's line,
/// `Ct = 4 F (ac² + (1 - 2 ac) a)`.
#[inline(always)]
fn spera<N: Lanes, const K: usize>(
    sin: Jet<N, K>,
    over_sin: Jet<N, K>,
    load: Jet<N, K>,
) -> Jet<N, K> {
    const CRITICAL: f64 = 0.2;
    const SQUARE: f64 = (1.0 - CRITICAL) * (1.0 - CRITICAL);
    let light = momentum(sin, over_sin, load);
    let linear = sin * (1.0 - 2.0 * CRITICAL);
    let heavy = (linear + (linear * linear + load * SQUARE).sqrt()) * (0.5 / SQUARE);
    Jet::select(sin.value.less(light.value * (1.0 - CRITICAL)), heavy, light)
}

/// Madsen's cubic `a(C)`. It solves `sin φ / m = 1 - a(load / m²) + gain`, where `gain` is the sum
/// of the corrections for wake rotation and expansion, and is above -1/2.
#[inline(always)]
fn madsen<N: Lanes, const K: usize>(
    sin: Jet<N, K>,
    over_sin: Jet<N, K>,
    load: Jet<N, K>,
    gain: Jet<N, K>,
) -> Jet<N, K> {
    let one = sin.value.splat(1.0);
    let total = gain + 1.0;

    // The equation rises and is convex in w = 1 / m, so Newton's method cannot miss.
    let (s, q) = (sin.value, load.value.at_least(one.splat(0.0)));
    let plain = Jet::<N, 0>::constant;
    let guess = buhl(plain(s), plain(over_sin.value), plain(q * total.value * 1.05), plain(one));
    let mut w = total.value / guess.value;
    // A lane that has converged is left alone, so that its last digit does not depend on the
    // others.
    let mut iterating = one.above(0.0);
    for _ in 0..MOST_STEPS {
        let thrust = q * w * w;
        let excess = thrust.polynomial(&CUBIC).times_plus(thrust, s * w - total.value);
        let step = excess / thrust.polynomial(&CUBIC_SLOPE).times_plus(q * (w + w), s);
        w = N::select(iterating, w - step, w);
        iterating = iterating & (w * 1e-6).less(step.abs());
        if !N::any(iterating) {
            break;
        }
    }
    // One more Newton step, taken in jets, gives the derivatives by the implicit function theorem.
    let thrust = load.scaled(w * w);
    let rate = thrust.value.polynomial(&CUBIC_SLOPE);
    let induction = thrust.chain(thrust.value.polynomial(&CUBIC) * thrust.value, rate);
    let excess = sin.scaled(w) + induction - total;
    let windmill = excess.scaled(-one / rate.times_plus(q * (w + w), s)).shifted(w).recip();

    let is_propeller = load.value.below(0.0);
    if !N::any(is_propeller) {
        return windmill;
    }
    // The cubic is a fit to positive thrust. Below zero, momentum theory with the cubic's slope
    // takes over: a (1 - a) = 0.25116 C. The bound on k acts only in the brake state.
    let k = load * over_sin * over_sin * CUBIC[0];
    let bounded = Jet::select(k.value.below(-1.0), Jet::constant(-one), k);
    let root = (gain * total * bounded * -4.0 + 1.0).sqrt();
    let propeller = sin * (k + 1.0) * 2.0 / (gain + total + root);
    Jet::select(is_propeller, propeller, windmill)
}

/// The inverse of Madsen's cubic: the `C = Ct / F` that gives this induction, which is at most one.
#[inline(always)]
pub fn madsen_thrust<N: Lanes, const K: usize>(induction: Jet<N, K>) -> Jet<N, K> {
    let one = induction.value.splat(1.0);
    let a = induction.value.at_least(one.splat(0.0));
    // This guess is within 7 %, so three steps leave only rounding.
    let mut thrust = a / a.times_plus(one.splat(0.36), one.splat(0.242));
    for _ in 0..3 {
        thrust = thrust
            - thrust.polynomial(&CUBIC).times_plus(thrust, -a) / thrust.polynomial(&CUBIC_SLOPE);
    }
    let windmill = induction.chain(thrust, one / thrust.polynomial(&CUBIC_SLOPE));
    let propeller = induction * (-induction + 1.0) * (1.0 / CUBIC[0]);
    Jet::select(induction.value.below(0.0), propeller, windmill)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_cubic_is_inverted_to_rounding() {
        for a in (0..=100).map(|i| f64::from(i) / 100.0) {
            let thrust = madsen_thrust(Jet::<f64, 0>::constant(a)).value;
            assert!((thrust.polynomial(&CUBIC) * thrust - a).abs() < 1e-14, "{a}");
        }
    }
}
