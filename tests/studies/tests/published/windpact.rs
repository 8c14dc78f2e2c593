//! Perfiliev (2013), chapter 5.
//!
//! The thesis gives the trends. The ranges of Cp, cost and noise of the optima are regression pins.

use bladewright_engine::{Comparison, Input, Run};
use bladewright_study_tests::*;

use crate::{optimum, ratio, repository};

const RESPONSES: [&str; 3] = ["cp_max", "relative_cost", "sound_power"];
const MOST_POWER: &str = "optimize.objective={ kind = 'weighted-sum', terms = { cp_max = -1 } }";
const STRATEGIES: &str =
    "classic,target-to-best,best-with-jitter,per-vector-dither,per-parameter-dither,either-or";

fn shipped() -> Input {
    Input::open(repository("docs/examples/windpact.toml")).unwrap()
}

fn with_real_polars() -> Input {
    let mut input = shipped();
    let airfoils = [("s818_2703", 27, 0..5), ("s825_2103", 21, 5..13), ("s826_1603", 16, 13..16)];
    for (i, (name, thickness, rows)) in airfoils.into_iter().enumerate() {
        let file = reference(&format!("unsteady/WP_Baseline/Airfoils/{name}.dat"));
        let radii: Vec<f64> = rows.map(|row| 7.875 + 1.75 * f64::from(row)).collect();
        let airfoil = format!(
            "{{ name = '{name}', radius = {radii:?}, naca = '44{thickness}', polars = {file:?} }}"
        );
        input.set(&format!("turbine.airfoils.{i}"), &airfoil).unwrap();
    }
    input
}

/// The table of cases, optimised without the sizing that the power coefficient does not need.
fn unsized_cases(settings: &[&str], varied: &[(&str, &str)]) -> Run {
    let mut comparison = Comparison::default();
    comparison.optimize = true;
    for (key, values) in [("sizing", "absent")].iter().chain(varied) {
        comparison.vary(key, values).unwrap();
    }
    let run = runner().compare(&with(shipped(), settings), &comparison).unwrap();
    assert!(labels(&run, "cases", "status").iter().non_empty().all(|status| status == "converged"));
    run
}

/// The trends of tables 5.2 and 5.6.
fn assert_trade_offs(input: &Input) {
    let equal = optimum(input);
    let [lowest, highest] = ["lowest", "highest"].map(|end| column(&equal, "desirability", end));
    let case = |weights: [&str; 3]| {
        let mut input = input.clone();
        let ranges = (0..3).map(|i| format!("{} = {:?}", RESPONSES[i], [lowest[i], highest[i]]));
        let ranges = format!("{{ {} }}", ranges.collect::<Vec<_>>().join(", "));
        input.set("optimize.objective.ranges", &ranges).unwrap();
        for (response, weight) in RESPONSES.iter().paired(weights) {
            input.set(&format!("optimize.objective.terms.{response}"), weight).unwrap();
        }
        let run = optimum(&input);
        println!("{weights:?}: {:.4?}", RESPONSES.map(|name| scalar(&run, name)));
        RESPONSES.map(|name| ratio(&run, name))
    };

    let [cp, cost, noise] = case(["-5", "0", "0"]);
    assert!((1.0..1.005).contains(&cp), "the blade is already near its best: {cp}");
    let cheapest = case(["0", "5", "0"]);
    assert!(cheapest[0] < 0.9 && cheapest[1] < 0.8 && cheapest[2] > 1.0, "{cheapest:?}");
    let quietest = case(["0", "0", "5"]);
    assert!(quietest[0] < 1.0 && quietest[1] > 1.0 && quietest[2] < noise.min(1.0), "{quietest:?}");

    // More weight on cost buys a cheaper rotor with power, and less weight does the opposite.
    let (thrifty, lavish) = (case(["-1", "5", "3"]), case(["-5", "1", "5"]));
    let middle = RESPONSES.map(|name| ratio(&equal, name));
    for i in [0, 1] {
        assert!(thrifty[i] < middle[i] && middle[i] < lavish[i], "{}", RESPONSES[i]);
    }

    let same_power = case(["hold", "5", "0"]);
    assert!((same_power[0] - 1.0).abs() < 0.00501 && same_power[1] < cost.min(0.95));
    let same_cost = case(["0", "hold", "5"]);
    assert!((same_cost[1] - 1.0).abs() < 0.00501 && same_cost[2] < 1.0);
}

#[test]
fn equal_weights_trade_a_little_power_for_a_much_cheaper_rotor() {
    let run = optimum(&shipped());
    // The thesis has 0.991 and 0.881.
    assert!((0.97..1.0).contains(&ratio(&run, "cp_max")));
    assert!((0.8..0.92).contains(&scalar(&run, "relative_cost")));
    assert!(scalar(&run, "tip_deflection") < 1.1 + 1e-6);
    assert!(scalar(&run, "failure_index").max(scalar(&run, "buckling_index")) <= 1.0);
}

#[test]
#[ignore = "long study"]
fn long_weights_move_the_optimum_as_published() {
    assert_trade_offs(&shipped());
}

#[test]
#[ignore = "long study"]
fn long_weights_move_the_optimum_as_published_on_the_real_polars() {
    assert_trade_offs(&with_real_polars());
}

#[test]
fn every_strategy_finds_the_best_power_and_jitter_is_among_the_quickest() {
    let search = "optimize.optimizer={ name = 'differential-evolution', population = 20, \
                  weight = 0.85, crossover = 1.0 }";
    let run = unsized_cases(&[MOST_POWER, search], &[("optimize.optimizer.strategy", STRATEGIES)]);
    let best = scalar(&optimum(&with(shipped(), &[MOST_POWER])), "cp_max");
    for cp in column(&run, "cases", "cp_max") {
        assert_close("Cp", cp, best, 3e-4);
    }
    let generations = column(&run, "cases", "iterations");
    let quicker = generations.iter().filter(|&&count| count < generations[2]).count();
    assert!(quicker <= 1 && generations[2] < generations[0], "{generations:?}");
}

#[test]
#[ignore = "long study"]
fn long_a_choice_of_airfoils_gains_a_little_power() {
    let search = "optimize.optimizer={ name = 'differential-evolution', population = 40 }";
    let choice = "optimize.variables.+={ target = 'airfoils', choices = ['S818', 'S825', 'S826'] }";
    let fixed = scalar(&optimum(&with(shipped(), &[MOST_POWER])), "cp_max");
    let run = unsized_cases(&[MOST_POWER, search, choice], &[("optimize.optimizer.seed", "0,1")]);
    for chosen in column(&run, "cases", "cp_max") {
        // The thesis gains 0.9 %.
        assert!((1.001..1.02).contains(&(chosen / fixed)), "{fixed} and {chosen}");
    }
}
