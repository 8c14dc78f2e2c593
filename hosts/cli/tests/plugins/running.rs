//! Runs the program in a temporary folder, whose subfolder `plugins` is on the plugin path.

use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;

/// A coarse blade and four variables, which keep unoptimised plugins quick.
pub const SMALL: &str = "example:nrel5mw --json --set analysis.stations=8 \
    --set analysis.sections=5 --set 'optimize.constraints=[]' --set 'optimize.variables=[\
    {target=\"chord\",points=2,span=[0.3,1.0],scale=[0.7,1.2]},\
    {target=\"twist\",points=2,span=[0.3,1.0],offset=[-3.0,3.0]}]'";

pub fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(path)
}

pub fn program() -> PathBuf {
    let installed = std::env::var_os("BLADEWRIGHT_PROGRAM");
    let program = installed.map_or(env!("CARGO_BIN_EXE_bladewright").into(), PathBuf::from);
    std::path::absolute(program).unwrap()
}

pub struct Desk(tempfile::TempDir);

impl Desk {
    pub fn new() -> Self {
        let desk = Self(tempfile::Builder::new().prefix("plugin tests é").tempdir().unwrap());
        std::fs::create_dir(desk.path("plugins")).unwrap();
        desk
    }

    pub fn path(&self, path: &str) -> PathBuf {
        self.0.path().join(path)
    }

    pub fn write(&self, path: &str, text: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(path).parent().unwrap()).unwrap();
        std::fs::write(self.path(path), text).unwrap();
    }

    pub fn read(&self, path: &str) -> String {
        std::fs::read_to_string(self.path(path)).unwrap()
    }

    /// Copies a file or folder of the repository.
    pub fn copy(&self, from: &str, to: &str) {
        self.shell(&format!("cp -R '{}' {to}", repository(from).display())).succeeds();
    }

    /// Runs shell commands, in which `bladewright` is the program under test.
    pub fn shell(&self, script: &str) -> Ran {
        let output = Command::new("sh")
            .args([
                "-ec",
                &format!("ulimit -c 0; bladewright() {{ \"$PROGRAM\" \"$@\"; }}\n{script}"),
            ])
            .current_dir(self.0.path())
            .env("PROGRAM", program())
            .env("BLADEWRIGHT_PLUGIN_PATH", self.path("plugins"))
            .env("XDG_DATA_HOME", self.path("data"))
            .env_remove("RUST_BACKTRACE")
            .output()
            .unwrap();
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Ran { status: output.status.code(), out: text(&output.stdout), log: text(&output.stderr) }
    }

    pub fn run(&self, arguments: &str) -> Ran {
        self.shell(&format!("bladewright {arguments}"))
    }

    pub fn analyze(&self, flags: &str) -> Ran {
        self.run(&format!("analyze {SMALL} {flags}"))
    }

    pub fn optimize(&self, flags: &str) -> Ran {
        self.run(&format!("optimize {SMALL} {flags}"))
    }
}

#[derive(Debug)]
pub struct Ran {
    pub status: Option<i32>,
    pub out: String,
    pub log: String,
}

impl Ran {
    #[track_caller]
    pub fn succeeds(&self) -> &Self {
        assert_eq!(self.status, Some(0), "{}\n{}", self.log, self.out);
        self
    }

    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.succeeds().out).unwrap()
    }

    /// Whether each check that `plugins check --json` made has passed.
    #[track_caller]
    pub fn verdicts(&self) -> Vec<bool> {
        let checked = self.json();
        let findings = checked["findings"].as_array().unwrap().iter();
        let made = findings.filter(|finding| finding["verdict"] != "skipped");
        made.map(|finding| finding["verdict"] == "passed").collect()
    }

    /// Asserts the status, that there is no result, and a short message with all these words.
    #[track_caller]
    pub fn fails(&self, status: i32, words: &[&str]) {
        assert_eq!((self.status, self.out.as_str()), (Some(status), ""), "{}", self.log);
        let message = &self.log[self.log.find("error:").expect("an error message")..];
        assert!(message.lines().count() <= 5 && message.len() < 700, "too long: {message}");
        assert!(words.iter().all(|word| message.contains(word)), "{words:?} not in {message}");
    }
}

/// The number at a JSON pointer.
#[track_caller]
pub fn number(result: &Value, pointer: &str) -> f64 {
    result.pointer(pointer).and_then(Value::as_f64).expect(pointer)
}
