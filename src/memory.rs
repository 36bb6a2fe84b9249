//! Refuses a graph that cannot fit in memory while it is still being read, before the system kills the process.

use std::sync::LazyLock;

use crate::{Error, Result};

/// What the quickest run needs for each edge. The default's peak is nearly twice this.
const LEAST_BYTES_PER_EDGE: u64 = 48;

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
