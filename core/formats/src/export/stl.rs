//! The blade as one closed surface in binary STL.

use bladewright_api::Result;
use bladewright_api::math::{cross, dot};

use super::surface::Surface;
use super::text_file::title;
use super::{AnalysedTurbine, Export};

const HEADER_BYTES: usize = 80;

/// `blade.stl`, in metres, closed at root and tip.
pub fn stl(source: &AnalysedTurbine) -> Result<Export> {
    let surface = Surface::new(&source.turbine)?;
    let skin = surface.skin().flat_map(|[a, b, c, d]| [[a, b, c], [a, c, d]]);
    let tip = cap(&surface, surface.points.len() - surface.ring);
    let tip = tip.into_iter().map(|[a, b, c]| [a, c, b]);
    let triangles: Vec<[usize; 3]> = skin.chain(cap(&surface, 0)).chain(tip).collect();

    let mut bytes = title(&source.turbine.name).into_bytes();
    bytes.resize(HEADER_BYTES, b' ');
    bytes.extend((triangles.len() as u32).to_le_bytes());
    for triangle in triangles {
        let normal = twice_area(&surface, triangle);
        let length = dot(&normal, &normal).sqrt().max(f64::MIN_POSITIVE);
        let corners = triangle.into_iter().flat_map(|corner| surface.points[corner]);
        let numbers = normal.into_iter().map(|x| x / length).chain(corners);
        bytes.extend(numbers.flat_map(|x| (x as f32).to_le_bytes()).chain([0, 0]));
    }
    let mut export = Export::default();
    export.add("blade.stl", bytes);
    Ok(export)
}

fn twice_area(surface: &Surface, triangle: [usize; 3]) -> [f64; 3] {
    let [a, b, c] = triangle.map(|corner| surface.points[corner]);
    cross(&[0, 1, 2].map(|k| b[k] - a[k]), &[0, 1, 2].map(|k| c[k] - a[k]))
}

/// Closes the ring of points that begins at `start` with triangles that face the hub. Each triangle
/// spans from the suction to the pressure side, which also works for a concave, cambered shape.
fn cap(surface: &Surface, start: usize) -> Vec<[usize; 3]> {
    let (near, far) = (|i: usize| start + i, |i: usize| start + surface.ring - i);
    let nose = surface.ring / 2;
    // Three points are collinear at the trailing edge: across a blunt one, or along a sharp one. Of
    // two triangulations, the one whose smallest triangle is larger avoids a triangle without area.
    let tails = [
        [[start, near(1), near(2)], [start, near(2), far(2)], [start, far(2), far(1)]],
        [[start, near(1), far(1)], [near(1), near(2), far(2)], [near(1), far(2), far(1)]],
    ];
    let smallest = |tail: &[[usize; 3]; 3]| {
        let areas = tail.map(|triangle| twice_area(surface, triangle));
        areas.iter().map(|area| dot(area, area)).fold(f64::MAX, f64::min)
    };
    let tail = tails[usize::from(smallest(&tails[1]) > smallest(&tails[0]))];
    let across = (2..nose - 1)
        .flat_map(|i| [[near(i), near(i + 1), far(i + 1)], [near(i), far(i + 1), far(i)]]);
    tail.into_iter().chain(across).chain([[near(nose - 1), near(nose), far(nose - 1)]]).collect()
}
