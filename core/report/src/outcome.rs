//! The content of `result.json`.

use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::{Content, Figure};

/// The result of one command. Units are SI, with degrees, rpm and kWh.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
#[non_exhaustive]
pub struct Outcome {
    /// The version of this file's format.
    pub format: u32,
    /// How the run ended.
    pub status: Status,
    /// The command that was run.
    pub command: String,
    /// The name of the study or turbine.
    pub title: String,
    /// The models that were used, by role.
    pub models: IndexMap<String, ModelRecord>,
    /// The responses. One that could not be computed is absent, and explained in `warnings`.
    pub responses: IndexMap<String, Quantity>,
    /// After an optimisation, the responses of the input blade.
    #[serde(skip_serializing_if = "IndexMap::is_empty")]
    pub initial_responses: IndexMap<String, Quantity>,
    /// Tables, each a set of columns of equal length.
    pub tables: IndexMap<String, Table>,
    /// After an optimisation, the tables of the input blade.
    #[serde(skip_serializing_if = "IndexMap::is_empty")]
    pub initial_tables: IndexMap<String, Table>,
    /// The unit of each response, and of each column as `table.column`. Pure numbers have none.
    pub units: IndexMap<String, String>,
    /// How the optimisation went.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub optimization: Option<Optimization>,
    /// Seconds spent, by phase.
    pub timings: IndexMap<String, f64>,
    /// What the user should know before trusting the numbers.
    pub warnings: Vec<String>,
    /// One line on the meaning of each response, for the report.
    #[serde(skip)]
    #[doc(hidden)]
    pub descriptions: IndexMap<String, String>,
    /// What the report shows, in order.
    #[serde(skip)]
    #[doc(hidden)]
    pub figures: Vec<Figure>,
}

/// How a run ended.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Status {
    /// An analysis finished.
    #[default]
    Ok,
    /// An optimisation found a feasible optimum.
    Converged,
    /// No design met the constraints.
    Infeasible,
    /// The iterations ran out.
    IterationLimit,
    /// The user stopped the run.
    Interrupted,
    /// The run could not go on.
    Failed,
}

/// The model that filled a role.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
#[non_exhaustive]
pub struct ModelRecord {
    /// Its name.
    pub name: String,
    /// Its version.
    pub version: String,
    /// The path of its library, or `built-in`.
    pub origin: String,
    /// The SHA-256 of its library, or of the program for a built-in model.
    pub sha256: String,
}

/// The value of a response.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(untagged)]
#[non_exhaustive]
pub enum Quantity {
    /// One number.
    Scalar(f64),
    /// A list.
    List(Vec<f64>),
    /// A matrix, by rows.
    Matrix(Vec<Vec<f64>>),
}

/// Named columns of equal length.
pub type Table = IndexMap<String, Column>;

/// One column of a table.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(untagged)]
#[non_exhaustive]
pub enum Column {
    /// Numbers, with `null` where one could not be computed.
    Numbers(Vec<Option<f64>>),
    /// Text.
    Labels(Vec<String>),
}

impl Column {
    /// Its numbers, if it holds any.
    pub fn numbers(&self) -> Option<&[Option<f64>]> {
        if let Self::Numbers(values) = self { Some(values) } else { None }
    }
}

/// How an optimisation went. The tables `history`, `constraints` and `variables` hold the details.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
#[non_exhaustive]
pub struct Optimization {
    /// The number of design variables.
    pub variables: usize,
    /// The number of iterations.
    pub iterations: usize,
    /// The number of designs that were evaluated.
    pub evaluations: usize,
    /// The number of Jacobians.
    pub jacobians: usize,
    /// The objective of the input blade.
    pub objective_initial: f64,
    /// The objective of the final blade.
    pub objective_final: f64,
    /// The largest violation of a constraint, relative to its limit.
    pub max_violation: f64,
    /// Why it ended.
    pub reason: String,
}

/// These methods build a result. They are for the engine, and are not part of the stable interface.
#[doc(hidden)]
impl Outcome {
    /// An empty result of a command.
    pub fn new(command: &str, title: &str) -> Self {
        Self { format: 1, command: command.into(), title: title.into(), ..Self::default() }
    }

    /// Sets a response and its unit.
    pub fn respond(&mut self, name: &str, unit: &str, value: Quantity) {
        self.responses.insert(name.into(), value);
        self.set_unit(name.into(), unit);
    }

    /// Adds a warning, unless it is there already.
    pub fn warn(&mut self, warning: impl Into<String>) {
        let warning = warning.into();
        if !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }

    /// Starts or continues a table.
    pub fn table<'a>(&'a mut self, name: &'a str) -> TableWriter<'a> {
        TableWriter { outcome: self, name }
    }

    /// Adds a figure to the report.
    pub fn show(&mut self, topic: &str, title: &str, content: impl Into<Content>) {
        let content = content.into();
        self.figures.push(Figure { topic: topic.into(), title: title.into(), content });
    }

    fn set_unit(&mut self, key: String, unit: &str) {
        if !unit.is_empty() {
            self.units.insert(key, unit.into());
        }
    }
}

/// Appends to the columns of a table.
pub struct TableWriter<'a> {
    outcome: &'a mut Outcome,
    name: &'a str,
}

impl TableWriter<'_> {
    /// Appends numbers to a column. One that is not finite is stored as absent.
    pub fn numbers(
        &mut self,
        column: &str,
        unit: &str,
        values: impl IntoIterator<Item = f64>,
    ) -> &mut Self {
        self.outcome.set_unit(format!("{}.{column}", self.name), unit);
        if let Column::Numbers(all) = self.column(column, Column::Numbers(Vec::new())) {
            all.extend(values.into_iter().map(|x| x.is_finite().then_some(x)));
        }
        self
    }

    /// Appends text to a column.
    pub fn labels(
        &mut self,
        column: &str,
        values: impl IntoIterator<Item = impl Into<String>>,
    ) -> &mut Self {
        if let Column::Labels(all) = self.column(column, Column::Labels(Vec::new())) {
            all.extend(values.into_iter().map(Into::into));
        }
        self
    }

    fn column(&mut self, name: &str, empty: Column) -> &mut Column {
        let table = self.outcome.tables.entry(self.name.into()).or_default();
        table.entry(name.into()).or_insert(empty)
    }
}

/// The JSON Schema of `result.json`.
pub fn schema() -> serde_json::Value {
    schemars::schema_for!(Outcome).into()
}
