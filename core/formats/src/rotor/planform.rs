//! A blade as a table of radius, chord, twist and airfoil.

use bladewright_api::{Error, Result};
use bladewright_turbine::airfoil::AirfoilPosition;
use bladewright_turbine::{Assumption, Turbine};

use super::blade::{curve, set_thickness, straight};
use super::model_files::ModelFiles;
use super::{named_airfoil, unnamed_planform};
use crate::syntax::sheet::{Sheet, Unit, missing_columns};
use crate::text::Text;

const RADIUS: &[&str] = &[
    "radius",
    "r",
    "rnodes",
    "radialposition",
    "radialpos",
    "radiallocation",
    "radialdistance",
    "radialstation",
    "radialcoordinate",
    "radii",
    "radial",
];
const RELATIVE_RADIUS: &[&str] = &[
    "r/r",
    "mu",
    "μ",
    "relativeradius",
    "normalizedradius",
    "normalisedradius",
    "nondimensionalradius",
];
const FROM_ROOT: &[&str] = &[
    "span",
    "z",
    "blspn",
    "distancefromroot",
    "spanwiseposition",
    "spanwiselocation",
    "spanposition",
    "spanlocation",
];
const CHORD: &[&str] = &["chord", "c", "chordlength", "blchord", "chords", "cord", "cordlength"];
const RELATIVE_CHORD: &[&str] = &["c/r", "chord/r"];
const TWIST: &[&str] =
    &["twist", "twistangle", "theta", "beta", "θ", "β", "aerotwst", "bltwist", "twst"];
/// These are the twist in a table that has no other.
const PITCH: &[&str] = &["pitch", "pitchangle", "settingangle"];
const THICKNESS: &[&str] = &[
    "thickness",
    "t/c",
    "relativethickness",
    "relthickness",
    "rthick",
    "thick",
    "thicknessratio",
    "thickness/chord",
    "thickness/chordratio",
    "thicknesstochordratio",
];
const PREBEND: &[&str] = &["prebend", "precurve"];
const SWEEP: &[&str] = &["sweep", "presweep"];
const PITCH_AXIS: &[&str] = &["pitchaxis"];
const AIRFOIL: &[&str] = &[
    "airfoil",
    "aerofoil",
    "profile",
    "foil",
    "airfoilname",
    "aerofoilname",
    "airfoiltype",
    "aerofoiltype",
    "airfoilfile",
    "airfoiltable",
    "polar",
];
/// The start of the note that lists the other columns.
pub const UNUSED_COLUMNS: &str = "the planform's columns";
/// The chord of a tip that a table gives as a point, over the chord of the row before.
const POINTED_TIP: f64 = 0.01;

/// The names of the two columns that make a table a planform.
fn required() -> [Vec<&'static str>; 2] {
    [[RADIUS, RELATIVE_RADIUS, FROM_ROOT].concat(), [CHORD, RELATIVE_CHORD].concat()]
}

fn find<'a>(text: &'a Text, files: &mut ModelFiles) -> Option<Result<Sheet<'a>>> {
    let [position, chord] = required();
    Sheet::find(text, &[&position, &chord]).or_else(|| {
        let (sheet, names) = unnamed_planform::find(text, &[&position, &chord, TWIST])?;
        files.note(format!(
            "the planform has no known headings; by their numbers its columns are taken as {}, in m and deg",
            names.join(", ")
        ));
        Some(Ok(sheet))
    })
}

pub fn recognises(text: &Text) -> bool {
    find(text, &mut ModelFiles::default()).is_some()
}

pub fn read(text: &Text, turbine: &mut Turbine, files: &mut ModelFiles) -> Option<Result<()>> {
    Some(find(text, files)?.and_then(|sheet| Planform { text, sheet }.read(turbine, files)))
}

/// Why a text is no planform, if it is a table at all.
pub fn refusal(text: &Text) -> Option<Error> {
    let [position, chord] = required();
    let (line, cause) = missing_columns(text, &[&position, &chord])?;
    Some(text.error(line, format!("this is no planform, as {cause}")))
}

struct Planform<'a> {
    text: &'a Text,
    sheet: Sheet<'a>,
}

impl Planform<'_> {
    fn read(&self, turbine: &mut Turbine, files: &mut ModelFiles) -> Result<()> {
        let sheet = &self.sheet;
        let span = self.spans(turbine)?;
        let mut chord = self.lengths(CHORD, RELATIVE_CHORD)?.unwrap_or_default();
        if let [.., before, tip] = &mut chord[..]
            && *tip == 0.0
        {
            *tip = POINTED_TIP * *before;
            files.note(format!("the planform's last chord is 0, and is taken as {tip:.2e} m"));
        }
        let is_pitch = sheet.words(TWIST)?.is_none() && sheet.words(PITCH)?.is_some();
        if is_pitch {
            files.note("the planform has no twist, so its pitch is taken as the twist");
        }
        let twist = if is_pitch { PITCH } else { TWIST };
        let thickness = self.thickness(&chord, files)?;
        let along = |values: Option<Vec<f64>>| values.map(|v| curve(&span, v)).unwrap_or_default();
        let blade = &mut turbine.blade;
        blade.chord = curve(&span, chord);
        blade.thickness = along(thickness.clone());
        blade.twist = along(sheet.numbers(twist, Unit::Angle)?);
        let [root, tip] = [0.0, 1.0].map(|end| blade.twist.at(end));
        if root < 0.0 && root < tip {
            files.note(format!(
                "the planform's twist rises from {root} to {tip} deg; it counts towards feather here, so is its sign reversed?"
            ));
        }
        blade.prebend = along(sheet.numbers(PREBEND, Unit::Length)?);
        blade.sweep = along(sheet.numbers(SWEEP, Unit::Length)?);
        blade.pitch_axis = along(sheet.numbers(PITCH_AXIS, Unit::None)?);
        if let Some(blades) =
            sheet.preamble_value(&["blades", "numberofblades", "nblades"], Unit::None)?
        {
            turbine.blades =
                crate::syntax::words::count(self.text, 1, blades, "the number of blades")?;
        }
        turbine.hub_height = sheet.preamble_value(&["hubheight"], Unit::Length)?;
        for (angle, names) in
            [(&mut turbine.cone, &["cone", "precone"][..]), (&mut turbine.tilt, &["tilt"])]
        {
            match sheet.preamble_value(names, Unit::Angle)? {
                Some(stated) => *angle = stated,
                None => {
                    let key = format!("turbine.{}", names[0]);
                    turbine.assumptions.push(Assumption::new(
                        &key,
                        "0 deg",
                        "The planform gives none",
                    ));
                }
            }
        }

        let names = sheet.words(AIRFOIL)?.unwrap_or_default();
        for (row, &name) in names.iter().enumerate().filter(|(_, name)| !name.is_empty()) {
            let known = turbine.airfoils.iter().position(|airfoil| airfoil.name == name);
            let airfoil = known.unwrap_or(turbine.airfoils.len());
            let here = thickness.as_ref().map(|all| all[row]);
            if known.is_none() {
                turbine.airfoils.push(named_airfoil::find(self.text, name, here, files)?);
            } else if here.is_some() && turbine.airfoils[airfoil].thickness != here {
                // The airfoil is used at several thicknesses, so its polar is blended by span
                // instead.
                turbine.airfoils[airfoil].thickness = None;
            }
            turbine.blade.airfoils.push(AirfoilPosition { span: span[row], airfoil });
        }
        set_thickness(turbine);

        let known = [RADIUS, RELATIVE_RADIUS, FROM_ROOT, CHORD, RELATIVE_CHORD, twist, THICKNESS];
        let others =
            sheet.unused_headings(&[&known[..], &[PREBEND, SWEEP, PITCH_AXIS, AIRFOIL]].concat());
        if !others.is_empty() {
            files.note(format!("{UNUSED_COLUMNS} `{}` are not used", others.join("`, `")));
        }
        Ok(())
    }

    fn tip_radius(&self) -> Result<Option<f64>> {
        self.sheet.preamble_value(&["tipradius", "rotorradius", "rtip"], Unit::Length)
    }

    /// Reads a column of lengths, or else the column of the same lengths divided by the tip radius.
    fn lengths(&self, absolute: &[&str], relative: &[&str]) -> Result<Option<Vec<f64>>> {
        if let Some(values) = self.sheet.numbers(absolute, Unit::Length)? {
            return Ok(Some(values));
        }
        let Some(values) = self.sheet.numbers(relative, Unit::None)? else { return Ok(None) };
        let cause = "values over the radius need a row such as `tip radius,63` above the header";
        let tip = self.tip_radius()?.ok_or_else(|| self.sheet.error(0, cause))?;
        Ok(Some(values.iter().map(|value| value * tip).collect()))
    }

    /// The span of each row. Sets the hub radius and the length.
    fn spans(&self, turbine: &mut Turbine) -> Result<Vec<f64>> {
        let sheet = &self.sheet;
        let mut hub = sheet.preamble_value(&["hubradius", "rhub"], Unit::Length)?;
        // Without the tip radius, a column of spans says more than one of `r/R`.
        let prefers_span = self.tip_radius()?.is_none() && sheet.is_length(FROM_ROOT);
        let radii = self.lengths(RADIUS, if prefers_span { &[] } else { RELATIVE_RADIUS })?;
        let is_from_root = radii.is_none();
        let (positions, root) = match radii {
            Some(radii) => {
                if hub.is_none() {
                    let (value, reason) = (format!("{} m", radii[0]), "The planform's first row");
                    turbine.assumptions.push(Assumption::new("turbine.hub_radius", value, reason));
                }
                let root = *hub.get_or_insert(radii[0]);
                (radii, root)
            }
            None => (sheet.numbers(FROM_ROOT, Unit::Length)?.unwrap_or_default(), 0.0),
        };
        if let Some(row) = (1..positions.len()).find(|&i| positions[i] <= positions[i - 1]) {
            let cause = format!("{} follows {}", positions[row], positions[row - 1]);
            return Err(
                sheet.error(row, format!("the rows must run from root to tip, but {cause}"))
            );
        }
        let last = positions.len() - 1;
        let stated = self.tip_radius()?.zip(hub).map(|(tip, hub)| tip - hub);
        let length = stated.unwrap_or(positions[last] - root);
        if positions[0] < root || length <= 0.0 || positions[last] - root > length * (1.0 + 1e-9) {
            return Err(sheet.error(last, "two or more rows between hub and tip radius are needed"));
        }
        turbine.hub_radius = hub.unwrap_or(f64::NAN);
        // Spans that end at 1 and have no unit are fractions, which say nothing of the length.
        let are_fractions = is_from_root && positions[last] == 1.0 && !sheet.is_length(FROM_ROOT);
        if stated.is_some() || !are_fractions {
            turbine.blade.length = straight(length);
        }
        if are_fractions {
            return Ok(positions);
        }
        Ok(positions.iter().map(|position| ((position - root) / length).min(1.0)).collect())
    }

    fn thickness(&self, chord: &[f64], files: &mut ModelFiles) -> Result<Option<Vec<f64>>> {
        if self.sheet.is_length(THICKNESS) {
            let heights = self.sheet.numbers(THICKNESS, Unit::Length)?;
            return Ok(heights.map(|all| all.iter().zip(chord).map(|(t, c)| t / c).collect()));
        }
        let mut values = self.sheet.numbers(THICKNESS, Unit::None)?;
        if let Some(all) =
            values.as_mut().filter(|all| all.iter().all(|t| (3.0..=110.0).contains(t)))
        {
            all.iter_mut().for_each(|thickness| *thickness *= 0.01);
            files
                .note("the planform's thickness has no unit, and is read as per cent of the chord");
        }
        // A cell that is formatted as per cent holds the fraction itself.
        if let Some(all) =
            values.as_mut().filter(|all| all.iter().all(|t| (3e-4..=0.011).contains(t)))
            && self.text.sheet_name().is_some()
        {
            all.iter_mut().for_each(|thickness| *thickness *= 100.0);
            files.note("the planform's thickness stays below 1.1 %, and is read as a fraction of the chord");
        }
        Ok(values)
    }
}
