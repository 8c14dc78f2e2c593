//! The `simulate` command, which runs load cases in the time domain.

use std::path::PathBuf;

use bladewright_engine::Result;
use clap::Subcommand;

use crate::common::Common;
use crate::exit::Exit;

#[derive(Subcommand)]
pub enum Command {
    /// Run load cases in the time domain, for fatigue and extreme loads
    Simulate {
        /// A study, a turbine file or example:NAME
        input: PathBuf,
    },
}

impl Command {
    pub fn run(&self, common: &Common) -> Result<Exit> {
        let Self::Simulate { input } = self;
        common.execute(common.output_folder(input, "simulate"), |runner| {
            runner.simulate(&common.open(input)?)
        })
    }
}
