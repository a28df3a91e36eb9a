/* What the RD6 and the RD5 have in common on Profibus, for their two descriptions. */
#pragma once

#include "base/i18n.h"
#include "model/model.h"

/* Seven words in, and seven out. */
#define RD6_ACTUATOR_CFG                                                                           \
    {                                                                                              \
        2,                                                                                         \
        {                                                                                          \
            0xD6, 0xE6                                                                             \
        }                                                                                          \
    }

/* The module "no param" is taken to have only the three reserved bytes. */
#define RD6_ACTUATOR_NO_PARAM                                                                      \
    {                                                                                              \
        RD6_PRM_USER + 3                                                                           \
    }

/* The first values of every reading. */
#define RD6_ACTUATOR_INPUTS                                                                        \
    {RD6_AREA_DP_INPUTS, 2, RD6_TYPE_U16, N_("Alarms"), RD6_FIELD_ALARMS},                         \
        {RD6_AREA_DP_INPUTS, 0, RD6_TYPE_U16, N_("States"), RD6_FIELD_STATES},                     \
    {                                                                                              \
        RD6_AREA_DP_INPUTS, 4, RD6_TYPE_I32, N_("Position"),                                       \
            RD6_FIELD_QUANTITY + RD6_QUANTITY_POSITION                                             \
    }

#define RD6_IN_CHANNEL(index, type, label, field)                                                  \
    {                                                                                              \
        RD6_AREA_DP_CHANNEL, index, RD6_TYPE_##type, label, RD6_FIELD_##field                      \
    }

#define RD6_ACTUATOR_COMMANDS 3
extern const Rd6Location rd6_actuator_commands[RD6_ACTUATOR_COMMANDS];

gboolean rd6_actuator_may_be(guint ident, const Rd6Bytes *cfg);
gboolean rd6_actuator_is_proved(const Rd6DpProfile *profile, const Rd6Bytes *prm,
                                const Rd6Bytes *diagnosis, const Rd6Bytes *inputs);

/* `bits` with the one at `from` moved to `to`. */
gint64 rd6_move_bit(gint64 bits, guint from, guint to);
