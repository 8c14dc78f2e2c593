//! Noise of the tip vortex (RP-1218, 5.3).
//!
//! The vortex covers the length `l` of the span, and speeds the flow up to `Umax` and `Mmax`:
//!
//! ```text
//! level = 10 log(M² Mmax³ l²) - 30.5 (log(f l / Umax) + 0.3)² + 126
//! Umax / U = 1 + 0.036 α,      l / c = 0.008 α for a rounded tip
//! ```
//!
//! For a square tip, `l / c` is two straight lines in `α`.

use bladewright_api::Real;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::boundary_layer::angle;
use crate::noise::bands::decibels;
use crate::noise::strip::Strip;
use crate::smooth::piecewise;

/// The side edge of the tip.
#[derive(Clone, Copy, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum TipShape {
    /// Rounded off.
    Rounded,
    /// Cut off square.
    Square,
    /// The tip vortex is not counted.
    None,
}

/// The level of one tip, if it has a vortex.
pub fn level<T: Real>(strip: &Strip<T>, shape: TipShape) -> Option<impl Fn(f64) -> T> {
    let (angle, mach) = (angle(strip), strip.mach());
    let extent = match shape {
        TipShape::Rounded => angle * 0.008,
        TipShape::Square => {
            piecewise!(angle; angle * 0.0169 + 0.023, (2.0, 0.3), angle * 0.0095 + 0.0378)
        }
        TipShape::None => return None,
    } * strip.chord;
    let speed_up = angle * 0.036 + 1.0;
    let height = decibels(mach.powi(5) * speed_up.powi(3) * extent.powi(2)) + 126.0;
    let centre = (strip.speed * speed_up / extent).log10() - 0.3;
    (extent.value() > 1e-9)
        .then_some(move |log_frequency: f64| height - (centre - log_frequency).powi(2) * 30.5)
}
