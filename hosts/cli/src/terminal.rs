//! Output to the terminal. Results go to standard output, and everything else to standard error.

use std::fmt::Display;
use std::io::Write;
use std::sync::OnceLock;
use std::time::Duration;

use bladewright_engine::{Error, Progress, Result};
use indicatif::{ProgressBar, ProgressStyle};
use tracing::Level;

use crate::common::Common;

pub fn start_logging(common: &Common) {
    let level = match common.verbose {
        _ if common.quiet => Level::ERROR,
        0 => Level::WARN,
        1 => Level::INFO,
        _ => Level::DEBUG,
    };
    tracing_subscriber::fmt()
        .with_max_level(level)
        .with_writer(std::io::stderr)
        // It would report a failed write to the same closed stream, and panic.
        .log_internal_errors(false)
        .with_target(false)
        .without_time()
        .init();
}

/// Why standard output could not be written.
static PRINT_ERROR: OnceLock<String> = OnceLock::new();

/// Prints to standard output. A failure is reported later by [`check_printed`], so that the result
/// files are still written. A closed pipe, as after `| head`, is not a failure.
pub fn print(text: &str) {
    let mut out = std::io::stdout();
    if let Err(error) = out.write_all(text.as_bytes()).and_then(|()| out.flush())
        && error.kind() != std::io::ErrorKind::BrokenPipe
    {
        PRINT_ERROR.get_or_init(|| format!("standard output cannot be written: {error}"));
    }
}

/// Fails if something could not be printed.
pub fn check_printed() -> Result<()> {
    PRINT_ERROR.get().map_or(Ok(()), |cause| Err(Error::input(cause)))
}

pub fn print_to_stderr(text: impl Display) {
    let _ = writeln!(std::io::stderr(), "{text}");
}

pub fn error(error: impl Display) {
    print_to_stderr(format!("error: {}", error.to_string().replace('\n', "\n  ")));
}

/// A progress bar that appears, on a terminal, once work has taken a noticeable time.
#[derive(Clone)]
pub struct ProgressDisplay(ProgressBar);

impl ProgressDisplay {
    pub fn new(common: &Common) -> Self {
        let bar = if common.quiet || common.verbose > 0 {
            ProgressBar::hidden()
        } else {
            ProgressBar::no_length()
        };
        let style = ProgressStyle::with_template("{elapsed:>4} [{bar:24}] {pos}/{len} {wide_msg}");
        Self(bar.with_style(
            style.unwrap_or_else(|_| ProgressStyle::default_bar()).progress_chars("=> "),
        ))
    }

    pub fn show(&self, progress: &Progress) {
        if self.0.elapsed() > Duration::from_millis(200) {
            self.0.set_length(progress.total.unwrap_or(progress.done).max(progress.done) as u64);
            self.0.set_position(progress.done as u64);
            self.0.set_message(progress.message.clone());
        }
    }

    pub fn clear(&self) {
        self.0.finish_and_clear();
    }
}
