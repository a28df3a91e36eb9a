/* A drive's life, and what other threads may ask of it: halts, jog leases and tickets. */
#include "control/drive-private.h"

#include "device/registry.h"

Rd6Drive *rd6_drive_new(Rd6Clock *clock, const Rd6Observer *observer)
{
    Rd6Drive *drive = g_new0(Rd6Drive, 1);

    drive->clock = clock;
    rd6_drive_set_model(drive, rd6_model_default());
    drive->now.settings = RD6_SETTINGS_FACTORY;
    if (observer != NULL)
        drive->observer = *observer;
    g_mutex_init(&drive->lease.mutex);
    return drive;
}

void rd6_drive_free(Rd6Drive *drive)
{
    rd6_drive_disconnect(drive, NULL);
    g_clear_error(&drive->void_reason);
    g_mutex_clear(&drive->lease.mutex);
    g_free(drive);
}

void rd6_drive_set_model(Rd6Drive *drive, const Rd6Model *model)
{
    drive->now.model = drive->now.params.model = drive->now.identity.model = model;
}

Rd6Clock *rd6_drive_get_clock(Rd6Drive *drive)
{
    return drive->clock;
}

gint64 rd6_drive_now_us(Rd6Drive *drive)
{
    return rd6_clock_now_us(drive->clock);
}

const Rd6Snapshot *rd6_drive_get_snapshot(Rd6Drive *drive)
{
    return &drive->now;
}

void rd6_drive_set_whole_readings(Rd6Drive *drive, gboolean whole)
{
    drive->whole_readings = whole;
}

void rd6_drive_publish(Rd6Drive *drive)
{
    if (drive->observer.changed != NULL)
        drive->observer.changed(&drive->now, drive->observer.data);
}

void rd6_drive_pause(Rd6Drive *drive, gint64 span_us)
{
    rd6_clock_sleep_until(drive->clock, rd6_drive_now_us(drive) + span_us);
}

void rd6_drive_emit(Rd6Drive *drive, Rd6EventKind kind, guint subject, gint64 before, gint64 value)
{
    Rd6Event event = {rd6_drive_now_us(drive), kind, subject, before, value, drive->now.model};

    if (drive->observer.event != NULL)
        drive->observer.event(&event, drive->observer.data);
}

gboolean rd6_drive_run(Rd6Drive *drive, Rd6Job job, gpointer data, GError **error)
{
    Rd6JobResult result;

    while ((result = job(drive, data, error)) == RD6_JOB_AGAIN)
        rd6_drive_poll(drive, NULL);
    return result == RD6_JOB_DONE;
}

/* The tickets go void before the request shows. So whoever finds a ticket good has not missed a
 * halt: it is still to be folded into the control word, after whatever they put there. */
static void request_halt(Rd6Drive *drive, Rd6HaltRequest request)
{
    atomic_fetch_add(&drive->valid_ticket, 1);
    atomic_fetch_or(&drive->halt_requests, request);
}

void rd6_drive_request_stop(Rd6Drive *drive)
{
    request_halt(drive, RD6_REQUEST_STOP);
}

void rd6_drive_request_emergency(Rd6Drive *drive)
{
    request_halt(drive, RD6_REQUEST_EMERGENCY);
}

guint rd6_drive_take_ticket(Rd6Drive *drive)
{
    return atomic_load(&drive->valid_ticket);
}

void rd6_drive_use_ticket(Rd6Drive *drive, guint ticket)
{
    drive->ticket = ticket;
}

void rd6_drive_set_void_reason(Rd6Drive *drive, Rd6Error code, const char *reason)
{
    g_clear_error(&drive->void_reason);
    drive->void_reason = g_error_new_literal(RD6_ERROR, (int)code, reason);
    drive->now.motion = RD6_MOTION_NONE;
}

void rd6_drive_interrupt(Rd6Drive *drive, Rd6Error code, const char *reason)
{
    atomic_fetch_add(&drive->valid_ticket, 1);
    rd6_drive_set_void_reason(drive, code, reason);
}

gboolean rd6_drive_check_ticket(Rd6Drive *drive, GError **error)
{
    if (drive->ticket == rd6_drive_take_ticket(drive))
        return TRUE;

    rd6_word_take_requests(drive);
    if (drive->void_reason == NULL)
        return rd6_fail(error, RD6_ERROR_STOPPED, _("Stopped."));
    g_propagate_error(error, g_error_copy(drive->void_reason));
    return FALSE;
}

void rd6_drive_lease_jog(Rd6Drive *drive, Rd6Direction direction)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&drive->lease.mutex);

    drive->lease.number++;
    drive->lease.direction = direction;
    drive->lease.expiry_us = rd6_drive_now_us(drive) + RD6_MS(RD6_JOG_LEASE_MS);
}

gboolean rd6_drive_renew_jog(Rd6Drive *drive)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&drive->lease.mutex);
    gint64 now_us = rd6_drive_now_us(drive);

    if (now_us >= drive->lease.expiry_us)
        return FALSE;
    drive->lease.expiry_us = now_us + RD6_MS(RD6_JOG_LEASE_MS);
    return TRUE;
}

void rd6_drive_end_jog(Rd6Drive *drive)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&drive->lease.mutex);

    drive->lease.expiry_us = 0;
}

guint rd6_drive_current_lease(Rd6Drive *drive, Rd6Direction *direction)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&drive->lease.mutex);

    if (direction != NULL)
        *direction = drive->lease.direction;
    return rd6_drive_now_us(drive) < drive->lease.expiry_us ? drive->lease.number : 0;
}
