//! Reads a modem's replies. It exits with the stack that this took, in units of 8 bytes, or with 0
//! if an answer is wrong. `scripts/targets firmware` runs it.

#![no_std]
#![no_main]

use core::arch::asm;
use core::hint::black_box;

use ofa::bytes::ofa;

const PAINT: u32 = 0xA5A5_A5A5;
const PAINTED_WORDS: usize = 500;

/// The length of the line's fields.
#[inline(never)]
fn fields(line: &[u8]) -> usize {
    if let Some(it) = ofa!(r"(?-u)^\+CSQ: (?<a>\d+),(?<b>\d+)$").groups(line) {
        it.a.len() + it.b.len()
    } else if let Some(it) =
        ofa!(r"(?-u)^\+CREG: (?<n>\d),(?<state>\d)(?:,(?<cell>[0-9A-F]+))?$").groups(line)
    {
        it.n.len() + it.state.len() + it.cell.map_or(0, <[u8]>::len)
    } else if let Some(it) =
        ofa!(r#"(?-u)^\+CMTI: "(?<store>[A-Z]{2})",(?<index>\d+)$"#).groups(line)
    {
        it.store.len() + it.index.len()
    } else if let Some(it) = ofa!(r"(?-u)^\+(?<kind>CM[ES]) ERROR: (?<code>\d+)$").groups(line) {
        it.kind.len() + it.code.len()
    } else if let Some(it) =
        ofa!(r"(?-u)^\$GPGGA,(?<time>\d{6})(?:\.\d+)?,(?<north>[\d.]+),(?<side>[NS]),").groups(line)
    {
        it.time.len() + it.north.len() + it.side.len()
    } else {
        0
    }
}

#[unsafe(no_mangle)]
extern "C" fn main() -> ! {
    let top: *mut u32;
    // SAFETY: it only reads the stack pointer.
    unsafe { asm!("mov {}, sp", out(reg) top) };
    for depth in 1..=PAINTED_WORDS {
        // SAFETY: nothing lives below the stack pointer, and there are no interrupts.
        unsafe { top.sub(depth).write_volatile(PAINT) };
    }
    let lines: [(&[u8], usize); 6] = [
        (b"+CSQ: 21,99", 4),
        (b"+CREG: 2,1,0A3F", 6),
        (b"+CMTI: \"SM\",3", 3),
        (b"+CME ERROR: 10", 5),
        (b"$GPGGA,123519,4807.038,N,", 15),
        (b"+CSQ: 21", 0),
    ];
    for (line, expected) in lines {
        if fields(black_box(line)) != expected {
            exit(0);
        }
    }
    let mut depth = PAINTED_WORDS;
    // SAFETY: these words have been written above.
    while unsafe { top.sub(depth).read_volatile() } == PAINT {
        depth -= 1;
    }
    exit(depth.div_ceil(2))
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    exit(0)
}

/// Linux's system call, which lets `qemu-arm` run the bare program.
fn exit(status: usize) -> ! {
    // SAFETY: the call touches no memory and does not return.
    unsafe { asm!("movs r7, #1", "svc #0", in("r0") status, options(noreturn)) }
}
