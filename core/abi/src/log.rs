//! Carries a library's `tracing` events to the host, whose subscriber the library cannot see.

use std::fmt::Write;

use abi_stable::StableAbi;
use abi_stable::std_types::RStr;
use tracing::level_filters::LevelFilter;
use tracing::{Event, Level, Metadata, Subscriber, span};

const LEVELS: [Level; 5] = [Level::ERROR, Level::WARN, Level::INFO, Level::DEBUG, Level::TRACE];

/// The host's logging functions, which a library calls. Levels are indices into `LEVELS`.
#[repr(C)]
#[derive(StableAbi, Clone, Copy)]
pub(crate) struct LogSink {
    wanted: extern "C" fn(u8) -> bool,
    write: extern "C" fn(u8, RStr<'_>),
}

pub(crate) fn host_sink() -> LogSink {
    extern "C" fn wanted(level: u8) -> bool {
        LEVELS.get(usize::from(level)).is_some_and(|level| *level <= LevelFilter::current())
    }
    extern "C" fn write(level: u8, text: RStr<'_>) {
        match level {
            0 => tracing::error!("{text}"),
            1 => tracing::warn!("{text}"),
            2 => tracing::info!("{text}"),
            3 => tracing::debug!("{text}"),
            _ => tracing::trace!("{text}"),
        }
    }
    LogSink { wanted, write }
}

/// Sends a dynamic library's events and panics to the host. Each library has its own subscriber and
/// panic hook.
pub(crate) extern "C" fn forward(sink: LogSink) {
    // A library that is opened twice keeps its first subscriber, which leads to the same host.
    let _ = tracing::subscriber::set_global_default(sink);
    std::panic::set_hook(Box::new(|panic| tracing::debug!("{panic}")));
}

fn level_index(metadata: &Metadata<'_>) -> u8 {
    LEVELS.iter().take_while(|level| *level != metadata.level()).count() as u8
}

impl Subscriber for LogSink {
    fn enabled(&self, metadata: &Metadata<'_>) -> bool {
        metadata.is_event() && (self.wanted)(level_index(metadata))
    }

    fn event(&self, event: &Event<'_>) {
        let mut text = String::new();
        event.record(&mut |field: &tracing::field::Field, value: &dyn std::fmt::Debug| {
            let _ = match field.name() {
                "message" => write!(text, "{value:?}"),
                name => write!(text, " {name}={value:?}"),
            };
        });
        (self.write)(level_index(event.metadata()), text.as_str().into());
    }

    fn new_span(&self, _: &span::Attributes<'_>) -> span::Id {
        span::Id::from_u64(1)
    }

    fn record(&self, _: &span::Id, _: &span::Record<'_>) {}

    fn record_follows_from(&self, _: &span::Id, _: &span::Id) {}

    fn enter(&self, _: &span::Id) {}

    fn exit(&self, _: &span::Id) {}
}
