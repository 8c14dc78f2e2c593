//! What a HAWC2 model holds besides the blade's shape: the rotor's place, masses and operation.

use bladewright_formats::export;
use bladewright_turbine::{Curve, PointMass, Turbine};
use proptest::option::of;
use proptest::prelude::*;

use super::properties::{analysed, assert_same, read_back, turbine};

#[test]
fn euler_parameters_give_the_rotor_that_euler_angles_give() {
    let case = concat!(env!("CARGO_MANIFEST_DIR"), "/../cases/hawc2-euler-parameters");
    let [angles, parameters] = ["angles.htc", "parameters.htc"].map(|file| {
        let turbine = bladewright_formats::read_turbine(format!("{case}/{file}").as_ref()).unwrap();
        Turbine { name: String::new(), ..turbine }
    });
    assert_eq!((parameters.cone, parameters.tilt), (5.0, 6.0));
    assert_eq!(parameters.operation.fixed_pitch, None);
    assert!(parameters == angles);
}

prop_compose! {
    fn any_turbine()(
        numbers in prop::array::uniform12(-1.0..1.0f64),
        (blades, downwind, overhang) in (1..6_usize, any::<bool>(), 1.0..15.0),
        (tower_diameter, fixed_speed, fixed_pitch) in (of(1.0..9.0), of(5.0..20.0), any::<bool>()),
        (pitch, density, shear) in (-5.0..10.0, 0.9..1.3, 0.0..0.3),
        masses in prop::collection::vec((prop_oneof![0.0..1.0, Just(0.0), Just(1.0)], 1.0..500.0), 0..4),
        damping in prop::array::uniform3(of(0.001..0.05)),
        switches in any::<[bool; 2]>(),
        pitch_axis in 0.25..0.5,
    ) -> Turbine {
        let mut given = Turbine { blades, downwind, tower_diameter, ..turbine("rotor", numbers, 0.0) };
        given.overhang = Some(overhang);
        given.blade.pitch_axis = Curve::constant(pitch_axis);
        given.blade.point_masses = masses.iter().map(|&(span, mass)| PointMass { span, mass }).collect();
        given.blade.damping = damping;
        (given.operation.fixed_speed, given.operation.fine_pitch) = (fixed_speed, Some(pitch));
        given.operation.fixed_pitch = fixed_pitch.then_some(true);
        (given.environment.air_density, given.environment.shear) = (Some(density), Some(shear));
        [given.aerodynamics.tip_loss, given.aerodynamics.dynamic_stall] = switches.map(Some);
        given
    }
}

#[track_caller]
fn assert_alike(found: Option<f64>, given: Option<f64>, tolerance: f64) {
    let error = (found.unwrap_or_default() - given.unwrap_or_default()).abs();
    assert!(found.is_some() == given.is_some() && error <= tolerance, "{found:?} for {given:?}");
}

proptest! {
    #![proptest_config(bladewright_test_support::seeded(32))]

    #[test]
    fn any_turbine_reads_back_the_same(given in any_turbine()) {
        let files = export::hawc2(&analysed(&given)).unwrap();
        for main in ["rotor.htc", "rotor_classic.htc"] {
            let found = read_back(files.clone(), main);
            assert_same(main, &found, &given, 1e-8);
            prop_assert_eq!(found.downwind, given.downwind);
            prop_assert_eq!(&found.environment, &given.environment);
            prop_assert_eq!(&found.aerodynamics, &given.aerodynamics);
            prop_assert_eq!(found.operation.fixed_pitch, given.operation.fixed_pitch);
            assert_alike(found.overhang, given.overhang, 1e-8);
            assert_alike(found.tower_diameter, given.tower_diameter, 1e-8);
            assert_alike(found.operation.fixed_speed, given.operation.fixed_speed, 1e-8);
            assert_alike(found.operation.fine_pitch, given.operation.fine_pitch, 1e-8);
            // Spans are measured along the half chords, which moves them a little.
            for (own, ratio) in found.blade.damping.into_iter().zip(given.blade.damping) {
                assert_alike(own, ratio, 0.005 * ratio.unwrap_or_default());
            }
            prop_assert_eq!(found.blade.point_masses.len(), given.blade.point_masses.len());
            for (own, point) in found.blade.point_masses.iter().zip(&given.blade.point_masses) {
                assert_alike(Some(own.mass), Some(point.mass), 1e-8);
                assert_alike(Some(found.blade.length.at(own.span)), Some(given.blade.length.at(point.span)), 1e-8);
            }
            prop_assert!(matches!(&found.notes[..], [note] if note.contains("rigid")), "{:?}", found.notes);
        }
    }
}
