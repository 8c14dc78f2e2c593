//! Roeleven (2018), chapter 4.

use bladewright_study_tests::*;

use crate::{optimum_of, published, refusal};

const NAME: &str = "bend-twist-sandwich";
const TWISTED: &str = "optimize.constraints.0={ response = 'tip_twist', min = 4.0 }";
const STIFF: &str = "optimize.constraints.0={ response = 'tip_deflection', max = 0.666 }";

fn faces([bottom, top]: [f64; 2]) -> String {
    format!(
        "turbine.layers=[{{ name = 'bottom', fibre_angle = {bottom} }}, {{ name = 'top', fibre_angle = {top} }}]"
    )
}

fn assert_all_formulations_reach_the_optimum(start: [f64; 2]) {
    for (term, limit) in [
        ("compliance = 1", TWISTED),
        ("tip_deflection = 1", TWISTED),
        ("tip_twist = -1", STIFF),
        ("bend_twist_coupling = -1", STIFF),
    ] {
        let objective = format!("optimize.objective.terms={{ {term} }}");
        let run = optimum_of(NAME, &[&objective, limit, &faces(start)]);
        let angles = column(&run, "variables", "final");

        assert_eq!(column(&run, "variables", "initial"), start);
        assert!(angles.iter().all(|angle| (angle - 5.6).abs() < 0.1), "{term}: {angles:?}");
    }
}

#[test]
fn all_formulations_reach_the_optimum_from_straight_fibres() {
    assert_all_formulations_reach_the_optimum([0.0, 0.0]);
}

#[test]
fn all_formulations_reach_the_optimum_from_afar() {
    assert_all_formulations_reach_the_optimum([40.0, 60.0]);
}

#[test]
fn the_beam_bends_and_twists_as_published() {
    let at = |angle| runner().analyze(&published(NAME, &[&faces([angle; 2])])).unwrap();
    let (straight, turned) = (at(0.0), at(5.614));
    assert_close("straight", scalar(&straight, "tip_deflection"), 0.577, 0.005);
    assert_close("deflection", scalar(&turned, "tip_deflection"), 0.666, 0.005);
    assert_close("twist", scalar(&turned, "tip_twist"), 4.0, 0.005);
    let mass = 10.0 * 0.25 * (0.05 * 1800.0 + 0.2 * 100.0);
    assert_close("mass", scalar(&turned, "blade_mass"), mass, 1e-9);
    // A beam without shear deformation bounds the frequencies, far below the thesis's.
    // The lower end of each range is a regression pin.
    for (name, bound) in [("edge_frequencies", 2.97), ("flap_frequencies", 4.63)] {
        let frequency = scalar(&turned, name);
        assert!((0.8 * bound..bound).contains(&frequency), "{name}: {frequency}");
    }
}

#[test]
fn the_coupling_factor_is_higher_still_with_unequal_faces_that_twist_the_wrong_way() {
    let at = |angles| runner().analyze(&published(NAME, &[&faces(angles)])).unwrap();
    let (equal, unequal) = (at([5.614; 2]), at([-7.55, 2.67]));
    assert!(scalar(&unequal, "bend_twist_coupling") > scalar(&equal, "bend_twist_coupling"));
    assert!(scalar(&unequal, "tip_twist") < 0.0);
}

#[test]
fn a_faulty_rectangle_is_refused() {
    for (setting, cause) in [
        ("rectangle.width=0", "mesh 1 needs `layers`, and a positive `width`"),
        ("rectangle.layers=[]", "mesh 1 needs `layers`"),
        ("rectangle.element_size=1e-6", "raise `element_size`"),
        ("rectangle.layers.core.material=balsa", "balsa"),
        ("file=a.msh", "either a `file` or a `rectangle`"),
    ] {
        let message = refusal(NAME, &[&format!("turbine.meshes.0.{setting}")]);
        assert!(message.contains(cause), "{message}");
    }
}
