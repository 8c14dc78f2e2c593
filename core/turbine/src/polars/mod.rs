//! Prepares the polar of any blade station from the airfoils' tables.
//!
//! Each table is checked (`rows`), extended to ±180 deg (`extension`) and corrected for rotation
//! (`correction`). The results are blended over thickness and span (`blend`).

mod blend;
mod correction;
mod extension;
mod options;
mod rows;
mod stall;
mod tables;
#[cfg(test)]
mod tests;

use bladewright_api::polar::Polar;
use bladewright_api::{Error, Result};

use self::blend::{Blend, PlacedPolar};
use self::correction::RotationalCorrection;
pub use self::options::{Correction, Extension, Interpolation, PolarOptions};
use self::rows::CoefficientTable;
pub use self::stall::{stall_angle, stall_angle_at};
use crate::Turbine;
use crate::airfoil::Airfoil;

/// The polars of a blade's airfoils, ready to be blended for any station.
#[derive(Clone, Debug)]
pub struct PolarSet {
    blend: Blend,
    /// The extended tables at each airfoil position of the blade, and whether the correction for
    /// rotation was applied to them.
    extended: Vec<(Vec<CoefficientTable>, bool)>,
    notes: Vec<String>,
}

impl PolarSet {
    /// Checks, extends and corrects the polars of every airfoil that is placed on the blade.
    pub fn new(turbine: &Turbine, options: &PolarOptions) -> Result<Self> {
        options.check()?;
        let places = &turbine.blade.airfoils;
        if places.is_empty() {
            return Err(Error::input("the blade has no airfoils, so it has no polars"));
        }
        if !places.is_sorted_by(|a, b| a.span <= b.span) {
            return Err(Error::input("the blade's airfoils are not in order of ascending span"));
        }
        let max_drag = options.max_drag.unwrap_or_else(|| extension::max_drag(turbine));
        let (mut notes, mut extended, mut thicknesses) = (Vec::new(), Vec::new(), Vec::new());
        for place in places {
            let airfoil = turbine.airfoils.get(place.airfoil).ok_or_else(|| {
                Error::input(format!("the airfoil at span {} is not defined", place.span))
            })?;
            let name = format!("airfoil `{}`", airfoil.name);
            let mut remarks = Vec::new();
            let mut all = full_circle(airfoil, options.extension, max_drag, &mut remarks)
                .map_err(|error| error.at(&name))?;
            let mut corrected = false;
            if options.correction != Correction::None && airfoil.corrected {
                remarks.push("already corrected for rotation, so not corrected again".into());
            } else if let Some(rotation) = RotationalCorrection::at(turbine, place.span, options)? {
                all.iter_mut().for_each(|rows| corrected |= rotation.correct(rows));
            }
            for note in remarks.iter().map(|remark| format!("{name}: {remark}")) {
                if !notes.contains(&note) {
                    notes.push(note);
                }
            }
            extended.push((all, corrected));
            thicknesses.push(airfoil.thickness);
        }

        let reynolds = tables::shared_reynolds(extended.iter().map(|(all, _)| all.as_slice()));
        let cubic = options.interpolation == Interpolation::Pchip;
        let prepared = places.iter().zip(&extended).zip(thicknesses);
        let prepared = prepared.map(|((place, (all, _)), thickness)| PlacedPolar {
            span: place.span,
            thickness,
            polar: tables::polar(all, &reynolds, cubic),
        });
        let blend = Blend::new(prepared.collect());
        notes.extend(blend.range_note(&turbine.blade.thickness.values));
        Ok(Self { blend, extended, notes })
    }

    /// What was assumed or changed, for the user.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// The polar at a span and relative thickness, optionally with its derivative in thickness.
    ///
    /// It is continuous in span and has a continuous slope in thickness. At an airfoil's own place
    /// and thickness it is that airfoil's polar.
    pub fn station(&self, span: f64, thickness: f64, with_derivative: bool) -> Polar {
        self.blend.at(span, thickness, with_derivative)
    }

    /// A copy of `turbine` with the polars as the analysis uses them: extended to the full circle,
    /// and marked if they are corrected for rotation. `turbine` must be the one that this set was
    /// made from, or a design of it.
    ///
    /// The correction depends on the radius, so an airfoil that is used at several positions may
    /// become several airfoils.
    pub fn exported(&self, turbine: &Turbine) -> Turbine {
        let mut exported = turbine.clone();
        let mut written = vec![false; turbine.airfoils.len()];
        let places = exported.blade.airfoils.iter_mut().zip(&self.extended);
        for (number, (place, (all, corrected))) in (1..).zip(places) {
            let Some(source) = turbine.airfoils.get(place.airfoil) else { continue };
            let mut airfoil = Airfoil {
                sweeps: all.iter().map(CoefficientTable::sweep).collect(),
                corrected: source.corrected || *corrected,
                model: None,
                ..source.clone()
            };
            if !std::mem::replace(&mut written[place.airfoil], true) {
                exported.airfoils[place.airfoil] = airfoil;
            } else if exported.airfoils[place.airfoil] != airfoil {
                airfoil.name = format!("{}_place{number}", source.name);
                place.airfoil = exported.airfoils.len();
                exported.airfoils.push(airfoil);
            }
        }
        exported
    }
}

/// An airfoil's tables from -180 to 180 deg, by ascending Reynolds number.
fn full_circle(
    airfoil: &Airfoil,
    method: Extension,
    max_drag: f64,
    notes: &mut Vec<String>,
) -> Result<Vec<CoefficientTable>> {
    if let Some(thickness) = airfoil.thickness.filter(|t| !(*t > 0.0 && *t < 1.5)) {
        return Err(Error::input(format!(
            "its thickness is {thickness}; give it as a fraction of the chord, such as 0.21"
        )));
    }
    let mut all = Vec::new();
    for sweep in &airfoil.sweeps {
        all.push(extension::extend(
            CoefficientTable::checked(sweep, notes)?,
            method,
            max_drag,
            notes,
        )?);
    }
    all.sort_by(|a, b| a.reynolds.total_cmp(&b.reynolds));
    match all.as_slice() {
        [] => Err(Error::input("it has no polar; give it a table or a polar model")),
        [first, _, ..] if first.reynolds <= 0.0 => {
            Err(Error::input("it has several polars, so each needs a positive Reynolds number"))
        }
        _ => match all.windows(2).find(|pair| pair[0].reynolds == pair[1].reynolds) {
            Some([twice, _]) => Err(Error::input(format!(
                "it has two polars at the Reynolds number {}; keep one",
                twice.reynolds
            ))),
            _ => Ok(all),
        },
    }
}
