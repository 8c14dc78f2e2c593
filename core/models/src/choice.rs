//! The `[models]` table.

use bladewright_api::{ErrorKind, Result};
use bladewright_input::{AtKey, KeyPath};
use bladewright_turbine::{AeroSwitches, Turbine};
use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use crate::model::Model;
use crate::options::find_misspelling;
use crate::registry::Registry;

/// The models. Each is a name, or a table with `name` and the options that `plugins info` lists.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct ModelChoices {
    /// The aerodynamic model.
    pub aero: ModelChoice,
    /// The cross-section model. The default is `thin-walled`, or `finite-element` for meshes.
    pub section: Option<ModelChoice>,
    /// The beam model.
    pub structure: ModelChoice,
    /// The failure criterion.
    pub failure: ModelChoice,
    /// Other criteria for some materials, by the material's name.
    pub failure_by_material: IndexMap<String, ModelChoice>,
    /// Models that add responses, such as noise and cost.
    pub metrics: Vec<ModelChoice>,
}

impl Default for ModelChoices {
    fn default() -> Self {
        Self {
            aero: "bem".into(),
            section: None,
            structure: "timoshenko".into(),
            failure: "max-strain".into(),
            failure_by_material: IndexMap::new(),
            metrics: Vec::new(),
        }
    }
}

impl ModelChoices {
    /// Gives the default model to each role that names none, and returns the section's.
    pub fn fill(&mut self, turbine: &Turbine) -> &mut ModelChoice {
        let usual = Self::default();
        self.aero.or_named(&usual.aero.name);
        self.structure.or_named(&usual.structure.name);
        self.failure.or_named(&usual.failure.name);
        let section =
            if turbine.blade.meshes.is_empty() { "thin-walled" } else { "finite-element" };
        self.section.get_or_insert_with(|| section.into()).or_named(section)
    }
}

impl ModelChoice {
    /// Makes the model, and fills in the defaults of its options. `key` is its place in the study.
    pub fn create(
        &mut self,
        registry: &Registry,
        kind: &str,
        key: impl Into<KeyPath>,
    ) -> Result<Model> {
        let model = registry.find(Some(kind), &self.name).and_then(|provider| {
            let options = Value::from(self.options.clone());
            Model::new(provider, options.clone(), registry.trials()).map_err(|error| {
                let misspelling = find_misspelling(&options, &provider.descriptor.options_schema);
                misspelling.filter(|_| error.kind == ErrorKind::Input).unwrap_or(error)
            })
        });
        let model = model.map_err(|error| error.at_key(key))?;
        if let Some(filled) = model.instance().options.as_object() {
            self.options.clone_from(filled);
        }
        Ok(model)
    }

    /// Takes the turbine's aerodynamic switches as the defaults of the options of the same names.
    /// It returns a warning for each that is off and that the model does not have.
    pub fn adopt_switches(&mut self, switches: &AeroSwitches, registry: &Registry) -> Vec<String> {
        let Ok(provider) = registry.find(Some("aero"), &self.name) else { return Vec::new() };
        let (known, mut warnings) = (&provider.descriptor.options_schema["properties"], Vec::new());
        for (name, value) in serde_json::json!(switches).as_object().into_iter().flatten() {
            if known.get(name).is_some() {
                self.options.entry(name).or_insert(value.clone());
            } else if value == false {
                let model = &self.name;
                warnings.push(format!(
                    "the turbine's model has no `{name}`, but `{model}` has no such option"
                ));
            }
        }
        warnings
    }

    /// Takes this name if it has only options.
    pub fn or_named(&mut self, name: &str) -> &mut Self {
        if self.name.is_empty() {
            self.name = name.into();
        }
        self
    }
}

/// A model and its options.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(from = "Written")]
pub struct ModelChoice {
    pub name: String,
    #[serde(flatten)]
    pub options: Map<String, Value>,
}

#[derive(Deserialize, JsonSchema)]
#[serde(untagged, expecting = "expected a model's name, or a table with `name` and its options")]
#[schemars(rename = "ModelNameOrTable")]
enum Written {
    /// The model's name, or `name@version`.
    Name(String),
    /// The name and the model's own options. Without a name, they are the default model's.
    Table {
        #[serde(default)]
        name: String,
        #[serde(flatten)]
        options: Map<String, Value>,
    },
}

impl From<Written> for ModelChoice {
    fn from(written: Written) -> Self {
        match written {
            Written::Name(name) => name.as_str().into(),
            Written::Table { name, options } => Self { name, options },
        }
    }
}

impl From<&str> for ModelChoice {
    fn from(name: &str) -> Self {
        Self { name: name.into(), options: Map::new() }
    }
}
