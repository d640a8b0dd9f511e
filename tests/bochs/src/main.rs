//! Runs the checks as the only program of an emulated PC. `scripts/targets bochs` boots it, and
//! looks for the line that says that they passed.

#![no_std]
#![no_main]

mod cases;
mod checks;

use core::arch::asm;
use core::fmt::{self, Arguments, Write};

use ofa::__private::{VectorLevel, limit_vector_level};

#[unsafe(no_mangle)]
#[unsafe(link_section = ".text.start")]
extern "C" fn start() -> ! {
    // Searches use the best level that there is. At a lower one, every check would pass too.
    assert_eq!(VectorLevel::available().last(), Some(VectorLevel::Avx512));
    limit_vector_level(VectorLevel::Avx512);
    exit(format_args!("passed: {} inputs", checks::check_all()))
}

#[panic_handler]
fn panic(panic: &core::panic::PanicInfo<'_>) -> ! {
    exit(format_args!("failed: {panic}"))
}

fn exit(message: Arguments<'_>) -> ! {
    let _ = writeln!(Port(CONSOLE), "\n{message}");
    loop {
        let _ = write!(Port(POWER), "Shutdown");
    }
}

/// An I/O port that Bochs listens on.
struct Port(u16);

const CONSOLE: u16 = 0xE9;
const POWER: u16 = 0x8900;

impl Write for Port {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        for byte in text.bytes() {
            // SAFETY: the program runs in ring 0, and neither port touches memory.
            unsafe { asm!("out dx, al", in("dx") self.0, in("al") byte, options(nomem, nostack)) }
        }
        Ok(())
    }
}
