//! `init`: writes an example study to start from.

use std::io::Write;
use std::path::PathBuf;

use bladewright_engine::{EXAMPLES, Error, Example, Result};
use clap::Args;

use crate::common::Common;
use crate::exit::Exit;
use crate::terminal;

#[derive(Args)]
pub struct Init {
    /// The example's name
    example: Option<String>,
    /// The folder for study.toml [default: the working folder]
    dir: Option<PathBuf>,
}

impl Init {
    pub fn run(&self, common: &Common) -> Result<Exit> {
        common.refuse_set_flag("init")?;
        let Some(name) = &self.example else {
            list(common);
            return Ok(Exit::Done);
        };
        let example = Example::find(name)?;
        let folder = self.dir.clone().or(common.out.clone()).unwrap_or_default();
        let path = folder.join("study.toml");
        let written = std::fs::create_dir_all(&folder)
            .and_then(|()| std::fs::File::create_new(&path))
            .and_then(|mut file| {
                // A partly written file is removed, because it would block the next attempt.
                file.write_all(example.study.as_bytes())
                    .inspect_err(|_| drop(std::fs::remove_file(&path)))
            });
        written.map_err(|error| {
            match path.exists() && error.kind() == std::io::ErrorKind::AlreadyExists {
                true => Error::input("is there already; name another folder").at(path.display()),
                false => Error::input(format!("cannot be written: {error}")).at(path.display()),
            }
        })?;
        if !common.quiet {
            terminal::print_to_stderr(format!(
                "Wrote {0}. Run it with: bladewright optimize {0}",
                path.display()
            ));
        }
        Ok(Exit::Done)
    }
}

fn list(common: &Common) {
    if common.json {
        let entries = EXAMPLES
            .iter()
            .map(|example| serde_json::json!({ "name": example.name, "summary": example.summary }));
        return terminal::print(&format!("{:#}\n", serde_json::Value::from_iter(entries)));
    }
    let width = EXAMPLES.iter().map(|example| example.name.len()).max().unwrap_or_default();
    EXAMPLES.iter().for_each(|example| {
        terminal::print(&format!("{:width$}  {}\n", example.name, example.summary))
    });
}
