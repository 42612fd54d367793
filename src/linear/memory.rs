//! How much memory a factorization may take. Linux grants any allocation and kills the process later,
//! so a failed allocation is not the sign to wait for.

use std::fs::read_to_string;

use super::CholeskyError;

/// Smaller needs are not worth reading system files for.
const ALWAYS_FITS: u64 = 64 << 20;

pub(super) fn gibibytes(bytes: u64) -> f64 {
    bytes as f64 / f64::from(1 << 30)
}

/// Refuses a need that the system is known not to meet.
pub(crate) fn check_fits(needed: u64) -> Result<(), CholeskyError> {
    if needed <= ALWAYS_FITS {
        return Ok(());
    }
    match [free_in_system(), free_in_container()].into_iter().flatten().min() {
        Some(available) if available < needed => Err(CholeskyError::TooLarge { needed, available }),
        _ => Ok(()),
    }
}

fn free_in_system() -> Option<u64> {
    Some(number_after("MemAvailable:", "/proc/meminfo")? * 1024)
}

fn free_in_container() -> Option<u64> {
    let limit: u64 = read_to_string("/sys/fs/cgroup/memory.max").ok()?.trim().parse().ok()?;
    // Cached files give way, so only anonymous memory counts as taken.
    Some(limit.saturating_sub(number_after("anon ", "/sys/fs/cgroup/memory.stat")?))
}

fn number_after(key: &str, path: &str) -> Option<u64> {
    let text = read_to_string(path).ok()?;
    text.lines().find_map(|line| line.strip_prefix(key))?.split_whitespace().next()?.parse().ok()
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use super::*;

    #[test]
    fn a_need_beyond_the_machine_is_refused_with_both_figures() {
        let message = check_fits(1 << 50).unwrap_err().to_string();
        assert!(message.contains("needs 1048576.0 GiB") && message.contains("are free"), "{message}");
        assert_eq!(check_fits(ALWAYS_FITS + 1), Ok(()));
    }
}
