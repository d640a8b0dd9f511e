# A boot sector that goes from real mode straight to long mode, turns on the registers of AVX-512,
# reads the program from the next SECTORS sectors of the disk, and calls it.

    .intel_syntax noprefix

    .set PROGRAM, 0x400000          # as in link.ld; the stack grows down from it
    .set PML4, 0x1000
    .set PDPT, 0x2000
    .set DIRECTORY, 0x3000
    .set WRITABLE, 3                # and present
    .set HUGE, 0x80

    .code16
    .globl _start
_start:
    cli
    cld
    xor ax, ax
    mov ds, ax
    mov es, ax

    in al, 0x92                     # the A20 line
    or al, 2
    out 0x92, al

    # Map the first GiB to itself, in pages of 2 MiB.
    mov di, PML4
    mov cx, 3 * 4096
    xor al, al
    rep stosb
    mov word ptr [PML4], PDPT | WRITABLE
    mov word ptr [PDPT], DIRECTORY | WRITABLE
    mov di, DIRECTORY
    mov eax, HUGE | WRITABLE
    mov cx, 512
1:  mov [di], eax
    add eax, 2 << 20
    add di, 8
    loop 1b
    mov eax, PML4
    mov cr3, eax

    mov eax, 1 << 5 | 1 << 9 | 1 << 18  # PAE, OSFXSR and OSXSAVE
    mov cr4, eax
    mov ecx, 0xC0000080             # EFER
    rdmsr
    or eax, 1 << 8                  # long mode
    wrmsr
    lgdt [gdt_pointer]
    mov eax, 1 << 31 | 1 << 1 | 1   # paging, a real FPU and protection
    mov cr0, eax
    ljmp 8, offset long_mode

    .code64
long_mode:
    xor ecx, ecx
    xor edx, edx
    mov eax, 0xE7                   # XCR0: x87, SSE, AVX, the masks and both parts of ZMM
    xsetbv

    # The BIOS is out of reach by now, so this asks the first ATA disk itself.
    mov edi, PROGRAM
    mov ebx, 1
next_sector:
    mov dx, 0x1F2                   # how many
    mov al, 1
    out dx, al
    mov eax, 0xE0000000             # by its number, and not by cylinder and head
    or eax, ebx
    .rept 4                         # which, a byte at a time
    inc dx
    out dx, al
    shr eax, 8
    .endr
    inc dx
    mov al, 0x20                    # read
    out dx, al
1:  in al, dx
    and al, 0x88                    # busy, and has data
    cmp al, 0x08
    jne 1b
    mov dx, 0x1F0
    mov ecx, 256
    rep insw
    inc ebx
    cmp ebx, SECTORS
    jbe next_sector

    mov esp, PROGRAM
    mov eax, PROGRAM
    call rax

    .balign 8
gdt:
    .quad 0
    .quad 0x00209A0000000000        # 64-bit code
gdt_pointer:
    .word gdt_pointer - gdt - 1
    .long gdt

    .org 510
    .word 0xAA55
