//! Every parser of ours, with sample files to damage and what must hold of the outcome.

mod damage;
mod messages;
mod studies;
mod tables;
mod turbines;
mod workbooks;

use std::fmt::Debug;
use std::path::{Path, PathBuf};

use bladewright_api::Result;
use tempfile::TempDir;

pub use damage::damaged;

/// Files by their path within a folder.
type Files = Vec<(&'static str, Vec<u8>)>;

/// What a parser has read.
pub type Read = Result<Box<dyn Debug>>;

/// A parser. It panics if it accepts something unusable.
pub struct Reader {
    /// Its name for `tests/fuzz/run`.
    pub name: &'static str,
    samples: fn() -> Files,
    /// Reads a folder of the samples, in which the named one may have been changed.
    read: fn(&Path, &str) -> Read,
}

/// Every parser.
pub const READERS: [Reader; 20] = [
    turbines::WINDIO,
    turbines::OPENFAST,
    turbines::HAWC2,
    turbines::QBLADE,
    turbines::PLANFORM,
    turbines::BECAS,
    turbines::VABS,
    turbines::GMSH,
    workbooks::WORKBOOK,
    workbooks::NUMAD,
    tables::POLAR,
    tables::OUTLINE,
    tables::HISTOGRAM,
    tables::SERIES,
    tables::OUTB,
    tables::WIND,
    studies::STUDY,
    studies::FLAGS,
    messages::LOG,
    messages::PLUGIN,
];

/// A reader's samples on disk.
pub struct Bench {
    reader: &'static Reader,
    folder: TempDir,
    /// The name and content of each sample.
    pub files: Files,
}

impl Bench {
    /// Writes the samples of the reader with this name.
    pub fn new(name: &str) -> Self {
        let reader = READERS.iter().find(|reader| reader.name == name).expect("a reader's name");
        let folder = TempDir::new().expect("a temporary folder");
        let bench = Self { reader, folder, files: (reader.samples)() };
        bench.files.iter().for_each(|(name, content)| bench.write(name, content));
        bench
    }

    /// Reads the samples with other content in one of them.
    pub fn read_with(&self, file: usize, content: &[u8]) -> Read {
        let (name, whole) = &self.files[file];
        self.write(name, content);
        let outcome = (self.reader.read)(&self.folder(), name);
        self.write(name, whole);
        outcome
    }

    /// Readers look in the two folders above their own, which must hold nothing of anyone else's.
    fn folder(&self) -> PathBuf {
        self.folder.path().join("own/samples")
    }

    fn write(&self, name: &str, content: &[u8]) {
        let path = self.folder().join(name);
        let made = path.parent().map_or(Ok(()), std::fs::create_dir_all);
        made.and_then(|()| std::fs::write(path, content)).expect("a file that can be written");
    }
}

fn shown(read: impl Debug + 'static) -> Box<dyn Debug> {
    Box::new(read)
}

fn texts(files: &[(&'static str, &str)]) -> Files {
    files.iter().map(|&(name, content)| (name, content.into())).collect()
}

/// Asserts that a refusal starts with the path of a file, which the samples' own paths are whole.
#[track_caller]
fn named<T>(outcome: Result<T>) -> Result<T> {
    outcome.inspect_err(|error| assert!(Path::new(&error.message).has_root(), "no file: {error}"))
}

#[track_caller]
fn assert_finite<'a>(numbers: impl IntoIterator<Item = &'a f64>) {
    assert!(numbers.into_iter().all(|x| x.is_finite()), "a number that was read is not finite");
}
