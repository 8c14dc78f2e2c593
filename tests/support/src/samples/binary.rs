//! OpenFAST's binary files.

/// A load of 1.5 and -1200.25 kN at 0 and 0.5 s, in one of the four layouts.
pub fn outb(layout: i16) -> Vec<u8> {
    let width = if layout == 4 { 7 } else { 10 };
    let mut bytes = layout.to_le_bytes().to_vec();
    bytes.extend(if layout == 4 { &[7, 0][..] } else { &[] });
    bytes.extend([1, 2].into_iter().flat_map(i32::to_le_bytes));
    bytes.extend(
        if layout == 1 { [10.0, 3.0] } else { [0.0, 0.5] }.into_iter().flat_map(f64::to_le_bytes),
    );
    bytes.extend([4.0, 1.0].into_iter().filter(|_| layout != 3).flat_map(f32::to_le_bytes));
    bytes.extend(b"\x02\0\0\0hi");
    bytes.extend(
        ["Time", "load", "(s)", "(kN)"].iter().flat_map(|x| format!("{x:width$}").into_bytes()),
    );
    bytes.extend([3, 8].into_iter().filter(|_| layout == 1).flat_map(i32::to_le_bytes));
    match layout {
        3 => bytes.extend([1.5, -1200.25].into_iter().flat_map(f64::to_le_bytes)),
        _ => bytes.extend([7, -4800].into_iter().flat_map(i16::to_le_bytes)),
    }
    bytes
}

/// TurbSim wind: three columns, two rows and a tower point, with the indices as the wind's components.
pub fn bts(kind: i16, steps: i32) -> Vec<u8> {
    let mut bytes = kind.to_le_bytes().to_vec();
    bytes.extend([2, 3, 1, steps].into_iter().flat_map(i32::to_le_bytes));
    let sizes = [20.0, 10.0, 0.5, 10.0, 90.0, 80.0, 100.0, -1000.0, 100.0, 0.0, 100.0, 0.0];
    bytes.extend(sizes.into_iter().flat_map(f32::to_le_bytes));
    bytes.extend(b"\x02\0\0\0hi");
    for (step, point) in (0..4).flat_map(|step| (0..7).map(move |point| (step, point))) {
        bytes.extend(
            [step, point % 3, point / 3].into_iter().flat_map(|x: i16| (100 * x).to_le_bytes()),
        );
    }
    bytes
}
