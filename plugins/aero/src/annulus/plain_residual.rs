//! The BEM residual for one annulus in plain numbers, written as Ning (Wind Energy 17, 2014) does.
//!
//! Read this first. The solver runs the faster form in `residual.rs`, and the test at the end of
//! this file checks that the two agree.
//!
//! ```text
//! φ        inflow angle, from the plane of rotation       B   number of blades
//! Vx, Vy   axial and tangential speed before induction    c   chord
//! a, a'    axial and tangential induction factor          r   radius
//! cn, ct   force coefficients, normal and tangential      σ   solidity, B c / (2π r)
//! F        Prandtl's loss factor
//! ```
//!
//! CCBlade, the paper's code, has `sin φ` in `k` and `k'` where this has `|sin φ|`, and gives the
//! propeller brake state (`φ < 0`) a residual of its own. Here the mass flow through the annulus is
//! positive in either direction, so one residual serves every quadrant. In the brake state, that
//! gives CCBlade's axial induction for a given `k`, and a `k'` of the opposite sign.

use std::f64::consts::{FRAC_2_PI, TAU};

use super::{HighInduction, Inflow, Momentum};

/// A blade element. Lengths are in metres.
#[derive(Debug)]
struct Section {
    blades: f64,
    hub_radius: f64,
    radius: f64,
    tip_radius: f64,
    chord: f64,
    /// The lift and drag coefficients at the angle of attack `φ - twist`.
    lift: f64,
    drag: f64,
}

/// `R(φ) = sin φ / (1 - a) - (Vx / Vy) cos φ / (1 + a')`. It is zero where the induction that the
/// blade's forces cause gives back the angle `φ`.
fn residual(phi: f64, section: &Section, inflow: &Inflow<f64>, options: &Momentum) -> f64 {
    let (sin, cos) = phi.sin_cos();
    let drag = if options.drag_in_induction { section.drag } else { 0.0 };
    let cn = section.lift * cos + drag * sin;
    let ct = section.lift * sin - drag * cos;

    let solidity = section.blades * section.chord / (TAU * section.radius);
    let loss = loss_factor(phi, section, options);
    let swirl_loss = if options.high_induction == HighInduction::Madsen { 1.0 } else { loss };
    let k = solidity * cn / (4.0 * loss * sin * sin.abs());
    let k_prime = solidity * ct / (4.0 * swirl_loss * sin.abs() * cos);

    let a = axial_induction(k, loss, options.high_induction);
    let a_prime = k_prime / (1.0 - k_prime);
    sin / (1.0 - a) - inflow.axial / inflow.tangential * cos / (1.0 + a_prime)
}

/// Prandtl's factor `F`: the product of the tip's and the hub's `(2/π) acos(exp(-f))`.
fn loss_factor(phi: f64, section: &Section, options: &Momentum) -> f64 {
    let Section { blades, hub_radius, radius, tip_radius, .. } = *section;
    let f_tip = blades / 2.0 * (tip_radius - radius) / (radius * phi.sin().abs());
    let f_hub = blades / 2.0 * (radius - hub_radius) / (hub_radius * phi.sin().abs());
    let prandtl = |on: bool, f: f64| if on { FRAC_2_PI * (-f).exp().acos() } else { 1.0 };
    prandtl(options.tip_loss, f_tip) * prandtl(options.hub_loss, f_hub)
}

/// The `a` at which the wake's thrust coefficient equals the blade's, `Ct = 4 F k (1 - a)²`.
fn axial_induction(k: f64, loss: f64, relation: HighInduction) -> f64 {
    match relation {
        HighInduction::Buhl if k > 2.0 / 3.0 => buhl(k, loss),
        HighInduction::Glauert if k > 2.0 / 3.0 => buhl(k, 1.0),
        HighInduction::Spera if k > 0.25 => spera(k),
        HighInduction::Madsen => madsen(k),
        // Momentum theory: Ct = 4 F a (1 - a).
        _ => k / (1.0 + k),
    }
}

/// `Ct = 8/9 + (4 F - 40/9) a + (50/9 - 4 F) a²`, above `a = 0.4`.
fn buhl(k: f64, loss: f64) -> f64 {
    let gamma_1 = 2.0 * loss * k - (10.0 / 9.0 - loss);
    let gamma_2 = 2.0 * loss * k - loss * (4.0 / 3.0 - loss);
    let gamma_3 = 2.0 * loss * k - (25.0 / 9.0 - 2.0 * loss);
    (gamma_1 - gamma_2.sqrt()) / gamma_3
}

/// `Ct = 4 F (ac² + (1 - 2 ac) a)`, above `a = ac`.
fn spera(k: f64) -> f64 {
    const AC: f64 = 0.2;
    let b = 2.0 + (1.0 - 2.0 * AC) / k;
    0.5 * (b - (b * b + 4.0 * (AC * AC / k - 1.0)).sqrt())
}

/// `a = 0.08921 C³ + 0.05450 C² + 0.25116 C` with `C = Ct / F`, solved by bisection. For a negative
/// thrust, `a (1 - a) = 0.25116 C`.
fn madsen(k: f64) -> f64 {
    if k < 0.0 {
        let k = 4.0 * 0.25116 * k;
        return k / (1.0 + k);
    }
    let (mut low, mut high) = (0.0, 1.0);
    for _ in 0..60 {
        let a = 0.5 * (low + high);
        let c = 4.0 * k * (1.0 - a) * (1.0 - a);
        if a < 0.08921 * c * c * c + 0.05450 * c * c + 0.25116 * c { low = a } else { high = a }
    }
    low
}

mod tests {
    use std::f64::consts::PI;

    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;
    use crate::annulus::residual::{Annulus, Balance, Mirror};
    use crate::annulus::{Element, UNCORRECTED};
    use crate::simd::{Jet, Kernel, Lanes, MOST_LANES, dispatch};

    /// Evaluates the solver's residual at the true inflow angle `phi`.
    struct Mirrored<'a> {
        phi: f64,
        section: &'a Section,
        inflow: &'a Inflow<f64>,
        options: &'a Momentum,
        residuals: &'a mut [f64; MOST_LANES],
    }

    impl Kernel for Mirrored<'_> {
        fn run<N: Lanes>(self, lanes: N) {
            let Self { phi, section, inflow, options, residuals } = self;
            let mut element = Element { chord: section.chord, ..Element::default() };
            let radii = [section.hub_radius, section.radius, section.tip_radius];
            element.set_radii(section.blades, radii, 0.0);
            let Element { solidity, tip_distance, hub_distance, .. } = element;
            let inputs = [
                inflow.axial,
                inflow.tangential,
                inflow.twist,
                solidity,
                tip_distance,
                hub_distance,
            ];
            let annulus = Annulus::new(inputs.map(|x| lanes.splat(x)));
            let mirror = Mirror::new(lanes.splat(phi.signum()), lanes.splat(inflow.tangential));
            let constant = |x: f64| Jet::<N, 0>::constant(lanes.splat(x));
            let angle = constant(if inflow.tangential < 0.0 { PI - phi.abs() } else { phi.abs() });
            let (correction, polar) =
                (UNCORRECTED.map(constant), [section.lift, section.drag].map(constant));
            let balance = Balance::new(options, &annulus, &correction, mirror, angle, polar);
            balance.residual.value.store(residuals);
        }
    }

    fn either_sign(magnitude: std::ops::Range<f64>) -> impl Strategy<Value = f64> {
        (magnitude, any::<bool>()).prop_map(|(x, negative)| if negative { -x } else { x })
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            cases: 4000,
            rng_seed: RngSeed::Fixed(2014),
            failure_persistence: None,
            ..ProptestConfig::default()
        })]

        #[test]
        fn the_mirrored_residual_is_the_plain_one_times_a_factor(
            phi in either_sign(0.01..PI - 0.01),
            (axial, tangential) in (either_sign(0.5..30.0), either_sign(0.5..90.0)),
            (blades, radius, chord) in (1..=4, 2.01..59.99, 0.2..6.0),
            (lift, drag) in (-1.5..2.0, 0.0..1.0),
            [tip_loss, hub_loss, drag_in_induction] in any::<[bool; 3]>(),
        ) {
            use HighInduction::{Buhl, Glauert, Madsen, Spera};
            let (blades, hub_radius, tip_radius) = (f64::from(blades), 2.0, 60.0);
            let section = &Section { blades, hub_radius, radius, tip_radius, chord, lift, drag };
            let inflow = &Inflow { axial, tangential, twist: 0.0 };
            for high_induction in [Buhl, Glauert, Spera, Madsen] {
                for simd in [false, true] {
                    let options =
                        &Momentum { high_induction, tip_loss, hub_loss, drag_in_induction, simd };
                    let residuals = &mut [f64::NAN; MOST_LANES];
                    dispatch::<1>(simd, Mirrored { phi, section, inflow, options, residuals });
                    let found = residuals[0] / (phi.sin() * tangential.abs());
                    let expected = residual(phi, section, inflow, options);
                    let error = (found - expected).abs() / (1.0 + expected.abs());
                    prop_assert!(error < 1e-10, "{found} is not {expected} with {options:?}");
                }
            }
        }
    }
}
