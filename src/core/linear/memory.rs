//! How much memory a computation may take. Linux and macOS grant nearly any allocation and kill the process
//! later, so a failed allocation is not the only sign to look for.

use std::hint::black_box;

use sysinfo::{ProcessRefreshKind, ProcessesToUpdate, System};

/// A need of up to this many bytes is not worth asking the system about.
const ALWAYS_FITS: u64 = 64 << 20;

/// A need of memory that cannot be met, in bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum NotEnoughMemory {
    #[error("it needs {:.1} GiB of memory, and {:.1} GiB are free", gibibytes(*needed), gibibytes(*free))]
    NotFree { needed: u64, free: u64 },
    #[error("it needs {:.1} GiB of memory, which is more than this process may have", gibibytes(*needed))]
    NotGranted { needed: u64 },
}

fn gibibytes(bytes: u64) -> f64 {
    bytes as f64 / f64::from(1 << 30)
}

/// Refuses a need, in bytes, that the system is known not to meet.
pub(crate) fn check_fits(needed: u64) -> Result<(), NotEnoughMemory> {
    if needed <= ALWAYS_FITS {
        return Ok(());
    }
    if let Some(free) = free_bytes()
        && free < needed
    {
        return Err(NotEnoughMemory::NotFree { needed, free });
    }
    if !can_reserve(needed) {
        return Err(NotEnoughMemory::NotGranted { needed });
    }
    Ok(())
}

/// Whether the allocator grants this many bytes. Reserving them touches no page, and finds a limit on the address
/// space or on what Windows commits.
fn can_reserve(bytes: u64) -> bool {
    let Ok(bytes) = usize::try_from(bytes) else { return false };
    let mut trial = Vec::<u8>::new();
    let is_granted = trial.try_reserve_exact(bytes).is_ok();
    // The compiler would otherwise remove the unused allocation.
    black_box(trial);
    is_granted
}

/// The free memory of the machine or of this process's container, whichever is less, if either is known.
fn free_bytes() -> Option<u64> {
    let mut system = System::new().ok()?;
    system.refresh_memory();
    let in_container = free_bytes_in_container(&mut system);
    let on_machine = system.available_memory();
    // A system that will not say reports zero.
    if on_machine == 0 {
        return in_container;
    }
    Some(on_machine.min(in_container.unwrap_or(u64::MAX)))
}

/// What the memory limit of this process's control group leaves free.
fn free_bytes_in_container(system: &mut System) -> Option<u64> {
    let pid = sysinfo::get_current_pid().ok()?;
    let no_details = ProcessRefreshKind::nothing().without_tasks();
    system.refresh_processes_specifics(ProcessesToUpdate::Some(&[pid]), false, no_details);
    let limits = system.process(pid)?.cgroup_limits()?;
    // The system evicts cached files on demand, so only anonymous memory counts as taken.
    Some(limits.total_memory.saturating_sub(limits.rss))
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
