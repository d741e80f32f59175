//! Loads the Z3 library on first need. `build/forwarders.rs` is the other half.

use libloading::Library;
use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};
use std::ffi::{CStr, c_char, c_void};
use std::path::PathBuf;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicPtr, Ordering};

/// The version of Z3 that this crate was built against.
pub fn built_version() -> &'static str {
    env!("EXPSMT_BUILT_Z3_VERSION")
}

/// A file from a release archive if this program runs from one, else the file used in the build.
fn locate(name: &str, built: &str) -> PathBuf {
    let bundled = std::env::current_exe().map(|exe| exe.with_file_name("../lib/expsmt").join(name));
    bundled.ok().filter(|path| path.is_file()).unwrap_or_else(|| built.into())
}

/// The `z3` program that belongs to the library.
pub fn executable() -> Option<PathBuf> {
    locate("z3", env!("EXPSMT_BUILT_Z3_EXECUTABLE")).canonicalize().ok()
}

pub fn load() -> Result<&'static Library, &'static str> {
    static LIBRARY: OnceLock<Result<Library, String>> = OnceLock::new();
    LIBRARY.get_or_init(open).as_ref().map_err(String::as_str)
}

static BEFORE_LOADING: OnceLock<fn()> = OnceLock::new();

/// Lets the program do what pays off only in a run that needs Z3.
pub fn before_loading_z3(prepare: fn()) {
    _ = BEFORE_LOADING.set(prepare);
}

fn open() -> Result<Library, String> {
    if let Some(prepare) = BEFORE_LOADING.get() {
        prepare();
    }
    let chosen = std::env::var_os("EXPSMT_Z3_LIBRARY").filter(|path| !path.is_empty());
    let path = chosen.map_or_else(
        || locate(&format!("{DLL_PREFIX}z3{DLL_SUFFIX}"), env!("EXPSMT_BUILT_Z3_LIBRARY")),
        PathBuf::from,
    );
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
    Ok(library)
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
    let library = load().unwrap_or_else(|message| panic!("{message}"));
    // SAFETY: the symbol is only read as an address.
    let symbol = unsafe { library.get::<*mut c_void>(name) };
    let address = *symbol.unwrap_or_else(|_| panic!("the Z3 library lacks {name:?}"));
    cache.store(address, Ordering::Release);
    address
}
