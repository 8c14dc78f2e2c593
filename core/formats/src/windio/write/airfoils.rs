//! The airfoil database, and the places on the blade.

use bladewright_api::polar::Sweep;
use bladewright_turbine::Turbine;
use bladewright_turbine::airfoil::Airfoil;
use serde_json::{Map, Value, json};

use super::{entries, set, table, take_entry, unique_names};
use crate::windio::{QUARTER_CHORD, move_moment};

pub(super) fn write(turbine: &Turbine, original: &Turbine, document: &mut Value) {
    let shape = table(document, "components.blade.outer_shape");
    let is_unchanged =
        turbine.airfoils == original.airfoils && turbine.blade.airfoils == original.blade.airfoils;
    if is_unchanged && shape.contains_key("airfoils") {
        return;
    }
    let names = unique_names(turbine.airfoils.iter().map(|airfoil| &*airfoil.name));
    let places = turbine.blade.airfoils.iter().map(|place| {
        let (name, span) = (&names[place.airfoil], place.span);
        json!({ "name": name, "spanwise_position": span, "configuration": ["default"], "weight": [1.0] })
    });
    shape.insert("airfoils".into(), places.collect());

    let mut others = entries(document.get("airfoils"));
    let mut database = Vec::new();
    for (airfoil, name) in turbine.airfoils.iter().zip(&names) {
        let mut entry = take_entry(&mut others, name);
        describe(airfoil, &mut entry);
        database.push(entry);
    }
    document["airfoils"] = database.into_iter().chain(others).collect();
}

/// The polars in use become the configuration `default`, ahead of any others.
fn describe(airfoil: &Airfoil, entry: &mut Map<String, Value>) {
    set(entry, "rthick", airfoil.thickness);
    set(
        entry,
        "coordinates",
        (!airfoil.coordinates.is_empty()).then(|| coordinates(&airfoil.coordinates)),
    );
    let others = entries(entry.get("polars")).into_iter();
    let others =
        others.filter(|polar| polar.get("configuration").is_some_and(|name| name != "default"));
    // The moments go back to the point that the airfoil's other polars are about.
    let centre = entry.get("aerodynamic_center").and_then(Value::as_f64).unwrap_or(QUARTER_CHORD);
    set(entry, "aerodynamic_center", Some(centre));
    let mut sweeps = airfoil.sweeps.clone();
    sweeps.iter_mut().for_each(|sweep| move_moment(sweep, centre - QUARTER_CHORD));
    let sets: Vec<Value> = sweeps.iter().map(polar).collect();
    let own = json!({ "configuration": "default", "re_sets": sets });
    let polars: Value = [own].into_iter().chain(others.map(Value::from)).collect();
    set(entry, "polars", (!airfoil.sweeps.is_empty()).then_some(polars));
}

/// The schema wants `x` from 0 to 1, which the nose of a cambered NACA airfoil just exceeds.
fn coordinates(points: &[[f64; 2]]) -> Value {
    let (low, high) =
        points.iter().fold((f64::MAX, f64::MIN), |(a, b), p| (a.min(p[0]), b.max(p[0])));
    let (nose, chord) = if low < 0.0 || high > 1.0 { (low, high - low) } else { (0.0, 1.0) };
    let (x, y): (Vec<f64>, Vec<f64>) =
        points.iter().map(|[x, y]| ((x - nose) / chord, y / chord)).unzip();
    json!({ "x": x, "y": y })
}

pub(super) fn polar(sweep: &Sweep) -> Value {
    let grid: Vec<f64> = sweep.angles.iter().map(|&angle| degrees(angle)).collect();
    let moment = if sweep.moment.is_empty() { vec![0.0; grid.len()] } else { sweep.moment.clone() };
    json!({
        "re": sweep.reynolds,
        "cl": { "grid": grid, "values": sweep.lift },
        "cd": { "grid": grid, "values": sweep.drag },
        "cm": { "grid": grid, "values": moment },
    })
}

/// Converts an angle to degrees. If it was read from a round number of degrees, that number is
/// restored.
fn degrees(angle: f64) -> f64 {
    let round = (angle.to_degrees() * 1e6).round() / 1e6;
    if round.to_radians() == angle { round } else { angle.to_degrees() }
}
