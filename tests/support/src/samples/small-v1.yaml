# A made-up 20 m blade in windIO version 1, with one placement of each kind.
name: small rotor
assembly: {turbine_class: 2, number_of_blades: 3, hub_height: 40., rated_power: 5.e+5}
components:
  blade:
    outer_shape_bem:
      airfoil_position: {grid: [0., 0.3, 1.], labels: [round, wing, wing]}
      chord: {grid: [0., 0.3, 1.], values: [1.2, 1.8, 0.8]}
      twist: {grid: [0., 1.], values: [0.2, 0.]}
      pitch_axis: {grid: [0., 1.], values: [0.5, 0.3]}
      reference_axis:
        x: {grid: [0., 0.5, 1.], values: [0., -0.1, -0.6]}
        y: &zero {grid: [0., 1.], values: [0., 0.]}
        z: {grid: [0., 1.], values: [0., 20.]}
    internal_structure_2d_fem:
      webs:
        - {name: spar, rotation: {fixed: twist}, offset_y_pa: *zero}
      layers:
        - name: skin
          material: glass
          n_plies: {grid: [0., 1.], values: [8, 2]}
        - &cap
          name: cap_ss
          material: glass
          side: suction
          thickness: {grid: [0.1, 0.9], values: [0.02, 0.01]}
          fiber_orientation: {grid: [0., 1.], values: [0.25, 0.25]}
          width: {grid: [0., 1.], values: [0.3, 0.2]}
          offset_y_pa: *zero
          rotation: {fixed: twist}
        - {<<: *cap, name: cap_ps, side: pressure}
        - name: tail
          material: glass
          thickness: &thin {grid: [0., 1.], values: [0.004, 0.002]}
          width: {grid: [0., 1.], values: [0.1, 0.1]}
          start_nd_arc: {fixed: TE}
        - name: filler
          material: foam
          thickness: *thin
          start_nd_arc: {fixed: tail}
          end_nd_arc: {fixed: cap_ss}
        - {name: core, material: foam, web: spar, thickness: *thin}
  hub: {diameter: 2., cone_angle: 0.05, drag_coefficient: 0.5}
  nacelle:
    drivetrain: {uptilt: 0.1, overhang: 2.5, gearbox_efficiency: 0.96}
    generator: {phi: 1.5}
airfoils:
  - name: round
    relative_thickness: 1.
    polars:
      - re: 1.e+6
        c_l: &none {grid: [-3.14, 3.14], values: [0., 0.]}
        c_d: {grid: [-3.14, 3.14], values: [0.5, 0.5]}
        c_m: *none
  - name: wing
    relative_thickness: 0.2
    coordinates:
      x: [1., 0.6, 0.3, 0.1, 0., 0.1, 0.3, 0.6, 1.]
      y: [-0.005, -0.05, -0.08, -0.06, 0., 0.09, 0.12, 0.09, 0.005]
    polars:
      - configuration: clean
        re: 2.e+6
        c_l: {grid: [-3.14, -0.2, 0.2, 3.14], values: [0., -0.9, 1.4, 0.]}
        c_d: {grid: [-3.14, 0., 3.14], values: [0.05, 0.01, 0.05]}
        c_m: *none
      - configuration: rough
        re: 2.e+6
        c_l: {grid: [-3.14, -0.2, 0.2, 3.14], values: [0., -0.7, 1.0, 0.]}
        c_d: {grid: [-3.14, 0., 3.14], values: [0.05, 0.02, 0.05]}
        c_m: *none
control:
  supervisory: {Vin: 3., Vout: 25., maxTS: 70.}
  pitch: {min_pitch: 0.01, max_pitch: 1.5}
  torque: {tsr: 7., VS_minspd: 1., VS_maxspd: 3.}
materials:
  - name: glass
    orth: 1
    rho: 1900.
    E: [4.e+10, 1.e+10, 1.e+10]
    G: [4.e+9, 4.e+9, 3.e+9]
    nu: [0.3, 0.3, 0.35]
    Xt: [9.e+8, 5.e+7, 0]
    ply_t: 0.001
    m: 10
    unit_cost: 2.5
    waste: 0.05
  - {name: foam, orth: 0, rho: 100., E: 1.e+8, nu: 0.25}
