//! A study's optimisation as plain functions of a vector.

use bladewright_api::optimizer::{self, Problem};
use bladewright_api::{Error, ResponseShape, Result};
use bladewright_design::Design;
use bladewright_optimize::{
    DesignEvaluator, FEASIBLE, JobState, ScaledProblem, SearchContext, SearchResult, Selector,
    find_ranges,
};
use bladewright_report::Status;
use serde::Serialize;

use super::files::show_optimum;
use super::{table_of, workers};
use crate::analysis::{Analyzer, Evaluation};
use crate::output::Run;
use crate::runner::Runner;
use crate::study::Input;

/// A study's optimisation, for an optimiser outside Bladewright and for benchmarks.
pub struct DesignProblem {
    input: Input,
    analyzer: Analyzer,
    scaled: ScaledProblem,
    /// That of the input blade, for the report.
    initial: Evaluation,
}

/// What one variable of a [`DesignProblem`] is.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct VariableLabel {
    /// The target, and how the variable acts on it, such as `chord scale`.
    pub name: String,
    /// The span fraction at which it acts most, if the target lies along the span.
    pub span: Option<f64>,
    /// The unit of the variable times `step`.
    pub unit: String,
    /// The control value per unit of the variable.
    pub step: f64,
}

/// A response of one design, in the unit of a result file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct NamedResponse {
    /// The name, as it was asked for.
    pub name: String,
    /// The unit; empty for a pure number.
    pub unit: String,
    /// Whether it is a list, be that of one value.
    pub is_list: bool,
    /// Its values.
    pub values: Vec<f64>,
    /// The gradient of each value, if they were asked for.
    pub gradients: Vec<Vec<f64>>,
}

impl DesignProblem {
    /// Reads the study and evaluates its input blade. The problem is that of the `[optimize]` table
    /// itself, without its stages, starts or front.
    pub fn new(runner: &Runner, input: &Input) -> Result<Self> {
        let analyzer = Analyzer::new(input, &runner.registry, &runner.monitor)?;
        let state = || {
            let (mut table, registry) = (table_of(&analyzer)?, &runner.registry);
            let space = table.check(&analyzer, registry)?;
            let (monitor, workers) =
                (runner.monitor.clone(), &|keys| workers(runner, &analyzer, keys));
            let context = SearchContext { evaluator: &analyzer, registry, monitor, workers };
            let stated = table.clone();
            find_ranges(&context, &mut table, &stated, None, &mut JobState::default())?;
            let initial = analyzer.solve(&Design::input(), &analyzer.report_scope())?;
            Ok((ScaledProblem::new(&analyzer, &table, space, initial.responses(), None)?, initial))
        };
        let (scaled, initial) = state().map_err(|error| input.locate(error))?;
        Ok(Self { input: input.clone(), analyzer, scaled, initial })
    }

    pub(crate) fn analyzer(&self) -> &Analyzer {
        &self.analyzer
    }

    /// What each variable is.
    pub fn variable_labels(&self) -> Vec<VariableLabel> {
        let labels = self.scaled.space.labels.iter().cloned();
        labels
            .map(|own| VariableLabel {
                name: own.name,
                span: own.span,
                unit: own.unit,
                step: own.step,
            })
            .collect()
    }

    /// The response that each scaled constraint limits, and what it is divided by.
    pub fn constraint_labels(&self) -> Vec<(String, f64)> {
        let rows = self.scaled.limits.iter().flat_map(|limit| {
            vec![(limit.response.to_string(), limit.scale); limit.row_limits().len()]
        });
        rows.collect()
    }

    /// The names of the responses that the input blade has.
    pub fn response_names(&self) -> Vec<String> {
        self.scaled.initial.all().map(|response| response.name.clone()).collect()
    }

    /// Some responses at a point, named as in a constraint. Only what they need is solved.
    pub fn responses(
        &self,
        point: &[f64],
        names: &[String],
        with_gradients: bool,
    ) -> Result<Vec<NamedResponse>> {
        let Self { analyzer, scaled, .. } = self;
        scaled.space.check_point(point)?;
        let select = |name: &String| -> Result<Selector> {
            let selector = Selector::try_from(name.clone()).map_err(Error::input)?;
            selector.check(analyzer).map(|()| selector)
        };
        let selectors = names.iter().map(select).collect::<Result<Vec<_>>>()?;
        let wanted: Vec<_> = selectors.iter().map(|selector| selector.name.clone()).collect();
        let solved = analyzer.evaluate(&scaled.space.design(point, with_gradients), &wanted)?;
        let respond = |(name, selector): (&String, &Selector)| {
            let jets = selector.values(&solved)?;
            let sloped = jets.iter().filter(|_| with_gradients);
            let info = analyzer.describe(&selector.name).unwrap_or_default();
            Ok(NamedResponse {
                name: name.clone(),
                unit: info.unit,
                is_list: selector.entry.is_none()
                    && (jets.len() > 1 || info.shape == ResponseShape::List),
                values: jets.iter().map(|jet| jet.value).collect(),
                gradients: sloped.map(|jet| jet.gradient(point.len())).collect(),
            })
        };
        names.iter().zip(&selectors).map(respond).collect()
    }

    /// All that `optimize` gives of its optimum, for a point that was found elsewhere. The status
    /// is `ok`, or `infeasible` if the point breaks a constraint.
    pub fn result(&self, runner: &Runner, point: &[f64]) -> Result<Run> {
        let Self { input, analyzer, scaled, initial } = self;
        scaled.space.check_point(point)?;
        let found = SearchResult::at_point(analyzer, scaled, point)?;
        let mut run = runner.run("optimize", input, |_, run| {
            show_optimum(analyzer, scaled, &found, initial, run)
        })?;
        if run.outcome.optimization.as_ref().is_some_and(|end| end.max_violation > FEASIBLE) {
            run.outcome.status = Status::Infeasible;
        }
        Ok(run)
    }

    /// The variables, and the limits of the scaled constraints.
    pub fn problem(&self) -> Problem {
        self.scaled.for_optimizer()
    }

    /// The objective and the scaled constraints at a point, with or without their gradients.
    pub fn evaluate(&self, point: &[f64], with_gradients: bool) -> Result<optimizer::Evaluation> {
        self.scaled.space.check_point(point)?;
        self.scaled.evaluate(&self.analyzer, point, with_gradients)
    }

    /// Solves every response at a point from scratch, and gives how many there are.
    #[doc(hidden)]
    pub fn solve_everything(&self, point: &[f64], with_gradients: bool) -> Result<usize> {
        self.scaled.space.check_point(point)?;
        self.analyzer.sections.clear_cache();
        let design = self.scaled.space.design(point, with_gradients);
        Ok(self.analyzer.evaluate_all(&design)?.all().len())
    }
}
