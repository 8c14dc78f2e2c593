//! The command line: its commands and its help text.

use clap::{Parser, Subcommand};

use crate::common::Common;
use crate::init::Init;
use crate::plugins::Plugins;

const AFTER_HELP: &str = "\
INPUT is a study (TOML), a turbine or mesh file, or example:NAME. Try:
  bladewright optimize example:nrel5mw

Exit status: 0 done; 2 bad input; 3 infeasible or not converged; 4 a plugin failed.";

/// Analyses and optimises wind turbine blades.
#[derive(Parser)]
#[command(name = "bladewright", version, after_help = AFTER_HELP)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Subcommand)]
pub enum Command {
    /// Write a commented, runnable study; with no name, list the examples
    Init(Init),
    #[command(flatten)]
    Analyze(crate::analyze::Command),
    #[command(flatten)]
    Optimize(crate::optimize::Command),
    #[command(flatten)]
    Simulate(crate::simulate::Command),
    #[command(flatten)]
    Fatigue(crate::fatigue::Command),
    #[command(flatten)]
    Convert(crate::convert::Command),
    /// Find and document models
    #[command(subcommand)]
    Plugins(Plugins),
    /// Print a shell's completion script
    Completions(crate::completions::Completions),
}
