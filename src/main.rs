//! The `lsqt` program.

use std::alloc::{GlobalAlloc, Layout, System};
use std::io::Write;

/// No graph within the limits needs more bytes at once. A larger request comes from a length in a damaged
/// file, whose decoder expects to be refused.
const LARGEST_REQUEST: u64 = 16 << 30;

/// The system's allocator, but running out ends the program with its cause and not with an abort. Reading
/// refuses most graphs that will not fit, but cannot foresee what every later step will need.
struct Allocator;

#[global_allocator]
static ALLOCATOR: Allocator = Allocator;

fn granted(memory: *mut u8, bytes: usize) -> *mut u8 {
    if memory.is_null() && bytes as u64 <= LARGEST_REQUEST {
        let _ = std::io::stderr().write_all(b"error: this graph needs more memory than there is\n");
        std::process::exit(1);
    }
    memory
}

// SAFETY: each call is passed on unchanged to the system's allocator, whose contract is the same.
#[allow(unsafe_code)]
unsafe impl GlobalAlloc for Allocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        granted(unsafe { System.alloc(layout) }, layout.size())
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        granted(unsafe { System.alloc_zeroed(layout) }, layout.size())
    }

    unsafe fn realloc(&self, memory: *mut u8, layout: Layout, bytes: usize) -> *mut u8 {
        granted(unsafe { System.realloc(memory, layout, bytes) }, bytes)
    }

    unsafe fn dealloc(&self, memory: *mut u8, layout: Layout) {
        unsafe { System.dealloc(memory, layout) }
    }
}

fn main() -> std::process::ExitCode {
    quieten_mesa();
    lsqt::cli::main()
}

/// Mesa's device-selection layer looks for Wayland, which prints an error wherever there is no
/// desktop session. lsqt chooses its own adapter, so the layer can go.
#[allow(unsafe_code)]
fn quieten_mesa() {
    if cfg!(target_os = "linux") && std::env::var_os("XDG_RUNTIME_DIR").is_none() {
        // SAFETY: no other thread has started, so none can be reading the environment.
        unsafe { std::env::set_var("NODEVICE_SELECT", "1") };
    }
}
