//! The files that the first release stored.

use std::path::{Path, PathBuf};

use bladewright_engine::Outcome;
use bladewright_test_support::{Checked, assert_close};
use serde_json::Value;

use crate::{json_file, repository, result};

fn stored() -> PathBuf {
    repository("tests/releases/format-1")
}

/// Asserts that each of the stored responses is found again.
#[track_caller]
fn assert_found(found: &Value, stored: &Value, tolerance: f64) {
    let numbers = |value: &Value| value.as_array().cloned().unwrap_or(vec![value.clone()]);
    for (name, old) in stored.as_object().unwrap().iter().non_empty() {
        let (new, old) = (numbers(&found[name]), numbers(old));
        assert_eq!(new.len(), old.len(), "{name}");
        for (new, old) in new.iter().paired(&old) {
            assert_close(name, new.as_f64().expect(name), old.as_f64().unwrap(), tolerance);
        }
    }
}

fn holds(whole: &Value, part: &Value) -> bool {
    match part.as_object() {
        Some(table) => table.iter().all(|(key, item)| holds(&whole[key], item)),
        None => whole == part,
    }
}

#[test]
fn a_result_is_read_whole() {
    let written = json_file(&stored().join("run/result.json"));
    let read: Outcome = serde_json::from_value(written.clone()).unwrap();
    assert!(holds(&serde_json::to_value(&read).unwrap(), &written));
    assert!(read.html().contains(&read.title) && read.csv_tables().len() >= read.tables.len());
}

#[test]
fn a_study_its_filled_form_and_its_optimum_mean_what_they_did() {
    let written = json_file(&stored().join("run/result.json"));
    for (study, responses) in [
        ("study.toml", "initial_responses"),
        ("run/filled-study.toml", "initial_responses"),
        ("run/optimum.toml", "responses"),
    ] {
        let found = result(&stored(), &format!("analyze {study}"));
        assert_found(&found["responses"], &written[responses], 1e-4);
    }
    assert_eq!(result(&stored(), "check run/filled-study.toml")["status"], "ok");
}

#[test]
fn an_evaluation_log_is_resumed() {
    let folder = tempfile::tempdir().unwrap();
    let copy = |from: &str| {
        std::fs::copy(stored().join(from), folder.path().join(Path::new(from).file_name().unwrap()))
    };
    let length = copy("run/evaluations.log").unwrap();
    copy("study.toml").and(copy("wind.csv")).unwrap();
    let found = result(folder.path(), "optimize study.toml --resume --out .");
    let written = json_file(&stored().join("run/result.json"));
    assert!(found["timings"]["reused"].as_f64() > Some(0.0));
    assert_eq!(found["status"], "converged");
    let objective = |result: &Value| result["optimization"]["objective_final"].as_f64().unwrap();
    assert_close("the objective", objective(&found), objective(&written), 1e-4);
    let log = std::fs::read(folder.path().join("evaluations.log")).unwrap();
    assert!(log[..length as usize] == std::fs::read(stored().join("run/evaluations.log")).unwrap());
}

#[test]
fn the_results_of_a_shard_are_merged() {
    let merged = result(&stored(), "merge shards");
    assert_eq!(merged["tables"]["cases"]["status"], serde_json::json!(["converged", "converged"]));
    assert!(merged["tables"]["reevaluated"]["aep"][3].as_f64() > Some(1e6));
}
