//! The JSON Schemas of the protocol, generated from the types that are read and written.

use bladewright_api::optimizer::{Batch, Evaluation, Iterate, Optimum, Problem};
use bladewright_api::polar::{PolarRequest, PolarSweeps};
use bladewright_api::stepper::{StepLoads, TimeStep};
use schemars::{JsonSchema, SchemaGenerator};
use serde_json::{Map, Value, json};

use crate::contract::KINDS;
use crate::for_analysis;
use crate::process::Manifest;
use crate::protocol::{Message, Request, VERSION, required_keys};

/// Each schema with its file name: the manifest, the lines, and the calls of each kind.
pub fn schemas() -> Vec<(String, Value)> {
    let mut lines = Parts::default();
    lines.add::<Request>("request").add::<Message>("reply");
    let mut all = vec![
        ("manifest", schemars::schema_for!(Manifest).into()),
        ("lines", lines.finish("the lines that host and program write")),
    ];
    for kind in KINDS {
        let mut parts = Parts::default();
        for_analysis!(kind, |A, Input, Output| {
            parts.add::<Input>("solve.input").add::<Output>("solve.result");
        }, else ());
        match kind {
            "aero" => parts.add::<TimeStep>("step.input").add::<StepLoads>("step.result"),
            "polar" => {
                parts.add::<PolarRequest>("polars.input").add::<PolarSweeps>("polars.result")
            }
            "optimizer" => parts
                .add::<Problem>("minimize.input")
                .add::<Optimum>("minimize.result")
                .add::<Batch>("evaluate.input")
                .add::<Vec<Evaluation>>("evaluate.result")
                .add::<Iterate>("report.input"),
            _ => &mut parts,
        };
        all.push((kind, parts.finish(&format!("the calls of the kind `{kind}`"))));
    }
    all.into_iter().map(|(name, schema)| (format!("protocol-{name}.schema.json"), schema)).collect()
}

#[derive(Default)]
struct Parts {
    generator: SchemaGenerator,
    properties: Map<String, Value>,
}

impl Parts {
    fn add<T: JsonSchema>(&mut self, name: &str) -> &mut Self {
        self.properties.insert(name.into(), self.generator.subschema_for::<T>().into());
        self
    }

    fn finish(mut self, subject: &str) -> Value {
        let mut records = self.generator.take_definitions(true);
        for (name, record) in &mut records {
            // Defaults are all zero or empty, and written out they would double the file.
            let fields = record.get_mut("properties").and_then(Value::as_object_mut);
            for field in fields.into_iter().flat_map(Map::values_mut) {
                field.as_object_mut().map(|field| field.shift_remove("default"));
            }
            if !required_keys(name).is_empty() {
                record["required"] = json!(required_keys(name));
            }
        }
        json!({
            "$schema": "https://json-schema.org/draft/2020-12/schema",
            "title": format!("Bladewright process protocol {VERSION}: {subject}"),
            "properties": self.properties,
            "$defs": records,
        })
    }
}
