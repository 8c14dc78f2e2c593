//! The matrix factors of Goldfarb and Idnani (1983), updated as constraints become active or
//! inactive.

use bladewright_api::math::slice_dot;

use crate::dense::{Symmetric, add_unless_zero, slice_norm};

/// J and R such that J J' is the inverse Hessian and J' N = [R; 0] for the active normals N.
///
/// The first columns of J, one for each active constraint, are J1. The rest, J2, span the
/// directions that leave the active constraints unchanged.
pub(super) struct Factors {
    /// The columns of J.
    basis: Vec<Vec<f64>>,
    /// The columns of R, each down to its diagonal.
    triangle: Vec<Vec<f64>>,
}

impl Factors {
    /// The factors without active constraints. J is triangular in the given order of variables, so
    /// that bounds which are added in that order need no update at all.
    pub fn new(hessian: &Symmetric, order: &[usize]) -> Self {
        let order: Vec<usize> = order.iter().rev().copied().collect();
        let mut cholesky: Vec<Vec<f64>> = Vec::with_capacity(order.len());
        let mut inverse: Vec<Vec<f64>> = Vec::with_capacity(order.len());
        for (i, &variable) in order.iter().enumerate() {
            let mut row: Vec<f64> = order[..=i].iter().map(|&j| hessian.at(variable, j)).collect();
            let first = row.iter().position(|&entry| entry != 0.0).unwrap_or(i);
            for j in first..i {
                row[j] =
                    (row[j] - slice_dot(&row[first..j], &cholesky[j][first..j])) / cholesky[j][j];
            }
            // Rounding can cost a nearly singular matrix its definiteness.
            row[i] = (row[i] - slice_dot(&row[..i], &row[..i])).max(1e-12 * row[i]).sqrt();

            let mut inverse_row = vec![0.0; i + 1];
            for j in first..i {
                add_unless_zero(&mut inverse_row, -row[j] / row[i], &inverse[j]);
            }
            inverse_row[i] = 1.0 / row[i];
            cholesky.push(row);
            inverse.push(inverse_row);
        }
        let column = |row: Vec<f64>| {
            let mut column = vec![0.0; order.len()];
            order.iter().zip(row).for_each(|(&variable, entry)| column[variable] = entry);
            column
        };
        Self { basis: inverse.into_iter().rev().map(column).collect(), triangle: Vec::new() }
    }

    /// J' v.
    pub fn project(&self, vector: &[f64]) -> Vec<f64> {
        self.basis.iter().map(|column| slice_dot(column, vector)).collect()
    }

    /// J' times a unit vector.
    pub fn project_axis(&self, variable: usize) -> Vec<f64> {
        self.basis.iter().map(|column| column[variable]).collect()
    }

    /// The columns of J from `first` on, times their weights.
    pub fn combine(&self, first: usize, weights: &[f64]) -> Vec<f64> {
        let mut sum = vec![0.0; self.basis.len()];
        for (column, &weight) in self.basis[first..].iter().zip(weights) {
            add_unless_zero(&mut sum, weight, column);
        }
        sum
    }

    /// Solves R x = b.
    pub fn solve(&self, b: &[f64]) -> Vec<f64> {
        let mut x = b.to_vec();
        for (k, column) in self.triangle.iter().enumerate().rev() {
            let entry = x[k] / column[k];
            add_unless_zero(&mut x[..k], -entry, column);
            x[k] = entry;
        }
        x
    }

    /// Solves R' x = b.
    pub fn solve_transposed(&self, mut b: Vec<f64>) -> Vec<f64> {
        for (k, column) in self.triangle.iter().enumerate() {
            b[k] = (b[k] - slice_dot(&column[..k], &b)) / column[k];
        }
        b
    }

    /// Makes a normal n active, given J' n and J2 J2' n, by one Householder reflection of J2.
    pub fn push(&mut self, mut projected: Vec<f64>, mut direction: Vec<f64>) {
        let active = self.triangle.len();
        let free = &mut projected[active..];
        if free[1..].iter().any(|&entry| entry != 0.0) {
            let diagonal = -slice_norm(free).copysign(free[0]);
            free[0] -= diagonal;
            add_unless_zero(&mut direction, -diagonal, &self.basis[active]);
            let factor = 1.0 / (diagonal * free[0]);
            for (column, entry) in self.basis[active..].iter_mut().zip(&*free) {
                add_unless_zero(column, factor * entry, &direction);
            }
            free[0] = diagonal;
        }
        projected.truncate(active + 1);
        self.triangle.push(projected);
    }

    /// Releases an active constraint by Givens rotations, which also keep `projected` = J' n true.
    pub fn remove(&mut self, position: usize, projected: &mut [f64]) {
        self.triangle.remove(position);
        for k in position..self.triangle.len() {
            let (a, b) = (self.triangle[k][k], self.triangle[k][k + 1]);
            let length = (a * a + b * b).sqrt();
            let (cos, sin) = (a / length, b / length);
            let rotate = |x: f64, y: f64| (cos * x + sin * y, cos * y - sin * x);
            for column in &mut self.triangle[k..] {
                (column[k], column[k + 1]) = rotate(column[k], column[k + 1]);
            }
            self.triangle[k].pop();
            (projected[k], projected[k + 1]) = rotate(projected[k], projected[k + 1]);
            let (left, right) = self.basis.split_at_mut(k + 1);
            for (x, y) in left[k].iter_mut().zip(&mut right[0]) {
                (*x, *y) = rotate(*x, *y);
            }
        }
    }
}
