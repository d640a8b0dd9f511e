//! An allocator that keeps accounts.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::hint::black_box;

#[derive(Clone, Copy, Debug)]
pub struct Usage {
    pub allocations: usize,
    /// The most bytes that were held at once.
    pub peak: usize,
    held: usize,
}

const NOTHING: Usage = Usage { allocations: 0, peak: 0, held: 0 };

thread_local! {
    /// Counted by thread, since tests run side by side.
    static USAGE: Cell<Usage> = const { Cell::new(NOTHING) };
}

struct Counting;

// SAFETY: both methods pass their arguments unchanged to the system's allocator.
#[allow(unsafe_code, reason = "an allocator cannot be written without it")]
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let Usage { allocations, peak, held } = USAGE.get();
        let held = held + layout.size();
        USAGE.set(Usage { allocations: allocations + 1, peak: peak.max(held), held });
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        let usage = USAGE.get();
        USAGE.set(Usage { held: usage.held.saturating_sub(layout.size()), ..usage });
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

pub fn usage<T>(work: impl FnOnce() -> T) -> Usage {
    USAGE.set(NOTHING);
    black_box(work());
    USAGE.get()
}

pub fn allocations<T>(work: impl FnOnce() -> T) -> usize {
    usage(work).allocations
}

#[test]
fn the_allocator_counts() {
    let Usage { allocations, peak, .. } = usage(|| {
        drop(black_box(vec![0u8; 100]));
        (vec![0u8; 70], vec![0u8; 50])
    });
    assert_eq!((allocations, peak), (3, 120));
}
