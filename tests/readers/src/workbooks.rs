//! The readers of workbooks. Most samples are sheets, which are packed after they were damaged,
//! since an archive's checksums would refuse nearly all damage before a reader sees it.

use std::path::{Path, PathBuf};

use bladewright_test_support::samples::{self, sheet_xml, workbook, workbook_of_xml};

use crate::turbines::usable;
use crate::{Reader, texts};

const BLADE: &str = "|My blade\n|blades|3\n\n|Radial position (m)|Chord|Twist|Airfoil||Note\n\
                     |1|1.0|10|wing||root\n|6|0.8|4.5|wing\n|11|0.4|-1|wing\n\n|Made in May\n";
const POLAR: &str = "-10|-0.6|0.02\n0|0.4|0.008\n10|1.35|0.016\n14|1.45|0.04\n";

pub const WORKBOOK: Reader = Reader {
    name: "workbook",
    samples: || {
        let mut files =
            texts(&[("Blade", BLADE), ("wing", POLAR), ("sheet.xml", &sheet_xml(BLADE))]);
        files.push(("whole.xlsx", workbook(&[("Blade", BLADE), ("wing", POLAR)])));
        files
    },
    read: |folder, file| match file {
        "whole.xlsx" => usable(&saved(folder, &bytes(folder, file))),
        "sheet.xml" => {
            let sheets = [("Blade", bytes(folder, file)), ("wing", sheet_xml(POLAR).into())];
            usable(&saved(folder, &workbook_of_xml(&sheets)))
        }
        _ => usable(&packed(folder, &["Blade", "wing"])),
    },
};

pub const NUMAD: Reader = Reader {
    name: "numad",
    samples: || texts(&samples::NUMAD),
    read: |folder, _| usable(&packed(folder, &samples::NUMAD.map(|sheet| sheet.0))),
};

fn bytes(folder: &Path, file: &str) -> Vec<u8> {
    std::fs::read(folder.join(file)).expect("a sample")
}

/// Packs the sheets of these names. They lie above the workbook, where no reader takes them for files.
fn packed(folder: &Path, names: &[&str]) -> PathBuf {
    let cells = |name: &str| String::from_utf8_lossy(&bytes(folder, name)).into_owned();
    saved(folder, &workbook(&names.iter().map(|&name| (name, cells(name))).collect::<Vec<_>>()))
}

fn saved(folder: &Path, content: &[u8]) -> PathBuf {
    let path = folder.join("packed/blade.xlsx");
    let made = std::fs::create_dir_all(folder.join("packed"));
    made.and_then(|()| std::fs::write(&path, content)).expect("a file that can be written");
    path
}
