//! An allocator that records its largest request, to show that no count in a damaged file is trusted.

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicUsize, Ordering};

/// None of the tests' small files can explain a request for this many bytes at once.
const LARGE_ALLOCATION: usize = 64 << 20;

static LARGEST_ALLOCATION: AtomicUsize = AtomicUsize::new(0);

#[global_allocator]
static ALLOCATOR: RecordingAllocator = RecordingAllocator;

struct RecordingAllocator;

// SAFETY: every call goes to the system's allocator unchanged.
unsafe impl GlobalAlloc for RecordingAllocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        LARGEST_ALLOCATION.fetch_max(layout.size(), Ordering::Relaxed);
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        unsafe { System.dealloc(pointer, layout) }
    }
}

/// Fails if any test of this process has made a large allocation so far.
#[track_caller]
pub fn assert_no_large_allocation() {
    assert!(LARGEST_ALLOCATION.load(Ordering::Relaxed) < LARGE_ALLOCATION);
}
