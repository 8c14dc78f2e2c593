//! Sections laid out from a blade's description, and the check of that description.

mod check;
mod layup;

use bladewright_api::Material;
use bladewright_turbine::airfoil::{Airfoil, AirfoilPosition, naca4};
use bladewright_turbine::layup::{Extent, Layer, Place, Plane, Side, Web};
use bladewright_turbine::{Blade, Curve, Turbine};

const CAP: usize = 1;
const TRAILING_EDGE: usize = 2;
const FILLER: usize = 3;

fn line(root: f64, tip: f64) -> Curve {
    Curve { span: vec![0.0, 1.0], values: vec![root, tip] }
}

fn layer(name: &str, extent: Extent, width: f64) -> Layer {
    let (thickness, width) = (Curve::constant(0.01), Curve::constant(width));
    Layer { name: name.into(), thickness, width, extent, ..Layer::default() }
}

/// A blade from a circle of 4 m to a NACA 4418, with a layer of each kind and one web.
fn turbine() -> Turbine {
    let naca = |digits: &str, thickness| Airfoil {
        name: digits.into(),
        thickness: Some(thickness),
        coordinates: naca4(digits).unwrap(),
        ..Airfoil::default()
    };
    let circle = Airfoil { name: "circle".into(), thickness: Some(1.0), ..Airfoil::default() };
    let flat = Plane { untwisted: true, ..Plane::default() };
    let places = [(0.0, 0), (0.3, 1), (0.6, 2), (1.0, 3)];
    let blade = Blade {
        length: line(0.0, 50.0),
        chord: line(4.0, 2.0),
        twist: line(15.0, -1.0),
        pitch_axis: line(0.5, 0.3),
        airfoils: places.map(|(span, airfoil)| AirfoilPosition { span, airfoil }).into(),
        layers: vec![
            layer("skin", Extent::default(), 0.0),
            Layer {
                offset: Curve::constant(0.1),
                ..layer("cap", Extent::Around(Place::Offset(Side::Suction, flat.clone())), 0.6)
            },
            layer("trailing", Extent::From(Place::TrailingEdge), 0.3),
            layer("filler", Extent::Between(Place::EndOf(TRAILING_EDGE), Place::StartOf(CAP)), 0.0),
            layer("nose", Extent::Around(Place::LeadingEdge), 0.4),
            Layer { web: Some(0), ..layer("core", Extent::default(), 0.0) },
        ],
        webs: vec![Web {
            name: "spar".into(),
            offset: line(0.5, 0.2),
            plane: flat,
            ..Web::default()
        }],
        ..Blade::default()
    };
    let mut turbine = Turbine {
        blades: 3,
        blade,
        airfoils: vec![circle, naca("2440", 0.4), naca("4425", 0.25), naca("4418", 0.18)],
        materials: vec![Material::isotropic("glass", 1900.0, 3e10, 0.3)],
        ..Turbine::default()
    };
    turbine.blade.thickness = turbine.airfoil_thickness();
    turbine
}
