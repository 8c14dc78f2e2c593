//! The air or water, its shear, and the hub's height in it.

use bladewright_api::Result;
use bladewright_turbine::{Assumption, Turbine};

use super::fields::{Fields, Part};
use super::model::Model;
use super::open;
use crate::rotor::model_files::ModelFiles;
use crate::syntax::deck::Deck;
use crate::syntax::words::{is_comment, numbers};
use crate::text::Text;

/// A fluid denser than this is water, kg/m³. Before OpenFAST 3.1, nothing else says so.
const DENSER_THAN_AIR: f64 = 500.0;
/// The value of `MHK` for a rotor under a floating platform.
const FLOATING: f64 = 2.0;
/// The column of the shear exponent in a uniform wind file, from 0.
const SHEAR_COLUMN: usize = 5;

pub fn read(
    model: &Model,
    turbine: &mut Turbine,
    files: &mut ModelFiles,
    fields: &mut Fields,
) -> Result<()> {
    let stated = |file: &Option<Text>, key| {
        file.as_ref().map_or(Ok(None), |text| Deck::new(text).optional(key))
    };
    let marine = stated(&model.fst, "MHK")?.unwrap_or(0.0);
    let property = |key, in_fst| -> Result<Option<f64>> {
        let value = stated(&model.aerodyn, key)?.or(stated(&model.fst, in_fst)?);
        // A model without aerodynamics often has zeros here.
        Ok(value.filter(|&value| value > 0.0 || model.aerodyn.is_some()))
    };
    let fluid = &mut turbine.environment;
    let density = property("AirDens", if marine == 0.0 { "AirDens" } else { "WtrDens" })?;
    fluid.air_density = stated(&model.aerodyn, "Rho")?.or(density);
    let kinematic = property("KinVisc", "KinVisc")?;
    fluid.air_viscosity = kinematic.zip(fluid.air_density).map(|(own, density)| own * density);
    fluid.speed_of_sound = property("SpdSound", "SpdSound")?.filter(|&speed| speed > 0.0);
    if marine != 0.0 || fluid.air_density.is_some_and(|density| density > DENSER_THAN_AIR) {
        fluid.in_water = Some(true);
    } else {
        fields.dismiss_all(Part::AeroDynBlade);
    }
    if marine == FLOATING {
        let depth = stated(&model.fst, "WtrDpth")?.unwrap_or(0.0);
        turbine.hub_height = turbine.hub_height.map(|height| height + depth);
    }
    check_hub_height(turbine, files);
    if let Some(text) = &model.inflow {
        read_inflow(Deck::new(text), turbine, files)
            .unwrap_or_else(|error| files.note(format!("no shear was read: {error}")));
    }
    Ok(())
}

/// Drops a hub height at which the blades would strike the ground, as in a model of one blade alone.
fn check_hub_height(turbine: &mut Turbine, files: &mut ModelFiles) {
    let is_rotor = !turbine.blade.chord.is_empty();
    let radius = turbine.hub_radius + turbine.blade.length.at(1.0);
    let least = if is_rotor { radius * turbine.cone.to_radians().cos() } else { 0.0 };
    if let Some(height) = turbine.hub_height.take_if(|height| *height <= least.max(0.0))
        && is_rotor
    {
        files.note(format!(
            "the hub height of {height:.2} m is less than the rotor's radius, and is not used; set \
             `turbine.hub_height`"
        ));
    }
}

fn read_inflow(deck: Deck, turbine: &mut Turbine, files: &mut ModelFiles) -> Result<()> {
    let (fluid, kind) = (&mut turbine.environment, deck.number("WindType")?);
    let shear = if kind == 1.0 {
        if fluid.in_water == Some(true) {
            fluid.mean_wind = deck.optional("HWindSpeed")?.filter(|&speed| speed > 0.0);
            turbine.assumptions.extend(fluid.mean_wind.map(|speed| {
                Assumption::new(
                    "site.mean_wind",
                    format!("{speed} m/s"),
                    "InflowWind's steady current",
                )
            }));
        }
        Some(deck.number("PLexp")?)
    } else if kind == 2.0 {
        let key = if deck.get("Filename_Uni").is_some() { "Filename_Uni" } else { "Filename" };
        Some(uniform_shear(&open(deck.text, key, files)?)?)
    } else if kind == 5.0 {
        Some(box_shear(deck)?)
    } else {
        None
    };
    // A shear needs a height to act on.
    fluid.shear = shear.filter(|&shear| shear == 0.0 || turbine.hub_height.is_some());
    Ok(())
}

/// The shear exponent of a uniform wind file, which must be the same at all times.
fn uniform_shear(text: &Text) -> Result<f64> {
    let rows = text.lines().filter(|(_, content)| !is_comment(content));
    let mut values = rows.filter_map(|(line, row)| Some((line, *numbers(row).get(SHEAR_COLUMN)?)));
    let (_, first) = values.next().ok_or_else(|| text.error(1, "the file has no rows of wind"))?;
    match values.find(|&(_, shear)| shear != first) {
        Some((line, shear)) => Err(text.error(line, format!("it changes from {first} to {shear}"))),
        None => Ok(first),
    }
}

/// The shear exponent of the mean wind under a HAWC box.
fn box_shear(deck: Deck) -> Result<f64> {
    let profile = deck.entry("WindProfile")?;
    match profile.number()? {
        0.0 => Ok(0.0),
        // Before OpenFAST 2.5 the key is that of the steady wind, for the second time.
        2.0 => deck.entry("PLExp_HAWC").or_else(|_| deck.after(profile.line, "PLExp"))?.number(),
        _ => Err(deck.text.error(profile.line, "the wind's profile is not a power law")),
    }
}
