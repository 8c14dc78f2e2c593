//! Reads and checks a study's turbine. A fault in a part that the study does not use stops nothing.

use bladewright_api::{Error, Result};
use bladewright_input::AtKey;
use bladewright_steady::options::Properties;
use bladewright_turbine::Turbine;

use crate::study::{Input, Study};

/// The turbine, and the warnings about it.
pub(super) fn checked_turbine(input: &Input, study: &Study) -> Result<(Turbine, Vec<String>)> {
    let mut turbine = input.read_turbine()?;
    let mut warnings = std::mem::take(&mut turbine.notes);
    let at_turbine = |error: Error| match study.turbine.as_str() {
        Some(file) => error.at(input.source().resolve(file).display()),
        None => error.at_key("turbine"),
    };
    warnings.extend(turbine.check_rotor().map_err(at_turbine)?);
    let faults = match turbine.check_structure() {
        Ok(doubts) => return Ok((turbine, [warnings, doubts].concat())),
        Err(faults) => faults,
    };

    // A reader's faults name their own file.
    let is_located = !std::mem::take(&mut turbine.structure_faults).is_empty();
    let wanted = study.analysis.properties;
    if let Some(kept) = wanted {
        keep_structure(&mut turbine, kept);
    }
    let blade = &turbine.blade;
    let has_layup = !blade.layers.is_empty();
    let has_wanted = match wanted {
        Some(Properties::None) => true,
        Some(Properties::Layup) => has_layup,
        Some(Properties::Tables) => !blade.elastic.is_empty(),
        _ => has_layup || !blade.elastic.is_empty() || !blade.meshes.is_empty(),
    };
    let Some(doubts) = turbine.check_structure().ok().filter(|_| has_wanted) else {
        return Err(if is_located { faults } else { at_turbine(faults) });
    };
    warnings
        .push(format!("a part of the blade's structure is left out, as it has faults: {faults}"));
    Ok((turbine, [warnings, doubts].concat()))
}

/// Removes every description of the structure but one.
fn keep_structure(turbine: &mut Turbine, kept: Properties) {
    let blade = &mut turbine.blade;
    if kept != Properties::Layup {
        (blade.layers, blade.webs) = Default::default();
    }
    if kept != Properties::Meshes {
        blade.meshes.clear();
    }
    if kept != Properties::Tables {
        blade.elastic.clear();
    }
    if kept == Properties::None {
        (blade.point_masses, blade.damping) = Default::default();
    }
    if !kept.are_solved() {
        turbine.materials.clear();
    }
}
