//! Turns a sequence into a key: a window of it that the shift-or pass finds, and a test of the bytes around
//! that.

use ofa_common::keys::{ClassTest, TESTED_BYTES, WINDOW_BYTES};

use super::grams::{Text, literal_len};
use super::sequences::Sequence;
use super::shift_or::shared_bits;
use crate::alphabet::text_model::{self, TextModel};
use crate::base::byte_set::ByteSet;
use crate::base::ids::to_u32;

/// A window with this many literal bytes gets no test, so that the members which have it share one key.
const TELLING_TEXT: usize = 7;
/// A window that begins with fewer literal bytes than this is slow to look up.
const HASHED_BYTES: usize = 2;
/// What each of those bytes that is missing adds to the cost of a look-up, which is otherwise 1.
const UNHASHED_COST: usize = 2;

/// A stretch whose presence triggers some members of a set.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Key {
    /// The part of the stretch that the shift-or pass looks for.
    pub window: Sequence,
    /// The test of the bytes around the window, and the offset of the first of those from the window's start.
    pub test: Option<(ClassTest, isize)>,
}

/// A sequence, and the offset of its window.
pub struct Windowed {
    pub sequence: Sequence,
    pub offset: usize,
}

impl Windowed {
    /// Places the window where its hits are expected to cost least. `text` is that of the sequence.
    pub fn best(sequence: Sequence, text: &Text, model: &TextModel) -> Self {
        let mut chances = Vec::<f64>::new();
        for (offset, &class) in sequence.iter().enumerate() {
            let known = chances.last().copied().filter(|_| class == sequence[offset - 1]);
            chances.push(known.unwrap_or_else(|| text_model::chance_in_key(model.chance(class))));
        }
        let cost = |offset: usize| {
            let rate: f64 = chances[offset..].iter().take(WINDOW_BYTES).product();
            let hashed = text.bytes[offset..]
                .iter()
                .take(HASHED_BYTES)
                .take_while(|it| it.is_some())
                .count();
            let look_up = f64::from(to_u32(1 + UNHASHED_COST * (HASHED_BYTES - hashed)));
            text_model::key_rate(rate) * text.users_of_window(offset) * look_up
        };
        // A window that the end of the sequence cuts short is only of use where literal text begins.
        let begins_text =
            |offset: usize| text.bytes[offset].is_some() && text.bytes[offset - 1].is_none();
        let offset = (0..sequence.len())
            .filter(|&it| it == 0 || it + WINDOW_BYTES <= sequence.len() || begins_text(it))
            .map(|offset| (cost(offset), offset))
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .map_or(0, |(_, offset)| offset);
        Self { sequence, offset }
    }

    pub fn window(&self) -> &[ByteSet] {
        &self.sequence[self.offset..self.sequence.len().min(self.offset + WINDOW_BYTES)]
    }

    pub fn key(&self) -> Key {
        let Self { sequence, offset } = self;
        let window = self.window().to_vec();
        // The pass compares the bits that a class's members share, which may or may not single out the class.
        let is_exact = |class: &ByteSet| class.len() == 1 << shared_bits(*class).mask.count_zeros();
        let is_whole = window.len() == sequence.len() && window.iter().all(is_exact);
        if is_whole || literal_len(&window) >= TELLING_TEXT {
            return Key { window, test: None };
        }
        // The test takes the end of the sequence that is further from the window.
        let is_early = 2 * offset + WINDOW_BYTES <= sequence.len();
        let first = if is_early { sequence.len().saturating_sub(TESTED_BYTES) } else { 0 };
        let mut test = ClassTest { firsts: [0; _], widths: [u8::MAX; _] };
        for (lane, &class) in sequence[first..].iter().take(TESTED_BYTES).enumerate() {
            let lowest = class.iter().next().unwrap_or(0);
            test.firsts[lane] = lowest;
            test.widths[lane] = class.iter().last().map_or(0, |highest| highest - lowest);
        }
        Key { window, test: Some((test, first.cast_signed() - offset.cast_signed())) }
    }
}
