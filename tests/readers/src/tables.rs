//! The readers of polars, outlines, series and wind.

use std::path::Path;

use bladewright_formats::airfoil::{read_coordinates, read_polars};
use bladewright_formats::read_histogram;
use bladewright_signals::series::Series;
use bladewright_signals::wind::{BoxFront, MannBox, MeanWind, WindField};
use bladewright_test_support::samples;

use crate::{Read, Reader, assert_finite, named, shown, texts};

pub const POLAR: Reader = Reader {
    name: "polar",
    samples: || {
        texts(&[
            ("15.dat", samples::POLAR_15),
            ("13.dat", samples::POLAR_13),
            ("xfoil.txt", samples::POLAR_XFOIL),
            ("bare.txt", "-10 -0.6 0.02 0.01\n0 0.4 0.008 -0.1\n10 1.35 0.016 -0.08\n"),
            ("a.csv", "Reynolds number;1 million\nAoA [rad];C_l;C_d\n0;0,3;0,01\n0,2;1,4;0,03\n"),
        ])
    },
    read: |folder, file| {
        let sweeps = named(read_polars(&folder.join(file)))?;
        assert!(!sweeps.is_empty());
        for sweep in &sweeps {
            assert!(!sweep.angles.is_empty() && sweep.angles.is_sorted_by(|a, b| a < b));
            for column in [&sweep.angles, &sweep.lift, &sweep.drag, &sweep.moment] {
                assert_eq!(column.len(), sweep.angles.len());
                assert_finite(column.iter().chain([&sweep.reynolds]));
            }
        }
        Ok(shown(sweeps))
    },
};

pub const OUTLINE: Reader = Reader {
    name: "outline",
    samples: || {
        texts(&[
            ("selig.dat", "4412 modified\n1 0\n.5 .25\n0 0\n.5 -.125\n1 0\n"),
            ("lednicer.dat", "Lednicer\n3. 3.\n\n0 0\n.5 .25\n1 0\n\n0 0\n.5 -.125\n1 0\n"),
            ("aerodyn.dat", "6 NumCoords\n! centre\n0.25 0\n1 0\n.5 .25\n0 0\n.5 -.125\n1 0\n"),
            ("included.dat", "@\"selig.dat\" NumCoords\n"),
            ("a.csv", "X;Y\n0;0\n100;50,5\n200;0\n100;-25\n0;0\n"),
        ])
    },
    read: |folder, file| {
        let points = named(read_coordinates(&folder.join(file)))?;
        assert!(points.len() >= 3 && points.iter().all(|[x, _]| (-0.011..1.011).contains(x)));
        assert_finite(points.as_flattened());
        Ok(shown(points))
    },
};

pub const HISTOGRAM: Reader = Reader {
    name: "histogram",
    samples: || {
        texts(&[
            ("a.csv", "hours,wind speed [km/h]\n900,9.5\n1900,18\n"),
            ("b.csv", "Mast 2 in 80 m Höhe\nGeschwindigkeit;Stunden\n4,5;900\n8;1.900\n"),
            ("bare.txt", "4.5 0.25\n8 0.75\n"),
        ])
    },
    read: |folder, file| {
        let [speeds, frequencies] = named(read_histogram(&folder.join(file)))?;
        assert!(!speeds.is_empty() && speeds.len() == frequencies.len());
        assert_finite(speeds.iter().chain(&frequencies));
        Ok(shown([speeds, frequencies]))
    },
};

pub const SERIES: Reader = Reader {
    name: "series",
    samples: || {
        texts(&[
            ("a.csv", "time [s],load [kN],note\n0,1.5,calm\n0.5,\"-1,200.25\",\n"),
            ("b.csv", "\u{feff}sep=;\r\nZeit (ms);load (kN);\r\n0;1,5;\r\n;;\r\n5;-1.200,25;\r\n"),
            ("a.out", "Made at 12:00\n\nTime\tload\n(s)\t(kN)\n  0.0\t 1.5E+00\n  0.5\t-1.2D3\n"),
            ("a.txt", "# t load [kN]\n0 1.5\n# a note\n0.5   -1200.25\n"),
        ])
    },
    read: series,
};

pub const OUTB: Reader = Reader {
    name: "outb",
    samples: || {
        let names = ["1.outb", "2.outb", "3.outb", "4.outb"];
        names.into_iter().zip((1..).map(samples::outb)).collect()
    },
    read: series,
};

pub const WIND: Reader = Reader {
    name: "wind",
    samples: || {
        let mann = (0..8_u8).flat_map(|i| f32::from(i).to_le_bytes()).collect();
        vec![("7.bts", samples::bts(7, 4)), ("8.bts", samples::bts(8, 4)), ("mann.bin", mann)]
    },
    read: |folder, file| {
        let path = folder.join(file);
        let wind = if file == "mann.bin" {
            let mean = MeanWind { speed: 10.0, hub_height: 90.0, shear: 0.2, direction: 0.0 };
            let files = [path.clone(), path.clone(), path];
            let files = MannBox {
                files,
                points: [2; 3],
                spacing: [5.0; 3],
                deviation: Some(1.0),
                front: BoxFront::LastPlane,
            };
            WindField::from_mann_box(mean, &files)?
        } else {
            named(WindField::from_turbsim(&path, 90.0, 0.1))?
        };
        for (place, time) in [(0.0, 0.0), (-3.0, 0.7), (500.0, 1e4)] {
            assert_finite(&wind.at([place; 3], time));
        }
        wind.check_covers(1.0, 0.1).map(shown)
    },
};

fn series(folder: &Path, file: &str) -> Read {
    let Series { time, channels, .. } = named(Series::read(&folder.join(file)))?;
    assert!(time.len() >= 2 && time.is_sorted_by(|a, b| a < b) && !channels.is_empty());
    for channel in &channels {
        assert_eq!(channel.values.len(), time.len());
        assert_finite(channel.values.iter().chain(&time));
    }
    Ok(shown((time, channels)))
}
