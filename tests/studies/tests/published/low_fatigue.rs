//! Døssing (2011), chapter 6.
//!
//! The thesis gives c1 and the trend. The bounds on the fatigue load and energy of the optima are
//! regression pins.

use bladewright_engine::{Input, Run};
use bladewright_study_tests::*;

use crate::{change, optimum, ratio, repository, simulate_both};

/// Power production from cut-in to cut-out, with yaw errors and a seed that the optimiser never met.
const UNSEEN: &str = "simulation={ preset = 'dlc-1.2', first_seed = 101, seeds = 1, \
    duration = 200, damage = { evaluate = false } }";

/// The same at the two winds of table 5.2, with its weights.
const REDUCED: &str = "simulation={ first_seed = 101, damage = { evaluate = false }, cases = [\
    { wind_speed = 10, yaw = -10, probability = 0.0366 }, \
    { wind_speed = 10, yaw = 10, probability = 0.0366 }, \
    { wind_speed = 20, probability = 0.0056 }] }";

fn text(file: &str) -> String {
    std::fs::read_to_string(repository(&format!("docs/examples/{file}.toml"))).unwrap()
}

fn shipped() -> Input {
    study(&(text("low-fatigue") + &text("nrel5mw-turbine")))
}

fn with_real_polars() -> Input {
    let mut input = shipped();
    let airfoils = [
        ("DU40_A17", "11.75", "2440", 0.405),
        ("DU35_A17", "[15.85, 19.95]", "2435", 0.3509),
        ("DU30_A17", "24.05", "2430", 0.30),
        ("DU25_A17", "[28.15, 32.25]", "3425", 0.25),
        ("DU21_A17", "[36.35, 40.45]", "4421", 0.21),
        ("NACA64_A17", "[44.55, 63.0]", "4418", 0.18),
    ];
    for (i, (name, radius, naca, thickness)) in (1..).zip(airfoils) {
        let file = reference(&format!("turbines/nrel5mw-aerodyn13/{name}.dat"));
        let airfoil = format!(
            "{{ name = '{name}', radius = {radius}, naca = '{naca}', thickness = {thickness}, \
             polars = {file:?} }}"
        );
        input.set(&format!("turbine.airfoils.{i}"), &airfoil).unwrap();
    }
    input
}

/// Gives the simulations of the input blade and of the optimum.
fn assert_less_fatigue(input: &Input, cases: &str) -> [Run; 2] {
    let run = optimum(input);
    assert_eq!(labels(&run, "stages", "status"), ["converged"; 2]);
    assert!(ratio(&run, "aep") > 0.99);
    for held in ["blade_mass", "tip_deflection"] {
        assert!(ratio(&run, held) < 1.0 + 1e-6, "{held}");
    }
    let unseen = simulate_both(input, &run, &[cases]);
    assert!(change(&unseen, "flap_del") < 0.95);
    unseen
}

#[test]
fn the_input_blade_has_the_published_fatigue_parameter() {
    let input = with(shipped(), &["models.metrics=['analytical-fatigue']"]);
    assert_close("c1", scalar(&runner().analyze(&input).unwrap(), "fatigue_c1"), 2.545e5, 0.015);
}

#[test]
#[ignore = "long study"]
fn long_the_optimum_has_less_flap_fatigue_on_unseen_seeds() {
    let unseen = assert_less_fatigue(&shipped(), UNSEEN);
    assert!(change(&unseen, "simulated_aep") > 0.99);
}

#[test]
#[ignore = "long study"]
fn long_the_optimum_has_less_flap_fatigue_on_the_real_polars() {
    assert_less_fatigue(&with_real_polars(), REDUCED);
}
