//! Parses numbers with a decimal point or a decimal comma, and with or without thousands
//! separators.

/// Parses a finite number. A Fortran `D` exponent and a typographic minus sign are accepted.
pub fn number(word: &str) -> Option<f64> {
    let word = word.trim();
    let respelled = || word.replace(['d', 'D'], "e").replace('\u{2212}', "-").parse().ok();
    word.parse().ok().or_else(respelled).filter(|x: &f64| x.is_finite())
}

/// The thousands separators other than the point and the comma.
const THOUSANDS_SEPARATORS: [char; 5] = [' ', '\'', '\u{2019}', '\u{202f}', '\u{2009}'];

/// The character that starts the decimals.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum DecimalMark {
    Point,
    Comma,
}

impl DecimalMark {
    /// The cell's value, if it is a number when written with this mark.
    pub fn read(self, cell: &str) -> Option<f64> {
        let (decimal, other) = if self == Self::Point { ('.', ',') } else { (',', '.') };
        let groups = |c: char| c == other || THOUSANDS_SEPARATORS.contains(&c);
        if !cell.contains(|c| c == ',' || groups(c)) {
            return number(cell);
        }
        let (whole, decimals) = cell.split_once(decimal).unwrap_or((cell, ""));
        if whole.contains(groups) {
            let mut parts = whole.trim_start_matches(['-', '+', '\u{2212}']).split(groups);
            let leads = |part: &str| (1..=3).contains(&part.len()) && !part.starts_with('0');
            let full = |part: &str| part.len() == 3 && part.bytes().all(|b| b.is_ascii_digit());
            if !(parts.next().is_some_and(leads) && parts.all(full)) {
                return None;
            }
        }
        number(&format!("{}.{decimals}", whole.replace(groups, "")))
    }

    /// The mark that a cell must have, if it is a valid number with only one of the two.
    pub fn implied_by(cell: &str) -> Option<Self> {
        match (Self::Point.read(cell), Self::Comma.read(cell)) {
            (Some(_), None) => Some(Self::Point),
            (None, Some(_)) => Some(Self::Comma),
            _ => None,
        }
    }
}

/// Whether the cell is a number with either mark.
pub fn is_number(cell: &str) -> bool {
    DecimalMark::Point.read(cell).or_else(|| DecimalMark::Comma.read(cell)).is_some()
}
