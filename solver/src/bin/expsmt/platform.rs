//! All that the program needs from the operating system beyond the standard library.

use expsmt::Canceller;
use std::ffi::c_int;
use std::io::Write;
use std::sync::OnceLock;

// With a copy of the unwinder in the program, start-up need not load libgcc_s.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[link(name = "gcc_eh", kind = "static", modifiers = "-bundle")]
unsafe extern "C" {}

/// The entry point. It skips Rust's start-up, which reads `/proc/self/maps` and maps a stack only
/// to report stack overflows.
#[cfg(target_os = "linux")]
#[cfg_attr(not(test), unsafe(no_mangle))]
#[cfg_attr(test, allow(dead_code))]
extern "C" fn main() -> c_int {
    const PANICKED: u8 = 101;
    exit(std::panic::catch_unwind(crate::run).unwrap_or(PANICKED))
}

/// Ends the process without the destructors of Z3, which may still be running.
pub fn exit(status: u8) -> ! {
    _ = std::io::stdout().flush();
    // SAFETY: nothing is left to write or release.
    unsafe { libc::_exit(status.into()) }
}

/// Lets Ctrl-C end the running check. At any other time it ends the program.
pub fn cancel_on_interrupt(canceller: Canceller) {
    static CANCELLER: OnceLock<Canceller> = OnceLock::new();

    extern "C" fn on_interrupt(signal: c_int) {
        match CANCELLER.get() {
            Some(canceller) if canceller.is_checking() => canceller.cancel(),
            // SAFETY: both calls are allowed in a signal handler.
            _ => unsafe {
                libc::signal(signal, libc::SIG_DFL);
                libc::raise(signal);
            },
        }
    }

    CANCELLER.get_or_init(|| canceller);
    let handler: extern "C" fn(c_int) = on_interrupt;
    // SAFETY: the handler only touches atomics and makes calls that a handler may make.
    unsafe { libc::signal(libc::SIGINT, handler as libc::sighandler_t) };
}

/// Asks for huge pages under the heap. Most of the time that Z3 takes to make a context goes to
/// faulting in its tables page by page.
pub fn prepare_large_heap() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: the advice covers only memory within the block, which is freed once and never used.
    unsafe {
        const HUGE_PAGE: usize = 2 << 20;
        const BLOCK: usize = 30 << 20;
        // Freed, the block stays in the one heap that all threads allocate from.
        libc::mallopt(libc::M_ARENA_MAX, 1);
        libc::mallopt(libc::M_MMAP_THRESHOLD, (BLOCK + HUGE_PAGE) as c_int);
        libc::mallopt(libc::M_TRIM_THRESHOLD, 4 * BLOCK as c_int);
        let block = libc::malloc(BLOCK);
        if !block.is_null() {
            let aligned = block.byte_add(block.align_offset(HUGE_PAGE));
            libc::madvise(aligned, BLOCK - HUGE_PAGE, libc::MADV_HUGEPAGE);
        }
        libc::free(block);
    }
}

/// Whether `file` is the one at `input`, or else the one on standard input, under any name.
pub fn is_input(file: &std::path::Path, input: Option<&std::path::Path>) -> bool {
    use std::os::unix::fs::MetadataExt;
    let identity = |path: &std::path::Path| {
        path.metadata().ok().filter(|it| it.is_file()).map(|it| (it.dev(), it.ino()))
    };
    identity(file).is_some_and(|own| Some(own) == identity(input.unwrap_or("/dev/stdin".as_ref())))
}
