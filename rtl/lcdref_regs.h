/* The register map of lcdref_wb and lcdref_axil. docs/rtl.md says what each bit does.
 *
 * Offsets are in bytes from the peripheral's base. Registers are 32 bits wide and little-endian;
 * the two windows also take byte accesses. */
#ifndef LCDREF_REGS_H
#define LCDREF_REGS_H

#define LCDREF_REG_ID 0x0000u /* read */
#define LCDREF_ID_VALUE 0x4C434401u

#define LCDREF_REG_SIZE 0x0004u /* read, in dots */
#define LCDREF_SIZE_WIDTH(size) (0xFFFFu & (size))
#define LCDREF_SIZE_HEIGHT(size) (0xFFFFu & ((size) >> 16))

#define LCDREF_REG_FEATURES 0x0008u /* read: how the peripheral was built */
#define LCDREF_FEATURE_T6963C 0x001u
#define LCDREF_FEATURE_TWO_CHIPS 0x002u
#define LCDREF_FEATURE_PARTIAL 0x004u
#define LCDREF_FEATURE_REFRESH 0x008u
#define LCDREF_FEATURE_READBACK 0x010u
#define LCDREF_FEATURE_RAW 0x020u
#define LCDREF_FEATURE_FB_READ 0x040u
#define LCDREF_FEATURE_TEXT 0x080u
#define LCDREF_FEATURE_FONT_6 0x100u
#define LCDREF_FEATURE_SERIAL 0x200u

#define LCDREF_REG_CONTROL 0x000Cu /* 0 after reset */
#define LCDREF_CONTROL_ENABLE 0x1u
#define LCDREF_CONTROL_SLEEP 0x2u
#define LCDREF_CONTROL_AUTO_UPDATE 0x4u /* update after every write to a window */
#define LCDREF_CONTROL_RAW_HOLD 0x8u    /* start no job, so that raw bytes stay together */

#define LCDREF_REG_ACTION 0x0010u /* write */
#define LCDREF_ACTION_UPDATE 0x1u
#define LCDREF_ACTION_REFRESH 0x2u

#define LCDREF_REG_STATUS 0x0014u /* read */
#define LCDREF_STATUS_READY 0x1u
#define LCDREF_STATUS_BUSY 0x2u
#define LCDREF_STATUS_RAW_BUSY 0x4u

#define LCDREF_REG_CONTRAST 0x0018u   /* 0 to 63 */
#define LCDREF_REG_INVERSE 0x001Cu    /* 0 or 1 */
#define LCDREF_REG_START_LINE 0x0020u /* 0 to 63 */

#define LCDREF_REG_IRQ_ENABLE 0x0024u
#define LCDREF_REG_IRQ_STATUS 0x0028u /* write 1 to clear */
#define LCDREF_IRQ_DONE 0x1u
#define LCDREF_IRQ_RAW_DONE 0x2u
#define LCDREF_IRQ_REPAIR 0x4u
#define LCDREF_IRQ_TIMEOUT 0x8u

/* Write a byte ORed with an operation and, on two chips, with whom it is for; a write while
 * LCDREF_STATUS_RAW_BUSY is set is a bus error. Reads as the last byte that the display gave. */
#define LCDREF_REG_RAW 0x002Cu
#define LCDREF_RAW_COMMAND 0x000u
#define LCDREF_RAW_WRITE 0x100u
#define LCDREF_RAW_STATUS 0x200u
#define LCDREF_RAW_READ 0x300u
#define LCDREF_RAW_MASTER 0x400u
#define LCDREF_RAW_SLAVE 0x800u

#define LCDREF_REG_REPAIRS 0x0030u /* read: 16 bits, wrapping */

/* Dot (x, y) is bit y % 8 of the byte at LCDREF_REG_FRAME(y / 8, x). */
#define LCDREF_REG_FRAME(page, column) (0x1000u + 0x100u * (page) + (column))

/* A character is its ASCII code minus 0x20. */
#define LCDREF_REG_TEXT(row, cell) (0x2000u + 0x100u * (row) + (cell))

/* The bytes of address space that the peripheral decodes. */
#define LCDREF_REG_SPAN 0x4000u

#endif
