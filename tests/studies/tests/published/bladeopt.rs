//! BladeOpt (Aalborg University, 2017), chapter 8.
//!
//! The thesis gives the baseline and the order of the cases. Its gains are missed, so the bounds on
//! the gains, masses and radii of the optima are regression pins.

use bladewright_engine::Run;
use bladewright_study_tests::*;

use crate::{optimum_of, published, refusal};

const NAME: &str = "bladeopt";
const MOST_ENERGY: &str = "optimize.objective.terms={ aep = -1 }";
const FREE_LENGTH: &str = "optimize.constraints.0={ response = 'rotor_radius', max = 118.5 }";

/// The setting that puts the published polars in place of Merz's.
fn published_polars() -> String {
    let airfoils = [
        ("Cylinder1", 1.0, "[0.0, 0.0667]"),
        ("Cylinder2", 1.0, "0.1111"),
        ("DU40_A17", 0.405, "0.1667"),
        ("DU35_A17", 0.3509, "[0.2333, 0.3]"),
        ("DU30_A17", 0.3, "0.3667"),
        ("DU25_A17", 0.25, "[0.4333, 0.5]"),
        ("DU21_A17", 0.21, "[0.5667, 0.6333]"),
        ("NACA64_A17", 0.18, "[0.7, 1.0]"),
    ];
    let airfoils = airfoils.map(|(name, thickness, span)| {
        let file = reference(&format!("turbines/nrel5mw-openfast/Airfoils/{name}.dat"));
        format!("{{ name = {name:?}, span = {span}, thickness = {thickness}, polars = {file:?} }}")
    });
    format!("turbine.airfoils=[{}]", airfoils.join(", "))
}

fn case(polars: &[&str], settings: &[&str]) -> Run {
    let run = optimum_of(NAME, &[polars, settings].concat());
    let [aep, mass, radius] = ["aep", "blade_mass", "rotor_radius"].map(|name| scalar(&run, name));
    println!("{settings:?}: {aep:.0} kWh, {mass:.0} kg, {radius:.2} m");
    run
}

fn gain(run: &Run) -> f64 {
    scalar(run, "aep") / initial(run, "aep") - 1.0
}

/// Cases I and II.
fn assert_fronts(polars: &[&str]) {
    let front = |limits: &[&str]| {
        [2, 5, 20].map(|weight| {
            let weight = format!("optimize.objective.terms.aep=-{weight}");
            case(polars, &[limits, &[&weight]].concat())
        })
    };
    let (held, free) = (front(&[]), front(&[FREE_LENGTH]));
    let along = |front: &[Run; 3], name| front.each_ref().map(|run| scalar(run, name));
    for front in [&held, &free] {
        let [aep, mass] = ["aep", "blade_mass"].map(|name| along(front, name));
        assert!(aep.is_sorted() && mass.is_sorted(), "{aep:?} {mass:?}");
        assert!(aep[0] / mass[0] > aep[1] / mass[1] && aep[1] / mass[1] > aep[2] / mass[2]);
        assert!(along(front, "rated_wind_speed").is_sorted_by(|a, b| a > b));
    }
    assert!(along(&free, "rotor_radius").is_sorted());
    let range = |front| along(front, "aep")[2] - along(front, "aep")[0];
    assert!(range(&free) > range(&held));
}

/// Cases III and IV.
fn assert_single_objectives(polars: &[&str]) {
    let mass = "optimize.constraints.0={ response = 'blade_mass', max = 21162 }";
    let longer = case(polars, &[MOST_ENERGY, mass]);
    assert!(scalar(&longer, "rotor_radius") > 66.0 && gain(&longer) > 0.09);
    let faster = case(polars, &[MOST_ENERGY, mass, "control.strategy=best-speed"]);
    assert!(gain(&faster) > 0.06 && gain(&faster) < gain(&longer));
    assert!(scalar(&faster, "rotor_radius") < scalar(&longer, "rotor_radius"));

    // At a fixed radius and rotor speed, the limit on tip speed can give its place to another.
    let mass = "optimize.constraints.1={ response = 'blade_mass', max = 17740 }";
    let richer = case(polars, &[MOST_ENERGY, mass]);
    assert!(gain(&richer) > 0.03 && gain(&richer) < gain(&longer));
    let energy = "optimize.constraints.1={ response = 'aep', min = 'initial' }";
    let lighter = case(polars, &["optimize.objective.terms={ blade_mass = 1 }", energy]);
    assert!(scalar(&lighter, "blade_mass") < 0.85 * 17_740.0);
}

#[test]
#[ignore = "long study"]
fn long_both_fronts_trade_mass_for_energy() {
    assert_fronts(&[]);
}

#[test]
#[ignore = "long study"]
fn long_cases_three_and_four_improve_on_the_baseline() {
    assert_single_objectives(&[]);
}

#[test]
#[ignore = "long study; needs the reference data"]
fn long_all_cases_hold_on_the_published_polars() {
    assert_fronts(&[&published_polars()]);
    assert_single_objectives(&[&published_polars()]);
}

#[test]
#[ignore = "needs the reference data"]
fn the_baseline_has_the_published_energy_and_rated_wind() {
    let run = runner().analyze(&published(NAME, &[&published_polars()])).unwrap();
    assert_close("AEP", scalar(&run, "aep"), 18.209e6, 0.01);
    assert_close("rated wind", scalar(&run, "rated_wind_speed"), 10.891, 0.01);
}

#[test]
fn the_baseline_is_feasible_and_has_174_variables() {
    let unchanged = published(NAME, &["optimize.optimizer.max_iterations=0"]);
    let run = runner().optimize(&unchanged).unwrap();
    let found = run.outcome.optimization.as_ref().unwrap();
    assert!(found.variables == 174 && found.max_violation < 1e-6, "{found:?}");
    assert_close("AEP", scalar(&run, "aep"), 18.209e6, 0.01);
    for kind in ["flap", "edge"] {
        let expected = scalar(&run, &format!("{kind}_frequencies")) * 60.0 / 12.1;
        assert_close(kind, scalar(&run, &format!("{kind}_frequency_ratios")), expected, 1e-12);
    }
}

#[test]
fn frequency_ratios_follow_a_free_rotor_speed_exactly() {
    let settings = [
        "control.strategy=best-speed",
        "optimize.variables=[{ target = 'chord', points = 3, scale = [0.8, 1.2] }]",
        "optimize.constraints=[{ response = 'flap_frequency_ratios', min = 3 }]",
        "optimize.relations=[]",
    ];
    assert_gradients("frequency ratios", &published(NAME, &settings));
}

#[test]
fn a_product_of_two_changing_targets_is_no_linear_relation() {
    let relation =
        "optimize.relations=[{ kind = 'linear', terms = { 'chord * twist' = 1 }, max = 99 }]";
    assert!(refusal(NAME, &[relation]).contains("a product of targets that both change"));
}
