//! Keeps the peak of memory low, and refuses a graph that cannot fit while it is still being read, before the
//! system kills the process.

use std::sync::LazyLock;
use std::time::{Duration, Instant};

use rayon::prelude::*;

use crate::{Error, Result};

/// What the quickest run needs for each edge. The default's peak is over half as much again.
const LEAST_BYTES_PER_EDGE: u64 = 48;

/// A shorter stage frees too little to pay for the call, or for fetching the pages again.
const SHORTEST_WORTH_RELEASING: Duration = Duration::from_millis(30);
const TASKS_PER_THREAD_IN_A_WAVE: usize = 16;

/// Only Linux is asked, since only there is running out fatal without warning.
static AVAILABLE: LazyLock<Option<u64>> =
    LazyLock::new(|| available(|path| std::fs::read_to_string(path).ok()));

/// The least of the machine's memory and swap, the container's limit and the process's own.
fn available(read: impl Fn(&str) -> Option<String>) -> Option<u64> {
    let number = |path: &str, label: &str| {
        let text = read(path)?;
        text.lines().find_map(|line| line.strip_prefix(label)?.split_whitespace().next()?.parse::<u64>().ok())
    };
    let machine = number("/proc/meminfo", "MemTotal:")
        .map(|memory| 1024 * (memory + number("/proc/meminfo", "SwapTotal:").unwrap_or(0)));
    // A limit on addresses also counts what is reserved and never used, which is as much again.
    let own = number("/proc/self/limits", "Max address space").map(|addresses| addresses / 2);
    [machine, number("/sys/fs/cgroup/memory.max", ""), own].into_iter().flatten().min()
}

/// Fails if so many edges will not fit.
pub(crate) fn check_room_for(edges: usize) -> Result<()> {
    let Some(bytes) = AVAILABLE.filter(|&bytes| edges as u64 * LEAST_BYTES_PER_EDGE > bytes) else {
        return Ok(());
    };
    Err(Error::TooLarge(format!(
        "{edges} edges or more will not fit in the {:.2} GB of memory there is; allow 100 bytes for each",
        bytes as f64 / 1e9
    )))
}

/// Each task's result, in order. They are worked out in parallel, but a few at a time, so a caller who joins
/// them never holds the whole twice.
pub(crate) fn in_waves<T: Send, R: Send>(
    mut tasks: impl Iterator<Item = T>,
    work: impl Fn(T) -> R + Sync,
) -> impl Iterator<Item = R> {
    let next_wave = move || {
        let wave =
            Vec::from_iter(tasks.by_ref().take(TASKS_PER_THREAD_IN_A_WAVE * rayon::current_num_threads()));
        (!wave.is_empty()).then(|| wave.into_par_iter().with_max_len(1).map(&work).collect::<Vec<_>>())
    };
    std::iter::from_fn(next_wave).flatten()
}

/// Hands what a stage freed back to the system. glibc keeps it for the thread that freed it, so each stage's peak
/// would otherwise stand on what the stages before it left.
pub(crate) fn release_freed_since(start: Instant) {
    if start.elapsed() >= SHORTEST_WORTH_RELEASING {
        #[cfg(all(target_os = "linux", target_env = "gnu"))]
        {
            // SAFETY: this is glibc's signature, and the call may be made at any time from any thread.
            #[allow(unsafe_code)]
            unsafe extern "C" {
                safe fn malloc_trim(pad: usize) -> std::ffi::c_int;
            }
            malloc_trim(0);
        }
    }
}

#[test]
fn the_tightest_limit_counts() {
    let files = |container: &'static str, own: &'static str| {
        move |path: &str| match path {
            "/proc/meminfo" => Some("MemTotal:  1000 kB\nMemFree: 1 kB\nSwapTotal: 24 kB\n".to_owned()),
            "/proc/self/limits" => {
                Some(format!("Max stack size 8 8 bytes\nMax address space  {own}  {own} bytes\n"))
            }
            _ => Some(container.to_owned()),
        }
    };
    assert_eq!(available(files("max\n", "unlimited")), Some(1 << 20));
    assert_eq!(available(files("5000\n", "unlimited")), Some(5000));
    assert_eq!(available(files("5000\n", "70")), Some(35));
    assert_eq!(available(|_| None), None);
}
