//! The corrections of `bemcor` for the rotation and the expansion of the wake, after Madsen, Bak,
//! Døssing, Mikkelsen and Øye (Wind Energy 13, 2010).
//!
//! Radii `r` are over the tip radius, and velocities over the wind speed. Each annulus supplies its
//! swirl `vt`, its thrust coefficient `C` and its induction `a1` (see [`WakeSources`]). Its axial
//! velocity is then `k (1 - a + dvw - dv1 + dv2)`, with
//!
//! ```text
//! dvw = kw ∫ vt² / r dr, from r to 1                  suction in the rotating wake
//! Cav = (1 / r²) ∫ 2 C r dr, from 0 to r              mean thrust inside the radius
//! vr  = Cav ln((0.04² + (r + 1)²) / (0.04² + (r - 1)²)) / (2.24 · 4π)    radial velocity
//! dv1 = (20.73 - 15.83 r) vr³ - (0.90 + 0.52 r) vr² + (1.58 r² - 1.63 r + 0.51) vr,  r > 0.3
//! dv2 = 1.0361 v² - 0.0961 v + 0.00003 if v < 0.15, else -2.3894 v² + 0.9642 v - 0.0817
//! k   = ∫ (1 - a1 - dvw) r dr / ∫ (1 - a1 - dv1 + dv2) r dr, or 1      mass-flow factor
//! ```
//!
//! `kw` is the option `wake_rotation_factor`, and `v` is `vr` at `r = 0.9`, limited to 0.05 to 0.2.
//!
//! Two things are added to the paper. Its switches at `r = 0.3` and `v = 0.15` are blended, so that
//! derivatives exist. And as the fits hold near a rotor's design point, what enters them is clamped
//! by a [`SmoothLimit`] well beyond that point.

mod coupling;

use std::f64::consts::PI;

use bladewright_api::Real;

pub use coupling::Coupling;

use crate::annulus::{Correction, WakeSources};
use crate::smooth_limit::SmoothLimit;

const SUCTION: SmoothLimit = SmoothLimit { low: -1.0, high: 0.6, rounding: 0.1 };
const MEAN_THRUST: SmoothLimit = SmoothLimit { low: -0.3, high: 1.2, rounding: 0.1 };
const MASS_FLOW: SmoothLimit = SmoothLimit { low: 0.8, high: 1.2, rounding: 0.05 };
/// The paper's own limits on the radial velocity at [`REFERENCE_RADIUS`].
const RADIAL_VELOCITY: SmoothLimit = SmoothLimit { low: 0.05, high: 0.2, rounding: 0.005 };
const REFERENCE_RADIUS: f64 = 0.9;

/// Which corrections apply.
#[derive(Clone, Copy, Debug)]
pub struct WakeTerms {
    /// The factor `kw` on the suction.
    pub rotation: f64,
    pub expansion: bool,
    pub mass_flow: bool,
}

/// The corrections for one blade. Integrals use the trapezoid rule, with zero at the hub and the
/// tip.
pub struct Wake<T> {
    terms: WakeTerms,
    rings: Vec<Ring<T>>,
    /// The weight of each annulus's thrust in the radial velocity at [`REFERENCE_RADIUS`].
    reference: Vec<T>,
}

/// The coefficients of one annulus that depend on its radius alone.
struct Ring<T> {
    /// The weights of the squared swirl over the half segments inside and outside the station.
    suction: [T; 2],
    /// The areas, over pi, that the station stands for inside and outside itself.
    area: [T; 2],
    /// One over the area inside the station, in the same unit.
    over_area: T,
    /// The radial velocity per unit of the mean thrust inside the station.
    radial_per_thrust: T,
    /// The coefficients of `vr`, `vr²` and `vr³` in `dv1`.
    velocity_loss: [T; 3],
}

impl<T: Real> Wake<T> {
    /// `radii` are those of the hub, the stations and the tip.
    pub fn new(terms: WakeTerms, radii: &[T]) -> Self {
        let ring = |around: &[T]| {
            let (r, widths) = (around[1], [around[1] - around[0], around[2] - around[1]]);
            let over_radius = if r.value() > 0.0 { r.recip() } else { T::ZERO };
            let fit = [(r * 1.58 - 1.63) * r + 0.51, r * -0.52 - 0.90, r * -15.83 + 20.73];
            let share = smooth_step(r, 0.3, 0.05);
            Ring {
                suction: widths.map(|width| width * over_radius * (0.5 * terms.rotation)),
                area: widths.map(|width| width * r),
                over_area: over_radius * over_radius,
                radial_per_thrust: radial_velocity(r),
                velocity_loss: fit.map(|term| term * share),
            }
        };
        // The thrust is taken as linear between stations, and integrated up to the reference
        // radius.
        let scale = radial_velocity(REFERENCE_RADIUS) / REFERENCE_RADIUS.powi(2);
        let reference = |around: &[T]| {
            let inside = |from: T, to: T| (-from + REFERENCE_RADIUS).min(to - from).max(T::ZERO);
            let rising = |from: T, to: T| match inside(from, to) {
                part if part.value() > 0.0 => part * part / (to - from),
                _ => T::ZERO,
            };
            let [inner, r, outer] = [around[0], around[1], around[2]];
            (rising(inner, r) + inside(r, outer) * 2.0 - rising(r, outer)) * r * scale
        };
        Self {
            terms,
            rings: radii.windows(3).map(ring).collect(),
            reference: radii.windows(3).map(reference).collect(),
        }
    }

    pub fn annuli(&self) -> usize {
        self.rings.len()
    }

    /// Computes the correction of every annulus from the sources of all of them.
    pub fn correct(&self, sources: &[WakeSources<T>], corrections: &mut [Correction<T>]) {
        let mut outside = T::ZERO;
        for ((ring, &[swirl, ..]), correction) in
            self.rings.iter().zip(sources).zip(&mut *corrections).rev()
        {
            let here = outside + ring.suction[1] * swirl;
            outside = here + ring.suction[0] * swirl;
            *correction = [SUCTION.clamp(here), T::ZERO, T::ONE];
        }
        if self.terms.expansion {
            self.expand(sources, corrections);
        }
        if self.terms.mass_flow {
            let (mut plain, mut corrected) = (T::ZERO, T::ZERO);
            for ((ring, &[.., velocity]), correction) in
                self.rings.iter().zip(sources).zip(&*corrections)
            {
                let area = ring.area[0] + ring.area[1];
                plain += area * (velocity - correction[0]);
                corrected += area * (velocity + correction[1]);
            }
            let factor =
                if corrected.value() > 0.0 { MASS_FLOW.clamp(plain / corrected) } else { T::ONE };
            corrections.iter_mut().for_each(|correction| correction[2] = factor);
        }
    }

    /// Sets the correction for expansion, `dv2 - dv1`.
    fn expand(&self, sources: &[WakeSources<T>], corrections: &mut [Correction<T>]) {
        let weighted =
            self.reference.iter().zip(sources).map(|(&weight, source)| weight * source[1]);
        let v = RADIAL_VELOCITY.clamp(weighted.sum::<T>());
        let (light, heavy) =
            ((v * 1.0361 - 0.0961) * v + 0.00003, (v * -2.3894 + 0.9642) * v - 0.0817);
        let uniform = light + (heavy - light) * smooth_step(v, 0.15, 0.005);

        let mut inside = T::ZERO;
        for ((ring, &[_, thrust, _]), correction) in self.rings.iter().zip(sources).zip(corrections)
        {
            let here = inside + ring.area[0] * thrust;
            inside = here + ring.area[1] * thrust;
            let radial = MEAN_THRUST.clamp(here * ring.over_area) * ring.radial_per_thrust;
            let [a, b, c] = ring.velocity_loss;
            correction[1] = uniform - ((c * radial + b) * radial + a) * radial;
        }
    }
}

/// The radial velocity at a radius, per unit of the mean thrust coefficient inside it.
fn radial_velocity<T: Real>(r: T) -> T {
    const CORE: f64 = 0.04 * 0.04;
    (((r + 1.0).powi(2) + CORE) / ((r - 1.0).powi(2) + CORE)).ln() / (2.24 * 4.0 * PI)
}

/// A smooth step from 0 to 1, over `reach` to either side of `middle`.
fn smooth_step<T: Real>(x: T, middle: f64, reach: f64) -> T {
    let t = ((x - middle) / (2.0 * reach) + 0.5).max(T::ZERO).min(T::ONE);
    t * t * (t * -2.0 + 3.0)
}
