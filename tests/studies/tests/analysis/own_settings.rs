//! What a turbine says of its controller, fluid, masses and aerodynamics reaches the results.

use std::f64::consts::TAU;

use bladewright_engine::{Input, Run};
use bladewright_study_tests::*;

const TABLE: &str = "turbine.operation.min_pitch_table={ wind_speeds = [3, 6, 9.5, 11.5, 25], pitches = [3, 0, 0, 4.5, 15] }";

fn rotor(settings: &[&str]) -> Input {
    let light = [
        "analysis.properties=none",
        "optimize.constraints=[]",
        "optimize.objective.terms={ aep = -1 }",
    ];
    with(example("nrel5mw", &light), settings)
}

fn analyze(input: &Input) -> Run {
    runner().analyze(input).unwrap()
}

fn filled(run: &Run) -> String {
    let file = run.files.iter().find(|file| file.0 == "filled-study.toml").unwrap();
    String::from_utf8(file.1.clone()).unwrap()
}

#[test]
fn the_pitch_follows_a_table_of_least_pitches_below_rated() {
    let (free, run) = (analyze(&rotor(&[])), analyze(&rotor(&[TABLE])));
    let (winds, pitches) =
        (column(&run, "power_curve", "wind_speed"), column(&run, "power_curve", "pitch"));
    for (&wind, pitch) in winds.iter().zip(pitches) {
        let least = bladewright_api::math::linear(
            &[3.0, 6.0, 9.5, 11.5, 25.0],
            &[3.0, 0.0, 0.0, 4.5, 15.0],
            wind,
        );
        let is_held = wind > scalar(&run, "rated_wind_speed");
        assert!(
            if is_held { pitch > least } else { (pitch - least).abs() < 1e-9 },
            "{pitch} deg at {wind} m/s"
        );
    }
    assert!(scalar(&run, "max_thrust") < 0.85 * scalar(&free, "max_thrust"));
    let removed =
        analyze(&rotor(&[TABLE, "control.min_pitch_table={ wind_speeds = [], pitches = [] }"]));
    assert_eq!(scalar(&removed, "aep"), scalar(&free, "aep"));
}

#[test]
fn a_table_of_least_pitches_keeps_the_derivatives_exact() {
    assert_gradients("a pitch table", &rotor(&[TABLE, "analysis.stations=16"]));
}

#[test]
fn a_turbine_of_fixed_speed_and_pitch_is_stall_regulated_unless_the_study_says_otherwise() {
    let fixed = "turbine.operation={ fixed_speed = 10, fixed_pitch = true, fine_pitch = 2 }";
    let by_hand = "control={ strategy = \"stall-regulated\", rotor_speeds = 10, fine_pitch = 2 }";
    let run = analyze(&rotor(&[fixed, "control={}"]));
    assert_eq!(
        scalar(&run, "aep"),
        scalar(&analyze(&rotor(&["turbine.operation={}", by_hand])), "aep")
    );
    let tracking = analyze(&rotor(&[fixed, "control={ tip_speed_ratio = 7 }"]));
    assert!(scalar(&tracking, "max_rotor_speed") > 20.0);
}

#[test]
fn a_rotor_in_water_meets_a_current_and_the_density_of_the_sea() {
    let bare = ["turbine.operation={ tip_speed_ratio = 7 }", "control={}", "site={}"];
    let water = analyze(&with(rotor(&bare), &["turbine.environment={ in_water = true }"]));
    let air = analyze(&with(
        rotor(&bare),
        &["turbine.environment={}", "control={ cut_in = 0.5, cut_out = 4 }"],
    ));
    let ratio = scalar(&water, "max_thrust") / scalar(&air, "max_thrust");
    assert!((ratio * 1.225 / 1025.0 - 1.0).abs() < 1e-9, "{ratio}");
}

#[test]
fn aerodynamic_switches_are_the_defaults_of_the_models_options() {
    let power = |settings: &[&str]| scalar(&analyze(&rotor(settings)), "cp_max");
    let off = "turbine.aerodynamics={ tip_loss = false }";
    assert_eq!(power(&[off]), power(&["models.aero.tip_loss=false"]));
    assert_eq!(power(&[off, "models.aero.tip_loss=true"]), power(&[]));
    assert!(power(&[off]) > power(&[]));
}

#[test]
fn a_downwind_rotor_and_its_damping_reach_the_simulation() {
    let short =
        "simulation={ duration = 1, run_in = 0, cases = [{ kind = \"steady\", wind_speed = 8 }] }";
    let run = runner().simulate(&rotor(&["turbine.downwind=true", short])).unwrap();
    assert!(filled(&run).contains("overhang = -5.04"), "{}", filled(&run));
}

/// A uniform cantilever of 9 m and 180 kg.
const BEAM: &str = "
[turbine]
length = 9.0
elastic = { span = [0.0, 1.0], mass = 20.0, flap_stiffness = 4e6, edge_stiffness = 1.6e7 }
";

#[test]
fn a_tip_mass_lowers_the_frequency_as_the_frequency_equation_says() {
    // With a mass ratio of 1/9, 1 + cos x cosh x + x (cos x sinh x - sin x cosh x) / 9 = 0 at 1.7092.
    let exact = 1.7092_f64.powi(2) * (4e6 / 20.0_f64).sqrt() / 81.0 / TAU;
    for model in ["bernoulli", "timoshenko", "nonlinear"] {
        let settings = [
            "turbine.point_masses=[{ span = 1, mass = 20 }]",
            &format!("models.structure={model}"),
        ];
        let run = analyze(&with(study(BEAM), &settings));
        assert!((scalar(&run, "blade_mass") - 200.0).abs() < 1e-9);
        let found = scalar(&run, "flap_frequencies");
        assert!((found / exact - 1.0).abs() < 1e-3, "{model}: {found} for {exact} Hz");
    }
}

#[test]
fn a_point_mass_weighs_on_the_root_from_its_own_place() {
    let weight = "load_cases=[{ kind = \"prescribed\", gravity = [10, 0, 0] }]";
    let run =
        analyze(&with(study(BEAM), &["turbine.point_masses=[{ span = 0.7, mass = 50 }]", weight]));
    let root = |name| column(&run, "loads", name)[0];
    assert!((root("flap_shear") - 2300.0).abs() < 1e-6, "{}", root("flap_shear"));
    assert!(
        (root("flap_moment").abs() - (1800.0 * 4.5 + 500.0 * 6.3)).abs() < 1e-5,
        "{}",
        root("flap_moment")
    );
}

#[test]
fn point_masses_keep_the_derivatives_exact() {
    let settings = [
        "turbine.point_masses=[{ span = 0.7, mass = 900 }, { span = 1, mass = 50 }]",
        "analysis={ sections = 8, stations = 10 }",
        "optimize.variables=[{ target = \"length\", scale = [0.9, 1.1] }, { target = \"prebend\", points = 3, offset = [-1, 1] }]",
    ];
    assert_gradients("point masses", &example("nrel5mw", &settings));
}

#[test]
#[ignore = "needs the reference data"]
fn the_pitch_table_of_iea_22_shaves_its_thrust() {
    let input =
        reference_input("turbines/windio-v2/IEA-22-280-RWT.yaml", &["analysis.properties=none"]);
    Subject::Turbines
        .claim("IEA 22 from windIO, with its `min_pitch_table`: peak thrust", "About 3.2 MN")
        .tolerance(0.03)
        .hold_close(scalar(&analyze(&input), "max_thrust"), 3.2e6);
}

#[test]
#[ignore = "needs the reference data"]
fn iea_10_reaches_its_rated_power_from_every_format() {
    let claim = Subject::Turbines
        .claim("IEA 10 from windIO, OpenFAST and HAWC2, with no key set: power", "Rated: 10 MW");
    for file in [
        "yaml/IEA-10-198-RWT.yaml",
        "openfast/IEA-10.0-198-RWT.fst",
        "hawc2/htc/dlc10_powercurve_wsp08.htc",
    ] {
        let run = analyze(&reference_input(&format!("turbines/as-saved/iea10/{file}"), &[]));
        claim.at(file).tolerance(1e-6).hold_close(scalar(&run, "max_power"), 1e7);
    }
}
