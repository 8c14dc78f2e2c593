use bladewright_api::data::Data;
use bladewright_api::failure::{Failure, FailureOutput};
use bladewright_api::{Dual, FailureCriterion};
use bladewright_failure::*;
use bladewright_test_support::{Subject, tangent_error};
use proptest::prelude::*;

use crate::{input, judge, ply, with_defaults};

fn check(criterion: &impl FailureCriterion, stress: [f64; 6], factor: f64) {
    let (index, mode) = judge(criterion, &ply(), stress);
    let (scaled, scaled_mode) = judge(criterion, &ply(), stress.map(|s| s * factor));
    let claim = Subject::Failure
        .claim("256 random states, loads scaled by 0.001 to 1000", "A proportional index");
    claim.tolerance(1e-12).hold_close(scaled, factor * index);
    assert_eq!(mode, scaled_mode);
    assert_eq!(judge(criterion, &ply(), [0.0; 6]).0, 0.0);

    let mut count = 0;
    let seeded = input(&ply(), stress).map_numbers(&mut |&x| {
        count += 1;
        Dual::from_fn(x, |lane| if lane == count % 6 || lane == 6 { x } else { 0.0 })
    });
    let pick = |output: &FailureOutput| vec![output.verdicts[0].index.unwrap()];
    let error = tangent_error::<Failure>(|input| criterion.solve(input), &seeded, 1e-6, pick);
    let claim = Subject::Failure.claim("Derivatives at those states", "Central differences");
    claim.tolerance(1e-6).hold_relative(error);
}

proptest! {
    #![proptest_config(bladewright_test_support::seeded(256))]

    #[test]
    fn indices_are_linear_in_load_with_exact_tangents(
        shares in prop::array::uniform6(-1.0..1.0_f64),
        factor in 1e-3..1e3,
    ) {
        let stress = std::array::from_fn(|i| shares[i] * if i == 0 { 900e6 } else { 70e6 });
        check(&with_defaults::<MaxStrain>(), stress, factor);
        check(&MaxStress, stress, factor);
        check(&with_defaults::<TsaiWu>(), stress, factor);
        check(&Hashin, stress, factor);
        check(&VonMises, stress, factor);
    }
}
