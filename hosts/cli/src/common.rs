//! The flags that every command takes.

use std::path::{Path, PathBuf};

use bladewright_engine::{Error, Input, Result};
use clap::{ArgAction, Args};

use crate::discovery::PluginFlags;

#[derive(Args)]
#[command(next_help_heading = "Common options")]
pub struct Common {
    /// Set a study key to a TOML value or a bare word; repeatable
    #[arg(long, global = true, value_name = "KEY=VALUE", value_parser = assignment)]
    pub set: Vec<(String, String)>,
    /// The folder for the results [default: bladewright-out/NAME-COMMAND; none with --json]
    #[arg(long, global = true, value_name = "DIR")]
    pub out: Option<PathBuf>,
    /// Print the result alone on standard output, as JSON
    #[arg(long, global = true)]
    pub json: bool,
    /// The number of threads [default: one per core]
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub threads: Option<u16>,
    #[command(flatten)]
    pub plugins: PluginFlags,
    /// Log more; twice for the models' own messages
    #[arg(short, long, global = true, action = ArgAction::Count, conflicts_with = "quiet")]
    pub verbose: u8,
    /// Print only errors, and the JSON if asked for
    #[arg(short, long, global = true)]
    pub quiet: bool,
}

impl Common {
    /// Opens an input and applies every `--set`.
    pub fn open(&self, path: &Path) -> Result<Input> {
        let mut input = Input::open(path)?;
        self.set.iter().try_for_each(|(key, value)| input.set(key, value)).map(|()| input)
    }

    /// Refuses `--set` for a command that would ignore it.
    pub fn refuse_set_flag(&self, command: &str) -> Result<()> {
        match self.set.is_empty() {
            true => Ok(()),
            false => Err(Error::input(format!("`{command}` reads no study, so it takes no --set"))),
        }
    }

    /// The folder that a command's results are written to, or `None` if they are only printed.
    pub fn output_folder(&self, input: &Path, command: &str) -> Option<PathBuf> {
        let name = input.file_stem().unwrap_or_default().to_string_lossy();
        let name = format!("{}-{command}", name.trim_start_matches("example:"));
        self.out.clone().or_else(|| (!self.json).then(|| Path::new("bladewright-out").join(name)))
    }
}

/// Splits `KEY=VALUE` at the first equals sign.
pub fn assignment(text: &str) -> std::result::Result<(String, String), String> {
    let (key, value) = text.split_once('=').ok_or("expected KEY=VALUE")?;
    Ok((key.into(), value.into()))
}
