//! Opens plugin libraries, and checks that they are compatible with this host.

use std::fs::File;
use std::path::Path;

use abi_stable::StableAbi;
use abi_stable::abi_stability::abi_checking::{
    CheckingGlobals, check_layout_compatibility_with_globals,
};
use abi_stable::library::AbiHeader;
use abi_stable::type_layout::TypeLayout;
use bladewright_api::{Error, Result};
use object::Object as _;

use crate::object::Object;
use crate::raw::{Foreign, Header, MAGIC, ModuleRef, VERSION};

type Entry = extern "C" fn() -> *const Header;

/// The entry point of a plugin that is linked into the program.
pub struct Linked(pub Entry);
inventory::collect!(Linked);

/// The root objects of the linked plugins.
pub(crate) fn linked() -> impl Iterator<Item = Result<Box<dyn Object>>> {
    // SAFETY: a linked entry point was made by this crate's own macro.
    inventory::iter::<Linked>().map(|entry| root(unsafe { &*entry.0() }))
}

/// The root object of a dynamic library, which stays loaded for the life of the process.
pub(crate) fn open(path: &Path) -> Result<Box<dyn Object>> {
    let symbol = entry_symbol(path)?;
    let unloadable = |error: libloading::Error| Error::plugin(format!("cannot be loaded: {error}"));
    // SAFETY: loading runs the library's code with the user's rights, which is what installing a
    // native plugin means. The symbol's name promises the signature.
    let header = unsafe {
        let library = Box::leak(Box::new(libloading::Library::new(path).map_err(unloadable)?));
        library.get::<Entry>(symbol.as_bytes()).map_err(unloadable)?()
    };
    // SAFETY: the pointer comes from an entry point.
    let header = unsafe { checked(header) }?;
    header.module.forward_logs()(crate::log::host_sink());
    root(header)
}

fn root(header: &Header) -> Result<Box<dyn Object>> {
    Foreign::adopt(header.module, (header.root)())
        .ok_or_else(|| Error::plugin("it panicked while listing its models"))
}

/// Finds the name of the entry point by reading the file. Loading a library runs its code, which
/// must not happen for one that is not a plugin.
fn entry_symbol(path: &Path) -> Result<String> {
    let file =
        File::open(path).map_err(|error| Error::plugin(format!("cannot be read: {error}")))?;
    let cache = object::ReadCache::new(file);
    let exports = object::File::parse(&cache).and_then(|library| library.exports());
    let exports = exports.map_err(|_| Error::plugin("is not a dynamic library"))?;
    let mut names = exports.iter().filter_map(|export| str::from_utf8(export.name()).ok());
    // Mach-O puts an underscore before each name.
    let entry = names.find(|name| name.trim_start_matches('_').starts_with("bladewright_plugin_"));
    let entry = entry.ok_or_else(|| {
        Error::plugin("is a library, but no Bladewright plugin: it does not call `export_plugin!`")
    })?;
    Ok(entry.trim_start_matches('_').into())
}

/// # Safety
/// `header` must be null, or point to at least a magic number and a version.
unsafe fn checked(header: *const Header) -> Result<&'static Header> {
    // SAFETY: these two fields are in every version's header.
    if header.is_null() || unsafe { (*header).magic } != MAGIC {
        return Err(Error::plugin("is no Bladewright plugin: its header is not ours"));
    }
    // SAFETY: as above.
    let [major, minor] = unsafe { (*header).version };
    if major != VERSION[0] {
        return Err(Error::plugin(format!(
            "was built for plugin ABI {major}.{minor}, and this program speaks ABI {}.x; \
             rebuild it with this release's SDK",
            VERSION[0]
        )));
    }
    // SAFETY: the major version fixes the rest of the header.
    let header = unsafe { &*header };
    let fits = |older: &'static TypeLayout, newer: &'static TypeLayout| {
        check_layout_compatibility_with_globals(older, newer, &CheckingGlobals::new()).is_ok()
    };
    // The host or the plugin may be the newer one, so a match in either direction is enough.
    let (ours, theirs) = (ModuleRef::LAYOUT, header.layout);
    if !AbiHeader::VALUE.is_compatible(&header.abi_stable)
        || !(fits(ours, theirs) || fits(theirs, ours))
    {
        return Err(Error::plugin(format!(
            "claims plugin ABI {major}.{minor}, but the layout of its types differs; \
             rebuild it with an unmodified SDK"
        )));
    }
    Ok(header)
}
