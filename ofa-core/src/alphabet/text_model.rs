//! The model of the input: all that the compiler assumes about text that it has not seen. The model steers
//! choices of speed only, and the runtime corrects the ones that matter. It assumes four things.
//!
//! 1. **Bytes** have the frequencies of English prose, code and logs.
//! 2. **Neighbouring bytes go together.** Letters come in words, which spaces keep apart. Their mean length
//!    is about 5, and few have more than 7. Digits come in numbers, with a mean length of 2.5. White space
//!    mostly comes one byte at a time.
//! 3. **Input resembles its pattern**, since people search for what their input has. So the letters that a
//!    pattern repeats are common, a stretch of it is far commoner than its bytes suggest, and a format may
//!    be in any line.
//! 4. **Other scripts** are rare, unless the pattern names them. The input is then taken to be in that
//!    script.
//!
//! A *chance* is the probability that one byte is in a class. A *rate* is the share of positions at which a
//! sequence of classes fits. The only power used is the square root, which IEEE 754 rounds alike on every
//! host.

use crate::alphabet::Alphabet;
use crate::base::byte_set::ByteSet;
use crate::base::ids::to_u32;
use crate::syntax::{Expr, Sets};

// 1. Bytes.

/// Frequencies are in parts of this. They add up to a little more, as no one input is rich in all.
const WHOLE: u32 = 10_000;
/// The parts of the letters `a` to `z`.
const LETTERS: [u16; 26] = [
    520, 100, 200, 270, 800, 140, 130, 330, 460, 12, 55, 270, 170, 450, 490, 140, 8, 400, 420, 590,
    190, 70, 130, 18, 130, 8,
];
/// About this many values of a byte are common in a text.
pub const COMMON_VALUES: f64 = 12.0;

/// The parts of a byte in input of which nothing is known.
const fn parts_of(byte: u8) -> u16 {
    match byte {
        b'a'..=b'z' => LETTERS[(byte - b'a') as usize],
        b'A'..=b'Z' => 4 + LETTERS[(byte - b'A') as usize] / 20,
        b' ' => 1400,
        b'\n' | b'.' => 180,
        // Where digits are searched for, they are many.
        b'0'..=b'2' => 200,
        b'3'..=b'9' => 120,
        b',' => 80,
        b'-' | b'\'' | b'"' | b'_' | b'/' | b':' | b'(' | b')' => 40,
        b'\t' | b'\r' | b'=' | b';' | b'?' | b'!' => 20,
        b'!'..=b'~' => 8,
        _ => 1,
    }
}

// 2. Neighbouring bytes.

/// The share of any input that lies between words.
const BETWEEN_WORDS: f64 = 0.16;
/// Where the other bytes of a stretch fit, the chance that one more fits because it belongs with them.
const BELONGS: f64 = 0.04;
/// The mean length of a number. A run of any other class is taken to be at least as long.
const MEAN_NUMBER: f64 = 2.5;
/// From this letter on, a word is more likely to have ended than to go on.
const LONG_WORD: usize = 8;
/// The chance of each of those letters, given the ones before it.
const LONG_WORD_GOES_ON: f64 = 0.45;
/// A run of a class is a word if letters have at least this share of its chance, and it stops at a space.
const LETTERS_IN_WORDS: f64 = 0.5;
/// A run of a class is a number if digits have at least this share of its chance. Hexadecimal digits do, and
/// the characters of `\w` do not.
const DIGITS_IN_NUMBERS: f64 = 0.25;
/// The length of a run that nearly no byte ends, not even a line feed.
const LONGEST_RUN: f64 = 2000.0;

// 3. Input resembles its pattern.

/// A pattern is a sample of its input's letters if it spells out at least this many.
const SAMPLE_LETTERS: u32 = 6;
/// A sample also repeats nearly all its letters: it has at least this many for each that occurs only once.
const LETTERS_PER_SINGLETON: u32 = 6;
/// A sample with up to this many distinct letters may show all that its input has, as for DNA.
const SMALL_ALPHABET: u32 = 5;
/// No sample gives a letter more parts than this.
const COMMONEST_LETTER: u64 = 3500;
/// The share of the input that is spread evenly over the symbols of a pattern.
const EVEN_SHARE: f64 = 0.25;
/// A class of up to this many bytes spells something out, as a letter in either case does.
const SPELLING_BYTES: usize = 4;
/// The least rate of any stretch of a pattern.
pub const LEAST_RATE: f64 = 2e-5;
/// Below this, a rate is not worth working out further.
const NEGLIGIBLE_RATE: f64 = 1e-8;
/// The least rate of a format, such as a date's: numbers and signs, with no letter spelt out.
const FORMAT_RATE: f64 = 5e-4;
/// The least rate of a key of a set that spells out too little to be a text. It only tells a kind of data,
/// such as a UUID, and input that has such data is full of it.
pub const DATA_RATE: f64 = 3e-3;

// 4. Other scripts.

/// The first bytes of Greek and Cyrillic letters. Each begins capitals and small letters alike, so in those
/// scripts only the second byte tells much.
pub const SCRIPT_LEADS: [u8; 4] = [0xCE, 0xCF, 0xD0, 0xD1];
/// Text in another script has this many spaces and signs for each in English, as its letters take more bytes.
const FOREIGN_SIGNS: f64 = 0.5;

/// The parts of a byte outside ASCII, in text of a script that has it. A few lead bytes make up half of that.
fn foreign_parts_of(byte: u8) -> u32 {
    match byte {
        0xC2..=0xDF => 2500,
        0xE0..=0xEF => 600,
        // In Cyrillic and Greek, these end the capitals.
        0x90..=0xAF => 80,
        0x80..=0xBF => 220,
        _ => 10,
    }
}

/// The model for the input of one pattern, or of one set.
pub struct TextModel {
    /// The parts of each byte of ASCII.
    parts: [u16; 128],
    /// The bytes of the other scripts that the pattern names.
    foreign: ByteSet,
}

impl TextModel {
    /// The model for a pattern that says nothing about its input.
    const PLAIN: &Self = &{
        let mut parts = [0; 128];
        let mut byte = 0;
        while byte < 128 {
            parts[byte as usize] = parts_of(byte);
            byte += 1;
        }
        Self { parts, foreign: ByteSet::EMPTY }
    };

    pub fn new(exprs: &[&Expr], sets: &Sets) -> Self {
        let mut model = Self { ..*Self::PLAIN };
        let mut counts = [0u32; 128];
        let mut note = |part: &Expr| {
            let Expr::Set(set) = part else { return };
            let ascii = sets[*set].single_bytes();
            if ascii.is_empty() {
                model.foreign =
                    model.foreign.union(sets[*set].first_bytes()).union(ByteSet::CONTINUATION);
            } else if ascii.len() <= 2
                && let Some(letter) = ascii.iter().find(u8::is_ascii_alphabetic)
            {
                counts[usize::from(letter)] += 1;
            }
        };
        for expr in exprs {
            expr.walk(&mut note);
        }
        model.learn_letters(&counts);
        model
    }

    /// Raises each letter to its share in the pattern, if that is a sample. `counts` has how often the
    /// pattern spells out each.
    fn learn_letters(&mut self, counts: &[u32]) {
        let letters: u32 = counts.iter().sum();
        let singletons: u32 = counts.iter().map(|&count| u32::from(count == 1)).sum();
        if letters < SAMPLE_LETTERS || letters < LETTERS_PER_SINGLETON * singletons {
            return;
        }
        let distinct: u32 = counts.iter().map(|&count| count.min(1)).sum();
        // A letter's first use says little, except in a small alphabet, where even the rarest is common.
        let discount = u32::from(letters < 2 * distinct || distinct > SMALL_ALPHABET);
        for (parts, count) in self.parts.iter_mut().zip(counts) {
            let share =
                u64::from(count.saturating_sub(discount)) * u64::from(WHOLE) / u64::from(letters);
            *parts = (*parts).max(share.min(COMMONEST_LETTER).try_into().unwrap_or(u16::MAX));
        }
    }

    /// The chance that a byte of the input is in `class`.
    ///
    /// A class with no ASCII suggests input in its script. Beside ASCII, other bytes most likely come from a
    /// Unicode class, and stay rare unless the pattern names their script.
    pub fn chance(&self, class: ByteSet) -> f64 {
        let most = if crosses_words(class) { 1.0 } else { 1.0 - BETWEEN_WORDS };
        (f64::from(self.parts(class)) / f64::from(WHOLE)).min(most)
    }

    fn parts(&self, class: ByteSet) -> u32 {
        let ascii = class.intersection(ByteSet::ASCII);
        let foreign = if ascii.is_empty() { class } else { class.intersection(self.foreign) };
        let mut parts = 0;
        for byte in ascii.iter() {
            parts += u32::from(self.parts[byte as usize]);
        }
        for byte in foreign.iter() {
            parts += foreign_parts_of(byte);
        }
        parts
    }

    /// The share of the chance of `class` that its members among `kind` have.
    fn share(&self, class: ByteSet, kind: ByteSet) -> f64 {
        f64::from(self.parts(class.intersection(kind))) / f64::from(self.parts(class).max(1))
    }

    /// Whether a run of this class is a word.
    fn makes_words(&self, class: ByteSet) -> bool {
        !crosses_words(class) && self.share(class, letters()) >= LETTERS_IN_WORDS
    }

    /// Whether this class stands for any digit of a number, and does not spell out a certain one.
    fn makes_numbers(&self, class: ByteSet) -> bool {
        class.len() > SPELLING_BYTES && self.share(class, digits()) >= DIGITS_IN_NUMBERS
    }

    /// Whether the input is expected to have members of this class. If the class has no ASCII and the pattern
    /// names no other script, it is only what Unicode adds to a class such as `\w`.
    pub fn expects(&self, class: ByteSet) -> bool {
        !self.foreign.is_empty() || class.meets(ByteSet::ASCII)
    }

    /// The mean length of the run of `class` that begins or ends at a position.
    pub fn run_len(&self, class: ByteSet) -> f64 {
        let exits = class.complement().intersection(ByteSet::ASCII);
        let is_foreign = class.intersection(ByteSet::CONTINUATION.complement()).meets(self.foreign);
        let exit_chance = if is_foreign {
            // Text in another script has few Latin letters and digits.
            self.chance(exits.intersection(letters().union(digits()).complement())) * FOREIGN_SIGNS
        } else {
            self.chance(exits)
        };
        exit_chance.recip().min(LONGEST_RUN)
    }

    /// The rate of a sequence of classes.
    ///
    /// The rarest class counts with its own chance, and each other one with its chance in context. A class
    /// that repeats the one before it counts with the chance that their run goes on.
    pub fn rate(&self, sequence: &[ByteSet]) -> f64 {
        let mut rate = 1.0;
        let mut rarest = 1.0f64;
        'runs: for run in sequence.chunk_by(|a, b| a == b) {
            let chance = self.chance(run[0]);
            rarest = rarest.min(chance);
            let goes_on = chance_again(chance).max(1.0 - 1.0 / MEAN_NUMBER);
            let is_long_word = run.len() >= LONG_WORD && self.makes_words(run[0]);
            for len in 1..=run.len() {
                rate *= match len {
                    1 => chance_in_context(chance),
                    LONG_WORD.. if is_long_word => LONG_WORD_GOES_ON,
                    _ => goes_on,
                };
                if rate < NEGLIGIBLE_RATE {
                    break 'runs;
                }
            }
        }
        let rate = rate * rarest / chance_in_context(rarest);
        if rate < FORMAT_RATE && self.is_format(sequence) { FORMAT_RATE.min(rarest) } else { rate }
    }

    /// Whether a sequence has a number, and spells out no letter of any script.
    fn is_format(&self, sequence: &[ByteSet]) -> bool {
        let any_letter = letters().union(ByteSet::NON_ASCII);
        let spells_letter =
            |class: &ByteSet| class.len() <= SPELLING_BYTES && class.meets(any_letter);
        !sequence.iter().any(spells_letter)
            && sequence.iter().any(|&class| self.makes_numbers(class))
    }
}

fn letters() -> ByteSet {
    ByteSet::range(b'a', b'z').union(ByteSet::range(b'A', b'Z'))
}

fn digits() -> ByteSet {
    ByteSet::range(b'0', b'9')
}

/// Whether a run of this class goes on from one word to the next.
pub fn crosses_words(class: ByteSet) -> bool {
    class.contains(b' ')
}

/// Whether a run of this class goes on from one line to the next.
pub fn crosses_lines(class: ByteSet) -> bool {
    class.contains(b'\n')
}

/// Whether a run of this class mostly has one member, as one of white space does.
pub fn comes_singly(class: ByteSet) -> bool {
    class.iter().all(|byte| char::from(byte).is_whitespace())
}

/// The chance that a byte is in `class`, in input of which nothing is known.
pub fn chance(class: ByteSet) -> f64 {
    TextModel::PLAIN.chance(class)
}

/// The chance of a class at one offset of a stretch, where the other offsets fit. `chance` is its chance
/// anywhere.
fn chance_in_context(chance: f64) -> f64 {
    BELONGS + (1.0 - BELONGS) * chance
}

/// The chance of a class at one offset of a set's key, where the other offsets fit. A table of rules spells out
/// the vocabulary of its input, so its bytes belong together twice as often as those of a lone pattern.
pub fn chance_in_key(chance: f64) -> f64 {
    let belongs = 2.0 * BELONGS;
    belongs + (1.0 - belongs) * chance
}

/// The chance of a class close to one of its members. `chance` is its chance anywhere. For the small letters,
/// this gives words their mean length.
pub fn chance_again(chance: f64) -> f64 {
    chance.sqrt()
}

/// The rate at which some overlapping pairs of bytes all fit, from the product of their chances. Neighbouring
/// pairs share a byte, so this is that product to the power 3/4.
pub fn rate_of_pairs(product: f64) -> f64 {
    product.sqrt() * product.sqrt().sqrt()
}

/// The rate of a stretch in input that is searched for it: the rate by its spelling, to the power 5/8.
pub fn searched_rate(rate: f64) -> f64 {
    rate.sqrt() * rate.sqrt().sqrt().sqrt()
}

/// The rate of a key in input that a set is run on: the rate by its spelling, to the power 1/2. A set is
/// mostly written to cover its input, so it resembles that more closely than a lone pattern does.
pub fn key_rate(rate: f64) -> f64 {
    rate.sqrt()
}

/// The chance of each symbol of a pattern's alphabet.
pub fn symbol_chances(alphabet: &Alphabet) -> Vec<f64> {
    let mut parts = vec![0u32; alphabet.end()];
    for (byte, &symbol) in (0..=u8::MAX).zip(&alphabet.bytes) {
        parts[symbol] += u32::from(parts_of(byte));
    }
    let total = f64::from(parts.iter().sum::<u32>());
    let even = 1.0 / f64::from(to_u32(parts.len()));
    parts
        .into_iter()
        .map(|parts| (1.0 - EVEN_SHARE) * f64::from(parts) / total + EVEN_SHARE * even)
        .collect()
}

/// Ranks the offsets of a stretch for the next probe. The least score is the best: that probe is cheap, and
/// is expected to reject much of what has passed the probes before it.
#[derive(Clone, Copy)]
pub struct ProbeScore(pub f64);

impl ProbeScore {
    /// The pattern names the class, so its chance counts as this much higher.
    const NAMED: f64 = 0.001;
    /// A class that has just passed is likely to come again, however rare it is. Its score rises by this
    /// much.
    const AGAIN: f64 = 0.005;
    /// The score of such a class is then multiplied by this.
    const AGAIN_FACTOR: f64 = 1.5;

    /// The score of a first probe with this chance to pass, and this cost.
    pub fn new(chance: f64, cost: f64) -> Self {
        Self((chance + Self::NAMED) * cost)
    }

    /// Allows for a probe that has been chosen `distance` bytes away. The nearer it is, the less this one
    /// adds.
    pub fn note_neighbour(&mut self, distance: usize) {
        self.0 *= 1.0 + 1.0 / f64::from(to_u32(distance));
    }

    /// Allows for a probe of the same class that has been chosen.
    pub fn note_same_class(&mut self) {
        self.0 = (self.0 + Self::AGAIN) * Self::AGAIN_FACTOR;
    }
}
