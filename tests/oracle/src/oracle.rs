//! The right answers: `regex`'s where it has the method and the syntax, and a plain NFA's elsewhere.

use crate::alternation::{self, span, successive};
use crate::query::as_text;
use crate::reference::{Groups, Reference, Run};
use crate::syntax::groups_beside_look_around;
use crate::{Answer, Haystack, Item, Patterns, Query, Spec, answer_in_common};

/// The bytes that `regex` may take for one pattern. Counted Unicode classes are over its default.
const PEER_SIZE: usize = 100 << 20;

#[derive(Clone, Debug)]
enum Peer {
    Text(regex::Regex),
    Bytes(regex::bytes::Regex),
    TextSet(regex::RegexSet),
    BytesSet(regex::bytes::RegexSet),
}

/// Answers queries without any of ofa's code.
#[derive(Debug)]
pub struct Oracle {
    /// There is none for look-around.
    peer: Option<Peer>,
    members: Vec<Reference>,
    /// The same for each member alone.
    alone: Vec<Option<Peer>>,
    is_set: bool,
}

impl Oracle {
    /// The oracle for a call whose patterns `regex` accepts, but for their look-around.
    pub fn new(spec: &Spec) -> Self {
        let alone =
            |pattern: &String| Peer::new(&Spec::new(spec.haystack, Patterns::One(pattern.clone())));
        let member = |(tree, pattern): (_, &String)| {
            Reference::new(spec.haystack, tree).with_groups(groups_beside_look_around(pattern))
        };
        let peer = Peer::new(spec);
        Self {
            alone: match &spec.patterns {
                Patterns::One(_) => vec![peer.clone()],
                Patterns::Set(members) => members.iter().map(alone).collect(),
            },
            peer,
            members: spec.syntax_trees().iter().zip(spec.patterns.as_slice()).map(member).collect(),
            is_set: matches!(spec.patterns, Patterns::Set(_)),
        }
    }

    /// What ofa must answer.
    pub fn answer(&self, query: &Query, input: &[u8]) -> Answer {
        self.answers(std::slice::from_ref(query), input).remove(0)
    }

    /// The same for several queries about one input.
    pub fn answers(&self, queries: &[Query], input: &[u8]) -> Vec<Answer> {
        let runs: Vec<_> = self.members.iter().map(|member| member.on(input)).collect();
        let mut listed = None;
        let mut ends = || listed.get_or_insert_with(|| self.ends(&runs)).clone();
        let captures_at = |member: usize, at: usize| match &self.alone[member] {
            _ if at > input.len() => None,
            Some(peer) => match peer.answer(&Query::CapturesAt(at), input).pop()? {
                Item::Groups(groups) => Some(groups),
                other => panic!("{other:?} are no groups"),
            },
            None => runs[member].captures(at),
        };
        let answer = |query: &Query| {
            let query =
                if let Query::MatchStream(_) = query { &Query::CapturesIter } else { query };
            let first_end = |run: &Run<'_>| run.ends(query.start()).next();
            match (query, &self.peer) {
                // Not `regex`'s `is_match`, which can overlook a match that spans an empty one inside
                // a character, and then contradicts its own `find`.
                (Query::IsMatch | Query::IsMatchAt(_), _) => {
                    vec![Item::Flag(runs.iter().any(|run| first_end(run).is_some()))]
                }
                (Query::IsFullMatch, _) => vec![Item::Flag(runs[0].is_full_match())],
                // `regex` promises only some end here, and ofa the first.
                (Query::ShortestMatch | Query::ShortestMatchAt(_), _) => {
                    Vec::from_iter(first_end(&runs[0]).map(Item::Number))
                }
                (Query::EndsByNext | Query::EndsByFoldAfter(_) | Query::Stream(_), _) => ends(),
                (Query::EndCount, _) => vec![Item::Number(ends().len())],
                (Query::MatchesAt(_), _) | (Query::Matches, None) => {
                    let members = (0..runs.len()).filter(|&it| first_end(&runs[it]).is_some());
                    members.map(Item::Number).collect()
                }
                (&Query::Overlapping(count), _) => {
                    let from = |at| captures_at(0, at).as_ref().map(span);
                    let spans = std::iter::successors(from(0), |last| from(last.start + 1));
                    spans.take(count).map(Item::Span).collect()
                }
                (query, _) if self.is_set && *query != Query::Matches => {
                    alternation::answer(query, runs.len(), &captures_at)
                }
                (_, Some(peer)) => peer.answer(query, input),
                (_, None) => spans(&runs[0], query),
            }
        };
        queries.iter().map(answer).collect()
    }

    fn ends(&self, runs: &[Run<'_>]) -> Answer {
        let mut ends = Vec::new();
        for (index, run) in runs.iter().enumerate() {
            ends.extend(run.ends(0).map(|end| (end, index)));
        }
        ends.sort_unstable();
        let item = |(end, index)| {
            if self.is_set { Item::MemberEnd(end, index) } else { Item::Number(end) }
        };
        ends.into_iter().map(item).collect()
    }
}

/// `find`, `captures` and their iterators.
fn spans(run: &Run<'_>, query: &Query) -> Answer {
    let is_iterator =
        matches!(query, Query::FindIter | Query::FindByFoldAfter(_) | Query::CapturesIter);
    let matches = successive(query.start(), |at| Some(((), run.captures(at)?)));
    let matches: Vec<Groups> =
        matches.take(if is_iterator { usize::MAX } else { 1 }).map(|it| it.1).collect();
    match query {
        Query::Find | Query::FindAt(_) | Query::FindIter => {
            matches.iter().map(span).map(Item::Span).collect()
        }
        Query::FindByFoldAfter(_) => {
            matches.iter().map(span).map(Item::Span).chain([Item::Number(matches.len())]).collect()
        }
        Query::Captures | Query::CapturesAt(_) | Query::CapturesReadAt(_) | Query::CapturesIter => {
            matches.into_iter().map(Item::Groups).collect()
        }
        _ => panic!("only `regex` answers {query:?}"),
    }
}

impl Peer {
    fn new(spec: &Spec) -> Option<Self> {
        let peer = || match (&spec.patterns, spec.haystack) {
            (Patterns::One(one), Haystack::Text) => {
                regex::RegexBuilder::new(one).size_limit(PEER_SIZE).build().map(Self::Text)
            }
            (Patterns::One(one), Haystack::Bytes) => {
                regex::bytes::RegexBuilder::new(one).size_limit(PEER_SIZE).build().map(Self::Bytes)
            }
            (Patterns::Set(set), Haystack::Text) => {
                regex::RegexSetBuilder::new(set).size_limit(PEER_SIZE).build().map(Self::TextSet)
            }
            (Patterns::Set(set), Haystack::Bytes) => regex::bytes::RegexSetBuilder::new(set)
                .size_limit(PEER_SIZE)
                .build()
                .map(Self::BytesSet),
        };
        let peer = (!spec.has_look_around()).then(peer).transpose();
        peer.unwrap_or_else(|error| panic!("regex rejects {spec}: {error}"))
    }

    fn answer(&self, query: &Query, input: &[u8]) -> Answer {
        match self {
            Self::Text(regex) => answer_in_common!(regex, query, as_text(input), str),
            Self::Bytes(regex) => answer_in_common!(regex, query, input, [u8]),
            Self::TextSet(set) => set.matches(as_text(input)).iter().map(Item::Number).collect(),
            Self::BytesSet(set) => set.matches(input).iter().map(Item::Number).collect(),
        }
    }
}
