//! Finds the other files of a model, even if they were moved or copied from Windows.

use std::path::{Path, PathBuf};

use bladewright_api::Result;

use crate::text::Text;

/// The largest file, in bytes, that is opened to find out what it is. Larger ones are results or
/// wind.
const MAX_PROBED: u64 = 4 << 20;
/// The most entries of one folder that are looked at.
const MAX_ENTRIES: usize = 2000;

/// Opens a model's files, and collects notes for the user on what was found and assumed.
#[derive(Default)]
pub struct ModelFiles {
    notes: Vec<String>,
    moved: Vec<String>,
}

impl ModelFiles {
    pub fn note(&mut self, note: impl Into<String>) {
        self.notes.push(note.into());
    }

    pub fn into_notes(mut self) -> Vec<String> {
        if !self.moved.is_empty() {
            let list = self.moved.join(", ");
            self.note(format!("files that are not where the model says were found nearby: {list}"));
        }
        self.notes
    }

    /// Opens the file that a line names, or else one of the same name nearby.
    pub fn open(&mut self, owner: &Text, line: usize, named: &str) -> Result<Text> {
        let literal = owner.resolve(named);
        if literal.is_file() {
            return Text::read(&literal);
        }
        let Some(path) = locate(owner, named) else {
            let cause = format!("there is no file `{named}`, nor one of that name nearby");
            return Err(owner.error(line, cause));
        };
        let shown = path.strip_prefix(folder(owner)).unwrap_or(&path);
        self.moved.push(shown.display().to_string());
        Text::read(&path)
    }

    /// The one file in the owner's folder that `fits`, or `None` if there are none or several.
    /// `what` describes its content in the note for the user.
    pub fn find_in_same_folder(
        &mut self,
        owner: &Text,
        what: &str,
        fits: impl Fn(&Text) -> bool,
    ) -> Option<Text> {
        let small =
            |path: &PathBuf| path.metadata().is_ok_and(|m| m.is_file() && m.len() < MAX_PROBED);
        let others = entries(folder(owner)).into_iter().filter(small);
        let others = others.filter(|path| path.file_name() != owner.path.file_name());
        let mut found: Vec<Text> =
            others.filter_map(|path| Text::read(&path).ok()).filter(fits).collect();
        let names: Vec<String> = found.iter().map(name).collect();
        match &names[..] {
            [] => {}
            [only] => self.note(format!("{what}: taken from {only}, in the same folder")),
            _ => self.note(format!("{what}: not read, as it could be any of {}", names.join(", "))),
        }
        found.pop().filter(|_| found.is_empty())
    }
}

/// Looks for a file that is not where `named` says, ignoring letter case.
///
/// The path is first followed from the owner's folder and from the two folders above it. Then the
/// file's name is looked for in the owner's folder, in two levels below it, and in its parent.
pub fn locate(owner: &Text, named: &str) -> Option<PathBuf> {
    let parts: Vec<&str> = named.split(['/', '\\']).filter(|p| !["", "."].contains(p)).collect();
    let file = *parts.last()?;
    let child = |folder: PathBuf, part: &&str| match folder.join(part) {
        literal if literal.exists() => Some(literal),
        _ => entries(&folder).into_iter().find(|path| has_name(path, part)),
    };
    let home = folder(owner);
    // HAWC2 starts its paths from the model's folder, which is usually above the htc file.
    let starts = [home.to_path_buf(), home.join(".."), home.join("../..")];
    let starts = starts.into_iter().take(if parts.len() > 1 { 3 } else { 1 });
    let mut along = starts.filter_map(|start| parts.iter().try_fold(start, child));
    along.find(|path| path.is_file()).or_else(|| {
        let mut level = vec![home.to_path_buf()];
        for _ in 0..3 {
            level = level.iter().flat_map(|folder| entries(folder)).take(MAX_ENTRIES).collect();
            if let Some(path) = level.iter().find(|path| has_name(path, file) && path.is_file()) {
                return Some(path.clone());
            }
        }
        child(home.join(".."), &file).filter(|path| parts.len() > 1 && path.is_file())
    })
}

/// Whether a path in a model ends in the name of a file.
pub fn refers_to(named: &str, file: &Text) -> bool {
    named.rsplit(['/', '\\']).next().is_some_and(|last| has_name(&file.path, last))
}

/// The file's name, without its folder.
pub fn name(text: &Text) -> String {
    text.path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

/// The file's name, without its folder and extension.
pub fn stem(text: &Text) -> String {
    text.path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}

fn has_name(path: &Path, name: &str) -> bool {
    path.file_name().is_some_and(|own| own.to_string_lossy().to_lowercase() == name.to_lowercase())
}

fn folder(text: &Text) -> &Path {
    text.path.parent().filter(|parent| *parent != Path::new("")).unwrap_or(Path::new("."))
}

fn entries(folder: &Path) -> Vec<PathBuf> {
    let listing = std::fs::read_dir(folder).into_iter().flatten().flatten();
    let mut paths: Vec<PathBuf> = listing.take(MAX_ENTRIES).map(|entry| entry.path()).collect();
    paths.sort();
    paths
}
