/* What a unit shows to the outside: its snapshot, its events, and why its work was interrupted.
 * Each other part of the unit fills in the fields of the snapshot that are about its own job. */
#pragma once

#include "base/error.h"
#include "unit/observer.h"
#include "unit/requests.h"

typedef struct {
    Rd6Snapshot now;
    Rd6Requests *requests;
    Rd6Clock *clock;
    Rd6Observer observer;
    const char *problem_msgid; /* of now.problem, if that is a fixed text */
    guint ticket;              /* under which the present command acts */
    GError *void_reason;
    Rd6InterruptHook hook;
    gpointer hook_data;
    gboolean in_haste; /* see rd6_unit_set_haste() */
} Rd6Status;

void rd6_status_init(Rd6Status *self, Rd6Requests *requests, const Rd6Observer *observer);
void rd6_status_clear(Rd6Status *self);
/* Forgets all that the snapshot says. */
void rd6_status_reset(Rd6Status *self, const Rd6Model *model, const Rd6Settings *settings,
                      const char *port);

gint64 rd6_status_now_us(Rd6Status *self);
gboolean rd6_status_allows(Rd6Status *self, Rd6Need need, GError **error);

void rd6_status_publish(Rd6Status *self);
void rd6_status_publish_reading(Rd6Status *self);
void rd6_status_publish_frame(Rd6Status *self, const Rd6Frame *frame);
void rd6_status_emit(Rd6Status *self, Rd6EventKind kind, guint subject, gint64 before,
                     gint64 value);

void rd6_status_set_problem(Rd6Status *self, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* For a text without arguments, marked with N_(). It can follow a change of language. */
void rd6_status_set_fixed_problem(Rd6Status *self, const char *msgid);
void rd6_status_clear_problem(Rd6Status *self);
void rd6_status_translate_problem(Rd6Status *self);

/* Ends the motion that we follow, and says why the tickets are void. */
void rd6_status_explain_void(Rd6Status *self, Rd6Error code, const char *reason);
/* The same, and makes them void. */
void rd6_status_interrupt(Rd6Status *self, Rd6Error code, const char *reason);
/* Fails with what made the ticket in use void. */
gboolean rd6_status_check_ticket(Rd6Status *self, GError **error);
