//! Panics in other crates that stand for errors: a damaged file, or a lost device.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind, set_hook, take_hook};
use std::sync::Once;

thread_local!(static IS_EXPECTED: Cell<bool> = const { Cell::new(false) });

/// Gives `None` if `call` panics, and prints nothing: the caller reports the error.
pub(crate) fn contained<T>(call: impl FnOnce() -> T) -> Option<T> {
    static QUIETEN: Once = Once::new();
    // A hook cannot be set while unwinding.
    if !std::thread::panicking() {
        QUIETEN.call_once(|| on_unexpected(|| ()));
    }
    let before = IS_EXPECTED.replace(true);
    let outcome = catch_unwind(AssertUnwindSafe(call));
    IS_EXPECTED.set(before);
    outcome.ok()
}

/// Runs `first` before the usual report of any panic that is not [`contained`].
pub(crate) fn on_unexpected(first: fn()) {
    let usual = take_hook();
    set_hook(Box::new(move |panic| {
        if !IS_EXPECTED.get() {
            first();
            usual(panic);
        }
    }));
}
