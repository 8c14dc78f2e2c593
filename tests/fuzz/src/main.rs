//! libFuzzer on the reader that `FUZZ_READER` names; `tests/fuzz/run` builds and runs it.
//!
//! An input is the index of a sample in one byte, then that file's new content. The first input
//! that panics at each place is kept in `findings/`, and the search goes on.

#![no_main]

use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use std::sync::Mutex;

use bladewright_reader_tests::{Bench, damaged};

/// The place and the message of the last panic.
static PANIC: Mutex<Option<(String, String)>> = Mutex::new(None);

thread_local! {
    static BENCH: RefCell<Bench> = RefCell::new(Bench::new(&reader()));
}

fn reader() -> String {
    std::env::var("FUZZ_READER").expect("FUZZ_READER")
}

fn start() {
    BENCH.with_borrow(|bench| {
        for (index, (_, content)) in (0_u8..).zip(&bench.files) {
            let seed = [&[index], &content[..]].concat();
            std::fs::write(format!("corpus/sample-{index}"), seed).expect("the folder `corpus`");
        }
    });
    std::panic::set_hook(Box::new(|panic| {
        let place = panic.location().map(|at| format!("{}-{}", at.file(), at.line()));
        let place = place.unwrap_or_default().replace(['/', '\\'], "_");
        *PANIC.lock().expect("no panic while it is held") = Some((place, panic.to_string()));
    }));
}

fn try_input(input: &[u8]) {
    let Some((&index, content)) = input.split_first() else { return };
    BENCH.with_borrow_mut(|bench| {
        let file = usize::from(index) % bench.files.len();
        let _ = catch_unwind(AssertUnwindSafe(|| bench.read_with(file, content)));
        if let Some((place, message)) = PANIC.lock().expect("no panic while it is held").take() {
            let path = Path::new("findings").join(place);
            if !path.exists() {
                eprintln!("finding in `{}`: {message}", bench.files[file].0);
                std::fs::write(path, input).expect("the folder `findings`");
            }
            *bench = Bench::new(&reader());
        }
    });
}

libfuzzer_sys::fuzz_target!(init: start(), |input: &[u8]| try_input(input));

libfuzzer_sys::fuzz_mutator!(|input: &mut [u8], size: usize, room: usize, seed: u32| {
    if size == 0 || seed.is_multiple_of(2) {
        return libfuzzer_sys::fuzzer_mutate(input, size, room);
    }
    let content = damaged(&input[1..size], seed / 2);
    let size = room.min(1 + content.len());
    input[1..size].copy_from_slice(&content[..size - 1]);
    size
});
