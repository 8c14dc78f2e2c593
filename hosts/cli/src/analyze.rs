//! The commands that evaluate one design.

use std::path::PathBuf;

use bladewright_engine::{Error, Result, RotorSweep, SectionRequest};
use clap::Subcommand;

use crate::common::Common;
use crate::exit::Exit;
use crate::ranges::Numbers;

#[derive(Subcommand)]
pub enum Command {
    /// Validate files and physical sense without solving
    Check {
        /// A study, a turbine file or example:NAME
        input: PathBuf,
        /// Also compare every derivative with central differences
        #[arg(long)]
        gradients: bool,
    },
    /// Evaluate one design with everything that its data allows
    #[command(alias = "analyse")]
    Analyze {
        /// A study, a turbine file or example:NAME
        input: PathBuf,
    },
    /// Tabulate Cp, Ct and Cq over tip speed ratio and pitch
    Rotor {
        /// A study, a turbine file or example:NAME
        input: PathBuf,
        /// Tip speed ratios: A,B,... or START:END:STEP with both ends [default: 2:14:0.5]
        #[arg(long, value_name = "LIST", allow_hyphen_values = true)]
        tsr: Option<Numbers>,
        /// Pitch angles in degrees, in the same form [default: the fine pitch]
        #[arg(long, value_name = "LIST", allow_hyphen_values = true)]
        pitch: Option<Numbers>,
        /// The wind speed in m/s
        #[arg(long, value_name = "SPEED", default_value_t = RotorSweep::default().wind_speed)]
        wind: f64,
        /// Remove cone, tilt, shear, prebend and sweep
        #[arg(long)]
        axisymmetric: bool,
    },
    /// Give the 6x6 matrices, centres and stresses of a mesh or of one blade station
    Section {
        /// A mesh file, a BECAS folder, a study, a turbine file or example:NAME
        input: PathBuf,
        /// The span fraction
        #[arg(long, default_value_t = SectionRequest::default().span)]
        span: f64,
        /// Section forces in N and N m [default: the study's load cases]
        #[arg(long, value_name = "FX,FY,FZ,MX,MY,MZ", allow_hyphen_values = true)]
        forces: Option<Numbers>,
    },
}

impl Command {
    pub fn run(&self, common: &Common) -> Result<Exit> {
        match self {
            Self::Check { input, gradients } => common.execute(common.out.clone(), |runner| {
                runner.check(&common.open(input)?, *gradients)
            }),
            Self::Analyze { input } => common
                .execute(common.output_folder(input, "analyze"), |runner| {
                    runner.analyze(&common.open(input)?)
                }),
            Self::Rotor { input, tsr, pitch, wind, axisymmetric } => {
                let mut sweep = RotorSweep::default();
                sweep.tip_speed_ratios = tsr.clone().map_or(sweep.tip_speed_ratios, |list| list.0);
                sweep.pitches = pitch.clone().map_or(sweep.pitches, |list| list.0);
                (sweep.wind_speed, sweep.axisymmetric) = (*wind, *axisymmetric);
                common.execute(common.output_folder(input, "rotor"), |runner| {
                    runner.rotor(&common.open(input)?, &sweep)
                })
            }
            Self::Section { input, span, forces } => {
                let six = |list: &Numbers| {
                    list.0[..].try_into().map_err(|_| Error::input("--forces: needs six numbers"))
                };
                let mut request = SectionRequest::default();
                (request.span, request.forces) = (*span, forces.as_ref().map(six).transpose()?);
                common.execute(common.output_folder(input, "section"), |runner| {
                    runner.section(&common.open(input)?, &request)
                })
            }
        }
    }
}
