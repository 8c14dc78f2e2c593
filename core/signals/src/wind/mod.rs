//! The undisturbed wind over a rotor.
//!
//! Positions are measured from the rotor centre: `x` downwind and level, `y` to the left seen from
//! upwind, and `z` up. The three components of the wind lie along the same axes.
//!
//! In axes that are turned about the vertical to the mean wind's direction, the wind is
//!
//! ```text
//! u = V (1 + z / H)^α + gust(t) + u'(y, z, t - x / V),   v = v'(...),   w = w'(...)
//! ```
//!
//! `V` is the mean speed at the hub height `H`, and `α` the shear exponent. The turbulence `u'`,
//! `v'`, `w'` is frozen and travels with the mean wind (Taylor's hypothesis). A typical use is:
//!
//! ```text
//! let mean = MeanWind { speed: 12.0, hub_height: 90.0, shear: 0.2, direction: 0.0 };
//! let deviation = iec::normal_turbulence(0.14, mean.speed);
//! let turbulence = Turbulence::new(TurbulenceModel::Kaimal, deviation, 130.0, 600.0, seed);
//! let wind = WindField::turbulent(mean, &turbulence)?;
//! let [u, v, w] = wind.at([0.0, 20.0, 40.0], 12.5);
//! ```

mod files;
mod grid;
pub mod iec;
mod kaimal;
mod mann;
mod synthesis;

use std::path::Path;
use std::sync::Arc;

use bladewright_api::{Error, Result};

pub use files::{BoxFront, MannBox};
use grid::Grid;
pub use iec::OperatingGust;
pub use synthesis::{Turbulence, TurbulenceModel};

/// The steady part of the wind.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct MeanWind {
    /// The speed at the rotor centre, m/s.
    pub speed: f64,
    /// The height of the rotor centre above the ground, m.
    pub hub_height: f64,
    /// The exponent of the power-law profile.
    pub shear: f64,
    /// The wind's direction, from `x` towards `y` or anticlockwise from above, rad. It is negative
    /// for a nacelle that is yawed anticlockwise.
    pub direction: f64,
}

/// The wind at any place and time. Clones share their turbulence.
#[derive(Clone, Debug)]
pub struct WindField {
    mean: MeanWind,
    /// The sine and cosine of the direction.
    direction_sin_cos: (f64, f64),
    gust: Option<OperatingGust>,
    grid: Option<Arc<Grid>>,
}

impl WindField {
    /// Wind without turbulence.
    pub fn steady(mean: MeanWind) -> Result<Self> {
        require("the mean wind speed", mean.speed, "zero or more", mean.speed >= 0.0)?;
        require("the shear exponent", mean.shear, "finite", true)?;
        require("the wind direction", mean.direction, "finite", true)?;
        require(
            "the hub height",
            mean.hub_height,
            "positive",
            mean.shear == 0.0 || mean.hub_height > 0.0,
        )?;
        Ok(Self { mean, direction_sin_cos: mean.direction.sin_cos(), gust: None, grid: None })
    }

    /// The mean wind with generated turbulence. The same arguments give the same field.
    pub fn turbulent(mean: MeanWind, turbulence: &Turbulence) -> Result<Self> {
        let steady = Self::steady(mean)?;
        Ok(Self { grid: Some(Arc::new(turbulence.generate(&mean)?)), ..steady })
    }

    /// The mean wind with the turbulence of a Mann box, centred on the rotor.
    pub fn from_mann_box(mean: MeanWind, files: &MannBox) -> Result<Self> {
        let steady = Self::steady(mean)?;
        Ok(Self { grid: Some(Arc::new(files.read(mean.speed)?)), ..steady })
    }

    /// The wind in a TurbSim `.bts` file, which holds its own mean and shear. `hub_height` and
    /// `direction` are as in [`MeanWind`].
    pub fn from_turbsim(path: &Path, hub_height: f64, direction: f64) -> Result<Self> {
        require("the hub height", hub_height, "positive", hub_height > 0.0)?;
        let grid = files::turbsim(path, hub_height).map_err(|error| error.at(path.display()))?;
        let calm = Self::steady(MeanWind { speed: 0.0, hub_height, shear: 0.0, direction })?;
        Ok(Self { grid: Some(Arc::new(grid)), ..calm })
    }

    /// The same wind with a gust that strikes the whole rotor at once.
    #[must_use]
    pub fn with_gust(self, gust: OperatingGust) -> Self {
        Self { gust: Some(gust), ..self }
    }

    /// The mean speed at hub height, m/s. For a TurbSim file it is the one in its header.
    pub fn mean_speed(&self) -> f64 {
        self.grid.as_ref().map_or(self.mean.speed, |grid| grid.speed)
    }

    /// Checks that the turbulence spans a rotor of this radius, m, and lasts or repeats for this
    /// long, s. Beyond its edges, [`at`](Self::at) gives the wind of the nearest edge.
    pub fn check_covers(&self, radius: f64, duration: f64) -> Result<()> {
        self.grid.as_ref().map_or(Ok(()), |grid| grid.check_covers(radius, duration))
    }

    /// The wind at a position, m, and a time, s, in m/s. Turbulence is frozen and travels with the
    /// mean wind.
    #[inline]
    pub fn at(&self, position: [f64; 3], time: f64) -> [f64; 3] {
        let ((sin, cos), [x, y, z]) = (self.direction_sin_cos, position);
        let mut along = self.mean.speed;
        if self.mean.shear != 0.0 {
            // The floor keeps the wind finite for a point that strays under the ground.
            along *= (1.0 + z / self.mean.hub_height).max(1e-3).powf(self.mean.shear);
        }
        if let Some(gust) = &self.gust {
            along += gust.at(time);
        }
        let [u, v, w] = match &self.grid {
            Some(grid) => grid.at([cos * x + sin * y, cos * y - sin * x, z], time),
            None => [0.0; 3],
        };
        [cos * (along + u) - sin * v, sin * (along + u) + cos * v, w]
    }
}

/// Fails unless `value` is finite and `holds` is true. `rule` is that condition in words.
fn require(what: &str, value: f64, rule: &str, holds: bool) -> Result<()> {
    if holds && value.is_finite() {
        return Ok(());
    }
    Err(Error::input(format!("{what} is {value}, and must be {rule}")))
}
