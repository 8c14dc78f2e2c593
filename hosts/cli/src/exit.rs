//! How the program ends.

/// The exit statuses that scripts rely on.
#[derive(Clone, Copy)]
pub enum Exit {
    Done = 0,
    BadInput = 2,
    NotConverged = 3,
    PluginFailed = 4,
}
