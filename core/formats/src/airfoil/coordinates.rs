//! Airfoil outlines.

use bladewright_api::Result;

use crate::syntax::deck::Deck;
use crate::syntax::words::{is_comment, numbers, rows};
use crate::text::Text;

const MAX_POINTS: usize = 10_000;

/// The outline in a file. Empty for an AeroDyn airfoil file that has none.
pub fn outline(text: &Text) -> Result<Vec<[f64; 2]>> {
    let included = Deck::new(text).get("NumCoords").and_then(|entry| {
        entry.value.strip_prefix('@').map(|name| text.resolve(name.trim_matches(['"', '\''])))
    });
    let included = included.map(|path| Text::read(&path)).transpose()?;
    let text = included.as_ref().unwrap_or(text);
    let points = match Deck::new(text).get("NumCoords") {
        Some(entry) if entry.number()? == 0.0 => return Ok(Vec::new()),
        Some(entry) => {
            // The first point is the aerodynamic centre.
            let found = rows(text, entry.line, entry.count()?, 2, "outline")?;
            found[1..].iter().map(|row| [row.values[0], row.values[1]]).collect()
        }
        None => listed_points(text)?,
    };
    normalise(points).map_err(|cause| text.error(text.lines().count(), cause))
}

/// Reads the coordinate pairs below any titles. The point counts of a Lednicer file are dropped.
fn listed_points(text: &Text) -> Result<Vec<[f64; 2]>> {
    let (mut points, mut first) = (Vec::new(), 0);
    for (line, content) in text.lines().filter(|(_, content)| !is_comment(content)) {
        match numbers(content)[..] {
            [x, y] | [x, y, 0.0] => {
                first = if points.is_empty() { line } else { first };
                points.push([x, y]);
            }
            [] if !content.contains(|c: char| c.is_ascii_digit()) => {}
            [] | [_] if points.is_empty() => {}
            _ => return Err(text.error(line, "two numbers, x and y, are expected")),
        }
    }
    if let Some(&[upper, lower]) = points.first()
        && [upper, lower].iter().all(|count| *count >= 2.0 && count.fract() == 0.0)
    {
        let count = points.len() - 1;
        if upper + lower != count as f64 {
            let cause = format!("{upper} and {lower} points are announced, but {count} follow");
            return Err(text.error(first, cause));
        }
        points.remove(0);
    }
    Ok(points)
}

/// Scales points to a unit chord, and orders them from the trailing edge over the suction side and
/// back.
fn normalise(mut points: Vec<[f64; 2]>) -> std::result::Result<Vec<[f64; 2]>, String> {
    if !(5..=MAX_POINTS).contains(&points.len()) {
        return Err(format!("an outline needs 5 to {MAX_POINTS} points, not {}", points.len()));
    }
    let (nose, tail) =
        points.iter().fold((f64::MAX, f64::MIN), |(a, b), p| (a.min(p[0]), b.max(p[0])));
    // An outline that already has about a unit chord is left exactly as it is.
    if nose.abs() > 0.01 || (tail - 1.0).abs() > 0.01 {
        points.iter_mut().for_each(|p| *p = [p[0] - nose, p[1]].map(|x| x / (tail - nose)));
    }
    let jump = points.windows(2).position(|pair| (pair[1][0] - pair[0][0]).abs() > 0.9);
    match (points[0][0] < 0.5, jump) {
        // The file lists the two sides separately, both from the leading or both from the trailing
        // edge.
        (true, Some(end)) => points[..=end].reverse(),
        (false, Some(end)) => points[end + 1..].reverse(),
        // { => The file goes round once, but starts at the leading edge.
        (true, None) => {
            let aft =
                (0..points.len()).rev().max_by(|&i, &j| points[i][0].total_cmp(&points[j][0]));
            let aft = aft.unwrap_or(0);
            let blunt = points.get(aft + 1).is_some_and(|next| next[0] == points[aft][0]);
            points = [&points[aft + usize::from(blunt)..], &points[..=aft]].concat();
        }
        (false, None) => {}
    }
    points.dedup();
    if !(points[0][0] > 0.9 && points[points.len() - 1][0] > 0.9) {
        return Err(
            "the outline does not return to the trailing edge; is the file cut short?".into()
        );
    }
    let next = points.iter().cycle().skip(1);
    let area: f64 = points.iter().zip(next).map(|(a, b)| 0.5 * (a[0] * b[1] - a[1] * b[0])).sum();
    if !(1e-4..2.0).contains(&area.abs()) {
        return Err("the points do not enclose an airfoil; x along the chord comes first".into());
    }
    if area < 0.0 {
        points.reverse();
    }
    Ok(points)
}
