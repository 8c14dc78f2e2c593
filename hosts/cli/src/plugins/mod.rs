//! `plugins`: finds, documents, scaffolds and checks models.

mod check;
mod describe;

use std::path::PathBuf;
use std::time::Duration;

use bladewright_abi::host::Provider;
use bladewright_engine::{Error, Isolation, Registry, Result};
use bladewright_kit::check::serve;
use bladewright_kit::{KINDS, scaffold};
use clap::Subcommand;
use serde_json::{Value, json};

use crate::arguments::Common;
use crate::{Exit, terminal};

#[derive(clap::Args)]
pub struct Flags {
    /// A folder to search for plugins before all others; repeatable
    #[arg(long, global = true, value_name = "DIR")]
    plugin_path: Vec<PathBuf>,
    /// Run plugin libraries in child processes, so that a crash or hang costs one evaluation
    #[arg(long, global = true)]
    isolate: bool,
    /// How long one call of an isolated library, or one of its checks, may take
    #[arg(long, global = true, value_name = "SECONDS", default_value = "60", value_parser = seconds)]
    isolate_timeout: Duration,
}

fn seconds(text: &str) -> std::result::Result<Duration, &'static str> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.filter(|duration| !duration.is_zero()).ok_or("expected a positive number")
}

impl Flags {
    fn isolation(&self) -> Result<Isolation> {
        let program = std::env::current_exe()
            .map_err(|error| Error::plugin(format!("the program cannot find itself: {error}")))?;
        Ok(Isolation::new(program, self.isolate_timeout))
    }
}

/// The installed models.
pub fn registry(Common { plugins: flags, .. }: &Common) -> Result<Registry> {
    let registry = match flags.isolate {
        true => Registry::discover_isolated(&flags.plugin_path, flags.isolation()?)?,
        false => Registry::discover(&flags.plugin_path)?,
    };
    registry.broken().iter().for_each(|error| tracing::warn!("passed over {error}"));
    Ok(registry)
}

#[derive(Subcommand)]
pub enum Plugins {
    /// List the installed models
    List,
    /// Show a model's options, capabilities and responses
    Info {
        /// The model's name, or NAME@VERSION
        name: String,
    },
    /// Write a plugin crate with a small working model
    New {
        /// The kind of model
        #[arg(value_parser = KINDS)]
        kind: String,
        /// A new or empty folder, whose name the model takes
        dir: PathBuf,
    },
    /// Test that a plugin keeps the contract of its kind
    Check(check::Check),
    /// Serve a library's models on standard input and output, as `--isolate` needs
    #[command(hide = true)]
    Serve { library: PathBuf },
}

impl Plugins {
    pub fn run(&self, common: &Common) -> Result<Exit> {
        let show = |data: Value, text: String| {
            terminal::print(&if common.json { format!("{data:#}\n") } else { text });
        };
        if !matches!(self, Self::Check(_)) {
            common.refuse_keys("plugins")?;
        }
        match self {
            Self::List => {
                let models = registry(common)?.list();
                show(json!(models), describe::table(&models));
            }
            Self::Info { name } => {
                let model = registry(common)?.info(name)?;
                show(json!(model), describe::page(&model));
            }
            Self::New { kind, dir } => {
                scaffold(kind, dir)?;
                let text = format!("Wrote {}; its README.md says what to run.\n", dir.display());
                let text = if common.quiet { String::new() } else { text };
                show(json!({ "folder": dir.to_string_lossy() }), text);
            }
            Self::Check(check) => return check.run(common),
            Self::Serve { library } => {
                let models = Provider::open(library);
                serve(&models, &mut std::io::stdin().lock(), &mut std::io::stdout())?;
            }
        }
        Ok(Exit::Done)
    }
}
