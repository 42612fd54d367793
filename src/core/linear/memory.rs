//! How much memory a computation may take. Linux and macOS grant nearly any allocation and kill the process
//! later, so a failed allocation is not the only sign to look for.

use sysinfo::{ProcessRefreshKind, ProcessesToUpdate, System};

/// Smaller needs are not worth asking the system about.
const ALWAYS_FITS: u64 = 64 << 20;

/// A need of memory that cannot be met, in bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum TooLarge {
    #[error("it needs {:.1} GiB of memory, and {:.1} GiB are free", gibibytes(*needed), gibibytes(*free))]
    NotFree { needed: u64, free: u64 },
    #[error("it needs {:.1} GiB of memory, which is more than this process may have", gibibytes(*needed))]
    NotGranted { needed: u64 },
}

fn gibibytes(bytes: u64) -> f64 {
    bytes as f64 / f64::from(1 << 30)
}

/// Refuses a need that the system is known not to meet.
pub(crate) fn check_fits(needed: u64) -> Result<(), TooLarge> {
    if needed <= ALWAYS_FITS {
        return Ok(());
    }
    if let Some(free) = free_bytes().filter(|&free| free < needed) {
        return Err(TooLarge::NotFree { needed, free });
    }
    // Reserving touches no page, and finds a limit on the address space or on what Windows commits.
    let mut trial = Vec::<u8>::new();
    let is_granted = usize::try_from(needed).is_ok_and(|needed| trial.try_reserve_exact(needed).is_ok());
    std::hint::black_box(trial);
    if is_granted { Ok(()) } else { Err(TooLarge::NotGranted { needed }) }
}

fn free_bytes() -> Option<u64> {
    let mut system = System::new().ok()?;
    system.refresh_memory();
    let in_container = sysinfo::get_current_pid().ok().and_then(|own| {
        let nothing = ProcessRefreshKind::nothing().without_tasks();
        system.refresh_processes_specifics(ProcessesToUpdate::Some(&[own]), false, nothing);
        let limits = system.process(own)?.cgroup_limits()?;
        // Cached files give way, so only anonymous memory counts as taken.
        Some(limits.total_memory.saturating_sub(limits.rss))
    });
    // A system that will not say reports zero.
    Some(system.available_memory()).filter(|&free| free > 0).into_iter().chain(in_container).min()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_need_beyond_the_machine_is_refused_with_both_figures() {
        let message = check_fits(1 << 50).unwrap_err().to_string();
        assert!(message.contains("needs 1048576.0 GiB") && message.contains("are free"), "{message}");
        assert_eq!(check_fits(ALWAYS_FITS + 1), Ok(()));
    }
}
