//! The common classes: those of the character table that the runtime holds for all patterns.
//!
//! A pattern whose sets are unions of these needs no table of its own, and the compiler need not pass over
//! their thousands of ranges. A set's *bounds* are the ascending code points at which its ranges outside
//! ASCII start and end, in turn.

use std::sync::OnceLock;

use ofa_common::text::Common;

use crate::syntax::CharSet;

/// Each class, with one of its members.
const EXAMPLES: [(Common, char); Common::COUNT] = [
    (Common::Other, '©'),
    (Common::Space, '\u{A0}'),
    (Common::Digit, '٣'),
    (Common::Letter, 'é'),
    (Common::LongS, 'ſ'),
    (Common::Kelvin, '\u{212A}'),
];

/// A set of common classes, with a bit for each.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Mask(u8);

impl Mask {
    /// The classes that make up `\w`.
    pub const WORD: Self = Self(u8::MAX << Common::Digit as u8);

    pub fn bits(self) -> u8 {
        self.0 & ((1 << Common::COUNT) - 1)
    }

    /// The classes that have at least one character in the set with these bounds.
    pub fn touched(bounds: &[u32]) -> Self {
        Self::of(bounds).unwrap_or_else(|| {
            let runs = runs();
            let classes = bounds.as_chunks().0.iter().flat_map(|&[start, end]| {
                let first = runs.partition_point(|run| run.0 <= start) - 1;
                runs[first..].iter().take_while(move |run| run.0 < end)
            });
            Self(classes.fold(0, |mask, run| mask | 1 << run.1))
        })
    }

    pub fn classes(self) -> impl Iterator<Item = usize> {
        (0..Common::COUNT).filter(move |class| self.0 >> class & 1 != 0)
    }

    /// The classes whose union is exactly the set with these bounds, if there are such classes.
    pub fn of(bounds: &[u32]) -> Option<Self> {
        static BOUNDS: [OnceLock<Vec<u32>>; 1 << Common::COUNT] =
            [const { OnceLock::new() }; 1 << Common::COUNT];
        let holds =
            |example: char| bounds.partition_point(|&bound| bound <= example as u32) % 2 == 1;
        let mask = EXAMPLES
            .iter()
            .fold(0, |mask, &(class, example)| mask | u8::from(holds(example)) << class as u8);
        let is_trivial = matches!(bounds, [] | [0x80, CharSet::END]);
        (is_trivial || BOUNDS[usize::from(mask)].get_or_init(|| Self(mask).bounds()) == bounds)
            .then_some(Self(mask))
    }

    /// The bounds of the union of these classes.
    fn bounds(self) -> Vec<u32> {
        let mut bounds = Vec::new();
        for &(start, class) in runs() {
            if usize::from(self.0 >> class & 1) != bounds.len() % 2 {
                bounds.push(start);
            }
        }
        if bounds.len() % 2 == 1 {
            bounds.push(CharSet::END);
        }
        bounds
    }
}

/// The first code point and the class of each run, ascending from U+0080.
pub fn runs() -> &'static [(u32, usize)] {
    static RUNS: OnceLock<Vec<(u32, usize)>> = OnceLock::new();
    RUNS.get_or_init(|| {
        let one = |class: Common| {
            vec![EXAMPLES[class as usize].1 as u32, EXAMPLES[class as usize].1 as u32 + 1]
        };
        // The first of these that holds a character decides its class.
        let layers = [
            (Common::LongS, one(Common::LongS)),
            (Common::Kelvin, one(Common::Kelvin)),
            (Common::Digit, CharSet::named(r"\d").bounds),
            (Common::Letter, CharSet::named(r"\w").bounds),
            (Common::Space, CharSet::named(r"\s").bounds),
        ];
        let mut runs = Vec::<(u32, usize)>::new();
        // How many bounds of each layer are at or before `code`. An odd number means that it holds `code`.
        let mut passed = [0; 5];
        let mut code = 0x80;
        while code < CharSet::END {
            let mut class = Common::Other;
            let mut next = CharSet::END;
            let mut layer = layers.len();
            while layer > 0 {
                layer -= 1;
                let (layer_class, bounds) = &layers[layer];
                if passed[layer] < bounds.len() && bounds[passed[layer]] == code {
                    passed[layer] += 1;
                }
                if passed[layer] % 2 == 1 {
                    class = *layer_class;
                }
                if passed[layer] < bounds.len() && bounds[passed[layer]] < next {
                    next = bounds[passed[layer]];
                }
            }
            if runs.last().is_none_or(|last| last.1 != class as usize) {
                runs.push((code, class as usize));
            }
            code = next;
        }
        runs
    })
}

/// The classes of the characters that begin with each byte from 0xC0 on.
pub fn by_lead() -> &'static [Mask; 64] {
    static MASKS: OnceLock<[Mask; 64]> = OnceLock::new();
    MASKS.get_or_init(|| {
        let runs = runs();
        let mut masks = [Mask(0); 64];
        for (index, &(start, class)) in runs.iter().enumerate() {
            let end = runs.get(index + 1).map_or(CharSet::END, |next| next.0);
            for lead in CharSet::lead(start)..=CharSet::lead(end - 1) {
                masks[usize::from(lead - 0xC0)].0 |= 1 << class;
            }
        }
        masks
    })
}
