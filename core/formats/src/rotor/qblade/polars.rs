//! The airfoils of a blade's rows, from `.plr` files and the outlines that those name.

use bladewright_api::Result;
use bladewright_turbine::airfoil::{Airfoil, AirfoilPosition, naca4, relative_thickness};

use super::{Model, POLAR};
use crate::airfoil::qblade::is_polar;
use crate::airfoil::{Columns, outline, sweeps};
use crate::rotor::blade::set_thickness;
use crate::rotor::model_files::{self, locate};
use crate::text::Text;

const MAX_POLARS: usize = 1000;
/// The most names that one warning lists.
const LISTED: usize = 8;

/// How a row names its polar.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum PolarName<'a> {
    File(&'a str),
    /// The names that airfoil and polar had in QBlade. The export writes no files for them.
    Exported {
        airfoil: &'a str,
        polar: &'a str,
    },
}

/// Places an airfoil at each span. One whose file is missing has no polars, so that a study can
/// give them.
pub(super) fn read(
    model: &mut Model,
    blade: &Text,
    span: &[f64],
    names: &[PolarName],
) -> Result<()> {
    let (mut known, mut outline_faults) = (Vec::new(), Vec::new());
    for (&span, &name) in span.iter().zip(names) {
        let index = known.iter().position(|other| *other == name).unwrap_or(known.len());
        if index == MAX_POLARS {
            let cause = format!("the rows name more than the limit of {MAX_POLARS} polars");
            return Err(blade.error(1, cause));
        }
        if index == known.len() {
            known.push(name);
            let mut airfoil = match name {
                PolarName::File(path) => from_file(model, blade, path, &mut outline_faults)?,
                PolarName::Exported { airfoil, polar } => {
                    from_names(model, blade, [airfoil, polar], &mut outline_faults)?
                }
            };
            if model.turbine.airfoils.iter().any(|other| other.name == airfoil.name) {
                airfoil.name = format!("{} ({})", airfoil.name, index + 1);
            }
            airfoil.thickness =
                airfoil.thickness.or_else(|| relative_thickness(&airfoil.coordinates));
            model.turbine.airfoils.push(airfoil);
        }
        model.turbine.blade.airfoils.push(AirfoilPosition { span, airfoil: index });
    }
    set_thickness(model.turbine);

    let missing = model.turbine.airfoils.iter().filter(|airfoil| airfoil.sweeps.is_empty());
    let missing: Vec<String> = missing.map(|airfoil| format!("`{}`", airfoil.name)).collect();
    if !missing.is_empty() {
        model.files.note(format!(
            "no polar file was found for {}; export the blade from QBlade as a bld file with its \
             polars, or give each of these `polars` or a `model` in `turbine.airfoils`",
            list(&missing)
        ));
    }
    if !outline_faults.is_empty() {
        model.files.note(format!("some airfoils have no outline: {}", list(&outline_faults)));
    }
    Ok(())
}

fn list(items: &[String]) -> String {
    match items.split_at_checked(LISTED) {
        Some((first, rest @ [_, ..])) => format!("{} and {} more", first.join(", "), rest.len()),
        _ => items.join(", "),
    }
}

fn from_file(
    model: &mut Model,
    blade: &Text,
    path: &str,
    outline_faults: &mut Vec<String>,
) -> Result<Airfoil> {
    let file = path.rsplit(['/', '\\']).next().unwrap_or(path);
    let name = file.rsplit_once('.').map_or(file, |(stem, _)| stem);
    let mut airfoil = Airfoil { name: name.into(), ..Airfoil::default() };
    if blade.resolve(path).is_file() || locate(blade, path).is_some() {
        let text = model.files.open(blade, 1, path)?;
        read_polar(model, text, &mut airfoil, outline_faults)?;
    }
    Ok(airfoil)
}

/// Looks nearby for files that are named after the polar or the airfoil.
fn from_names(
    model: &mut Model,
    blade: &Text,
    [name, polar]: [&str; 2],
    outline_faults: &mut Vec<String>,
) -> Result<Airfoil> {
    let mut airfoil = Airfoil { name: name.into(), ..Airfoil::default() };
    let stems = [format!("{name}_{polar}").replace(' ', "_"), polar.into(), name.into()];
    let stems = stems.iter().filter(|stem| !stem.is_empty());
    let files = stems.flat_map(|stem| ["plr", "afl", "dat", "txt"].map(|e| format!("{stem}.{e}")));
    for path in files.filter_map(|file| locate(blade, &file)) {
        let text = Text::read(&path)?;
        let note = format!("airfoil `{name}`: read from {}", model_files::name(&text));
        match (is_polar(&text) || sweeps(&text, Columns::USUAL).is_ok(), outline(&text)) {
            (true, _) if airfoil.sweeps.is_empty() => {
                read_polar(model, text, &mut airfoil, outline_faults)?;
            }
            (false, Ok(shape)) if airfoil.coordinates.is_empty() => airfoil.coordinates = shape,
            _ => continue,
        }
        model.files.note(note);
    }
    if airfoil.coordinates.is_empty() && name.to_lowercase().starts_with("naca") {
        airfoil.coordinates = naca4(name).unwrap_or_default();
    }
    Ok(airfoil)
}

fn read_polar(
    model: &mut Model,
    text: Text,
    airfoil: &mut Airfoil,
    outline_faults: &mut Vec<String>,
) -> Result<()> {
    airfoil.sweeps = sweeps(&text, Columns::USUAL)?;
    if !is_polar(&text) {
        return Ok(());
    }
    let file = model.parse(POLAR, text);
    airfoil.thickness = file.number("THICKNESS")?.filter(|own| *own > 0.0).map(|own| own / 100.0);
    // `FOILNAME` is either the path of an outline or a mere name.
    let is_path = |name: &str| {
        let name = name.to_lowercase();
        name.ends_with(".afl") || name.ends_with(".dat") || name.contains(['/', '\\'])
    };
    if file.get("FOILNAME").is_some_and(|entry| is_path(&entry.value)) {
        match model.open(&file, "FOILNAME").and_then(|text| outline(&text)) {
            Ok(points) => airfoil.coordinates = points,
            Err(error) => outline_faults.push(error.to_string()),
        }
    }
    Ok(())
}
