//! The rotor as the plant of a controller: wind, rotor speed and pitch go in, and loads come out.

use std::collections::BTreeSet;
use std::f64::consts::PI;
use std::sync::{Arc, Mutex, PoisonError};

use bladewright_api::aero::{Aero, AeroInput, Air, OperatingPoint, Rotor, RotorLoads};
use bladewright_api::beam::BeamInput;
use bladewright_api::data::constants;
use bladewright_api::{Result, make};
use bladewright_autodiff::roots::{Derivatives, Root, Search, find_roots};
use bladewright_autodiff::{Jet, frozen};
use bladewright_design::{Design, Responses};
use bladewright_models::{Model, Role};

use crate::aeroelastic::{CoupledModels, RotorState};
use crate::grid::Grid;

/// A wind speed, m/s, with the rotor speed, rad/s, and pitch, rad.
#[derive(Clone, Debug)]
pub struct Setpoint {
    pub wind: Jet,
    pub speed: Jet,
    pub pitch: Jet,
}

impl Setpoint {
    pub fn pitched(&self, pitch: Jet) -> Self {
        Self { pitch, ..self.clone() }
    }
}

/// The input of an aerodynamic model for a design's rotor, without operating points.
pub fn aero_input(
    model: &Model,
    rotor: Rotor<Jet>,
    air: &Air,
    grid: &Grid,
    design: &Design,
) -> AeroInput<Jet> {
    let parameters = design.parameters(Role::Aero, &model.interface().parameters, &grid.stations);
    make!(AeroInput { rotor, air: constants::<Jet, _>(air), parameters })
}

/// The beam that the air loads deform.
pub struct FlexibleBlade {
    pub model: Model,
    /// Without load cases.
    pub beam: BeamInput<Jet>,
    pub grid: Arc<Grid>,
}

/// One design's rotor with the models that solve it. It is cheap to clone.
#[derive(Clone)]
pub struct Plant {
    model: Model,
    aero: Arc<AeroInput<Jet>>,
    /// `None` for a rigid rotor.
    flexible: Option<Arc<FlexibleBlade>>,
    derivatives: Derivatives,
    /// The exponent of the wind profile.
    shear: f64,
    /// What the searches so far have to tell the user.
    warnings: Arc<Mutex<BTreeSet<String>>>,
}

/// The residuals of some root searches, as [`find_roots`] takes them, on a plant.
type Residuals<'a> = &'a dyn Fn(&Plant, &[usize], &[Jet]) -> Result<Vec<Jet>>;

impl Plant {
    pub fn new(
        model: Model,
        aero: AeroInput<Jet>,
        flexible: Option<FlexibleBlade>,
        shear: f64,
        design: &Design,
    ) -> Self {
        let derivatives =
            if design.is_differentiated() { Derivatives::WANTED } else { Derivatives::NONE };
        let flexible = flexible.map(Arc::new);
        Self { model, aero: aero.into(), flexible, derivatives, shear, warnings: Arc::default() }
    }

    /// The same rotor without cone, tilt, prebend and sweep, in wind without shear.
    pub fn axisymmetric(&self) -> Self {
        let mut aero = AeroInput::clone(&self.aero);
        let rotor = &mut aero.rotor;
        (rotor.cone, rotor.tilt) = Default::default();
        let positions = rotor.stations.iter_mut().map(|station| &mut station.position);
        positions.chain([&mut rotor.tip]).for_each(|position| position[..2].fill(Jet::default()));
        Self { aero: aero.into(), shear: 0.0, ..self.clone() }
    }

    /// Solves a batch of control conditions. While the roots are sought, `residuals` is given a
    /// plant that computes values alone.
    pub fn find_roots(
        &self,
        what: &str,
        searches: &[Search],
        residuals: Residuals,
    ) -> Result<Vec<Root>> {
        let roots =
            find_roots(self.derivatives, what, searches, &|derivatives, open, unknowns| {
                residuals(&Self { derivatives, ..self.clone() }, open, unknowns)
            })?;
        if roots.iter().any(|root| matches!(root, Root::Step(_))) {
            self.warn(format!(
                "the search for {what} ended on a jump in the loads, as where a stalling annulus changes \
                 its root; the value at the jump is used"
            ));
        }
        Ok(roots)
    }

    pub(super) fn warn(&self, warning: String) {
        self.warnings.lock().unwrap_or_else(PoisonError::into_inner).insert(warning);
    }

    /// Adds the warnings of the searches so far.
    pub fn add_warnings(&self, responses: &mut Responses) {
        for warning in self.warnings.lock().unwrap_or_else(PoisonError::into_inner).iter() {
            responses.warn(warning.clone());
        }
    }

    /// The input of the aerodynamic model, without operating points.
    pub fn aero(&self) -> &AeroInput<Jet> {
        &self.aero
    }

    pub fn is_flexible(&self) -> bool {
        self.flexible.is_some()
    }

    /// The air's density, kg/m³.
    pub fn density(&self) -> f64 {
        self.aero.air.density.value
    }

    pub fn rotor(&self) -> &Rotor<Jet> {
        &self.aero.rotor
    }

    /// The radius of the tip speed ratio and of the reference area.
    pub fn radius(&self) -> Jet {
        self.rotor().tip[2].scaled(self.rotor().cone.value.cos())
    }

    pub fn area(&self) -> Jet {
        self.radius().times(&self.radius()).scaled(PI)
    }

    /// The power of the wind through the reference area, `ρ π R² V³ / 2`, W.
    pub fn wind_power(&self, wind: f64) -> f64 {
        0.5 * self.density() * PI * self.radius().value.powi(2) * wind.powi(3)
    }

    /// The operating point of a setpoint, averaged over a revolution.
    pub fn point(&self, setpoint: &Setpoint) -> OperatingPoint<Jet> {
        let Setpoint { wind, speed, pitch } = setpoint.clone();
        make!(OperatingPoint {
            wind_speed: wind,
            rotor_speed: speed,
            pitch,
            shear: Jet::from(self.shear)
        })
    }

    /// The steady state at each point. `with_stations` keeps the flow and deformation of each station.
    pub fn solve(
        &self,
        points: Vec<OperatingPoint<Jet>>,
        with_stations: bool,
    ) -> Result<Vec<RotorState>> {
        if points.is_empty() {
            return Ok(Vec::new());
        }
        let mut input = AeroInput::clone(&self.aero);
        (input.points, input.with_stations) = (points, with_stations);
        let mut whole = (input, self.flexible.as_ref().map(|blade| blade.beam.clone()));
        if !self.derivatives.are_wanted() {
            whole = frozen(&whole);
        }
        let (input, beam) = whole;
        if let Some((blade, beam)) = self.flexible.as_ref().zip(beam) {
            let coupled =
                CoupledModels { aero: &self.model, structure: &blade.model, grid: &blade.grid };
            return coupled.solve(input, beam);
        }
        let loads = self.model.call::<Aero, _>(&input)?.points;
        let states = input.points.into_iter().zip(loads);
        Ok(states.map(|(point, loads)| RotorState { point, loads }).collect())
    }

    /// The loads at some setpoints, without the flow at each station.
    pub fn totals(&self, setpoints: &[Setpoint]) -> Result<Vec<RotorLoads<Jet>>> {
        let points = setpoints.iter().map(|setpoint| self.point(setpoint)).collect();
        Ok(self.solve(points, false)?.into_iter().map(|running| running.loads).collect())
    }

    /// The aerodynamic power at some setpoints, W.
    pub fn powers(&self, setpoints: &[Setpoint]) -> Result<Vec<Jet>> {
        let loads = self.totals(setpoints)?;
        Ok(loads
            .iter()
            .zip(setpoints)
            .map(|(at, setpoint)| at.torque.times(&setpoint.speed))
            .collect())
    }
}
