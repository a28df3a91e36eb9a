/* The help texts of the parameters that several models have. */
#pragma once

#include "base/i18n.h"

#define RD6_HELP_DISTANCE_PER_REVOLUTION                                                           \
    N_("The pulses counted in one revolution of the shaft. "                                       \
       "After a change, set the zero again.")
#define RD6_HELP_POSITION_WINDOW                                                                   \
    N_("The largest distance from the target at which the axis is in position.")
#define RD6_HELP_POSITION_WINDOW_TIME                                                              \
    N_("How long the axis must stay in the position window before it is in position.")
#define RD6_HELP_MAX_FOLLOWING_ERROR N_("A larger following error stops the axis with an alarm.")
#define RD6_HELP_KP                                                                                \
    N_("Proportional gain. A higher value reduces the following error. Too high "                  \
       "a value makes the axis oscillate.")
#define RD6_HELP_KI                                                                                \
    N_("Integral gain. It removes a constant following error. Too high a value "                   \
       "causes overshoot.")
#define RD6_HELP_ACCELERATION N_("How quickly the speed rises at the start of a jog or a move.")
#define RD6_HELP_DECELERATION N_("How quickly the axis brakes. Stop uses this value too.")
#define RD6_HELP_POSITIVE_DELTA N_("Travel from the preset up to limit switch +.")
#define RD6_HELP_NEGATIVE_DELTA N_("Travel from the preset down to limit switch −.")
#define RD6_HELP_JOG_SPEED N_("Maximum speed of a jog.")
#define RD6_HELP_WORK_SPEED N_("Maximum speed of a move to a target.")
#define RD6_HELP_CODE_SEQUENCE                                                                     \
    N_("Facing the shaft, the position rises clockwise with 0 and counter-clockwise with 1. "      \
       "After a change, set the zero again.")
#define RD6_HELP_OFFSET                                                                            \
    N_("The encoder's count minus the position. The unit calculates it when the zero is set.")
#define RD6_HELP_PRESET N_("The value that the present position takes when the zero is set.")
#define RD6_HELP_JOG_STEP_LENGTH N_("The travel for one press of a jog button when Jog step is on.")
