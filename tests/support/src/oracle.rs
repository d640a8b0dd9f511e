//! The right answers: `regex`'s where it has the method, and a plain NFA's where it does not.

use std::cell::RefCell;

use crate::ends::Ends;
use crate::query::{answer_in_common, as_text};
use crate::{Answer, Haystack, Item, Patterns, Query, Spec};

#[derive(Debug)]
enum Peer {
    Text(regex::Regex),
    Bytes(regex::bytes::Regex),
    TextSet(regex::RegexSet),
    BytesSet(regex::bytes::RegexSet),
}

/// Answers queries without any of ofa's code.
#[derive(Debug)]
pub struct Oracle {
    peer: Peer,
    members: Vec<Ends>,
    /// The last input whose ends were listed, and those ends: several queries ask for the same.
    listed: RefCell<Option<(Vec<u8>, Answer)>>,
}

impl Oracle {
    /// The oracle for a call whose patterns `regex` accepts.
    pub fn new(spec: &Spec) -> Self {
        let peer = match (&spec.patterns, spec.haystack) {
            (Patterns::One(one), Haystack::Text) => regex::Regex::new(one).map(Peer::Text),
            (Patterns::One(one), Haystack::Bytes) => regex::bytes::Regex::new(one).map(Peer::Bytes),
            (Patterns::Set(set), Haystack::Text) => regex::RegexSet::new(set).map(Peer::TextSet),
            (Patterns::Set(set), Haystack::Bytes) => {
                regex::bytes::RegexSet::new(set).map(Peer::BytesSet)
            }
        };
        Self {
            peer: peer.unwrap_or_else(|error| panic!("regex rejects {spec}: {error}")),
            members: spec.syntax_trees().iter().map(|hir| Ends::new(spec.haystack, hir)).collect(),
            listed: RefCell::new(None),
        }
    }

    /// What ofa must answer.
    pub fn answer(&self, query: &Query, input: &[u8]) -> Answer {
        let first_end = |member: &Ends| member.after(input, query.start()).next();
        match query {
            // Not `regex`'s `is_match`, which can overlook a match that spans an empty one inside
            // a character, and then contradicts its own `find`.
            Query::IsMatch | Query::IsMatchAt(_) => {
                vec![Item::Flag(self.members.iter().any(|member| first_end(member).is_some()))]
            }
            Query::IsFullMatch => vec![Item::Flag(self.members[0].is_full_match(input))],
            // `regex` promises only some end here, and ofa the first.
            Query::ShortestMatch | Query::ShortestMatchAt(_) => {
                Vec::from_iter(first_end(&self.members[0]).map(Item::Number))
            }
            Query::EndsByNext | Query::EndsByFoldAfter(_) | Query::Stream(_) => self.ends(input),
            Query::EndCount => vec![Item::Number(self.ends(input).len())],
            _ => self.peer.answer(query, input),
        }
    }

    fn ends(&self, input: &[u8]) -> Answer {
        let mut listed = self.listed.borrow_mut();
        listed.take_if(|(last, _)| last != input);
        listed.get_or_insert_with(|| (input.to_vec(), self.list_ends(input))).1.clone()
    }

    fn list_ends(&self, input: &[u8]) -> Answer {
        if let Peer::Text(_) | Peer::Bytes(_) = self.peer {
            return self.members[0].after(input, 0).map(Item::Number).collect();
        }
        let mut ends = Vec::new();
        for (index, member) in self.members.iter().enumerate() {
            ends.extend(member.after(input, 0).map(|end| (end, index)));
        }
        ends.sort_unstable();
        ends.into_iter().map(|(end, index)| Item::MemberEnd(end, index)).collect()
    }
}

impl Peer {
    fn answer(&self, query: &Query, input: &[u8]) -> Answer {
        match self {
            Self::Text(regex) => answer_in_common!(regex, query, as_text(input), str),
            Self::Bytes(regex) => answer_in_common!(regex, query, input, [u8]),
            Self::TextSet(set) => set.matches(as_text(input)).iter().map(Item::Number).collect(),
            Self::BytesSet(set) => set.matches(input).iter().map(Item::Number).collect(),
        }
    }
}
