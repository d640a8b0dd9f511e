//! An OFA of any size as a table, with one cursor.

use ofa_common::table::DEAD_ROW;

use super::scan::{OfaBody, Scan};
use crate::base::anchored::byte_at;
use crate::base::cursors::{Cursor, Report, Stepper};
use crate::base::scan::Stop;
use crate::base::table::Table;

/// The table of an OFA in which every offset is 1.
pub struct ForwardTable(pub Table);

/// The table of an OFA that has other offsets too, and the function by which it reads a byte.
pub struct SkippingTable(pub Table, pub fn(&[u8], usize) -> Option<u8>);

impl OfaBody for ForwardTable {
    fn scan(&self, scan: &mut Scan<'_>) -> Stop {
        scan.run::<true>(self.0, byte_at)
    }
}

impl OfaBody for SkippingTable {
    fn scan(&self, scan: &mut Scan<'_>) -> Stop {
        scan.run::<false>(self.0, self.1)
    }
}

impl<'a> Scan<'a> {
    /// A stepper for this scan's input, and the cursor to go on from.
    pub(super) fn stepper<R>(&self, table: Table, read: R) -> (Stepper<'a, R>, Cursor) {
        let (bytes, row, index) = self.resume();
        (Stepper { table, alphabet: self.ofa.alphabet, bytes, read }, Cursor { row, index })
    }

    /// Runs a table until the scan has to stop. `FORWARD` says that every offset is 1.
    #[inline]
    fn run<const FORWARD: bool>(
        &mut self,
        table: Table,
        read: impl Fn(&[u8], usize) -> Option<u8> + Copy,
    ) -> Stop {
        let (stepper, mut cursor) = self.stepper(table, read);
        loop {
            if let Some(stop) = self.stop_at(&stepper, cursor) {
                return stop;
            }
            cursor = self.run_one_cursor::<FORWARD, _>(&stepper, cursor, usize::MAX);
        }
    }

    /// Stops the scan at this root if it has to stop, and says why.
    pub(super) fn stop_at<R>(&mut self, stepper: &Stepper<'_, R>, cursor: Cursor) -> Option<Stop>
    where
        R: Fn(&[u8], usize) -> Option<u8> + Copy,
    {
        let header = stepper.header(cursor);
        if cursor.row == DEAD_ROW {
            Some(self.die(cursor.index - 1))
        } else if header.is_idle() && cursor.index >= self.idle_stop {
            Some(self.rest(cursor.row, cursor.index, header.lookahead()))
        } else {
            (cursor.index >= self.stop).then(|| self.pause(cursor.row, cursor.index))
        }
    }

    /// The paper's `MatchUsingOFA`, up to `limit` or until the scan may have to stop. Only a root can be
    /// the first node at or past an index, since a trie reads backwards from there.
    pub(super) fn run_one_cursor<const FORWARD: bool, R>(
        &mut self,
        stepper: &Stepper<'_, R>,
        mut cursor: Cursor,
        limit: usize,
    ) -> Cursor
    where
        R: Fn(&[u8], usize) -> Option<u8> + Copy,
    {
        loop {
            if let Some(Report { last, label }) = stepper.step::<FORWARD>(&mut cursor) {
                self.report(self.ofa.end(stepper.bytes, last), label.into());
            }
            if cursor.row == DEAD_ROW
                || cursor.index >= limit.min(self.stop)
                || (cursor.index >= self.idle_stop && stepper.header(cursor).is_idle())
            {
                return cursor;
            }
        }
    }
}
