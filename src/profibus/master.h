/* The services of a DP-V0 master, for one slave at a time.
 *
 * Beside the errors of rd6_fdl_request(), these fail with RD6_ERROR_EXCEPTION if the slave refuses
 * a request, and with RD6_ERROR_REFUSED if it cannot be ours. */
#pragma once

#include "profibus/fdl.h"
#include "profibus/services.h"

/* Without a request for this long, a slave that we started sets its outputs to zero. */
#define RD6_DP_WATCHDOG_MS 500

/* A slave needs some telegrams, to any address, before it has found the baud rate. */
#define RD6_DP_RATE_SEARCH_MS 2000

typedef struct {
    Rd6Fdl *fdl;
    guint node;
    guint timeout_ms;
} Rd6DpSlave;

/* --- These change nothing in the slave. --- */

/* Asks until it answers, for at most `patience_ms`; 0 asks once. */
gboolean rd6_dp_find(const Rd6DpSlave *slave, guint patience_ms, GError **error);
gboolean rd6_dp_read_diagnosis(const Rd6DpSlave *slave, Rd6Bytes *diagnosis, GError **error);
gboolean rd6_dp_read_cfg(const Rd6DpSlave *slave, Rd6Bytes *cfg, GError **error);

/* Finds the slave, and fails if it is not what `plan` expects. */
gboolean rd6_dp_recognise(const Rd6DpSlave *slave, const Rd6DpPlan *plan, guint patience_ms,
                          Rd6Bytes *diagnosis, GError **error);

/* --- As its master --- */

typedef struct {
    guint ident;
    Rd6Bytes user_prm, cfg;
} Rd6DpStartup;

/* Brings the slave into data exchange, with its watchdog on. Sends no parameters to a slave that
 * has another ident or belongs to another master. `diagnosis` is the last one that was read. */
gboolean rd6_dp_start(const Rd6DpSlave *slave, const Rd6DpStartup *startup, Rd6Bytes *diagnosis,
                      GError **error);

typedef struct {
    Rd6Bytes outputs;
    guint input_length;
    gboolean urgent; /* see Rd6FdlRequest */

    Rd6Bytes inputs;
    gboolean has_news; /* the diagnosis has changed */
    gboolean has_left; /* the slave is no longer in data exchange, which failed this cycle */
} Rd6DpCycle;

/* One cycle. Success means that the slave has accepted the outputs. */
gboolean rd6_dp_exchange(const Rd6DpSlave *slave, Rd6DpCycle *cycle, GError **error);

/* Frees the slave for another master. */
gboolean rd6_dp_release(const Rd6DpSlave *slave, const Rd6DpStartup *startup, GError **error);

/* For a slave without a master. Succeeds once it answers at `address`, which must be free. */
gboolean rd6_dp_set_address(const Rd6DpSlave *slave, guint address, GError **error);
