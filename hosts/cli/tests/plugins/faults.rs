//! A native plugin that misbehaves, in the host's process and isolated.

use std::sync::LazyLock;

use bladewright_test_support::{Checked, Subject};
use serde_json::Value;

use crate::running::{Desk, SMALL, number, program};

/// A desk with `libfaulty.so` installed.
fn desk() -> Desk {
    static LIBRARY: LazyLock<Vec<u8>> = LazyLock::new(|| {
        let desk = Desk::new();
        desk.run("plugins new aero faulty").succeeds();
        desk.copy("tests/plugins/faulty.rs", "faulty/src/lib.rs");
        desk.copy("core/kit/templates/aero.rs", "faulty/src");
        desk.copy("core/kit/templates/section.rs", "faulty/src");
        desk.install("faulty");
        std::fs::read(desk.path("plugins/libfaulty.so")).unwrap()
    });
    let desk = Desk::new();
    desk.write("plugins/libfaulty.so", &*LIBRARY);
    desk
}

fn with(fault: &str) -> String {
    format!("--set 'models.aero={{name=\"faulty\",fault=\"{fault}\"}}'")
}

fn objective(result: &Value) -> f64 {
    assert_eq!(result["status"], "converged");
    number(result, "/optimization/objective_final")
}

/// The optimum without a fault, in the host's own process.
static SOUND: LazyLock<Value> = LazyLock::new(|| desk().optimize(&with("none")).json());

#[test]
#[ignore = "runs cargo"]
fn each_fault_is_a_short_message_after_the_plugins_own_log() {
    let desk = desk();
    let anywhere = [
        ("panic", "it panicked: the wake is upside down"),
        ("nan", "a number that is not finite"),
        ("short", "operating points instead of"),
    ];
    let cases = anywhere.into_iter().flat_map(|case| [(case, ""), (case, "--isolate")]).chain([
        (("crash", "SIGABRT"), "--isolate"),
        (("hang", "no answer in 5 s"), "--isolate --isolate-timeout 5"),
    ]);
    for ((fault, cause), flags) in cases {
        let ran = desk.optimize(&format!("{} {flags} --threads 1", with(fault)));
        ran.fails(4, &["plugin `faulty`", "libfaulty.so", cause]);
        assert!(ran.log.contains("about to fail"), "{fault} {flags}: {}", ran.log);
    }
}

#[test]
#[ignore = "runs cargo"]
fn a_fault_in_one_case_of_a_comparison_keeps_the_others_and_ends_with_status_4() {
    let desk = desk();
    let vary = "--vary 'models.aero=bem,{name=\"faulty\",fault=\"panic\"}'";
    let ran = desk.run(&format!("compare {SMALL} {vary} --out out"));
    assert!(ran.status == Some(4) && ran.log.contains("plugin `faulty`"), "{}", ran.log);
    assert!(desk.path("out/cases/1/result.json").is_file());
}

#[test]
#[ignore = "runs cargo"]
fn isolation_changes_no_bit_even_if_the_plugin_prints() {
    let isolated = desk().optimize(&format!("{} --isolate", with("chatter"))).json();
    let claim = Subject::Plugins.claim("An optimisation with `--isolate`", "The same without");
    for part in ["responses", "optimization"] {
        claim.hold_equal(isolated[part].as_object().unwrap(), SOUND[part].as_object().unwrap());
    }
}

#[test]
#[ignore = "runs cargo"]
fn an_isolated_crash_or_hang_at_a_trial_design_costs_one_evaluation() {
    let desk = desk();
    for (fault, cause) in [("crash", "SIGABRT"), ("hang", "no answer")] {
        let flags = "--isolate --isolate-timeout 5 --threads 1 -v";
        let ran = desk.optimize(&format!("{} --set models.aero.once={fault} {flags}", with(fault)));
        let case = "One crash or hang at a trial design, which costs one evaluation";
        let claim = Subject::Plugins.claim(case, "The undisturbed optimum").tolerance(1e-5);
        claim.at(fault).hold_close(objective(&ran.json()), objective(&SOUND));
        let failures: Vec<_> =
            ran.log.lines().filter(|l| l.contains("trial design failed")).collect();
        assert!(failures.len() == 1 && failures[0].contains(cause), "{}", ran.log);
    }
}

#[test]
#[ignore = "runs cargo"]
fn sqp_optimises_a_value_only_model_while_the_others_stay_exact() {
    let desk = desk();
    let run = |fault| desk.optimize(&format!("{} --set models.section=logged -v", with(fault)));
    let (differenced, exact) = (run("values-only"), run("none").json());
    assert!(differenced.log.contains("exact section tangents"));
    let claim = Subject::Plugins
        .claim("`sqp` on a value-only aerodynamic model", "The optimum with its tangents");
    claim.tolerance(1e-7).hold_close(objective(&differenced.json()), objective(&exact));
    assert!(objective(&exact) < number(&exact, "/optimization/objective_initial") - 0.01);
}

#[test]
#[ignore = "runs cargo"]
fn the_check_names_the_fault_and_survives_it() {
    let desk = desk();
    let check = |fault: &str| {
        let flags = format!("--model faulty --set 'fault={fault:?}' --isolate-timeout 5 --json");
        desk.run(&format!("plugins check plugins/libfaulty.so {flags}"))
    };
    check("values-only").succeeds();
    for (fault, failing, cause) in [
        ("wrong-derivative", "tangents", "the derivative of `points[0].thrust`"),
        ("panic", "output", "panicked"),
        ("nan", "output", "not finite"),
        ("short", "output", "instead of"),
        ("crash", "output", "SIGABRT"),
        ("hang", "output", "no answer"),
    ] {
        let ran = check(fault);
        assert_eq!(ran.status, Some(4), "{fault}");
        let mut findings = serde_json::from_str::<Value>(&ran.out).unwrap()["findings"].take();
        findings.as_array_mut().unwrap().retain(|finding| finding["verdict"] == "failed");
        let is_named = findings[0]["detail"].as_str().unwrap().contains(cause);
        assert!(is_named && findings[0]["check"] == failing && findings[1].is_null(), "{findings}");
    }
}

#[test]
#[ignore = "runs cargo"]
fn a_manifest_can_opt_into_tangents_and_time_steps() {
    let desk = desk();
    let manifest = format!(
        r#"protocol = 1
           command = [{:?}, "plugins", "serve", "plugins/libfaulty.so"]
           processes = 1
           [[models]]
           kind = "aero"
           name = "faulty"
           version = "1"
           summary = "A library behind a manifest"
           interface.provides = ["tangents", "time-steps"]"#,
        program()
    );
    desk.write("served.plugin.toml", manifest);
    let checked = desk.run("plugins check served.plugin.toml --json").json();
    let mut findings = checked["findings"].as_array().unwrap().iter().non_empty();
    assert!(findings.all(|finding| finding["verdict"] == "passed"));
}
