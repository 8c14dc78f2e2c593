//! Every parser on its samples: damaged, and saved in other ways.

mod damaged;
mod findings;
mod saved;

// It links the models that the studies name.
use bladewright_reader_tests::Bench;
use bladewright_study_tests as _;

/// The text of a sample, by its index and name; none for a binary one.
fn texts(bench: &Bench) -> impl Iterator<Item = (usize, &'static str, &str)> {
    let files = bench.files.iter().enumerate();
    files.filter_map(|(i, (name, bytes))| Some((i, *name, str::from_utf8(bytes).ok()?)))
}

/// What a reader makes of a sample with other content, written out.
fn read(bench: &Bench, file: usize, content: impl AsRef<[u8]>) -> Result<String, String> {
    let read = bench.read_with(file, content.as_ref());
    read.map(|read| format!("{read:?}")).map_err(|error| error.message)
}
