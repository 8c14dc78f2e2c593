//! `convert`: another tool's input files.

mod analysed;

use std::str::FromStr;

use bladewright_api::{Error, Result, capability};
use bladewright_formats::export::{self, Analysed, Export, Performance};
use bladewright_report::Content;

use crate::analysis::responses::{Need, Scope};
use crate::commands::{RotorSweep, Runner};
use crate::design::Design;
use crate::output::Run;
use crate::study::{Input, Properties, ascending, require};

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

impl Runner {
    /// Makes another tool's input files of the input blade. They are among the [`Run::files`].
    pub fn convert(&self, input: &Input, format: &ExportFormat) -> Result<Run> {
        const RESULTS: &[Need] = &[Need::Strength, Need::Modes, Need::Detail];
        match format {
            ExportFormat::Windio => self.export(input, &[Need::Sections], false, export::windio),
            ExportFormat::Openfast => {
                self.export(input, &[Need::Sections], false, export::openfast)
            }
            ExportFormat::Hawc2 => self.export(input, &[Need::Sections], false, export::hawc2),
            ExportFormat::Becas => {
                self.export(input, &[Need::Sections, Need::Detail], true, export::becas)
            }
            ExportFormat::Rosco(sweep) => self.export_performance(input, sweep),
            ExportFormat::Vtk => self.export(input, RESULTS, false, export::vtk),
            ExportFormat::Stl => self.export(input, &[], false, export::stl),
        }
    }

    fn export(
        &self,
        input: &Input,
        needs: &[Need],
        needs_mesh: bool,
        write: fn(&Analysed) -> Result<Export>,
    ) -> Result<Run> {
        self.run("convert", input, |analyzer, run| {
            if needs_mesh && analyzer.properties == Properties::Layup {
                let cause = format!(
                    "`{}` makes no mesh of a layup; choose a section model that does \
                     (see `bladewright convert --help`)",
                    analyzer.models.section.name()
                );
                require(analyzer.sections_offer(capability::MESH), "models.section", &cause)?;
            }
            let design = Design::input();
            let evaluation = analyzer.evaluate(&design, &Scope::of(needs))?;
            analyzer.present(&design, &evaluation, &mut run.outcome);
            deliver(write(&analyzer.analysed(&evaluation, &run.outcome)?)?, run);
            Ok(())
        })
    }

    fn export_performance(&self, input: &Input, sweep: &RotorSweep) -> Result<Run> {
        for (flag, grid) in [("--tsr", &sweep.tip_speed_ratios), ("--pitch", &sweep.pitches)] {
            let cause = "ROSCO interpolates between two or more ascending values";
            require(grid.len() > 1 && ascending(grid), flag, cause)?;
        }
        let mut run = self.rotor(input, sweep)?;
        run.outcome.command = "convert".into();
        let table = &run.outcome.tables["rotor"];
        let column =
            |name: &str| table[name].numbers()?.iter().copied().collect::<Option<Vec<_>>>();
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
}

fn deliver(export: Export, run: &mut Run) {
    export.notes.iter().for_each(|note| run.outcome.warn(note));
    run.outcome.table("files").labels("file", export.files.iter().map(|file| &file.0));
    run.outcome.show("Conversion", "Files", Content::Listing("files".into()));
    run.files.extend(export.files);
}
