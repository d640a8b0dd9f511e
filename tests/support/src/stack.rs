//! Runs searches on the stack that the manual says is enough.

use std::thread;

use super::search::Search;
use super::subject::Case;

const STACK_BYTES: usize = 64 * 1024;

/// Runs `work` on a 64 KiB stack. An overflow aborts the process, with `name` in the message.
pub fn on_small_stack<T: Send>(name: &str, work: impl FnOnce() -> T + Send) -> T {
    thread::scope(|scope| {
        let builder = thread::Builder::new().name(name.to_owned()).stack_size(STACK_BYTES);
        let thread = builder.spawn_scoped(scope, work).expect("a thread starts");
        thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}

/// Runs every search of `case` on every input, on that stack.
pub fn search_all(case: &Case, inputs: &[impl AsRef<[u8]> + Sync]) {
    let spec = case.spec();
    for search in Search::of(case.subject) {
        on_small_stack(&format!("{search:?} of {spec}"), || {
            for input in inputs {
                search.run(case.subject, input.as_ref());
            }
        });
    }
}
