//! The commands of an `htc` file, each added to or changed in a small model.

use std::f64::consts::PI;

use bladewright_api::Result;
use bladewright_formats::fields::FieldTable;
use bladewright_test_support::samples::ROTOR_FILES;
use bladewright_turbine::{PointMass, Turbine};

use crate::{assert_near, folder, read};

const MAIN: &str = "hawc/htc/main.htc";
const BLADE: &str = "hawc/htc/blade.inc";
const ST: &str = "hawc/data/st.dat";

/// The sample with some text replaced in each of some files. `|` parts the lines of the new text.
fn changed(changes: &[(&str, &str, &str)]) -> Result<Turbine> {
    let files = folder(ROTOR_FILES);
    for (file, from, to) in changes {
        let path = files.path().join(file);
        let content = std::fs::read_to_string(&path).unwrap();
        assert!(content.contains(from), "{file} has no `{from}`");
        std::fs::write(path, content.replace(from, &to.replace('|', ";\n"))).unwrap();
    }
    read(&files.path().join(MAIN))
}

/// The sample with more blocks at its end.
fn with_blocks(blocks: &str) -> Turbine {
    changed(&[(MAIN, "exit", blocks)]).unwrap()
}

#[track_caller]
fn assert_noted(turbine: &Turbine, words: &str) {
    assert!(turbine.notes.iter().any(|note| note.contains(words)), "{:#?}", turbine.notes);
}

#[test]
fn the_manual_lists_the_fields() {
    let page = concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/fields/hawc2.md");
    FieldTable::parse(include_str!("../../fields/hawc2.txt"))
        .check_page("HAWC2 fields", page.as_ref())
        .unwrap();
}

#[test]
fn every_command_of_the_samples_is_in_the_table_and_others_are_reported() {
    let case = concat!(env!("CARGO_MANIFEST_DIR"), "/../../tests/cases/hawc2-euler-parameters");
    for turbine in [changed(&[]), read(format!("{case}/parameters.htc").as_ref())] {
        let notes = turbine.unwrap().notes;
        assert!(!notes.iter().any(|note| note.contains("does not know")), "{notes:#?}");
    }
    let added = "novelty 7|induction_method 0|ae_sets 1 2|tiploss_method 0|end aero";
    let turbine = changed(&[(MAIN, "end aero", added)]).unwrap();
    assert_noted(&turbine, "`novelty` = 7. This release does not know it");
    assert_noted(&turbine, "`induction_method` = 0");
    assert_noted(&turbine, "ae_sets 1 2");
    assert_eq!(turbine.aerodynamics.tip_loss, Some(false));
}

#[test]
fn every_way_to_state_a_rotation_gives_the_same_rotor() {
    let (sin, cos) = 47_f64.to_radians().sin_cos();
    for turn in [
        format!("mbdy_eulerpar {cos} {sin} 0 0").as_str(),
        "body_axisangle -2 0 0 -94",
        // A third of a turn about the diagonal is a quarter about x and then about the new y.
        "mbdy_axisangle 1 1 1 120|mbdy_eulerang 0 -90 0|mbdy_eulerang 4 0 0",
        "mbdy_eulerpar 0.5 0.5 0.5 0.5|mbdy_axisangle 0 1 0 -90|mbdy_eulerang 4 0 0",
        "mbdy_eulerang 0 0 180|mbdy_eulerang 94 0 0",
    ] {
        let turbine = changed(&[(MAIN, "mbdy_eulerang 94 0 0", turn)]).unwrap();
        assert_eq!((turbine.cone, turbine.tilt, turbine.hub_radius), (3.0, 4.0, 1.0), "{turn}");
    }
    let error = changed(&[(MAIN, "eulerang 94 0 0", "eulerpar 0 0 0 0")]).unwrap_err();
    assert!(error.message.contains("main.htc:14: the numbers"), "{error}");
}

#[test]
fn a_rotor_that_is_not_placed_lists_its_cone_and_tilt_as_assumed() {
    let turbine = changed(&[(MAIN, "mbdy shaft", "mbdy other")]).unwrap();
    let keys: Vec<&str> = turbine.assumptions.iter().map(|made| made.key.as_str()).collect();
    assert_eq!((keys, turbine.hub_radius), (vec!["turbine.cone", "turbine.tilt"], 1.0));
}

#[test]
fn the_controller_and_the_servo_give_the_limits() {
    let blocks = "begin dll|begin type2_dll|dll_subroutine_init init_regulation|begin init|\
        constant 1 50|constant 2 3.14159265359|constant 3 6.28318530718|constant 5 101|\
        constant 11 0|constant 49 7|constant 43 20|constant 44 30|end init|\
        begin output|wind free_wind 1 0 0 -20|end output|end type2_dll|\
        begin type2_dll|dll_subroutine_init init_generator_servo_var_eta|begin init|constant 4 2|\
        constant 11 0.8|constant 12 0.9|end init|end type2_dll|end dll|\
        begin wind|density 1.1|end wind|begin hawcstab2|begin operational_data|windspeed 3 20 18|\
        maxpow 99|end operational_data|end hawcstab2|exit";
    assert_noted(&with_blocks(blocks), "wpdata.101");

    let main = ROTOR_FILES.iter().find(|file| file.0 == MAIN).unwrap().1;
    let main = main.replace("exit", &blocks.replace('|', ";\n"));
    let added = [(MAIN, main.as_str()), ("hawc/control/wpdata.101", "3 rows\n0 2\n6 -1\n30 9\n")];
    let turbine = read(&folder(&[ROTOR_FILES, &added[..]].concat()).path().join(MAIN)).unwrap();
    let run = &turbine.operation;
    assert_eq!((run.rated_power, run.efficiency, run.cut_out), (Some(5e4), Some(0.9), Some(20.0)));
    assert_near(run.min_rotor_speed.unwrap(), 30.0, 1e-9);
    assert_near(run.max_rotor_speed.unwrap(), 60.0, 1e-9);
    assert_eq!((run.fine_pitch, run.tip_speed_ratio), (Some(-1.0), Some(7.0)));
    assert_eq!(run.min_pitch_table.as_ref().unwrap().wind_speeds, [0.0, 6.0, 30.0]);
    assert_eq!((turbine.environment.air_density, turbine.assumptions.len()), (Some(1.1), 0));
    assert_noted(&turbine, "20 to 30 m/s");
}

#[test]
fn an_aerodynamic_rated_power_lists_its_efficiency_as_assumed() {
    let turbine = with_blocks("begin hawcstab2|begin operational_data|maxpow 9|end|end|exit");
    assert_eq!(turbine.operation.rated_power, Some(9e3));
    assert_eq!(turbine.assumptions[0].key, "control.efficiency");
}

#[test]
fn bearings_tell_a_fixed_pitch_and_speed() {
    let operation = |speed: f64, on_blade: &str| {
        let joints = format!(
            "begin constraint|begin bearing3|mbdy2 shaft 1|bearing_vector 2 0 0 -1|omegas {speed}|\
             end|begin bearing2|mbdy2 wing 1|bearing_vector 2 {on_blade}|end|end|end new_htc"
        );
        let pitched = (MAIN, "body2 wing 1", "body2 wing 1|body2_eulerang 0 0 -2");
        changed(&[(MAIN, "end new_htc", joints.as_str()), pitched]).unwrap().operation
    };
    // A hinge for flapping is no pitch bearing.
    let stalled = operation(PI, "1 0 0");
    assert_eq!((stalled.fixed_pitch, stalled.fine_pitch), (Some(true), Some(2.0)));
    assert_near(stalled.fixed_speed.unwrap(), 30.0, 1e-12);
    assert_eq!(operation(PI, "0 0 -1").fixed_pitch, None);
    let locked = operation(0.0, "1 0 0");
    assert_eq!((locked.fixed_pitch, locked.fixed_speed), (None, None));
}

#[test]
fn a_concentrated_mass_is_put_on_the_axis() {
    let added = "name wing|concentrated_mass last 0.1 0.25 -5 30 0 0 2";
    let turbine = changed(&[(BLADE, "name wing", added)]).unwrap();
    assert_eq!(turbine.blade.point_masses, [PointMass { span: 0.5, mass: 30.0 }]);
    assert_noted(&turbine, "rotary inertias [0.0, 0.0, 2.0]");
}

#[test]
fn damping_follows_the_frequencies_of_a_uniform_cantilever() {
    let damped = (BLADE, "name wing", "name wing|damping_posdef 0 0 0 0.1 0.2 0.3");
    let turbine = changed(&[
        damped,
        (BLADE, "set 1 2", "set 1 1"),
        (BLADE, "-0.1 -0.5 10", "0 0 10"),
        (ST, "0 0 1 1 1 1 1 1 1 1 0", "0 0 1 1 1 4 1 1 1 1 0"),
    ]);
    // EI is 1 flapwise and 4 edgewise, GJ is 1, the mass 1, the polar inertia 2, and the length 10.
    let expected = [0.1 * 0.03516, 0.05 * 0.07032, 0.15 * PI / 20.0 / 2_f64.sqrt()];
    for (ratio, expected) in turbine.unwrap().blade.damping.into_iter().zip(expected) {
        assert_near(ratio.unwrap(), expected, 1e-3 * expected);
    }
}

#[test]
fn faults_of_the_structure_are_all_listed_and_leave_the_rotor() {
    let mass = (BLADE, "name wing", "name wing|concentrated_mass 3 0 0 0 1 0 0 0");
    let turbine = changed(&[(ST, "1e10", "0"), mass]).unwrap();
    let faults = turbine.structure_faults.join("\n");
    for words in
        ["st.dat:7: ", "st.dat:8: ", "`turbine.elastic`", "blade.inc:3: the blade has no node 3"]
    {
        assert!(faults.contains(words), "{faults}");
    }
    assert!(turbine.blade.elastic.is_empty() && !turbine.airfoils.is_empty());
}

#[test]
fn a_template_is_read_without_its_tags() {
    let turbine =
        with_blocks("begin wind|density 1.2|shear_format 3 [shear]|[gust] iec_gust|end|exit");
    assert_eq!((turbine.environment.air_density, turbine.environment.shear), (Some(1.2), None));
    assert_noted(&turbine, "shear_format 3 [shear]");
}
