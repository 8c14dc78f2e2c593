//! The syntax of `htc` files: commands in nested blocks.

use std::rc::Rc;

use bladewright_api::{Error, Result};

use crate::rotor::model_files::ModelFiles;
use crate::syntax::words::{count, numbers};
use crate::text::Text;

const MAX_DEPTH: usize = 32;
const MAX_INCLUDES: usize = 64;

/// A command, or a block with the commands between its `begin` and `end`.
pub struct Command {
    /// The name of the command or block, in lower case.
    pub name: String,
    pub arguments: String,
    pub children: Vec<Command>,
    text: Rc<Text>,
    line: usize,
}

impl Command {
    /// Parses the whole file as one block, including the files that `continue_in_file` names.
    pub fn parse(text: &Text, files: &mut ModelFiles) -> Result<Self> {
        let text = Rc::new(text.clone());
        let mut open = vec![Self::new(&text, 1, "", "")];
        Self::add_lines(&text, &mut open, &mut 0, files)?;
        match open.pop() {
            Some(root) if open.is_empty() => Ok(root),
            Some(block) => Err(block.error(format!("the block `{}` has no `end`", block.name))),
            None => Err(text.error(1, "there are more `end` than `begin` lines")),
        }
    }

    fn new(text: &Rc<Text>, line: usize, name: &str, arguments: &str) -> Self {
        let (name, arguments) = (name.to_lowercase(), arguments.into());
        Self { name, arguments, children: Vec::new(), text: text.clone(), line }
    }

    fn add_lines(
        text: &Rc<Text>,
        open: &mut Vec<Self>,
        includes: &mut usize,
        files: &mut ModelFiles,
    ) -> Result<()> {
        for (line, content) in text.lines() {
            let content = content.split(';').next().unwrap_or_default().trim();
            let (name, rest) = content.split_once(char::is_whitespace).unwrap_or((content, ""));
            let command = Self::new(text, line, name, rest.trim());
            let finished = match command.name.as_str() {
                "" => None,
                "exit" => break,
                "begin" if open.len() > MAX_DEPTH => {
                    return Err(command.error(format!("blocks are nested deeper than {MAX_DEPTH}")));
                }
                "begin" => {
                    open.push(Self::new(text, line, &command.arguments, ""));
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
                    Self::add_lines(&Rc::new(command.open(files)?), open, includes, files)?;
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
            found.extend(child.all(name));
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

    /// The first arguments of a command within this one, if it is there.
    pub fn optional<const N: usize>(&self, name: &str) -> Result<Option<[f64; N]>> {
        self.get(name).map(Self::numbers).transpose()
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
        files.open(&self.text, self.line, self.arguments.trim_matches(['"', '\'']))
    }

    pub fn error(&self, cause: impl std::fmt::Display) -> Error {
        self.text.error(self.line, cause)
    }
}
