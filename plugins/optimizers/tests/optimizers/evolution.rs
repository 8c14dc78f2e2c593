//! Differential evolution beyond the published problems.

use bladewright_api::optimizer::{Termination, VariableKind};
use bladewright_api::{Dual, Real};
use bladewright_optimizers::Strategy;
use bladewright_test_support::Checked;

use crate::cec::{G24, g24};
use crate::evolution;
use crate::host::{Case, OPEN, square};

#[test]
fn the_six_strategies_reach_the_optimum_by_different_paths() {
    let names = [
        "classic",
        "target-to-best",
        "best-with-jitter",
        "per-vector-dither",
        "per-parameter-dither",
        "either-or",
    ];
    let mut first_trials = Vec::new();
    for name in names {
        let strategy: Strategy = serde_json::from_value(name.into()).unwrap();
        let run = g24().solve(&evolution(|options| options.strategy = strategy));
        run.assert_converged_to(G24, 1e-3);
        assert!(run.iterations() <= 150, "{name}: {run}");
        assert!(!first_trials.contains(&run.batches[1]), "{name}");
        first_trials.push(run.batches[1].clone());
    }
}

#[test]
fn a_generation_is_one_batch_and_the_first_holds_the_start() {
    let run = g24().solve(&evolution(|options| options.population = Some(12)));
    assert_eq!(run.batches.len(), run.iterates.len());
    assert!(run.batches.iter().all(|batch| batch.points.len() == 12 && !batch.with_gradients));
    assert_eq!(run.batches[0].points[0], [1.5, 2.0]);
    assert_ne!(
        g24().solve(&evolution(|options| options.seed = 1)),
        g24().solve(&evolution(|_| {}))
    );
}

#[test]
fn integers_and_labels_are_found() {
    // The costs of the labels follow no order, and the best ones are at the ends of their range.
    let costs = [[0.0, 5.0, 3.0, 9.0, 1.0, 7.0], [2.0, 8.0, 1.0, 6.0, 9.0, 0.0]];
    let mut bounds = [(0.0, 5.0); 8];
    bounds[6] = (-20.5, 20.5);
    let mut case = Case::new(&[2.2; 8], &bounds, move |x| {
        let labels: f64 = (0..6).map(|j| costs[j % 2][x[j].value as usize]).sum();
        vec![square(x[6], 7.4) + square(x[7], 1.5) + labels, -x[6] + 6.5]
    });
    case.problem.variables[..6].iter_mut().for_each(|v| v.kind = VariableKind::Categorical);
    case.problem.variables[6].kind = VariableKind::Integer;
    for seed in 0..10 {
        let run = case.solve(&evolution(|options| options.seed = seed));
        run.assert_converged_to(1.96, 1e-3);
        assert_eq!(run.optimum.point[..7], [0.0, 5.0, 0.0, 5.0, 0.0, 5.0, 6.0]);
    }
}

#[test]
fn linear_relations_hold_at_every_trial() {
    // The falling sequence nearest to a rising one is its mean throughout.
    let mut case = Case::new(&[0.0; 6], &[(-9.0, 9.0); 6], |x| {
        vec![(0..6).map(|j| square(x[j], j as f64)).sum::<Dual>()]
    });
    for j in 0..5 {
        case = case.with_linear(&[(j, 1.0), (j + 1, -1.0)], 0.0, if j == 2 { 0.0 } else { OPEN });
    }
    let run = case.solve(&evolution(|_| {}));
    run.assert_converged_to(17.5, 1e-3);
    for x in run.batches.iter().flat_map(|batch| &batch.points).non_empty() {
        assert!(x.is_sorted_by(|a, b| a + 1e-9 >= *b) && (x[2] - x[3]).abs() < 1e-9, "{x:?}");
    }
}

#[test]
fn failed_evaluations_lose_to_any_other() {
    let case = g24().failing_where(|x| x[0].value < 2.0);
    case.solve(&evolution(|_| {})).assert_converged_to(G24, 1e-3);
    let error = g24().failing_where(|_| true).try_solve(&evolution(|_| {})).unwrap_err();
    assert!(error.message.contains("the web is outside the chord"));
}

#[test]
fn an_impossible_limit_ends_at_the_least_violation() {
    let case =
        Case::new(&[3.0, -2.0], &[(-5.0, 5.0); 2], |x| vec![x[0], -x[0].hypot(x[1]).powi(2) - 0.5]);
    let run = case.solve(&evolution(|_| {}));
    run.assert_status(Termination::Infeasible);
    assert!(run.violation < 0.5001 && run.iterations() <= 60, "{run}");
}

#[test]
fn a_variable_without_bounds_is_named() {
    let case = Case::new(&[0.0; 2], &[(0.0, 1.0), (0.0, OPEN)], |x| vec![x[0] + x[1]]);
    let message = case.try_solve(&evolution(|_| {})).unwrap_err().message;
    assert!(message.starts_with("variable 2") && message.contains("upper bound"), "{message}");
}
