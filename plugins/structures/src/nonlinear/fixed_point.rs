//! Solves for a field of section forces that a map reproduces.

use bladewright_api::Real;
use bladewright_api::anderson::{Anderson, Convergence};

/// The settings of one fixed-point iteration, which Anderson's method accelerates.
pub struct FixedPoint {
    /// The change that the map may still make, over the size of its result.
    pub tolerance: f64,
    /// The steps that are remembered before a restart.
    pub memory: usize,
    pub most_iterations: usize,
}

impl FixedPoint {
    /// The fixed point of `map`, or `None` if the iteration does not converge. In dual numbers, the
    /// value and every tangent must converge.
    pub fn solve<V: Real>(
        &self,
        mut guess: Vec<[V; 6]>,
        map: impl Fn(&[[V; 6]]) -> Vec<[V; 6]>,
    ) -> Option<Vec<[V; 6]>> {
        let mut anderson = Anderson::<V, 6>::restarted(self.memory);
        for _ in 0..self.most_iterations {
            let image = map(&guess).into_flattened();
            match anderson.advance(guess.as_flattened_mut(), image, self.tolerance) {
                Convergence::Converged => return Some(guess),
                Convergence::Iterating => {}
                _ => return None,
            }
        }
        None
    }
}
