//! Reads what the build script wrote: fields, each behind its length in bytes.

pub struct Cases(&'static [u8]);

impl Cases {
    pub fn all() -> Self {
        Self(include_bytes!(concat!(env!("OUT_DIR"), "/cases.bin")))
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn bytes(&mut self) -> &'static [u8] {
        let (len, rest) = self.0.split_first_chunk().unwrap();
        let (field, rest) = rest.split_at(number(*len));
        self.0 = rest;
        field
    }

    pub fn numbers(&mut self) -> impl Iterator<Item = usize> + Clone + use<> {
        self.bytes().as_chunks().0.iter().copied().map(number)
    }
}

fn number(word: [u8; 4]) -> usize {
    u32::from_le_bytes(word) as usize
}
