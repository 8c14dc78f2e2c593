use bladewright_study_tests::*;

use crate::*;

/// Holds an optimiser's objective against that of `sqp`, and its effort.
#[track_caller]
fn hold_agreement(case: &str, run: &Run, sqp: &Run, [error, evaluations]: [f64; 2]) {
    let objectives = [run, sqp].map(|run| [effort(run).objective_final]);
    let claim = Subject::Optimization.claim(format!("{case}: objective"), "`sqp`").scatter(10.0);
    claim.tolerance(5e-3).pin(error).hold_all_close(&objectives[0], &objectives[1]);
    hold_effort(case, run, evaluations);
}

#[track_caller]
fn hold_effort(case: &str, run: &Run, pin: f64) {
    let claim = Subject::Optimization.claim(format!("{case}: evaluations"), "None");
    claim.pin(pin).scatter(1.5).hold(effort(run).evaluations as f64);
}

#[test]
fn all_three_optimisers_agree_on_ten_variables() {
    let [sqp, slp, evolution] = ["sqp", "slp", "differential-evolution"].map(|name| {
        converged(&rotor(&["optimize.variables.chord.points=5",
            "optimize.variables.twist.points=5",
            "optimize.constraints=[{ response = 'stall_margin', min = 3 }, { response = 'root_flap_moment', max = '0.9 * initial' }]",
            &format!("optimize.optimizer={name}"),
        ])) });
    let case = |name: &str| format!("Small rotor, 10 variables, `{name}`");
    hold_effort(&case("sqp"), &sqp, 55.0);
    hold_agreement(&case("slp"), &slp, &sqp, [1e-8, 140.0]);
    hold_agreement(&case("differential-evolution"), &evolution, &sqp, [1e-3, 7000.0]);
}

#[test]
#[ignore = "long study"]
fn long_slp_and_sqp_agree_on_iea_15() {
    let [sqp, slp] = ["sqp", "slp"].map(|name| {
        let run = converged(&iea15_study(&[&format!("optimize.optimizer={name}")]));
        assert_reloads(&run, "");
        run
    });
    let case = |name: &str| format!("IEA 15 MW, 100 variables, `{name}`");
    hold_agreement(&case("slp"), &slp, &sqp, [1e-6, 700.0]);
    hold_effort(&case("sqp"), &sqp, 180.0);
    for (name, run, pin) in [("slp", slp, 190.0), ("sqp", sqp, 55.0)] {
        let claim = Subject::Optimization.claim(format!("{}: iterations", case(name)), "None");
        claim.pin(pin).scatter(1.5).hold(effort(&run).iterations as f64);
    }
}

#[test]
fn the_gain_of_an_active_limit_is_what_easing_it_gives() {
    let limited = |optimizer: &str, share: f64| {
        let limits = format!(
            "optimize.constraints=[{{ response = 'root_flap_moment', max = '{share} * initial' }}, {{ response = 'aep', min = 1 }}]"
        );
        converged(&rotor(&[optimizer, &limits]))
    };
    for optimizer in ["optimize.optimizer=sqp", "optimize.optimizer=slp"] {
        let run = limited(optimizer, 0.8);
        assert_eq!(labels(&run, "constraints", "state"), ["active", "slack"]);
        assert!(!effort(&run).reason.is_empty());
        let [tight, eased] =
            [0.796, 0.804].map(|share| effort(&limited(optimizer, share)).objective_final);
        let claim = Subject::Optimization
            .claim("The gain of an active limit", "Two optimisations with the limit moved");
        claim
            .tolerance(0.05)
            .scatter(10.0)
            .hold_close(column(&run, "constraints", "gain")[0], tight - eased);
    }
}

#[test]
fn a_ratio_is_of_the_relative_values() {
    let ratio =
        "optimize.objective={ kind = 'ratio', numerator = 'max_thrust', denominator = 'aep' }";
    let run = converged(&rotor(&[ratio]));
    let relative = |name| scalar(&run, name) / initial(&run, name);
    assert_close(
        "ratio",
        effort(&run).objective_final,
        relative("max_thrust") / relative("aep"),
        1e-12,
    );
    assert!(effort(&run).objective_final < 1.0);
}
