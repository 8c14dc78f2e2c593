//! Reads BeamDyn's main and blade files. Their axes and the order of their matrices are the same as
//! ours.

use std::array::from_fn;

use bladewright_api::Result;
use bladewright_api::math::{linear, move_section_matrix};
use bladewright_turbine::{Blade, Curve};

use super::{Sections, all_or_faults};
use crate::rotor::blade::{arc_fractions, between, curve, places_to_turn, section};
use crate::syntax::deck::Deck;
use crate::syntax::words::{ascending, column, is_comment, numbers, rows};
use crate::text::Text;

/// BeamDyn's reference line, which runs through its key points.
pub struct Axis {
    /// Along `x`, `y` and `z`.
    position: [Curve; 3],
    /// The structural twist, deg.
    twist: Curve,
    /// The fraction of the line's length at each key point, by which stations are placed.
    arcs: Vec<f64>,
    last_line: usize,
}

/// Reads the reference line. Spans are fractions of its curved length or, with `along_z`, of its
/// extent along `z`, which is how AeroDyn's nodes are given.
pub fn axis(main: &Text, along_z: bool) -> Result<Axis> {
    let deck = Deck::new(main);
    let points = deck.table("kp_xr", deck.entry("kp_total")?.count()?, 4)?.rows;
    let root = ascending(main, &points, 2, false)?[0];
    let line = points.iter().map(|row| [row.values[0], row.values[1], row.values[2] - root]);
    let line: Vec<[f64; 3]> = line.collect();
    let (arcs, tip) = (arc_fractions(&line), line[line.len() - 1][2]);
    let span =
        if along_z { line.iter().map(|point| point[2] / tip).collect() } else { arcs.clone() };
    Ok(Axis {
        position: from_fn(|k| curve(&span, line.iter().map(|point| point[k]))),
        twist: curve(&span, column(&points, 3)),
        arcs,
        last_line: points[points.len() - 1].line,
    })
}

impl Axis {
    fn span(&self, arc: f64) -> f64 {
        if self.arcs == self.twist.span { arc } else { linear(&self.arcs, &self.twist.span, arc) }
    }

    /// Makes this line the blade's reference axis. The pitch axis is adjusted so that the
    /// aerodynamic sections do not move along their chords.
    pub fn apply(&self, main: &Text, blade: &mut Blade) -> Result<()> {
        let [prebend, sweep, length] = self.position.clone();
        let (own, other) = (length.at(1.0), blade.length.at(1.0));
        if !blade.length.is_empty() && (own / other - 1.0).abs() > 0.03 {
            let cause =
                format!("the blade is {own} m long here, but {other} m in the model's other files");
            return Err(main.error(self.last_line, cause));
        }
        if blade.chord.is_empty() {
            (blade.length, blade.twist) = (length, self.twist.clone());
        }
        for (&span, place) in blade.pitch_axis.span.iter().zip(&mut blade.pitch_axis.values) {
            let (sin, cos) = blade.twist.at(span).to_radians().sin_cos();
            let aft = (prebend.at(span) - blade.prebend.at(span)) * sin
                + (sweep.at(span) - blade.sweep.at(span)) * cos;
            *place += aft / blade.chord.at(span);
        }
        (blade.prebend, blade.sweep) = (prebend, sweep);
        Ok(())
    }
}

/// Reads the sections. If their structural twist is known, they are rotated to the blade's twist.
pub fn sections(text: &Text, axis: Option<&Axis>, blade: &Blade) -> Result<Sections> {
    let total = Deck::new(text).entry("station_total")?;
    // The damping entries differ between versions, but only a station starts with a lone number.
    let is_lone =
        |content: &str| content.split_whitespace().count() == 1 && numbers(content).len() == 1;
    let lines = text.lines().skip(total.line).filter(|(_, content)| !is_comment(content));
    let title =
        lines.clone().find(|(_, content)| content.to_lowercase().contains("distributed prop"));
    let first =
        title.map(|title| title.0).or_else(|| Some(lines.clone().find(|l| is_lone(l.1))?.0 - 1));
    let first = first.ok_or_else(|| text.error(total.line, "no stations follow"))?;

    let found = rows(text, first, 13 * total.count()?, 1, "stations")?;
    let (stations, mut spans) = (found.chunks(13).collect::<Vec<_>>(), Vec::new());
    for station in &stations {
        let (line, arc) = (station[0].line, station[0].values[0]);
        let on_axis = axis.filter(|_| (0.0..=1.0).contains(&arc));
        let span = on_axis.map_or(arc, |axis| axis.span(arc));
        if let Some(row) = station[1..].iter().find(|row| row.values.len() != 6) {
            return Err(text.error(row.line, "a matrix row of 6 numbers is expected"));
        }
        if spans.last().is_some_and(|before| span < *before) {
            return Err(text.error(line, "the stations must run from root to tip"));
        }
        spans.push(span);
    }
    let span = |row, share| between(|row| spans[row], row, share);
    let turn = |row, share| {
        let span = span(row, share);
        axis.map_or(0.0, |axis| blade.twist.at(span) - axis.twist.at(span))
    };
    let each = places_to_turn(&spans, turn).into_iter().map(|(row, share)| {
        let matrices = [1, 7].map(|top: usize| {
            let term =
                |i: usize, j: usize| between(|row| stations[row][top + i].values[j], row, share);
            let own = from_fn(|i| from_fn(|j| term(i, j)));
            move_section_matrix(&own, [0.0; 2], turn(row, share).to_radians())
        });
        (share, section(text, stations[row][0].line, span(row, share), matrices))
    });
    Ok(all_or_faults(each))
}
