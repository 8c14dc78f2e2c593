use std::f64::consts::PI;

use bladewright_test_support::assert_close;
use bladewright_turbine::layup::{Extent, Place};

use super::*;

fn small_v2() -> String {
    windio::write(&from_yaml(SMALL).unwrap()).unwrap()
}

#[test]
fn version_1_is_converted_to_degrees_and_rpm() {
    let turbine = from_yaml(SMALL).unwrap();
    assert_eq!(turbine.check(), Ok(vec![]));
    assert_close("twist", turbine.blade.twist.at(0.0), 11.459_156, 1e-7);
    assert_close("cone", turbine.cone, 2.864_789, 1e-7);
    assert_close("rated speed", turbine.operation.max_rotor_speed.unwrap(), 28.647_89, 1e-7);
    assert_eq!((turbine.hub_radius, turbine.environment.wind_class.as_deref()), (1.0, Some("II")));
    assert_eq!(turbine.blade.thickness.values, [1.0, 0.2, 0.2]);
    let wing = &turbine.airfoils[1];
    assert_eq!(wing.sweeps[0].angles, [-PI, -0.2, 0.0, 0.2, PI]);
    assert_same("lift", &wing.sweeps[0].lift, &[0.0, -0.9, 0.25, 1.4, 0.0]);
    assert_eq!(wing.coordinates[1], [0.6, 0.09], "the suction side comes first");
}

#[test]
fn materials_and_layers_are_read_with_their_rules() {
    let turbine = from_yaml(SMALL).unwrap();
    let (glass, layers) = (&turbine.materials[0], &turbine.blade.layers);
    assert_eq!(glass.tensile_strengths, [Some(9e8), Some(5e7), None]);
    assert_eq!([glass.price, glass.waste, glass.fatigue_slope], [2.5, 0.05, 10.0].map(Some));
    assert_eq!(turbine.materials[1].shear_moduli, [4e7; 3]);
    assert_eq!(layers[0].thickness.values, [0.008, 0.002]);
    assert_eq!(layers[3].extent, Extent::From(Place::TrailingEdge));
    assert_eq!(layers[4].extent, Extent::Between(Place::EndOf(3), Place::StartOf(1)));
    // Towards the leading edge is along the arc on the suction side, and against it on the other.
    let angles = [1, 2].map(|cap| layers[cap].fibre_angle.at(0.5).to_radians());
    assert_same("fibre angles", &angles, &[0.25, -0.25]);
}

#[test]
fn polar_configurations_are_mixed_by_their_weights() {
    let one = "spanwise_position: 1.0\n          configuration: [default]\n          weight: [1.0]";
    let two = one.replace("[default]", "[default, rough]").replace("[1.0]", "[0.75, 0.25]");
    let turbine = from_yaml(&small_v2().replace(one, &two)).unwrap();
    let peak =
        |place: usize| turbine.airfoils[turbine.blade.airfoils[place].airfoil].sweeps[0].lift[3];
    assert_same("peak lift", &[peak(1), peak(2)], &[1.4, 1.3]);
    round_trip(&turbine);
}

#[test]
fn listed_arcs_stand_in_for_a_definition_that_is_not_modelled() {
    let turbine =
        from_yaml(&small_v2().replace("anchor_curve: reference_axis", "anchor_curve: TE")).unwrap();
    assert!(turbine.blade.webs[0].offset.is_empty() && turbine.blade.layers[1].width.is_empty());
    assert!(
        turbine.notes.iter().any(|note| note.starts_with("anchor `cap_ss`")),
        "{:?}",
        turbine.notes
    );
    let [defined, listed] = [from_yaml(SMALL).unwrap(), turbine]
        .map(|t| numbers(&Lamination::new(&t).unwrap().layup(0.3, &t.blade.sizes(0.3)).unwrap()));
    assert_same("the section", &defined, &listed);
}

#[test]
fn errors_name_the_file_the_line_and_the_cause() {
    let cases = [
        (
            "[1.2, 1.8, 0.8]",
            "[1.2, wide, 0.8]",
            8,
            "chord.values[1]: expected a number, found \"wide\"",
        ),
        ("[1.2, 1.8, 0.8]", "[1.2, .nan, 0.8]", 8, "expected a number"),
        ("[1.2, 1.8, 0.8]", "[1.2, 1.8]", 8, "has 2 values for 3 grid points"),
        ("[1.2, 1.8, 0.8]", "[1.2, -1.8, 0.8]", 8, "not positive"),
        ("grid: [0., 0.5, 1.]", "grid: [0.5, 0., 1.]", 12, "must ascend"),
        ("      twist:", "      twsit:", 6, "`twist` is missing; is `twsit` meant"),
        ("material: foam\n", "material: faom\n", 38, "no material `faom`; did you mean `foam`?"),
        ("{fixed: tail}", "{fixed: tale}", 40, "no layer `tale`"),
        ("[round, wing, wing]", "[round, wing, fin]", 7, "no airfoil `fin`"),
        ("side: suction", "side: top", 25, "not `top`"),
        ("    orth: 1", "   orth: 1", 77, "not valid YAML"),
    ];
    for (good, bad, line, cause) in cases {
        let message =
            from_yaml(&SMALL.replace(good, bad)).and_then(|t| t.check()).unwrap_err().message;
        let message = message.rsplit("\n- ").next().unwrap();
        assert!(
            message.starts_with(&format!("blade.yaml:{line}: ")) && message.contains(cause),
            "{message}"
        );
    }
    for end in ["airfoils:", "1.8, 0.8]"] {
        let message = from_yaml(&SMALL[..SMALL.find(end).unwrap()]).unwrap_err().message;
        assert!(message.starts_with("blade.yaml:") && message.contains("cut short"), "{message}");
    }
    assert!(from_yaml("a: 1").unwrap_err().message.contains("no windIO turbine"));
}

#[test]
fn aliases_and_nesting_are_limited() {
    let level = |i: usize| format!("a{i}: &a{i} [{}]\n", format!("*a{}, ", i - 1).repeat(10));
    let repeated = "a0: &a0 [1]\n".to_string() + &(1..12).map(level).collect::<String>();
    for content in [repeated, "[".repeat(10_000)] {
        assert!(from_yaml(&content).unwrap_err().message.contains("beyond one of the limits"));
    }
}

#[test]
fn a_file_reads_the_same_however_it_was_saved() {
    let text = SMALL.replace("small rotor", "Rotorblätter");
    let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let saved: [Vec<u8>; 6] = [
        format!("\u{feff}{text}").replace('\n', "\r\n").into(),
        utf16(&format!("\u{feff}{text}")),
        utf16(&text),
        text.chars().map(|c| c as u8).collect(),
        [b"# \x8d\x81\xb0\n", text.as_bytes()].concat(),
        text.replace("name: ", "name:\u{a0}").into(),
    ];
    let (folder, clean) = (tempfile::tempdir().unwrap(), from_yaml(&text));
    for (i, bytes) in saved.iter().enumerate() {
        let path = folder.path().join(format!("pale {i}.YML"));
        std::fs::write(&path, bytes).unwrap();
        assert!(bladewright_formats::read_turbine(&path) == clean, "form {i}");
    }
}
