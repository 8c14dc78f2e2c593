//! The name and the unit of a table's column.

const LENGTHS: &[(&str, f64)] = &[
    ("m", 1.0),
    ("meter", 1.0),
    ("meters", 1.0),
    ("metre", 1.0),
    ("metres", 1.0),
    ("cm", 0.01),
    ("mm", 0.001),
    ("ft", 0.3048),
    ("feet", 0.3048),
    ("in", 0.0254),
    ("inch", 0.0254),
    ("inches", 0.0254),
];
const RADIAN: f64 = 180.0 / std::f64::consts::PI;
const ANGLES: &[(&str, f64)] = &[
    ("deg", 1.0),
    ("degree", 1.0),
    ("degrees", 1.0),
    ("°", 1.0),
    ("º", 1.0),
    ("rad", RADIAN),
    ("radian", RADIAN),
    ("radians", RADIAN),
];
const FRACTIONS: &[(&str, f64)] = &[("%", 0.01), ("pct", 0.01), ("percent", 0.01), ("x/c", 1.0)];
pub const SPEEDS: &[(&str, f64)] =
    &[("m/s", 1.0), ("km/h", 1.0 / 3.6), ("mph", 0.44704), ("knots", 1852.0 / 3600.0)];

/// Words that add nothing to a heading's meaning, as in `local blade chord`.
const FILLERS: [&str; 13] = [
    "blade",
    "local",
    "section",
    "sectional",
    "element",
    "node",
    "nodes",
    "station",
    "distribution",
    "aero",
    "aerodynamic",
    "the",
    "in",
];
/// Symbols that a heading may add in brackets, where they could be taken for a unit.
const SYMBOLS: [&str; 12] =
    ["r", "c", "cl", "cd", "alpha", "α", "aoa", "beta", "β", "theta", "θ", "re"];
/// Symbols that say what a column is, whatever words come before them.
const RATIOS: [&str; 3] = ["r/r", "c/r", "t/c"];
/// A heading with more words is a sentence.
const MAX_WORDS: usize = 8;

/// What a column measures. Its numbers are converted to metres, degrees, m/s or a plain fraction.
#[derive(Clone, Copy)]
pub enum Unit {
    None,
    Length,
    Angle,
    Speed,
    /// Any unit is accepted, because only the ratios of the numbers matter.
    Any,
}

impl Unit {
    fn known(self) -> &'static [(&'static str, f64)] {
        match self {
            Self::None => FRACTIONS,
            Self::Length => LENGTHS,
            Self::Angle => ANGLES,
            Self::Speed => SPEEDS,
            Self::Any => &[],
        }
    }

    pub fn factor(self, unit: &str) -> Option<f64> {
        let found = self.known().iter().find(|known| known.0 == unit);
        found.map(|known| known.1).or((unit.is_empty() || matches!(self, Self::Any)).then_some(1.0))
    }
}

/// A column's name, in lower case and without spaces or marks, and its unit.
pub struct Heading {
    pub written: String,
    name: String,
    /// The words of the name, without fillers.
    words: Vec<String>,
    pub unit: String,
}

impl Heading {
    pub fn new(cell: &str) -> Self {
        let lower =
            cell.to_lowercase().replace("_over_", "/").replace(" over ", "/").replace(" / ", "/");
        let mut parts = lower.split(['(', '[']);
        let name = parts.next().unwrap_or_default();
        let (symbols, units): (Vec<String>, Vec<String>) = parts.map(bare_unit).partition(|part| {
            let is_moment = part == "cm" && name.contains("moment");
            SYMBOLS.contains(&&**part) || RATIOS.contains(&&**part) || is_moment
        });
        let is_suffixed = |&(name, unit): &(&str, &str)| {
            is_unit(unit) && !name.is_empty() && !name.contains("moment")
        };
        let (name, unit) = match units.is_empty() {
            false => (name, units.join(" ")),
            true => (name.trim_end().rsplit_once(['_', ' ', '/']).filter(is_suffixed))
                .or_else(|| {
                    name.strip_suffix('%').or(name.strip_prefix('%')).map(|name| (name, "%"))
                })
                .map_or((name, String::new()), |(name, unit)| (name, unit.into())),
        };
        let words =
            name.split(|c: char| !c.is_alphanumeric() && c != '/').filter(|word| !word.is_empty());
        let mut words: Vec<String> = words.map(String::from).chain(symbols).collect();
        if words.last().is_some_and(|last| RATIOS.contains(&&**last)) {
            words.drain(..words.len() - 1);
        }
        let name = words.concat();
        words.retain(|word| !FILLERS.contains(&&**word));
        Self { written: cell.into(), name, words, unit }
    }

    /// Takes what looked like a unit as part of the name, if the two make up `name`.
    pub fn rejoin(&mut self, name: &str) {
        if name.strip_prefix(&self.name) == Some(&self.unit) {
            *self = Self { written: std::mem::take(&mut self.written), ..Self::new(name) };
        }
    }

    pub fn is(&self, names: &[&str]) -> bool {
        self.rank(names).is_some()
    }

    /// How well the heading fits a column's names: 0 if it is the first name, 1 if it is another,
    /// and 2 if it is made up of them, as `radial position r` is.
    pub fn rank(&self, names: &[&str]) -> Option<usize> {
        let is_worded =
            || (1..=MAX_WORDS).contains(&self.words.len()) && consists_of(&self.words, names);
        let listed = names.iter().position(|name| *name == self.name);
        listed.map(|place| place.min(1)).or_else(|| is_worded().then_some(2))
    }

    pub fn factor(&self, unit: Unit) -> std::result::Result<f64, String> {
        unit.factor(&self.unit).ok_or_else(|| {
            let known: Vec<&str> = unit.known().iter().map(|known| known.0).collect();
            format!(
                "the unit of `{}` is `{}`; known are {}",
                self.written,
                self.unit,
                known.join(", ")
            )
        })
    }
}

/// Whether the words can be grouped so that each group is one of the names.
fn consists_of(words: &[String], names: &[&str]) -> bool {
    let splits_at =
        |end: usize| names.contains(&&*words[..end].concat()) && consists_of(&words[end..], names);
    words.is_empty() || (1..=words.len()).any(splits_at)
}

pub fn is_unit(unit: &str) -> bool {
    [LENGTHS, ANGLES, FRACTIONS, SPEEDS].iter().any(|all| all.iter().any(|known| known.0 == unit))
}

/// A unit without its brackets, in lower case.
pub fn bare_unit(unit: &str) -> String {
    unit.trim_matches(['(', ')', '[', ']', ' ', '-']).to_lowercase()
}
