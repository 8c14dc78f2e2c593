//! Finds the shape and polars of an airfoil that a table only names.

use bladewright_api::Result;
use bladewright_turbine::airfoil::{Airfoil, naca4, relative_thickness};

use super::model_files::{self, ModelFiles, locate};
use crate::airfoil::{Columns, is_polar, outline, says_corrected, sweeps};
use crate::text::Text;

const ENDINGS: [&str; 8] = ["", ".dat", ".csv", ".txt", ".pol", ".xlsx", ".xls", ".ods"];

/// Makes the airfoil of this name from a sheet of that name in the table's workbook, and from any
/// nearby files of that name.
pub fn find(
    table: &Text,
    name: &str,
    thickness: Option<f64>,
    files: &mut ModelFiles,
) -> Result<Airfoil> {
    let mut airfoil = Airfoil { name: name.into(), ..Airfoil::default() };
    let paths = ENDINGS.iter().filter_map(|ending| locate(table, &format!("{name}{ending}")));
    let nearby = paths.filter(|path| path.file_name() != table.path.file_name());
    let nearby = nearby.map(|path| Text::read_table(&path, is_polar));
    for text in table.other_sheet(name).map(Ok).into_iter().chain(nearby) {
        let text = text?;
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
        let sheet = text.sheet_name().map(|sheet| format!("#{sheet}")).unwrap_or_default();
        files.note(format!("airfoil `{name}`: read from {}{sheet}", model_files::name(&text)));
    }
    if airfoil.coordinates.is_empty() && name.to_lowercase().starts_with("naca") {
        airfoil.coordinates = naca4(name).unwrap_or_default();
    }
    airfoil.thickness = thickness.or_else(|| relative_thickness(&airfoil.coordinates));
    Ok(airfoil)
}
