//! The parts of the aerodynamic theory that AeroDyn's main file switches on or off.

use bladewright_api::Result;
use bladewright_turbine::{AeroSwitches, Turbine};

use super::aerodyn;
use super::fields::{Fields, Part};
use crate::rotor::model_files::ModelFiles;
use crate::syntax::deck::Deck;

pub fn read(
    deck: Deck,
    turbine: &mut Turbine,
    files: &mut ModelFiles,
    fields: &mut Fields,
) -> Result<()> {
    let is_old = aerodyn::is_old(deck.text);
    turbine.aerodynamics = if is_old { version_13(deck) } else { version_15(deck)? };
    if let (Some(axial), Some(tangential)) = (deck.flag("AIDrag")?, deck.flag("TIDrag")?)
        && axial != tangential
    {
        files.note(format!(
            "not used, from AeroDyn: `TIDrag` = {tangential}. `AIDrag` = {axial} holds for both \
             inductions"
        ));
    }
    if turbine.aerodynamics.dynamic_stall == Some(false) {
        fields.dismiss_all(Part::Airfoil);
        fields.dismiss(Part::AeroDyn, &["UAStartRad", "UAEndRad"]);
    }
    // An upwind rotor meets the tower's potential flow, and a downwind one its wake.
    fields.dismiss(Part::AeroDyn, &[if turbine.downwind { "TwrPotent" } else { "TwrShadow" }]);
    Ok(())
}

/// OpenFAST 4 renamed and renumbered the switches. Where a file has both kinds, the old ones hold.
fn version_15(deck: Deck) -> Result<AeroSwitches> {
    let is = |key, on: fn(f64) -> bool| deck.optional(key).map(|switch| switch.map(on));
    let has_induction = |key| is(key, |model| model == 1.0 || model == 2.0);
    let dynamic_inflow = is("WakeMod", |model| model == 2.0)?.or(is("DBEMT_Mod", |m| m > 0.0)?);
    let dynamic_stall = is("AFAeroMod", |model| model == 2.0)?.or(is("UA_Mod", |m| m > 0.0)?);
    let redistributes = is("SkewRedistr_Mod", |model| model != 0.0)? != Some(false);
    let skewed_wake = is("SkewMod", |model| model == 2.0)?
        .or(is("Skew_Mod", |model| model == 1.0)?.map(|on| on && redistributes));
    // The switches of momentum theory mean nothing in a model that does not use it.
    if has_induction("WakeMod")?.or(has_induction("Wake_Mod")?) == Some(false) {
        return Ok(AeroSwitches { dynamic_stall, ..AeroSwitches::default() });
    }
    Ok(AeroSwitches {
        tip_loss: deck.flag("TipLoss")?,
        hub_loss: deck.flag("HubLoss")?,
        drag_in_induction: deck.flag("AIDrag")?,
        dynamic_inflow,
        dynamic_stall,
        skewed_wake,
    })
}

fn version_13(deck: Deck) -> AeroSwitches {
    let is_not = |key, off: &str| deck.get(key).map(|entry| !entry.value.eq_ignore_ascii_case(off));
    AeroSwitches {
        tip_loss: is_not("TLModel", "NONE"),
        hub_loss: is_not("HLModel", "NONE"),
        dynamic_inflow: is_not("InfModel", "EQUIL"),
        dynamic_stall: is_not("StallMod", "STEADY"),
        ..AeroSwitches::default()
    }
}
