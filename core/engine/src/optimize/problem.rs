//! A study's optimisation as plain functions of a vector.

use bladewright_api::optimizer::{self, Iterate, Problem};
use bladewright_api::{Error, Result, make};
use bladewright_report::Status;
use serde::Serialize;

use super::Optimize;
use super::constraint::Limit;
use super::search::{FEASIBLE, Found};
use super::selector::Selector;
use super::shared::Shared;
use super::task::Task;
use crate::Runner;
use crate::analysis::Analyzer;
use crate::analysis::responses::is_list;
use crate::output::Run;
use crate::study::Input;

/// A study's optimisation, for an optimiser outside Bladewright and for benchmarks.
pub struct DesignProblem {
    input: Input,
    analyzer: Analyzer,
    task: Task,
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
        let analyzer = Analyzer::new(input, &runner.registry)?;
        let task = Optimize::of(&analyzer).and_then(|mut optimize| {
            let space = optimize.check(&analyzer, &runner.registry)?;
            let mut objective = optimize.objective()?.clone();
            runner.find_ranges(
                &analyzer,
                &mut objective,
                &optimize,
                None,
                &mut Shared::default(),
            )?;
            optimize.objective = Some(objective);
            Task::new(&analyzer, &optimize, space, None)
        });
        let task = task.map_err(|error| input.locate(error))?;
        Ok(Self { input: input.clone(), analyzer, task })
    }

    pub(crate) fn analyzer(&self) -> &Analyzer {
        &self.analyzer
    }

    /// What each variable is.
    pub fn variable_labels(&self) -> Vec<VariableLabel> {
        let labels = self.task.space.labels.iter().cloned();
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
        let rows = |limit: &Limit| {
            vec![(limit.response.to_string(), limit.scale); limit.row_limits().len()]
        };
        self.task.limits.iter().flat_map(rows).collect()
    }

    /// The names of the responses that the input blade has.
    pub fn response_names(&self) -> Vec<String> {
        self.task.initial.responses.keys().cloned().collect()
    }

    /// Some responses at a point, named as in a constraint. Only what they need is solved.
    pub fn responses(
        &self,
        point: &[f64],
        names: &[String],
        with_gradients: bool,
    ) -> Result<Vec<NamedResponse>> {
        let Self { analyzer, task, .. } = self;
        task.space.check_point(point)?;
        let select = |name: &String| -> Result<Selector> {
            let selector = Selector::try_from(name.clone()).map_err(Error::input)?;
            selector.check(analyzer).map(|()| selector)
        };
        let selectors = names.iter().map(select).collect::<Result<Vec<_>>>()?;
        let scope = analyzer.scope_for(selectors.iter().map(|selector| selector.name.as_str()));
        let solved = analyzer.evaluate(&task.space.design(point, with_gradients), &scope)?;
        let respond = |(name, selector): (&String, &Selector)| {
            let jets = selector.values(&solved)?;
            let sloped = jets.iter().filter(|_| with_gradients);
            Ok(NamedResponse {
                name: name.clone(),
                unit: analyzer.describe(&selector.name).map(|info| info.0.unit).unwrap_or_default(),
                is_list: selector.entry.is_none() && (jets.len() > 1 || is_list(&selector.name)),
                values: jets.iter().map(|jet| jet.value).collect(),
                gradients: sloped.map(|jet| jet.gradient(point.len())).collect(),
            })
        };
        names.iter().zip(&selectors).map(respond).collect()
    }

    /// All that `optimize` gives of its optimum, for a point that was found elsewhere. The status
    /// is `ok`, or `infeasible` if the point breaks a constraint.
    pub fn result(&self, runner: &Runner, point: &[f64]) -> Result<Run> {
        let Self { input, analyzer, task } = self;
        task.space.check_point(point)?;
        let solved = task.solve(analyzer, point, false)?;
        let mut last = make!(Iterate { point: point.to_vec() });
        last.objective = task.objective(&solved)?.value;
        for limit in &task.limits {
            last.violation = last.violation.max(limit.violation(&solved)?);
        }
        let mut found = Found::default();
        found.optimum.point = point.to_vec();
        found.optimum.reason = "the point comes from an outside optimiser".into();
        found.history.push((last, 0));
        let mut run =
            runner.run("optimize", input, |_, run| task.present(analyzer, &found, run))?;
        if run.outcome.optimization.as_ref().is_some_and(|end| end.max_violation > FEASIBLE) {
            run.outcome.status = Status::Infeasible;
        }
        Ok(run)
    }

    /// The variables, and the limits of the scaled constraints.
    pub fn problem(&self) -> Problem {
        self.task.problem()
    }

    /// The objective and the scaled constraints at a point, with or without their gradients.
    pub fn evaluate(&self, point: &[f64], with_gradients: bool) -> Result<optimizer::Evaluation> {
        self.task.space.check_point(point)?;
        self.task.evaluate(&self.analyzer, point, with_gradients)
    }

    /// Solves every response at a point from scratch, and gives how many there are.
    #[doc(hidden)]
    pub fn solve_everything(&self, point: &[f64], with_gradients: bool) -> Result<usize> {
        self.task.space.check_point(point)?;
        self.analyzer.forget_sections();
        let design = self.task.space.design(point, with_gradients);
        Ok(self.analyzer.evaluate(&design, &self.analyzer.whole_scope())?.responses.len())
    }
}
