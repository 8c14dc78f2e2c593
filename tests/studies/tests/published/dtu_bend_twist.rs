//! Roeleven (2018), chapters 5 and 6.
//!
//! The thesis gives the input blade. The bounds on the twist, loads, energy and angles of the optima
//! are regression pins.

use bladewright_engine::Input;
use bladewright_study_tests::*;

use crate::{change, optimum, ratio, simulate_both};

/// Normal turbulence in five bins from cut-in to cut-out, with the Rayleigh shares of class I.
const LIFE: &str = "simulation={ damage = { evaluate = false }, cases = [\
    { wind_speed = 6, probability = 0.277 }, { wind_speed = 10, probability = 0.282 }, \
    { wind_speed = 14, probability = 0.189 }, { wind_speed = 18, probability = 0.091 }, \
    { wind_speed = 22, probability = 0.036 }] }";

/// The study, with its files wherever the reference data is.
fn case() -> Input {
    let text = include_str!("../../cases/dtu10mw-bend-twist.toml");
    Input::from_text(&text.replace("../../../../shared/data/", ""), reference("").join("dtu.toml"))
        .unwrap()
}

#[test]
#[ignore = "needs the reference data"]
fn the_meshes_make_the_published_blade() {
    let run = runner().analyze(&case()).unwrap();
    assert_close("mass", scalar(&run, "blade_mass"), 41_722.0, 0.001);
    assert_close("flap", scalar(&run, "flap_frequencies"), 0.619, 0.02);
    assert_close("edge", scalar(&run, "edge_frequencies"), 0.947, 0.02);
}

#[test]
#[ignore = "long study"]
fn long_138_angles_converge_and_lower_the_flap_fatigue() {
    let run = optimum(&case());
    assert_eq!(run.outcome.optimization.as_ref().unwrap().variables, 138);
    assert!(scalar(&run, "tip_twist") > initial(&run, "tip_twist") + 4.0);
    assert!(ratio(&run, "tip_deflection") < 1.1 + 1e-6 && scalar(&run, "failure_index") <= 1.0);

    let life = simulate_both(&case(), &run, &[LIFE]);
    assert!(change(&life, "flap_del") < 0.95);
    assert!((0.98..1.0).contains(&change(&life, "simulated_aep")));
}

#[test]
#[ignore = "long study"]
fn long_17_mirrored_angles_end_near_20_degrees() {
    let [upper, lower] =
        ["upper", "lower"].map(|wall| format!("'layers.material_1_{wall}.fibre_angle'"));
    let outer = "span = [0.24, 1.0]";
    let group = format!("curve = 'stations', {outer}, bounds = [-30, 30]");
    let terms = format!("terms = {{ {upper} = 1, {lower} = 1 }}");
    let settings = [
        &format!(
            "optimize.variables=[{{ target = {upper}, {group} }}, {{ target = {lower}, {group} }}]"
        ),
        &format!("optimize.relations=[{{ kind = 'linear', {terms}, equals = 0, {outer} }}]"),
        // The thesis allows 20 m where its blade bends by 13.54.
        "optimize.constraints=[{ response = 'tip_deflection', max = '1.477 * initial' }]",
    ];
    let angles = column(&optimum(&with(case(), &settings)), "variables", "final");
    assert_eq!(angles.len(), 2 * 17);
    assert!(angles.iter().all(|angle| (18.0..26.0).contains(&angle.abs())), "{angles:?}");
}
