//! The binary interface, and its translation to and from [`Object`]s.

use std::panic::{AssertUnwindSafe, catch_unwind};

use abi_stable::StableAbi;
use abi_stable::library::AbiHeader;
use abi_stable::prefix_type::PrefixTypeTrait;
use abi_stable::std_types::{RSlice, RStr, RVec};
use abi_stable::type_layout::TypeLayout;
use bladewright_api::wire::{decode, encode};
use bladewright_api::{Error, Result};

use crate::log::{self, LogSink};
use crate::object::{Callback, Object, Reply};

pub(crate) const MAGIC: [u8; 8] = *b"BLADEWRI";
/// Plugins and hosts work together exactly when their major versions agree.
pub(crate) const VERSION: [u32; 2] = [1, 1];

/// What a library's entry point returns. `magic` and `version` keep their place in every major
/// version; the rest keeps it within one.
#[repr(C)]
pub struct Header {
    pub(crate) magic: [u8; 8],
    pub(crate) version: [u32; 2],
    pub(crate) abi_stable: AbiHeader,
    pub(crate) layout: &'static TypeLayout,
    pub(crate) module: ModuleRef,
    pub(crate) root: extern "C" fn() -> usize,
}

/// A library's functions. Later minor versions append to it.
#[repr(C)]
#[derive(StableAbi)]
#[sabi(kind(Prefix(prefix_ref = ModuleRef)))]
pub(crate) struct Module {
    pub forward_logs: extern "C" fn(LogSink),
    pub call: unsafe extern "C" fn(usize, RStr<'_>, RSlice<'_, u64>, RawCallback) -> RawReply,
    #[sabi(last_prefix_field)]
    pub release: unsafe extern "C" fn(usize),
}

#[repr(C)]
#[derive(StableAbi, Clone, Copy)]
pub(crate) struct RawCallback {
    context: usize,
    call: unsafe extern "C" fn(usize, RStr<'_>, RSlice<'_, u64>) -> RawReply,
}

#[repr(C)]
#[derive(StableAbi)]
pub(crate) struct RawReply {
    /// Whether `words` holds an error.
    failed: bool,
    words: RVec<u64>,
    /// The handle of a new object, or zero.
    object: usize,
}

/// The header of the library that this copy of the crate is part of.
pub fn header(root: extern "C" fn() -> usize) -> *const Header {
    let module = Module { forward_logs: log::forward, call, release };
    Box::leak(Box::new(Header {
        magic: MAGIC,
        version: VERSION,
        abi_stable: AbiHeader::VALUE,
        layout: ModuleRef::LAYOUT,
        module: module.leak_into_prefix(),
        root,
    }))
}

pub(crate) fn into_handle(object: Box<dyn Object>) -> usize {
    Box::into_raw(Box::new(object)) as usize
}

/// Runs one call, and turns a panic into an error. A panic that crossed the boundary would abort
/// the process.
fn guarded(work: impl FnOnce() -> Result<Reply>) -> RawReply {
    let outcome = catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|payload| {
        let text = payload.downcast_ref::<String>().map(String::as_str);
        let text = text.or(payload.downcast_ref::<&str>().copied()).unwrap_or("no message");
        Err(Error::plugin(format!("it panicked: {text}")))
    });
    match outcome {
        Ok(Reply { words, object }) => {
            RawReply { failed: false, words, object: object.map_or(0, into_handle) }
        }
        Err(error) => RawReply { failed: true, words: encode(&error).into(), object: 0 },
    }
}

impl RawReply {
    fn open(self, module: Option<ModuleRef>) -> Result<Reply> {
        if self.failed {
            return Err(decode(&self.words)?);
        }
        let object = module.and_then(|module| Foreign::adopt(module, self.object));
        Ok(Reply { words: self.words, object })
    }
}

unsafe extern "C" fn call(
    handle: usize,
    method: RStr<'_>,
    request: RSlice<'_, u64>,
    callback: RawCallback,
) -> RawReply {
    guarded(|| {
        // SAFETY: the host passes only handles from `into_handle` that it has not released.
        let object = unsafe { &**(handle as *const Box<dyn Object>) };
        object.call(method.as_str(), request.as_slice(), &mut |method, request| {
            // SAFETY: the host keeps the context alive for the length of this call.
            unsafe { (callback.call)(callback.context, method.into(), request.into()) }.open(None)
        })
    })
}

unsafe extern "C" fn release(handle: usize) {
    guarded(|| {
        // SAFETY: the host releases each handle from `into_handle` once.
        drop(unsafe { Box::from_raw(handle as *mut Box<dyn Object>) });
        Ok(Reply::new(&()))
    });
}

/// The host's handle to an object that a library owns.
pub(crate) struct Foreign {
    module: ModuleRef,
    handle: usize,
}

impl Foreign {
    /// Takes ownership of a handle that the module has just returned.
    pub fn adopt(module: ModuleRef, handle: usize) -> Option<Box<dyn Object>> {
        (handle != 0).then(|| Box::new(Self { module, handle }) as _)
    }
}

impl Object for Foreign {
    fn call(&self, method: &str, request: &[u64], mut callback: Callback) -> Result<Reply> {
        unsafe extern "C" fn relay(
            context: usize,
            method: RStr<'_>,
            request: RSlice<'_, u64>,
        ) -> RawReply {
            // SAFETY: the context is the `callback` of the enclosing call, which is still running.
            let callback = unsafe { &mut *(context as *mut Callback) };
            guarded(|| callback(method.as_str(), request.as_slice()))
        }
        let callback = RawCallback { context: &raw mut callback as usize, call: relay };
        // SAFETY: the handle came from this module and lives until `self` is dropped.
        unsafe { self.module.call()(self.handle, method.into(), request.into(), callback) }
            .open(Some(self.module))
    }
}

impl Drop for Foreign {
    fn drop(&mut self) {
        // SAFETY: the handle came from this module and is not used again.
        unsafe { self.module.release()(self.handle) }
    }
}
