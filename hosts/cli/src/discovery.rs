//! The flags that say where plugins are found and how they are run.

use std::path::PathBuf;
use std::time::Duration;

use bladewright_engine::{Error, Isolation, Registry, Result};

#[derive(clap::Args)]
pub struct PluginFlags {
    /// A folder to search for plugins before all others; repeatable
    #[arg(long, global = true, value_name = "DIR")]
    plugin_path: Vec<PathBuf>,
    /// Run plugin libraries in child processes, so that a crash or hang costs one evaluation
    #[arg(long, global = true)]
    isolate: bool,
    /// How long one call of an isolated library, or one of its checks, may take
    #[arg(long, global = true, value_name = "SECONDS", default_value = "60", value_parser = seconds)]
    isolate_timeout: Duration,
}

fn seconds(text: &str) -> std::result::Result<Duration, &'static str> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.filter(|duration| !duration.is_zero()).ok_or("expected a positive number")
}

impl PluginFlags {
    /// How to run a library in a child process.
    pub fn isolation(&self) -> Result<Isolation> {
        let program = std::env::current_exe()
            .map_err(|error| Error::plugin(format!("the program cannot find itself: {error}")))?;
        Ok(Isolation::new(program, self.isolate_timeout))
    }

    /// The installed models.
    pub fn registry(&self) -> Result<Registry> {
        let registry = match self.isolate {
            true => Registry::discover_isolated(&self.plugin_path, self.isolation()?)?,
            false => Registry::discover(&self.plugin_path)?,
        };
        registry.broken().iter().for_each(|error| tracing::warn!("passed over {error}"));
        Ok(registry)
    }
}
