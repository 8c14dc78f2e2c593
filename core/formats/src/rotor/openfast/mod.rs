//! Reads OpenFAST models. The user may open any one file, and the others are found from it.

mod aerodyn;
mod airfoils;
mod beamdyn;
mod control;
mod damping;
mod elastodyn;
mod fields;
mod fluid;
mod model;
mod rosco;
mod switches;

use bladewright_api::{Error, Result};
use bladewright_turbine::{Assumption, Blade, ElasticSection, Turbine};

use self::fields::{Fields, Part};
use self::model::{Kind, Model, find_main_file, kind};
use super::model_files::ModelFiles;
use crate::syntax::deck::Deck;
use crate::syntax::words::decimal;
use crate::text::Text;

/// The most faulty sections that are listed.
const LISTED_FAULTS: usize = 20;

/// A blade's sections, or the fault of each row that has one.
type Sections = std::result::Result<Vec<ElasticSection>, Vec<Error>>;

pub fn read(text: &Text, turbine: &mut Turbine, files: &mut ModelFiles) -> Option<Result<()>> {
    let model = match kind(text)? {
        Kind::Main => Model::from_fst(text, files),
        other => Model::from_module_file(text, other, files),
    };
    Some(model.and_then(|model| read_model(&model, turbine, files)))
}

/// Sets the operation from ROSCO's `DISCON.IN`, for a model in another format. Returns `None` if
/// the file is not ROSCO's.
pub fn read_rosco(
    text: &Text,
    turbine: &mut Turbine,
    files: &mut ModelFiles,
) -> Option<Result<()>> {
    rosco::recognises(text).then(|| {
        let mut fields = Fields::default();
        rosco::read(text, None, turbine, files, &mut fields)?;
        fields.report(files);
        Ok(())
    })
}

pub fn read_elastic(text: &Text, blade: &Blade) -> Option<Result<Vec<ElasticSection>>> {
    let files = &mut ModelFiles::default();
    let twisted = |main: &Text, properties: &Text| {
        beamdyn::sections(properties, Some(&beamdyn::axis(main, false)?), blade)
    };
    let sections = match kind(text)? {
        Kind::ElastoDynBlade => elastodyn::sections(text, blade),
        Kind::ElastoDyn => {
            open(text, "BldFile(1)", files).and_then(|own| elastodyn::sections(&own, blade))
        }
        Kind::BeamDyn => open(text, "BldFile", files).and_then(|own| twisted(text, &own)),
        Kind::BeamDynBlade => match find_main_file(text, Kind::BeamDyn, "BldFile", files) {
            Some(main) => twisted(&main, text),
            None => beamdyn::sections(text, None, blade),
        },
        _ => return None,
    };
    Some(sections.and_then(|sections| sections.map_err(|faults| joined(&faults))))
}

/// Opens the file that an entry names.
fn open(text: &Text, key: &str, files: &mut ModelFiles) -> Result<Text> {
    let entry = Deck::new(text).entry(key)?;
    files.open(text, entry.line, entry.value)
}

/// Collects sections, each given with its share of the way from one row of the file to the next.
fn all_or_faults(sections: impl Iterator<Item = (f64, Result<ElasticSection>)>) -> Sections {
    let (mut sound, mut in_rows, mut between_rows) = (Vec::new(), Vec::new(), None);
    for (share, section) in sections {
        match section {
            Ok(section) => sound.push(section),
            Err(fault) if share == 0.0 => in_rows.push(fault),
            Err(fault) => between_rows = Some(fault),
        }
    }
    if in_rows.is_empty() {
        in_rows.extend(between_rows);
    }
    if in_rows.len() > LISTED_FAULTS {
        let more = in_rows.split_off(LISTED_FAULTS).len();
        in_rows.push(Error::input(format!("{more} more sections have faults")));
    }
    if in_rows.is_empty() { Ok(sound) } else { Err(in_rows) }
}

fn joined(faults: &[Error]) -> Error {
    Error::input(faults.iter().map(Error::to_string).collect::<Vec<_>>().join("\n"))
}

fn read_model(model: &Model, turbine: &mut Turbine, files: &mut ModelFiles) -> Result<()> {
    let fields = &mut Fields::default();
    for (part, file) in [
        (Part::Fst, &model.fst),
        (Part::ElastoDyn, &model.elastodyn),
        (Part::BeamDyn, &model.beamdyn),
        (Part::AeroDyn, &model.aerodyn),
        (Part::ServoDyn, &model.servodyn),
        (Part::InflowWind, &model.inflow),
    ] {
        file.iter().for_each(|text| fields.add(part, text));
    }
    if let Some(main) = &model.elastodyn {
        elastodyn::read_rotor(main, model.beamdyn.is_some(), turbine)?;
    }
    if let Some(main) = &model.aerodyn {
        aerodyn::read(main, model.aerodyn_blade.as_ref(), turbine, files, fields)?;
        aerodyn::read_tower(Deck::new(main), turbine, fields)
            .unwrap_or_else(|error| files.note(format!("no tower was read: {error}")));
        switches::read(Deck::new(main), turbine, files, fields)?;
        if model.elastodyn.is_none() {
            let assumed = |key| Assumption::new(key, "0 deg", "there is no ElastoDyn file");
            turbine.assumptions.extend(["turbine.cone", "turbine.tilt"].map(assumed));
        }
    }
    fluid::read(model, turbine, files, fields)?;
    control::read(model, turbine, files, fields)?;

    let sections = read_structure(model, &mut turbine.blade, files, fields);
    match sections.unwrap_or_else(|fault| Err(vec![fault])) {
        Ok(sections) => turbine.blade.elastic = sections,
        Err(faults) if model.aerodyn.is_none() => return Err(joined(&faults)),
        Err(faults) => {
            let advice = "mend the file, or give the structure as `turbine.elastic`";
            turbine
                .structure_faults
                .extend(faults.iter().map(|fault| format!("{fault}; {advice}")));
        }
    }
    damping::drop_impossible(&mut turbine.blade, files);
    note_unlike_blades(model, turbine.blades, files);
    fields.report(files);
    Ok(())
}

/// Reads the sections, and sets what else the structure's files say of the blade.
fn read_structure(
    model: &Model,
    blade: &mut Blade,
    files: &mut ModelFiles,
    fields: &mut Fields,
) -> Result<Sections> {
    let (mut axis, mut beamdyn_blade) = (None, model.beamdyn_blade.clone());
    if let Some(main) = &model.beamdyn {
        axis.insert(beamdyn::axis(main, !blade.chord.is_empty())?).apply(main, blade)?;
        beamdyn_blade = Some(beamdyn_blade.map_or_else(|| open(main, "BldFile", files), Ok)?);
    }
    if let Some(text) = &beamdyn_blade {
        fields.add(Part::BeamDynBlade, text);
        fields.dismiss(Part::ElastoDyn, &["FlapDOF1", "FlapDOF2", "EdgeDOF"]);
        let sections = beamdyn::sections(text, axis.as_ref(), blade)?;
        if let Ok(sections) = &sections {
            blade.damping = damping::of_beamdyn(text, sections, blade.length.at(1.0))?;
        }
        return Ok(sections);
    }
    let listed = || model.elastodyn.as_ref().map(|main| open(main, "BldFile(1)", files));
    match model.elastodyn_blade.clone().map(Ok).or_else(listed) {
        Some(Ok(text)) => {
            if model.aerodyn.as_ref().is_some_and(aerodyn::is_old) {
                elastodyn::read_pitch_axis(&text, blade)?;
            }
            model.elastodyn.iter().try_for_each(|main| elastodyn::read_tip_mass(main, blade))?;
            return elastodyn::read_blade(&text, blade, files, fields);
        }
        Some(Err(error)) if model.aerodyn.is_none() => return Err(error),
        Some(Err(error)) => files.note(format!("the blade has no structure: {error}")),
        None => {}
    }
    Ok(Ok(Vec::new()))
}

/// Warns of the entries in which the second or third blade differs from the first.
fn note_unlike_blades(model: &Model, blades: usize, files: &mut ModelFiles) {
    let mut keys = vec![(&model.aerodyn, "ADBlFile")];
    keys.extend(["PreCone", "BlPitch"].map(|key| (&model.elastodyn, key)));
    match model.beamdyn {
        Some(_) => keys.push((&model.fst, "BDBldFile")),
        None => keys.extend(["TipMass", "BldFile"].map(|key| (&model.elastodyn, key))),
    }
    let mut unlike = Vec::new();
    for (file, key) in keys {
        let value = |blade| Some(Deck::new(file.as_ref()?).get(&format!("{key}({blade})"))?.value);
        for blade in 2..=blades.min(3) {
            if let (Some(first), Some(own)) = (value(1), value(blade))
                && first != own
                && decimal(first).is_none_or(|first| Some(first) != decimal(own))
            {
                unlike.push(format!("`{key}({blade})` = {own}"));
            }
        }
    }
    if !unlike.is_empty() {
        files.note(format!("not used: {}. Every blade is taken as the first", unlike.join(", ")));
    }
}
