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
    let wanted = study.analysis.properties;
    let doubts = turbine.check().or_else(|fault| {
        keep_structure(&mut turbine, wanted.ok_or_else(|| at_turbine(fault.clone()))?);
        turbine.structure_faults.push(fault.to_string());
        turbine.check().map_err(at_turbine)
    })?;

    if !turbine.structure_faults.is_empty() {
        let (faults, blade) = (turbine.structure_faults.join("\n"), &turbine.blade);
        let has_layup = !blade.layers.is_empty();
        let has_wanted = match wanted {
            Some(Properties::None) => true,
            Some(Properties::Layup) => has_layup,
            Some(Properties::Tables) => !blade.elastic.is_empty(),
            _ => has_layup || !blade.elastic.is_empty() || !blade.meshes.is_empty(),
        };
        if !has_wanted {
            return Err(Error::input(faults));
        }
        warnings.push(format!(
            "a part of the blade's structure is left out, as it has faults: {faults}"
        ));
    }
    warnings.extend(doubts);
    Ok((turbine, warnings))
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
    if !kept.are_solved() {
        turbine.materials.clear();
    }
}
