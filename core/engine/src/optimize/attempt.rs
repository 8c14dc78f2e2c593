//! One way from the input blade to an optimum: one point of a front, from one start.

use bladewright_api::{Error, Result};
use bladewright_report::Outcome;
use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use super::Optimize;
use super::fingerprint::fingerprint;
use super::pareto::Setting;
use super::selector::Selector;
use super::shared::Shared;
use super::task::Task;
use crate::Runner;
use crate::analysis::{Analyzer, Evaluation};
use crate::design::Space;
use crate::output::Run;
use crate::study::Input;

/// Which of a study's independent optimisations is meant, counting from 0.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Variant {
    pub point: usize,
    pub start: usize,
}

/// A design, with the space that gives its numbers their meaning.
#[derive(Clone)]
struct Placed {
    space: Space,
    point: Vec<f64>,
}

/// Where an optimisation ended.
pub(crate) struct Reached {
    design: Placed,
    /// The design that it started from, if it followed another stage.
    previous: Option<Placed>,
    /// The problem as it was solved: with this point's weights or limit, and with its ranges.
    problem: Optimize,
    is_sized: bool,
    /// The responses that were traded against each other.
    pub terms: Vec<Selector>,
    /// What sets this point of a front apart.
    pub settings: Vec<Setting>,
}

/// What an optimum is worth under some models.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Worth {
    pub objective: f64,
    pub violation: f64,
    pub responses: IndexMap<String, bladewright_report::Quantity>,
}

impl Placed {
    /// Evaluates the design with another study's models, and names the targets that they lack.
    fn evaluate(&self, analyzer: &Analyzer) -> Result<(Evaluation, Vec<String>)> {
        let mut held = Space::new(&mut [], analyzer, "")?;
        let lost = held.follow(&self.space, &self.point);
        Ok((analyzer.evaluate(&held.design(&[], false), &analyzer.whole_scope())?, lost))
    }
}

impl Runner {
    /// Runs one variant of a study through all its stages.
    pub(crate) fn attempt(
        &self,
        input: &Input,
        variant: Variant,
        shared: &mut Shared,
    ) -> Result<(Run, Reached)> {
        self.optimizing(input, |analyzer, run| {
            match &Optimize::of(analyzer)?.stage_inputs(input, analyzer)?[..] {
                [] => self.optimize_once(analyzer, variant, &[], shared, run),
                stages => self.run_stages(stages, variant, shared, run),
            }
        })
    }

    pub(super) fn optimizing(
        &self,
        input: &Input,
        work: impl FnOnce(&mut Analyzer, &mut Run) -> Result<Reached>,
    ) -> Result<(Run, Reached)> {
        let mut reached = Err(Error::input("there is nothing to optimise"));
        let run = self.run("optimize", input, |analyzer, run| {
            work(analyzer, run).map(|ended| reached = Ok(ended))
        })?;
        Ok((run, reached?))
    }

    /// Runs a study that has no stages of its own, after the `earlier` stages.
    pub(super) fn optimize_once(
        &self,
        analyzer: &mut Analyzer,
        variant: Variant,
        earlier: &[Reached],
        shared: &mut Shared,
        run: &mut Run,
    ) -> Result<Reached> {
        let mut stated = Optimize::of(analyzer)?;
        let mut space = stated.check(analyzer, &self.registry)?;
        analyzer.study.optimize = Some(stated.clone());
        let mut problem = stated.at_point(variant.point)?;
        problem.reseed(variant.start);
        let optimizer = problem.optimizer(&space, &self.registry)?;
        optimizer.record("optimizer", &mut run.outcome);
        shared.stage = earlier.len();
        let place = shared.place();
        if let Some(log) = &mut shared.log {
            log.admit(&place, fingerprint(analyzer, &run.outcome)?)?;
        }

        let (last, is_sized) = (earlier.last(), analyzer.study.sizing.is_some());
        let mut objective = problem.objective()?.clone();
        let ranged = last.and_then(|last| last.problem.objective.as_ref());
        let extremes = self.find_ranges(analyzer, &mut objective, &stated, ranged, shared)?;
        problem.objective = Some(objective);

        if let Some(Reached { design, is_sized: was_sized, .. }) = last {
            let mut lost = space.follow(&design.space, &design.point);
            lost.extend((*was_sized && !is_sized).then(|| "sizing".into()));
            for name in lost {
                run.outcome.warn(format!(
                    "this stage has no `{name}`, so what the last one found for it is dropped"
                ));
            }
        }
        let previous = last.filter(|_| problem.looks_back()).map(|last| last.design.clone());
        let mut task = task_after(analyzer, &problem, space, previous.as_ref())?;
        if last.is_none() {
            task.scatter(analyzer, &problem, variant.start)?;
        }
        let mut found = self.search(analyzer, &mut task, &optimizer, "optimum", shared)?;
        for extreme in extremes {
            found.evaluations += extreme.evaluations;
            found.jacobians += extreme.jacobians;
            extreme.warning.into_iter().for_each(|warning| run.outcome.warn(warning));
        }
        task.present(analyzer, &found, run)?;
        Ok(Reached {
            design: Placed { space: task.space, point: found.optimum.point },
            terms: stated.traded()?,
            settings: stated.settings(variant.point, &run.outcome)?,
            previous,
            problem,
            is_sized,
        })
    }

    /// Judges an optimum by its own objective and limits, with the models of the last stage of
    /// another study of the same turbine.
    pub(crate) fn reevaluate(&self, reached: &Reached, input: &Input) -> Result<Worth> {
        self.go_on()?;
        let mut analyzer = Analyzer::new(input, &self.registry)?;
        if let Some((_, last)) = Optimize::of(&analyzer)?.stage_inputs(input, &analyzer)?.pop() {
            analyzer = Analyzer::new(&last, &self.registry)?;
        }
        let (evaluation, mut lost) = reached.design.evaluate(&analyzer)?;
        lost.extend((reached.is_sized && analyzer.study.sizing.is_none()).then(|| "sizing".into()));
        if let Some(name) = lost.first() {
            return Err(Error::input(format!("the design needs `{name}`")));
        }
        let problem = Optimize { relations: Vec::new(), ..reached.problem.clone() };
        let space = Space::new(&mut [], &analyzer, "")?;
        let task = task_after(&analyzer, &problem, space, reached.previous.as_ref())?;
        let mut violation = 0.0_f64;
        for limit in &task.limits {
            violation = violation.max(limit.violation(&evaluation)?);
        }
        let objective = task.objective(&evaluation)?.value;
        let mut shown = Outcome::default();
        let responses = Evaluation { responses: evaluation.responses, ..Evaluation::default() };
        analyzer.present(&crate::design::Design::input(), &responses, &mut shown);
        Ok(Worth { objective, violation, responses: shown.responses })
    }

    /// A runner whose progress names a part of the work.
    pub(crate) fn under(&self, part: &str) -> Self {
        let (whole, part) = (self.clone(), part.to_owned());
        tracing::info!("starting {part}");
        self.clone().with_progress(move |state| {
            whole.report(state.done, state.total, format!("{part}: {}", state.message));
        })
    }
}

fn task_after(
    analyzer: &Analyzer,
    problem: &Optimize,
    space: Space,
    previous: Option<&Placed>,
) -> Result<Task> {
    let previous = previous.map(|design| design.evaluate(analyzer)).transpose()?;
    Task::new(analyzer, problem, space, previous.as_ref().map(|previous| &previous.0))
}
