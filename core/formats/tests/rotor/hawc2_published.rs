//! Published HAWC2 models, against the figures of their owners.

use std::f64::consts::TAU;

use bladewright_test_support::{Subject, assert_close, reference};
use bladewright_turbine::Turbine;

use crate::{assert_near, read};

const IEA_10: &str = "turbines/as-saved/iea10/hawc2/htc/dlc12_wsp08_wdir000_s1003.htc";
const DTU_10: &str = "turbines/dtu10mw-hawc2/DTU_10MW_RWT.htc";

fn published(name: &str) -> Turbine {
    read(&reference(name)).unwrap()
}

#[test]
#[ignore = "needs the reference data"]
fn every_command_of_the_published_models_is_in_the_table() {
    for name in [
        IEA_10,
        DTU_10,
        "turbines/as-saved/iea10/hawc2/htc/dlc10_powercurve_wsp08.htc",
        "turbines/as-saved/iea10/hawc2/hawcstab2/steadystate_modal.htc",
        "turbines/dtu10mw-hawc2/course/dtu_10mw_hawc2s_flex.htc",
        "turbines/dtu10mw-hawc2/course/dtu_10mw_hawc2s_rigid.htc",
        "stability/iea22/hawc2/htc/iea_22mw_rwt_steps.htc",
    ] {
        let notes = published(name).notes;
        assert!(notes.len() <= 8, "{name}: {notes:#?}");
        assert!(!notes.iter().any(|note| note.contains("does not know")), "{name}: {notes:#?}");
    }
}

#[test]
#[ignore = "needs the reference data"]
fn the_iea_10_mw_has_the_limits_of_its_controller() {
    let run = published(IEA_10).operation;
    assert_eq!((run.rated_power, run.efficiency), (Some(1e7), Some(0.94)));
    assert_near(run.min_rotor_speed.unwrap(), 6.0, 1e-4);
    assert_near(run.max_rotor_speed.unwrap(), 8.684, 1e-3);
    assert_eq!((run.fine_pitch, run.tip_speed_ratio), (Some(0.0), Some(10.58)));
    assert_eq!(run.min_pitch_table.unwrap().pitches[..3], [2.589044, 2.589044, 1.354922]);
}

#[test]
#[ignore = "needs the reference data"]
fn the_dtu_10_mw_has_the_overhang_and_damping_of_its_owners() {
    let turbine = published(DTU_10);
    assert!(!turbine.downwind);
    assert_near(turbine.hub_radius, 2.8, 1e-12);
    assert_close("overhang", turbine.overhang.unwrap(), 7.1 * 5_f64.to_radians().cos(), 1e-6);
    let case = "DTU 10 MW from HAWC2, flapwise and edgewise logarithmic decrement";
    let claim = Subject::Reading.claim(case, "The 3 % that its factors are tuned to").pin(0.1);
    for ratio in &turbine.blade.damping[..2] {
        claim.hold_close(TAU * ratio.unwrap(), 0.03);
    }
}
