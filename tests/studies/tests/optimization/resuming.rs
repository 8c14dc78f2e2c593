use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};

use bladewright_engine::{Execution, Plan, Result, Runner};
use bladewright_report::Status;
use bladewright_study_tests::*;

use crate::*;

fn logged(runner: &Runner, plan: &Plan, folder: &Path, resume: bool) -> Result<Run> {
    let mut execution = Execution::default();
    (execution.log_folder, execution.resume) = (Some(folder.into()), resume);
    runner.run_plan(plan, &execution)
}

fn plan(input: &Input) -> Plan {
    Plan::optimization(input).unwrap()
}

#[test]
fn a_log_cut_anywhere_resumes_to_the_same_end_and_redoes_nothing_that_it_holds() {
    let evolution = format!("optimize.optimizer={EVOLUTION}");
    let stages =
        format!("optimize.stages=[{{ optimizer = {EVOLUTION} }}, {{ models.aero = 'bemcor' }}]");
    let optimizers = format!("optimize.optimizer={EVOLUTION},sqp");
    for plan in [
        plan(&blade(&["optimize.optimizer={ name = 'sqp', max_iterations = 4 }"])),
        plan(&rotor(&["optimize.optimizer=slp"])),
        plan(&rotor(&[&evolution, "optimize.starts=2"])),
        plan(&rotor(&[&stages])),
        plan(&rotor(&["optimize.objective.kind=desirability", "optimize.pareto.weights=2"])),
        Plan::comparison(&rotor(&[]), &comparison(&[&optimizers], true)).unwrap(),
    ] {
        let folder = tempfile::tempdir().unwrap();
        let (folder, log) = (folder.path(), folder.path().join("evaluations.log"));
        let unbroken = logged(&runner(), &plan, folder, false).unwrap();
        let whole = std::fs::read(&log).unwrap();
        for cut in [whole.len() * 3 / 7, whole.len() - 1, whole.len()] {
            std::fs::write(&log, &whole[..cut]).unwrap();
            let resumed = logged(&runner(), &plan, folder, true).unwrap();
            let claim = Subject::Optimization
                .claim("Six logs, each cut at three places and resumed", "An unbroken run");
            claim.hold_equal(differences(&resumed, &unbroken), vec![]);
            // Each evaluation that is done adds a record.
            assert!(std::fs::read(&log).unwrap().len() <= whole.len());
        }
    }
}

#[test]
fn a_stopped_front_keeps_its_finished_points_and_resumes() {
    let (plan, folder) =
        (plan(&rotor(&["optimize.pareto.weights=3"])), tempfile::tempdir().unwrap());
    let stopping = runner();
    let (stop, seen) = (stopping.stop_flag(), AtomicUsize::new(0));
    let stopping = stopping.with_progress(move |progress| {
        if progress.message.starts_with("point 2") && seen.fetch_add(1, Ordering::Relaxed) == 1 {
            stop.store(true, Ordering::Relaxed);
        }
    });
    let stopped = logged(&stopping, &plan, folder.path(), false).unwrap();
    assert_eq!(stopped.outcome.status, Status::Interrupted);
    assert_eq!(labels(&stopped, "pareto", "status"), ["converged", "interrupted", "interrupted"]);
    let unbroken = runner().run_plan(&plan, &Execution::default()).unwrap();
    assert_same(&logged(&runner(), &plan, folder.path(), true).unwrap(), &unbroken);
}

#[test]
fn a_changed_study_or_turbine_is_refused_and_no_failure_harms_the_log() {
    let folder = tempfile::tempdir().unwrap();
    let (folder, log) = (folder.path(), folder.path().join("evaluations.log"));
    logged(&runner(), &plan(&rotor(&[])), folder, false).unwrap();
    let whole = std::fs::read(&log).unwrap();
    for (change, resume, cause) in [
        ("site.shear=0.11", true, "the study has changed"),
        ("turbine.chord.2=1.2000001", true, "the turbine has changed"),
        ("models.aero=none", false, "no aero model"),
        ("optimize.variables.0.scale=[-2, -1]", false, "chord is negative"),
    ] {
        let refusal = logged(&runner(), &plan(&rotor(&[change])), folder, resume).unwrap_err();
        assert!(refusal.message.contains(cause), "{refusal}");
        assert!(std::fs::read(&log).unwrap() == whole);
    }
    logged(&runner(), &plan(&rotor(&["site.shear=0.11"])), folder, false).unwrap();
    assert!(std::fs::read(folder.join("evaluations.previous.log")).unwrap() == whole);
}
