//! From a turbine to a windIO document of version 2.

mod airfoils;
mod elastic;
mod layup;
mod materials;
mod rotor;
mod upgrade;
mod yaml;

use bladewright_api::Result;
use bladewright_turbine::{Blade, Curve, Turbine};
use serde_json::{Map, Value, json};

use super::{Node, Version, common_grid, extension, read};
use crate::text::Text;
pub(super) use layup::{is_windio_plane, side_name};

/// Writes a turbine, which must have passed its check, as windIO version 2.
///
/// What the turbine's own windIO document holds beside the rotor is kept. Published elastic
/// properties are dropped if the layup that they describe has changed.
pub fn write(turbine: &Turbine) -> Result<String> {
    let label = Text::new("the turbine as windIO", "");
    let (mut document, mut original, mut unconverted) =
        (json!({}), Turbine::default(), Value::Null);
    if let Some(source) = &turbine.document {
        let root = Node::root(source, &label);
        original = read::turbine(&root)?;
        original.repair();
        (document, unconverted) = match Version::of(&root) {
            Version::One => upgrade::upgrade(&root)?,
            Version::Two => {
                let kept = root.find(extension::KEYS).map(|node| node.value["windio_v1"].clone());
                (Value::clone(source), kept.unwrap_or_default())
            }
        };
    }
    if document["windIO_version"].is_null() {
        table(&mut document, "").shift_insert(0, "windIO_version".into(), "2.0".into());
    }
    document["name"] = turbine.name.as_str().into();
    rotor::write(turbine, &original, &mut document);
    write_planform(&turbine.blade, table(&mut document, "components.blade"));
    airfoils::write(turbine, &original, &mut document);
    let materials = materials::write(turbine, &original, &mut document);
    layup::write(turbine, &materials, &mut document)?;
    elastic::write(turbine, &original, &mut document);
    elastic::write_point_masses(&turbine.blade, table(&mut document, "components.blade"));
    if turbine.blade != original.blade {
        table(&mut document, "").shift_remove("outputs");
    }

    table(&mut document, "components.hub").shift_remove("bladewright");
    let mut extra = extension::write(turbine, &read::turbine(&Node::root(&document, &label))?);
    if !unconverted.is_null() {
        extra.insert("windio_v1".into(), unconverted);
    }
    if !extra.is_empty() {
        *table(&mut document, extension::KEYS) = extra;
    }
    Ok(yaml::to_string(&document))
}

fn write_planform(blade: &Blade, node: &mut Map<String, Value>) {
    let or_one =
        |given: &Curve| if given.is_empty() { Curve::constant(1.0) } else { given.clone() };
    let chord = or_one(&blade.chord);
    // windIO gives the pitch axis in metres, as its product with the chord. If the chord has points
    // that the pitch axis lacks, the product is written at the points of every curve, so that it
    // reads back unchanged at all of them.
    let mut grid = blade.pitch_axis.span.clone();
    if common_grid([&grid, &chord.span]).len() > grid.len() {
        grid = common_grid([&grid, &chord.span, &all_spans(blade)]);
    }
    let offset = Curve::sampled(grid, |span| blade.pitch_axis.at(span) * chord.at(span));
    let axis =
        json!({ "x": curve(&blade.prebend), "y": curve(&blade.sweep), "z": curve(&blade.length) });
    node.insert("reference_axis".into(), axis);
    let shape = table(node.entry("outer_shape").or_insert(Value::Null), "");
    shape.insert("chord".into(), curve(&chord));
    shape.insert("twist".into(), curve(&blade.twist));
    shape.insert("rthick".into(), curve(&or_one(&blade.thickness)));
    shape.insert("section_offset_y".into(), curve(&offset));
}

/// Every span at which the blade has a station or one of its sizes is given.
fn all_spans(blade: &Blade) -> Vec<f64> {
    let planform = [&blade.chord, &blade.twist, &blade.thickness, &blade.pitch_axis];
    let axis = [&blade.length, &blade.prebend, &blade.sweep];
    let layers =
        blade.layers.iter().flat_map(|l| [&l.thickness, &l.fibre_angle, &l.width, &l.offset]);
    let webs = blade.webs.iter().map(|web| &web.offset);
    let curves = planform.into_iter().chain(axis).chain(layers).chain(webs);
    common_grid(curves.map(|curve| &curve.span).chain([&blade.stations]))
}

/// A curve as `grid` and `values`. An empty one is zero.
pub(super) fn curve(curve: &Curve) -> Value {
    if curve.is_empty() {
        return json!({ "grid": [0.0, 1.0], "values": [0.0, 0.0] });
    }
    json!({ "grid": curve.span, "values": curve.values })
}

/// The table at keys joined by dots, which is created if it is missing. Letter case is ignored.
fn table<'a>(value: &'a mut Value, keys: &str) -> &'a mut Map<String, Value> {
    let Value::Object(map) = value else {
        *value = json!({});
        return table(value, keys);
    };
    let (key, rest) = keys.split_once('.').unwrap_or((keys, ""));
    if key.is_empty() {
        return map;
    }
    let spelled = map.keys().find(|name| name.eq_ignore_ascii_case(key)).cloned();
    table(map.entry(spelled.unwrap_or_else(|| key.into())).or_insert(Value::Null), rest)
}

/// Sets a key, or removes it for a value of `None`.
fn set(table: &mut Map<String, Value>, key: &str, value: Option<impl Into<Value>>) {
    match value {
        Some(value) => table.insert(key.into(), value.into()),
        None => table.shift_remove(key),
    };
}

/// The entries of a list of tables that may be absent.
fn entries(list: Option<&Value>) -> Vec<Map<String, Value>> {
    let items = list.and_then(Value::as_array).into_iter().flatten();
    items.filter_map(|item| item.as_object().cloned()).collect()
}

/// Takes the entry of this name out of a list, or makes one.
fn take_entry(entries: &mut Vec<Map<String, Value>>, name: &str) -> Map<String, Value> {
    let is_it = |entry: &Map<String, Value>| match entry.get("name") {
        Some(Value::Number(number)) => number.to_string().as_str() == name,
        other => other.is_some_and(|other| other == name),
    };
    let mut entry = entries.iter().position(is_it).map(|i| entries.remove(i)).unwrap_or_default();
    entry.insert("name".into(), name.into());
    entry
}

/// Makes names unique by adding a number to each repeated one.
fn unique_names<'a>(names: impl IntoIterator<Item = &'a str>) -> Vec<String> {
    let mut unique: Vec<String> = Vec::new();
    for name in names {
        let mut candidates =
            [name.to_string()].into_iter().chain((2..).map(|n| format!("{name}_{n}")));
        let free = candidates.find(|candidate| !unique.contains(candidate));
        unique.extend(free);
    }
    unique
}
