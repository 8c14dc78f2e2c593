//! Optimises a study: through its stages, from the input blade to the files of an optimum.

mod files;
mod problem;
mod stages;

use bladewright_api::{Error, Result};
use bladewright_design::{Design, Space};
use bladewright_execution::WorkerLink;
use bladewright_optimize::{
    FrontSetting, JobState, Optimize, Reevaluation, SearchContext, Selector, StageOptimum, Start,
    Variant, find_optimum, fingerprint,
};
use serde_json::Value;

use self::files::show_optimum;
pub use self::problem::{DesignProblem, NamedResponse, VariableLabel};
use self::stages::{check_stages, run_stages, stage_inputs};
use crate::analysis::{Analyzer, result_responses};
use crate::output::Run;
use crate::runner::{Runner, Topic};
use crate::study::Input;

/// Where an optimisation ended.
pub(crate) struct Optimum {
    stage: StageOptimum,
    is_sized: bool,
    /// The responses that were traded against each other.
    pub terms: Vec<Selector>,
    /// What sets this point of a front apart.
    pub settings: Vec<FrontSetting>,
}

/// Runs one variant of a study through all its stages.
pub(crate) fn optimize(
    runner: &Runner,
    input: &Input,
    variant: Variant,
    job: &mut JobState,
) -> Result<(Run, Optimum)> {
    runner.run_for("optimize", input, |analyzer, run| match &stage_inputs(input, analyzer)?[..] {
        [] => optimize_stage(runner, analyzer, variant, &[], job, run),
        stages => run_stages(runner, stages, variant, job, run),
    })
}

/// Checks a study's optimisation, if it has one, and gives the design space of `[optimize]`.
pub(crate) fn check_optimization(
    runner: &Runner,
    input: &Input,
    analyzer: &Analyzer,
) -> Result<Option<Space>> {
    let Some(mut table) = analyzer.study.optimize.clone() else { return Ok(None) };
    if !table.has_stages() {
        return table.check(analyzer, &runner.registry).map(Some);
    }
    check_stages(runner, &stage_inputs(input, analyzer)?)?;
    // The variables may name a model that only the stages have.
    Ok(table.space(analyzer).ok())
}

/// Evaluates an optimum by its own objective and limits, with the models of the last stage of
/// another study of the same turbine.
pub(crate) fn reevaluate(
    runner: &Runner,
    optimum: &Optimum,
    input: &Input,
) -> Result<Reevaluation> {
    runner.monitor.check_stop()?;
    let mut analyzer = Analyzer::new(input, &runner.registry, &runner.monitor)?;
    if let Some((_, last)) = stage_inputs(input, &analyzer)?.pop() {
        analyzer = Analyzer::new(&last, &runner.registry, &runner.monitor)?;
    }
    if optimum.is_sized && analyzer.study.sizing.is_none() {
        return Err(Error::input("the design needs `sizing`"));
    }
    optimum.stage.reevaluate(&analyzer, |responses| result_responses(&analyzer, responses))
}

/// The study's `[optimize]` table.
fn table_of(analyzer: &Analyzer) -> Result<Optimize> {
    let cause = "there is nothing to optimise: give a study with an [optimize] table; `init` \
                 writes one to start from";
    analyzer.study.optimize.clone().ok_or_else(|| Error::input(cause))
}

/// Workers for the points of a study with these keys. A point of a front rests on limits that the
/// keys do not hold, so it has none.
fn workers(runner: &Runner, analyzer: &Analyzer, keys: Value) -> Result<Option<WorkerLink>> {
    match analyzer.study.optimize.as_ref().is_some_and(Optimize::is_front) {
        true => Ok(None),
        false => runner.workers(analyzer, Topic::Points(keys)),
    }
}

/// Runs a study that has no stages of its own, after the `earlier` stages.
fn optimize_stage(
    runner: &Runner,
    analyzer: &mut Analyzer,
    variant: Variant,
    earlier: &[Optimum],
    job: &mut JobState,
    run: &mut Run,
) -> Result<Optimum> {
    let Runner { registry, monitor, .. } = runner;
    let mut stated = table_of(analyzer)?;
    let space = stated.check(analyzer, registry)?;
    analyzer.study.optimize = Some(stated.clone());
    let mut table = stated.at_point(variant.point)?;
    table.reseed(variant.start);
    let optimizer = table.optimizer(&space, registry)?;
    run.outcome.models.insert("optimizer".into(), optimizer.record());
    job.stage = earlier.len();
    let place = job.place();
    if let Some(log) = &mut job.log {
        let (models, keys) = (run.outcome.models.values(), analyzer.study.keys()?);
        log.admit(&place, fingerprint(models, analyzer.turbine(), keys))?;
    }

    let (last, is_sized) = (earlier.last(), analyzer.study.sizing.is_some());
    let initial = analyzer.solve(&Design::input(), &analyzer.report_scope())?;
    let start = Start {
        stated: &stated,
        table,
        optimizer: &optimizer,
        space,
        initial: initial.responses(),
        last: last.map(|last| &last.stage),
        index: variant.start,
    };
    let workers = &|keys| workers(runner, analyzer, keys);
    let context =
        SearchContext { evaluator: analyzer, registry, monitor: monitor.clone(), workers };
    let ending = find_optimum(&context, start, job)?;

    let lost_sizing = last.is_some_and(|last| last.is_sized && !is_sized).then(|| "sizing".into());
    for name in ending.lost_targets.into_iter().chain(lost_sizing) {
        let text =
            format!("this stage has no `{name}`, so what the last one found for it is dropped");
        run.outcome.warn(text);
    }
    ending.warnings.into_iter().for_each(|warning| run.outcome.warn(warning));
    show_optimum(analyzer, &ending.problem, &ending.result, &initial, run)?;
    let (terms, settings) = (stated.traded()?, stated.settings(variant.point, &run.outcome)?);
    Ok(Optimum { stage: ending.optimum, is_sized, terms, settings })
}
