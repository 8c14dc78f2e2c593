use bladewright_api::make;

use super::*;

fn evaluation(i: usize) -> Evaluation {
    let row = |j: usize| (0..11).map(|k| [0.0, -0.0, 0.1, 1e-310][(i + j + k) % 4]).collect();
    make!(Evaluation {
        failure: (i == 1).then(|| "the web lies outside the chord".into()),
        objective: i as f64 / 3.0,
        constraints: row(0),
        gradient: row(1),
        jacobian: (0..i).map(row).collect(),
    })
}

/// Runs three evaluations, and gives how many of them the log had.
fn run(mut log: Log) -> usize {
    log.admit("plan", [("the study".into(), "same".into())].into()).unwrap();
    let known = (0..3).filter(|&i| {
        let key = key("search", &[i as f64], true);
        let found = log.find(&key);
        match &found {
            Some(found) => assert_eq!(format!("{:?}", found.0), format!("{:?}", evaluation(i))),
            None => log.add(key, &evaluation(i), 0.5),
        }
        found.is_some()
    });
    known.count()
}

#[test]
fn a_log_cut_or_damaged_at_any_byte_is_resumed_to_the_same_log() {
    let folder = tempfile::tempdir().unwrap();
    let (folder, path) = (folder.path(), folder.path().join(NAME));
    assert_eq!(run(Log::new(folder)), 0);
    let whole = std::fs::read(&path).unwrap();
    let mut kept = Vec::new();
    for cut in 0..=whole.len() {
        let mut damaged = whole.clone();
        damaged.iter_mut().skip(cut.max(HEADING.len())).take(1).for_each(|byte| *byte ^= 0x80);
        for bytes in [&damaged, &whole[..cut]] {
            std::fs::write(&path, bytes).unwrap();
            kept.push(run(Log::resume(folder).unwrap()));
            assert_eq!(std::fs::read(&path).unwrap(), whole, "at byte {cut}");
        }
    }
    kept.dedup();
    assert_eq!(kept, [0, 1, 2, 3]);
}

#[test]
fn another_build_is_judged_by_the_responses_of_the_input_blade() {
    let folder = tempfile::tempdir().unwrap();
    let start = |mut log: Log, build: &str, plugin: &str, aep: f64| {
        let parts = [(BUILD.into(), build.into()), ("the plugin".into(), plugin.into())];
        log.admit("job", parts.into())?;
        log.admit_start("job", [("aep".into(), vec![aep])].into()).map(|()| log)
    };
    let (key, later) = (key("job", &[0.0], false), Record::Other(b"Znew".into()).bytes());
    let log = start(Log::new(folder.path()), "a", "x", 1e7).unwrap();
    log.writer().waiting.extend(later);
    log.add(key, &evaluation(0), 0.0);
    drop(log);
    let resume = |build, plugin, aep| start(Log::resume(folder.path())?, build, plugin, aep);
    assert!(resume("b", "y", 1e7 + 1.0).unwrap().find(&key).is_some());
    assert!(resume("b", "y", 1.001e7).err().unwrap().message.contains("`aep` has changed"));
    assert!(resume("a", "y", 1e7).err().unwrap().message.contains("the plugin has changed"));
}

#[test]
fn another_format_and_a_log_in_use_are_refused() {
    let folder = tempfile::tempdir().unwrap();
    let refusal = || Log::resume(folder.path()).err().unwrap().message;
    let writing = Log::new(folder.path());
    writing.add(key("search", &[0.0], false), &evaluation(0), 0.0);
    assert!(refusal().contains("another run"));
    drop(writing);
    std::fs::write(folder.path().join(NAME), "bladewright evaluations 2\n").unwrap();
    assert!(refusal().contains("format 1"));
}
