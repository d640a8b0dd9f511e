#[derive(ofa::Parse)]
#[ofa("(.)(.)(.)(.)", skip = " ")]
struct Options(#[ofa(radix = 1)] u8, #[ofa(with = "f")] u8, #[ofa(radix = 2, with = f)] u8, #[ofa(hole)] u8);

#[derive(ofa::Parse)]
#[ofa("(.)(.)")]
struct Types(#[ofa(radix = 16)] f32, #[ofa(with = first)] u8);

fn first(bytes: &[u8]) -> Result<u8, ()> {
    bytes.first().copied().ok_or(())
}

fn main() {}
