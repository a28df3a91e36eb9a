/* What the telegrams on a bus tell about its stations. */
#pragma once

#include "profibus/services.h"

typedef enum {
    RD6_STATION_UNKNOWN,
    RD6_STATION_MASTER,
    RD6_STATION_MISSING,    /* a master asks for it in vain */
    RD6_STATION_PRESENT,    /* a slave that answers */
    RD6_STATION_EXCHANGING, /* ... and is in data exchange */
} Rd6StationState;

/* The data are the latest that passed, and empty until then. */
typedef struct {
    guint address;
    Rd6StationState state;
    guint master; /* that last talked to this slave */
    gboolean has_ident;
    guint ident;
    Rd6Bytes diagnosis, cfg;
    Rd6Bytes prm; /* the whole of Set_Prm */
    Rd6Bytes inputs, outputs;
    guint64 cycles;
} Rd6Station;

typedef enum {
    RD6_STATION_NEW_STATE = 1 << 0,
    RD6_STATION_NEW_DIAGNOSIS = 1 << 1,
    RD6_STATION_NEW_PRM = 1 << 2, /* even if it is the same again, since the unit takes it anew */
    RD6_STATION_NEW_CFG = 1 << 3,
    RD6_STATION_NEW_DATA = 1 << 4,
} Rd6StationNews;

typedef void (*Rd6StationFunc)(const Rd6Station *station, Rd6StationNews news, gpointer data);

/* Begin with all zero; `changed` may stay so. */
typedef struct {
    Rd6StationFunc changed;
    gpointer data;
    Rd6Station at[RD6_DP_BROADCAST];

    gboolean waiting; /* `request` has had no reply */
    Rd6Telegram request;
} Rd6Stations;

/* Takes every telegram in turn, and NULL for bytes that are not one. */
void rd6_stations_hear(Rd6Stations *stations, const Rd6Telegram *telegram);

const char *rd6_station_state_key(Rd6StationState state);   /* for JSON */
const char *rd6_station_state_label(Rd6StationState state); /* translated */
