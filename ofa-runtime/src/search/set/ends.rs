//! Finds every end of a member's match, in the order of position and then of member.
//!
//! Either one joint scan has all the members, or the index has those with keys and a joint scan the rest. In
//! the second case, this module merges the two sequences.

use ofa_common::filter::Unit;
use ofa_common::keys::List;
use ofa_common::plan::Context;

use super::index::Index;
use super::joint::{End, Joint, JointScan};
#[cfg(feature = "alloc")]
use super::keyed_ends::KeyedEnds;
use crate::base::scan::Input;
use crate::search::program::Streaming;

/// The engines of a set's search for ends.
#[cfg_attr(not(feature = "alloc"), allow(dead_code))]
pub struct SetEnds {
    /// The scan for all the members, or for those that have no keys.
    joint: Option<&'static Joint>,
    /// The index, and the members that can start far before their keys.
    keyed: Option<(&'static Index, List)>,
    /// Whether a stream can hand over any bytes, or only whole characters.
    pub unit: Unit,
    /// How far look-arounds read, which a stream has to keep.
    pub context: Context,
    /// How far the index looks back from a key, which a stream has to keep too.
    pub margin: usize,
}

impl SetEnds {
    /// A search in which one scan has all the members.
    pub const fn joint(all: &'static Joint, unit: Unit, context: Context) -> Self {
        Streaming::check_room(context);
        Self { joint: Some(all), keyed: None, unit, context, margin: 0 }
    }

    /// A search in which the index has the members with keys, and the scan `keyless` the others. That takes a
    /// heap. Without one, the scan `all` is used.
    pub const fn keyed(
        all: &'static Joint,
        keyless: Option<&'static Joint>,
        index: &'static Index,
        far: List,
        context: Context,
    ) -> Self {
        if cfg!(feature = "alloc") {
            let margin = index.near + index.longest_verbatim;
            Self { joint: keyless, keyed: Some((index, far)), unit: Unit::Char, context, margin }
        } else {
            Self::joint(all, Unit::Char, context)
        }
    }
}

/// The state of a set's search for ends, in one haystack or stream.
#[derive(Clone)]
pub struct SetEndScan {
    joint: Option<JointScan>,
    /// The next end of the joint scan, which waits until the members with keys have got that far.
    #[cfg(feature = "alloc")]
    waiting: Option<End>,
    #[cfg(feature = "alloc")]
    keyed: Option<KeyedEnds>,
}

impl SetEndScan {
    pub fn new(ends: &SetEnds) -> Self {
        Self {
            joint: ends.joint.map(|joint| JointScan::new(joint, 0)),
            #[cfg(feature = "alloc")]
            waiting: None,
            #[cfg(feature = "alloc")]
            keyed: ends.keyed.map(|(index, far)| KeyedEnds::new(index, far)),
        }
    }

    /// The next end that the input so far decides.
    pub fn next(&mut self, input: &Input<'_>) -> Option<End> {
        #[cfg(feature = "alloc")]
        if let Some(keyed) = &mut self.keyed {
            if self.waiting.is_none() {
                self.waiting = self.joint.as_mut().and_then(|joint| joint.next(input));
            }
            loop {
                let joint = self.waiting.filter(|end| end.at < keyed.decided);
                match keyed.peek() {
                    Some(end) if joint.is_none_or(|joint| end < joint) => {
                        keyed.pop();
                        return Some(end);
                    }
                    _ if joint.is_some() => return self.waiting.take(),
                    _ if !keyed.advance(input) => return None,
                    _ => {}
                }
            }
        }
        self.joint.as_mut()?.next(input)
    }

    /// Prepares for input that lacks the first `dropped` bytes of the last one, once `next` has given `None`.
    pub fn shift(&mut self, dropped: usize) {
        self.joint.iter_mut().for_each(|joint| joint.shift(dropped));
        #[cfg(feature = "alloc")]
        {
            self.waiting.iter_mut().for_each(|end| end.at -= dropped);
            self.keyed.iter_mut().for_each(|keyed| keyed.shift(dropped));
        }
    }
}
