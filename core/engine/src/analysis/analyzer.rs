//! A study that is ready to evaluate designs.

use std::sync::Arc;

use bladewright_api::{ErrorKind, ResponseInfo, Result};
use bladewright_design::{Design, Responses, TargetInfo};
use bladewright_loads::steady::{LoadCase, default_cases, resolve_cases};
use bladewright_models::{Model, Models, Registry};
use bladewright_optimize::DesignEvaluator;
use bladewright_steady::blade::sections::SectionSolver;
use bladewright_steady::geometry::{Geometry, make_polars};
use bladewright_steady::grid::Grid;
use bladewright_steady::options::Properties;
use bladewright_steady::site::Climate;
use bladewright_steady::targets::targets;
use bladewright_turbine::Turbine;
use serde_json::Value;

use super::catalogue::Catalogue;
use super::checked_turbine::checked_turbine;
use super::evaluation::Evaluation;
use super::pairings::check_pairings;
use super::scope::Scope;
use super::stages::{self, metrics, plant, power_curve, simulation, sizing};
use super::unit_warnings::unit_warnings;
use crate::study::{Input, Study};

/// A study that has been checked, with its models made and every default filled in.
pub(crate) struct Analyzer {
    pub study: Study,
    pub models: Models,
    /// The polar models that were used.
    pub polar_models: Vec<Model>,
    pub climate: Climate,
    pub grid: Arc<Grid>,
    pub properties: Properties,
    /// That of the input blade.
    pub geometry: Arc<Geometry>,
    pub sections: SectionSolver,
    pub targets: Vec<TargetInfo>,
    pub catalogue: Catalogue,
    /// The warnings that hold for every design.
    pub warnings: Vec<String>,
    pub(super) baselines: metrics::Baselines,
}

impl Analyzer {
    pub fn new(input: &Input, registry: &Registry) -> Result<Self> {
        Self::resolve(input, registry).map_err(|error| {
            let table = error.key.as_ref().and_then(|fault| fault.path.first());
            let lies_in_turbine =
                error.kind == ErrorKind::Input && table.is_none_or(|name| name == "turbine");
            let mut error = input.locate(error);
            let passes = |way: &&str| Self::with_properties(input, registry, way).is_some();
            if let Some(way) =
                ["tables", "none"].into_iter().filter(|_| lies_in_turbine).find(passes)
            {
                error.message += &format!(
                    "\nTo go on without this part, set `analysis.properties` to \"{way}\""
                );
            }
            error
        })
    }

    /// The same for a command that needs only the rotor. If the study fails for a fault of the
    /// structure, that becomes a warning.
    pub fn of_rotor(input: &Input, registry: &Registry) -> Result<Self> {
        Self::resolve(input, registry).or_else(|fault| {
            let fault = input.locate(fault);
            let mut rotor = Self::with_properties(input, registry, "none").ok_or(fault.clone())?;
            if rotor.turbine().structure_faults.is_empty() {
                rotor
                    .warnings
                    .push(format!("the structure, which is not needed here, has a fault: {fault}"));
            }
            Ok(rotor)
        })
    }

    /// The study with other `analysis.properties`, if it has a rotor and then passes its checks.
    fn with_properties(input: &Input, registry: &Registry, properties: &str) -> Option<Self> {
        let mut changed = input.clone();
        changed.set("analysis.properties", properties).ok()?;
        Self::resolve(&changed, registry).ok().filter(Self::has_rotor)
    }

    fn resolve(input: &Input, registry: &Registry) -> Result<Self> {
        let mut study = input.study()?;
        let (mut turbine, mut warnings) = checked_turbine(input, &study)?;
        study.title.get_or_insert_with(|| turbine.name.clone());

        let has_rotor = !turbine.blade.airfoils.is_empty();
        let mut assumed = Vec::new();
        let climate = study.site.resolve(&turbine, input.source(), &mut assumed)?;
        study.control.resolve(&turbine, &climate.wind, &mut assumed)?;
        let no_rotor = "the turbine has no airfoils, so there are no aerodynamic responses";
        warnings.extend(if has_rotor { assumed } else { vec![no_rotor.into()] });

        study.models.fill(&turbine);
        warnings.extend(study.models.aero.adopt_switches(&turbine.aerodynamics, registry));
        let models = Models::new(&mut study.models, &turbine, registry)?;
        let ratio = study.control.tip_speed_ratio;
        let polar_models = make_polars(&mut turbine, ratio, &climate.air, registry, &mut warnings)?;
        let properties = study.analysis.resolve_properties(&turbine.blade, &models.section)?;
        let has_structure = properties != Properties::None;
        let no_structure =
            "no layup, meshes or stiffness tables are in use, so there are no structural responses";
        warnings.extend((!has_structure).then(|| no_structure.into()));

        let cases = study.load_cases.get_or_insert_with(|| match has_rotor && has_structure {
            true => default_cases(&study.control, &turbine, &climate, &mut warnings),
            false => Vec::new(),
        });
        resolve_cases(cases, has_rotor, &climate)?;
        study.analysis.check()?;
        let loaded: Vec<f64> = cases.iter().flat_map(|case| case.spans()).collect();
        let grid = Arc::new(Grid::new(&mut study.analysis, &turbine.blade, properties, &loaded)?);
        let geometry = Arc::new(Geometry::new(turbine, &study.polars, &grid, properties)?);
        warnings.extend_from_slice(geometry.notes());

        let mut analyzer = Self {
            sections: SectionSolver::new(models.section.clone(), grid.clone(), properties),
            targets: targets(&geometry.turbine, &grid, &study.control, &models),
            baselines: metrics::Baselines::new(&models),
            catalogue: Catalogue::default(),
            study,
            models,
            polar_models,
            climate,
            grid,
            properties,
            geometry,
            warnings,
        };
        analyzer.catalogue = stages::catalogue(&analyzer);
        analyzer.study.sizing = sizing::resolve(&analyzer)?;
        if analyzer.study.simulation.is_some() {
            simulation::resolve(&mut analyzer, input.source())?;
        }
        check_pairings(&analyzer)?;
        let mut doubts = unit_warnings(&analyzer)?;
        doubts.retain(|doubt| !analyzer.warnings.contains(doubt));
        analyzer.warnings.extend(doubts);
        Ok(analyzer)
    }

    pub fn turbine(&self) -> &Turbine {
        &self.geometry.turbine
    }

    pub fn has_rotor(&self) -> bool {
        !self.grid.stations.is_empty()
    }

    pub fn load_cases(&self) -> &[LoadCase] {
        self.study.load_cases.as_deref().unwrap_or_default()
    }

    /// Computes what the scope asks for, after sizing the design if the study does that.
    pub fn solve(&self, design: &Design, scope: &Scope) -> Result<Evaluation> {
        let (sized, known) = sizing::size(self, design)?;
        // The rotor is always made, so that an impossible planform never passes.
        known.complete(self, &sized, &scope.clone().and([plant::PLANT]))
    }

    /// The scope that gives these responses.
    pub fn scope_for(&self, names: &[String]) -> Scope {
        Scope::of(names.iter().filter_map(|name| self.catalogue.need(name)))
    }

    /// The scope of every response, with the whole power curve.
    pub fn whole_scope(&self) -> Scope {
        Scope::of(self.catalogue.listed().map(|declared| declared.need)).and([power_curve::WHOLE])
    }

    /// The scope of a report.
    pub fn report_scope(&self) -> Scope {
        self.whole_scope().detailed()
    }
}

impl DesignEvaluator for Analyzer {
    fn targets(&self) -> &[TargetInfo] {
        &self.targets
    }

    fn response_names(&self) -> Vec<&str> {
        self.catalogue.listed().map(|declared| declared.info.name.as_str()).collect()
    }

    fn describe(&self, name: &str) -> Option<ResponseInfo> {
        self.catalogue.describe(name)
    }

    fn evaluate(&self, design: &Design, wanted: &[String]) -> Result<Responses> {
        Ok(self.solve(design, &self.scope_for(wanted))?.responses())
    }

    fn evaluate_all(&self, design: &Design) -> Result<Responses> {
        Ok(self.solve(design, &self.whole_scope())?.responses())
    }

    fn filled_keys(&self) -> Result<Value> {
        self.study.keys()
    }
}
