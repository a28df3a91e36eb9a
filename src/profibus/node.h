/* One slave as locations that can be read and written. */
#pragma once

#include "bus/protocol.h"
#include "profibus/fdl.h"
#include "profibus/services.h"

typedef struct Rd6DpNode Rd6DpNode;

/* Sends nothing yet. */
Rd6DpNode *rd6_dp_node_new(Rd6Fdl *fdl, guint address, const Rd6DpPlan *plan);
/* Sets the slave's outputs to zero and releases it. */
void rd6_dp_node_free(Rd6DpNode *node);

/* Makes a cycle if the slave's watchdog needs one while we are busy with another slave. */
void rd6_dp_node_feed(Rd6DpNode *node);

gboolean rd6_dp_node_read(Rd6DpNode *node, Rd6Transfer *transfer, gboolean shares_bus,
                          GError **error);
gboolean rd6_dp_node_write(Rd6DpNode *node, Rd6Transfer *transfer, GError **error);
