//! Section forces by summing the air, gravity and inertia loads on the deflected blade. This needs
//! far fewer modes than differentiating their shapes would.

use bladewright_api::math::{
    Vector3, add, add_scaled, apply, cross, join, scale, split, subtract, superpose,
};

use crate::blade::ModalBlade;
use crate::oscillator::Motion;

/// What acts on all of a blade's mass, in the blade frame.
#[derive(Clone, Copy, Default)]
pub struct Field {
    pub gravity: Vector3,
    /// The rotor's angular velocity.
    pub spin: Vector3,
    /// Its angular acceleration.
    pub spin_rate: Vector3,
}

/// The displacement, velocity and acceleration of every body.
#[derive(Default)]
pub struct Summation([Vec<[f64; 6]>; 3]);

impl Summation {
    /// The moment at the root, in the blade frame. `sections`, unless empty, receives the force and
    /// moment at each node in its deflected section frame.
    pub fn sum(
        &mut self,
        blade: &ModalBlade,
        modes: &[Motion],
        airloads: &[[f64; 4]],
        field: &Field,
        sections: &mut [[f64; 6]],
    ) -> Vector3 {
        self.deform(blade, modes);
        let ([shifts, velocities, accelerations], spin) = (&self.0, &field.spin);
        // Of the loads further out, with the moment about the rotor centre.
        let (mut force, mut moment) = ([0.0; 3], [0.0; 3]);
        let mut place = [0.0; 3];
        for (k, body) in blade.bodies.iter().enumerate().rev() {
            let (shift, turn) = split(&shifts[k]);
            let centre = add(&body.centre(), &shift);
            let arm = add(&body.offset, &cross(&turn, &body.offset));
            place = subtract(&centre, &arm);

            let swirl = add_scaled(&cross(spin, &centre), 2.0, &split(&velocities[k]).0);
            let carried = add(&cross(spin, &swirl), &cross(&field.spin_rate, &centre));
            let acceleration = add(&split(&accelerations[k]).0, &carried);
            let weight = scale(body.mass, &subtract(&field.gravity, &acceleration));
            let turning = apply(&body.tensor, &add(&split(&accelerations[k]).1, &field.spin_rate));
            let resisting = add(&turning, &cross(spin, &apply(&body.tensor, spin)));

            let shares = blade.load_shares[k].iter();
            let air = shares
                .fold([0.0; 4], |sum, &(i, w)| add_scaled(&sum, w * body.length, &airloads[i]));
            let own_force = add(&weight, &[air[0], air[1], air[2]]);
            let couple =
                add_scaled(&subtract(&cross(&arm, &weight), &resisting), air[3], &body.axes[2]);

            if let Some(section) = sections.get_mut(k) {
                // Part of the node's own load lies outside it: all at the root, none at the tip.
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

    fn deform(&mut self, blade: &ModalBlade, modes: &[Motion]) {
        let [shifts, velocities, accelerations] = &mut self.0;
        shifts.clone_from(&blade.residual.bodies);
        for field in [&mut *velocities, &mut *accelerations] {
            field.clear();
            field.resize(shifts.len(), [0.0; 6]);
        }
        for (mode, motion) in blade.modes.iter().zip(modes) {
            superpose(shifts, motion.position, &mode.shape.bodies);
            if motion.velocity != 0.0 || motion.acceleration != 0.0 {
                superpose(velocities, motion.velocity, &mode.shape.bodies);
                superpose(accelerations, motion.acceleration, &mode.shape.bodies);
            }
        }
    }
}
