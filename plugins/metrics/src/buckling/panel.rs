//! The linear buckling loads of a long, simply supported, orthotropic strip.
//!
//! The strip has the width `b` and the curvature `k` across it. `D` is its bending stiffness, `a`
//! the inverse of its membrane stiffness, and `S1` and `S2` its transverse shear stiffnesses; axis
//! 1 runs along the span. Let `H = D12 + 2 D66` and `r = √(D22 / D11)`. In compression,
//!
//! ```text
//! N0  = 2 π² (√(D11 D22) + H) / b²                          flat plate
//! Nc² = 4 k² min(2 (√(D11 D22) + H) / (a22 r + 2 a12 + a66 + a11 / r), D11 / a22)
//!                                                           whole cylinder, by Donnell's theory
//! N1  = N0 + Nc² / (4 N0) if Nc < 2 N0, else Nc             curved strip
//! S   = min(S1, 2 / (1 / S1 + r / S2))
//! Ncr = N1 / (1 + N1 / (4 S))² if N1 < 4 S, else S          with a core that yields in shear
//! ```
//!
//! In shear, with `θ = √(D11 D22) / H`,
//!
//! ```text
//! Q0  = (4 / b²) √(D22 H) (11.7 + 0.532 θ + 0.938 θ²)       Seydel's fit for θ < 1
//! Q0  = (4 / b²) (D11 D22³)^¼ (8.125 + 5.05 / θ)            and for θ > 1
//! 1 / Qcr = 1 / (Q0 (1 + Nc² / (2 N0²))^¼) + 1 / √(S1 S2)
//! ```
//!
//! Under both loads, the strip buckles where `N / Ncr + (Q / Qcr)² = 1`. The minima and the switch
//! in `θ` are blended.

use std::f64::consts::PI;

use bladewright_api::Real;
use bladewright_api::math::invert_definite;
use bladewright_api::section::Panel;

use crate::smooth::{blend, smooth_min};

/// The line loads at which a panel buckles, each acting alone, N/m.
pub struct CriticalLoads<T> {
    compression: T,
    shear: T,
}

impl<T: Real> CriticalLoads<T> {
    /// The critical loads of a panel, with its curvature multiplied by `curvature_factor`. It is
    /// `None` if the panel has no width, or a stiffness that is not positive.
    pub fn of(panel: &Panel<T>, curvature_factor: f64) -> Option<Self> {
        let (d, [along, across]) = (&panel.bending_stiffness, panel.shear_stiffness);
        let (d11, d22, twisting) = (d[0][0], d[1][1], d[0][1] + d[2][2] * 2.0);
        if ![panel.width, d11, d22, twisting, along, across].iter().all(|x| x.value() > 0.0) {
            return None;
        }
        let a = invert_definite(&panel.membrane_stiffness)?;
        let (mean, width_squared) = ((d11 * d22).sqrt(), panel.width.powi(2));
        // The square of the flat strip's wave number along the span over that across it.
        let aspect = (d22 / d11).sqrt();
        let bending = (mean + twisting) * 2.0;
        let flat = bending * (PI * PI) / width_squared;

        // A cylinder buckles in a chequered pattern or in rings, whichever takes less load. A strip
        // reaches that load once it is wide enough for a whole buckle.
        let stretching = a[1][1] * aspect + a[0][1] * 2.0 + a[2][2] + a[0][0] / aspect;
        let governing_ratio = smooth_min(bending / stretching, d11 / a[1][1]);
        let cylinder_squared = (panel.curvature * curvature_factor).powi(2) * governing_ratio * 4.0;
        let curvature_ratio = cylinder_squared / flat.powi(2);
        let curved = flat
            * if curvature_ratio.value() < 4.0 {
                curvature_ratio / 4.0 + 1.0
            } else {
                curvature_ratio.sqrt()
            };

        // This is the exact solution of an isotropic sandwich strip, which ends in crimping of the
        // core. The two shear stiffnesses are averaged in the way that is exact for a stiff core.
        let core = smooth_min(along, (along.recip() + aspect / across).recip() * 2.0);
        let softness = curved / (core * 4.0);
        let compression =
            if softness.value() < 1.0 { curved / (softness + 1.0).powi(2) } else { core };

        // The factor for curvature leads from Seydel's flat strip to a strongly curved one, whose
        // load grows with the square root of the curvature.
        let theta = mean / twisting;
        let flat_shear = blend(
            theta,
            (1.0, 0.1),
            || (d22 * twisting).sqrt() * (theta * (theta * 0.938 + 0.532) + 11.7),
            || (d22 * mean).sqrt() * (theta.recip() * 5.05 + 8.125),
        ) * 4.0
            / width_squared;
        let curved_shear = flat_shear * (curvature_ratio * 0.5 + 1.0).powf(0.25);
        let shear = (curved_shear.recip() + (along * across).sqrt().recip()).recip();
        Some(Self { compression, shear })
    }

    /// The buckling index: the number that these line loads must be divided by for the panel to
    /// just buckle. Tension counts as negative compression, and so steadies a panel in shear.
    pub fn index(&self, [axial, _, shear]: [T; 3]) -> T {
        let half = -axial / (self.compression * 2.0);
        half + half.hypot(shear / self.shear)
    }
}
