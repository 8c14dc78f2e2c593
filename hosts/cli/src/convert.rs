//! The `convert` command, which writes another tool's input files.

use std::path::PathBuf;

use bladewright_engine::{Error, ExportFormat, Result};
use clap::Subcommand;
use clap::builder::PossibleValuesParser;

use crate::common::Common;
use crate::exit::Exit;
use crate::ranges::Numbers;

#[derive(Subcommand)]
pub enum Command {
    /// Write another tool's input files
    #[command(after_help = "To mesh a layup for becas, add --set models.section=finite-element")]
    Convert {
        /// A study, a turbine file, a mesh or example:NAME
        input: PathBuf,
        /// The format
        #[arg(long, value_name = "FORMAT", ignore_case = true)]
        #[arg(value_parser = PossibleValuesParser::new(ExportFormat::NAMES))]
        to: String,
        /// For rosco, the tip speed ratios: A,B,... or START:END:STEP [default: 2:14:0.5]
        #[arg(long, value_name = "LIST", allow_hyphen_values = true)]
        tsr: Option<Numbers>,
        /// For rosco, the pitch angles in degrees [default: -5:30:1]
        #[arg(long, value_name = "LIST", allow_hyphen_values = true)]
        pitch: Option<Numbers>,
        /// For rosco, the wind speed in m/s [default: 8]
        #[arg(long, value_name = "SPEED")]
        wind: Option<f64>,
    },
}

impl Command {
    pub fn run(&self, common: &Common) -> Result<Exit> {
        let Self::Convert { input, to, tsr, pitch, wind } = self;
        let mut format = to.parse()?;
        if let ExportFormat::Rosco(sweep) = &mut format {
            tsr.iter().for_each(|list| sweep.tip_speed_ratios.clone_from(&list.0));
            pitch.iter().for_each(|list| sweep.pitches.clone_from(&list.0));
            sweep.wind_speed = wind.unwrap_or(sweep.wind_speed);
        } else if tsr.is_some() || pitch.is_some() || wind.is_some() {
            return Err(Error::input("--tsr, --pitch and --wind go with `--to rosco` only"));
        }
        let folder = common.output_folder(input, &to.to_lowercase());
        let folder = folder.ok_or_else(|| Error::input("with --json, name a folder with --out"))?;
        common.execute(Some(folder), |runner| runner.convert(&common.open(input)?, &format))
    }
}
