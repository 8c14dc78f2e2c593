use std::path::Path;

use bladewright_engine::{Execution, Plan};
use bladewright_study_tests::*;

use crate::*;

/// Two cases, one of which fails, of two points of two starts.
fn plan(settings: &[&str]) -> Plan {
    let input =
        with(rotor(&["optimize.starts=2", "optimize.pareto.weights=[[1, 1], [1, 3]]"]), settings);
    Plan::comparison(&input, &comparison(&["models.aero=bem,none"], true)).unwrap()
}

fn run_shard(plan: &Plan, shard: &str, folder: &Path) {
    let mut execution = Execution::default();
    execution.shard = shard.parse().ok();
    let run = runner().run_plan(plan, &execution).unwrap();
    run.write(&execution.shard.unwrap().folder(folder)).unwrap();
}

#[test]
fn jobs_that_travel_as_text_merge_in_any_order_to_the_local_result() {
    let short = ["optimize.optimizer.name=sqp", "optimize.optimizer.max_iterations=2"];
    let structural =
        Plan::comparison(&blade(&short), &comparison(&["models.aero=bem,bemcor"], true));
    let wishes = rotor(&["optimize.objective.kind=desirability", "optimize.pareto.weights=2"]);
    for plan in [structural.unwrap(), Plan::optimization(&wishes).unwrap()] {
        let sent = Plan::from_json(&plan.to_json().unwrap()).unwrap();
        let results = [1, 0, 1].map(|job| runner().run_job(&sent, job).unwrap());
        let local = runner().run_plan(&plan, &Execution::default()).unwrap();
        let claim = Subject::Optimization.claim("Jobs sent as JSON", "A local run, times aside");
        claim.hold_equal(differences(&Run::merge(&results).unwrap(), &local), vec![]);
        assert!(Run::merge(&results[..1]).unwrap_err().message.contains(&plan.jobs()[0]));
        assert!(runner().run_job(&plan, 2).is_err());
    }
}

#[test]
fn shards_merge_to_the_local_result_and_a_missing_one_is_named() {
    let (plan, folder) = (plan(&[]), tempfile::tempdir().unwrap());
    assert_eq!(plan.jobs()[2], "case 1 (bem), point 2, start 1");
    run_shard(&plan, "3/3", folder.path());
    run_shard(&plan, "1/3", folder.path());
    let refusal = Run::merge_folders(&[folder.path()]).unwrap_err().message;
    assert!(refusal.starts_with("shard 2/3 is missing"), "{refusal}");
    run_shard(&plan, "2/3", folder.path());
    let local = runner().run_plan(&plan, &Execution::default()).unwrap();
    assert_same(&Run::merge_folders(&[folder.path()]).unwrap(), &local);
}

#[test]
fn shards_of_another_study_or_turbine_are_refused() {
    let folder = tempfile::tempdir().unwrap();
    run_shard(&plan(&[]), "1/8", folder.path());
    for (change, what) in
        [("site.shear=0.11", "another study"), ("turbine.cone=1", "another turbine")]
    {
        run_shard(&plan(&[change]), "2/8", folder.path());
        assert!(Run::merge_folders(&[folder.path()]).unwrap_err().message.contains(what));
    }
    assert!(Run::merge(&["{}"]).unwrap_err().message.contains("not a job's result"));
}
