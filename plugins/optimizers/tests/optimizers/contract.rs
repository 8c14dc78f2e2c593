//! What the host relies on from every optimiser.

use bladewright_api::optimizer::{Batch, Evaluation, Evaluator, Iterate, Limits, Termination};
use bladewright_api::{Dual, Error, ErrorKind, Optimizer, Result};
use bladewright_optimizers::{DifferentialEvolution, Slp, Sqp};
use bladewright_test_support::Subject;
use proptest::prelude::*;
use serde_json::{Value, json};

use crate::cec::g24;
use crate::host::{Case, affine, square};

fn with<O: Optimizer>(options: Value) -> Result<O> {
    O::new(serde_json::from_value(options).map_err(|error| Error::input(error.to_string()))?)
}

macro_rules! for_all {
    ($($test:ident),* $(,)?) => {
        mod all {
            $(#[test] fn $test() {
                super::$test::<super::Sqp>();
                super::$test::<super::Slp>();
                super::$test::<super::DifferentialEvolution>();
            })*
        }
    };
}

for_all!(
    runs_repeat_exactly,
    the_iteration_limit_holds,
    the_hosts_errors_pass_through,
    bad_input_is_named
);

fn runs_repeat_exactly<O: Optimizer>() {
    let optimizer: O = with(json!({})).unwrap();
    assert_eq!(g24().solve(&optimizer), g24().solve(&optimizer));
}

fn the_iteration_limit_holds<O: Optimizer>() {
    let run = g24().solve(&with::<O>(json!({ "max_iterations": 0 })).unwrap());
    run.assert_status(Termination::IterationLimit);
    assert_eq!((&run.optimum.point[..], run.cost()), (&[1.5, 2.0][..], 1));

    let run = g24().solve(&with::<O>(json!({ "max_iterations": 1, "tolerance": 1e-5 })).unwrap());
    run.assert_status(Termination::IterationLimit);
    assert_eq!(run.iterations(), 1);
    assert_eq!(run.iterates[0].point, [1.5, 2.0]);
    assert!(run.violation <= 1e-6 && run.objective <= run.iterates[0].objective);
}

/// A host that gives one answer to everything.
struct Fixed(Result<Vec<Evaluation>>);

impl Evaluator for Fixed {
    fn evaluate(&mut self, _: &Batch) -> Result<Vec<Evaluation>> {
        self.0.clone()
    }

    fn report(&mut self, _: &Iterate) -> Result<()> {
        Ok(())
    }
}

fn the_hosts_errors_pass_through<O: Optimizer>() {
    let optimizer: O = with(json!({})).unwrap();
    let error = |answer| optimizer.minimize(&g24().problem, &mut Fixed(answer)).unwrap_err();
    let stop = Error::new(ErrorKind::Interrupted, "stopped");
    assert_eq!(error(Err(stop.clone())), stop);
    assert_eq!(error(Ok(vec![Evaluation::default()])).kind, ErrorKind::Plugin);
}

fn bad_input_is_named<O: Optimizer>() {
    let refusal = |options| with::<O>(options).err().unwrap().message;
    assert!(refusal(json!({ "tolerance": 0.0 })).contains("`tolerance` is 0"));
    assert!(refusal(json!({ "tolerence": 0.1 })).contains("tolerence"));

    let message = |case: Case| case.try_solve(&with::<O>(json!({})).unwrap()).unwrap_err().message;
    let mut crossed = g24();
    crossed.problem.variables[1].bounds = Limits::new(2.0, 1.0);
    assert!(message(crossed).starts_with("variable 2"));
    assert!(message(g24().with_linear(&[(7, 1.0)], 0.0, 1.0)).starts_with("linear constraint 1"));
}

proptest! {
    #![proptest_config(bladewright_test_support::seeded(300))]

    /// A convex problem is built around a chosen optimum: balls touch there, and the objective's
    /// slope is balanced by their multipliers.
    #[test]
    fn a_planted_optimum_is_found_from_anywhere(
        start in prop::array::uniform6(-4.0..4.0_f64),
        log_curvatures in prop::array::uniform6(-3.0..2.0_f64),
        balls in prop::collection::vec((prop::array::uniform6(0.1..1.0_f64), -0.5..1.0_f64), 0..9),
    ) {
        let case = Case::new(&start, &[(-3.0, 3.0); 6], move |x| {
            let bowl: Dual = (0..6).map(|j| square(x[j], 0.0) * 10.0_f64.powf(log_curvatures[j])).sum();
            let mut all = vec![bowl + 1.0];
            for (centre, multiplier) in &balls {
                let tangent = affine(0.0, centre, x);
                all[0] += tangent * multiplier.max(0.0);
                all.push(tangent - x.iter().map(|&x| x * x * 0.5).sum::<Dual>());
            }
            all
        });
        let (sqp, slp) = (case.solve(&crate::sqp()), case.solve(&crate::slp()));
        for (name, run, tolerance) in [("sqp", sqp, 1e-5), ("slp", slp, 1e-3)] {
            run.assert_status(Termination::Converged);
            let name = format!("300 random convex problems; `{name}`");
            let claim = Subject::Optimizers.claim(name, "A planted optimum").scatter(10.0);
            claim.tolerance(tolerance).at(&run).hold_relative(run.error(1.0));
        }
    }
}
