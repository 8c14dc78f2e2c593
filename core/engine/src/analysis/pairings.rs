//! Whether a study's models fit each other and its turbine.

use bladewright_api::{Error, Result, capability};
use bladewright_turbine::Turbine;

use super::Analyzer;
use super::responses::Need;
use crate::models::Models;
use crate::study::{Properties, Study, require};

impl Analyzer {
    /// Refuses models that cannot work together, or on this turbine.
    pub(super) fn check_pairings(&self) -> Result<()> {
        let has_structure = self.properties != Properties::None;
        if self.study.analysis.coupled {
            require(
                self.has_rotor() && has_structure,
                "analysis.coupled",
                "needs both airfoils and a structure",
            )?;
            let aero = &self.models.aero;
            let cause = format!("the model `{}` does not take a deformed blade", aero.name());
            require(aero.interface().offers(capability::DEFORMATION), "analysis.coupled", &cause)?;
        }
        let section = self.models.section.name();
        let from_sections = |what: &str| {
            format!("{what}, which neither stiffness tables nor the model `{section}` give here")
        };
        let available = [
            (capability::OPERATION, self.has_rotor(), "a rotor with airfoils".into()),
            (capability::SECTIONS, has_structure, "a layup, meshes or stiffness tables".into()),
            (
                capability::LOAD_CASES,
                has_structure && !self.load_cases().is_empty(),
                "a structure and load cases".into(),
            ),
            (
                capability::STRESS_POINTS,
                self.sections_offer(capability::STRESS_POINTS),
                from_sections("stresses"),
            ),
            (capability::PANELS, self.sections_offer(capability::PANELS), from_sections("panels")),
            (capability::BASELINE, true, String::new()),
        ];
        let own = self.catalogue().into_iter().filter(|(_, need)| !matches!(need, Need::Metric(_)));
        let mut names: Vec<String> = own.map(|(info, _)| info.name).collect();
        for metric in &self.models.metrics {
            let refuse = |cause: String| {
                Error::input(format!("`{}` {cause}", metric.name())).at("models.metrics")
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
            if let Some(unknown) = metric.interface().uses.iter().find(|name| !names.contains(name))
            {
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
}

/// Settles where the section properties come from.
pub(super) fn choose_properties(
    study: &mut Study,
    turbine: &Turbine,
    models: &Models,
    notes: &mut Vec<String>,
) -> Result<Properties> {
    let (blade, section) = (&turbine.blade, models.section.interface());
    let layup = !blade.layers.is_empty() || section.offers(capability::PARAMETRIC);
    let available = [
        (Properties::Meshes, !blade.meshes.is_empty()),
        (Properties::Layup, layup),
        (Properties::Tables, !blade.elastic.is_empty()),
        (Properties::None, true),
    ];
    let first = available.iter().find(|entry| entry.1).map_or(Properties::None, |entry| entry.0);
    let chosen = *study.analysis.properties.get_or_insert(first);
    require(
        available.contains(&(chosen, true)),
        "analysis.properties",
        "the turbine does not have these",
    )?;
    let (fits, what) = match chosen {
        Properties::Meshes => (section.offers(capability::MESH), "meshes"),
        Properties::Layup => {
            (section.offers(capability::LAYUP) || section.offers(capability::PARAMETRIC), "a layup")
        }
        Properties::Tables => (true, ""),
        Properties::None => {
            notes.push("no layup, meshes or stiffness tables are in use, so there are no structural responses".into());
            (true, "")
        }
    };
    let cause =
        format!("the turbine has {what}, which `{}` cannot work from", models.section.name());
    require(fits, "models.section", &cause).map(|()| chosen)
}
