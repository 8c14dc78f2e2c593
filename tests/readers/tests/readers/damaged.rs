//! No damage to a file makes a reader panic, or accept something unusable.

use bladewright_reader_tests::{Bench, READERS, damaged};
use bladewright_test_support::{Checked, seeded};
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::TestRunner;

#[test]
fn every_sample_is_read() {
    for reader in &READERS {
        let bench = Bench::new(reader.name);
        for (file, (name, content)) in bench.files.iter().non_empty().enumerate() {
            let read = bench.read_with(file, content);
            assert!(read.is_ok(), "{} on {name}: {read:?}", reader.name);
        }
    }
}

/// The readers themselves assert what must hold of all that they accept or refuse.
#[test]
fn a_damaged_file_is_usable_or_refused_with_a_cause() {
    let damage = (any::<Index>(), prop::collection::vec(any::<u32>(), 1..4));
    for reader in &READERS {
        let bench = Bench::new(reader.name);
        let outcome = TestRunner::new(seeded(400)).run(&damage, |(file, edits)| {
            let file = file.index(bench.files.len());
            let content =
                edits.into_iter().fold(bench.files[file].1.clone(), |c, e| damaged(&c, e));
            let refusal = bench.read_with(file, &content).err();
            prop_assert!(refusal.is_none_or(|error| !error.message.is_empty()));
            Ok(())
        });
        assert_eq!(outcome.map_err(|error| error.to_string()), Ok(()), "{}", reader.name);
    }
}
