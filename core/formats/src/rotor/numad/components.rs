//! The sheet Components: the layers of the shell, from the outside in, and those of the webs.

use bladewright_api::math::linear;
use bladewright_api::{Error, Result};
use bladewright_turbine::layup::{Extent, Layer, Place, Side, Web};
use bladewright_turbine::{Curve, Turbine};

use super::key_points::{Bands, KeyPoints, LABELS};
use super::page::Page;
use crate::fields::Field;
use crate::number::number;

/// The column of the widths above the list.
const SIZES: usize = 2;
const FIRST_ROW: usize = 6;
const GROUP: usize = 0;
const NAME: usize = 1;
const MATERIAL: usize = 2;
const ANGLE: usize = 3;
/// NuMAD's low-pressure side is the suction side.
const EXTENTS: [(Side, usize); 2] = [(Side::Suction, 5), (Side::Pressure, 4)];
const SPANS: usize = 6;
const PLIES: usize = 7;
const INTERPOLATION: usize = 8;

/// Reads the layers and webs, given the ID of each material. Returns every fault.
pub fn read(
    page: &Page,
    ids: &[f64],
    is_twisted: bool,
    turbine: &mut Turbine,
    fields: &mut Vec<Field>,
) -> Vec<Error> {
    let points = bands(page, is_twisted).and_then(|bands| KeyPoints::new(turbine, &bands));
    let (points, rows) = match (points, page.rows(FIRST_ROW, GROUP)) {
        (Ok(points), Ok(rows)) => (points, rows),
        (points, rows) => return points.err().into_iter().chain(rows.err()).collect(),
    };
    let components = Components { page, ids, points };
    let faults = rows.iter().filter_map(|&row| components.add(row, turbine).err()).collect();
    let methods =
        rows.iter().map(|&row| page.word(row, INTERPOLATION)).filter(|word| !word.is_empty());
    fields.extend(methods.map(|method| page.field("interpolation", method)));
    fields.extend(page.other_numbers(|row, column| match row < FIRST_ROW {
        true => column == SIZES,
        false => rows.binary_search(&row).is_ok() && column <= INTERPOLATION,
    }));
    faults
}

fn bands(page: &Page, is_twisted: bool) -> Result<Bands> {
    // A pair of values starts with the pressure side.
    let pair = |row: usize, what: &str| match page.list(row, SIZES, what)?[..] {
        [both] => Ok([1e-3 * both; 2]),
        [pressure, suction] => Ok([1e-3 * suction, 1e-3 * pressure]),
        _ => Err(page.error(row, SIZES, format!("{what} needs one value, or one for each side"))),
    };
    Ok(Bands {
        cap_widths: pair(1, "the spar cap width")?.map(f64::abs),
        leading_edge: 1e-3 * page.number(2, SIZES, "the LE band width")?,
        trailing_edge: 1e-3 * page.number(3, SIZES, "the TE band width")?,
        cap_offsets: if page.word(4, SIZES).is_empty() {
            [0.0; 2]
        } else {
            pair(4, "the spar cap offset")?
        },
        is_twisted,
    })
}

struct Components<'a> {
    page: &'a Page<'a>,
    ids: &'a [f64],
    points: KeyPoints,
}

impl Components<'_> {
    /// Adds a row's layers, and its web if that is new.
    fn add(&self, row: usize, turbine: &mut Turbine) -> Result<()> {
        let page = self.page;
        let id = page.number(row, MATERIAL, "the material's ID")?;
        let unknown = || page.error(row, MATERIAL, format!("no material has the ID {id}"));
        let material = self.ids.iter().position(|own| *own == id).ok_or_else(unknown)?;
        let ply = turbine.materials[material].ply_thickness.unwrap_or_default();
        let layer = Layer {
            material,
            thickness: self.plies(row)?.map(|plies| plies * ply),
            fibre_angle: Curve::constant(
                page.optional(row, ANGLE, "the fabric angle")?.unwrap_or(0.0),
            ),
            ..Layer::default()
        };
        let blade = &mut turbine.blade;
        let group = page.number(row, GROUP, "the group")?;
        let parts = match group == 0.0 {
            true => self
                .shell_parts(row)?
                .into_iter()
                .map(|(ending, extent)| (ending, Layer { extent, ..layer.clone() }))
                .collect(),
            false => {
                vec![("", Layer { web: Some(self.web(row, group, &mut blade.webs)?), ..layer })]
            }
        };
        for (ending, layer) in parts {
            let written = format!("{}{ending}", page.word(row, NAME));
            let mut name = written.clone();
            for copy in 2.. {
                if blade.layers.iter().all(|other| other.name != name) {
                    break;
                }
                name = format!("{written}_{copy}");
            }
            blade.layers.push(Layer { name, ..layer });
        }
        Ok(())
    }

    /// The number of plies, which is zero beyond the control points.
    fn plies(&self, row: usize) -> Result<Curve> {
        let page = self.page;
        let (span, values) =
            (page.list(row, SPANS, "CP span")?, page.list(row, PLIES, "CP nLayers")?);
        if span.len() < 2
            || !span.is_sorted_by(|a, b| a < b)
            || !span.iter().all(|s| (0.0..=1.0).contains(s))
        {
            return Err(page.error(
                row,
                SPANS,
                "CP span needs two or more fractions that ascend within 0 to 1",
            ));
        }
        if values.len() != span.len() || values.iter().any(|plies| *plies < 0.0) {
            let cause =
                format!("CP nLayers needs {} values, as CP span has, and none below 0", span.len());
            return Err(page.error(row, PLIES, cause));
        }
        if !page.word(row, INTERPOLATION).eq_ignore_ascii_case("linear") {
            return Ok(Curve { span, values });
        }
        // Points close to each corner keep the cubic on the straight lines.
        let between =
            |pair: &[f64]| [0.0, 0.01, 0.02, 0.98, 0.99].map(|t| pair[0] + t * (pair[1] - pair[0]));
        let dense = span.windows(2).flat_map(between).chain(span.last().copied()).collect();
        Ok(Curve::sampled(dense, |at| linear(&span, &values, at)))
    }

    /// The extent on each side that a row covers, with an ending for its layer's name.
    fn shell_parts(&self, row: usize) -> Result<Vec<(&'static str, Extent)>> {
        const LAST: usize = LABELS.len() - 1;
        let mut regions = Vec::new();
        for (side, column) in EXTENTS {
            let word = self.page.word(row, column);
            let labels: Option<Vec<usize>> =
                word.split([',', ';', ' ']).filter(|own| !own.is_empty()).map(key_point).collect();
            match labels.as_deref() {
                Some([]) => {}
                Some(&[one, other]) if one != other => {
                    regions.push((side, one.min(other), one.max(other)))
                }
                _ => {
                    let cause =
                        format!("`{word}` must be two of the key points {}", LABELS.join(", "));
                    return Err(self.page.error(row, column, cause));
                }
            }
        }
        let place = |side, point: usize| match point {
            0 => Place::LeadingEdge,
            LAST => Place::TrailingEdge,
            _ => Place::Arc(self.points.arc(side, |distances| distances[point])),
        };
        let part = |&(side, fore, aft): &(Side, usize, usize)| match side {
            Side::Suction => ("_ss", Extent::Between(place(side, aft), place(side, fore))),
            Side::Pressure => ("_ps", Extent::Between(place(side, fore), place(side, aft))),
        };
        match regions[..] {
            [] => Err(self.page.error(
                row,
                EXTENTS[1].1,
                "the component has no extent on either side",
            )),
            [(_, 0, LAST), (_, 0, LAST)] => Ok(vec![("", Extent::default())]),
            _ => Ok(regions.iter().map(part).collect()),
        }
    }

    /// The index of a group's web.
    fn web(&self, row: usize, group: f64, webs: &mut Vec<Web>) -> Result<usize> {
        let [suction, pressure] = EXTENTS.map(|(side, column)| {
            let word = self.page.word(row, column);
            let cause =
                format!("a web's place is written as `b`, `0.5b-c` or `b+200`, not `{word}`");
            self.web_arc(side, &word.replace(' ', ""))
                .ok_or_else(|| self.page.error(row, column, cause))
        });
        let web =
            Web { name: format!("web{group}"), arcs: [suction?, pressure?], ..Web::default() };
        match webs.iter().position(|own| own.name == web.name) {
            Some(index) if webs[index] == web => Ok(index),
            Some(_) => Err(self.page.error(
                row,
                EXTENTS[1].1,
                format!("the rows of group {group} must have the same extents"),
            )),
            None => {
                webs.push(web);
                Ok(webs.len() - 1)
            }
        }
    }

    /// A key point, a fraction of the way between two, or millimetres aft of one.
    fn web_arc(&self, side: Side, word: &str) -> Option<Curve> {
        if let Some(point) = key_point(word) {
            return Some(self.points.arc(side, |distances| distances[point]));
        }
        let (before, after) = word.split_at(word.find(['+', '-'])?);
        if let Some((point, shift)) = key_point(before).zip(number(after)) {
            // It stays between `a` and `d`.
            return Some(
                self.points.arc(side, |own| (own[point] + 1e-3 * shift).max(own[1]).min(own[4])),
            );
        }
        let (fraction, from) = before.split_at(before.find(char::is_alphabetic)?);
        let fraction = number(fraction).filter(|own| (0.0..=1.0).contains(own))?;
        let (from, to) = (key_point(from)?, key_point(after.strip_prefix('-')?)?);
        Some(self.points.arc(side, |own| own[from] + fraction * (own[to] - own[from])))
    }
}

fn key_point(label: &str) -> Option<usize> {
    LABELS.iter().position(|own| own.eq_ignore_ascii_case(label))
}
