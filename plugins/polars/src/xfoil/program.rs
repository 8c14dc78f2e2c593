//! Finds XFOIL, and runs it until it ends, its time is up or the user stops it.

use std::ffi::OsString;
use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use bladewright_api::{Error, Result};

use super::CheckStop;
use super::script::{OUTLINE_FILE, POLAR_FILE};

const INSTALL: &str = "on Debian or Ubuntu run `sudo apt install xfoil xvfb xauth xfonts-base`; \
    elsewhere get it from https://web.mit.edu/drela/Public/web/xfoil/ and put it on the PATH, or \
    set BLADEWRIGHT_XFOIL to the program";
const ERROR_FILE: &str = "errors.txt";
const POLL: Duration = Duration::from_millis(10);

/// The programs to run. They come from the environment alone, so a study cannot name one.
#[derive(Clone, Debug)]
pub struct Program {
    xfoil: PathBuf,
    /// `xvfb-run`, which gives XFOIL a virtual display. Debian's build crashes with graphics off.
    virtual_display: Option<PathBuf>,
}

impl Program {
    /// Looks in `BLADEWRIGHT_XFOIL` and on the `PATH`, but never in the working folder.
    pub fn find(variable: impl Fn(&str) -> Option<OsString>) -> Result<Self> {
        let on_path = |name: &str| {
            let file = format!("{name}{}", std::env::consts::EXE_SUFFIX);
            let path = variable("PATH")?;
            let folders = std::env::split_paths(&path).filter(|folder| folder.is_absolute());
            folders.map(|folder| folder.join(&file)).find(|path| path.is_file())
        };
        let xfoil = match variable("BLADEWRIGHT_XFOIL").filter(|path| !path.is_empty()) {
            Some(path) => {
                std::path::absolute(&path).ok().filter(|path| path.is_file()).ok_or_else(|| {
                    Error::input(format!(
                        "BLADEWRIGHT_XFOIL is {}, which is not a file",
                        path.display()
                    ))
                })?
            }
            None => on_path("xfoil")
                .ok_or_else(|| Error::input(format!("XFOIL is not installed; {INSTALL}")))?,
        };
        Ok(Self { xfoil, virtual_display: on_path("xvfb-run") })
    }

    /// The path, size and date of the program, which tell one build from another in the cache.
    pub fn identity(&self) -> String {
        let metadata = self.xfoil.metadata().map(|own| (own.len(), own.modified().ok()));
        format!("{} {:?}", self.xfoil.display(), metadata.ok())
    }

    /// Runs the commands in a folder of their own, and returns the polar file.
    pub fn run(
        &self,
        outline: &str,
        commands: &str,
        deadline: Instant,
        check_stop: CheckStop,
    ) -> Result<String> {
        let unusable =
            |error| Error::plugin(format!("{} could not be run: {error}", self.xfoil.display()));
        let folder = tempfile::tempdir().map_err(unusable)?;
        let mut child = self.start(folder.path(), outline, commands).map_err(unusable)?;
        #[cfg(unix)]
        let _watchdog = Watchdog::start(&child);
        let status = loop {
            if let Some(status) = child.try_wait().map_err(unusable)? {
                break status;
            }
            if let Err(error) = check_stop().and_then(|()| check_deadline(deadline)) {
                end(&mut child).map_err(unusable)?;
                return Err(error);
            }
            std::thread::sleep(POLL);
        };
        let read = |name| std::fs::read_to_string(folder.path().join(name)).unwrap_or_default();
        let polar = read(POLAR_FILE);
        // After a crash in deep stall, the earlier rows are still good. A crash before the first
        // row means that the installation is broken.
        if polar.is_empty() || (!status.success() && super::script::rows(&polar).is_empty()) {
            let errors = read(ERROR_FILE);
            let cause = errors.lines().map(str::trim).find(|line| !line.is_empty());
            return Err(Error::plugin(format!(
                "it gave no polar ({status}; {}). If it needs a display: {INSTALL}",
                cause.unwrap_or("no message")
            )));
        }
        Ok(polar)
    }

    fn start(&self, folder: &Path, outline: &str, commands: &str) -> io::Result<Child> {
        let mut command = Command::new(self.virtual_display.as_ref().unwrap_or(&self.xfoil));
        let mut graphics_off = "PLOP\nG\n\n";
        if self.virtual_display.is_some() {
            command.arg("-a").arg(&self.xfoil);
            graphics_off = "";
        }
        let input = folder.join("commands.txt");
        std::fs::write(&input, format!("{graphics_off}{commands}"))?;
        std::fs::write(folder.join(OUTLINE_FILE), outline)?;
        command.current_dir(folder).env("TMPDIR", folder);
        command.stdin(File::open(input)?).stdout(Stdio::null());
        command.stderr(File::create(folder.join(ERROR_FILE))?);
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        command.spawn()
    }
}

fn check_deadline(deadline: Instant) -> Result<()> {
    let cause = "it was stopped at the `timeout`; raise that, or narrow the range of angles";
    if Instant::now() < deadline { Ok(()) } else { Err(Error::not_converged(cause)) }
}

/// Ends the child and all that it started.
fn end(child: &mut Child) -> io::Result<()> {
    #[cfg(unix)]
    {
        use nix::sys::signal::{Signal, killpg};
        // The child has not been waited for, so its number still names its own group. The first
        // signal lets the display server remove its lock; a group that is gone is no failure.
        let group = nix::unistd::Pid::from_raw(child.id().cast_signed());
        let _ = killpg(group, Signal::SIGTERM);
        std::thread::sleep(20 * POLL);
        let _ = killpg(group, Signal::SIGKILL);
    }
    #[cfg(not(unix))]
    child.kill()?;
    child.wait().map(drop)
}

/// Ends XFOIL and its display if this process dies first, as on a second Ctrl-C. They have a process
/// group of their own, which the terminal's signals do not reach.
///
/// It is a shell in that group. It waits on a pipe that closes when this process ends.
#[cfg(unix)]
struct Watchdog(Child);

#[cfg(unix)]
impl Watchdog {
    fn start(xfoil: &Child) -> io::Result<Self> {
        use std::os::unix::process::CommandExt;
        let mut command = Command::new("/bin/sh");
        command.args(["-c", "trap '' TERM; read -r line; kill -TERM 0; sleep 1; kill -KILL 0"]);
        command.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null());
        command.process_group(xfoil.id().cast_signed()).spawn().map(Self)
    }
}

#[cfg(unix)]
impl Drop for Watchdog {
    fn drop(&mut self) {
        // It may have ended with its group already.
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}
