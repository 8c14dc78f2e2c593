//! Time series from CSV files and from OpenFAST's `.out` and `.outb`.

mod outb;
mod table;

use std::path::Path;

use bladewright_api::Result;
use bladewright_formats::text::Text;

/// A time series: several channels that are sampled at the same times.
#[derive(Clone, Debug, PartialEq)]
pub struct Series {
    /// At least two instants, rising strictly, s.
    pub time: Vec<f64>,
    /// At least one channel.
    pub channels: Vec<Channel>,
    /// The columns that were left out because they hold no number.
    pub skipped: Vec<String>,
}

/// One quantity over time.
#[derive(Clone, Debug, PartialEq)]
pub struct Channel {
    /// Its name in the file. A repeated name gets `_2`, `_3` and so on.
    pub name: String,
    /// Its unit as the file gives it, without brackets. May be empty.
    pub unit: String,
    /// A finite value for each instant.
    pub values: Vec<f64>,
}

impl Series {
    /// Reads OpenFAST's binary output if the name ends in `.outb`, and a table of text or a workbook
    /// otherwise.
    pub fn read(path: &Path) -> Result<Self> {
        let mut series = if path.extension().is_some_and(|end| end.eq_ignore_ascii_case("outb")) {
            let parsed = crate::binary::read(path).and_then(|bytes| outb::parse(&bytes));
            parsed.map_err(|error| error.at(path.display()))?
        } else {
            table::parse(&Text::read_table(path, table::has_header)?)?
        };
        let mut taken = std::collections::HashSet::new();
        for channel in &mut series.channels {
            let (written, mut copy) = (channel.name.clone(), 1);
            while !taken.insert(channel.name.clone()) {
                copy += 1;
                channel.name = format!("{written}_{copy}");
            }
        }
        Ok(series)
    }

    /// The channel of this name or, failing that, the first whose name differs only in case.
    pub fn channel(&self, name: &str) -> Option<&Channel> {
        let exact = self.channels.iter().find(|channel| channel.name == name);
        exact.or_else(|| self.channels.iter().find(|c| c.name.eq_ignore_ascii_case(name)))
    }
}

/// A unit without its brackets. A dash stands for none.
fn bare_unit(written: &str) -> String {
    let unit = written.trim();
    let inside = |open, close| unit.strip_prefix(open)?.strip_suffix(close);
    let unit = inside('(', ')').or_else(|| inside('[', ']')).unwrap_or(unit).trim();
    if unit == "-" { String::new() } else { unit.into() }
}
