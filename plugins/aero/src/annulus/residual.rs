//! The residual of one annulus in its inflow angle `φ` (Ning, Wind Energy 17, 2014), as the solver
//! runs it: on several annuli at once, and with derivatives.
//!
//! `plain_residual.rs` has the same equation as the paper writes it, and explains the symbols. With
//! the relative speed `W`, the forces on the blade and the momentum balance give, at any trial
//! angle,
//!
//! ```text
//! m = Vx / W = sin φ / (1 - a)                                 see induction.rs
//! n = Vy / W = cos φ / (1 + a') = cos φ - σ ct / (4 F sin φ)
//! residual   = sin φ (Vy m - Vx n)
//! ```
//!
//! The residual is zero when both ratios give the same `W`. It is the paper's times `|Vy| sin φ`,
//! which keeps it finite at the ends of the range of angles. Every inflow is first mirrored so that
//! `φ` lies between 0 and π and `Vy` is positive.

use std::f64::consts::{FRAC_2_PI, PI};

use super::induction::axial_ratio;
use super::{Correction, HighInduction, Momentum};
use crate::simd::{Jet, Lanes};

/// Beyond this exponent Prandtl's factor rounds to one.
const NO_LOSS: f64 = 37.0;

/// The inputs of the residual, apart from the polar and the wake corrections.
/// [`Element`](super::Element) and [`Inflow`](super::Inflow) describe them.
#[derive(Clone, Copy)]
pub struct Annulus<T> {
    pub axial_speed: T,
    pub tangential_speed: T,
    pub twist: T,
    pub solidity: T,
    pub tip_distance: T,
    pub hub_distance: T,
}

impl<N: Lanes, const K: usize> Annulus<Jet<N, K>> {
    /// Takes the inputs in the order of the fields. Input `i` becomes the variable of derivative
    /// direction `i + 1` if the jets have that many; direction 0 is the inflow angle.
    #[inline(always)]
    pub fn new(inputs: [N; 6]) -> Self {
        Self {
            axial_speed: Jet::variable(inputs[0], 1),
            tangential_speed: Jet::variable(inputs[1], 2),
            twist: Jet::variable(inputs[2], 3),
            solidity: Jet::variable(inputs[3], 4),
            tip_distance: Jet::variable(inputs[4], 5),
            hub_distance: Jet::variable(inputs[5], 6),
        }
    }
}

/// The signs that mirror any inflow into that of a turbine in normal operation, so that one
/// residual and one bracket serve all four quadrants.
#[derive(Clone, Copy)]
pub struct Mirror<N> {
    /// The sign of the flow through the rotor.
    pub through: N,
    /// The sign of the tangential speed.
    pub around: N,
}

impl<N: Lanes> Mirror<N> {
    #[inline(always)]
    pub fn new(through: N, tangential_speed: N) -> Self {
        let one = through.splat(1.0);
        Self { through, around: N::select(tangential_speed.below(0.0), -one, one) }
    }

    /// The true inflow angle of a mirrored one.
    #[inline(always)]
    pub fn inflow_angle<const K: usize>(self, angle: Jet<N, K>) -> Jet<N, K> {
        let half_turn = self.through * (self.around - 1.0) * (-0.5 * PI);
        angle.scaled(self.through * self.around).shifted(half_turn)
    }
}

/// The balance of forces and momentum in an annulus at a trial angle. Everything in it is mirrored.
pub struct Balance<N, const K: usize> {
    /// `sin φ (Vy m - Vx n)`. If there is any drag, it is negative at 0 and positive at π.
    pub residual: Jet<N, K>,
    angle: Jet<N, K>,
    sin: Jet<N, K>,
    /// `[Vx, Vy]`.
    speeds: [Jet<N, K>; 2],
    /// `[m, n]`.
    ratios: [Jet<N, K>; 2],
    /// The normal and tangential force coefficients.
    forces: [Jet<N, K>; 2],
    /// The tangential force coefficient that acts on the wake, times the solidity.
    swirl_load: Jet<N, K>,
}

impl<N: Lanes, const K: usize> Balance<N, K> {
    #[inline(always)]
    pub fn new(
        momentum: &Momentum,
        annulus: &Annulus<Jet<N, K>>,
        correction: &Correction<Jet<N, K>>,
        mirror: Mirror<N>,
        angle: Jet<N, K>,
        [lift, drag]: [Jet<N, K>; 2],
    ) -> Self {
        let (sin, cos) = angle.value.sin_cos();
        let (sin, cos) = (angle.chain(sin, cos), angle.chain(cos, -sin));
        let over_sin = sin.recip();

        let lift = lift.scaled(mirror.through * mirror.around);
        let of_lift = [lift * cos, lift * sin];
        let forces = [of_lift[0] + drag * sin, of_lift[1] - drag * cos];
        let [normal, tangential] = if momentum.drag_in_induction { forces } else { of_lift };

        let mut loss = Jet::constant(sin.value.splat(1.0));
        if momentum.tip_loss {
            loss = prandtl(annulus.tip_distance * over_sin);
        }
        let hub_exponent = annulus.hub_distance * over_sin;
        if momentum.hub_loss && N::any(hub_exponent.value.below(NO_LOSS)) {
            loss = loss * prandtl(hub_exponent);
        }
        let over_loss = loss.recip();

        let load = annulus.solidity * normal * over_loss;
        let m = axial_ratio(momentum.high_induction, sin, over_sin, load, loss, correction);
        let swirl_load = annulus.solidity * tangential;
        // Madsen's formulation has the loss factor in the axial balance alone.
        let swirl = match momentum.high_induction {
            HighInduction::Madsen => swirl_load,
            _ => swirl_load * over_loss,
        };
        let n = cos - swirl * over_sin * 0.25;

        let axial_speed = annulus.axial_speed.scaled(mirror.through);
        let tangential_speed = annulus.tangential_speed.scaled(mirror.around);
        let residual = sin * (tangential_speed * m - axial_speed * n);
        let speeds = [axial_speed, tangential_speed];
        Self { residual, angle, sin, speeds, ratios: [m, n], forces, swirl_load }
    }

    /// The relative speed `W`, as the least-squares solution of `W m = Vx` and `W n = Vy`.
    #[inline(always)]
    fn speed(&self) -> Jet<N, K> {
        // Either ratio alone gives 0 / 0 when its speed vanishes.
        let [m, n] = self.ratios;
        (self.speeds[0] * m + self.speeds[1] * n) / (m * m + n * n)
    }

    /// The fields of [`RelativeWind`](super::RelativeWind). A root is physical only if its speed is
    /// positive.
    #[inline(always)]
    pub fn local(&self, mirror: Mirror<N>) -> [Jet<N, K>; 4] {
        let speed = self.speed();
        let squared = speed * speed;
        [
            mirror.inflow_angle(self.angle),
            speed,
            (self.forces[0] * squared).scaled(mirror.through),
            (self.forces[1] * squared).scaled(mirror.around),
        ]
    }

    /// The axial velocity at the rotor over the wind speed, and the local torque coefficient.
    #[inline(always)]
    pub fn disc_loading(&self) -> [Jet<N, K>; 2] {
        let over_m = self.speed() / self.speeds[0];
        [self.sin * over_m, self.swirl_load * over_m * over_m]
    }
}

/// Prandtl's loss factor, `2 / pi acos(exp(-exponent))`.
#[inline(always)]
fn prandtl<N: Lanes, const K: usize>(exponent: Jet<N, K>) -> Jet<N, K> {
    let gap = exponent.value.at_most(exponent.value.splat(2.0 * NO_LOSS)).one_minus_decay();
    let slope = (-gap + 1.0) / (gap * (-gap + 2.0)).sqrt();
    exponent.chain(gap.acos_one_minus() * FRAC_2_PI, slope * FRAC_2_PI)
}
