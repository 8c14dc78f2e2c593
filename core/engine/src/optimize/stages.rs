//! Optimisations in order: the `[[optimize.stages]]` tables.

use bladewright_api::{Error, ErrorKind, Result};
use bladewright_report::{Column, Content, Outcome, Status};
use bladewright_turbine::suggestion;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use super::Optimize;
use super::attempt::{Reached, Variant};
use super::selector::Selector;
use super::shared::Shared;
use crate::Runner;
use crate::analysis::Analyzer;
use crate::output::{FILLED_STUDY, Run, add_effort, status_word};
use crate::study::Input;

/// The keys of `[optimize]` that a stage can replace.
const OWN_KEYS: [&str; 5] = ["optimizer", "objective", "variables", "constraints", "relations"];

/// One optimisation, which starts from the last stage's design. It is the study with some keys
/// changed: `optimizer`, `objective`, `variables`, `constraints` and `relations` replace those of
/// `[optimize]`, and any other table of the study, such as `models`, is merged into the study's.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
pub(crate) struct Stage {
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
    fn input(&self, index: usize, study: &Input, known: &Value) -> Result<Input> {
        let origin = |key: &str| format!("optimize.stages.{index}.{key}");
        let refuse = |key: &str, cause: String| {
            Err(study.locate(Error::input(cause).at(format!("optimize.stages[{index}].{key}"))))
        };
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
                let hint = suggestion(key, names.iter().copied());
                let known = names.join(", ");
                return refuse(key, format!("unknown key `{key}`{hint}\nknown here: {known}"));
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
    input: &mut Input,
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
    /// The title and the study of each stage.
    pub(super) fn stage_inputs(
        &self,
        input: &Input,
        analyzer: &Analyzer,
    ) -> Result<Vec<(String, Input)>> {
        let known = analyzer.filled_keys()?;
        let stage =
            |(i, stage): (usize, &Stage)| Ok((stage.title(i), stage.input(i, input, &known)?));
        self.stages.iter().enumerate().map(stage).collect()
    }
}

impl Runner {
    /// Checks every stage, so that a slip in the last does not wait for the first to finish.
    pub(super) fn check_stages(&self, stages: &[(String, Input)]) -> Result<()> {
        stages.iter().try_for_each(|(title, input)| {
            let check = |analyzer| Optimize::of(&analyzer)?.check(&analyzer, &self.registry);
            let checked = Analyzer::new(input, &self.registry).and_then(check);
            checked.map(drop).map_err(|error| input.locate(error).at(title))
        })
    }

    /// Runs the stages, and makes `whole` the last one's result with the history of all.
    pub(super) fn run_stages(
        &self,
        stages: &[(String, Input)],
        variant: Variant,
        shared: &mut Shared,
        whole: &mut Run,
    ) -> Result<Reached> {
        self.check_stages(stages)?;
        let mut done: Vec<(&str, Run)> = Vec::new();
        let mut designs: Vec<Reached> = Vec::new();
        let mut failure = None;
        for (title, input) in stages {
            let ended = self.optimizing(input, |analyzer, run| {
                self.under(title).optimize_once(analyzer, variant, &designs, shared, run)
            });
            match ended.map_err(|error| error.at(title)) {
                Ok((run, reached)) => {
                    done.push((title, run));
                    designs.push(reached);
                }
                Err(error) if error.kind == ErrorKind::Plugin => return Err(error),
                Err(error) => failure = Some(error),
            }
            if done.len() < stages.len() {
                failure = failure.or(self.go_on().err());
            }
            if failure.is_some() {
                break;
            }
        }
        let mut terms: Vec<&Selector> = Vec::new();
        for term in designs.iter().flat_map(|design| &design.terms) {
            terms.extend((!terms.contains(&term)).then_some(term));
        }
        join(&done, &terms, whole);
        match (designs.pop(), failure) {
            (Some(reached), None) => Ok(reached),
            (Some(reached), Some(error)) => {
                let stopped = error.kind == ErrorKind::Interrupted;
                whole.outcome.status = if stopped { Status::Interrupted } else { Status::Failed };
                whole.outcome.warn(format!("this is the design of stage {}; {error}", done.len()));
                Ok(reached)
            }
            (None, error) => Err(error.unwrap_or_else(|| Error::input("there is no stage"))),
        }
    }
}

fn join(stages: &[(&str, Run)], terms: &[&Selector], whole: &mut Run) {
    let Some(((_, last), earlier)) = stages.split_last() else { return };
    whole.outcome = last.outcome.clone();
    whole.files.extend(last.files.iter().filter(|file| file.0 != FILLED_STUDY).cloned());
    for (i, (_, run)) in stages.iter().enumerate() {
        whole.nest(&format!("stages/{}", i + 1), run);
    }

    let outcome = &mut whole.outcome;
    outcome.tables.shift_remove("history");
    let mut before = [0.0; 2];
    for (title, Run { outcome: stage, .. }) in stages {
        let effort = stage.optimization.clone().unwrap_or_default();
        extend_history(outcome, title, stage, before);
        before = [before[0] + effort.iterations as f64, before[1] + effort.evaluations as f64];
        let mut row = outcome.table("stages");
        row.labels("stage", [title.trim_start_matches("stage ")])
            .labels("optimizer", stage.models.get("optimizer").map(|model| &model.name))
            .labels("status", [status_word(stage.status)])
            .numbers("objective", "", [effort.objective_final])
            .numbers("violation", "", [effort.max_violation])
            .numbers("evaluations", "", [effort.evaluations as f64]);
        for term in terms {
            let unit = stages.iter().map(|stage| term.unit(&stage.1.outcome)).max();
            row.numbers(
                &term.to_string(),
                &unit.unwrap_or_default(),
                [term.read(&stage.responses)],
            );
        }
    }
    for (title, Run { outcome: stage, .. }) in earlier {
        add_effort(outcome, stage);
        for warning in stage.warnings.iter().filter(|w| !last.outcome.warnings.contains(w)) {
            outcome.warn(format!("{title}: {warning}"));
        }
    }
    for figure in &mut outcome.figures {
        if let Content::Chart(chart) = &mut figure.content
            && chart.table == "history"
        {
            chart.split_by = Some("stage".into());
        }
    }
    outcome.show("Summary", "Stages", Content::Listing("stages".into()));
}

/// Appends a stage's history, counting on from the iterations and evaluations before it.
fn extend_history(whole: &mut Outcome, title: &str, stage: &Outcome, before: [f64; 2]) {
    let mut rows = 0;
    for (name, column) in stage.tables.get("history").into_iter().flatten() {
        let Column::Numbers(values) = column else { continue };
        let counted = ["iteration", "evaluations"].iter().position(|count| count == name);
        let shift = counted.map_or(0.0, |i| before[i]);
        whole.table("history").numbers(
            name,
            "",
            values.iter().map(|x| x.unwrap_or(f64::NAN) + shift),
        );
        rows = values.len();
    }
    whole.table("history").labels("stage", vec![title; rows]);
}
