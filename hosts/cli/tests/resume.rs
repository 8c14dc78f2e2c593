//! The program, killed and resumed, and run in shards.

use std::path::Path;
use std::process::{Command, Stdio};

use bladewright_test_support::Subject;
use serde_json::Value;

const STUDY: [&str; 5] = [
    "example:nrel5mw",
    "--set=analysis={ stations = 10, properties = 'none' }",
    "--set=optimize={ objective.terms = { aep = -1, max_thrust = 0.2 }, variables = [{ target = 'twist', points = 4, offset = [-4, 4] }] }",
    "--set=optimize.stages=[{ optimizer = { name = 'differential-evolution', max_iterations = 10 } }, { optimizer = 'slp' }, {}]",
    "--quiet",
];

fn program(command: &str, out: &Path, flags: &[&str]) -> Command {
    let mut program = Command::new(env!("CARGO_BIN_EXE_bladewright"));
    program.arg(command).args(STUDY).arg("--out").arg(out).args(flags).stdout(Stdio::null());
    program
}

#[track_caller]
fn succeed(mut program: Command) {
    let output = program.output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
}

#[track_caller]
fn assert_refused(mut program: Command, cause: &str) {
    let output = program.output().unwrap();
    let message = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.code() == Some(2) && message.contains(cause), "{message}");
}

/// `result.json` without its times.
fn result(out: &Path) -> Value {
    let text = std::fs::read(out.join("result.json")).unwrap();
    let mut result: Value = serde_json::from_slice(&text).unwrap();
    result["timings"].take();
    for table in result["tables"].as_object_mut().unwrap().values_mut() {
        table["time"].take();
    }
    result
}

fn log_length(out: &Path) -> u64 {
    std::fs::metadata(out.join("evaluations.log")).map_or(0, |log| log.len())
}

#[test]
fn a_run_that_is_killed_again_and_again_ends_where_an_unbroken_one_does() {
    let folder = tempfile::tempdir().unwrap();
    let [unbroken, broken] = ["unbroken", "broken"].map(|name| folder.path().join(name));
    succeed(program("optimize", &unbroken, &[]));
    let mut kills = 0;
    for percent in [0, 7, 40, 75, 90] {
        let mut child = program("optimize", &broken, &["--resume"]).spawn().unwrap();
        while 100 * log_length(&broken) < percent * log_length(&unbroken)
            && child.try_wait().unwrap().is_none()
        {
            std::thread::sleep(std::time::Duration::from_micros(300));
        }
        child.kill().unwrap();
        kills += usize::from(!child.wait().unwrap().success());
    }
    // On a busy machine a run may finish before a late kill reaches it.
    assert!(kills >= 2, "only {kills} runs were killed");
    succeed(program("optimize", &broken, &["--resume", "--threads=1"]));
    let claim = Subject::Optimization
        .claim("A run killed up to five times, and resumed", "An unbroken run");
    claim.hold_equal(result(&broken), result(&unbroken));
    let turbine = |out: &Path| std::fs::read(out.join("turbine.yaml")).unwrap();
    assert!(turbine(&broken) == turbine(&unbroken));
    assert!(log_length(&broken) <= log_length(&unbroken));
    assert_refused(
        program("optimize", &broken, &["--resume", "--set=site.shear=0"]),
        "the study has changed",
    );
}

/// A copy of a program or a library with one more byte is another build of it.
#[cfg(target_os = "linux")]
#[test]
fn a_changed_plugin_is_refused_but_another_build_of_the_program_goes_on() {
    let folder = tempfile::tempdir().unwrap();
    let (copy, out) = (folder.path().join("bladewright"), folder.path().join("out"));
    let rebuild = |from: &Path, to: &Path| {
        // A file that this process wrote could still be open in a child of another test, and not start.
        let mut build = Command::new("sh");
        build.args(["-c", r#"cp "$0" "$1" && echo >> "$1""#]).args([from, to]);
        succeed(build);
    };
    succeed(program("optimize", &out, &[]));
    let unbroken = result(&out);

    let library = std::env::current_exe().unwrap().with_file_name("libbladewright_aero.so");
    rebuild(&library, &folder.path().join("aero.so"));
    let flags = ["--resume", "--plugin-path", folder.path().to_str().unwrap()];
    assert_refused(program("optimize", &out, &flags), "the plugin `bem` has changed");

    rebuild(env!("CARGO_BIN_EXE_bladewright").as_ref(), &copy);
    let mut rebuilt = Command::new(copy);
    rebuilt.args(program("optimize", &out, &["--resume"]).get_args());
    succeed(rebuilt);
    assert_eq!(result(&out)["responses"], unbroken["responses"]);
    assert!(std::fs::read_to_string(out.join("result.json")).unwrap().contains("\"reused\""));
}

#[test]
fn merged_shards_equal_a_local_run_and_a_missing_one_is_named() {
    let folder = tempfile::tempdir().unwrap();
    let [local, shared] = ["local", "shared"].map(|name| folder.path().join(name));
    let flags =
        ["--set=optimize.stages=[]", "--optimize", "--vary=site.shear=0,0.1,0.3", "--reference=2"];
    let shard = |shard| program("compare", &shared, &[&flags[..], &["--shard", shard]].concat());
    let merge = || {
        let mut merge = Command::new(env!("CARGO_BIN_EXE_bladewright"));
        merge.arg("merge").arg(&shared);
        merge
    };
    succeed(program("compare", &local, &flags));
    assert_refused(shard("0/2"), "from 1");
    succeed(shard("2/2"));
    assert_refused(merge(), "shard 1/2 is missing");
    succeed(shard("1/2"));
    succeed(merge());
    let claim = Subject::Optimization.claim("Merged shards", "A local run, times aside");
    claim.hold_equal(result(&shared), result(&local));
    assert!(shared.join("cases/3/turbine.yaml").is_file());
}
