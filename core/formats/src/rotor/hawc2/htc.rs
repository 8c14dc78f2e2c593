//! The syntax of `htc` files: commands in nested blocks.

use std::rc::Rc;

use bladewright_api::{Error, Result};

use crate::rotor::model_files::ModelFiles;
use crate::syntax::words::{count, numbers};
use crate::text::Text;

const MAX_DEPTH: usize = 32;
const MAX_INCLUDES: usize = 64;
/// Blocks of sensors and actuators. Their lines start with the names of other blocks, such as `wind`.
const SIGNAL_BLOCKS: [&str; 4] = ["output", "output_at_time", "actions", "input"];
/// How many folders above the main file the model's own folder may lie.
const MAX_LEVELS: usize = 3;

/// A command, or a block with the commands between its `begin` and `end`.
pub struct Command {
    /// The name of the command or block, in lower case.
    pub name: String,
    pub arguments: String,
    pub children: Vec<Command>,
    pub is_block: bool,
    text: Rc<Text>,
    /// The file at which parsing began, which may have included `text`.
    main: Rc<Text>,
    line: usize,
}

impl Command {
    /// Parses the whole file as one block, including the files that `continue_in_file` names.
    pub fn parse(text: &Text, files: &mut ModelFiles) -> Result<Self> {
        let text = Rc::new(text.clone());
        let mut open = vec![Self::new([&text, &text], 1, "", "")];
        Self::add_lines([&text, &text], &mut open, &mut 0, files)?;
        match open.pop() {
            Some(root) if open.is_empty() => Ok(root),
            Some(block) => Err(block.error(format!("the block `{}` has no `end`", block.name))),
            None => Err(text.error(1, "there are more `end` than `begin` lines")),
        }
    }

    fn new(texts: [&Rc<Text>; 2], line: usize, name: &str, arguments: &str) -> Self {
        let (name, arguments) = (name.to_lowercase(), arguments.into());
        let [text, main] = texts.map(Rc::clone);
        Self { name, arguments, children: Vec::new(), is_block: false, text, main, line }
    }

    fn add_lines(
        [text, main]: [&Rc<Text>; 2],
        open: &mut Vec<Self>,
        includes: &mut usize,
        files: &mut ModelFiles,
    ) -> Result<()> {
        for (line, content) in text.lines() {
            let content = content.split(';').next().unwrap_or_default();
            let content = content.trim_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
            let (name, rest) = content.split_once(char::is_whitespace).unwrap_or((content, ""));
            let command = Self::new([text, main], line, name, rest.trim());
            let finished = match command.name.as_str() {
                "" => None,
                "exit" => break,
                "begin" if open.len() > MAX_DEPTH => {
                    return Err(command.error(format!("blocks are nested deeper than {MAX_DEPTH}")));
                }
                "begin" => {
                    let name = command.arguments.split_whitespace().next().unwrap_or_default();
                    open.push(Self { is_block: true, ..Self::new([text, main], line, name, "") });
                    None
                }
                "end" if open.len() < 2 => return Err(command.error("this `end` has no `begin`")),
                "end" => open.pop(),
                "continue_in_file" if *includes >= MAX_INCLUDES => {
                    return Err(command.error(format!(
                        "more than {MAX_INCLUDES} files are included; does one include itself?"
                    )));
                }
                "continue_in_file" => {
                    *includes += 1;
                    Self::add_lines([&Rc::new(command.open(files)?), main], open, includes, files)?;
                    None
                }
                _ => Some(command),
            };
            if let Some(block) = open.last_mut() {
                block.children.extend(finished);
            }
        }
        Ok(())
    }

    /// Every command or block of a name within this one. `body` also finds the newer `mbdy`.
    pub fn all(&self, name: &str) -> Vec<&Self> {
        let mut found = Vec::new();
        for child in &self.children {
            if child.name.replace("mbdy", "body") == name {
                found.push(child);
            }
            if !SIGNAL_BLOCKS.contains(&child.name.as_str()) {
                found.extend(child.all(name));
            }
        }
        found
    }

    pub fn get(&self, name: &str) -> Option<&Self> {
        self.all(name).first().copied()
    }

    pub fn require(&self, name: &str) -> Result<&Self> {
        self.get(name)
            .ok_or_else(|| self.error(format!("the block `{}` has no `{name}`", self.name)))
    }

    /// An argument of a command within this one, counted from 0, in lower case.
    pub fn word(&self, name: &str, index: usize) -> Option<String> {
        self.get(name)?.arguments.split_whitespace().nth(index).map(str::to_lowercase)
    }

    /// The first arguments, as numbers.
    pub fn numbers<const N: usize>(&self) -> Result<[f64; N]> {
        let found = numbers(&self.arguments);
        found
            .first_chunk()
            .copied()
            .ok_or_else(|| self.error(format!("`{}` needs {N} number(s)", self.name)))
    }

    /// The first arguments of a command within this one, if it is there and its values are filled in.
    pub fn optional<const N: usize>(&self, name: &str) -> Result<Option<[f64; N]>> {
        let filled = |command: &&Self| !command.has_tag() || command.numbers::<N>().is_ok();
        self.get(name).filter(filled).map(Self::numbers).transpose()
    }

    /// Whether the line holds a template's tag, such as `[wsp]`, which a script is to replace.
    pub fn has_tag(&self) -> bool {
        [&self.name, &self.arguments].iter().any(|part| part.contains(['[', '{']))
    }

    /// The first arguments, as counts.
    pub fn counts<const N: usize>(&self) -> Result<[usize; N]> {
        let mut counts = [0; N];
        for (slot, value) in counts.iter_mut().zip(self.numbers::<N>()?) {
            *slot = count(&self.text, self.line, value, &self.name)?;
        }
        Ok(counts)
    }

    /// Opens the file that is the argument.
    pub fn open(&self, files: &mut ModelFiles) -> Result<Text> {
        self.open_path(self.arguments.trim_matches(['"', '\'']), files)
    }

    /// Opens a file. HAWC2 starts paths from the model's folder, which holds the main file or lies
    /// above it.
    pub fn open_path(&self, named: &str, files: &mut ModelFiles) -> Result<Text> {
        let from_model = |levels| self.main.resolve(&("../".repeat(levels) + named));
        let mut paths =
            [self.text.resolve(named)].into_iter().chain((0..=MAX_LEVELS).map(from_model));
        match paths.find(|path| path.is_file()) {
            Some(path) => Text::read(&path),
            None => files.open(&self.text, self.line, named),
        }
    }

    pub fn error(&self, cause: impl std::fmt::Display) -> Error {
        self.text.error(self.line, cause)
    }
}
