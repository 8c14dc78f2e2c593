//! The `completions` command, which prints a shell's completion script.

use bladewright_engine::Result;
use clap::Args;
use clap_complete::Shell;

use crate::exit::Exit;
use crate::terminal;

const AFTER_HELP: &str = "\
Save it where the shell looks for completions:
  bash        bladewright completions bash > ~/.local/share/bash-completion/completions/bladewright
  zsh         bladewright completions zsh > DIR/_bladewright, with DIR in $fpath
  fish        bladewright completions fish > ~/.config/fish/completions/bladewright.fish
  powershell  bladewright completions powershell >> $PROFILE";

#[derive(Args)]
#[command(after_help = AFTER_HELP)]
pub struct Completions {
    /// The shell
    #[arg(ignore_case = true)]
    shell: Shell,
}

impl Completions {
    /// Prints the script that completes the commands and flags of `program`.
    pub fn run(&self, mut program: clap::Command) -> Result<Exit> {
        // The generator panics if it cannot write, as when the reader of a pipe has gone.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut program, "bladewright", &mut script);
        terminal::print(&String::from_utf8_lossy(&script));
        Ok(Exit::Done)
    }
}
