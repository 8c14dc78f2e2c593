//! OpenFAST models as they were saved, against closed forms and their owners' figures.

use bladewright_engine::{Input, Run};
use bladewright_study_tests::*;
use bladewright_test_support::Subject;

/// The first two frequencies of the cases' blade as a uniform cantilever, Hz.
const CANTILEVER: [f64; 2] = [3.0896, 19.362];

fn analyze(input: &Input) -> Run {
    runner().analyze(input).unwrap_or_else(|error| panic!("{error}"))
}

fn r_test(name: &str, settings: &[&str]) -> Run {
    analyze(&reference_input(&format!("turbines/as-saved/r-test/{name}/{name}.fst"), settings))
}

/// A column of the power curve at one of its wind speeds.
fn at_wind(run: &Run, name: &str, wind: f64) -> f64 {
    let winds = column(run, "power_curve", "wind_speed");
    let row = winds.iter().position(|own| (own - wind).abs() < 1e-9).expect("that wind speed");
    column(run, "power_curve", name)[row]
}

#[test]
fn aerodynamic_twist_leaves_the_frequencies_of_a_coarse_table_alone() {
    for file in ["rotor.fst", "no-aero.fst"] {
        let run = analyze(&case(&format!("coarse-table-twist/{file}"), &[]));
        for (k, exact) in CANTILEVER.into_iter().enumerate() {
            assert_close(file, list(&run, "flap_frequencies")[k], exact, 5e-4);
        }
    }
}

#[test]
fn a_structure_needs_no_air() {
    let run = analyze(&case("no-air/rotor.fst", &[]));
    assert_close("mass", scalar(&run, "blade_mass"), 180.0, 1e-9);
    assert_close("frequency", scalar(&run, "flap_frequencies"), CANTILEVER[0], 1e-4);
}

#[test]
fn a_tip_mass_lowers_the_frequency_as_the_cantilevers_equation_says() {
    let run = analyze(&case("tip-mass/rotor.fst", &[]));
    assert_close("mass", scalar(&run, "blade_mass"), 200.0, 1e-9);
    assert_close("frequency", scalar(&run, "flap_frequencies"), 2.567, 5e-4);
}

#[test]
fn a_rotor_without_control_runs_at_its_own_pitch_and_speed() {
    let by_hand =
        ["control.strategy=stall-regulated", "control.rotor_speeds=60", "control.fine_pitch=8"];
    let [own, set] = [&[][..], &by_hand].map(|keys| analyze(&case("fixed-pitch/rotor.fst", keys)));
    assert_close("aep", scalar(&own, "aep"), scalar(&set, "aep"), 1e-12);
    assert_close("speed", at_wind(&own, "rotor_speed", 10.0), 60.0, 1e-12);
    assert_close("pitch", at_wind(&own, "pitch", 10.0), 8.0, 1e-12);
}

#[test]
fn a_tidal_rotor_runs_in_water() {
    let control = "control={ strategy = 'stall-regulated', rotor_speeds = 12, cut_in = 1, \
                   wind_speeds = [1.5, 2] }";
    let thrust = |fluid: &[&str]| {
        let keys = [&[control, "site.mean_wind=2", "site.shear=0"], fluid].concat();
        at_wind(&analyze(&case("tidal-density/rotor.fst", &keys)), "thrust", 2.0)
    };
    let by_hand = thrust(&["site.air_density=1025", "site.air_viscosity=1.0865e-3"]);
    assert_close("thrust", thrust(&[]), by_hand, 1e-12);
}

#[test]
fn a_positive_overhang_puts_the_rotor_in_the_towers_wake() {
    let load = |tower: &[&str]| {
        let keys = [
            "control.tip_speed_ratio=7",
            "simulation={ duration = 3, run_in = 3 }",
            "simulation.cases=[{ kind = 'steady', wind_speed = 8, shear = 0 }]",
        ];
        let input = case("downwind-tower/rotor.fst", &[&keys, tower].concat());
        scalar(&runner().simulate(&input).unwrap(), "flap_del")
    };
    let own = load(&[]);
    assert_close("downwind", own, load(&["simulation.tower.overhang=-1.5"]), 1e-12);
    assert!(own > 1.5 * load(&["simulation.tower.overhang=1.5"]));
}

#[test]
#[ignore = "needs the reference data"]
fn the_small_turbines_of_r_test_run_with_no_key_set() {
    for name in ["AOC_WSt", "AWT_YFix_WSt", "SWRT_YFree_VS_EDG01", "WP_Stationary_Linear"] {
        assert!(scalar(&r_test(name, &[]), "flap_frequencies") > 1.0, "{name}");
    }
}

#[test]
#[ignore = "needs the reference data"]
fn phase_vi_has_openfasts_torque() {
    let torque = at_wind(&r_test("UAE_Upwind_Rigid_WRamp_PwrCurve", &[]), "torque", 7.0);
    let claim = Subject::Turbines.claim("Phase VI as saved: torque at 7 m/s", "OpenFAST: 825 N m");
    claim.tolerance(0.02).hold_close(torque, 825.0);
}

#[test]
#[ignore = "needs the reference data"]
fn rm1_has_aerodyns_thrust() {
    assert!(scalar(&r_test("MHK_RM1_Fixed", &[]), "aep") > 0.0);
    let run = r_test("MHK_RM1_Fixed", &["control.wind_speeds=[1.5, 1.9]"]);
    assert_close("speed", at_wind(&run, "rotor_speed", 1.9), 11.5, 1e-12);
    let claim = Subject::Turbines.claim("RM1 as saved: thrust at 1.9 m/s", "AeroDyn: 416 kN");
    claim.tolerance(0.03).hold_close(at_wind(&run, "thrust", 1.9), 416e3);
}

#[test]
#[ignore = "needs the reference data"]
fn iea_10_has_its_rated_power() {
    let file = "turbines/as-saved/iea10/openfast/IEA-10.0-198-RWT.fst";
    let power = scalar(&analyze(&reference_input(file, &[])), "max_power");
    let claim = Subject::Turbines.claim("IEA 10 MW from OpenFAST: highest power", "Its rating");
    claim.tolerance(1e-6).hold_close(power, 1e7);
}
