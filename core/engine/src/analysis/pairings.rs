//! Whether a study's models fit each other and its turbine.

use bladewright_api::{Error, Result, capability};
use bladewright_input::{AtKey, require};
use bladewright_steady::options::Properties;

use super::analyzer::Analyzer;
use super::stages::metrics::MetricsStage;

/// Refuses models that cannot work together, or on this turbine.
pub(super) fn check_pairings(analyzer: &Analyzer) -> Result<()> {
    let has_structure = analyzer.properties != Properties::None;
    if analyzer.study.analysis.coupled {
        require(
            analyzer.has_rotor() && has_structure,
            "analysis.coupled",
            "needs both airfoils and a structure",
        )?;
        let aero = &analyzer.models.aero;
        let cause = format!("the model `{}` does not take a deformed blade", aero.name());
        require(aero.interface().offers(capability::DEFORMATION), "analysis.coupled", &cause)?;
    }
    let section = analyzer.models.section.name();
    let from_sections = |what: &str| {
        format!("{what}, which neither stiffness tables nor the model `{section}` give here")
    };
    let available = [
        (capability::OPERATION, analyzer.has_rotor(), "a rotor with airfoils".into()),
        (capability::SECTIONS, has_structure, "a layup, meshes or stiffness tables".into()),
        (
            capability::LOAD_CASES,
            has_structure && !analyzer.load_cases().is_empty(),
            "a structure and load cases".into(),
        ),
        (
            capability::STRESS_POINTS,
            analyzer.sections.offers(capability::STRESS_POINTS),
            from_sections("stresses"),
        ),
        (capability::PANELS, analyzer.sections.offers(capability::PANELS), from_sections("panels")),
        (capability::BASELINE, true, String::new()),
    ];
    let own =
        analyzer.catalogue.listed().filter(|own| own.need.number_in::<MetricsStage>().is_none());
    let mut names: Vec<String> = own.map(|declared| declared.info.name.clone()).collect();
    for metric in &analyzer.models.metrics {
        let refuse = |cause: String| {
            Error::input(format!("`{}` {cause}", metric.name())).at_key("models.metrics")
        };
        for word in &metric.interface().requires {
            match available.iter().find(|entry| entry.0 == word) {
                Some((_, true, _)) => {}
                Some((_, false, what)) => return Err(refuse(format!("needs {what}"))),
                None => {
                    return Err(refuse(format!(
                        "needs `{word}`, which this release does not have"
                    )));
                }
            }
        }
        if let Some(unknown) = metric.interface().uses.iter().find(|name| !names.contains(name)) {
            return Err(refuse(format!("uses `{unknown}`, which no earlier model gives")));
        }
        for response in &metric.interface().responses {
            if names.contains(&response.name) {
                return Err(refuse(format!(
                    "gives `{}`, which another model gives too",
                    response.name
                )));
            }
            names.push(response.name.clone());
        }
    }
    Ok(())
}
