//! The models that one study chose.

use bladewright_api::{Error, Result};
use bladewright_input::{AtKey, KeyPath};
use bladewright_turbine::{Turbine, suggestion};

use crate::choice::ModelChoices;
use crate::model::Model;
use crate::registry::Registry;

/// The place of a model in a study.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Aero,
    Section,
    Structure,
    /// An index into the criteria, where zero is the one for all other materials.
    Failure(usize),
    Metric(usize),
}

pub struct Models {
    pub aero: Model,
    pub section: Model,
    pub structure: Model,
    /// The general criterion, then those chosen per material.
    pub criteria: Vec<Model>,
    /// The material of each criterion after the first.
    pub criterion_materials: Vec<String>,
    pub metrics: Vec<Model>,
}

impl Models {
    pub fn new(choices: &mut ModelChoices, turbine: &Turbine, registry: &Registry) -> Result<Self> {
        let section = choices.fill(turbine).create(registry, "section", "models.section")?;
        let mut criteria = vec![choices.failure.create(registry, "failure", "models.failure")?];
        for (material, choice) in &mut choices.failure_by_material {
            let key = KeyPath::from("models.failure_by_material").key(material);
            criteria.push(choice.create(registry, "failure", key.clone())?);
            let names = turbine.materials.iter().map(|material| material.name.as_str());
            if !names.clone().any(|name| name == material) {
                let hint = suggestion(material, names);
                let cause = format!("the turbine has no material `{material}`{hint}");
                return Err(Error::input(cause).at_key(key));
            }
        }
        let metrics = choices.metrics.iter_mut().enumerate();
        let metrics = metrics
            .map(|(i, choice)| choice.create(registry, "metric", format!("models.metrics[{i}]")));
        Ok(Self {
            metrics: metrics.collect::<Result<_>>()?,
            aero: choices.aero.create(registry, "aero", "models.aero")?,
            section,
            structure: choices.structure.create(registry, "structure", "models.structure")?,
            criterion_materials: choices.failure_by_material.keys().cloned().collect(),
            criteria,
        })
    }

    /// Each model with its role and its key under `models`.
    pub fn all(&self) -> Vec<(Role, String, &Model)> {
        let mut all = vec![
            (Role::Aero, "aero".into(), &self.aero),
            (Role::Section, "section".into(), &self.section),
            (Role::Structure, "structure".into(), &self.structure),
            (Role::Failure(0), "failure".into(), &self.criteria[0]),
        ];
        for (i, material) in (1..).zip(&self.criterion_materials) {
            let key = format!("failure_by_material.{material}");
            all.push((Role::Failure(i), key, &self.criteria[i]));
        }
        for (i, metric) in self.metrics.iter().enumerate() {
            all.push((Role::Metric(i), format!("metrics.{}", metric.name()), metric));
        }
        all
    }

    /// The index of the failure criterion of a material.
    pub fn criterion_of(&self, material: &str) -> usize {
        self.criterion_materials.iter().position(|name| name == material).map_or(0, |i| i + 1)
    }
}
