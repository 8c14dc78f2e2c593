//! A blade as a table of radius, chord, twist and airfoil.

use bladewright_api::Result;
use bladewright_turbine::Turbine;
use bladewright_turbine::airfoil::{Airfoil, AirfoilPosition, naca4, relative_thickness};

use super::blade::{curve, set_thickness, straight};
use super::model_files::{ModelFiles, locate};
use crate::airfoil::{Columns, outline, says_corrected, sweeps};
use crate::syntax::sheet::{Sheet, Unit};
use crate::text::Text;

const RADIUS: &[&str] = &["r", "radius", "rnodes", "radialposition"];
const RELATIVE_RADIUS: &[&str] = &["r/r"];
const FROM_ROOT: &[&str] = &["z", "span", "blspn", "distancefromroot"];
const CHORD: &[&str] = &["chord", "c", "chordlength", "blchord"];
const RELATIVE_CHORD: &[&str] = &["c/r", "chord/r"];
const TWIST: &[&str] = &["twist", "twistangle", "theta", "beta", "aerotwst", "bltwist"];
const THICKNESS: &[&str] = &["thickness", "t/c", "relativethickness", "relthickness", "rthick"];
const PREBEND: &[&str] = &["prebend", "precurve"];
const SWEEP: &[&str] = &["sweep", "presweep"];
const PITCH_AXIS: &[&str] = &["pitchaxis"];
const AIRFOIL: &[&str] = &["airfoil", "aerofoil", "profile", "foil", "airfoilname", "polar"];

pub fn read(text: &Text, turbine: &mut Turbine, files: &mut ModelFiles) -> Option<Result<()>> {
    let position = [RADIUS, RELATIVE_RADIUS, FROM_ROOT].concat();
    let sheet = Sheet::find(text, &[&position, &[CHORD, RELATIVE_CHORD].concat()])?;
    Some(sheet.and_then(|sheet| Planform { text, sheet }.read(turbine, files)))
}

struct Planform<'a> {
    text: &'a Text,
    sheet: Sheet<'a>,
}

impl Planform<'_> {
    fn read(&self, turbine: &mut Turbine, files: &mut ModelFiles) -> Result<()> {
        let sheet = &self.sheet;
        let span = self.spans(turbine, files)?;
        let chord = self.lengths(CHORD, RELATIVE_CHORD)?.unwrap_or_default();
        let thickness = self.thickness(&chord, files)?;
        let along = |values: Option<Vec<f64>>| values.map(|v| curve(&span, v)).unwrap_or_default();
        let blade = &mut turbine.blade;
        blade.chord = curve(&span, chord);
        blade.thickness = along(thickness.clone());
        blade.twist = along(sheet.numbers(TWIST, Unit::Angle)?);
        blade.prebend = along(sheet.numbers(PREBEND, Unit::Length)?);
        blade.sweep = along(sheet.numbers(SWEEP, Unit::Length)?);
        blade.pitch_axis = along(sheet.numbers(PITCH_AXIS, Unit::None)?);
        if let Some(blades) = sheet.preamble_value(&["blades", "numberofblades"], Unit::None)? {
            turbine.blades =
                crate::syntax::words::count(self.text, 1, blades, "the number of blades")?;
        }
        turbine.hub_height = sheet.preamble_value(&["hubheight"], Unit::Length)?;
        turbine.cone = sheet.preamble_value(&["cone", "precone"], Unit::Angle)?.unwrap_or(0.0);
        turbine.tilt = sheet.preamble_value(&["tilt"], Unit::Angle)?.unwrap_or(0.0);

        let names = sheet.words(AIRFOIL)?.unwrap_or_default();
        for (row, &name) in names.iter().enumerate().filter(|(_, name)| !name.is_empty()) {
            let known = turbine.airfoils.iter().position(|airfoil| airfoil.name == name);
            let airfoil = known.unwrap_or(turbine.airfoils.len());
            let here = thickness.as_ref().map(|all| all[row]);
            if known.is_none() {
                turbine.airfoils.push(self.airfoil(name, here, files)?);
            } else if here.is_some() && turbine.airfoils[airfoil].thickness != here {
                // The airfoil is used at several thicknesses, so its polar is blended by span
                // instead.
                turbine.airfoils[airfoil].thickness = None;
            }
            turbine.blade.airfoils.push(AirfoilPosition { span: span[row], airfoil });
        }
        set_thickness(turbine);

        let known = [RADIUS, RELATIVE_RADIUS, FROM_ROOT, CHORD, RELATIVE_CHORD, TWIST, THICKNESS];
        let others =
            sheet.unknown_headings(&[&known[..], &[PREBEND, SWEEP, PITCH_AXIS, AIRFOIL]].concat());
        if !others.is_empty() {
            files.note(format!("the planform's columns `{}` are not used", others.join("`, `")));
        }
        Ok(())
    }

    fn tip_radius(&self) -> Result<Option<f64>> {
        self.sheet.preamble_value(&["tipradius", "rotorradius"], Unit::Length)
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
    fn spans(&self, turbine: &mut Turbine, files: &mut ModelFiles) -> Result<Vec<f64>> {
        let sheet = &self.sheet;
        let mut hub = sheet.preamble_value(&["hubradius"], Unit::Length)?;
        let radii = self.lengths(RADIUS, RELATIVE_RADIUS)?;
        let is_from_root = radii.is_none();
        let (positions, root) = match radii {
            Some(radii) => {
                if hub.is_none() {
                    files.note(format!(
                        "the hub radius is taken as the first row's, {} m",
                        radii[0]
                    ));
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
        Ok(values)
    }

    /// Makes the airfoil of this name, with the shape and polars from any nearby files of that
    /// name.
    fn airfoil(
        &self,
        name: &str,
        thickness: Option<f64>,
        files: &mut ModelFiles,
    ) -> Result<Airfoil> {
        let mut airfoil = Airfoil { name: name.into(), ..Airfoil::default() };
        let endings = ["", ".dat", ".csv", ".txt", ".pol"];
        for path in
            endings.iter().filter_map(|ending| locate(self.text, &format!("{name}{ending}")))
        {
            let text = Text::read(&path)?;
            match (sweeps(&text, Columns::USUAL), outline(&text)) {
                (Err(error), Err(_)) => return Err(error),
                (Ok(_), _) if !airfoil.sweeps.is_empty() => continue,
                (Ok(found), shape) => {
                    (airfoil.sweeps, airfoil.corrected) = (found, says_corrected(&text));
                    airfoil.coordinates =
                        shape.ok().filter(|s| !s.is_empty()).unwrap_or(airfoil.coordinates);
                }
                (Err(_), Ok(shape)) => airfoil.coordinates = shape,
            }
            files.note(format!("airfoil `{name}`: read from {}", super::model_files::name(&text)));
        }
        if airfoil.coordinates.is_empty() && name.to_lowercase().starts_with("naca") {
            airfoil.coordinates = naca4(name).unwrap_or_default();
        }
        airfoil.thickness = thickness.or_else(|| relative_thickness(&airfoil.coordinates));
        Ok(airfoil)
    }
}
