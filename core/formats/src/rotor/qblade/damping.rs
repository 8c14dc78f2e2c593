//! Converts Rayleigh damping, `C = α M + β K`, to the damping ratios of the first modes:
//!
//! ```text
//! ζ = α / (2 ω) + β ω / 2
//! ```

use bladewright_api::Result;
use bladewright_turbine::Blade;

use super::Model;
use crate::first_modes::first_modes;
use crate::syntax::keywords::Keywords;

/// The largest damping ratio that a simulation takes.
const LARGEST_RATIO: f64 = 0.5;

pub(super) struct Rayleigh {
    /// `β` of each kind of motion, s.
    stiffness: [f64; 3],
    /// `β` at each section, which goes before the other.
    by_section: Option<Vec<f64>>,
    /// `α`, 1/s.
    mass: f64,
}

impl Rayleigh {
    pub(super) fn read(file: &Keywords, by_section: Option<Vec<f64>>) -> Result<Option<Self>> {
        let key = ["RAYLEIGHDMP_ANISO", "RAYLEIGHDMP"].into_iter().find(|k| file.find(k).is_some());
        let Some(key) = key else {
            return Ok(by_section.is_some().then_some(Self {
                stiffness: [0.0; 3],
                by_section,
                mass: 0.0,
            }));
        };
        let values = file.numbers(key)?;
        let (stiffness, mass) = match (key, &values[..]) {
            _ if values.iter().any(|value| *value < 0.0) => {
                return Err(file.error(key, "cannot be negative"));
            }
            ("RAYLEIGHDMP", &[all, ref mass @ ..]) => ([all; 3], mass.first()),
            (_, &[flap, edge, torsion, _, ref mass @ ..]) => ([flap, edge, torsion], mass.first()),
            _ => return Err(file.error(key, "has too few numbers")),
        };
        Ok(Some(Self { stiffness, by_section, mass: mass.copied().unwrap_or(0.0) }))
    }

    /// Sets the damping of the model's blade, whose sections and point masses must be set.
    pub(super) fn apply(&self, model: &mut Model) {
        let blade = &mut model.turbine.blade;
        let ratios = self.ratios(blade);
        blade.damping = ratios.map(|ratio| ratio.map(|ratio| ratio.min(LARGEST_RATIO)));
        if ratios.contains(&None) {
            model.files.note(
                "the str file's Rayleigh damping is not used where the blade's length or inertia \
                 is unknown, since it depends on the frequency",
            );
        }
        if let Some(ratio) = ratios.into_iter().flatten().find(|ratio| *ratio > LARGEST_RATIO) {
            model.files.note(format!(
                "the str file's Rayleigh damping gives a first mode {ratio:.2} of critical \
                 damping, which is lowered to {LARGEST_RATIO}"
            ));
        }
    }

    fn ratios(&self, blade: &Blade) -> [Option<f64>; 3] {
        let modes = first_modes(&blade.elastic, &blade.point_masses, blade.length.at(1.0));
        std::array::from_fn(|k| {
            let mode = modes[k].as_ref()?;
            let varying = self.by_section.as_ref().map(|values| mode.mean(&blade.elastic, values));
            let beta = varying.unwrap_or(self.stiffness[k]);
            let ratio = 0.5 * (self.mass / mode.frequency + beta * mode.frequency);
            (ratio.is_finite() && ratio >= 0.0).then_some(ratio)
        })
    }
}
