/* One port and node of a machine, with a context of its own. It serves one axis, or several that
 * are visited with one cable. */
#pragma once

#include "gui/context.h"
#include "machine/machine.h"

#define RD6_TYPE_STATION (rd6_station_get_type())
G_DECLARE_FINAL_TYPE(Rd6Station, rd6_station, RD6, STATION, GObject)

typedef enum {
    RD6_BACKUP_UNKNOWN, /* the unit has not been read */
    RD6_BACKUP_MISSING,
    RD6_BACKUP_UNUSABLE,
    RD6_BACKUP_EQUAL,
    RD6_BACKUP_DIFFERS,
} Rd6BackupState;

typedef struct {
    Rd6Context *context;
    char *port; /* empty if the machine names none */
    Rd6Settings settings;
    guint present; /* RD6_NO_AXIS while we do not know which of the visited axes answers */
    gboolean connecting;
    GError *error; /* why the port is closed */
    Rd6BackupState backup;
    guint sightings; /* rises when one is saved */
} Rd6StationState;

/* `beside` is a station on the same port, or NULL. A station that `adopts` records the unit that it
 * first meets in the machine, with the name and mechanics that the unit is known by. */
Rd6Station *rd6_station_new(Rd6Workspace *workspace, const Rd6Machine *machine, guint axis,
                            Rd6Station *beside, gboolean adopts);
const Rd6StationState *rd6_station_get_state(Rd6Station *self);
gboolean rd6_station_is_on_port(Rd6Station *self, const Rd6Machine *machine, guint axis);
gboolean rd6_station_serves(Rd6Station *self, const Rd6Machine *machine, guint axis);

/* Does nothing while the port is open. On Profibus it only says that consent is needed. */
void rd6_station_connect(Rd6Station *self);
gboolean rd6_station_needs_consent(Rd6Station *self);
/* Connects such a station, once the user has agreed to `plan`. */
void rd6_station_become_master(Rd6Station *self, const Rd6DpPlan *plan);
/* Whether it gets most of the turns on its bus. */
void rd6_station_set_watched(Rd6Station *self, gboolean watched);

/* Brings the state up to date. `axis` is the first that it serves. It replaces `*machine` if the
 * file must follow the unit. */
void rd6_station_follow(Rd6Station *self, Rd6Machine **machine, guint axis);
/* The user's word on which axis answers; it holds until the connection is lost. */
void rd6_station_set_present(Rd6Station *self, const Rd6Machine *machine, guint axis);
/* Keeps what was last seen of a visited axis, and forgets which one it is. */
void rd6_station_end_visit(Rd6Station *self, const Rd6Machine *machine);
void rd6_station_forget_backup(Rd6Station *self);
