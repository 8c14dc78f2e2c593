//! What the output of each kind of model must look like, so that a host can index it safely.

use bladewright_api::aero::{Aero, AeroInput, AeroOutput, FlowState};
use bladewright_api::beam::{Beam, BeamInput, BeamOutput};
use bladewright_api::data::Data;
use bladewright_api::failure::{Failure, FailureInput, FailureOutput};
use bladewright_api::metric::{MetricInput, MetricOutput, Metrics};
use bladewright_api::section::{Section, SectionInput, SectionOutput};
use bladewright_api::{Analysis, Error, Interface, Result};

/// The kinds of model.
pub const KINDS: [&str; 7] =
    ["aero", "polar", "section", "structure", "failure", "metric", "optimizer"];

/// An analysis whose outputs can be checked.
pub trait Contract: Analysis {
    /// Checks the lengths of an output's lists, and the indices in them.
    fn check_shape(input: &Self::Input, output: &Self::Output, interface: &Interface)
    -> Result<()>;

    /// Checks the shape, and that every number is finite.
    fn check(input: &Self::Input, output: &Self::Output, interface: &Interface) -> Result<()> {
        Self::check_shape(input, output, interface)?;
        finite(output)
    }
}

pub fn finite(output: &impl Data<f64>) -> Result<()> {
    let mut finite = true;
    output.visit_numbers(&mut |x| finite &= x.is_finite());
    finite.then_some(()).ok_or_else(|| Error::plugin("it returned a number that is not finite"))
}

pub fn count(what: &str, found: usize, expected: usize) -> Result<()> {
    match found == expected {
        true => Ok(()),
        false => Err(Error::plugin(format!("it returned {found} {what} instead of {expected}"))),
    }
}

fn index(what: &str, found: usize, count: usize) -> Result<()> {
    match found < count {
        true => Ok(()),
        false => Err(Error::plugin(format!("it refers to {what} {found}, of {count}"))),
    }
}

impl Contract for Aero {
    fn check_shape(input: &AeroInput, output: &AeroOutput, _: &Interface) -> Result<()> {
        let stations = &input.rotor.stations;
        count("operating points", output.points.len(), input.points.len())?;
        for (point, loads) in input.points.iter().zip(&output.points) {
            if input.with_stations {
                count("stations", loads.stations.len(), stations.len())?;
            }
            for flag in &loads.flags {
                index("station", flag.station, stations.len())?;
                if flag.state == FlowState::NotConverged {
                    return Err(Error::not_converged(format!(
                        "the flow did not converge at radius {:.2} m, for {:.2} m/s, {:.2} rpm and \
                         pitch {:.2} deg",
                        stations[flag.station].position[2],
                        point.wind_speed,
                        point.rotor_speed * 30.0 / std::f64::consts::PI,
                        point.pitch.to_degrees()
                    )));
                }
            }
        }
        Ok(())
    }
}

impl Contract for Section {
    fn check_shape(input: &SectionInput, output: &SectionOutput, _: &Interface) -> Result<()> {
        let materials = input.materials.len() + output.materials.len();
        let regions = match output.regions.len() {
            0 => input.layup.layers.len(),
            own => own,
        };
        if !output.material_masses.is_empty() {
            count("material masses", output.material_masses.len(), materials)?;
        }
        let points = output.points.iter().map(|point| (point.material, point.region));
        let patches = output.drawing.iter().map(|patch| (patch.material, patch.region));
        points.chain(patches).try_for_each(|(material, region)| {
            index("material", material, materials).and(index("region", region, regions))
        })
    }
}

impl Contract for Beam {
    fn check_shape(input: &BeamInput, output: &BeamOutput, _: &Interface) -> Result<()> {
        let nodes = input.nodes.len();
        count("load cases", output.cases.len(), input.cases.len())?;
        for case in &output.cases {
            count("displacements", case.displacements.len(), nodes)?;
            count("section forces", case.forces.len(), nodes)?;
        }
        output.modes.iter().try_for_each(|mode| count("nodes of a mode", mode.shape.len(), nodes))
    }
}

impl Contract for Failure {
    fn check_shape(input: &FailureInput, output: &FailureOutput, _: &Interface) -> Result<()> {
        count("verdicts", output.verdicts.len(), input.states.len())?;
        let mut evaluated = output.verdicts.iter().filter(|verdict| verdict.index.is_some());
        evaluated.try_for_each(|verdict| index("failure mode", verdict.mode, output.modes.len()))
    }
}

impl Contract for Metrics {
    fn check_shape(_: &MetricInput, output: &MetricOutput, interface: &Interface) -> Result<()> {
        count("responses", output.responses.len(), interface.responses.len())?;
        for (found, declared) in output.responses.iter().zip(&interface.responses) {
            if found.name != declared.name {
                let (found, declared) = (&found.name, &declared.name);
                return Err(Error::plugin(format!("it returned `{found}` for `{declared}`")));
            }
        }
        let pairs = output.tables.iter().flat_map(|table| table.columns.windows(2));
        pairs.into_iter().try_for_each(|c| count("rows", c[1].values.len(), c[0].values.len()))
    }
}
