use bladewright_test_support::seeded;
use bladewright_turbine::Curve;
use proptest::prelude::*;

use super::*;

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn any_design_reads_back_the_same(
        is_inline: bool,
        points in 5..40u32,
        changes in prop::array::uniform5(-0.2..0.2f64),
    ) {
        let mut turbine = if is_inline { from_toml(NREL) } else { from_yaml(SMALL) }.unwrap();
        let refine = |curve: &mut Curve, change: f64| {
            let grid = (0..=points).map(|i| f64::from(i) / f64::from(points));
            let grid = grid.filter(|&span| curve.covers(span)).collect();
            *curve = Curve::sampled(grid, |span| curve.at(span) * (1.0 + change * (5.0 * span).sin()));
        };
        let blade = &mut turbine.blade;
        refine(&mut blade.chord, changes[0]);
        refine(&mut blade.twist, changes[1]);
        refine(&mut blade.layers[2].thickness, changes[2]);
        refine(&mut blade.layers[2].width, changes[3]);
        for layer in &mut blade.layers {
            layer.fibre_angle = Curve::constant(100.0 * changes[4]);
        }
        round_trip(&turbine);
    }
}
