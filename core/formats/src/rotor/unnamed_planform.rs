//! Tells the columns of a planform without headings by their numbers.

use crate::number::is_number;
use crate::syntax::sheet::Sheet;
use crate::text::Text;

/// No wind turbine's chord is more than this fraction of its radius.
const WIDEST_CHORD: f64 = 0.4;

/// The table with its columns named, and those names, if its numbers allow only one reading: the
/// radius, then chord and twist in either order, and perhaps thickness and airfoil.
pub fn find<'a>(text: &'a Text, known: &[&[&str]]) -> Option<(Sheet<'a>, Vec<&'static str>)> {
    let sheet = Sheet::numbered(text, 3, known)?;
    let [radius, second, third] = [0, 1, 2].map(|column| sheet.numbers_at(column));
    let (radius, second, third) = (radius?, second?, third?);
    let tip = *radius.last()?;
    // Positions that end at 1 or below may be fractions.
    if radius.len() < 3 || radius[0] < 0.0 || tip <= 1.0 || !radius.is_sorted_by(|a, b| a < b) {
        return None;
    }
    let may_be_chord =
        |values: &[f64]| values.iter().all(|c| (0.0..=WIDEST_CHORD * tip).contains(c));
    let falls = |values: &[f64]| values.first() > values.last();
    let may_be_twist =
        |values: &[f64]| falls(values) && values.iter().all(|x| (-15.0..=90.0).contains(x));
    let mut names = match (may_be_chord(&second), may_be_chord(&third)) {
        (true, false) if may_be_twist(&third) => vec!["radius", "chord", "twist"],
        (false, true) if may_be_twist(&second) => vec!["radius", "twist", "chord"],
        _ => return None,
    };
    let is_thickness = |values: Vec<f64>| {
        let within = |low: f64, high: f64| values.iter().all(|t| (low..=high).contains(t));
        falls(&values)
            && values.is_sorted_by(|a, b| a >= b)
            && (within(0.05, 1.0) || within(8.0, 100.0))
    };
    if sheet.numbers_at(3).is_some_and(is_thickness) {
        names.push("thickness");
    }
    if names.len() < sheet.width() && !sheet.words_at(names.len()).any(is_number) {
        names.push("airfoil");
    }
    // A column that is not explained could be the true chord or twist.
    (names.len() == sheet.width()).then(|| (sheet.named(&names), names))
}
