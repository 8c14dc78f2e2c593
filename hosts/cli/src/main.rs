//! The `bladewright` command.

mod analyze;
mod arguments;
mod common;
mod completions;
mod convert;
mod discovery;
mod exit;
mod fatigue;
mod init;
mod optimize;
mod plugins;
mod ranges;
mod running;
mod simulate;
mod terminal;

use std::process::ExitCode;

use bladewright_engine::{ErrorKind, Result};
use clap::{CommandFactory, Parser};

use crate::arguments::{Arguments, Command};
use crate::exit::Exit;

// The linker drops a crate that is never named, and its plugins would then not register.
#[cfg(feature = "built-in")]
use {
    bladewright_aero as _, bladewright_conceptual_sections as _, bladewright_failure as _,
    bladewright_finite_element as _, bladewright_metrics as _, bladewright_optimizers as _,
    bladewright_polars as _, bladewright_structures as _, bladewright_thin_walled as _,
};

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    terminal::start_logging(&arguments.common);
    let exit = run(&arguments).and_then(|exit| terminal::check_printed().map(|()| exit));
    let exit = exit.unwrap_or_else(|error| {
        terminal::error(&error);
        match error.kind {
            ErrorKind::Input => Exit::BadInput,
            ErrorKind::NotConverged | ErrorKind::Interrupted => Exit::NotConverged,
            _ => Exit::PluginFailed,
        }
    });
    ExitCode::from(exit as u8)
}

fn run(Arguments { command, common }: &Arguments) -> Result<Exit> {
    match command {
        Command::Init(init) => init.run(common),
        Command::Plugins(plugins) => plugins.run(common),
        Command::Analyze(command) => command.run(common),
        Command::Optimize(command) => command.run(common),
        Command::Simulate(command) => command.run(common),
        Command::Fatigue(command) => command.run(common),
        Command::Convert(command) => command.run(common),
        Command::Completions(completions) => completions.run(Arguments::command()),
    }
}
