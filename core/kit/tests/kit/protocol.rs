use std::io::{BufRead, BufReader, Write, pipe};
use std::path::Path;

use bladewright_abi::host::Provider;
use bladewright_api::{Error, Result};
use bladewright_kit::check::{self, Check, Verdict, serve};
use bladewright_models::process::{Trials, load_manifest};
use bladewright_models::protocol::{Host, Service, providers};
use bladewright_models::schemas;
use serde_json::{Value, json};

use crate::conformance::{assert_conform, linked};

/// Serves the templates over pipes, and lets `spoil` change each result on its way.
struct Piped {
    spoil: fn(&Value, &mut Value),
}

impl Service for Piped {
    fn call(&self, request: Value, host: Host) -> Result<Value> {
        let ((from_host, mut requests), (replies, mut to_host)) =
            (pipe().unwrap(), pipe().unwrap());
        std::thread::spawn(move || {
            let models = Ok(linked(|name| name == "my-model"));
            serve(&models, &mut BufReader::new(from_host), &mut to_host)
        });
        let mut send = |line: &Value| requests.write_all(format!("{line}\n").as_bytes()).unwrap();
        send(&request);
        for line in BufReader::new(replies)
            .lines()
            .map(|line| line.unwrap())
            .filter(|line| !line.is_empty())
        {
            let mut message: Value = serde_json::from_str(&line).unwrap();
            if message.get("call").is_some() {
                send(&json!({ "result": host(message)? }));
            } else if let Some(error) = message.get("error") {
                return Err(serde_json::from_value::<Error>(error.clone()).unwrap());
            } else {
                (self.spoil)(&request, &mut message["result"]);
                return Ok(message["result"].take());
            }
        }
        unreachable!("the server answers every request")
    }
}

#[test]
fn every_kind_conforms_through_json() {
    let models = providers(Piped { spoil: |_, _| () }, None).unwrap();
    assert_eq!(models.len(), 7);
    assert_conform(&models);
}

/// The checks that the template of a kind fails once its results are spoilt.
fn failed_checks(kind: &str, spoil: fn(&Value, &mut Value)) -> Vec<Check> {
    let mut models = providers(Piped { spoil }, None).unwrap();
    models.retain(|model| model.descriptor.kind == kind);
    let findings = check::models(&models, None, &json!({})).unwrap().into_iter();
    findings.filter(|f| matches!(f.verdict, Verdict::Failed(_))).map(|f| f.check).collect()
}

fn scale(result: &mut Value, pointer: &str, factor: f64) {
    if let Some(number) = result.pointer_mut(pointer).filter(|value| value.is_number()) {
        *number = (number.as_f64().unwrap() * factor).into();
    }
}

#[test]
fn a_derivative_that_is_one_per_cent_out_in_one_lane_is_found() {
    let failed = failed_checks("section", |_, result| scale(result, "/stiffness/4/4/7", 1.01));
    assert_eq!(failed, [Check::Tangents]);
}

#[test]
fn wrong_physics_is_found_in_each_kind_that_has_a_closed_form() {
    type Spoil = fn(&Value, &mut Value);
    let cases: [(&str, Spoil); 6] = [
        ("aero", |_, result| scale(result, "/points/0/torque", 3.0)),
        ("polar", |_, result| scale(result, "/sweeps/0/lift/15", 3.0)),
        ("section", |_, result| scale(result, "/stiffness/5/5", 0.5)),
        ("structure", |_, result| scale(result, "/cases/0/forces/0/4", -1.0)),
        ("failure", |_, result| scale(result, "/verdicts/1/index", 0.9)),
        ("optimizer", |_, result| scale(result, "/point/0", 1.5)),
    ];
    for (kind, spoil) in cases {
        assert!(failed_checks(kind, spoil).contains(&Check::ClosedForm), "{kind}");
    }
}

#[test]
fn a_model_that_remembers_its_calls_is_found() {
    use std::sync::atomic::{AtomicU32, Ordering};
    static CALLS: AtomicU32 = AtomicU32::new(0);
    let failed = failed_checks("metric", |_, result| {
        let drift = 1e-12 * f64::from(CALLS.fetch_add(1, Ordering::Relaxed));
        scale(result, "/responses/0/values/0", 1.0 + drift);
    });
    assert!(failed.contains(&Check::Repeatable) && failed.contains(&Check::Threads), "{failed:?}");
}

const MANIFEST: &str = r#"protocol = 1
command = ["never-started"]
[[models]]
kind = "section"
name = "box"
version = "1"
summary = "A box"
options.cells = { default = 2, description = "The number of cells" }
interface.parameters = [{ name = "wall", unit = "m", span = [0, 1], values = [0.02, 0.01] }]
"#;

fn manifest(text: &str) -> Result<Provider> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("box.plugin.toml");
    std::fs::write(&path, text).unwrap();
    load_manifest(&path, &Trials::default()).map(|mut models| models.remove(0))
}

#[test]
fn a_manifest_fills_in_and_checks_options_without_its_program() {
    let model = manifest(&format!("\u{feff}{}", MANIFEST.replace('\n', "\r\n"))).unwrap();
    let made = model.create(json!({ "wall": 0.5 })).unwrap();
    assert_eq!(made.options, json!({ "cells": 2, "wall": 0.5 }));
    assert_eq!(made.interface.parameters[0].values, [0.5, 0.5]);
    let refusal = |options| model.create(options).err().unwrap().message;
    assert!(refusal(json!({ "cell": 3 })).contains("unknown key `cell`"));
    assert!(refusal(json!({ "cells": "two" })).contains("cells: expected a value like 2"));
    assert!(refusal(json!({ "wall": { "span": [0], "values": [] } })).starts_with("wall:"));
}

#[test]
fn a_faulty_manifest_is_refused_with_its_cause() {
    for (right, wrong, cause) in [
        ("protocol = 1", "protocol = 2\nnew_key = 0", "written for protocol 2"),
        ("summary", "sumary", "line 7: unknown field `sumary`"),
        ("\"section\"", "\"sections\"", "the kind `sections`"),
        ("[\"never-started\"]", "[]", "`command` is empty"),
        ("[[models]]", "timeout = -1\n[[models]]", "`timeout` must be positive"),
        ("interface.parameters", "interface.parameter", "unknown field `parameter`"),
    ] {
        let message = manifest(&MANIFEST.replace(right, wrong)).err().unwrap().message;
        assert!(message.contains("box.plugin.toml") && message.contains(cause), "{message}");
    }
}

#[test]
fn the_published_schemas_are_current() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../schemas");
    for (name, schema) in schemas() {
        let (path, text) = (folder.join(&name), format!("{schema:#}\n"));
        if std::env::var_os("BLADEWRIGHT_UPDATE").is_some() {
            std::fs::write(&path, &text).unwrap();
        }
        let published = std::fs::read_to_string(path).unwrap_or_default().replace("\r\n", "\n");
        assert!(published == text, "{name} is stale: run with BLADEWRIGHT_UPDATE=1");
    }
}
