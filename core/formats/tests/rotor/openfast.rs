//! What an OpenFAST model says beyond its blade's shape: control, fluid, switches and damping.

use std::f64::consts::PI;
use std::path::Path;

use bladewright_formats::fields::FieldTable;
use bladewright_test_support::reference;
use bladewright_test_support::samples::{CONTROLLED_ROTOR_FILES, ROTOR_FILES};
use bladewright_turbine::Turbine;

use crate::{assert_near, folder, read};

/// A file, a text in it, and what replaces that.
type Edit<'a> = (&'a str, &'a str, &'a str);

pub const FST: &str = "controlled/main.fst";
pub const ROTOR: &str = "controlled/rotor.dat";
const AERO: &str = "controlled/aero.dat";
const SERVO: &str = "controlled/servo.dat";
pub const BLADE: &str = "fast/beam.dat";
const POLAR: &str = "fast/polars/profil é.dat";
const UNKNOWN: &str = "does not know";

pub fn edited(opened: &str, edits: &[Edit]) -> Turbine {
    let files = folder(&[ROTOR_FILES, CONTROLLED_ROTOR_FILES].concat());
    for (file, from, to) in edits {
        let path = files.path().join(file);
        let content = std::fs::read_to_string(&path).unwrap();
        assert!(content.contains(from), "{file} has no `{from}`");
        std::fs::write(path, content.replacen(from, to, 1)).unwrap();
    }
    read(&files.path().join(opened)).unwrap()
}

fn notes(turbine: &Turbine, text: &str) -> bool {
    turbine.notes.iter().any(|note| note.contains(text))
}

#[test]
fn rosco_gives_the_set_points_in_our_units() {
    let turbine = edited(FST, &[]);
    let own = &turbine.operation;
    assert_eq!((own.rated_power, own.tip_speed_ratio), (Some(6e4), Some(7.5)));
    assert_eq!((own.cut_in, own.cut_out, own.fixed_pitch), (Some(4.0), Some(22.0), None));
    assert_near(own.max_rotor_speed.unwrap(), 6.25 * 30.0 / PI, 1e-9);
    assert_near(own.min_rotor_speed.unwrap(), 2.5 * 30.0 / PI, 1e-9);
    assert_near(own.fine_pitch.unwrap(), 1.8 / PI, 1e-12);
    assert_near(own.efficiency.unwrap(), 0.855, 1e-12);
    assert_near(own.min_pitch_table.as_ref().unwrap().pitches[2], 18.0 / PI, 1e-12);
    assert!(turbine.assumptions.iter().any(|assumed| assumed.key == "control.cut_out"));
}

#[test]
fn servodyns_own_controllers_give_speed_power_and_pitch() {
    let simple = [(SERVO, "5 PCMode", "3 PCMode"), (SERVO, "5 VSContrl", "1 VSContrl")];
    let turbine = edited(FST, &simple);
    assert_eq!(turbine.operation.max_rotor_speed, Some(60.0));
    assert_near(turbine.operation.rated_power.unwrap(), 0.9 * 500.0 * 40.0 * PI, 1e-6);
    assert!(notes(&turbine, "`PCMode` = 3") && notes(&turbine, "`BlPitch` = 2"));

    let none = [(SERVO, "5 PCMode", "0 PCMode"), (SERVO, "5 VSContrl", "0 VSContrl")];
    let own = edited(FST, &none).operation;
    assert_eq!((own.fixed_pitch, own.fine_pitch), (Some(true), Some(2.0)));
    assert_near(own.fixed_speed.unwrap(), 51.0, 1e-9);
    let held = edited(FST, &[none[0], none[1], (ROTOR, "True GenDOF", "F GenDOF")]);
    assert_eq!(held.operation.fixed_speed, Some(40.0));
}

#[test]
fn a_controller_that_cannot_be_read_is_reported() {
    let compiled = edited(FST, &[(SERVO, "DISCON.IN", "unused")]);
    assert!(compiled.operation.max_rotor_speed.is_none() && notes(&compiled, "`VSContrl` = 5"));
    let short = edited(FST, &[("controlled/DISCON.IN", "0.0 0.0 0.1", "0.0 0.1")]);
    assert!(notes(&short, "DISCON.IN:14: 2 pitches are given for 3"), "{:?}", short.notes);
}

#[test]
fn the_fluid_its_shear_and_the_tower_are_read() {
    let turbine = edited(FST, &[]);
    assert_eq!((turbine.environment.shear, turbine.environment.in_water), (Some(0.14), None));
    assert_eq!((turbine.downwind, turbine.overhang), (false, Some(2.0)));
    assert_near(turbine.tower_diameter.unwrap(), 2.0 - (21.0 - 8.25) / 20.0, 1e-12);
    let ramp = edited(FST, &[("controlled/wind.dat", "1 WindType", "2 WindType")]);
    assert_eq!(ramp.environment.shear, Some(0.3));

    let floating = [(FST, "0 MHK", "2 MHK\n50 WtrDpth"), (ROTOR, "20 TowerHt", "-20 TowerHt")];
    let Turbine { environment: water, hub_height, .. } = edited(FST, &floating);
    assert_eq!((water.in_water, water.air_density), (Some(true), Some(1025.0)));
    assert_eq!((water.mean_wind, hub_height), (Some(8.0), Some(31.0)));
}

#[test]
fn old_and_new_switches_mean_the_same() {
    let new = edited(FST, &[]).aerodynamics;
    assert_eq!([new.tip_loss, new.hub_loss, new.drag_in_induction], [true, false, false].map(Some));
    assert_eq!([new.dynamic_inflow, new.dynamic_stall], [true, false].map(Some));
    let old = [(AERO, "1 Wake_Mod", "2 WakeMod"), (AERO, "0 UA_Mod", "1 AFAeroMod\n3 UAMod")];
    assert_eq!(edited(FST, &old).aerodynamics, new);
}

#[test]
fn the_table_of_a_flap_at_rest_is_chosen() {
    let flaps = [
        (AERO, "2 AFTabMod", "3 AFTabMod"),
        (POLAR, "3 NumAlf", "-10 UserProp\n3 NumAlf"),
        (POLAR, "2 NumAlf", "0 UserProp\n2 NumAlf"),
    ];
    let sweeps = &edited(FST, &flaps).airfoils[0].sweeps;
    assert_eq!((sweeps.len(), sweeps[0].lift[0]), (1, -0.9));
}

#[test]
fn another_aerodynamic_centre_keeps_the_moment_about_the_pitch_axis() {
    let shape = "6 NumCoords\n0.4 0\n1 0\n0.5 0.1\n0 0\n0.5 -0.1\n1 0";
    let moved = edited(FST, &[(POLAR, "0 NumCoords", shape)]);
    assert_near(moved.blade.pitch_axis.at(0.5), 0.4, 1e-12);
    let at_zero = &moved.airfoils[0].sweeps[0];
    assert_near(at_zero.moment[1] + (0.4 - 0.25) * at_zero.lift[1], -0.1, 1e-12);
    let without = edited(FST, &[(AERO, "True UseBlCm", "False UseBlCm")]);
    assert_eq!(without.airfoils[0].sweeps[0].moment, [0.0; 3]);
}

#[test]
fn tuners_and_damping_reach_the_blade() {
    let entries = "2 BldFlDmp1\n3 BldEdDmp(1)\n1.21 FlStTunr(1)\n1 FlStTunr(2)\n1 AdjFlSt";
    let tuned = edited(FST, &[(BLADE, "1 AdjFlSt", entries)]);
    assert_eq!(tuned.blade.damping, [Some(0.02), Some(0.03), None]);
    assert_near(tuned.blade.elastic.last().unwrap().stiffness[4][4], 1.21e5, 1e-6);
    assert!(notes(&tuned, "`FlStTunr(2)` = 1"));

    let block = "1 station_total\n1 damp_type\nmu1 mu2 mu3 mu4 mu5 mu6\n0 0 0 0 0.002 0";
    let beam = ("fast/matrices.dat", "1 station_total", block);
    let untwisted = ("fast/beamdyn.dat", "40\n0 0 10 40", "10\n0 0 10 10");
    let damping = edited("fast/beamdyn.dat", &[beam, untwisted]).blade.damping;
    let frequency = 3.516_015 * (1e6_f64 / 20.0).sqrt() / 100.0;
    assert_near(damping[0].unwrap(), 0.001 * frequency, 1e-5);
}

#[test]
fn beamdyn_gives_the_length_that_elastodyn_leaves_at_zero() {
    let turbine = edited("fast/beamdyn.dat", &[("fast/elasto.dat", "11 TipRad", "1 TipRad")]);
    assert_eq!((turbine.blade.length.at(1.0), turbine.structure_faults.len()), (10.0, 0));
}

#[test]
fn every_fault_of_the_structure_is_listed_and_the_rotor_is_still_read() {
    let turbine = edited(FST, &[(BLADE, "1e6 5e6", "0 5e6"), (BLADE, "1e5 5e5", "1e5 -1")]);
    let [first, second] = &turbine.structure_faults[..] else { panic!("{turbine:?}") };
    assert!(first.contains("beam.dat:8") && second.contains("beam.dat:9"));
    assert!(second.contains("`turbine.elastic`") && turbine.blade.elastic.is_empty());
}

#[test]
fn ignored_and_unknown_fields_are_reported_with_their_values() {
    let plain = edited(FST, &[]);
    assert!(!notes(&plain, UNKNOWN) && plain.notes.len() <= 2, "{:?}", plain.notes);
    let edits = [
        (FST, "0 CompHydro", "1 CompHydro\n1, 2 Novelty"),
        (ROTOR, "-3 PreCone(2)", "-4 PreCone(2)\n.TRUE. TeetDOF"),
    ];
    let turbine = edited(FST, &edits);
    for text in ["`CompHydro` = 1", "`Novelty` = 1, 2", "`PreCone(2)` = -4", "`TeetDOF` = true"] {
        assert!(notes(&turbine, text), "{text}: {:?}", turbine.notes);
    }
}

#[test]
#[ignore = "needs the reference data"]
fn the_table_knows_every_field_of_the_published_models() {
    let cases = [
        "AOC_WSt",
        "AWT_YFix_WSt",
        "MHK_RM1_Fixed",
        "SWRT_YFree_VS_EDG01",
        "UAE_Upwind_Rigid_WRamp_PwrCurve",
        "WP_Stationary_Linear",
    ];
    let others = [
        "as-saved/iea10/openfast/IEA-10.0-198-RWT.fst",
        "iea15-hawc2-beamdyn/IEA-15-240-RWT_BeamDyn.dat",
        "nrel5mw-openfast/AeroDyn.dat",
        "nrel5mw-openfast/NRELOffshrBsline5MW_BeamDyn.dat",
    ];
    let cases = cases.map(|case| format!("as-saved/r-test/{case}/{case}.fst"));
    for file in cases.iter().map(String::as_str).chain(others) {
        let turbine = read(&reference(&format!("turbines/{file}"))).unwrap();
        assert!(!notes(&turbine, UNKNOWN), "{file}: {:?}", turbine.notes);
    }
}

#[test]
fn the_manual_lists_the_fields() {
    let page = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../docs/fields/openfast.md");
    let table = FieldTable::parse(include_str!("../../fields/openfast.txt"));
    table.check_page("OpenFAST's fields", &page).unwrap();
}
