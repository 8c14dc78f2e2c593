//! The commands that optimise and compare, and the one that merges their shards.

use std::path::{Path, PathBuf};

use bladewright_engine::{Comparison, Error, Execution, Plan, Result, Run, Shard};
use clap::{Args, Subcommand};

use crate::common::{Common, assignment};
use crate::exit::Exit;

#[derive(Subcommand)]
pub enum Command {
    /// Optimise, and write the optimum as a turbine file
    #[command(alias = "optimise")]
    Optimize {
        /// A study or example:NAME
        input: PathBuf,
        #[command(flatten)]
        flags: ExecutionFlags,
    },
    /// Run every combination of some keys' values; tabulate differences and cost
    Compare {
        /// A study, a turbine file or example:NAME
        input: PathBuf,
        /// A study key and its values; `absent` leaves the key out; repeatable
        #[arg(long, required = true, num_args = 1, value_name = "KEY=A,B", value_parser = assignment)]
        vary: Vec<(String, String)>,
        /// Optimise each case, and evaluate each optimum with the other cases' models
        #[arg(long, alias = "optimise")]
        optimize: bool,
        /// The case that differences are taken from: its number, or some of its values [default: 1]
        #[arg(long, value_name = "CASE")]
        reference: Option<String>,
        #[command(flatten)]
        flags: ExecutionFlags,
    },
    /// Join the shards of `optimize` or `compare` into one result
    Merge {
        /// The folders that the shards wrote to; the result goes to the first, unless --out is given
        #[arg(required = true, value_name = "DIR")]
        folders: Vec<PathBuf>,
    },
}

/// Which part of the work is left to do.
#[derive(Args)]
pub struct ExecutionFlags {
    /// Go on from the log of evaluations in the output folder
    #[arg(long)]
    resume: bool,
    /// Run only the Ith of N shares of the cases, Pareto points and starts, for `merge`
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
}

impl Command {
    pub fn run(&self, common: &Common) -> Result<Exit> {
        match self {
            Self::Optimize { input, flags } => {
                flags.run(&Plan::optimization(&common.open(input)?)?, input, "optimize", common)
            }
            Self::Compare { input, vary, optimize, reference, flags } => {
                let mut comparison = Comparison::default();
                (comparison.optimize, comparison.reference) = (*optimize, reference.clone());
                vary.iter().try_for_each(|(key, values)| comparison.vary(key, values))?;
                let plan = Plan::comparison(&common.open(input)?, &comparison)?;
                flags.run(&plan, input, "compare", common)
            }
            Self::Merge { folders } => {
                common.refuse_set_flag("merge")?;
                let first = folders.first().filter(|_| !common.json);
                common.execute(common.out.as_ref().or(first).cloned(), |_| {
                    Run::merge_folders(folders)
                })
            }
        }
    }
}

impl ExecutionFlags {
    fn run(&self, plan: &Plan, input: &Path, command: &str, common: &Common) -> Result<Exit> {
        let folder = match (common.output_folder(input, command), self.shard) {
            (None, Some(_)) => return Err(Error::input("--shard with --json needs --out")),
            (Some(shared), Some(shard)) => Some(shard.folder(&shared)),
            (folder, None) => folder,
        };
        let mut execution = Execution::default();
        execution.log_folder.clone_from(&folder);
        (execution.resume, execution.shard) = (self.resume, self.shard);
        common.execute(folder, |runner| runner.run_plan(plan, &execution))
    }
}
