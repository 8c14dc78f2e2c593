//! The study file. Doc comments on its keys become the JSON Schema.

mod input;

use bladewright_api::{Error, Result};
use bladewright_formats::inline::InlineTurbine;
use bladewright_loads::simulation::Simulation;
use bladewright_loads::steady::LoadCase;
use bladewright_models::ModelChoices;
use bladewright_optimize::Optimize;
use bladewright_sizing::Sizing;
use bladewright_steady::options::AnalysisOptions;
use bladewright_steady::rotor::control::Control;
use bladewright_steady::site::Site;
use bladewright_turbine::polars::PolarOptions;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::Value;

pub use self::input::Input;
pub(crate) use self::input::absolute_turbine;

/// The newest study format that this release reads.
pub(crate) const FORMAT: u32 = 1;

/// A Bladewright study. Units are SI, with angles in degrees, rotor speed in rpm and energy in kWh.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Study {
    /// The version of this file's format.
    #[serde(default = "format")]
    pub format: u32,
    /// The heading of the report. The default is the turbine's name.
    pub title: Option<String>,
    /// A turbine file, relative to this one, or a table that describes the turbine.
    #[schemars(with = "TurbineSource")]
    pub turbine: Value,
    /// The wind climate and the air.
    #[serde(default)]
    pub site: Site,
    /// How the turbine is run.
    #[serde(default)]
    pub control: Control,
    /// How polars are extended, corrected and interpolated.
    #[serde(default)]
    pub polars: PolarOptions,
    /// The models.
    #[serde(default)]
    pub models: ModelChoices,
    /// The resolution and scope of the analysis.
    #[serde(default)]
    pub analysis: AnalysisOptions,
    /// The steady load cases. The default is `rated`, `gust` and `parked`.
    pub load_cases: Option<Vec<LoadCase>>,
    /// Layers whose thickness each analysis finds for itself.
    pub sizing: Option<Sizing>,
    /// Load cases in the time domain.
    pub simulation: Option<Simulation>,
    /// What `optimize` does.
    pub optimize: Option<Optimize>,
}

impl Study {
    /// The study as a tree of keys.
    pub fn keys(&self) -> Result<Value> {
        serde_json::to_value(self).map_err(|error| Error::input(error.to_string()))
    }
}

fn format() -> u32 {
    FORMAT
}

#[derive(JsonSchema)]
#[serde(untagged)]
#[allow(dead_code, reason = "it only shapes the schema")]
enum TurbineSource {
    File(String),
    Inline(Box<InlineTurbine>),
}

/// The JSON Schema of a study file.
pub fn schema() -> Value {
    schemars::schema_for!(Study).into()
}
