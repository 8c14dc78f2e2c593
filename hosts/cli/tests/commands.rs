//! The program as a user runs it: output, exit status, and what is left on disk.

use std::path::Path;
use std::process::{Command, Output};

use bladewright_test_support::{Checked, Subject};
use serde_json::Value;

fn run(folder: &Path, arguments: &[&str]) -> Output {
    Command::new(env!("CARGO_BIN_EXE_bladewright"))
        .current_dir(folder)
        .args(arguments)
        .output()
        .unwrap()
}

#[track_caller]
fn ends_with(status: i32, output: &Output) -> String {
    let messages = String::from_utf8_lossy(&output.stderr).into_owned();
    assert_eq!(output.status.code(), Some(status), "{messages}");
    messages
}

fn json(output: &Output) -> Value {
    ends_with(0, output);
    serde_json::from_slice(&output.stdout).unwrap()
}

#[test]
fn a_newcomer_gets_from_init_to_an_optimum_that_analyses_the_same() {
    let folder = tempfile::tempdir().unwrap();
    let run = |arguments: &[&str]| run(folder.path(), arguments);
    assert!(String::from_utf8_lossy(&run(&["init"]).stdout).contains("nrel5mw"));
    ends_with(0, &run(&["init", "nrel5mw", "mine"]));
    assert!(ends_with(2, &run(&["init", "nrel5mw", "mine"])).contains("there already"));
    ends_with(0, &run(&["check", "mine/study.toml"]));

    let optimum = json(&run(&["optimize", "mine/study.toml", "--out", "out", "--json"]));
    assert_eq!(optimum["status"], "converged");
    let objective = |name: &str| optimum["optimization"][name].as_f64().unwrap();
    assert!(objective("objective_final") < objective("objective_initial"));
    for role in ["aero", "section", "structure", "failure", "optimizer"] {
        let origin = optimum["models"][role]["origin"].as_str().unwrap();
        assert!(origin == "built-in" || Path::new(origin).is_file(), "{role}: {origin}");
        assert_eq!(optimum["models"][role]["sha256"].as_str().unwrap().len(), 64);
    }
    for file in ["result.json", "filled-study.toml", "tables/power_curve.csv"] {
        assert!(folder.path().join("out").join(file).is_file(), "{file}");
    }
    let report = std::fs::read_to_string(folder.path().join("out/report.html")).unwrap();
    assert!(
        report.contains("<svg")
            && !report.contains("src=\"http")
            && !report.contains("href=\"http")
    );

    let again = json(&run(&["analyze", "out/optimum.toml", "--json"]));
    for name in ["aep", "blade_mass", "tip_deflection", "failure_index"] {
        let [a, b] = [&again, &optimum].map(|result| result["responses"][name].as_f64().unwrap());
        assert!((a / b - 1.0).abs() < 1e-9, "{name}: {a} for {b}");
    }
}

#[test]
fn a_bad_file_ends_with_status_2_and_keeps_the_earlier_result() {
    let folder = tempfile::tempdir().unwrap();
    let run = |arguments: &[&str]| run(folder.path(), arguments);
    let untouched = [
        "optimize",
        "example:nrel5mw",
        "--set",
        "optimize.optimizer.max_iterations=0",
        "--out",
        "out",
    ];
    ends_with(3, &run(&untouched));
    let earlier = std::fs::read(folder.path().join("out/result.json")).unwrap();
    let turbine = std::fs::read_to_string(folder.path().join("out/turbine.yaml")).unwrap();

    let files: [(&str, &[u8], &str); 6] = [
        ("cut.yaml", &turbine.as_bytes()[..turbine.len() / 3], "cut.yaml:"),
        ("list.yaml", b"- milk\n- eggs\n", "list.yaml:2: this is no windIO"),
        ("photo.yaml", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "binary"),
        ("empty.toml", b"", "is empty"),
        ("cut.toml", b"format = 1\nturbine = \"turb", "cut.toml:2"),
        ("lost.toml", b"format = 1\nturbine = \"gone.yaml\"", "gone.yaml: there is no such file"),
    ];
    for (name, content, cause) in files {
        std::fs::write(folder.path().join(name), content).unwrap();
        let message = ends_with(2, &run(&["analyze", name, "--out", "out"]));
        assert!(message.contains(cause) && !message.contains("panicked"), "{message}");
    }
    assert!(
        ends_with(2, &run(&["analyze", "nothing.yaml", "--out", "out"]))
            .contains("nothing.yaml: there is no such file")
    );
    assert_eq!(std::fs::read(folder.path().join("out/result.json")).unwrap(), earlier);
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_reported_and_harms_no_earlier_file() {
    let folder = tempfile::tempdir().unwrap();
    let shell = |script: &str| {
        let script = format!("trap '' XFSZ; {script}");
        let mut shell = Command::new("sh");
        shell.args(["-c", &script, env!("CARGO_BIN_EXE_bladewright")]).current_dir(&folder);
        shell.output().unwrap()
    };
    let listing = || shell("find . -type f | sort | xargs cksum").stdout;
    ends_with(0, &shell("\"$0\" rotor example:nrel5mw --out out"));
    let before = listing();
    // No file may grow beyond some kilobytes, which fails a write as a full disk does.
    for (command, cause) in [
        ("analyze example:nrel5mw --out out", "cannot be written"),
        ("init nrel5mw", "study.toml: cannot be written"),
        ("check example:nrel5mw --json >/dev/full", "standard output cannot be written"),
    ] {
        let message = ends_with(2, &shell(&format!("ulimit -f 8; \"$0\" {command}")));
        assert!(message.contains(cause), "{message}");
        assert_eq!(listing(), before, "{command}");
    }
}

#[test]
fn paths_may_have_spaces_accents_and_backslashes_and_no_input_is_replaced() {
    let folder = tempfile::tempdir().unwrap();
    let run = |arguments: &[&str]| run(folder.path(), arguments);
    ends_with(0, &run(&["convert", "example:nrel5mw", "--to", "windio", "--out", "Pale à été"]));
    let turbine = folder.path().join("Pale à été/turbine.yaml");
    let before = std::fs::read(&turbine).unwrap();
    std::fs::write(folder.path().join("étude 1.toml"), "turbine = 'Pale à été\\turbine.yaml'")
        .unwrap();
    let again = ["convert", "étude 1.toml", "--to", "windio", "--out", "Pale à été"];
    ends_with(0, &run(&[&again[..], &["--set", "analysis.sections=5"]].concat()));
    assert!(std::fs::read(&turbine).unwrap() == before);
    assert!(folder.path().join("Pale à été/next/turbine.yaml").is_file());
}

#[test]
fn rotor_takes_ranges_with_both_ends() {
    let folder = tempfile::tempdir().unwrap();
    let result = json(&run(
        folder.path(),
        &[
            "rotor",
            "example:nrel5mw",
            "--tsr",
            "3:12:0.5",
            "--pitch",
            "-1,2",
            "--axisymmetric",
            "--json",
        ],
    ));
    let ratios = result["tables"]["rotor"]["tsr"].as_array().unwrap();
    assert_eq!((ratios.len(), ratios[37].as_f64()), (38, Some(12.0)));
    assert_eq!(folder.path().read_dir().unwrap().count(), 0);
}

#[test]
fn plugins_describe_themselves() {
    let folder = tempfile::tempdir().unwrap();
    let listed = json(&run(folder.path(), &["plugins", "list", "--json"]));
    for model in listed.as_array().unwrap().iter().non_empty() {
        let page = run(folder.path(), &["plugins", "info", model["name"].as_str().unwrap()]);
        assert!(String::from_utf8_lossy(&page.stdout).contains(model["summary"].as_str().unwrap()));
    }
    assert!(
        String::from_utf8_lossy(&run(folder.path(), &["plugins", "info", "bem"]).stdout)
            .contains("\"spera\"")
    );
}

#[test]
#[ignore = "needs XFOIL and xvfb-run"]
fn every_model_of_ours_passes_its_checks() {
    let checked = json(&run(Path::new("."), &["plugins", "check", "built-in", "--json"]));
    let findings = checked["findings"].as_array().unwrap().iter();
    let verdicts = findings.map(|finding| finding["verdict"].as_str().unwrap());
    let made = verdicts.filter(|&verdict| verdict != "skipped");
    let claim = Subject::Plugins.claim("Every model of ours", "`plugins check`");
    claim.hold_each(made.map(|verdict| verdict == "passed"));
}
