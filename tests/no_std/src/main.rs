//! Runs the checks with no runtime. There is no global allocator, so the program would not build
//! if anything needed one.
//!
//! Nothing can be printed. A failed check exits with its line in `lib.rs` as the status.

#![no_std]
#![no_main]

#[unsafe(no_mangle)]
extern "C" fn main() -> ! {
    ofa_no_std::check_all();
    exit(0)
}

#[cfg(not(feature = "std"))]
#[panic_handler]
fn panic(panic: &core::panic::PanicInfo<'_>) -> ! {
    let line = panic.location().and_then(|location| u8::try_from(location.line()).ok());
    exit(line.unwrap_or(u8::MAX).into())
}

/// A prebuilt `core` refers to this, though nothing unwinds.
#[cfg(not(feature = "std"))]
#[unsafe(no_mangle)]
extern "C" fn rust_eh_personality() {}

#[cfg(not(target_os = "none"))]
#[cfg_attr(unix, link(name = "c"))]
#[cfg_attr(target_family = "wasm", link(wasm_import_module = "host"))]
unsafe extern "C" {
    safe fn exit(status: i32) -> !;
}

/// Linux's system call, which lets `qemu-arm` run the bare program.
#[cfg(all(target_os = "none", target_arch = "arm"))]
fn exit(status: i32) -> ! {
    // SAFETY: the call touches no memory and does not return.
    unsafe { core::arch::asm!("movs r7, #1", "svc #0", in("r0") status, options(noreturn)) }
}

/// Linux's system call, which lets the host run the bare program.
#[cfg(all(target_os = "none", target_arch = "x86_64"))]
fn exit(status: i32) -> ! {
    // SAFETY: the call touches no memory and does not return.
    unsafe { core::arch::asm!("syscall", in("eax") 60, in("edi") status, options(noreturn)) }
}
