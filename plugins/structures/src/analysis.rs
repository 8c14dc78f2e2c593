//! Solves a beam's load cases and modes, and differentiates that solution.

use bladewright_api::beam::{Beam, BeamInput, BeamLoads, BeamOutput, Deflection};
use bladewright_api::data::constants;
use bladewright_api::{Dual, Result, Solution, make};

use crate::check::{case_name, check};
use crate::modes::Modes;
use crate::options::BeamOptions;
use crate::timoshenko_element::{Mesh, Theory, is_constant};

/// The solution of one static load case, from which its tangents can be computed.
pub trait Statics: Sized + Send + Sync + 'static {
    fn solve(mesh: &Mesh<f64>, case: &BeamLoads) -> Result<(Self, Deflection)>;

    /// The tangents, when only the loads carry any. This is cheaper than [`Self::tangents`].
    fn load_tangents(&self, mesh: &Mesh<f64>, case: &BeamLoads<Dual>) -> Result<Deflection<Dual>>;

    /// The tangents for any input. `solved` holds the values of `mesh`.
    fn tangents(
        &self,
        solved: &Mesh<f64>,
        mesh: &Mesh<Dual>,
        case: &BeamLoads<Dual>,
    ) -> Result<Deflection<Dual>>;

    /// A warning about the results of all cases.
    fn note(_input: &BeamInput, _mesh: &Mesh<f64>, _cases: &[Deflection]) -> Option<String> {
        None
    }
}

pub fn solve<S: Statics>(
    input: &BeamInput,
    options: BeamOptions,
    theory: Theory,
) -> Result<Solution<'static, Beam>> {
    check(input)?;
    let mesh = Mesh::new(&input.nodes, options, theory, None)?;
    let solve_case =
        |(index, case)| S::solve(&mesh, case).map_err(|e| e.at(case_name(input, index)));
    let (statics, cases): (Vec<S>, Vec<Deflection>) =
        input.cases.iter().enumerate().map(solve_case).collect::<Result<_>>()?;
    let modes = Modes::find(&mesh, &input.modal_spin, input.mode_counts)
        .map_err(|error| error.at("beam modes"))?;
    let notes =
        S::note(input, &mesh, &cases).into_iter().chain(modes.notes(input.mode_counts)).collect();
    let output = make!(BeamOutput { cases: cases.clone(), modes: modes.solved(), notes });
    let solved = Solved { options, theory, mesh, statics, cases, modes };
    Ok(Solution::new(output).with_tangents(move |input| solved.tangents(input)))
}

struct Solved<S> {
    options: BeamOptions,
    theory: Theory,
    mesh: Mesh<f64>,
    statics: Vec<S>,
    cases: Vec<Deflection>,
    modes: Modes,
}

impl<S: Statics> Solved<S> {
    fn tangents(&self, input: &BeamInput<Dual>) -> Result<BeamOutput<Dual>> {
        let fixed_beam = is_constant(&input.nodes);
        let mut spins = input.cases.iter().map(|case| &case.spin).chain([&input.modal_spin]);
        let mesh = if fixed_beam && spins.all(is_constant) {
            None
        } else {
            Some(Mesh::new(&input.nodes, self.options, self.theory, Some(&self.mesh))?)
        };
        // The mesh in dual numbers is needed only if the beam or this spin has tangents.
        let varying_mesh = |spin| mesh.as_ref().filter(|_| !(fixed_beam && is_constant(spin)));
        let mut cases = Vec::with_capacity(self.cases.len());
        for (index, (statics, case)) in self.statics.iter().zip(&input.cases).enumerate() {
            let deflection = match varying_mesh(&case.spin) {
                Some(mesh) => statics.tangents(&self.mesh, mesh, case),
                None if is_constant(case) => Ok(constants(&self.cases[index])),
                None => statics.load_tangents(&self.mesh, case),
            };
            cases.push(deflection.map_err(|error| error.at(case_name(input, index)))?);
        }
        let modes = match varying_mesh(&input.modal_spin) {
            Some(mesh) => self.modes.tangents(mesh, &input.modal_spin),
            None => constants(&self.modes.solved()),
        };
        Ok(make!(BeamOutput { cases, modes }))
    }
}
