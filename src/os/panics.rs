//! Keeps our panics away from the host program.

use std::panic::{self, AssertUnwindSafe};

/// Why some work could not be done, in words for the user.
pub type Failure = String;

/// Turns a panic into its message. Whatever `work` was changing must not be trusted afterwards.
pub fn catch_panic<T>(work: impl FnOnce() -> T) -> Result<T, Failure> {
    panic::catch_unwind(AssertUnwindSafe(work)).map_err(|payload| {
        let text = payload.downcast_ref::<String>().map(String::as_str);
        format!("internal error: {}", text.or(payload.downcast_ref().copied()).unwrap_or("unknown"))
    })
}

/// Sends panic messages to the log instead of standard error. The shim has its own copy of the
/// standard library, so this does not replace a Rust host's panic hook.
pub fn silence_panics() {
    panic::set_hook(Box::new(|panic| log!(Info, "{panic}")));
}

/// In a debug build, panics if `INKGL_FAULT` names this fault point, so that tests can see us
/// recover.
macro_rules! fault_point {
    ($point:literal) => {
        #[cfg(debug_assertions)]
        {
            use std::sync::LazyLock;
            static IS_ARMED: LazyLock<bool> =
                LazyLock::new(|| std::env::var_os("INKGL_FAULT").is_some_and(|it| it == $point));
            assert!(!*IS_ARMED, "a fault injected at the {} stage", $point);
        }
    };
}
