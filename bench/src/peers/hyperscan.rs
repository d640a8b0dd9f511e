//! Hyperscan, which like ofa reports every end position.

use std::slice::Chunks;

use hyperscan::prelude::{Builder, Database, Matching, Mode, Pattern, Patterns, Scratch};
use hyperscan::{BlockMode, StreamingMode};

use super::{Portable, accepted};
use crate::Suite;
use crate::case::Case;
use crate::race::{Engine, Entry};
use crate::tally::Ends;

/// A scan of one buffer.
pub fn block<'a>(suite: &Suite, case: &Case, text: &'a [u8], ends: Ends) -> Option<Entry<'a>> {
    entry::<BlockMode>(suite, case, ends, move |database, scratch, found| {
        database.scan(text, scratch, visit(found))
    })
}

/// A scan of one buffer for several patterns. Each one's index is added to its ends.
pub fn set<'a>(
    suite: &Suite,
    name: &str,
    patterns: &[String],
    text: &'a [u8],
    ends: Ends,
) -> Option<Entry<'a>> {
    let (database, scratch) =
        accepted(name, Engine::Hyperscan, compile_set::<BlockMode>(patterns))?;
    suite.check(name, Engine::Hyperscan, &Some(ends), move || {
        let mut found = Ends::default();
        database.scan(text, &scratch, visit(&mut found)).ok().map(|()| found)
    })
}

/// A scan for several patterns in streaming mode. Each one's index is added to its ends.
pub fn set_stream<'a>(
    suite: &Suite,
    name: &str,
    patterns: &[String],
    chunks: Chunks<'a, u8>,
    ends: Ends,
) -> Option<Entry<'a>> {
    let (database, scratch) =
        accepted(name, Engine::Hyperscan, compile_set::<StreamingMode>(patterns))?;
    suite.check(name, Engine::Hyperscan, &Some(ends), move || {
        let mut found = Ends::default();
        let stream = database.open_stream().ok()?;
        chunks
            .clone()
            .try_for_each(|chunk| stream.scan(chunk, &scratch, visit(&mut found)))
            .ok()?;
        stream.close(&scratch, visit(&mut found)).ok().map(|()| found)
    })
}

fn compile_set<M: Mode>(patterns: &[String]) -> hyperscan::Result<(Database<M>, Scratch)> {
    let numbered = patterns
        .iter()
        .enumerate()
        .map(|(id, it)| Ok(Pattern { id: Some(id), ..Pattern::new(Portable::new(it).pattern)? }));
    let database = numbered.collect::<hyperscan::Result<Patterns>>()?.build::<M>()?;
    let scratch = database.alloc_scratch()?;
    Ok((database, scratch))
}

/// A scan in streaming mode.
pub fn stream<'a>(
    suite: &Suite,
    case: &Case,
    chunks: &'a [&[u8]],
    ends: Ends,
) -> Option<Entry<'a>> {
    entry::<StreamingMode>(suite, case, ends, move |database, scratch, found| {
        let stream = database.open_stream()?;
        chunks.iter().try_for_each(|chunk| stream.scan(chunk, scratch, visit(found)))?;
        stream.close(scratch, visit(found))
    })
}

fn entry<'a, M: Mode + 'a>(
    suite: &Suite,
    case: &Case,
    expected: Ends,
    scan: impl Fn(&Database<M>, &Scratch, &mut Ends) -> hyperscan::Result<()> + 'a,
) -> Option<Entry<'a>> {
    let (database, scratch) = accepted(&case.name, Engine::Hyperscan, compile(&case.pattern))?;
    suite.check(&case.name, Engine::Hyperscan, &Some(expected), move || {
        let mut found = Ends::default();
        scan(&database, &scratch, &mut found).ok().map(|()| found)
    })
}

fn compile<M: Mode>(pattern: &str) -> hyperscan::Result<(Database<M>, Scratch)> {
    let portable = Portable::new(pattern);
    let pattern = Pattern::new(portable.pattern)?;
    let database = if portable.unicode { pattern.utf8().ucp() } else { pattern }.build::<M>()?;
    let scratch = database.alloc_scratch()?;
    Ok((database, scratch))
}

fn visit(found: &mut Ends) -> impl FnMut(u32, u64, u64, u32) -> Matching {
    |index, _start, end, _flags| {
        found.add(end + u64::from(index));
        Matching::Continue
    }
}
