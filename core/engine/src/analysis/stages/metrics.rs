//! The metric plugins, such as noise, cost and buckling, in the study's order.

use bladewright_api::metric::{MetricInput, Metrics, Table};
use bladewright_api::{ResponseInfo, ResponseShape, Result, capability};
use bladewright_autodiff::plain;
use bladewright_design::{Design, Responses};
use bladewright_models::Models;
use bladewright_report::Chart;
use bladewright_report::Outcome;
use bladewright_sizing::BUCKLING_INDEX;
use std::sync::{Arc, OnceLock};

use super::metric_input::{self, metric_input};
use crate::analysis::catalogue::Declaration;
use crate::analysis::stage::{Context, Stage};
use crate::analysis::{Analyzer, Need, Scope};

pub(crate) struct MetricsStage;

fn metric(index: usize) -> Need {
    Need::numbered::<MetricsStage>(index)
}

impl Stage for MetricsStage {
    type Output = Vec<Table>;

    fn responses(analyzer: &Analyzer) -> Vec<Declaration> {
        let declared = analyzer.models.metrics.iter().enumerate().flat_map(|(index, model)| {
            let infos = model.interface().responses.iter().map(with_shape);
            infos.map(move |info| Declaration { info, need: metric(index), has_members: false })
        });
        declared.collect()
    }

    fn needs(analyzer: &Analyzer, scope: &Scope) -> Vec<Need> {
        let mut needs = Vec::new();
        // A metric can use the responses of those before it.
        for index in (0..analyzer.models.metrics.len()).rev() {
            if scope.has(metric(index)) || needs.contains(&metric(index)) {
                needs.extend(metric_input::needs(analyzer, index));
            }
        }
        needs
    }

    fn run(context: &Context, responses: &mut Responses) -> Result<Option<Self::Output>> {
        let Context { analyzer, scope, .. } = context;
        let mut tables = Vec::new();
        for (index, model) in analyzer.models.metrics.iter().enumerate() {
            if !scope.has(metric(index)) {
                continue;
            }
            let mut input = metric_input(context, index, responses)?;
            input.with_tables = scope.with_detail;
            if model.interface().needs(capability::BASELINE) {
                input.baseline = Some(analyzer.baselines.get(analyzer, index)?);
            }
            let output = model.call::<Metrics, _>(&input)?;
            let absent = output.responses.iter().filter(|response| response.values.is_empty());
            let absent: Vec<&str> = absent.map(|response| response.name.as_str()).collect();
            for note in &output.notes {
                responses.warn_of_absence(&absent, format!("`{}`: {note}", model.name()));
            }
            output.responses.into_iter().for_each(|response| responses.add(response));
            tables.extend(output.tables);
        }
        Ok(Some(tables))
    }

    fn present(_: &Context, tables: &Self::Output, outcome: &mut Outcome) {
        tables.iter().for_each(|table| show_metric(table, outcome));
    }
}

/// A plugin of the first release could state no shape. That release gave one to a few names, and
/// such a plugin keeps it.
fn with_shape(info: &ResponseInfo) -> ResponseInfo {
    let is_list = ["_frequencies", "_frequency_ratios"].iter().any(|end| info.name.ends_with(end));
    info.clone().shaped(match info.shape {
        ResponseShape::Unstated if is_list => ResponseShape::List,
        ResponseShape::Unstated if info.name == BUCKLING_INDEX => {
            ResponseShape::MaximumBySectionAndLoadCase
        }
        stated => stated,
    })
}

/// What each metric is told of the input blade, once it has asked.
pub(crate) struct Baselines(Vec<OnceLock<Arc<MetricInput>>>);

impl Baselines {
    pub fn new(models: &Models) -> Self {
        Self(models.metrics.iter().map(|_| OnceLock::new()).collect())
    }

    fn get(&self, analyzer: &Analyzer, index: usize) -> Result<Arc<MetricInput>> {
        // Evaluating inside `get_or_init` could deadlock, as a waiting thread may pick up this job.
        if let Some(known) = self.0[index].get() {
            return Ok(known.clone());
        }
        let (design, scope) = (&Design::input(), &Scope::of(metric_input::needs(analyzer, index)));
        let context = Context { analyzer, design, scope, inputs: &analyzer.solve(design, scope)? };
        let input = Arc::new(plain(&metric_input(&context, index, &Responses::default())?));
        Ok(self.0[index].get_or_init(|| input).clone())
    }
}

/// Plots a metric's columns against its first, one chart for each unit.
fn show_metric(table: &Table, outcome: &mut Outcome) {
    let name = if outcome.tables.contains_key(&table.name) {
        format!("metric_{}", table.name)
    } else {
        table.name.clone()
    };
    for column in &table.columns {
        outcome.table(&name).numbers(&column.name, &column.unit, column.values.iter().copied());
    }
    let Some((x, others)) = table.columns.split_first() else { return };
    let mut by_unit = indexmap::IndexMap::<&str, Vec<&str>>::new();
    others.iter().for_each(|column| by_unit.entry(&column.unit).or_default().push(&column.name));
    for columns in by_unit.values() {
        outcome.show(
            "Metrics",
            &table.title,
            Chart { log_x: table.logarithmic, ..Chart::new(&name, &x.name, columns) },
        );
    }
}
