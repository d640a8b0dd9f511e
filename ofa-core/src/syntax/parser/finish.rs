//! Runs the parser, and does what needs the whole tree.

use rustc_hash::FxHashMap;

use super::state::{Capture, Dialect, Parser, PlainBrackets};
use crate::base::error::Error;
use crate::base::ids::{Id, OpenerId};
use crate::base::limits;
use crate::base::sort::Sort;
use crate::syntax::around;
use crate::syntax::atomic::{GuardSummary, Rewriter};
use crate::syntax::classes::Classes;
use crate::syntax::comment::ends_in_comment;
use crate::syntax::expr::Expr;
use crate::syntax::sets::Sets;
use crate::syntax::source::Source;
use crate::syntax::tree::{self, Construct, NameClash, Syntax, WrittenAround};

/// All that the parser knows of a pattern.
#[cfg_attr(not(feature = "derive"), allow(dead_code))]
pub struct Parsed {
    pub syntax: Syntax,
    /// The pattern for people to read: its references are written out, and its groups have no names.
    pub written_out: String,
    /// The line of each definition that the pattern uses.
    pub definitions: String,
    /// The numbers of the groups that stand in a definition, and not in the pattern itself.
    pub library_groups: Vec<usize>,
    /// The groups that hold a choice among single characters, which the tree has as one set.
    pub unions: Vec<usize>,
    /// Whether the atomic groups can change a match, compared with plain groups.
    pub needs_atomic_groups: bool,
}

/// Parses a pattern with ofa's own parser.
pub fn parse(
    source: Source<'_>,
    dialect: Dialect,
    sets: &mut Sets,
    classes: &mut Classes,
) -> Result<Parsed, Error> {
    let mut read = |brackets| Parser::new(source, dialect, brackets, sets, classes).finish();
    if dialect == Dialect::Grok {
        // Beside a named group, Ruby lets no other brackets capture. So in a look-around they only group.
        let parsed = read(PlainBrackets::OnlyGroup)?;
        if parsed.syntax.names.iter().any(Option::is_some) {
            return Ok(parsed);
        }
    }
    read(PlainBrackets::Capture)
}

impl Parser<'_> {
    fn finish(mut self) -> Result<Parsed, Error> {
        let written = self.whole_text()?;
        if written.size() > limits::NFA_STATES {
            return Err(tree::too_large());
        }
        let name_clashes = if self.is_grok() { Vec::new() } else { self.name_clashes(&written) };
        let static_groups = static_groups(&written).map(|groups| groups + 1);
        let library_groups = self.groups_where(|capture| capture.is_in_definition);
        let unions = self.groups_where(|capture| capture.is_union);
        let empty_loop = self.first_opener(Construct::EmptyLoop);
        let rewritten = self.rewrite(&written, empty_loop)?;
        let needs_atomic_groups = rewritten.as_ref().is_some_and(|it| it.has_changed_matches);
        let (expr, unrewritten) = match rewritten {
            Some(rewritten) => (rewritten.expr, Some(written)),
            None => (written, None),
        };
        tree::check_size(&expr)?;

        self.arounds.order_by_key(|around| around.opener.in_pattern.start);
        self.used_definitions.order_by_key(|definition| definition.offset);
        self.used_definitions.dedup_by_key(|definition| definition.offset);
        let lines: Vec<_> =
            self.used_definitions.iter().map(|definition| definition.line).collect();
        let mut written_out = self.reader.into_written_out();
        written_out.extend(ends_in_comment(&written_out).then_some('\n'));
        let written_groups = self.captures.len();
        let names = self.captures.into_iter().map(|capture| capture.name);
        let syntax = Syntax {
            expr,
            unrewritten,
            empty_loop,
            names: [None].into_iter().chain(names).collect(),
            written_groups,
            static_groups,
            arounds: self.arounds,
            repeats_with_plus: Vec::new(),
            ambiguous_loop: self.ambiguous_loop,
            name_clashes,
        };
        Ok(Parsed {
            syntax,
            written_out,
            definitions: lines.join("\n"),
            library_groups,
            unions,
            needs_atomic_groups,
        })
    }

    /// The numbers of the groups that pass a test.
    fn groups_where(&self, test: fn(&Capture) -> bool) -> Vec<usize> {
        let numbered = (1..).zip(&self.captures);
        numbered.filter(|(_, capture)| test(capture)).map(|(number, _)| number).collect()
    }

    fn name_clashes(&self, expr: &Expr) -> Vec<NameClash> {
        let mut groups = Vec::new();
        named_groups(expr, &self.captures, &mut groups);
        groups.order_by_key(|&group| group);
        let clash = |group: usize| NameClash {
            group,
            in_pattern: self.captures[group - 1].in_pattern.clone(),
        };
        groups.into_iter().map(clash).collect()
    }

    fn first_opener(&self, construct: Construct) -> Option<OpenerId> {
        self.openers.iter().position(|it| it.construct == construct).map(OpenerId::new)
    }

    /// Turns atomic groups and grok's empty loops into look-ahead. It gives `None` if there are neither.
    fn rewrite(
        &mut self,
        expr: &Expr,
        empty_loop: Option<OpenerId>,
    ) -> Result<Option<Rewritten>, Error> {
        let Some(first) = self.first_opener(Construct::Atomic).or(empty_loop) else {
            return Ok(None);
        };

        let mut rewriter = Rewriter::new(self.sets);
        let refuse =
            |opener: Option<OpenerId>, limit: &str| self.over_limit(opener.unwrap_or(first), limit);
        let expr = rewriter.run(expr, empty_loop).map_err(|opener| refuse(opener, "size limit"))?;
        let last = rewriter.summaries.last().map(|summary| summary.opener);
        if expr.size() > limits::NFA_STATES {
            return Err(refuse(last, "size limit"));
        } else if around::nesting(&expr) > limits::AROUND_NESTING {
            return Err(refuse(last, &format!("nesting limit of {}", limits::AROUND_NESTING)));
        }
        for GuardSummary { opener, width, is_long } in rewriter.summaries {
            let opener = self.openers[opener.index()].clone();
            self.arounds.push(WrittenAround { opener, width, is_long });
        }
        Ok(Some(Rewritten { expr, has_changed_matches: rewriter.has_changed_matches }))
    }

    /// The error for a construct whose rewriting goes over a limit.
    fn over_limit(&self, opener: OpenerId, limit: &str) -> Error {
        let opener = &self.openers[opener.index()];
        let (subject, help) = if opener.construct == Construct::EmptyLoop {
            ("loop, whose body can be empty,", "make its body match at least one character")
        } else {
            (
                "atomic group or possessive repeat",
                "make it an ordinary one, or keep only the part that must not give back atomic",
            )
        };
        let fault = format!("as look-ahead, this {subject} is over the {limit}");
        Error::at(self.source.pattern, opener.in_pattern.clone(), &fault, Some(help))
    }
}

struct Rewritten {
    expr: Expr,
    has_changed_matches: bool,
}

/// How many groups take part in a match of `expr`, if that never varies.
fn static_groups(expr: &Expr) -> Option<usize> {
    let mut inner = expr.parts().iter().map(static_groups);
    match expr {
        Expr::Alternation(_) => inner.reduce(|a, b| a.filter(|_| a == b))?,
        Expr::Repeat(repeat, _) if repeat.min == 0 => inner.next()?.filter(|&groups| groups == 0),
        Expr::Group(..) => Some(inner.next()?? + 1),
        _ => inner.sum(),
    }
}

/// The numbers of the groups of each name in `expr`. A group that can take part in the same match as an
/// earlier one of its name is added to `clashes`.
fn named_groups<'a>(
    expr: &Expr,
    captures: &'a [Capture],
    clashes: &mut Vec<usize>,
) -> FxHashMap<&'a str, Vec<usize>> {
    let mut named = FxHashMap::<&str, Vec<usize>>::default();
    if let Expr::Group(group, _) = expr
        && let Some(name) = &captures[group - 1].name
    {
        named.insert(name, vec![*group]);
    }
    for child in expr.parts() {
        for (name, groups) in named_groups(child, captures, clashes) {
            let known = named.entry(name).or_default();
            match expr {
                Expr::Alternation(_) => {}
                // A group keeps what it took in an earlier pass.
                Expr::Repeat(repeat, _) if repeat.max != Some(1) => clashes.extend(groups.get(1)),
                _ if !known.is_empty() => clashes.push(groups[0]),
                _ => {}
            }
            known.extend(groups);
        }
    }
    named
}
