//! Loads the Z3 library on first need. `build/forwarders.rs` is the other half.

use super::release;
use libloading::Library;
use std::ffi::{CStr, c_char, c_void};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicPtr, Ordering};

pub struct Loaded {
    library: Library,
    /// Major, minor and patch number.
    pub version: [u32; 3],
}

pub fn load() -> Result<&'static Loaded, &'static str> {
    static LIBRARY: OnceLock<Result<Loaded, String>> = OnceLock::new();
    LIBRARY.get_or_init(open).as_ref().map_err(String::as_str)
}

/// Whether Z3 has powers of integers, and is free of the bugs that we know of.
pub fn is_current() -> bool {
    load().is_ok_and(|z3| z3.version >= [5, 5, 0])
}

/// The Z3 that a check would load, for `--version`.
pub fn description() -> String {
    let Some(path) = release::own_library() else { return release::built_version().to_owned() };
    match load().map(|loaded| loaded.version) {
        Ok([major, minor, patch]) => format!("{major}.{minor}.{patch} from {}", path.display()),
        Err(_) => format!("from {}, which cannot be loaded", path.display()),
    }
}

static BEFORE_LOADING: OnceLock<fn()> = OnceLock::new();

/// Lets the program do what pays off only in a run that needs Z3.
pub fn before_loading_z3(prepare: fn()) {
    _ = BEFORE_LOADING.set(prepare);
}

fn open() -> Result<Loaded, String> {
    if let Some(prepare) = BEFORE_LOADING.get() {
        prepare();
    }
    let path = release::library();
    let explain = |cause: &dyn std::fmt::Display| {
        format!(
            "cannot use the Z3 library {}: {cause}. Install expsmt again, which fetches Z3, or \
             set EXPSMT_Z3_LIBRARY to the library of Z3 4.13.3 or later",
            path.display()
        )
    };
    // SAFETY: the file is one that the build or the user named as Z3, whose initialisers are safe.
    let library = unsafe { Library::new(&path) }
        .map_err(|error| explain(&std::error::Error::source(&error).unwrap_or(&error)))?;
    let [mut major, mut minor, mut patch, mut revision] = [0; 4];
    // SAFETY: this is the function's signature in z3_api.h.
    unsafe {
        type GetVersion = unsafe extern "C" fn(&mut u32, &mut u32, &mut u32, &mut u32);
        let get_version = library.get::<GetVersion>(c"Z3_get_version");
        let get_version = get_version.map_err(|_| explain(&"it is not Z3"))?;
        get_version(&mut major, &mut minor, &mut patch, &mut revision);
    }
    if (major, minor, patch) < (4, 13, 3) {
        return Err(explain(&format!("its version is {major}.{minor}.{patch}")));
    }
    Ok(Loaded { library, version: [major, minor, patch] })
}

/// The address of the Z3 function `name`, for its forwarder.
///
/// # Safety
/// `name` is a C string.
#[unsafe(no_mangle)]
unsafe extern "C" fn expsmt_z3_function(
    name: *const c_char,
    cache: &AtomicPtr<c_void>,
) -> *mut c_void {
    let cached = cache.load(Ordering::Acquire);
    if !cached.is_null() {
        return cached;
    }
    // SAFETY: by this function's contract.
    let name = unsafe { CStr::from_ptr(name) };
    // A C caller cannot take an error. Checks call `load` first, and report its errors there.
    let Loaded { library, .. } = load().unwrap_or_else(|message| panic!("{message}"));
    // SAFETY: the symbol is only read as an address.
    let symbol = unsafe { library.get::<*mut c_void>(name) };
    let address = *symbol.unwrap_or_else(|_| panic!("the Z3 library lacks {name:?}"));
    cache.store(address, Ordering::Release);
    address
}
