//! Runs the jobs of a plan.

use bladewright_api::{Error, ErrorKind, Result};
use bladewright_optimize::{JobState, Log};
use bladewright_report::Status;

use super::{Execution, Job, Plan};
use crate::merging::Finished;
use crate::optimization::{optimize, reevaluate};
use crate::output::Run;
use crate::runner::Runner;

pub(crate) fn run_plan(runner: &Runner, plan: &Plan, execution: &Execution) -> Result<Run> {
    let mut state = JobState::default();
    state.log = open_log(plan, execution)?;
    let jobs = plan.outline.jobs();
    let is_ours = |job: &(usize, Job)| execution.shard.is_none_or(|shard| shard.holds(job.0));
    let mut results = Vec::new();
    for job in jobs.iter().copied().enumerate().filter(is_ours) {
        let part = match jobs.len() {
            1 => runner.clone(),
            _ => runner.for_part(&plan.outline.name(job.1)),
        };
        let result = work(&part, plan, job, &mut state);
        state.log.iter().try_for_each(Log::check_accepted)?;
        match result {
            Err(error) if error.kind == ErrorKind::Plugin && plan.comparison.is_none() => {
                return Err(error);
            }
            result => results.push((job, result)),
        }
    }
    match execution.shard {
        Some(shard) => shard.pack(plan, results),
        None => plan.outline.merge(results.into_iter().map(|job| job.1).collect()),
    }
}

pub(crate) fn run_job(runner: &Runner, plan: &Plan, index: usize) -> Result<String> {
    let jobs = plan.outline.jobs();
    let job = *jobs.get(index).ok_or_else(|| {
        Error::input(format!("there is no job {index}: the plan has {}, from 0", jobs.len()))
    })?;
    let result = work(runner, plan, (index, job), &mut JobState::default());
    runner.monitor.check_stop()?;
    plan.result_text((index, job), None, result)
}

fn work(
    runner: &Runner,
    plan: &Plan,
    (index, job): (usize, Job),
    state: &mut JobState,
) -> Result<Finished> {
    runner.monitor.check_stop()?;
    let input = plan.input(job.case)?;
    if plan.comparison.as_ref().is_some_and(|comparison| !comparison.optimize) {
        let run = runner.analyze(&input)?;
        return Ok(Finished {
            run,
            terms: Vec::new(),
            settings: Vec::new(),
            reevaluations: Vec::new(),
        });
    }
    (state.index, state.reused) = (index, 0.0);
    let (mut run, optimum) = optimize(runner, &input, job.variant, state)?;
    run.outcome.timings.extend((state.reused > 0.0).then(|| ("reused".into(), state.reused)));

    let is_front = plan.outline.shapes[job.case][0] > 1;
    let others = plan.outline.cases.iter().flat_map(|cases| cases.evaluated_by(job.case));
    let reevaluated =
        |other| (other, plan.input(other).and_then(|it| reevaluate(runner, &optimum, &it)));
    let reevaluations: Vec<_> = others.filter(|_| !is_front).map(reevaluated).collect();
    let stopped = |error: &Error| error.kind == ErrorKind::Interrupted;
    if reevaluations.iter().any(|reevaluated| reevaluated.1.as_ref().is_err_and(stopped)) {
        run.outcome.status = Status::Interrupted;
    }
    Ok(Finished { run, terms: optimum.terms, settings: optimum.settings, reevaluations })
}

fn open_log(plan: &Plan, execution: &Execution) -> Result<Option<Log>> {
    let mut log = match (&execution.log_folder, execution.resume) {
        (Some(folder), true) => Log::resume(folder)?,
        (Some(folder), false) => Log::new(folder),
        (None, true) => {
            return Err(Error::input("--resume needs the folder of the run: give --out"));
        }
        (None, false) => return Ok(None),
    };
    log.admit("plan", [("the study".into(), plan.outline.study.clone())].into())?;
    Ok(Some(log))
}
