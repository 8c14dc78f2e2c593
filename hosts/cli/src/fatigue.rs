//! The command that counts the cycles of time series.

use std::path::{Path, PathBuf};

use bladewright_engine::{FatigueRequest, Result};
use clap::{Args, Subcommand};

use crate::common::Common;
use crate::exit::Exit;
use crate::ranges::Numbers;

#[derive(Subcommand)]
pub enum Command {
    /// Give the rainflow count and equivalent load range of each channel of a time series, or of a life of many
    Fatigue {
        /// A CSV file with a column of time, or OpenFAST's .out or .outb. Each is one load case; a
        /// pattern in quotes, such as 'ws12_*.outb', gives the seeds of one
        #[arg(required = true, value_name = "FILE")]
        files: Vec<PathBuf>,
        /// The exponent of the S-N curve, such as 4 for steel or 10 for glass fibre
        #[arg(long, value_name = "M", allow_negative_numbers = true)]
        slope: f64,
        /// The channels to count: A,B,... [default: all]
        #[arg(long, alias = "channel", value_name = "LIST", value_delimiter = ',')]
        channels: Vec<String>,
        /// Leave out what comes before this time, in seconds
        #[arg(long, value_name = "TIME", allow_negative_numbers = true)]
        start: Option<f64>,
        #[command(flatten)]
        life: LifeFlags,
    },
}

/// How the load cases make up a life.
#[derive(Args)]
#[command(next_help_heading = "Lifetime loads")]
pub struct LifeFlags {
    /// Each case's share of the life: P1,P2,... [default: equal shares]
    #[arg(long, value_name = "LIST", allow_hyphen_values = true)]
    probabilities: Option<Numbers>,
    /// Each case's hours in a year: H1,H2,...
    #[arg(long, value_name = "LIST", allow_hyphen_values = true)]
    hours: Option<Numbers>,
    /// Each case's mean wind speed in m/s: V1,V2,... or START:END:STEP
    #[arg(long, value_name = "LIST", allow_hyphen_values = true)]
    wind_speeds: Option<Numbers>,
    /// The distribution that weights the wind speeds, with its scale in m/s
    #[arg(long, value_name = "SCALE,SHAPE", allow_hyphen_values = true, value_parser = pair)]
    weibull: Option<[f64; 2]>,
    /// The life, in years [default: 20]
    #[arg(long, value_name = "YEARS", allow_negative_numbers = true)]
    lifetime: Option<f64>,
    /// The number of equivalent cycles in the life, such as 1e7 [default: one each second]
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    cycles: Option<f64>,
}

fn pair(text: &str) -> std::result::Result<[f64; 2], String> {
    text.parse::<Numbers>()?.0.try_into().map_err(|_| "expected two numbers, such as 11.3,2".into())
}

impl Command {
    pub fn run(&self, common: &Common) -> Result<Exit> {
        let Self::Fatigue { files, slope, channels, start, life } = self;
        common.refuse_set_flag("fatigue")?;
        let list = |flag: &Option<Numbers>| flag.clone().map_or(Vec::new(), |numbers| numbers.0);
        let mut request = FatigueRequest::new(*slope);
        (request.channels, request.start) = (channels.clone(), *start);
        (request.probabilities, request.hours) = (list(&life.probabilities), list(&life.hours));
        (request.wind_speeds, request.weibull) = (list(&life.wind_speeds), life.weibull);
        (request.lifetime, request.cycles) = (life.lifetime, life.cycles);

        let name = match &files[..] {
            [file] if file.exists() => file.as_path(),
            _ => Path::new("lifetime"),
        };
        let cases: Vec<_> = files.iter().map(|file| vec![file.clone()]).collect();
        common.execute(common.output_folder(name, "fatigue"), |runner| {
            runner.fatigue_of_cases(&cases, &request)
        })
    }
}
