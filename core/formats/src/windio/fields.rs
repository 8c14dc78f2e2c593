//! Reports the fields of a document that are not used, by the table `fields/windio.txt`.

use std::collections::HashSet;
use std::sync::LazyLock;

use bladewright_turbine::Turbine;
use serde_json::Value;

use crate::fields::{Field, FieldTable};

static TABLE: LazyLock<FieldTable> =
    LazyLock::new(|| FieldTable::parse(include_str!("../../fields/windio.txt")));

const TOP: &str = "the top level";
/// The tables of a document that have a heading of their own.
const PARTS: [&str; 7] =
    ["assembly", "components", "blade", "airfoils", "materials", "control", "environment"];

/// The warnings for a document. Airfoils and materials that are not on the blade do not count.
pub(super) fn report(document: &Value, turbine: &Turbine) -> Vec<String> {
    let materials = turbine.blade.layers.iter().filter_map(|l| turbine.materials.get(l.material));
    let names = materials.map(|m| &*m.name).chain(turbine.airfoils.iter().map(|a| &*a.name));
    let names: HashSet<&str> = names.collect();
    TABLE.report(&fields(document, &|name| names.contains(name)))
}

/// Each distinct field and value of a document.
fn fields(document: &Value, is_in_use: &dyn Fn(&str) -> bool) -> Vec<Field> {
    let (mut found, mut seen) = (Vec::new(), HashSet::new());
    collect(document, TOP, "", is_in_use, &mut found);
    found.retain(|field| seen.insert((field.part, field.name.clone(), field.value.clone())));
    found
}

/// Descends to the first name that the table knows, which stands for all that is inside it.
fn collect(
    value: &Value,
    part: &'static str,
    name: &str,
    is_in_use: &dyn Fn(&str) -> bool,
    found: &mut Vec<Field>,
) {
    let is_known = !name.is_empty() && TABLE.treatment(part, name).is_some();
    match value {
        Value::Null => {}
        Value::Array(items) if !is_known && items.iter().all(Value::is_object) => {
            let counts =
                |item: &&Value| !name.is_empty() || item["name"].as_str().is_none_or(is_in_use);
            items
                .iter()
                .filter(counts)
                .for_each(|item| collect(item, part, name, is_in_use, found));
        }
        Value::Object(map) if !is_known && !map.contains_key("values") => {
            for (key, inside) in map {
                let has_parts = name.is_empty() && [TOP, "components"].contains(&part);
                let own = PARTS.into_iter().find(|own| has_parts && own.eq_ignore_ascii_case(key));
                let path = if name.is_empty() { key.clone() } else { format!("{name}.{key}") };
                let (part, path) = own.map_or((part, &*path), |own| (own, ""));
                collect(inside, part, path, is_in_use, found);
            }
        }
        _ => found.push(Field { part, name: name.into(), value: summary(value) }),
    }
}

fn summary(value: &Value) -> String {
    match value.get("values").unwrap_or(value) {
        Value::String(text) => text.split_whitespace().collect::<Vec<_>>().join(" "),
        Value::Object(_) => "a table".into(),
        Value::Array(items) => match items.iter().map(Value::as_f64).collect::<Option<Vec<_>>>() {
            None => "a list".into(),
            Some(numbers) => {
                let [low, high] = [f64::min, f64::max]
                    .map(|pick| numbers.iter().copied().reduce(pick).unwrap_or(0.0));
                if low == high { low.to_string() } else { format!("{low:.3e} to {high:.3e}") }
            }
        },
        other => other.to_string(),
    }
}

#[cfg(test)]
mod tests {
    use bladewright_test_support::{reference, samples};
    use serde_json::json;

    use super::*;
    use crate::text::Text;
    use crate::windio::node::parse;

    fn unknown(document: &Value) -> Vec<String> {
        let all = fields(document, &|_| true).into_iter();
        let unknown = all.filter(|field| TABLE.treatment(field.part, &field.name).is_none());
        unknown.map(|field| format!("{}: {}", field.part, field.name)).collect()
    }

    fn load(name: &str) -> Value {
        parse(&Text::read(&reference(&format!("turbines/{name}.yaml"))).unwrap()).unwrap()
    }

    /// Adds to a document every field that a part of a schema has.
    fn fill(document: &mut Value, part: &Value, schema: &Value) {
        let target = part["$ref"].as_str().and_then(|path| schema.pointer(&path[1..]));
        let choices = ["oneOf", "anyOf", "allOf"].map(|key| part[key].as_array());
        let inner = ["items", "then", "else"].map(|key| part.get(key));
        for other in
            choices.into_iter().flatten().flatten().chain(inner.into_iter().flatten()).chain(target)
        {
            fill(document, other, schema);
        }
        for (key, inside) in part["properties"].as_object().into_iter().flatten() {
            if !document.is_object() {
                *document = json!({});
            }
            fill(document.as_object_mut().unwrap().entry(key).or_insert(json!(1)), inside, schema);
        }
    }

    #[test]
    fn the_manual_has_the_table() {
        let page = concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/fields/windio.md");
        TABLE.check_page("The fields of windIO", page.as_ref()).unwrap();
    }

    #[test]
    fn the_sample_has_only_known_fields_and_a_misspelt_one_is_found() {
        let mut document = parse(&Text::new("sample", samples::WINDIO_1)).unwrap();
        assert_eq!(unknown(&document), [""; 0]);
        document["components"]["blade"]["outer_shape_bem"]["rthik"] = json!({ "values": [1] });
        assert_eq!(unknown(&document), ["blade: outer_shape_bem.rthik"]);
    }

    #[test]
    #[ignore = "needs the reference data"]
    fn every_field_of_both_schemas_is_known() {
        for version in ["1.0", "2.1.1"] {
            let schema = load(&format!("windio-schema/turbine_schema_v{version}"));
            let mut document = json!({});
            fill(&mut document, &schema, &schema);
            assert!(fields(&document, &|_| true).len() > 100);
            assert_eq!(unknown(&document), [""; 0], "version {version}");
        }
    }

    #[test]
    #[ignore = "needs the reference data"]
    fn every_field_of_the_published_turbines_is_known() {
        let mut names = ["BAR_URC", "pynumad/blade", "iea10/yaml/IEA-10-198-RWT"]
            .map(|name| format!("as-saved/{name}"))
            .to_vec();
        for version in ["v1", "v2", "v2-official"] {
            let turbines = ["IEA-15-240-RWT", "IEA-22-280-RWT", "nrel5mw"].into_iter();
            let count = if version == "v2-official" { 2 } else { 3 };
            names.extend(turbines.take(count).map(|name| format!("windio-{version}/{name}")));
        }
        for name in names {
            assert_eq!(unknown(&load(&name)), [""; 0], "{name}");
        }
    }
}
