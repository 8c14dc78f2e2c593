//! Series in the forms that programs and people save them.

use bladewright_api::Result;
use bladewright_signals::series::Series;
use bladewright_test_support::samples::outb;
use bladewright_test_support::{assert_close, reference};
use tempfile::TempDir;

use crate::{mean, write};

fn read(name: &str, content: impl AsRef<[u8]>) -> Result<Series> {
    Series::read(&write(&TempDir::new().unwrap(), name, content))
}

fn clean() -> Series {
    read("a.csv", "time [s],load [kN]\n0,1.5\n0.5,-1200.25\n").unwrap()
}

#[test]
fn a_table_reads_alike_however_it_was_saved() {
    let expected = clean();
    assert_eq!(expected.time, [0.0, 0.5]);
    let load = expected.channel("LOAD").unwrap();
    assert_eq!((&load.unit[..], &load.values[..]), ("kN", &[1.5, -1200.25][..]));
    for text in [
        "\u{feff}sep=;\r\nZeit (s);load (kN);\r\n0;1,5;\r\n;;\r\n0,5;-1.200,25;\r\n",
        "Load over time, run 4\n\n\"time\",\"load [kN]\"\n\"0\",\"1.5\"\n\"0.5\",\"-1,200.25\"",
        "Made at time 12:00\n\nTime  \tload  \n(s)\t(kN)\n  0.0\t 1.5E+00\n  0.5\t-1.20025D3\n",
        "# t load [kN]\n0 1.5\n# a note on time and load\n0.5   -1200.25\n",
        ",load_[kN],time_ms\n0,1.5,0\n1,\u{2212}1200.25,500\n",
        "```csv\ntime,load （kN）\n0,1.5\n0.5,-1200.25\n```\n",
        "time,load\ns,kN\n0,1.5\ntime,load\n0.5,-1200.25\n",
    ] {
        assert_eq!(read("a.csv", text).unwrap(), expected, "{text}");
    }
}

#[test]
fn text_columns_are_skipped_and_repeated_names_told_apart() {
    let series = read("a.csv", "time,x,note,x\n0,1,calm,2\n1,3,,4\n").unwrap();
    assert_eq!(series.skipped, ["note"]);
    assert_eq!(series.channel("x_2").unwrap().values, [2.0, 4.0]);
}

#[test]
fn a_faulty_table_is_refused_with_its_line() {
    for (text, expected) in [
        ("0,1\n1,2\n", ":1: no header names a column `time`"),
        ("time,x\n0,1\n", ":1: a series needs at least two rows"),
        ("time,x\n0,NaN\n1,2\n", ":2: `x` is `NaN`"),
        ("time,x,y\n0,1,2\n1,2\n", ":3: `y` has no value"),
        ("time,x\n0,1\n1,2,5\n", ":3: 3 values stand under 2 names"),
        ("time,x\n0,1\n2,2\n1,3\n", ":4: the time goes from 2 to 1"),
        ("time,x\n12:00,1\n12:01,2\n", ":2: `time` is `12:00`"),
        ("time [d],x\n0,1\n1,2\n", ":1: the unit of time is `d`"),
        ("time,x [kN]\ns,N\n0,1\n1,2\n", ":2: `x` has the unit `kN` in the header"),
        ("time;x\n0;1,234\n1;2\n", ":2: the comma in `1,234` may mark"),
        ("time;x\n0;1,5\n1;2.5\n", ":3: `x` is `2.5`, but other rows"),
    ] {
        let message = read("a.csv", text).unwrap_err().message;
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn every_binary_layout_is_read_and_refused_when_damaged() {
    for whole in (1..=4).map(outb) {
        assert_eq!(read("a.outb", &whole).unwrap(), clean());
        for place in 0..whole.len() {
            assert!(read("a.outb", &whole[..place]).unwrap_err().message.contains("cut short"));
            for byte in [0, 0x7f, 0xff] {
                let mut bytes = whole.clone();
                bytes[place] = byte;
                if let Ok(series) = read("a.outb", bytes) {
                    assert!(
                        series.time.iter().chain(&series.channels[0].values).all(|x| x.is_finite())
                    );
                }
            }
        }
    }
}

#[test]
#[ignore = "needs the reference data"]
fn the_output_of_openfast_is_read() {
    let series =
        Series::read(&reference("unsteady/5MW_Land_DLL_WTurb/5MW_Land_DLL_WTurb.outb")).unwrap();
    let speed = series.channel("RotSpeed").unwrap();
    assert_eq!(speed.unit, "rpm");
    assert_close("rated speed", mean(&speed.values), 12.1, 0.02);
    assert_close("duration", *series.time.last().unwrap(), 60.0, 1e-9);

    let series =
        Series::read(&reference("beams/beamdyn/bd_static_twisted_with_k1/bd_driver.out")).unwrap();
    let force = series.channel("RootFxr").unwrap();
    assert_eq!((series.time[1], force.values[1], &force.unit[..]), (0.002, -172.615267, "N"));
}
