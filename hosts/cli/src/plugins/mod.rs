//! `plugins`: finds, documents, scaffolds and checks models.

mod check;
mod describe;

use std::path::PathBuf;

use bladewright_abi::host::Provider;
use bladewright_engine::Result;
use bladewright_kit::check::serve;
use bladewright_kit::{KINDS, scaffold};
use clap::Subcommand;
use serde_json::{Value, json};

use crate::common::Common;
use crate::exit::Exit;
use crate::terminal;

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
            common.refuse_set_flag("plugins")?;
        }
        match self {
            Self::List => {
                let models = common.plugins.registry()?.list();
                show(json!(models), describe::table(&models));
            }
            Self::Info { name } => {
                let model = common.plugins.registry()?.info(name)?;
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
