//! Writes each search's plan as the value that the runtime executes.

use ofa_format::plan::{
    Captures, Ends, EveryEnd, FirstEnd, Lengths, Matcher, Nfa, Reader, Seek, Span, Sweep, Test,
    Tries, Whole,
};

use super::engines::Engines;
use super::{filter, groups, tables, text};
use crate::ids::PartId;
use crate::options::Haystack;
use crate::plan::{Built, Plan, Reporter, SetPlan};

/// The items of the module behind `ofa!`, of which `REGEX` is the value.
pub fn regex(plan: &Plan) -> String {
    let (syntax, searches) = (&plan.syntax, &plan.searches);
    let engines = &mut Engines::new(&plan.stock, 2 * (syntax.names.len() - 1));
    let names = syntax.names.iter().map(|name| text::optional(name.as_deref().map(text::string)));
    let Lengths { min, max, tail } = plan.lengths;
    let about = format!(
        "About {{ source: {}, names: &[{}], static_groups: {}, lengths: Lengths {{ min: {min}, max: {}, tail: {} }} }}",
        text::string(&plan.pattern),
        text::list(names, ", "),
        text::optional(syntax.static_groups),
        text::bound(max),
        text::bound(tail),
    );
    let program = format!(
        "&Program {{ about: &{about}, test: &{}, first_end: &{}, whole: &{}, span: &{}, captures: &{}, every_end: &{}, stream: {} }}",
        searches.test.write(engines),
        searches.first_end.write(engines),
        searches.whole.write(engines),
        searches.span.write(engines),
        searches.captures.write(engines),
        searches.every_end.write(engines),
        searches.stream.map_or_else(
            || "None".to_owned(),
            |ends| format!("Some {{ 0: &{} }}", ends.write(engines))
        ),
    );
    let (flavor, module) = (flavor(plan.stock.haystack), &mut engines.module);
    let program = module.constant("PROGRAM", "&Program", program);
    let (kind, value) = groups::pattern(module, plan);
    format!(
        "{} pub const REGEX: &{flavor}::Regex<{kind}> = &{flavor}::regex({value}, {program});",
        module.source
    )
}

/// The items of the module behind `set!`, of which `SET` is the value.
pub fn set(plan: &SetPlan) -> String {
    let engines = &mut Engines::new(&plan.stock, 0);
    let shares = plan.shares.iter().map(|share| {
        let (every, first) = (reporter(&share.every, engines), reporter(&share.first, engines));
        let mask: u64 =
            share.members.iter().map(|member| 1u64.checked_shl(member.0).unwrap_or(0)).sum();
        format!(
            "Share {{ every: {every}, first: {first}, members: {}, mask: {mask} }}",
            share.members.len()
        )
    });
    let (shares, patterns) = (
        text::list(shares, ", "),
        text::list(plan.patterns.iter().map(|pattern| text::string(pattern)), ", "),
    );
    let (gate, flavor) =
        (text::optional(plan.gate.as_ref().map(filter::gate)), flavor(plan.stock.haystack));
    format!(
        "{} static SHARES: &[Share] = &[{shares}];
        static PROGRAM: SetProgram = SetProgram {{ patterns: &[{patterns}], shares: SHARES, gate: {gate} }}.checked();
        pub const SET: &{flavor}::RegexSet = &{flavor}::regex_set(&PROGRAM);",
        engines.module.source,
    )
}

fn reporter(ends: &Reporter, engines: &mut Engines<'_>) -> String {
    let reports = match ends.reader {
        Reader::Machine(id) => &engines.stock.scanner(id).ofa.reports[..],
        Reader::Nfa(_) => &[],
    };
    let value = format!(
        "Reporter {{ ends: {}, reports: {} }}",
        ends.write(engines),
        tables::reports(reports)
    );
    engines.module.constant("REPORTER", "Reporter", value)
}

fn flavor(haystack: Haystack) -> &'static str {
    match haystack {
        Haystack::Text => "for_text",
        Haystack::Bytes => "for_bytes",
    }
}

/// A plan, or a piece of one.
trait Value {
    fn write(&self, engines: &mut Engines<'_>) -> String;
}

impl Value for PartId {
    fn write(&self, engines: &mut Engines<'_>) -> String {
        engines.get(*self)
    }
}

impl Value for Option<PartId> {
    fn write(&self, engines: &mut Engines<'_>) -> String {
        text::optional(self.map(|id| engines.get(id)))
    }
}

impl Value for usize {
    fn write(&self, _: &mut Engines<'_>) -> String {
        text::bound(*self)
    }
}

/// Writes each variant under the name that it has here.
macro_rules! enums {
    ($($kind:ident { $($variant:ident $(($($field:ident),*))?),* })*) => {$(
        impl Value for $kind<Built> {
            fn write(&self, engines: &mut Engines<'_>) -> String {
                match self {$(
                    Self::$variant $(($($field),*))? => {
                        let fields: &[String] = &[$(format!("({})", [$($field.write(engines)),*].join(", ")))?];
                        concat!(stringify!($kind), "::", stringify!($variant)).to_owned() + &fields.concat()
                    }
                )*}
            }
        }
    )*};
}

enums! {
    Nfa { Words(a), Threads(a) }
    Matcher { Walker(a), Table(a), Backtracker(a, b), Nfa(a) }
    Sweep { Fixed(a, b), FirstEnd(a, b), Leftmost(a, b), Nfa(a) }
    Tries { Never, Needless(a), Each(a), Strides(a) }
    Span { AtStart(a, b), AtEnd(a), NearEnd(a, b), Seek(a) }
    Captures { Along(a), After(a, b) }
    FirstEnd { AtStart(a), AtEnd(a), Scan(a) }
    Test { FirstEnd(a), Span(a), Loose(a, b, c) }
    Whole { Test(a), Reverse(a), LastEnd(a), Matcher(a) }
    EveryEnd { AtEnd(a), Scan(a) }
}

impl Value for Reader<Built> {
    fn write(&self, engines: &mut Engines<'_>) -> String {
        match self {
            Self::Machine(machine) => format!("Reader::Machine({})", machine.write(engines)),
            Self::Nfa(nfa) => format!("scanning({})", nfa.write(engines)),
        }
    }
}

impl Value for Ends<Built> {
    fn write(&self, engines: &mut Engines<'_>) -> String {
        let (sieve, bits, reader) =
            (self.sieve.write(engines), self.bits.write(engines), self.reader.write(engines));
        engines.module.constant(
            "ENDS",
            "Ends",
            format!("Ends {{ sieve: {sieve}, bits: {bits}, reader: {reader} }}"),
        )
    }
}

impl Value for Seek<Built> {
    fn write(&self, engines: &mut Engines<'_>) -> String {
        let (sieve, tries) = (self.sieve.write(engines), self.tries.write(engines));
        let (matcher, sweep) = (self.matcher.write(engines), self.sweep.write(engines));
        engines.module.constant(
            "SEEK",
            "Seek",
            format!(
                "Seek {{ sieve: {sieve}, tries: {tries}, matcher: {matcher}, sweep: {sweep} }}"
            ),
        )
    }
}
