//! The program under Ctrl-C, and with nobody reading its output.

#![cfg(unix)]

use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use serde_json::Value;
use tempfile::TempDir;

const SMALL_ROTOR: &str =
    concat!(env!("CARGO_MANIFEST_DIR"), "/../../tests/studies/cases/small-rotor.toml");
/// Far longer than a stop takes, and far shorter than the work that is stopped.
const PATIENCE: Duration = Duration::from_secs(20);

fn program(folder: &TempDir, arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_bladewright"));
    command.current_dir(folder).args(arguments).stdout(Stdio::null()).stderr(Stdio::null());
    command
}

/// Ends the program if a test fails while it runs.
struct Running(Child);

impl Running {
    fn signal(&self, name: &str) {
        let script = format!("kill -{name} {}", self.0.id());
        assert!(Command::new("sh").args(["-c", &script]).status().unwrap().success());
    }

    /// Reads its log up to a line with this text.
    fn wait_for_log(&mut self, text: &str) {
        let mut lines = BufReader::new(self.0.stderr.as_mut().unwrap()).lines();
        assert!(lines.any(|line| line.unwrap().contains(text)), "it never logged `{text}`");
    }

    fn exit_status(&mut self) -> Option<i32> {
        wait_until("the program ends", || self.0.try_wait().unwrap().is_some());
        self.0.wait().unwrap().code()
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.0.kill().and_then(|()| self.0.wait());
    }
}

#[track_caller]
fn wait_until(what: &str, mut holds: impl FnMut() -> bool) {
    let start = Instant::now();
    while !holds() {
        assert!(start.elapsed() < PATIENCE, "waited in vain until {what}");
        std::thread::sleep(Duration::from_millis(10));
    }
}

#[test]
fn closed_pipes_change_no_exit_status_and_lose_no_result() {
    let folder = TempDir::new().unwrap();
    for (arguments, status) in [
        (&["analyze", SMALL_ROTOR, "-vv", "--out=out"][..], 0),
        (&["analyze", SMALL_ROTOR, "-v", "--json"], 0),
        (&["analyze", "absent.toml", "-v"], 2),
        (&["plugins", "list"], 0),
        (&["completions", "bash"], 0),
        (&["init"], 0),
        (&["--help"], 0),
        (&["--unknown"], 2),
    ] {
        let closed = || std::io::pipe().unwrap().1;
        let ended = program(&folder, arguments).stdout(closed()).stderr(closed()).status().unwrap();
        assert_eq!(ended.code(), Some(status), "{arguments:?}");
    }
    assert!(folder.path().join("out/result.json").is_file());
}

fn optimize_with_simulation(folder: &TempDir, simulation: &str) -> Running {
    let simulation = format!("--set=simulation={simulation}");
    let objective = "--set=optimize.objective.terms={ aep = -1, flap_del = 0.2 }";
    let arguments = ["optimize", SMALL_ROTOR, &simulation, objective, "-v", "--out=out"];
    Running(program(folder, &arguments).stderr(Stdio::piped()).spawn().unwrap())
}

#[test]
fn ctrl_c_reaches_a_long_simulation_inside_optimize() {
    let folder = TempDir::new().unwrap();
    let long = "{ duration = 60, seeds = 100, turbulence.points = 3 }";
    let mut running = optimize_with_simulation(&folder, long);
    running.wait_for_log("read the study");
    std::thread::sleep(Duration::from_millis(300));
    running.signal("INT");
    assert_eq!(running.exit_status(), Some(3));
}

#[test]
fn a_stopped_optimisation_writes_its_last_iterate_without_simulating_it() {
    let folder = TempDir::new().unwrap();
    let short = "{ duration = 10, run_in = 1, seeds = 1, turbulence.points = 3 }";
    let mut running = optimize_with_simulation(&folder, short);
    running.wait_for_log("iteration 1:");
    running.signal("INT");
    assert_eq!(running.exit_status(), Some(3));

    let read = |name| std::fs::read_to_string(folder.path().join("out").join(name)).unwrap();
    let result: Value = serde_json::from_str(&read("result.json")).unwrap();
    assert_eq!(result["status"], "interrupted");
    assert!(result["responses"]["aep"].is_number() && result["responses"]["flap_del"].is_null());
    assert!(result["warnings"].to_string().contains("was not simulated again"));
    let history = result["tables"]["history"]["objective"].as_array().unwrap();
    assert_eq!(history.last(), Some(&result["optimization"]["objective_final"]));
    assert!(read("turbine.yaml").contains("chord") && read("optimum.toml").contains("simulation"));
}

#[test]
fn xfoil_ends_on_ctrl_c_and_when_the_program_dies() {
    for (signal, status) in [("INT", Some(3)), ("KILL", None)] {
        let folder = TempDir::new().unwrap();
        // A script that writes for a minute stands in for XFOIL. A shell writes it, since a file that
        // this process wrote could still be open in a child of another test, and not start.
        let script = "#!/bin/sh\nPATH=/usr/bin:/bin\n\
            for i in $(seq 1200); do echo >>\"$BLADEWRIGHT_CACHE/pulse\"; sleep 0.05; done";
        let mut write = Command::new("sh");
        write.current_dir(&folder).args(["-c", r#"printf %s "$0" >xfoil; chmod +x xfoil"#, script]);
        assert!(write.status().unwrap().success());

        let arguments = ["analyze", SMALL_ROTOR, "--set=turbine.airfoils.0.model=xfoil"];
        let mut command = program(&folder, &arguments);
        command.env_remove("BLADEWRIGHT_XFOIL");
        command.envs(["PATH", "BLADEWRIGHT_CACHE", "TMPDIR"].map(|name| (name, folder.path())));
        let mut running = Running(command.spawn().unwrap());
        let pulse = folder.path().join("pulse");
        wait_until("XFOIL starts", || size(&pulse) > 2);
        running.signal(signal);
        assert_eq!(running.exit_status(), status);
        wait_until("XFOIL ends", || {
            let before = size(&pulse);
            std::thread::sleep(Duration::from_millis(700));
            size(&pulse) == before
        });
    }
}

fn size(file: &Path) -> u64 {
    file.metadata().map_or(0, |file| file.len())
}
