//! Keeps XFOIL's results between runs, in files named by a hash of the program and its inputs.

use std::io::Write;
use std::path::{Path, PathBuf};

use bladewright_api::Result;
use sha2::{Digest, Sha256};

use super::Row;

/// The folder of the results, if the system has a place for one.
#[derive(Clone, Debug)]
pub struct Cache(pub Option<PathBuf>);

impl Cache {
    pub fn of_user() -> Self {
        let chosen = std::env::var_os("BLADEWRIGHT_CACHE").filter(|path| !path.is_empty());
        let root =
            chosen.map(PathBuf::from).or_else(|| Some(dirs::cache_dir()?.join("bladewright")));
        Self(root.map(|root| root.join("xfoil")))
    }

    /// The cached rows for these inputs. If there are none, it calls `run` and caches the result.
    pub fn rows(
        &self,
        inputs: &[&str],
        run: impl FnOnce() -> Result<Vec<Row>>,
    ) -> Result<Vec<Row>> {
        let Some(folder) = &self.0 else { return run() };
        let path = folder.join(format!("{:x}.json", Sha256::digest(inputs.join("\0"))));
        let kept = std::fs::read(&path).ok().and_then(|bytes| serde_json::from_slice(&bytes).ok());
        if let Some(rows) = kept {
            return Ok(rows);
        }
        let rows = run()?;
        if let Err(error) = store(folder, &path, &rows) {
            tracing::warn!("XFOIL's result could not be kept in {}: {error}", folder.display());
        }
        Ok(rows)
    }
}

/// Writes by renaming, so that a run beside this one never reads half a file.
fn store(folder: &Path, path: &Path, rows: &[Row]) -> std::io::Result<()> {
    std::fs::create_dir_all(folder)?;
    let mut file = tempfile::NamedTempFile::new_in(folder)?;
    file.write_all(&serde_json::to_vec(rows)?)?;
    file.persist(path)?;
    Ok(())
}
