//! The `[analysis]` table.

use bladewright_api::{Result, capability};
use bladewright_input::{require, require_span};
use bladewright_models::Model;
use bladewright_turbine::Blade;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// The resolution and scope of the analysis.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct AnalysisOptions {
    /// The aerodynamic stations. The default is the turbine file's own, or else 30.
    pub stations: Option<Spans>,
    /// The cross-sections and beam nodes.
    pub sections: Spans,
    /// Span fractions that get a section and a node besides those.
    pub extra_sections: Vec<f64>,
    /// Where section properties come from. The default is the first that the turbine has of
    /// `meshes`, `layup` and `tables`.
    pub properties: Option<Properties>,
    /// Whether deflection and twist feed back into the aerodynamics.
    pub coupled: bool,
    /// How many flapwise, edgewise and torsion modes are found.
    pub modes: [usize; 3],
    /// The partial safety factor on material strength.
    pub material_factor: f64,
    /// The part of the span over which `stall_margin` is taken.
    pub stall_span: [f64; 2],
}

impl Default for AnalysisOptions {
    fn default() -> Self {
        Self {
            stations: None,
            sections: Spans::Count(30),
            extra_sections: Vec::new(),
            properties: None,
            coupled: false,
            modes: [3, 2, 1],
            material_factor: 1.3,
            stall_span: [0.25, 1.0],
        }
    }
}

/// Places along the blade.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(untagged, expecting = "expected a count, or a list of span fractions")]
pub enum Spans {
    /// How many there are.
    Count(usize),
    /// Their span fractions, ascending from 0 at the root to 1 at the tip.
    List(Vec<f64>),
}

/// Where section properties come from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Properties {
    /// The section model, on the turbine's meshes.
    Meshes,
    /// The section model, on the outline and layers or on its own options.
    Layup,
    /// The turbine's stiffness and mass tables.
    Tables,
    /// Nowhere: the structure is not analysed.
    None,
}

impl AnalysisOptions {
    /// Checks the keys that the grid does not.
    pub fn check(&self) -> Result<()> {
        require(self.material_factor > 0.0, "analysis.material_factor", "must be positive")?;
        let is_within_limit = self.modes.iter().all(|&count| count <= 50);
        require(is_within_limit, "analysis.modes", "the limit is 50 of each")?;
        require_span(self.stall_span, "analysis.stall_span")
    }

    /// Decides where section properties come from, and checks that the section model can work from that.
    pub fn resolve_properties(&mut self, blade: &Blade, section: &Model) -> Result<Properties> {
        let offers = |capability| section.interface().offers(capability);
        let available = [
            (Properties::Meshes, !blade.meshes.is_empty()),
            (Properties::Layup, !blade.layers.is_empty() || offers(capability::PARAMETRIC)),
            (Properties::Tables, !blade.elastic.is_empty()),
            (Properties::None, true),
        ];
        let first = available.iter().find(|entry| entry.1).map_or(Properties::None, |own| own.0);
        let chosen = *self.properties.get_or_insert(first);
        let is_available = available.contains(&(chosen, true));
        require(is_available, "analysis.properties", "the turbine does not have these")?;
        let (fits, what) = match chosen {
            Properties::Meshes => (offers(capability::MESH), "meshes"),
            Properties::Layup => {
                (offers(capability::LAYUP) || offers(capability::PARAMETRIC), "a layup")
            }
            Properties::Tables | Properties::None => return Ok(chosen),
        };
        let cause = format!("the turbine has {what}, which `{}` cannot work from", section.name());
        require(fits, "models.section", &cause).map(|()| chosen)
    }
}

impl Properties {
    /// Whether the section model computes them.
    pub fn are_solved(self) -> bool {
        matches!(self, Self::Layup | Self::Meshes)
    }
}
