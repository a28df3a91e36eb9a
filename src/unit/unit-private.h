/* The parts of a unit, each of which uses only those before it. They are put together in
 * assembly.c, and driven by the commands in motion.c and the files named *commands.c. */
#pragma once

#include "unit/edge.h"
#include "unit/unit.h"

struct Rd6Unit {
    Rd6Requests requests;
    Rd6Status status;
    Rd6Recognizer recognizer;
    Rd6ParamStore params;
    Rd6OwnAlarms own_alarms;
    Rd6Channel channel;
    Rd6CommandBlock command_block;
    Rd6Intent intent;
    Rd6ControlWord control_word;
    Rd6Tracker tracker;
    Rd6Readings readings;
    Rd6Identifier identifier;
    Rd6Edges edges;
    const Rd6Protocol *protocol;
    Rd6DpPlan plan; /* its `profile` is NULL without one */
    gboolean is_watched;
};
