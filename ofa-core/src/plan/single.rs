//! The plan of one pattern.

use ofa_format::plan::Lengths;

use super::parts::Stock;
use super::searches::{Planner, Searches};
use super::workshop::{Allowance, Anchor, Workshop};
use crate::error::Error;
use crate::fields::{self, Field};
use crate::filter::Sieve;
use crate::limits;
use crate::options::{Haystack, Options};
use crate::syntax::{self, Look, Sets, Syntax};

/// Behind a filter that is expected to cost less than this, a machine reads little of the input.
const SHARP_COST: f64 = 0.5;

pub struct Plan {
    pub pattern: String,
    pub syntax: Syntax,
    pub fields: Vec<Field>,
    pub lengths: Lengths,
    pub searches: Searches,
    pub stock: Stock,
}

impl Plan {
    pub fn new(pattern: &str, haystack: Haystack, options: &Options) -> Result<Self, Error> {
        let mut sets = Sets::default();
        let syntax = syntax::parse(pattern, haystack, &mut sets)?;
        let fields = fields::fields(&syntax)?;
        let width = syntax.expr.width(&sets);
        let max = width.max.unwrap_or(usize::MAX);
        let tail = if syntax.expr.requires_look(Look::END) { max } else { usize::MAX };
        let (searches, stock) = planner(&syntax, sets, haystack, options).searches();
        Ok(Self {
            pattern: pattern.to_owned(),
            syntax,
            fields,
            lengths: Lengths { min: width.min, max, tail },
            searches,
            stock,
        })
    }

    /// The same with a scan for end positions, which a plan leaves out if no search needs it.
    #[cfg(feature = "inspect")]
    pub fn with_scan(&self) -> Self {
        let Stock { haystack, options, .. } = self.stock;
        let mut sets = Sets::default();
        let syntax =
            syntax::parse(&self.pattern, haystack, &mut sets).expect("it has been parsed before");
        let (searches, stock) = planner(&syntax, sets, haystack, &options).searches_with_scan();
        Self { pattern: self.pattern.clone(), syntax, lengths: self.lengths, searches, stock }
    }
}

fn planner<'a>(
    syntax: &'a Syntax,
    sets: Sets,
    haystack: Haystack,
    options: &Options,
) -> Planner<'a> {
    let floats = Anchor::of(&syntax.expr) == Anchor::Neither;
    let sieve = (options.simd && floats).then(|| Sieve::new(&[&syntax.expr], &sets)).flatten();
    let allowance = match &sieve {
        _ if !options.simd || syntax.expr.size() > limits::HEAPLESS_NFA_STATES => {
            Allowance::Generous
        }
        Some(sieve) if sieve.first.cost < SHARP_COST => Allowance::Bytes(limits::SELDOM_RUN_BYTES),
        _ if floats => Allowance::Bytes(limits::BUSY_BYTES),
        _ => Allowance::Bytes(limits::SELDOM_RUN_BYTES),
    };
    let shop =
        Workshop::new(std::slice::from_ref(&syntax.expr), sets, haystack, options, allowance);
    Planner::new(shop, syntax, sieve)
}
