/* One port and one protocol, shared by the units on it. The bus sends halts first, keeps the
 * watchdogs fed, gives each unit its turns, and passes on the record of the frames. It does not
 * know what the values mean. A bus and its members belong to one thread. */
#pragma once

#include "bus/member.h"
#include "bus/protocol.h"

/* The port is opened when the first member asks for it. */
Rd6Bus *rd6_bus_new(const Rd6Protocol *protocol, Rd6Connector *connector,
                    const Rd6Settings *settings);
Rd6Bus *rd6_bus_ref(Rd6Bus *bus);
void rd6_bus_unref(Rd6Bus *bus);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Rd6Bus, rd6_bus_unref)

const Rd6Protocol *rd6_bus_get_protocol(Rd6Bus *bus);
const Rd6Settings *rd6_bus_get_settings(Rd6Bus *bus);
const char *rd6_bus_get_port(Rd6Bus *bus);
const Rd6Health *rd6_bus_get_health(Rd6Bus *bus);
guint rd6_bus_count_members(Rd6Bus *bus);
/* Whether all members can be served in time only if their readings are short. */
gboolean rd6_bus_is_crowded(Rd6Bus *bus);
/* Whether a member has listened for a second or more since the port was opened, and was alone. */
gboolean rd6_bus_was_heard_out(Rd6Bus *bus);

/* Gives one turn to the member that has waited longest for its rank. It always takes some time. */
void rd6_bus_poll(Rd6Bus *bus);

/* --- For members. Each holds a reference to its bus. --- */

/* Fails with RD6_ERROR_INVALID if the node address has a member already. */
Rd6BusMember *rd6_bus_join(Rd6Bus *bus, guint node, const Rd6BusMemberOps *ops, gpointer data,
                           GError **error);
/* The last member to leave closes the port. */
void rd6_bus_leave(Rd6BusMember *member);

/* Opens the port, unless it is open. A network's failure to connect shows in the next transfer. */
gboolean rd6_bus_open(Rd6Bus *bus, GError **error);
/* Waits a moment for a network port's connection. TRUE while it has neither come nor failed. */
gboolean rd6_bus_is_still_opening(Rd6Bus *bus);
/* Closes a network port over which no unit has answered for some time. Its other end may be gone
 * without a word, and only a new connection can tell. */
void rd6_bus_drop_stale_connection(Rd6Bus *bus);
/* NULL while the port is closed or has gone. */
Rd6Link *rd6_bus_get_link(Rd6Bus *bus);

/* These serve the other members' halts and watchdogs first, and give way to any that come up. A
 * transfer that has given way fails with RD6_ERROR_STOPPED, and may be tried again at once. */
gboolean rd6_bus_transfer(Rd6BusMember *member, gboolean writes, Rd6Transfer *transfer,
                          GError **error);
gboolean rd6_bus_listen(Rd6BusMember *member, gint64 span_us, GError **error);
/* Sends nothing to this member's unit for `span_us`. */
void rd6_bus_pause(Rd6BusMember *member, gint64 span_us);
