//! The files of a run, and how they reach the disk without harming what is there.

use std::io::Write;
use std::path::{Path, PathBuf};

use bladewright_api::{Error, Result};
use bladewright_report::{Outcome, Status};

const RESULT: &str = "result.json";
pub(crate) const FILLED_STUDY: &str = "filled-study.toml";

/// What a command produced.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Run {
    /// The result.
    pub outcome: Outcome,
    /// The files besides the result, its tables and its report, by relative path.
    pub files: Vec<(String, Vec<u8>)>,
    /// Whether a plugin failed in some cases of a comparison, whose other cases went on.
    pub plugin_failed: bool,
    /// The files that the run read, which it must not replace.
    pub(crate) inputs: Vec<PathBuf>,
}

impl Run {
    pub(crate) fn of(outcome: Outcome) -> Self {
        Self { outcome, files: Vec::new(), plugin_failed: false, inputs: Vec::new() }
    }

    /// Attaches all that another run would write, in a subfolder.
    pub(crate) fn nest(&mut self, folder: &str, inner: &Self) {
        let tables = inner.outcome.csv_tables().into_iter();
        let tables = tables.map(|(name, text)| (format!("tables/{name}"), text));
        let own = [("report.html".into(), inner.outcome.html()), (RESULT.into(), inner.json())];
        let made = tables.chain(own).map(|(name, text)| (name, text.into_bytes()));
        for (name, bytes) in inner.files.iter().cloned().chain(made) {
            self.attach(&format!("{folder}/{name}"), bytes);
        }
        for input in &inner.inputs {
            self.inputs.extend((!self.inputs.contains(input)).then(|| input.clone()));
        }
    }

    pub(crate) fn attach(&mut self, name: &str, content: impl Into<Vec<u8>>) {
        self.files.push((name.into(), content.into()));
    }

    /// The text of `result.json`.
    pub fn json(&self) -> String {
        serde_json::to_string_pretty(&self.outcome).unwrap_or_default() + "\n"
    }

    /// Writes the result, its report, its tables and its other files, and says into which folder.
    ///
    /// That is a subfolder if they would replace an input file, or if a run that did not finish
    /// would replace an earlier result. Nothing is replaced until every file has been written.
    pub fn write(&self, folder: &Path) -> Result<PathBuf> {
        let (report, result) = (self.outcome.html(), self.json());
        let tables = self.outcome.csv_tables();
        let mut files: Vec<(String, &[u8])> =
            self.files.iter().map(|(name, bytes)| (name.clone(), &bytes[..])).collect();
        files.extend(tables.iter().map(|(name, text)| (format!("tables/{name}"), text.as_bytes())));
        files.extend([
            ("report.html".into(), report.as_bytes()),
            (RESULT.into(), result.as_bytes()),
        ]);

        let unfinished = matches!(self.outcome.status, Status::Failed | Status::Interrupted);
        let mut folder = folder.to_owned();
        if unfinished
            && earlier(&folder)
                .is_some_and(|old| !matches!(old.status, Status::Failed | Status::Interrupted))
        {
            folder.push("unfinished");
        }
        while files.iter().any(|(name, _)| self.is_input(&folder.join(name))) {
            folder.push("next");
        }
        let stale = earlier(&folder).map(|old| old.csv_tables()).unwrap_or_default();

        let staged = files.iter().map(|(name, bytes)| Staged::new(&folder.join(name), bytes));
        staged.collect::<Result<Vec<_>>>()?.into_iter().try_for_each(Staged::commit)?;
        for (name, _) in stale.iter().filter(|(old, _)| tables.iter().all(|(new, _)| new != old)) {
            let path = folder.join("tables").join(name);
            if !self.is_input(&path) {
                // A table of the replaced result that cannot be removed does no harm.
                let _ = std::fs::remove_file(path);
            }
        }
        Ok(folder)
    }

    fn is_input(&self, path: &Path) -> bool {
        let real = path.canonicalize().ok();
        real.is_some() && self.inputs.iter().any(|input| input.canonicalize().ok() == real)
    }
}

/// A status as `result.json` spells it.
pub(crate) fn status_word(status: Status) -> String {
    serde_json::json!(status).as_str().unwrap_or_default().into()
}

/// Adds the counts and the times of another result.
pub(crate) fn add_effort(total: &mut Outcome, other: &Outcome) {
    if let Some((total, other)) = total.optimization.as_mut().zip(other.optimization.as_ref()) {
        total.iterations += other.iterations;
        total.evaluations += other.evaluations;
        total.jacobians += other.jacobians;
    }
    for (phase, seconds) in &other.timings {
        *total.timings.entry(phase.clone()).or_default() += seconds;
    }
}

/// A whole run as JSON, with the parts of its report that `result.json` leaves out. Its files are text.
pub(crate) mod portable {
    use std::path::{Component, Path, PathBuf};

    use bladewright_report::{Figure, Outcome};
    use indexmap::IndexMap;
    use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

    use super::Run;

    #[derive(Serialize, Deserialize)]
    struct Whole {
        outcome: Outcome,
        descriptions: IndexMap<String, String>,
        figures: Vec<Figure>,
        files: IndexMap<String, String>,
        inputs: Vec<PathBuf>,
    }

    pub fn serialize<S: Serializer>(run: &Run, to: S) -> Result<S::Ok, S::Error> {
        let Run { outcome, files, inputs, .. } = run.clone();
        let text =
            |(name, bytes): (String, Vec<u8>)| (name, String::from_utf8_lossy(&bytes).into());
        let whole = Whole {
            descriptions: outcome.descriptions.clone(),
            figures: outcome.figures.clone(),
            files: files.into_iter().map(text).collect(),
            inputs: inputs.iter().flat_map(std::path::absolute).collect(),
            outcome,
        };
        whole.serialize(to)
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(from: D) -> Result<Run, D::Error> {
        let Whole { mut outcome, descriptions, figures, files, inputs } = Whole::deserialize(from)?;
        let leaves = |name: &&String| {
            Path::new(name).components().any(|part| !matches!(part, Component::Normal(_)))
        };
        if let Some(name) = files.keys().find(leaves) {
            return Err(de::Error::custom(format!("`{name}` lies outside the output folder")));
        }
        let files = files.into_iter().map(|(name, text)| (name, text.into_bytes())).collect();
        (outcome.descriptions, outcome.figures) = (descriptions, figures);
        Ok(Run { files, inputs, ..Run::of(outcome) })
    }
}

fn earlier(folder: &Path) -> Option<Outcome> {
    serde_json::from_slice(&std::fs::read(folder.join(RESULT)).ok()?).ok()
}

/// A complete file beside its destination, under a temporary name.
pub(crate) struct Staged(tempfile::TempPath, PathBuf);

impl Staged {
    pub fn new(path: &Path, bytes: &[u8]) -> Result<Self> {
        let stage = || {
            let folder = path
                .parent()
                .filter(|parent| !parent.as_os_str().is_empty())
                .unwrap_or(Path::new("."));
            std::fs::create_dir_all(folder)?;
            // A plain `File` gets the user's usual permissions, which a temporary file would not.
            let mut file =
                tempfile::Builder::new().make_in(folder, |path| std::fs::File::create_new(path))?;
            // A network disk says that it is full only once the bytes are sent.
            file.write_all(bytes)?;
            // It is closed at once: a comparison writes more files than may be open together.
            file.as_file().sync_data().map(|()| file.into_temp_path())
        };
        Ok(Self(stage().map_err(|error| unwritable(path, error))?, path.into()))
    }

    pub fn commit(self) -> Result<()> {
        self.0.persist(&self.1).map_err(|error| unwritable(&self.1, error.error))
    }
}

pub(crate) fn unwritable(path: &Path, error: std::io::Error) -> Error {
    Error::input(format!("cannot be written: {error}")).at(path.display())
}
