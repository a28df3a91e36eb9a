/* Where a value lies in a unit. Models state it and protocols follow it, so neither has to know the
 * other. */
#pragma once

#include <glib.h>

typedef enum {
    RD6_PROTOCOL_MODBUS,
    RD6_PROTOCOL_PROFIBUS,
    RD6_PROTOCOL_ANSI,
    RD6_N_PROTOCOLS,
} Rd6ProtocolId;

/* The areas of Modbus. */
enum {
    RD6_AREA_INPUT,
    RD6_AREA_HOLDING,
};

typedef enum {
    RD6_TYPE_U16,
    RD6_TYPE_I16,
    RD6_TYPE_U32,
    RD6_TYPE_I32,
    RD6_TYPE_I8_HIGH, /* half of a word; in a block, the low half follows the high half */
    RD6_TYPE_I8_LOW,
    RD6_TYPE_BIT_0,   /* only the lowest bit of a byte */
    RD6_TYPE_DECIMAL, /* text on the wire, and an Rd6Decimal as a value */
} Rd6Type;

typedef struct {
    guint area; /* the protocol's own */
    guint address;
    Rd6Type type;
    const char *label; /* untranslated, for messages and the monitor; see rd6_location_label() */
    guint field;       /* what the value means to the model; a protocol ignores it */
    guint prm_offset;  /* on Profibus, of a value that is written by starting the unit anew */
    guint state;       /* the bit of the states that a value other than 0 sets; or 0 */
} Rd6Location;

/* Values that travel together. */
typedef struct {
    const Rd6Location *locations;
    guint count; /* at most RD6_MAX_VALUES */
} Rd6Block;

#define RD6_MAX_VALUES 32

/* `count` of a block's values, from the one at index `first`. */
static inline Rd6Block rd6_block_part(Rd6Block block, guint first, guint count)
{
    return (Rd6Block){block.locations + first, count};
}

/* Values as 16-bit words. Of two words, the high one comes first. Encoding half of a word leaves
 * the other half as it is. */
guint rd6_type_words(Rd6Type type);
gint64 rd6_type_decode(Rd6Type type, const guint16 *words);
void rd6_type_encode(Rd6Type type, gint64 value, guint16 *words);

/* The same for a block in order of address. words[0] is the word at its first location. */
guint rd6_block_words(Rd6Block block);
void rd6_block_decode(Rd6Block block, const guint16 *words, gint64 *values);
void rd6_block_encode(Rd6Block block, const gint64 *values, guint16 *words);
