//! The paper on optimisation with BEMcor in Døssing's thesis, sections 4.2.3 and 4.3.

use bladewright_engine::Run;
use bladewright_study_tests::*;

use crate::optimum_of;

/// The optima of `bem` and `bemcor` at a tip speed ratio.
fn optima(ratio: u32, settings: &[&str]) -> [Run; 2] {
    let ratio = format!("turbine.constant_induction.tip_speed_ratio={ratio}");
    ["models.aero.name=bem", "models.aero.name=bemcor"]
        .map(|model| optimum_of("bemcor-optimum", &[&[model, &ratio], settings].concat()))
}

#[test]
fn the_best_cp_peaks_and_crosses_where_published() {
    let [at5, at6, at7, at8, at9] =
        [5, 6, 7, 8, 9].map(|ratio| optima(ratio, &[]).map(|run| scalar(&run, "cp_max")));
    for (found, expected) in [(at8[0], 0.502), (at7[1], 0.5), (at5[0], 0.489), (at5[1], 0.4945)] {
        assert!((found - expected).abs() < 0.0005, "{found} for {expected}");
    }
    assert!(at8[0] > at7[0].max(at9[0]) && at7[1] > at6[1].max(at8[1]));
    assert!(at6[1] > at6[0] && (at7[1] - at7[0]).abs() < 0.0005 && at8[1] < at8[0]);
}

#[test]
fn bemcor_needs_less_root_moment_for_the_same_power_at_a_low_tip_speed_ratio() {
    let saving = |ratio, cp: f64| {
        let settings = [
            "turbine.airfoils.ideal.polars=[{ lift = 1.1, drag = 0.01 }]",
            "optimize.objective.terms={ root_flap_moment = 1 }",
            &format!("optimize.constraints=[{{ response = 'cp_max', min = {cp} }}]"),
        ];
        let [bem, bemcor] = optima(ratio, &settings).map(|run| scalar(&run, "root_flap_moment"));
        1.0 - bemcor / bem
    };
    // The paper's 5 % is at a power that it does not state, so these bounds are regression pins.
    let savings = [0.45, 0.49, 0.5].map(|cp| saving(6, cp));
    assert!(savings[0] > 0.01 && savings.is_sorted() && savings[2] > 0.03, "{savings:?}");
    assert!(saving(8, 0.49).abs() < 0.005);
}
