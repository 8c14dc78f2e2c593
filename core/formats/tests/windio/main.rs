//! Turbines from windIO files and from study files, and the windIO files written from them.

mod inline;
mod properties;
mod published;
mod reading;
mod writing;

use bladewright_api::Result;
use bladewright_api::data::numbers;
use bladewright_formats::inline::InlineTurbine;
use bladewright_formats::text::Text;
use bladewright_formats::windio;
use bladewright_test_support::Checked;
use bladewright_test_support::samples::WINDIO_1 as SMALL;
use bladewright_turbine::Turbine;
use bladewright_turbine::layup::Lamination;

const NREL: &str = include_str!("../../../../docs/examples/nrel5mw-turbine.toml");

fn from_yaml(content: &str) -> Result<Turbine> {
    windio::read(&Text::new("blade.yaml", content))
}

fn from_study(study: &Text) -> Result<Turbine> {
    #[derive(serde::Deserialize)]
    struct Study {
        turbine: InlineTurbine,
    }
    let parsed = toml::from_str::<Study>(&study.content);
    parsed.map_err(|error| bladewright_api::Error::input(error.to_string()))?.turbine.build(study)
}

fn from_toml(content: &str) -> Result<Turbine> {
    from_study(&Text::new("study.toml", content))
}

/// The largest difference between two lists, which is relative for numbers above one.
#[track_caller]
fn difference(one: &[f64], other: &[f64]) -> f64 {
    one.iter().paired(other).map(|(a, b)| (a - b) / a.abs().max(1.0)).worst()
}

#[track_caller]
fn assert_same(what: &str, one: &[f64], other: &[f64]) {
    assert!(difference(one, other) <= 1e-12, "{what}: {one:?} became {other:?}");
}

/// Writes a turbine and reads it back, asserting that an analysis would see the same one.
fn round_trip(turbine: &Turbine) -> Turbine {
    let (back, change) = measured_round_trip(turbine);
    assert!(change <= 1e-12, "a section or a polar changed by {change:e}");
    back
}

/// The turbine read back, and the largest change in the numbers of its sections and polars.
fn measured_round_trip(turbine: &Turbine) -> (Turbine, f64) {
    let mut changes = Vec::new();
    let back = from_yaml(&windio::write(turbine).unwrap()).unwrap();
    back.check().unwrap();
    let (a, b) = (&turbine.blade, &back.blade);
    let rotor =
        |t: &Turbine| (t.name.clone(), t.blades, t.hub_radius, t.hub_height, t.cone, t.tilt);
    assert_eq!(rotor(turbine), rotor(&back));
    assert_eq!((&turbine.operation, &turbine.environment), (&back.operation, &back.environment));
    assert_eq!(
        (&turbine.materials, &a.stations, &a.meshes),
        (&back.materials, &b.stations, &b.meshes)
    );
    let laminations = [turbine, &back].map(|turbine| Lamination::new(turbine).unwrap());
    let grids =
        a.layers.iter().map(|layer| &layer.thickness).chain([&a.chord, &a.twist, &a.length]);
    for &span in grids.flat_map(|curve| &curve.span).chain(&a.stations) {
        let all = |i: usize, blade: &bladewright_turbine::Blade| {
            let (sizes, axis) = (blade.sizes(span), [&blade.prebend, &blade.sweep, &blade.length]);
            let layup = laminations[i].layup(span, &sizes).unwrap();
            [numbers(&sizes), numbers(&layup), axis.map(|curve| curve.at(span)).into()].concat()
        };
        changes.push(difference(&all(0, a), &all(1, b)));
    }
    assert_eq!(a.airfoils.len(), b.airfoils.len());
    // A bare beam has no airfoils.
    for (i, one) in a.airfoils.iter().enumerate() {
        let other = &b.airfoils[i];
        assert_eq!(one.span, other.span);
        let (one, other) = (&turbine.airfoils[one.airfoil], &back.airfoils[other.airfoil]);
        assert_eq!(
            (one.thickness, one.corrected, &one.model),
            (other.thickness, other.corrected, &other.model)
        );
        let [one, other] = [one, other].map(|airfoil| -> Vec<f64> {
            let columns = airfoil
                .sweeps
                .iter()
                .map(|s| [&[s.reynolds], &*s.angles, &s.lift, &s.drag, &s.moment].concat());
            columns.flatten().collect()
        });
        // An airfoil whose polars a model makes has no tables.
        if !(one.is_empty() && other.is_empty()) {
            changes.push(difference(&one, &other));
        }
    }
    (back, changes.into_iter().worst())
}
