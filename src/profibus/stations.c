#include "profibus/stations.h"

#include "base/i18n.h"

static const struct {
    const char *key, *label;
} states[] = {
    [RD6_STATION_UNKNOWN] = {"unknown", N_("unknown")},
    [RD6_STATION_MASTER] = {"master", N_("master")},
    [RD6_STATION_MISSING] = {"missing", N_("does not answer")},
    [RD6_STATION_PRESENT] = {"present", N_("not in data exchange")},
    [RD6_STATION_EXCHANGING] = {"exchanging", N_("in data exchange")},
};

const char *rd6_station_state_key(Rd6StationState state)
{
    return states[state].key;
}

const char *rd6_station_state_label(Rd6StationState state)
{
    return _(states[state].label);
}

static void update(Rd6Stations *stations, guint address, Rd6StationState state, Rd6StationNews news)
{
    Rd6Station *station = &stations->at[address];

    news |= station->state != state ? RD6_STATION_NEW_STATE : 0;
    station->address = address;
    station->state = state;
    if (news != 0 && stations->changed != NULL)
        stations->changed(station, news, stations->data);
}

static Rd6StationNews keep(Rd6Bytes *kept, const Rd6Bytes *data, Rd6StationNews news)
{
    if (rd6_bytes_equal(kept, data))
        return 0;
    *kept = *data;
    return news;
}

static void keep_ident(Rd6Station *station, const Rd6Bytes *data, guint offset)
{
    station->has_ident = TRUE;
    station->ident = rd6_bytes_get(data, offset, 2);
}

static void hear_reply(Rd6Stations *stations, const Rd6Telegram *reply)
{
    const Rd6Telegram *request = &stations->request;
    Rd6Station *station = &stations->at[request->to];
    guint outcome = reply->code & RD6_DP_CODE;
    gboolean refused = outcome >= RD6_DP_USER_ERROR && outcome <= RD6_DP_SERVICE_CLOSED;
    Rd6StationState state = MAX(station->state, RD6_STATION_PRESENT);
    Rd6StationNews news = 0;

    if (reply->code & RD6_DP_FROM_MASTER) {
        state = RD6_STATION_MASTER;
    } else if ((request->code & RD6_DP_CODE) < RD6_DP_SEND_AND_ASK_LOW) {
        /* It is there, and no more is known. */
    } else if (refused) {
        state = request->to_sap == RD6_DP_NO_SAP ? RD6_STATION_PRESENT : state;
    } else if (request->to_sap == RD6_DP_NO_SAP) {
        state = RD6_STATION_EXCHANGING;
        station->cycles++;
        news = keep(&station->outputs, &request->data, RD6_STATION_NEW_DATA) |
               keep(&station->inputs, &reply->data, RD6_STATION_NEW_DATA);
    } else if (request->to_sap == RD6_DP_DIAGNOSIS && reply->data.length >= RD6_DIAG_BLOCKS) {
        state = rd6_dp_diagnosis_is_ready(&reply->data) ? state : RD6_STATION_PRESENT;
        news = keep(&station->diagnosis, &reply->data, RD6_STATION_NEW_DIAGNOSIS);
        keep_ident(station, &reply->data, RD6_DIAG_IDENT);
    } else if (request->to_sap == RD6_DP_SET_PRM && request->data.length >= RD6_PRM_USER &&
               !(request->data.bytes[RD6_PRM_FLAGS] & RD6_PRM_UNLOCK)) {
        station->prm = request->data;
        news = RD6_STATION_NEW_PRM;
        if (!station->has_ident)
            keep_ident(station, &request->data, RD6_PRM_IDENT);
    } else if (request->to_sap == RD6_DP_CHECK_CFG) {
        news = keep(&station->cfg, &request->data, RD6_STATION_NEW_CFG);
    } else if (request->to_sap == RD6_DP_GET_CFG) {
        news = keep(&station->cfg, &reply->data, RD6_STATION_NEW_CFG);
    }
    station->master = request->from;
    update(stations, request->to, state, news);
}

/* Masters ask every free address for its status, so silence to that says nothing new. */
static void miss_reply(Rd6Stations *stations)
{
    const Rd6Telegram *request = &stations->request;

    if ((request->code & RD6_DP_CODE) != RD6_DP_ASK_STATUS ||
        stations->at[request->to].state != RD6_STATION_UNKNOWN)
        update(stations, request->to, RD6_STATION_MISSING, 0);
}

void rd6_stations_hear(Rd6Stations *stations, const Rd6Telegram *telegram)
{
    gboolean waiting = stations->waiting;

    stations->waiting = FALSE;
    if (telegram == NULL || telegram->from == RD6_DP_BROADCAST)
        return;
    if (telegram->kind != RD6_TELEGRAM_TOKEN && !rd6_telegram_is_request(telegram)) {
        if (waiting &&
            (telegram->kind == RD6_TELEGRAM_ACKNOWLEDGE || telegram->from == stations->request.to))
            hear_reply(stations, telegram);
        return;
    }

    guint function = telegram->code & RD6_DP_CODE;
    if (waiting)
        miss_reply(stations);
    update(stations, telegram->from, RD6_STATION_MASTER, 0);
    stations->request = *telegram;
    stations->waiting = telegram->kind != RD6_TELEGRAM_TOKEN && telegram->to != RD6_DP_BROADCAST &&
                        function != RD6_DP_SEND && function != RD6_DP_SEND_LOW;
}
