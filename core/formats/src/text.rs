//! Reads text files in any common encoding and line ending. Every reader gets its text from here,
//! and a sheet of a workbook is a text too: a line for each row, with tabs between the cells.

use std::cell::RefCell;
use std::fmt::Display;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use bladewright_api::{Error, Result};
use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::workbook::{self, Worksheet};

/// The largest file that is read, in bytes.
const MAX_SIZE: u64 = 256 << 20;

thread_local! {
    /// The files that this thread has read during a call of [`files_read_by`].
    static READ: RefCell<Option<Vec<PathBuf>>> = const { RefCell::new(None) };
}

/// Runs `work`, and also returns the files that it read on this thread. The caller can then avoid
/// overwriting an input with a result.
pub fn files_read_by<R>(work: impl FnOnce() -> R) -> (R, Vec<PathBuf>) {
    let outer = READ.replace(Some(Vec::new()));
    let result = work();
    let read = READ.take().unwrap_or_default();
    READ.set(outer.map(|earlier| [earlier, read.clone()].concat()));
    (result, read)
}

/// A decoded text file.
#[derive(Clone, Debug)]
pub struct Text {
    /// Where it came from.
    pub path: PathBuf,
    /// The content, without a byte-order mark and with `\n` ending each line.
    pub content: String,
    /// Whether some bytes were not valid UTF-8, and were read as Windows-1252.
    encoding_is_guessed: bool,
    /// For a sheet of a workbook, all the sheets and the index of this one.
    sheet: Option<(Arc<[Worksheet]>, usize)>,
}

impl Text {
    /// Reads UTF-8, UTF-16 or, failing those, Windows-1252.
    pub fn read(path: &Path) -> Result<Self> {
        Self::decoded(path, &read_bytes(path)?)
    }

    /// Reads a text file, or a sheet of a workbook: the one that the path names, as in
    /// `blade.xlsx#Polar`, or else the only one that `fits`.
    pub fn read_table(path: &Path, fits: impl Fn(&Self) -> bool) -> Result<Self> {
        let file_name = path.file_name().and_then(|name| name.to_str()).filter(|_| !path.exists());
        let split = file_name.and_then(|name| {
            let mut splits = name
                .match_indices('#')
                .map(|(at, _)| (path.with_file_name(&name[..at]), &name[at + 1..]));
            splits.find(|(file, _)| file.is_file())
        });
        let (path, named) = split.map_or((path.into(), None), |(file, sheet)| (file, Some(sheet)));
        let fail = |cause: String| Error::input(cause).at(path.display());
        let bytes = read_bytes(&path)?;
        if !workbook::recognises(&bytes) {
            return match named {
                Some(name) => Err(fail(format!("is no workbook, so it has no sheet `{name}`"))),
                None => Self::decoded(&path, &bytes),
            };
        }
        let sheets: Arc<[Worksheet]> = workbook::read(&bytes).map_err(fail)?.into();
        let all = (0..sheets.len()).map(|index| Self::of_sheet(&path, &sheets, index));
        let mut found: Vec<Self> = match named {
            Some(name) => all
                .filter(|own| own.sheet_name().is_some_and(|own| own.eq_ignore_ascii_case(name)))
                .collect(),
            None if sheets.len() == 1 => all.collect(),
            None => all
                .zip(sheets.iter())
                .filter(|(own, sheet)| !sheet.is_hidden && fits(own))
                .map(|own| own.0)
                .collect(),
        };
        if found.len() == 1 {
            return Ok(found.remove(0));
        }
        let fitting: Vec<&str> = found.iter().filter_map(Self::sheet_name).collect();
        let names: Vec<&str> = sheets.iter().map(|sheet| sheet.name.as_str()).collect();
        let (cause, names) = match named {
            _ if names.is_empty() => return Err(fail("is empty".into())),
            Some(name) => (format!("has no cells in a sheet `{name}`"), names),
            None if fitting.is_empty() => {
                ("has no sheet with the columns that are needed".into(), names)
            }
            None => ("has such a table in several sheets".into(), fitting),
        };
        let file = path.file_name().unwrap_or_default().display();
        Err(fail(format!(
            "{cause}; name one of `{}`, as in `{file}#{}`",
            names.join("`, `"),
            names[0]
        )))
    }

    fn of_sheet(path: &Path, sheets: &Arc<[Worksheet]>, index: usize) -> Self {
        Self { sheet: Some((sheets.clone(), index)), ..Self::new(path, &sheets[index].to_lines()) }
    }

    /// The name of the sheet, if this is one of a workbook.
    pub(crate) fn sheet_name(&self) -> Option<&str> {
        self.sheet.as_ref().map(|(sheets, index)| sheets[*index].name.as_str())
    }

    /// Every sheet of the workbook that this one belongs to. A text file has none.
    pub(crate) fn worksheets(&self) -> &[Worksheet] {
        self.sheet.as_ref().map_or(&[], |(sheets, _)| sheets)
    }

    /// The sheet of this name, in any letter case, in the same workbook.
    pub(crate) fn other_sheet(&self, name: &str) -> Option<Self> {
        let (sheets, _) = self.sheet.as_ref()?;
        let index = sheets.iter().position(|sheet| sheet.name.trim().eq_ignore_ascii_case(name))?;
        Some(Self::of_sheet(&self.path, sheets, index))
    }

    fn decoded(path: &Path, bytes: &[u8]) -> Result<Self> {
        let fail = |cause: String| Error::input(cause).at(path.display());
        let (content, encoding_is_guessed) = decode(bytes);
        let text = Self { encoding_is_guessed, ..Self::new(path, &content) };
        if text.content.contains('\0') {
            return Err(fail("is a binary file, where text is expected".into()));
        }
        if text.content.trim().is_empty() {
            return Err(fail("is empty".into()));
        }
        Ok(text)
    }

    /// Wraps text that is already in memory. `path` is the name that errors give it.
    pub fn new(path: impl Into<PathBuf>, content: &str) -> Self {
        let content = content.trim_end_matches('\u{1a}').replace("\r\n", "\n").replace('\r', "\n");
        // Text copied from a web page or a PDF has no-break spaces.
        Self {
            path: path.into(),
            content: content.replace('\u{a0}', " "),
            encoding_is_guessed: false,
            sheet: None,
        }
    }

    /// The lines with their numbers, from 1.
    pub fn lines(&self) -> impl Iterator<Item = (usize, &str)> + Clone {
        (1..).zip(self.content.lines())
    }

    /// An input error at a line of this file, or at a row of this sheet.
    pub fn error(&self, line: usize, cause: impl Display) -> Error {
        let is_garbled = |(own, content): (usize, &str)| own == line && !content.is_ascii();
        let hint = match self.encoding_is_guessed && self.lines().any(is_garbled) {
            true => {
                "\nthis line is not UTF-8, and was read as Windows-1252; save the file as UTF-8"
            }
            false => "",
        };
        let sheet = self.sheet_name().map(|name| format!("#{name}")).unwrap_or_default();
        Error::input(format!("{}{sheet}:{line}: {cause}{hint}", self.path.display()))
    }

    /// The number of the line that holds a byte offset.
    pub fn line_of(&self, offset: usize) -> usize {
        1 + self.content.bytes().take(offset).filter(|&byte| byte == b'\n').count()
    }

    /// A path that this file names, relative to its folder and with either kind of slash.
    pub fn resolve(&self, named: &str) -> PathBuf {
        let folder = self.path.parent().unwrap_or(Path::new(""));
        let literal = folder.join(named);
        if literal.exists() { literal } else { folder.join(named.replace('\\', "/")) }
    }
}

fn read_bytes(path: &Path) -> Result<Vec<u8>> {
    let fail = |cause: String| Error::input(cause).at(path.display());
    let unreadable = |error: std::io::Error| match error.kind() {
        std::io::ErrorKind::NotFound => fail("there is no such file".into()),
        _ => fail(format!("cannot be read: {error}")),
    };
    let metadata = std::fs::metadata(path).map_err(unreadable)?;
    if metadata.is_dir() {
        return Err(fail("is a folder, where a file is expected".into()));
    }
    // A pipe or a device reports no size, so the limit is also applied while reading.
    let mut bytes = Vec::new();
    if metadata.len() <= MAX_SIZE {
        let read = File::open(path).and_then(|f| f.take(MAX_SIZE + 1).read_to_end(&mut bytes));
        read.map_err(unreadable)?;
    }
    if metadata.len().max(bytes.len() as u64) > MAX_SIZE {
        return Err(fail(format!("is larger than the limit of {} MB", MAX_SIZE >> 20)));
    }
    READ.with_borrow_mut(|read| read.iter_mut().for_each(|read| read.push(path.into())));
    Ok(bytes)
}

/// The text, and whether its code page is a guess.
fn decode(bytes: &[u8]) -> (String, bool) {
    // UTF-16 without a byte-order mark is recognised by its zeros: every other byte of ASCII text
    // is zero.
    let zeros = |first| bytes.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count();
    let encoding: &Encoding = match (zeros(0), zeros(1)) {
        (even, odd) if odd * 3 > bytes.len() && even * 20 < odd => UTF_16LE,
        (even, odd) if even * 3 > bytes.len() && odd * 20 < even => UTF_16BE,
        _ if bytes.starts_with(b"\xff\xfe") || bytes.starts_with(b"\xfe\xff") => UTF_16LE,
        _ => {
            let bytes = bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes);
            return (decode_mixed(bytes), str::from_utf8(bytes).is_err());
        }
    };
    // A byte-order mark overrides the guess.
    (encoding.decode(bytes).0.into_owned(), false)
}

/// Decodes valid UTF-8 as such and all other bytes as Windows-1252, so a file that was edited in
/// both encodings is read correctly. Text in any other code page is garbled, but stays printable.
fn decode_mixed(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text += chunk.valid();
        text += &WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0;
    }
    text.replace(|c| ('\u{80}'..='\u{9f}').contains(&c), "\u{fffd}")
}
