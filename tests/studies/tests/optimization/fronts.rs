use bladewright_report::Status;
use bladewright_study_tests::*;

use crate::*;

#[test]
fn weights_and_a_sweep_find_the_same_front() {
    let weighed = converged(&rotor(&["optimize.pareto.weights=4"]));
    let [energy, thrust] = ["aep", "max_thrust"].map(|name| column(&weighed, "pareto", name));
    assert!(energy.is_sorted_by(|a, b| a > b) && thrust.is_sorted_by(|a, b| a > b));
    assert_eq!(column(&weighed, "pareto", "aep_weight")[0], -1.0);
    assert!(weighed.outcome.html().contains("max_thrust against aep"));
    assert_reloads(&weighed, "points/2");

    let sweep =
        format!("optimize.pareto.sweep={{ response = 'max_thrust', max = {:?} }}", &thrust[1..3]);
    let swept = converged(&rotor(&["optimize.objective.terms={ aep = -1 }", &sweep]));
    let claim = Subject::Optimization.claim("A front by a sweep: AEP", "The same front by weights");
    claim.tolerance(1e-5).hold_all_close(&column(&swept, "pareto", "aep"), &energy[1..3]);
}

#[test]
fn a_sweep_replaces_the_limit_and_leaves_infeasible_points_off_the_plot() {
    let run = optimize(&rotor(&[
        "optimize.objective.terms={ aep = -1 }",
        "optimize.constraints=[{ response = 'max_thrust', max = '0.5 * initial' }]",
        "optimize.pareto.sweep={ response = 'max_thrust', max = { from = 0, to = '0.9 * initial', points = 2 } }",
    ]));
    assert_eq!(run.outcome.status, Status::Infeasible);
    assert_eq!(labels(&run, "pareto", "status"), ["infeasible", "converged"]);
    let [plotted] = column(&run, "front", "max_thrust")[..] else {
        panic!("one point is feasible")
    };
    assert_close("thrust", plotted, 0.9 * initial(&run, "max_thrust"), 1e-5);
    assert_reloads(&run, "points/2");
}

#[test]
fn the_points_of_a_desirability_front_share_their_ranges() {
    let weights = "optimize.pareto.weights=[[1, 1], [5, 1]]";
    let run = converged(&rotor(&["optimize.objective.kind=desirability", weights]));
    let [even, keen] = ["points/1", "points/2"].map(|folder| nested(&run, folder));
    assert_eq!(column(&even, "desirability", "lowest"), column(&keen, "desirability", "lowest"));
    assert!(scalar(&keen, "aep") > scalar(&even, "aep"));
}

#[test]
fn fronts_that_make_no_sense_are_refused() {
    for (setting, cause) in [
        ("optimize.pareto={}", "exactly one of `weights` and `sweep`"),
        ("optimize.pareto.weights=1", "needs 2 to"),
        ("optimize.pareto.weights=[[1, 1, 1], [1, 2, 1]]", "2 factors"),
        ("optimize.pareto.weights=[[1, 1], [0, 0]]", "no weight"),
        ("optimize.pareto.weights=[[1, 1], [-1, 1]]", "negative"),
        ("optimize.pareto.sweep={ response = 'mass', max = [1, 2] }", "no response `mass`"),
        ("optimize.pareto.sweep={ response = 'aep', min = ['half', 2] }", "a limit is a number"),
        ("optimize.starts=0", "optimize.starts"),
    ] {
        assert_refused(&rotor(&[setting]), &[cause]);
    }
}
