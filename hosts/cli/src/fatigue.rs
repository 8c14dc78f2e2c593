//! The command that counts the cycles of a time series.

use std::path::PathBuf;

use bladewright_engine::{FatigueRequest, Result};
use clap::Subcommand;

use crate::common::Common;
use crate::exit::Exit;

#[derive(Subcommand)]
pub enum Command {
    /// Give the rainflow count and 1 Hz equivalent load range of each channel of a time series
    Fatigue {
        /// A CSV file with a column of time, or OpenFAST's .out or .outb
        file: PathBuf,
        /// The exponent of the S-N curve, such as 4 for steel or 10 for glass fibre
        #[arg(long, value_name = "M", allow_negative_numbers = true)]
        slope: f64,
        /// The channels to count: A,B,... [default: all]
        #[arg(long, alias = "channel", value_name = "LIST", value_delimiter = ',')]
        channels: Vec<String>,
        /// Leave out what comes before this time, in seconds
        #[arg(long, value_name = "TIME", allow_negative_numbers = true)]
        start: Option<f64>,
    },
}

impl Command {
    pub fn run(&self, common: &Common) -> Result<Exit> {
        let Self::Fatigue { file, slope, channels, start } = self;
        common.refuse_set_flag("fatigue")?;
        let mut request = FatigueRequest::new(*slope);
        (request.channels, request.start) = (channels.clone(), *start);
        common
            .execute(common.output_folder(file, "fatigue"), |runner| runner.fatigue(file, &request))
    }
}
