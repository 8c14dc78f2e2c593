//! The chord and twist that give every annulus the same axial induction, in closed form.
//!
//! The source is Døssing's thesis (Risø DTU, 2011), sections 2.3 and 2.4. Drag is neglected.
//! Lengths are divided by the rotor radius, and speeds by the wind speed.
//!
//! ```text
//! a   = 0.25116 C + 0.05450 C² + 0.08921 C³                  equation 2.10
//! A   = (B / 2) √(1 + λ² / (1 - a)²)                         equation 2.11
//! F   = (2 / π) arccos(exp(A (r - 1)))                       equation 2.20
//! Ct  = C F                                                  equation 2.9
//! v_t = λ r (1 + a') = (λ r + √(λ² r² + Ct)) / 2             from Ct = 4 a' (1 + a') λ² r²
//! c   = 2π r Ct / (B Cl v_t √((1 - a)² + v_t²))              equation 2.8
//! θ   = arctan((1 - a) / v_t) - α
//! ```
//!
//! `C` is the loading, `λ` the tip speed ratio, `B` the number of blades and `r` the radius. `a`
//! and `a'` are the axial and tangential induction, `F` is Prandtl's tip-loss factor, `Ct` the
//! local thrust coefficient and `v_t` the tangential speed of the relative wind. The chord `c` and
//! the twist `θ` follow from the design lift coefficient `Cl` and its angle of attack `α`.

use std::f64::consts::{FRAC_2_PI, FRAC_PI_2, TAU};

use bladewright_api::{Error, Result};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::{Curve, Turbine};

/// A chord and twist that load every annulus alike at one tip speed ratio, as a start for a design.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct ConstantInduction {
    /// The design tip speed ratio.
    pub tip_speed_ratio: f64,
    /// The local thrust coefficient over the tip-loss factor. Power peaks near 0.95.
    pub loading: f64,
    /// The design lift coefficient.
    pub lift: f64,
    /// The angle of attack that gives it, deg.
    pub angle_of_attack: f64,
    /// The largest chord, m. The ideal one grows without need near the root.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub max_chord: Option<f64>,
}

impl ConstantInduction {
    /// Replaces the blade's chord and twist. The tip speed ratio also becomes the controller's,
    /// unless the turbine already has one.
    pub fn shape(&self, turbine: &mut Turbine) -> Result<()> {
        let ranges = [
            ("tip_speed_ratio", self.tip_speed_ratio, 0.5, 30.0),
            ("loading", self.loading, 0.01, 1.3),
            ("lift", self.lift, 0.01, 5.0),
            ("angle_of_attack", self.angle_of_attack, -45.0, 45.0),
            ("max_chord", self.max_chord.unwrap_or(1.0), 1e-3, 1e3),
        ];
        if let Some((key, value, low, high)) =
            ranges.into_iter().find(|r| !(r.2..=r.3).contains(&r.1))
        {
            return Err(Error::input(format!(
                "`{key}` is {value}, and must lie between {low} and {high}"
            )));
        }
        let radius = |span| turbine.hub_radius + turbine.blade.length.at(span);
        // The ideal chord is zero at the axis and at the tip, so the radius is kept just inside
        // both.
        let at = |span| {
            self.section((radius(span) / radius(1.0)).clamp(0.02, 0.9995), turbine.blades as f64)
        };
        let spans: Vec<f64> = (0..=60).map(|i| (FRAC_PI_2 * f64::from(i) / 60.0).sin()).collect();
        let chord = |span| (at(span).0 * radius(1.0)).min(self.max_chord.unwrap_or(f64::INFINITY));
        let (chord, twist) =
            (Curve::sampled(spans.clone(), chord), Curve::sampled(spans, |span| at(span).1));
        (turbine.blade.chord, turbine.blade.twist) = (chord, twist);
        turbine.operation.tip_speed_ratio.get_or_insert(self.tip_speed_ratio);
        Ok(())
    }

    /// The chord divided by the rotor radius, and the twist in degrees, at the fraction `r` of that
    /// radius.
    fn section(&self, r: f64, blades: f64) -> (f64, f64) {
        let (c, local_speed_ratio) = (self.loading, self.tip_speed_ratio * r);
        let axial_speed = 1.0 - c * (0.251_16 + c * (0.054_50 + c * 0.089_21));
        let tip_loss_decay = 0.5 * blades * (self.tip_speed_ratio / axial_speed).hypot(1.0);
        let thrust_coefficient = c * FRAC_2_PI * (tip_loss_decay * (r - 1.0)).exp().acos();
        let tangential_speed =
            0.5 * (local_speed_ratio + (local_speed_ratio.powi(2) + thrust_coefficient).sqrt());
        let chord = TAU * r * thrust_coefficient
            / (blades * self.lift * tangential_speed * axial_speed.hypot(tangential_speed));
        (chord, axial_speed.atan2(tangential_speed).to_degrees() - self.angle_of_attack)
    }
}
