/* The simulated twin of a model on each protocol, as the demo and rd6-sim offer it. */
#pragma once

#include "sim/sim.h"

typedef struct {
    const char *label; /* untranslated */
    const char *command;
} Rd6SimEvent;

typedef struct {
    const char *become;    /* the command; NULL for the RD6 that each unit is at first */
    gboolean names_model;  /* that command takes the model's key */
    gboolean takes_alarms; /* the command "alarm" raises those of the model */
    Rd6SimEvent events[5]; /* what can happen to it; ends with a NULL label */
} Rd6SimTwin;

const Rd6SimTwin *rd6_sim_twin(Rd6ProtocolId protocol);

/* Makes every unit the twin of `model`. The PLC, if there is to be one, talks to them all. */
void rd6_sim_become(Rd6Sim *sim, const Rd6Model *model, Rd6ProtocolId protocol, gboolean with_plc);
