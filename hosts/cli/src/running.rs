//! What every command that runs a study shares: threads, progress, Ctrl-C, and the output.

use std::path::{Path, PathBuf};
use std::sync::atomic::Ordering;

use bladewright_engine::{Error, Result, Run, Runner, Status};

use crate::common::Common;
use crate::exit::Exit;
use crate::terminal;

/// The stack size of each thread, in bytes. It equals that of a program's main thread.
const STACK_SIZE: usize = 8 << 20;

impl Common {
    /// Does `work` with a progress bar, shows its result, and writes it to `folder`.
    pub fn execute(
        &self,
        folder: Option<PathBuf>,
        work: impl FnOnce(&Runner) -> Result<Run> + Send,
    ) -> Result<Exit> {
        let bar = terminal::ProgressDisplay::new(self);
        let runner = start(self, bar.clone())?;
        // Running the work inside the pool saves a switch of threads at the start of each parallel
        // step.
        let run = rayon::scope(|_| work(&runner));
        bar.clear();
        finish(&run?, folder.as_deref(), self)
    }
}

fn start(common: &Common, bar: terminal::ProgressDisplay) -> Result<Runner> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(common.threads.map_or(0, usize::from));
    pool.stack_size(STACK_SIZE)
        .build_global()
        .map_err(|error| Error::input(format!("the threads cannot be started: {error}")))?;
    let runner =
        Runner::new(common.plugins.registry()?).with_progress(move |progress| bar.show(progress));
    let stop = runner.stop_flag();
    // The first Ctrl-C lets the run stop and write its result. A second one exits at once.
    let handler = ctrlc::set_handler(move || {
        if stop.swap(true, Ordering::Relaxed) {
            std::process::exit(130);
        }
    });
    handler.unwrap_or_else(|error| tracing::warn!("Ctrl-C will end the run at once: {error}"));
    Ok(runner)
}

/// Shows the result and writes its files. It is shown first, so that a full disk does not lose it.
fn finish(run: &Run, folder: Option<&Path>, common: &Common) -> Result<Exit> {
    if common.json {
        terminal::print(&run.json());
    } else if !common.quiet {
        terminal::print(&run.outcome.summary());
    }
    if !common.quiet {
        run.outcome
            .warnings
            .iter()
            .for_each(|warning| terminal::print_to_stderr(format!("warning: {warning}")));
    }
    if let Some(folder) =
        folder.map(|folder| run.write(folder)).transpose()?.filter(|_| !common.quiet)
    {
        terminal::print_to_stderr(format!("Report: {}", folder.join("report.html").display()));
    }
    Ok(match run.outcome.status {
        _ if run.plugin_failed => Exit::PluginFailed,
        Status::Ok | Status::Converged => Exit::Done,
        _ => Exit::NotConverged,
    })
}
