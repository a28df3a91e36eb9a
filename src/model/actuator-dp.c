#include "model/actuator-dp.h"

const Rd6Location rd6_actuator_commands[RD6_ACTUATOR_COMMANDS] = {
    {RD6_AREA_DP_CONTROL, 0, RD6_TYPE_U16, N_("PC control"), RD6_FIELD_PC_CONTROL},
    {RD6_AREA_DP_OUTPUTS, 0, RD6_TYPE_U16, N_("Control word"), RD6_FIELD_CONTROL_WORD},
    {RD6_AREA_DP_OUTPUTS, 4, RD6_TYPE_I32, N_("Target position"), RD6_FIELD_TARGET},
};

gboolean rd6_actuator_may_be(guint ident, const Rd6Bytes *cfg)
{
    static const Rd6Bytes ours = RD6_ACTUATOR_CFG;

    return rd6_bytes_equal(cfg, &ours);
}

/* The guides disagree on the order of the bytes, and in the other order "ready" would mean "load
 * the defaults and save". A control word of 0 is Emergency in both, and shows which is true. */
gboolean rd6_actuator_is_proved(const Rd6DpProfile *profile, const Rd6Bytes *prm,
                                const Rd6Bytes *diagnosis, const Rd6Bytes *inputs)
{
    return (rd6_bytes_get(inputs, 0, 2) & RD6_STATE_ALARM) &&
           (rd6_bytes_get(inputs, 2, 2) & RD6_ALARM_EMERGENCY);
}

gint64 rd6_move_bit(gint64 bits, guint from, guint to)
{
    return (bits & ~(gint64)from) | (bits & from ? to : 0);
}
