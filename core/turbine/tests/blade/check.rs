use bladewright_api::make;
use bladewright_api::polar::Sweep;
use bladewright_turbine::{ElasticSection, PointMass};

use super::*;

type Case = (fn(&mut Turbine), &'static str);

fn checked(change: fn(&mut Turbine)) -> bladewright_api::Result<Vec<String>> {
    let mut turbine = turbine();
    change(&mut turbine);
    turbine.check()
}

fn polar(angles: [f64; 3]) -> Vec<Sweep> {
    vec![make!(Sweep { angles: angles.into(), lift: vec![-0.8, 0.3, 1.3], drag: vec![0.01; 3] })]
}

#[test]
fn a_sound_blade_and_a_bare_beam_pass_quietly() {
    assert_eq!(turbine().check(), Ok(vec![]));
    let blade = Blade { length: line(0.0, 1.0), ..Blade::default() };
    assert_eq!(Turbine { blade, ..Turbine::default() }.check(), Ok(vec![]));
}

#[test]
fn the_impossible_is_refused() {
    let cases: [Case; 19] = [
        (|t| t.blade.chord.span.reverse(), "chord: the spans must ascend"),
        (|t| t.blade.twist.values[1] = f64::NAN, "twist at span 1.000"),
        (|t| t.blade.twist.values.clear(), "2 spans have 0 values"),
        (|t| t.blade.chord.values[1] = 0.0, "not positive"),
        (|t| t.blade.chord.values[0] = 4000.0, "not mm"),
        (|t| t.blade.length.values[1] = 50_000.0, "not mm"),
        (|t| t.blade.thickness.values[0] = 100.0, "per cent"),
        (|t| t.blade.layers[CAP].thickness = Curve::constant(40.0), "not mm"),
        (|t| t.blade.layers[CAP].material = 7, "material does not exist"),
        (|t| t.blade.layers[CAP].web = Some(7), "web does not exist"),
        (|t| t.blade.layers[CAP].name = "skin".into(), "two layers are named `skin`"),
        (|t| t.blade.layers[CAP].extent = Extent::From(Place::EndOf(FILLER)), "tied to itself"),
        (|t| t.blade.airfoils[1].airfoil = 9, "no airfoil exists"),
        (|t| t.airfoils[1].coordinates.truncate(40), "airfoil `2440`: the coordinates"),
        (|t| t.airfoils[1].sweeps = polar([-10.0, 0.0, 10.0]), "degrees given for radians"),
        (|t| t.materials[0].poisson_ratios = [0.6; 3], "not positive definite"),
        (|t| t.blade.elastic = vec![ElasticSection::default()], "not positive definite"),
        (|t| t.operation.efficiency = Some(94.0), "not per cent"),
        (|t| t.hub_height = Some(30.0), "hub height"),
    ];
    for (change, expected) in cases {
        let message = checked(change).unwrap_err().message;
        assert!(message.contains(expected), "{expected}: {message}");
    }
}

#[test]
fn every_fault_is_listed_with_its_key_and_the_rotor_is_checked_apart() {
    let mut turbine = turbine();
    turbine.materials[0].density = -1.0;
    turbine.blade.point_masses = vec![PointMass { span: 2.0, mass: 1.0 }];
    assert_eq!(turbine.check_rotor(), Ok(vec![]));
    assert!(turbine.check_structure().unwrap_err().message.starts_with("2 faults"));
    (turbine.cone, turbine.blade.chord.values[1]) = (80.0, 0.0);
    let message = turbine.check().unwrap_err().message;
    for key in ["chord", "cone", "materials", "point_masses"] {
        assert!(message.contains(&format!("(set `turbine.{key}")), "{message}");
    }
}

#[test]
fn the_usual_slips_are_warned_of() {
    let cases: [Case; 10] = [
        (|t| t.materials[0].shear_moduli = [1e9; 3], "is not E / (2 (1 + nu))"),
        (|t| t.blade.webs[0].offset = line(0.0, 2.0), "web `spar` at span"),
        (|t| t.blade.twist = t.blade.twist.map(f64::to_radians), "radians"),
        (|t| t.cone = 0.0436, "radians"),
        (|t| t.blade.layers[0].fibre_angle = Curve::constant(0.3491), "radians"),
        (|t| t.airfoils[1].sweeps = polar([-0.003, 0.0, 0.003]), "radians"),
        (|t| t.operation.max_rotor_speed = Some(1.27), "rad/s"),
        (|t| t.operation.rated_power = Some(3000.0), "kW"),
        (|t| t.materials[0] = Material::isotropic("glass", 1900.0, 30.0, 0.3), "GPa"),
        (|t| t.materials[0].tensile_strengths[0] = Some(600.0), "MPa"),
    ];
    for (change, expected) in cases {
        let warnings = checked(change).unwrap();
        assert!(warnings.len() == 1 && warnings[0].contains(expected), "{expected}: {warnings:?}");
    }
}
