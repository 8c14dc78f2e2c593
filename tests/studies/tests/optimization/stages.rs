use bladewright_report::Status;
use bladewright_study_tests::*;

use crate::*;

#[test]
fn a_local_stage_goes_on_from_a_global_one_within_the_first_bounds() {
    let narrow = "optimize.variables.0.scale=[0.98, 1.02]";
    let stages = format!("optimize.stages=[{{ name = 'global', optimizer = {EVOLUTION} }}, {{}}]");
    let run = converged(&rotor(&[narrow, &stages]));
    let (global, alone) = (nested(&run, "stages/1"), converged(&rotor(&[narrow])));
    assert_eq!(column(&run, "variables", "initial"), column(&global, "variables", "final"));
    assert_eq!(labels(&run, "stages", "optimizer"), ["differential-evolution", "sqp"]);
    let claim = Subject::Optimization
        .claim("A global stage, then a local one", "The local optimiser alone");
    claim
        .tolerance(1e-5)
        .hold_all_close(&[effort(&run).objective_final], &[effort(&alone).objective_final]);
    assert_eq!(run.outcome.initial_responses, alone.outcome.initial_responses);
    let evaluations: f64 = column(&run, "stages", "evaluations").iter().sum();
    assert_eq!(evaluations, effort(&run).evaluations as f64);
    assert!(column(&run, "history", "evaluations").is_sorted());
    assert_reloads(&run, "");
    assert_reloads(&run, "stages/1");
}

#[test]
fn a_stage_keeps_what_it_does_not_vary_and_initial_stays_the_input_blade() {
    let run = converged(&rotor(&["optimize.stages=[
        { objective = { terms = { aep = -1 } } },
        { models = { aero = 'bemcor' }, objective = { terms = { max_thrust = 1 } }, variables = [{ target = 'twist', points = 3, offset = [-4, 4] }], constraints = [{ response = 'aep', min = '0.99 * initial' }] },
    ]"]));
    let first = nested(&run, "stages/1");
    let input = runner().analyze(&rotor(&["models.aero=bemcor"])).unwrap();
    assert_eq!(run.outcome.models["aero"].name, "bemcor");
    assert_eq!(column(&run, "planform", "chord"), column(&first, "planform", "chord"));
    assert_close("aep", scalar(&run, "aep"), 0.99 * scalar(&input, "aep"), 1e-5);
}

#[test]
fn relative_cost_stays_relative_to_the_input_blade() {
    let run = optimize(&blade(&[
        "models.metrics=['relative-cost']",
        "optimize.optimizer={ name = 'sqp', max_iterations = 2 }",
        "optimize.stages=[{}, { optimizer = { name = 'sqp', max_iterations = 0 } }]",
    ]));
    assert_close("cost", initial(&run, "relative_cost"), 1.0, 1e-12);
    assert!((scalar(&run, "relative_cost") - 1.0).abs() > 1e-3);
    assert_eq!(run.outcome.responses, nested(&run, "stages/1").outcome.responses);
}

#[test]
fn a_limit_can_refer_to_the_previous_stage() {
    let limit = "{ extra_constraints = [{ response = 'max_thrust', max = '0.9 * previous' }] }";
    let run = converged(&rotor(&[&format!("optimize.stages=[{{}}, {limit}]")]));
    let thrust = column(&run, "stages", "max_thrust");
    assert_close("thrust", thrust[1], 0.9 * thrust[0], 1e-5);
}

#[test]
fn a_finer_curve_starts_at_the_coarse_one_and_keeps_its_bounds() {
    let finer = "{ variables = [{ target = 'chord', points = 7, scale = [0.7, 1.3] }], optimizer = { max_iterations = 0, name = 'sqp' } }";
    let run = optimize(&rotor(&[&format!("optimize.stages=[{{}}, {finer}]")]));
    let coarse = nested(&run, "stages/1");
    assert_close("aep", scalar(&run, "aep"), scalar(&coarse, "aep"), 1e-10);
    let (fine, ends) = (column(&run, "variables", "final"), column(&coarse, "variables", "final"));
    assert_close("root", fine[0], ends[0], 1e-10);
    assert_close("tip", fine[6], ends[1], 1e-10);
}

#[test]
fn a_stage_merges_tables_and_can_do_without_a_key() {
    let stage = "optimize.stages=[{ without = ['site.weibull'], site = { shear = 0.3 } }]";
    let base = ["site={ air_density = 1.1, weibull = { scale = 5, shape = 2 } }", stage];
    let expected = converged(&rotor(&["site={ air_density = 1.1, shear = 0.3 }"]));
    assert_eq!(converged(&rotor(&base)).outcome.responses, expected.outcome.responses);
}

#[test]
fn a_slip_in_a_late_stage_is_found_first_and_named_by_its_line() {
    let line = ROTOR.lines().count() + 3;
    for (slip, key) in [
        ("models.aero = 'bemm'", "models.aero"),
        ("optimiser = 'slp'", "optimiser"),
        ("variables = [{ target = 'cord', scale = [1, 2] }]", "variables[0].target"),
        ("extra_constraints = [{ response = 'ape', min = 1 }]", "extra_constraints[0].response"),
        ("without = ['sizing']", "without"),
    ] {
        let input = study(&format!("{ROTOR}[[optimize.stages]]\n[[optimize.stages]]\n{slip}\n"));
        let place = format!("study.toml:{line}: optimize.stages[1].{key}: ");
        assert_refused(&input, &[&place]);
        assert!(runner().check(&input, false).unwrap_err().message.contains(&place));
    }
}

#[test]
fn a_stage_that_cannot_start_leaves_the_last_design() {
    let broken = "{ variables = [{ target = 'chord', offset = [-9, -8] }] }";
    let run = optimize(&rotor(&[&format!("optimize.stages=[{{}}, {broken}]")]));
    assert_eq!(run.outcome.status, Status::Failed);
    assert!(warns(&run, "design of stage 1") && warns(&run, "chord is negative"));
    assert_eq!(run.outcome.responses, converged(&rotor(&[])).outcome.responses);
}

#[test]
fn starts_are_seeded_and_spread_and_the_best_one_wins() {
    let unmoved = |seed| {
        optimize(&rotor(&[
            "optimize.starts=5",
            "optimize.optimizer={ name = 'sqp', max_iterations = 0 }",
            seed,
        ]))
    };
    let run = unmoved("optimize.seed=1");
    let objectives = column(&run, "starts", "objective");
    assert_same(&unmoved("optimize.seed=1"), &run);
    assert_ne!(column(&unmoved("optimize.seed=2"), "starts", "objective")[1..], objectives[1..]);
    assert_eq!(objectives[0], effort(&run).objective_initial);
    assert_eq!(effort(&run).objective_final, objectives.iter().copied().smallest());
    assert!(objectives.windows(2).all(|pair| pair[0] != pair[1]));

    // Half of this range has a negative chord, from which a start must retreat.
    let run = converged(&rotor(&["optimize.starts=4", "optimize.variables.0.scale=[-1.3, 1.3]"]));
    for objective in column(&run, "starts", "objective") {
        assert_close("objective", objective, effort(&run).objective_final, 1e-3);
    }
}
