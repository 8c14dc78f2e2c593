use bladewright_turbine::Curve;
use serde_json::Value;

use super::*;

#[test]
fn version_1_comes_back_from_version_2() {
    let back = round_trip(&from_yaml(SMALL).unwrap());
    let document = back.document.as_ref().unwrap();
    assert_eq!(document["components"]["drivetrain"]["outer_shape"]["overhang"], 2.5);
    assert_eq!(document["control"]["max_pitch_limit"], 1.5f64.to_degrees());
    assert_eq!(document["airfoils"][1]["polars"][1]["re_sets"][0]["cl"]["grid"][0], -180.0);
    // An angle of unknown meaning is set aside under the name of its version, and stays there.
    let again = round_trip(&back).document.unwrap();
    let aside = &again["components"]["hub"]["bladewright"]["windio_v1"];
    assert_eq!(aside["components"]["nacelle"]["generator"]["phi"], 1.5);
    assert_alike(
        &again["components"]["blade"]["structure"],
        &document["components"]["blade"]["structure"],
    );
}

/// Asserts that two trees differ by rounding at most.
fn assert_alike(one: &Value, other: &Value) {
    match (one, other) {
        (Value::Object(a), Value::Object(b)) => {
            assert!(a.keys().eq(b.keys()), "{one} became {other}");
            a.iter().for_each(|(key, value)| assert_alike(value, &b[key]));
        }
        (Value::Array(a), Value::Array(b)) => {
            assert_eq!(a.len(), b.len());
            (0..a.len()).for_each(|i| assert_alike(&a[i], &b[i]));
        }
        _ => match one.as_f64().zip(other.as_f64()) {
            Some((a, b)) => assert!((a - b).abs() <= 1e-15 * a.abs().max(1.0), "{a} became {b}"),
            None => assert_eq!(one, other),
        },
    }
}

#[test]
fn an_inline_turbine_keeps_what_windio_cannot_hold() {
    let mut turbine = from_toml(NREL).unwrap();
    turbine.blade.stations = vec![0.1, 0.55, 0.97];
    turbine.blade.sweep = Curve { span: vec![0.0, 0.5, 1.0], values: vec![0.0, 0.0, 1.0] };
    turbine.blade.webs[0].plane.untwisted = true;
    turbine.airfoils[0].corrected = true;
    turbine.materials[0].tensile_strain_limits[0] = Some(0.005);
    turbine.environment.turbulence_class = Some("A+".into());
    turbine.name = "no: \"plain\"\n1e5 # naïve\u{85}".into();
    round_trip(&round_trip(&turbine));
}

#[test]
fn a_bare_beam_keeps_its_step() {
    let table =
        "span = [0, 0.5, 0.5, 1], mass = [9, 9, 4, 4], flap_stiffness = 1e8, edge_stiffness = 3e8";
    let turbine = from_toml(&format!("[turbine]\nlength = 10\nelastic = {{ {table} }}")).unwrap();
    let back = round_trip(&turbine);
    assert_eq!((&back.blade.elastic, back.blade.chord.is_empty()), (&turbine.blade.elastic, true));
}

#[test]
fn published_properties_go_when_the_layup_changes() {
    let mut turbine = from_yaml(SMALL).unwrap();
    let beam = "[turbine]\nlength = 20\nelastic = { mass = 50, flap_stiffness = 1e8, edge_stiffness = 3e8 }";
    turbine.blade.elastic = from_toml(beam).unwrap().blade.elastic;
    let mut published = round_trip(&turbine);
    published.operation.cut_out = Some(20.0);
    assert_eq!(round_trip(&published).blade.elastic, turbine.blade.elastic);
    published.blade.layers[1].thickness.values[0] *= 2.0;
    assert_eq!(round_trip(&published).blade.elastic, []);
}
