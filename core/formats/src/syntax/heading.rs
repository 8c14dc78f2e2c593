//! The name and the unit of a table's column.

const LENGTHS: &[(&str, f64)] =
    &[("m", 1.0), ("cm", 0.01), ("mm", 0.001), ("ft", 0.3048), ("in", 0.0254)];
const RADIAN: f64 = 180.0 / std::f64::consts::PI;
const ANGLES: &[(&str, f64)] = &[
    ("deg", 1.0),
    ("degree", 1.0),
    ("degrees", 1.0),
    ("°", 1.0),
    ("rad", RADIAN),
    ("radians", RADIAN),
];
const FRACTIONS: &[(&str, f64)] = &[("%", 0.01), ("pct", 0.01), ("percent", 0.01)];
pub const SPEEDS: &[(&str, f64)] =
    &[("m/s", 1.0), ("km/h", 1.0 / 3.6), ("mph", 0.44704), ("knots", 1852.0 / 3600.0)];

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
    pub unit: String,
}

impl Heading {
    pub fn new(cell: &str) -> Self {
        let lower = cell.to_lowercase();
        let is_unit = |unit: &&str| {
            [LENGTHS, ANGLES, FRACTIONS].iter().any(|all| all.iter().any(|known| known.0 == *unit))
        };
        let suffix = |(name, unit)| (is_unit(&unit) && str::len(name) > 0).then_some((name, unit));
        let (name, unit) = (lower.split_once(['(', '[']))
            .or_else(|| lower.rsplit_once(['_', ' ', '/']).and_then(suffix))
            .or_else(|| lower.strip_suffix('%').map(|name| (name, "%")))
            .unwrap_or((&lower, ""));
        let name = name.chars().filter(|c| c.is_alphanumeric() || *c == '/').collect();
        Self { written: cell.into(), name, unit: bare_unit(unit) }
    }

    pub fn is(&self, names: &[&str]) -> bool {
        names.contains(&self.name.as_str())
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

/// A unit without its brackets, in lower case.
pub fn bare_unit(unit: &str) -> String {
    unit.trim_matches(['(', ')', '[', ']', ' ', '-']).to_lowercase()
}
