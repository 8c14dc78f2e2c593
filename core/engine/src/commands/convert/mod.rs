//! `convert`: another tool's input files.

mod analysed;

use std::str::FromStr;

use bladewright_api::{Error, Result, capability};
use bladewright_design::Design;
use bladewright_formats::export::{self, AnalysedTurbine, Export, Performance};
use bladewright_input::{ascending, require};
use bladewright_report::Content;
use bladewright_steady::options::Properties;

use self::analysed::analysed;
use super::require_flag;
use super::rotor::{RotorSweep, rotor};
use crate::analysis::stages::beam::MODES;
use crate::analysis::stages::sections::SECTIONS;
use crate::analysis::stages::strength::STRENGTH;
use crate::analysis::{Scope, present};
use crate::output::Run;
use crate::runner::Runner;
use crate::study::Input;

/// A format that `convert` writes.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum ExportFormat {
    /// A windIO turbine with the computed 6x6 tables.
    Windio,
    /// AeroDyn, ElastoDyn and BeamDyn files.
    Openfast,
    /// HAWC2's `htc`, `ae`, `pc` and `st` files.
    Hawc2,
    /// A BECAS folder for each section.
    Becas,
    /// ROSCO's table of Cp, Ct and Cq at these points.
    Rosco(RotorSweep),
    /// The surface and the sections with their results.
    Vtk,
    /// A closed surface.
    Stl,
}

impl ExportFormat {
    /// The names that [`str::parse`] takes.
    pub const NAMES: &[&str] = &["windio", "openfast", "hawc2", "becas", "rosco", "vtk", "stl"];
}

impl FromStr for ExportFormat {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        Ok(match name.to_lowercase().as_str() {
            "windio" => Self::Windio,
            "openfast" => Self::Openfast,
            "hawc2" => Self::Hawc2,
            "becas" => Self::Becas,
            "rosco" => Self::Rosco(RotorSweep {
                pitches: (-5..=30).map(f64::from).collect(),
                ..RotorSweep::default()
            }),
            "vtk" => Self::Vtk,
            "stl" => Self::Stl,
            _ => {
                let known = Self::NAMES.join(", ");
                return Err(Error::input(format!("`{name}` is not one of the formats {known}")));
            }
        })
    }
}

pub(super) fn convert(runner: &Runner, input: &Input, format: &ExportFormat) -> Result<Run> {
    let sections = Scope::of([SECTIONS]);
    let (scope, write): (_, fn(&AnalysedTurbine) -> Result<Export>) = match format {
        ExportFormat::Windio => (sections, export::windio),
        ExportFormat::Openfast => (sections, export::openfast),
        ExportFormat::Hawc2 => (sections, export::hawc2),
        ExportFormat::Becas => (sections.detailed(), export::becas),
        ExportFormat::Rosco(sweep) => return export_performance(runner, input, sweep),
        ExportFormat::Vtk => (Scope::of([STRENGTH, MODES]).detailed(), export::vtk),
        ExportFormat::Stl => (Scope::default(), export::stl),
    };
    runner.run("convert", input, |analyzer, run| {
        if matches!(format, ExportFormat::Becas) && analyzer.properties == Properties::Layup {
            let cause = format!(
                "`{}` makes no mesh of a layup; choose a section model that does \
                     (see `bladewright convert --help`)",
                analyzer.models.section.name()
            );
            require(analyzer.sections.offers(capability::MESH), "models.section", &cause)?;
        }
        let design = Design::input();
        let evaluation = analyzer.solve(&design, &scope)?;
        present(analyzer, &design, &evaluation, &mut run.outcome);
        deliver(write(&analysed(analyzer, &evaluation, &run.outcome)?)?, run);
        Ok(())
    })
}

fn export_performance(runner: &Runner, input: &Input, sweep: &RotorSweep) -> Result<Run> {
    for (flag, grid) in [("--tsr", &sweep.tip_speed_ratios), ("--pitch", &sweep.pitches)] {
        let cause = "ROSCO interpolates between two or more ascending values";
        require_flag(grid.len() > 1 && ascending(grid), flag, cause)?;
    }
    let mut run = rotor(runner, input, sweep)?;
    run.outcome.command = "convert".into();
    let table = &run.outcome.tables["rotor"];
    let column = |name: &str| table[name].numbers()?.iter().copied().collect::<Option<Vec<_>>>();
    let [Some(cp), Some(ct), Some(cq)] = ["cp", "ct", "cq"].map(column) else {
        return Err(Error::input("the rotor has no solution at some point of the table"));
    };
    let table = Performance {
        tip_speed_ratios: sweep.tip_speed_ratios.clone(),
        pitches: sweep.pitches.clone(),
        wind_speed: sweep.wind_speed,
        coefficients: [cp, ct, cq],
    };
    deliver(export::rosco(&table), &mut run);
    Ok(run)
}

fn deliver(export: Export, run: &mut Run) {
    export.notes.iter().for_each(|note| run.outcome.warn(note));
    run.outcome.table("files").labels("file", export.files.iter().map(|file| &file.0));
    run.outcome.show("Conversion", "Files", Content::Listing("files".into()));
    run.files.extend(export.files);
}
