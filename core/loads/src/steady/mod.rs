//! The steady load cases: the `[[load_cases]]` tables.

mod kinds;

use std::fmt::Debug;

use bladewright_api::Result;
use bladewright_api::aero::OperatingPoint;
use bladewright_api::beam::BeamLoads;
use bladewright_api::data::constants;
use bladewright_autodiff::{Jet, smooth};
use bladewright_input::{open_set, require};
use bladewright_steady::aeroelastic::transfer::beam_loads;
use bladewright_steady::blade::beam::{BladeLoads, Loading};
use bladewright_steady::grid::Grid;
use bladewright_steady::rotor::Plant;
use bladewright_steady::rotor::control::Regulation;
use bladewright_steady::site::Climate;

pub use self::kinds::default_cases;

/// What the loads of a case are computed from.
pub struct Conditions<'a> {
    pub grid: &'a Grid,
    pub plant: Option<&'a Plant>,
    /// How the rotor is controlled, and its rated wind speed.
    pub control: Option<(&'a Regulation, Jet)>,
}

/// What one case says of its loads.
pub enum CaseLoading {
    /// The rotor is solved at this point, and gives them.
    Wind(OperatingPoint<Jet>),
    Beam(BeamLoads),
    /// The section forces at each node. There is no deflection.
    Forces(Vec<[f64; 6]>),
}

/// A kind of steady load case.
#[typetag::serde(tag = "kind")]
pub trait Case: Debug + Send + Sync {
    fn name(&self) -> &str;

    /// The partial safety factor on its section forces.
    fn load_factor(&self) -> f64;

    /// Checks the case, whose table is at `key`, and gives it again if it had defaults to fill in.
    fn resolve(&self, key: &str, has_rotor: bool, climate: &Climate) -> Result<Option<LoadCase>>;

    fn loading(&self, conditions: &Conditions) -> Result<CaseLoading>;

    /// Whether it depends on the controller.
    fn needs_control(&self) -> bool {
        false
    }

    fn is_parked(&self) -> bool {
        false
    }

    /// The spans at which the beam needs a node.
    fn spans(&self) -> Vec<f64> {
        Vec::new()
    }
}

open_set! {
    /// A steady load case.
    LoadCase: Case {
        "operating" => kinds::Operating,
        "parked" => kinds::Parked,
        "prescribed" => kinds::Prescribed,
        "section-forces" => kinds::SectionForces,
    }
}

/// Checks a study's cases and fills in their defaults.
pub fn resolve_cases(cases: &mut [LoadCase], has_rotor: bool, climate: &Climate) -> Result<()> {
    for i in 0..cases.len() {
        let (key, case) = (format!("load_cases[{i}]"), cases[i].clone());
        require(case.load_factor() > 0.0, &format!("{key}.load_factor"), "must be positive")?;
        let unique = cases[..i].iter().all(|earlier| earlier.name() != case.name());
        let cause = format!("an earlier case is also called `{}`; give each a `name`", case.name());
        require(unique, &key, &cause)?;
        cases[i] = case.resolve(&key, has_rotor, climate)?.unwrap_or(case);
    }
    Ok(())
}

/// The cases whose tip deflection counts towards the clearance from the tower. A feathered blade
/// bends in the plane of rotation, so parked cases count only where there are no others.
pub fn clearance_cases(cases: &[LoadCase]) -> Vec<usize> {
    let only_parked = cases.iter().all(|case| case.is_parked());
    (0..cases.len()).filter(|&i| only_parked || !cases[i].is_parked()).collect()
}

/// The loads of each case on the blade.
pub fn blade_loads(cases: &[LoadCase], conditions: &Conditions) -> Result<Vec<BladeLoads>> {
    let loadings = cases.iter().map(|case| case.loading(conditions)).collect::<Result<Vec<_>>>()?;
    let mut from_wind = wind_loads(&loadings, conditions)?.into_iter();
    let for_clearance = clearance_cases(cases);
    let loads = cases.iter().zip(loadings).enumerate().map(|(i, (case, loading))| BladeLoads {
        name: case.name().into(),
        load_factor: case.load_factor(),
        counts_for_clearance: for_clearance.contains(&i),
        loading: match loading {
            CaseLoading::Wind(_) => {
                Loading::Applied(Box::new(from_wind.next().unwrap_or_default()))
            }
            CaseLoading::Beam(loads) => Loading::Applied(Box::new(constants(&loads))),
            CaseLoading::Forces(forces) => Loading::SectionForces(forces),
        },
    });
    Ok(loads.collect())
}

/// The beam loads of the cases that have wind, from one call of the aerodynamic model.
fn wind_loads(loadings: &[CaseLoading], conditions: &Conditions) -> Result<Vec<BeamLoads<Jet>>> {
    let Some(plant) = conditions.plant else { return Ok(Vec::new()) };
    let points = loadings.iter().filter_map(|loading| match loading {
        CaseLoading::Wind(point) => Some(point.clone()),
        _ => None,
    });
    let (grid, states) = (conditions.grid, plant.solve(points.collect(), true)?);
    smooth!(&(plant.rotor().clone(), states), |(rotor, states)| {
        let loads = states.iter().map(|at| beam_loads(grid, rotor, &at.point, &at.loads.stations));
        Ok(loads.collect::<Vec<_>>())
    })
}
