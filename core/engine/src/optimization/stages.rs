//! Runs the stages of an optimisation in order, and joins their results.

use bladewright_api::{Error, ErrorKind, Result};
use bladewright_optimize::{JobState, Selector, Variant};
use bladewright_report::{Column, Content, Outcome, Status};

use super::{Optimum, optimize_stage, table_of};
use crate::analysis::Analyzer;
use crate::output::{FILLED_STUDY, Run, add_effort, status_word};
use crate::runner::Runner;
use crate::study::Input;

/// The title and the study of each stage; none if the study has no stages.
pub(super) fn stage_inputs(input: &Input, analyzer: &Analyzer) -> Result<Vec<(String, Input)>> {
    let stages = table_of(analyzer)?.stage_studies(&input.document, &analyzer.study.keys()?)?;
    Ok(stages.into_iter().map(|(title, document)| (title, Input { document })).collect())
}

/// Checks every stage, so that a mistake in the last does not wait for the first to finish.
pub(crate) fn check_stages(runner: &Runner, stages: &[(String, Input)]) -> Result<()> {
    stages.iter().try_for_each(|(title, input)| {
        let check = |analyzer| table_of(&analyzer)?.check(&analyzer, &runner.registry);
        let checked = Analyzer::new(input, &runner.registry, &runner.monitor).and_then(check);
        checked.map(drop).map_err(|error| input.locate(error).at(title))
    })
}

/// Runs the stages, and makes `whole` the last one's result with the history of all.
pub(crate) fn run_stages(
    runner: &Runner,
    stages: &[(String, Input)],
    variant: Variant,
    job: &mut JobState,
    whole: &mut Run,
) -> Result<Optimum> {
    check_stages(runner, stages)?;
    let mut done: Vec<(&str, Run)> = Vec::new();
    let mut designs: Vec<Optimum> = Vec::new();
    let mut failure = None;
    for (title, input) in stages {
        let ended = runner.run_for("optimize", input, |analyzer, run| {
            optimize_stage(&runner.for_part(title), analyzer, variant, &designs, job, run)
        });
        match ended.map_err(|error| error.at(title)) {
            Ok((run, optimum)) => {
                done.push((title, run));
                designs.push(optimum);
            }
            Err(error) if error.kind == ErrorKind::Plugin => return Err(error),
            Err(error) => failure = Some(error),
        }
        if done.len() < stages.len() {
            failure = failure.or(runner.monitor.check_stop().err());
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
        (Some(optimum), None) => Ok(optimum),
        (Some(optimum), Some(error)) => {
            let stopped = error.kind == ErrorKind::Interrupted;
            whole.outcome.status = if stopped { Status::Interrupted } else { Status::Failed };
            whole.outcome.warn(format!("this is the design of stage {}; {error}", done.len()));
            Ok(optimum)
        }
        (None, error) => Err(error.unwrap_or_else(|| Error::input("there is no stage"))),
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
