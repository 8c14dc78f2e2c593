//! Section forces, by summing the air, gravity and inertia loads on the deflected blade.
//!
//! This force-summation method needs far fewer modes than differentiating the mode shapes would.
//! Each lumped mass `m`, with the inertia tensor `I`, carries the force and moment
//!
//! ```text
//! f = f_air + m (g - r'' - 2 w × r' - w × (w × r) - w' × r)
//! n = n_air - I (φ'' + w') - w × (I w)
//! ```
//!
//! `r` is its deflected position in the blade frame, `φ` its elastic rotation, `w` the rotor's
//! angular velocity and `g` the acceleration of gravity. A prime is a derivative in time. The
//! forces in a section are the resultant of these loads outboard of it.

use bladewright_api::math::{
    Vector3, add, add_scaled, apply, cross, join, scale, split, subtract, superpose,
};

use crate::blade::ModalBlade;
use crate::oscillator::ModalState;

/// Gravity and the motion of the rotating frame, which load all of a blade's mass. In the blade
/// frame.
#[derive(Clone, Copy, Default)]
pub struct InertialField {
    pub gravity: Vector3,
    /// The rotor's angular velocity.
    pub spin: Vector3,
    /// Its angular acceleration.
    pub spin_rate: Vector3,
}

/// Reusable storage for the displacement, velocity and acceleration of every lumped mass.
#[derive(Default)]
pub struct ForceSummation([Vec<[f64; 6]>; 3]);

impl ForceSummation {
    /// Returns the moment at the root, in the blade frame. Unless `sections` is empty, it receives
    /// the force and moment at each node, in that node's deflected section frame.
    pub fn sum(
        &mut self,
        blade: &ModalBlade,
        modes: &[ModalState],
        airloads: &[[f64; 4]],
        field: &InertialField,
        sections: &mut [[f64; 6]],
    ) -> Vector3 {
        self.deform(blade, modes);
        let ([shifts, velocities, accelerations], spin) = (&self.0, &field.spin);
        // The resultant of the loads outboard of the node, with its moment about the rotor centre.
        let (mut force, mut moment) = ([0.0; 3], [0.0; 3]);
        let mut place = [0.0; 3];
        for (k, body) in blade.masses.iter().enumerate().rev() {
            let (shift, turn) = split(&shifts[k]);
            let centre = add(&body.centre(), &shift);
            let arm = add(&body.offset, &cross(&turn, &body.offset));
            place = subtract(&centre, &arm);

            let swirl = add_scaled(&cross(spin, &centre), 2.0, &split(&velocities[k]).0);
            let frame_acceleration = add(&cross(spin, &swirl), &cross(&field.spin_rate, &centre));
            let acceleration = add(&split(&accelerations[k]).0, &frame_acceleration);
            let body_force = scale(body.mass, &subtract(&field.gravity, &acceleration));
            let angular_inertia =
                apply(&body.tensor, &add(&split(&accelerations[k]).1, &field.spin_rate));
            let inertia_moment = add(&angular_inertia, &cross(spin, &apply(&body.tensor, spin)));

            let shares = blade.load_shares[k].iter();
            let air = shares
                .fold([0.0; 4], |sum, &(i, w)| add_scaled(&sum, w * body.length, &airloads[i]));
            let own_force = add(&body_force, &[air[0], air[1], air[2]]);
            let couple = add_scaled(
                &subtract(&cross(&arm, &body_force), &inertia_moment),
                air[3],
                &body.axes[2],
            );

            if let Some(section) = sections.get_mut(k) {
                // Part of the node's own load is outboard of it: all at the root, and none at the
                // tip.
                let share = body.outer_share;
                let about_node = subtract(&moment, &cross(&place, &force));
                let local = |v: Vector3| apply(&body.axes, &subtract(&v, &cross(&turn, &v)));
                let (force, moment) = (
                    add_scaled(&force, share, &own_force),
                    add_scaled(&about_node, share, &couple),
                );
                *section = join(&local(force), &local(moment));
            }
            force = add(&force, &own_force);
            moment = add(&add(&moment, &couple), &cross(&place, &own_force));
        }
        subtract(&moment, &cross(&place, &force))
    }

    fn deform(&mut self, blade: &ModalBlade, modes: &[ModalState]) {
        let [shifts, velocities, accelerations] = &mut self.0;
        shifts.clone_from(&blade.residual.masses);
        for field in [&mut *velocities, &mut *accelerations] {
            field.clear();
            field.resize(shifts.len(), [0.0; 6]);
        }
        for (mode, motion) in blade.modes.iter().zip(modes) {
            superpose(shifts, motion.position, &mode.shape.masses);
            if motion.velocity != 0.0 || motion.acceleration != 0.0 {
                superpose(velocities, motion.velocity, &mode.shape.masses);
                superpose(accelerations, motion.acceleration, &mode.shape.masses);
            }
        }
    }
}
