//! Small files with the flaws and the layouts that published ones have.

use std::path::{Path, PathBuf};

use bladewright_formats::read_turbine;
use bladewright_test_support::assert_close;
use bladewright_turbine::Curve;

use super::*;

fn path(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("../../tests/cases/{name}.yaml"))
}

fn case(name: &str) -> Turbine {
    let turbine = read_turbine(&path(name)).unwrap();
    assert_eq!(turbine.check(), Ok(vec![]), "{name}");
    turbine
}

fn has_note(turbine: &Turbine, words: &str) -> bool {
    turbine.notes.iter().any(|note| note.contains(words))
}

#[test]
fn an_early_hub_and_nacelle_are_read() {
    let turbine = case("early-windio-hub/rotor");
    let radius =
        (turbine.hub_radius + turbine.blade.length.at(1.0)) * turbine.cone.to_radians().cos();
    assert_close("radius", radius, 9.976, 1e-4);
    assert_close("tilt", turbine.tilt, 5.729_578, 1e-6);
    assert_eq!((&turbine.notes, &turbine.assumptions), (&vec![], &vec![]));
    round_trip(&turbine);
}

#[test]
fn the_blade_is_stretched_to_the_stated_diameter() {
    let (turbine, meant) =
        (case("windio-rotor-diameter/rotor"), case("windio-rotor-diameter/same-as-meant"));
    assert_same("length", &turbine.blade.length.values, &meant.blade.length.values);
    assert!(has_note(&turbine, "is 16 m, but hub and reference axis give 20.00 m"));
    assert_eq!((meant.notes.len(), round_trip(&turbine).notes.len()), (0, 0));
}

#[test]
fn a_poisson_ratio_of_a_half_is_lowered() {
    let turbine = case("poisson-half/rotor");
    let coat = turbine.materials.iter().find(|material| material.name == "coat").unwrap();
    assert_eq!(coat.poisson_ratios, [0.499; 3]);
    assert!(has_note(&turbine, "`coat`: a Poisson ratio of 0.5"));
}

#[test]
fn a_laminate_keeps_its_poisson_ratio_in_the_plane() {
    let glass = "name = 'glass', poisson_ratio = 0.533, shear_modulus = [11e9, 4e9, 4e9]";
    let base = path("web-at-tip/accepted");
    let turbine = from_toml(&format!("[turbine]\nbase = {base:?}\nmaterials = [{{ {glass} }}]"));
    let turbine = turbine.unwrap();
    assert_same("ratios", &turbine.materials[0].poisson_ratios, &[0.533, 0.3731, 0.3731]);
    assert!(turbine.check().is_ok() && has_note(&turbine, "through the thickness"));
}

#[test]
fn an_isotropic_shear_modulus_with_the_wrong_exponent_is_replaced() {
    let (typo, right) = (case("isotropic-shear-typo/typo"), case("isotropic-shear-typo/right"));
    for (found, wanted) in typo.materials.iter().zip(&right.materials) {
        assert_close(&found.name, found.shear_moduli[0], wanted.shear_moduli[0], 2e-3);
    }
    assert!(has_note(&typo, "shear modulus of 3.850e10") && right.notes.is_empty());
}

#[test]
fn a_web_that_leaves_the_chord_at_the_tip_is_moved_in() {
    for name in ["web-at-tip/refused", "web-at-tip/accepted"] {
        let turbine = case(name);
        assert_eq!(turbine.blade.sizes(1.0).layers[1].thickness, 0.0);
        assert_close("inboard offset", turbine.blade.webs[0].offset.at(0.5), -0.165, 1e-9);
        assert!(has_note(&turbine, "web `spar` leaves the chord"), "{:?}", turbine.notes);
    }
}

#[test]
fn an_inline_cap_and_web_are_made_to_fit_near_the_tip_only() {
    let fitted = |span: f64| {
        let step = |inner: f64| {
            format!(
                "{{ span = [0, {span}, {}, 1], values = [{inner}, {inner}, 3, 3] }}",
                span + 0.03
            )
        };
        let (offset, width) = (step(0.0), step(0.2));
        let keys = format!(
            "webs = [{{ name = 'spar', offset = {offset} }}]\nlayers = [{{ name = 'cap', material = \
             'glass', thickness = 0.01, side = 'suction', offset = {offset}, width = {width} }}]"
        );
        from_toml(&format!("[turbine]\nbase = {:?}\n{keys}", path("web-at-tip/accepted"))).unwrap()
    };
    let (outer, inner) = (fitted(0.9), fitted(0.4));
    assert_eq!((outer.check(), outer.notes.len()), (Ok(vec![]), 3), "{:?}", outer.notes);
    assert_close("width", outer.blade.layers[2].width.at(1.0), 0.8 * 0.35, 1e-9);
    assert!(inner.check().unwrap()[0].contains("outside the chord"));
}

#[test]
fn faults_of_the_structure_are_listed_together_and_a_study_mends_them() {
    let text = std::fs::read_to_string(path("web-at-tip/accepted")).unwrap();
    let text = text.replace("skin, material: glass", "skin, material: gals");
    let text = text.replace("values: [-0.2, -0.13]", "values: [-0.2]").replace("E: 2.5e+10, ", "");
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("faulty.yaml");
    std::fs::write(&file, text).unwrap();
    let with = |keys: &str| from_toml(&format!("[turbine]\nbase = {file:?}\n{keys}")).unwrap();

    assert_eq!(with("").check_rotor(), Ok(vec![]));
    let message = with("").check_structure().unwrap_err().message;
    let entries =
        ["layers = [{ name = \"skin\"", "webs = [{ name = \"spar\"", "materials = [{ name"];
    assert!(
        message.starts_with("3 faults") && entries.iter().all(|e| message.contains(e)),
        "{message}"
    );

    let others = "webs = [{ name = 'spar', offset = 0 }]\n\
                  materials = [{ name = 'glass', density = 1900, youngs_modulus = 2e10, poisson_ratio = 0.3 }]";
    let mended =
        |key: &str| with(&format!("{others}\nlayers = [{{ name = 'skin', {key} }}]")).check();
    assert_eq!(mended("material = 'glass'"), Ok(vec![]));
    assert!(mended("thickness = 0.01").unwrap_err().message.contains("material does not exist"));
    assert_eq!(with("layers = []").check(), Ok(vec![]));
}

#[test]
fn a_downwind_rotor_is_written_with_positive_angles() {
    let turbine = Turbine { downwind: true, cone: -5.0, tilt: -3.0, ..from_toml(NREL).unwrap() };
    let document = round_trip(&turbine).document.unwrap();
    assert_eq!(document["assembly"]["rotor_orientation"], "Downwind");
    assert_eq!(document["components"]["hub"]["cone_angle"], 5.0);
    assert_eq!(document["components"]["drivetrain"]["outer_shape"]["uptilt"], 3.0);
}

#[test]
fn a_moment_about_another_centre_is_moved_to_the_quarter_chord() {
    let text = std::fs::read_to_string(path("early-windio-hub/rotor")).unwrap();
    let mut turbine = from_yaml(&text.replace("center: 0.25", "center: 0.35")).unwrap();
    // A lift of 0.4, a tenth of the chord behind the quarter chord, turns the nose down.
    assert_close("moment", turbine.airfoils[0].sweeps[0].moment[3], -0.04, 1e-12);
    turbine.airfoils[0].corrected = true;
    round_trip(&round_trip(&turbine));
}

#[test]
fn damping_coefficients_become_the_ratios_of_the_first_modes() {
    let table = "mass = 50, flap_stiffness = 1e8, edge_stiffness = 4e8";
    let beam = from_toml(&format!("[turbine]\nlength = 20\nelastic = {{ {table} }}")).unwrap();
    let text = windio::write(&beam).unwrap();
    let damped =
        text.replace("mu: [0.0, 0.0, 0.0, 0.0, 0.0, 0.0]", "mu: [0, 0, 0, 0.001, 0.003, 0]");
    let [flap, edge, torsion] = from_yaml(&damped).unwrap().blade.damping;
    let frequency = 3.516_015 * f64::sqrt(1e8 / 50.0) / 400.0;
    assert_close("flap", flap.unwrap(), 0.003 * frequency / 2.0, 1e-4);
    assert_close("edge", edge.unwrap(), 0.001 * frequency, 1e-4);
    assert_eq!(torsion, None);
}

#[test]
fn a_joint_a_tower_and_a_climate_are_used_and_the_rest_is_reported() {
    let text = std::fs::read_to_string(path("web-at-tip/accepted")).unwrap();
    let tower = "  tower: {outer_shape_bem: {outer_diameter: {grid: [0, 1], values: [3, 1]}, \
                 reference_axis: {z: {grid: [0, 1], values: [0, 30]}}}}\n  hub:";
    let text = text
        .replace("      webs:", "      joint: {position: 0.7, mass: 12, cost: 90}\n      webs:");
    let text = text.replace("  hub:", tower).replace(", cone_angle: 0.0", ", colour: red");
    let turbine =
        from_yaml(&(text + "environment: {V_mean: 6, weib_shape_parameter: 1.8}\n")).unwrap();
    assert_eq!(turbine.blade.point_masses, [PointMass { span: 0.7, mass: 12.0 }]);
    assert_eq!(turbine.tower_diameter, Some(1.5));
    assert_eq!(
        [turbine.environment.mean_wind, turbine.environment.weibull_shape],
        [6.0, 1.8].map(Some)
    );
    assert_eq!(turbine.assumptions[0].key, "turbine.cone");
    assert!(has_note(&turbine, "joint.cost` = 90") && has_note(&turbine, "`hub.colour` = red"));
    round_trip(&turbine);
}

#[test]
fn a_pointed_tip_and_a_step_are_read() {
    let text = SMALL.replace("[1.2, 1.8, 0.8]", "[1.2, 1.8, 0.]");
    assert!(has_note(&from_yaml(&text).unwrap(), "the chord is zero at the tip"));
    let text = std::fs::read_to_string(path("web-at-tip/accepted")).unwrap().replace(
        "{grid: [0.0, 1.0], values: [0.008, 0.008]}",
        "{grid: [0, 0.5, 0.5, 1], values: [0.008, 0.008, 0.004, 0.004]}",
    );
    let skin: &Curve = &from_yaml(&text).unwrap().blade.layers[0].thickness;
    assert_same("the step", &[skin.at(0.499), skin.at(0.501)], &[0.008, 0.004]);
}
