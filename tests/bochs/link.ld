/* One flat image that begins with its entry point. Nothing would clear a .bss, so that is data. */
ENTRY(start)
SECTIONS {
    . = 0x400000;
    .text : { KEEP(*(.text.start)) *(.text .text.*) }
    .rodata : { *(.rodata .rodata.*) }
    .data : { *(.data .data.* .got .got.* .bss .bss.*) }
    /DISCARD/ : { *(.eh_frame .eh_frame_hdr .note.*) }
}
