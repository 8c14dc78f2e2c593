//! Anderson acceleration of a fixed-point iteration `x = g(x)`.

use std::collections::VecDeque;

use crate::Real;

/// Anderson acceleration, which speeds up the iteration `x = g(x)` and damps one that oscillates.
///
/// With the residual `f = g(x) - x`, and the differences `Δf_i` and `Δg_i` between iterations that
/// are remembered, the next iterate is
///
/// ```text
/// x' = g(x) - Σ γ_i Δg_i,   where the γ_i minimise |f - Σ γ_i Δf_i|.
/// ```
///
/// The modified Gram-Schmidt method solves that least-squares problem. On a linear map, and with
/// nothing forgotten, the iteration is equivalent to GMRES. The source is Walker and Ni, "Anderson
/// acceleration for fixed-point iterations" (2011).
///
/// The caller owns the loop, and so the limit on iterations:
///
/// ```
/// use bladewright_api::anderson::{Anderson, Convergence};
///
/// // Plain iteration of this map diverges.
/// let map = |x: &[f64]| vec![4.0 - 3.0 * x[0], 0.5 * x[1] + x[0] * x[0]];
/// let (mut anderson, mut x) = (Anderson::windowed(6), [0.0; 2]);
/// let converged = (0..20).any(|_| {
///     let image = map(&x);
///     anderson.advance(&mut x, image, 1e-12) == Convergence::Converged
/// });
/// assert!(converged && (x[0] - 1.0).abs() < 1e-9 && (x[1] - 2.0).abs() < 1e-9);
/// ```
///
/// In [`Dual`](crate::Dual) numbers, the value and each tangent are separate problems that are
/// iterated side by side. The tangents of a fixed point are found so, from the map linearised there.
///
/// Unknowns that come in groups of `N`, such as the six forces of each section, have their scalar
/// products summed in `N` parts, which is faster. Their number must be a multiple of `N`.
#[derive(Clone, Debug)]
pub struct Anderson<T = f64, const N: usize = 1> {
    memory: Memory,
    /// Earlier iterations, newest first.
    history: VecDeque<Iteration<T>>,
    /// The differences between iterations, with their residuals made orthogonal.
    basis: Vec<Secant<T>>,
}

/// How an iteration stands after [`Anderson::advance`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Convergence {
    /// The iterate meets the tolerance, and is left as it was.
    Converged,
    /// The iterate has moved. Evaluate the map at it, and advance again.
    Iterating,
    /// The iterate or its image is not finite. The iterate is left as it was.
    Diverged,
}

/// How many differences are remembered, and which are forgotten beyond that.
#[derive(Clone, Copy, Debug)]
enum Memory {
    Window(usize),
    Restart(usize),
}

/// The image `g` and the residual `f` of one iterate.
#[derive(Clone, Debug)]
struct Iteration<T> {
    image: Vec<T>,
    residual: Vec<T>,
}

/// A change of the residual, `Δf`, and the change of the image that came with it, `Δg`.
#[derive(Clone, Debug)]
struct Secant<T> {
    image: Vec<T>,
    residual: Vec<T>,
    /// The square of the length of `Δf`, or zero if the secant is not to be used.
    square: T,
}

impl Anderson {
    /// Draws on the latest `memory` iterations. This suits a short memory and a costly map, because
    /// the work of a step grows with the square of `memory`.
    pub fn windowed(memory: usize) -> Self {
        Self { memory: Memory::Window(memory), history: VecDeque::new(), basis: Vec::new() }
    }
}

impl<T: Real, const N: usize> Anderson<T, N> {
    /// Draws on up to `memory` iterations, and then forgets them all. This suits a long memory or a
    /// cheap map, because the work of a step grows only in proportion to `memory`.
    pub fn restarted(memory: usize) -> Self {
        Self { memory: Memory::Restart(memory), history: VecDeque::new(), basis: Vec::new() }
    }

    /// Moves `iterate` one step, given its `image` under the map, unless it has converged:
    /// `|image - iterate| <= tolerance |image|` in the Euclidean norm.
    ///
    /// # Panics
    ///
    /// If the two differ in length, or that length is no multiple of `N`.
    pub fn advance(&mut self, iterate: &mut [T], image: Vec<T>, tolerance: f64) -> Convergence {
        assert!(iterate.len() == image.len() && image.len().is_multiple_of(N));
        let now = Iteration { residual: difference(&image, iterate), image };
        let (error, size) =
            (Self::dot(&now.residual, &now.residual), Self::dot(&now.image, &now.image));
        if !(error + size).all_lanes(f64::is_finite) {
            return Convergence::Diverged;
        }
        let moving = error.zip_lanes(size, |e, s| f64::from(e.sqrt() > tolerance * s.sqrt()));
        if moving.all_lanes(|x| x == 0.0) {
            return Convergence::Converged;
        }
        let iterations_kept = match self.memory {
            Memory::Window(memory) => {
                // Forgetting the oldest secant changes the whole basis. It is built newest first,
                // so that of two secants that are nearly parallel the older one is dropped.
                self.basis.clear();
                for earlier in &self.history {
                    let secant = self.new_secant(&now, earlier, 1e-12);
                    if !secant.square.all_lanes(|x| x == 0.0) {
                        self.basis.push(secant);
                    }
                }
                iterate.copy_from_slice(&now.image);
                self.correct(iterate, &now.residual);
                memory
            }
            Memory::Restart(memory) => {
                if self.basis.len() >= memory {
                    self.basis.clear();
                }
                if let Some(last) = self.history.front() {
                    let secant = self.new_secant(&now, last, 1e-20);
                    self.basis.push(secant.normalised());
                }
                // The step is formed on its own, so that lanes which have converged can skip it.
                let mut step = now.residual.clone();
                self.correct(&mut step, &now.residual);
                add_multiple(iterate, moving, &step);
                memory.min(1)
            }
        };
        self.history.push_front(now);
        self.history.truncate(iterations_kept);
        Convergence::Iterating
    }

    /// The difference of two iterations, made orthogonal to the basis. It is not to be used if that
    /// leaves less than the fraction `least` of its square, because rounding then decides it.
    fn new_secant(&self, now: &Iteration<T>, earlier: &Iteration<T>, least: f64) -> Secant<T> {
        let mut image = difference(&now.image, &earlier.image);
        let mut residual = difference(&now.residual, &earlier.residual);
        let before = Self::dot(&residual, &residual);
        for known in &self.basis {
            let share = -Self::projection(&residual, known);
            add_multiple(&mut residual, share, &known.residual);
            add_multiple(&mut image, share, &known.image);
        }
        let square = Self::dot(&residual, &residual)
            .zip_lanes(before, |left, before| if left > least * before { left } else { 0.0 });
        Secant { image, residual, square }
    }

    /// Subtracts `Σ γ_i Δg_i` from `target`.
    fn correct(&self, target: &mut [T], residual: &[T]) {
        for secant in &self.basis {
            add_multiple(target, -Self::projection(residual, secant), &secant.image);
        }
    }

    /// The multiple of a secant's `Δf` that comes nearest to `residual`.
    fn projection(residual: &[T], secant: &Secant<T>) -> T {
        Self::dot(residual, &secant.residual).zip_lanes(secant.square, |dot, square| dot / square)
    }

    /// The scalar product, lane by lane.
    fn dot(a: &[T], b: &[T]) -> T {
        let mut sums = [T::ZERO; N];
        for (a, b) in a.as_chunks::<N>().0.iter().zip(b.as_chunks::<N>().0) {
            for k in 0..N {
                sums[k] += a[k].zip_lanes(b[k], |a, b| a * b);
            }
        }
        sums.into_iter().sum()
    }
}

impl<T: Real> Secant<T> {
    /// Scales `Δf` to length one, and clears the lanes in which the secant is not to be used.
    fn normalised(mut self) -> Self {
        let factor = self.square.map_lanes(|x| if x > 0.0 { x.sqrt().recip() } else { 0.0 });
        for x in self.residual.iter_mut().chain(&mut self.image) {
            *x = x.zip_lanes(factor, |x, factor| x * factor);
        }
        Self { square: factor.map_lanes(|_| 1.0), ..self }
    }
}

fn difference<T: Real>(a: &[T], b: &[T]) -> Vec<T> {
    a.iter().zip(b).map(|(&a, &b)| a - b).collect()
}

/// Adds `factor` times `term` to `sum`, lane by lane.
fn add_multiple<T: Real>(sum: &mut [T], factor: T, term: &[T]) {
    for (sum, &term) in sum.iter_mut().zip(term) {
        *sum += factor.zip_lanes(term, |a, b| a * b);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Dual, LANES};

    fn solve<T: Real, const N: usize>(
        mut anderson: Anderson<T, N>,
        map: impl Fn(&[T]) -> Vec<T>,
    ) -> (Convergence, [T; 2]) {
        let (mut x, mut state) = ([T::ZERO; 2], Convergence::Iterating);
        for _ in 0..80 {
            let image = map(&x);
            state = anderson.advance(&mut x, image, 1e-11);
            if state != Convergence::Iterating {
                break;
            }
        }
        (state, x)
    }

    fn both() -> [Anderson; 2] {
        [Anderson::windowed(6), Anderson::restarted(2)]
    }

    #[test]
    fn an_oscillating_iteration_reaches_its_fixed_point() {
        for anderson in both() {
            let (state, x) = solve(anderson, |x| vec![4.0 - 3.0 * x[0], 0.5 * x[1] + x[0] * x[0]]);
            assert_eq!(state, Convergence::Converged);
            assert!((x[0] - 1.0).abs() < 1e-9 && (x[1] - 2.0).abs() < 1e-9);
        }
    }

    #[test]
    fn a_map_without_a_fixed_point_never_converges() {
        for anderson in both() {
            let (state, _) = solve(anderson, |x| vec![if x[0] > 0.5 { 0.0 } else { 1.0 }, 1.0]);
            assert_eq!(state, Convergence::Iterating);
        }
    }

    #[test]
    fn an_image_that_is_not_finite_ends_the_iteration() {
        for (anderson, bad) in both().into_iter().zip([f64::NAN, f64::INFINITY]) {
            assert_eq!(solve(anderson, |_| vec![bad, 1.0]), (Convergence::Diverged, [0.0; 2]));
        }
    }

    #[test]
    fn each_lane_of_a_dual_number_is_its_own_problem() {
        let source = Dual::from_fn(0.0, |lane| lane as f64);
        let map = |x: &[Dual]| vec![source * 4.0 - x[0] * 3.0, x[1] * 0.5 + x[0]];
        let (state, x) = solve(Anderson::<Dual, 2>::restarted(4), map);
        assert_eq!(state, Convergence::Converged);
        for lane in 0..LANES {
            assert!((x[1].tangents[lane] - 2.0 * lane as f64).abs() < 1e-9);
        }
    }
}
