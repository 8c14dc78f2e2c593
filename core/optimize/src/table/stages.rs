//! Optimisations in order: the `[[optimize.stages]]` tables.

use bladewright_api::{Error, Result};
use bladewright_input::{AtKey, Document, unknown_word};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use super::Optimize;

/// The keys of `[optimize]` that a stage can replace.
const OWN_KEYS: [&str; 5] = ["optimizer", "objective", "variables", "constraints", "relations"];

/// One optimisation, which starts from the last stage's design. It is the study with some keys
/// changed: `optimizer`, `objective`, `variables`, `constraints` and `relations` replace those of
/// `[optimize]`, and any other table of the study, such as `models`, is merged into the study's.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
pub struct Stage {
    /// Its name in the result.
    name: Option<String>,
    /// Dotted keys of the study that this stage does without, such as `simulation`.
    #[serde(default)]
    without: Vec<String>,
    /// Constraints besides the others.
    #[serde(default)]
    #[schemars(with = "Vec<super::constraint::Constraint>")]
    extra_constraints: Vec<Value>,
    #[serde(flatten)]
    keys: Map<String, Value>,
}

impl Stage {
    fn title(&self, index: usize) -> String {
        let name = self.name.as_ref().map(|name| format!(" ({name})")).unwrap_or_default();
        format!("stage {}{name}", index + 1)
    }

    /// The study of this stage alone. `known` are the study's keys.
    fn study(&self, index: usize, study: &Document, known: &Value) -> Result<Document> {
        let origin = |key: &str| format!("optimize.stages.{index}.{key}");
        let refuse =
            |key: &str, cause: String| Err(study.locate(Error::input(cause).at_key(origin(key))));
        let mut input = study.clone();
        input.remove(&["optimize.stages"]);
        if let Some(key) = self.without.iter().find(|key| !input.has(key)) {
            return refuse("without", format!("the study does not set `{key}`"));
        }
        input.remove(&self.without);

        let tables = known.as_object().into_iter().flat_map(Map::keys).map(String::as_str);
        let tables = tables.filter(|key| !["format", "optimize"].contains(key));
        let names = ["name", "without", "extra_constraints"].into_iter().chain(OWN_KEYS);
        let names: Vec<&str> = names.chain(tables).collect();
        for (key, value) in &self.keys {
            if OWN_KEYS.contains(&key.as_str()) {
                input.replace(&format!("optimize.{key}"), value.clone(), &origin(key))?;
            } else if names.contains(&key.as_str()) {
                merge(&mut input, key, value, &origin)?;
            } else {
                return refuse(key, unknown_word("key", key, &names));
            }
        }
        for (i, constraint) in self.extra_constraints.iter().enumerate() {
            let origin = origin(&format!("extra_constraints.{i}"));
            input.replace("optimize.constraints.+", constraint.clone(), &origin)?;
        }
        Ok(input)
    }
}

/// Sets each key of a table. A model or a kind that is named anew does not keep the old options.
fn merge(
    input: &mut Document,
    key: &str,
    value: &Value,
    origin: &dyn Fn(&str) -> String,
) -> Result<()> {
    let whole = |inner: &String| {
        inner.contains(['.', '['])
            || key.contains('.') && ["name", "kind"].contains(&inner.as_str())
    };
    match value.as_object().filter(|table| input.has(key) && !table.keys().any(whole)) {
        Some(table) => table
            .iter()
            .try_for_each(|(inner, item)| merge(input, &format!("{key}.{inner}"), item, origin)),
        None => input.replace(key, value.clone(), &origin(key)),
    }
}

impl Optimize {
    /// The title and the study of each stage. `filled` holds the study's keys with their defaults.
    pub fn stage_studies(
        &self,
        study: &Document,
        filled: &Value,
    ) -> Result<Vec<(String, Document)>> {
        let stage =
            |(i, stage): (usize, &Stage)| Ok((stage.title(i), stage.study(i, study, filled)?));
        self.stages.iter().enumerate().map(stage).collect()
    }
}
