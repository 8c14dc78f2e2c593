//! Evaluates one design: from its variables, through the models, to its responses.

mod coupling;
pub(crate) mod geometry;
pub(crate) mod grid;
pub(crate) mod load_cases;
mod metrics;
mod pairings;
pub(crate) mod plant;
pub(crate) mod power_curve;
pub(crate) mod responses;
pub(crate) mod sections;
mod slips;
pub(crate) mod strength;
pub(crate) mod structure;
pub(crate) mod transfer;
pub(crate) mod trials;

use std::sync::{Arc, OnceLock};

use bladewright_api::aero::Rotor;
use bladewright_api::metric::{MetricInput, Table};
use bladewright_api::{Error, Response, Result};
use bladewright_turbine::Turbine;
use indexmap::IndexMap;

use self::geometry::Geometry;
use self::grid::Grid;
use self::load_cases::LoadCase;
use self::plant::Plant;
use self::power_curve::PowerCurve;
use self::responses::{Need, Scope};
use self::sections::{SectionCache, Sections};
use self::strength::Strength;
use self::structure::{CaseLoads, Structure};
use crate::design::Design;
use crate::jet::{Jet, side_by_side};
use crate::models::{Model, Models, Registry};
use crate::site::Climate;
use crate::study::{Input, Properties, Study, require, require_span};

/// A study that has been checked, with its models made and every default filled in.
pub(crate) struct Analyzer {
    pub study: Study,
    pub models: Models,
    /// The polar models that were used.
    pub polar_models: Vec<Model>,
    pub climate: Climate,
    pub grid: Grid,
    pub properties: Properties,
    /// Warnings that hold for every design.
    pub notes: Vec<String>,
    geometry: Arc<Geometry>,
    section_cache: SectionCache,
    /// What each metric is told of the input blade.
    baselines: Vec<OnceLock<Arc<MetricInput>>>,
}

/// One evaluated design. A part is there if the scope asked for it and the study has its data.
#[derive(Default)]
pub(crate) struct Evaluation {
    pub rotor: Option<Rotor<Jet>>,
    pub power_curve: Option<PowerCurve>,
    pub sections: Option<Sections>,
    pub structure: Option<Structure>,
    pub strength: Option<Strength>,
    pub metric_tables: Vec<Table>,
    pub sized: Option<crate::sizing::SizedLayers>,
    pub simulated: Option<crate::simulation::Simulated>,
    /// In the units of a result file.
    pub responses: IndexMap<String, Response<Jet>>,
    pub notes: Vec<String>,
}

impl Evaluation {
    pub fn respond(&mut self, response: Response<Jet>) {
        if !response.values.is_empty() {
            self.responses.insert(response.name.clone(), response);
        }
    }

    pub fn scalar(&mut self, name: &str, value: Jet) {
        self.respond(Response::scalar(name, value));
    }
}

impl Analyzer {
    pub fn new(input: &Input, registry: &Registry) -> Result<Self> {
        Self::settle(input, registry).map_err(|error| input.locate(error))
    }

    fn settle(input: &Input, registry: &Registry) -> Result<Self> {
        let mut study = input.study()?;
        let mut turbine = Arc::unwrap_or_clone(input.read_turbine()?);
        let place = study.turbine.as_str().map_or("turbine".into(), |file| {
            input.source().resolve(file).display().to_string() + " "
        });
        let checked = turbine.check().map_err(|error| error.at(place.trim_end()))?;
        let mut notes = [turbine.notes.clone(), checked].concat();
        study.title.get_or_insert_with(|| turbine.name.clone());

        let has_rotor = !turbine.blade.airfoils.is_empty();
        let mut assumed = Vec::new();
        let climate = study.site.settle(&turbine, input.source(), &mut assumed)?;
        study.control.settle(&turbine, &climate.wind, &mut assumed)?;
        match has_rotor {
            true => notes.extend(assumed),
            false => notes
                .push("the turbine has no airfoils, so there are no aerodynamic responses".into()),
        }
        let models = Models::new(&mut study.models, &turbine, registry)?;
        let polar_models =
            geometry::make_polars(&mut turbine, &study, &climate, registry, &mut notes)?;
        let properties = pairings::choose_properties(&mut study, &turbine, &models, &mut notes)?;
        if study.load_cases.is_none() {
            let usual = has_rotor && properties != Properties::None;
            study.load_cases = Some(if usual {
                load_cases::defaults(&study, &turbine, &climate, &mut notes)
            } else {
                vec![]
            });
        }
        let cases = study.load_cases.as_deref_mut().unwrap_or_default();
        load_cases::settle(cases, has_rotor, &climate)?;
        require(
            study.analysis.material_factor > 0.0,
            "analysis.material_factor",
            "must be positive",
        )?;
        require(
            study.analysis.modes.iter().all(|&count| count <= 50),
            "analysis.modes",
            "the limit is 50 of each",
        )?;
        require_span(study.analysis.stall_span, "analysis.stall_span")?;

        let grid = Grid::new(&mut study, &turbine, properties)?;
        let geometry = Arc::new(Geometry::new(turbine, &study, &grid)?);
        notes.extend_from_slice(geometry.notes());
        let mut analyzer = Self {
            section_cache: SectionCache::new(grid.sections.len()),
            baselines: models.metrics.iter().map(|_| OnceLock::new()).collect(),
            study,
            models,
            polar_models,
            climate,
            grid,
            properties,
            notes,
            geometry,
        };
        analyzer.study.sizing =
            analyzer.study.sizing.clone().map(|sizing| sizing.settle(&analyzer)).transpose()?;
        let simulation = analyzer.study.simulation.clone();
        analyzer.study.simulation =
            simulation.map(|simulation| simulation.settle(&analyzer, input)).transpose()?;
        analyzer.check_pairings()?;
        analyzer.warn_of_slips()?;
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

    /// Whether the section model is in use and offers a capability.
    pub fn sections_offer(&self, capability: &str) -> bool {
        matches!(self.properties, Properties::Layup | Properties::Meshes)
            && self.models.section.interface().offers(capability)
    }

    /// Computes what the scope asks for, and what that depends on.
    pub fn evaluate(&self, design: &Design, scope: &Scope) -> Result<Evaluation> {
        match &self.study.sizing {
            Some(sizing) => sizing.evaluate(self, design, scope),
            None => self.evaluate_as_given(design, scope),
        }
    }

    /// The same without sizing.
    pub fn evaluate_as_given(&self, design: &Design, scope: &Scope) -> Result<Evaluation> {
        let geometry = self.geometry_of(design)?;
        let rotor = self.rotor_of(&geometry, design)?;
        let solve_sections = || self.sections_of(&geometry, design, scope);
        // A rigid rotor does not wait for its sections. Its root searches are serial.
        let (sections, operation) = if self.study.analysis.coupled {
            let sections = solve_sections()?;
            let operation = self.operate(design, rotor.as_ref(), sections.as_ref(), scope);
            (Ok(sections), operation)
        } else {
            let (operation, sections) =
                side_by_side(|| self.operate(design, rotor.as_ref(), None, scope), solve_sections);
            (sections, operation)
        };
        let (sections, (flown, loads)) = (sections?, operation?);

        let mut done = Evaluation { power_curve: flown.power_curve, ..Evaluation::default() };
        if let Some(sections) = &sections {
            self.respond_to_sections(sections, &mut done);
        }
        done.responses.extend(flown.responses);
        done.notes.extend(flown.notes);
        if let Some(sections) = &sections {
            let structure = self.solve_structure(design, sections, loads, scope, &mut done)?;
            if scope.needs(Need::Strength) {
                done.strength = self.judge(design, sections, &structure, scope, &mut done)?;
            }
            done.structure = Some(structure);
        }
        (done.rotor, done.sections) = (rotor, sections);
        if let Some(simulation) =
            self.study.simulation.as_ref().filter(|_| scope.needs(Need::Simulation))
        {
            simulation.respond(self, design, scope, &mut done)?;
        }
        self.solve_metrics(design, scope, &mut done)?;
        Ok(done)
    }

    pub fn geometry_of(&self, design: &Design) -> Result<Arc<Geometry>> {
        match design.with_airfoils(self.turbine()) {
            Some(turbine) => Geometry::new(turbine, &self.study, &self.grid).map(Arc::new),
            None => Ok(self.geometry.clone()),
        }
    }

    pub fn rotor_of(&self, geometry: &Geometry, design: &Design) -> Result<Option<Rotor<Jet>>> {
        self.has_rotor().then(|| geometry.rotor(&self.grid, design)).transpose()
    }

    /// The sections, if the scope or the coupling needs them and the turbine has any.
    pub fn sections_of(
        &self,
        geometry: &Arc<Geometry>,
        design: &Design,
        scope: &Scope,
    ) -> Result<Option<Sections>> {
        let wanted = scope.needs(Need::Sections) || self.study.analysis.coupled;
        (wanted && self.properties != Properties::None)
            .then(|| self.solve_sections(geometry, design, scope))
            .transpose()
    }

    /// The power curve with its responses, and the loads of the load cases. `flexible` holds the
    /// sections of a coupled rotor.
    fn operate(
        &self,
        design: &Design,
        rotor: Option<&Rotor<Jet>>,
        flexible: Option<&Sections>,
        scope: &Scope,
    ) -> Result<(Evaluation, CaseLoads)> {
        let mut done = Evaluation::default();
        let plant = rotor.map(|rotor| Plant::new(self, design, rotor, flexible));
        if let Some(plant) = &plant {
            plant.respond_to_shape(&mut done);
        }
        let flown = scope.needs(Need::LoadCases)
            && self.load_cases().iter().any(|case| case.needs_control());
        let regulation = plant.as_ref().filter(|_| flown || scope.needs(Need::PowerCurve));
        let regulation = regulation
            .map(|plant| self.study.control.strategy.regulate(plant, design))
            .transpose()?;
        let running = plant.as_ref().zip(regulation.as_ref());
        // Without a rated wind, load cases start from the point of most power.
        let unrated = running.filter(|(_, regulation)| regulation.rated_wind.is_none());
        if let Some((plant, regulation)) =
            running.filter(|_| scope.needs(Need::PowerCurve)).or(unrated)
        {
            done.power_curve = Some(PowerCurve::solve(plant, regulation, scope, &mut done)?);
        }
        if !scope.needs(Need::LoadCases) || self.properties == Properties::None {
            return Ok((done, CaseLoads::default()));
        }
        let peak = done.power_curve.as_ref().map(PowerCurve::rated_wind);
        let rated = regulation.as_ref().and_then(|r| r.rated_wind.clone()).or(peak);
        let loads = self.case_loads(plant.as_ref(), regulation.as_ref().zip(rated))?;
        Ok((done, loads))
    }

    /// Runs `work` on the rotor of the input blade, flexible if the study is coupled.
    pub fn with_plant<R>(
        &self,
        adjust: impl FnOnce(&mut Rotor<Jet>),
        work: impl FnOnce(Plant) -> Result<R>,
    ) -> Result<R> {
        let design = Design::input();
        let sections = self.sections_of(&self.geometry, &design, &Scope::default())?;
        let mut rotor = self.rotor_of(&self.geometry, &design)?.ok_or_else(|| {
            Error::input("the turbine has no airfoils, so there is no rotor to solve")
        })?;
        adjust(&mut rotor);
        work(Plant::new(self, &design, &rotor, sections.as_ref()))
    }
}
