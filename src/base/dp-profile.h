/* How a type of Profibus slave is started, and how its data is laid out. Models state it and the
 * protocol follows it. Offsets into the parameters count from the first byte of Set_Prm. */
#pragma once

#include "base/bytes.h"
#include "base/location.h"

/* The maker's parameters follow these bytes of the standard. */
#define RD6_PRM_USER 7

/* The areas of Profibus, with what the address of a location is in each. */
enum {
    RD6_AREA_DP_INPUTS,    /* an offset in the cyclic inputs */
    RD6_AREA_DP_OUTPUTS,   /* an offset in the cyclic outputs; sent only under PC control */
    RD6_AREA_DP_CONTROL,   /* no address: PC control is kept by us, and lost with each start-up */
    RD6_AREA_DP_CHANNEL,   /* an index of the parameter channel in the cyclic data */
    RD6_AREA_DP_DIAGNOSIS, /* an offset in the diagnosis; written through its `prm_offset` */
    RD6_AREA_DP_PRESET,    /* an encoder's preset: its offset in the diagnosis, or 0 if none */
};

/* The channel lies at the same offsets in the inputs and the outputs. */
#define RD6_CHANNEL_NUMBER 8
#define RD6_CHANNEL_VALUE 9
#define RD6_CHANNEL_WRITE 0x80
#define RD6_CHANNEL_INDEX 0x3F

/* In an encoder's mode: class 2, with scaling. Without both, it counts at its own resolution. */
#define RD6_MODE_SCALED 0x0A
/* In its outputs: the other bits become the position. */
#define RD6_ENCODER_SET_PRESET 0x80000000U

typedef struct Rd6DpProfile Rd6DpProfile;

struct Rd6DpProfile {
    guint ident; /* 0 if it is not known */
    Rd6Bytes cfg;
    Rd6Bytes prm; /* that we start it with; the standard's bytes are zero here */

    /* Of a unit with a channel: an index that is harmless to read, that of the preset, and that of
     * the list which tells whether a written value was wrong. */
    guint idle_index, preset_index, wrong_list_index;
    /* Of an encoder: where its mode lies in the parameters, and the bits that we always set. */
    guint mode_offset, mode;

    /* Whether a slave that says this of itself may be of this type. */
    gboolean (*may_be)(guint ident, const Rd6Bytes *cfg);
    /* Fills in the parameters that leave the slave as its diagnosis shows it. May be NULL. */
    void (*prepare)(const Rd6DpProfile *profile, const Rd6Bytes *diagnosis, Rd6Bytes *prm);
    /* Whether a slave that was started with outputs of zero shows that we understand its data. */
    gboolean (*is_proved)(const Rd6DpProfile *profile, const Rd6Bytes *prm,
                          const Rd6Bytes *diagnosis, const Rd6Bytes *inputs);
    /* Between a value on the wire and the value that features know. Either may be NULL. */
    gint64 (*from_wire)(const Rd6Location *location, gint64 value);
    gint64 (*to_wire)(const Rd6Location *location, gint64 value);
};

/* What we may do as the master of one slave. Having one stands for the user's consent. */
typedef struct {
    const Rd6DpProfile *profile;
    /* Fails with the reason if a slave that says this is not the expected one. `cfg` is empty
     * if the ident number decides. */
    gboolean (*check)(gconstpointer expected, guint ident, const Rd6Bytes *cfg, GError **error);
    gconstpointer expected;
    gboolean has_ident; /* else the slave's own is used */
    guint ident;
    Rd6Bytes cfg, prm;
} Rd6DpPlan;

/* The value of a location that lies at `offset`. */
gint64 rd6_dp_get(const Rd6DpProfile *profile, const Rd6Location *location, const Rd6Bytes *data,
                  guint offset);
void rd6_dp_put(const Rd6DpProfile *profile, const Rd6Location *location, Rd6Bytes *data,
                guint offset, gint64 value);
guint rd6_dp_size(const Rd6Location *location);
