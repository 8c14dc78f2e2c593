use bladewright_report::Status;
use bladewright_study_tests::*;

use crate::*;

fn compare(input: &Input, varied: &[&str], optimize: bool) -> Run {
    runner().compare(input, &comparison(varied, optimize)).unwrap()
}

#[test]
fn every_combination_equals_its_own_analysis_and_differs_from_the_chosen_reference() {
    let mut varied =
        comparison(&["models.aero=bem,bemcor", "models.structure=timoshenko,bernoulli"], false);
    varied.reference = Some("bemcor,models.structure=bernoulli".into());
    let run = runner().compare(&blade(&[]), &varied).unwrap();
    assert_eq!(run.outcome.status, Status::Ok);
    assert_eq!(labels(&run, "cases", "models.aero"), ["bem", "bem", "bemcor", "bemcor"]);
    let own = runner().analyze(&blade(&["models.structure=bernoulli"])).unwrap();
    let deflection = column(&run, "cases", "tip_deflection");
    let claim = Subject::Optimization
        .claim("A case of a comparison: tip deflection", "`analyze` with the same keys");
    claim.hold_equal(deflection[1], scalar(&own, "tip_deflection"));

    let row = labels(&run, "differences", "response").iter().position(|r| r == "tip_deflection");
    let change = |case| column(&run, "differences", case)[row.unwrap()];
    assert!((change("case_1") - 100.0 * (deflection[0] / deflection[3] - 1.0)).abs() < 1e-4);
    assert_eq!(change("case_4"), 0.0);
    assert_eq!(
        column(&run, "planform", "chord").len(),
        4 * column(&own, "planform", "chord").len()
    );
    assert!(run.outcome.summary().contains("3 (bemcor, timoshenko)"));
}

#[test]
fn each_optimum_is_worth_under_other_models_what_its_turbine_file_is() {
    let run = compare(&rotor(&[]), &["models.aero=bem,bemcor", "optimize.optimizer=sqp,slp"], true);
    assert_eq!(run.outcome.status, Status::Converged);
    let [bem, bemcor] = ["bem", "bemcor"].map(|name| column(&run, "reevaluated_objective", name));
    let own = column(&run, "cases", "objective");
    assert_close("under its own models", bem[0], own[0], 1e-12);
    assert!(
        bem[0] < bem[2] && bemcor[2] < bemcor[0],
        "each is best under its own: {bem:?} {bemcor:?}"
    );

    let folder = tempfile::tempdir().unwrap();
    let written = run.write(folder.path()).unwrap().join("cases/1/optimum.toml");
    let again = runner().analyze(&with(Input::open(written).unwrap(), &["models.aero=bemcor"]));
    let tabled = column(&run, "reevaluated_aep", "bemcor")[0];
    let claim = Subject::Optimization.claim(
        "An optimum under another model: AEP",
        "Its written turbine, analysed with that model",
    );
    claim.tolerance(1e-9).hold_all_close(&[tabled], &[scalar(&again.unwrap(), "aep")]);
    assert!(labels(&run, "history", "case").contains(&"4 (bemcor, slp)".into()));
}

#[test]
fn one_run_shows_what_a_noise_limit_costs() {
    let input = rotor(&[
        "models.metrics=['lowson']",
        "optimize.objective.terms={ aep = -1 }",
        "optimize.variables.+={ target = 'control.max_rotor_speed', scale = [0.6, 1.0] }",
        "optimize.stages=[{}]",
    ]);
    let quieter = "optimize.stages.+=absent,{ extra_constraints = [{ response = 'sound_power', max = 'previous - 2' }] }";
    let run = compare(&input, &[quieter], true);
    assert!((column(&run, "summary", "sound_power_change")[1] + 2.0).abs() < 2e-3);
    assert!(column(&run, "summary", "aep_change")[1] < 0.0);
}

#[test]
fn a_key_of_the_study_can_be_absent_in_one_case() {
    let input =
        rotor(&["optimize.constraints=[{ response = 'max_thrust', max = '0.8 * initial' }]"]);
    let limits = "optimize.constraints.max_thrust=absent,{ response = 'max_thrust', max = 6e4 }";
    let thrust = column(&compare(&input, &[limits], true), "cases", "max_thrust");
    let claim = Subject::Optimization
        .claim("An optimised case of a comparison: thrust", "`optimize` with the same keys");
    claim.hold_equal(thrust[0], scalar(&converged(&rotor(&[])), "max_thrust"));
    assert_close("thrust", thrust[1], 6e4, 1e-5);
}

#[test]
fn a_failed_case_does_not_lose_the_others() {
    let run = compare(&rotor(&[]), &["models.aero=bemm,bem,bemcor"], true);
    assert_eq!(run.outcome.status, Status::Failed);
    assert_eq!(labels(&run, "cases", "status"), ["failed", "converged", "converged"]);
    assert!(warns(&run, "case 1 (bemm) failed: --vary models.aero"), "{:?}", run.outcome.warnings);
    assert!(warns(&run, "case 2 (bem) stands in"));
    assert_reloads(&run, "cases/3");
}

#[test]
fn the_fronts_of_several_cases_share_a_plot() {
    let run = compare(&rotor(&["optimize.pareto.weights=2"]), &["site.shear=0,0.3"], true);
    let names = ["1 (shear 0)", "1 (shear 0)", "2 (shear 0.3)", "2 (shear 0.3)"];
    assert_eq!(labels(&run, "front", "case"), names);
    assert_reloads(&run, "cases/2/points/1");
}

#[test]
fn comparisons_that_make_no_sense_are_refused() {
    let refusal = |varied: &Comparison| runner().compare(&rotor(&[]), varied).unwrap_err().message;
    assert!(refusal(&comparison(&["models.areo=bem,bemcor"], false)).contains("`aero`"));
    assert!(refusal(&comparison(&["models.aero=bem"], false)).contains("needs 2 to"));
    let mut varied = comparison(&["models.aero=bem,bemcor"], false);
    assert!(
        varied.vary("models.aero", "a,b").is_err() && varied.vary("site.shear", "1,1").is_err()
    );
    varied.reference = Some("3".into());
    assert!(refusal(&varied).contains("models.aero: bem, bemcor"));
}

#[test]
#[ignore = "long study"]
fn long_comparison_of_aerodynamics_beams_and_optimisers() {
    let optimizers =
        "optimize.optimizer=sqp,slp,{ name = 'differential-evolution', max_iterations = 20 }";
    let varied = ["models.aero=bem,bemcor", "models.structure=timoshenko,bernoulli", optimizers];
    let run = compare(&example("nrel5mw", &[]), &varied, true);
    let objectives = column(&run, "cases", "objective");
    for (statuses, objectives) in
        labels(&run, "cases", "status").chunks(3).paired(objectives.chunks(3))
    {
        assert_eq!(statuses, ["converged", "converged", "iteration-limit"]);
        assert_close("slp", objectives[1], objectives[0], 5e-3);
    }
    let objectives = column_with_gaps(&run, "reevaluated", "objective").into_iter().flatten();
    assert_eq!(objectives.filter(|objective| objective.is_finite()).count(), 48);
}
