//! The models that one study chose.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::{Mutex, OnceLock, PoisonError};

use bladewright_api::{Error, Result, make};
use bladewright_report::{ModelRecord, Outcome};
use bladewright_turbine::{Turbine, suggestion};
use sha2::{Digest, Sha256};

use super::{Model, ModelInfo, Registry};
use crate::study::{ModelChoice, ModelChoices, explain};

/// The place of a model in a study.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Aero,
    Section,
    Structure,
    /// An index into the criteria, where zero is the one for all other materials.
    Failure(usize),
    Metric(usize),
}

pub(crate) struct Models {
    pub aero: Model,
    pub section: Model,
    pub structure: Model,
    /// The general criterion, then those chosen per material.
    pub criteria: Vec<Model>,
    /// The material of each criterion after the first.
    pub criterion_materials: Vec<String>,
    pub metrics: Vec<Model>,
}

impl ModelChoice {
    /// Makes the model, and fills in the defaults of its options. `key` is its place in the study.
    pub(crate) fn create(&mut self, registry: &Registry, kind: &str, key: &str) -> Result<Model> {
        let model = registry
            .find(Some(kind), &self.name)
            .and_then(|provider| {
                Model::new(provider, self.options.clone().into(), registry.trials())
            })
            .map_err(|error| Error::new(error.kind, explain(&error.message)).at(key))?;
        if let Some(filled) = model.instance().options.as_object() {
            self.options.clone_from(filled);
        }
        Ok(model)
    }
}

impl Models {
    pub fn new(choices: &mut ModelChoices, turbine: &Turbine, registry: &Registry) -> Result<Self> {
        let section = choices.fill(turbine).create(registry, "section", "models.section")?;
        let mut criteria = vec![choices.failure.create(registry, "failure", "models.failure")?];
        for (material, choice) in &mut choices.failure_by_material {
            criteria.push(choice.create(registry, "failure", "models.failure_by_material")?);
            let names = turbine.materials.iter().map(|material| material.name.as_str());
            if !names.clone().any(|name| name == material) {
                let hint = suggestion(material, names);
                let cause = format!("the turbine has no material `{material}`{hint}");
                return Err(Error::input(cause).at("models.failure_by_material"));
            }
        }
        let metrics = choices.metrics.iter_mut();
        let metrics = metrics.map(|choice| choice.create(registry, "metric", "models.metrics"));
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

    /// The index of the criterion that judges a material.
    pub fn criterion_of(&self, material: &str) -> usize {
        self.criterion_materials.iter().position(|name| name == material).map_or(0, |i| i + 1)
    }
}

impl Model {
    /// Names this model and its library in a result.
    pub fn record(&self, key: &str, outcome: &mut Outcome) {
        let ModelInfo { name, version, origin, .. } = ModelInfo::new(self.provider());
        let sha256 = file_digest(self.provider().path.clone());
        outcome.models.insert(key.into(), make!(ModelRecord { name, version, origin, sha256 }));
    }
}

/// The file that the engine and the built-in models are linked into, unless that is the program.
pub(super) static HOST_FILE: OnceLock<PathBuf> = OnceLock::new();

/// The SHA-256 of a library or manifest, or of the program. A loaded file never changes for this process.
pub(crate) fn file_digest(library: Option<PathBuf>) -> String {
    static KNOWN: Mutex<BTreeMap<Option<PathBuf>, String>> = Mutex::new(BTreeMap::new());
    let mut known = KNOWN.lock().unwrap_or_else(PoisonError::into_inner);
    let digest = known.entry(library).or_insert_with_key(|library| {
        let file = library.as_ref().or(HOST_FILE.get()).cloned();
        let bytes = file.map_or_else(std::env::current_exe, Ok).and_then(std::fs::read);
        bytes.map(|bytes| format!("{:x}", Sha256::digest(bytes))).unwrap_or_default()
    });
    digest.clone()
}
