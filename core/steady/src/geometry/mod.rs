//! The shapes and polars of one set of airfoils, and the rotor that a design makes of them.

mod polars;

use std::sync::Arc;

use bladewright_api::aero::{AeroStation, Rotor};
use bladewright_api::polar::Polar;
use bladewright_api::section::Layup;
use bladewright_api::{Error, Material, Result, make};
use bladewright_autodiff::Jet;
use bladewright_design::{Design, Target};
use bladewright_input::ascending;
use bladewright_turbine::layup::Lamination;
use bladewright_turbine::polars::{Correction, PolarOptions, PolarSet};
use bladewright_turbine::{Quantity, Turbine};

pub use self::polars::make_polars;
use crate::grid::Grid;
use crate::options::Properties;
use crate::units::DEGREE;

/// What is prepared once for a turbine, and serves every design that keeps its airfoils.
pub struct Geometry {
    pub turbine: Turbine,
    pub materials: Arc<Vec<Material>>,
    pub lamination: Lamination,
    /// The input blade's layup at each section; empty for stiffness tables.
    pub layups: Vec<Arc<Layup>>,
    polar_set: Option<PolarSet>,
    /// The input blade's polar at each station.
    polars: Arc<Vec<Polar>>,
}

impl Geometry {
    pub fn new(
        turbine: Turbine,
        polars: &PolarOptions,
        grid: &Grid,
        properties: Properties,
    ) -> Result<Self> {
        let blade = &turbine.blade;
        let polar_set =
            (!grid.stations.is_empty()).then(|| PolarSet::new(&turbine, polars)).transpose()?;
        let polars = polar_set.iter().flat_map(|set| {
            grid.stations.iter().map(|&span| set.station(span, blade.thickness.at(span), false))
        });
        let lamination = Lamination::new(&turbine)?;
        let solved = grid.sections.iter().filter(|_| properties != Properties::Tables);
        let layups = solved.map(|&span| lamination.layup(span, &blade.sizes(span)).map(Arc::new));
        Ok(Self {
            layups: layups.collect::<Result<_>>()?,
            polars: Arc::new(polars.collect()),
            materials: Arc::new(turbine.materials.clone()),
            lamination,
            polar_set,
            turbine,
        })
    }

    pub fn notes(&self) -> &[String] {
        self.polar_set.as_ref().map_or(&[], PolarSet::notes)
    }

    /// A design's turbine with the polars that it was analysed with. Extension and correction follow
    /// the planform, so making them again for the new blade would change its responses.
    pub fn with_used_polars(&self, design: Turbine, options: &PolarOptions) -> Turbine {
        let mut sweeps = design.airfoils.iter().flat_map(|airfoil| &airfoil.sweeps);
        let extended = sweeps.any(|sweep| sweep.angles.iter().all(|angle| angle.abs() < 3.1));
        match &self.polar_set {
            Some(set) if extended || options.correction != Correction::None => {
                set.exported(&design)
            }
            _ => design,
        }
    }

    /// The reference axis at a span, from the rotor centre.
    pub fn position(&self, design: &Design, span: f64) -> [Jet; 3] {
        let [x, y, z] = [Quantity::Prebend, Quantity::Sweep, Quantity::Length]
            .map(|quantity| design.blade(&self.turbine.blade, quantity, span));
        [x, y, z.shifted(self.turbine.hub_radius)]
    }

    /// The rotor of a design, as the aerodynamic model takes it.
    pub fn rotor(&self, grid: &Grid, design: &Design) -> Result<Rotor<Jet>> {
        let turbine = &self.turbine;
        let station = |(polar, &span): (usize, &f64)| {
            let at = |quantity| design.blade(&turbine.blade, quantity, span);
            make!(AeroStation {
                position: self.position(design, span),
                chord: at(Quantity::Chord),
                twist: at(Quantity::Twist).scaled(DEGREE),
                thickness: at(Quantity::Thickness),
                pitch_axis: at(Quantity::PitchAxis),
                polar,
            })
        };
        let stations: Vec<AeroStation<Jet>> =
            grid.stations.iter().enumerate().map(station).collect();
        if let Some(i) = stations.iter().position(|station| station.chord.value < 0.0) {
            return Err(Error::input(format!(
                "the chord is negative at span {:.3}",
                grid.stations[i]
            )));
        }
        if !ascending(&stations.iter().map(|station| station.position[2].value).collect::<Vec<_>>())
        {
            return Err(Error::input("the blade's length does not grow from root to tip"));
        }
        let polars = match &self.polar_set {
            Some(set) if design.changes(Target::Blade(Quantity::Thickness)) => {
                let polar = |(&span, at): (&f64, &AeroStation<Jet>)| {
                    set.station(span, at.thickness.value, !at.thickness.is_constant())
                };
                Arc::new(grid.stations.iter().zip(&stations).map(polar).collect())
            }
            _ => self.polars.clone(),
        };
        let [_, _, hub_radius] = self.position(design, 0.0);
        Ok(make!(Rotor {
            blades: turbine.blades,
            hub_radius,
            tip: self.position(design, 1.0),
            cone: Jet::from(turbine.cone * DEGREE),
            tilt: Jet::from(turbine.tilt * DEGREE),
            hub_height: Jet::from(turbine.hub_height.unwrap_or(2.0 * turbine.blade.length.at(1.0))),
            stations,
            polars,
        }))
    }
}
