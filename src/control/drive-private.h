/* The inside of a drive, shared by the files that make it up. */
#pragma once

#include "base/error.h"
#include "base/i18n.h"
#include "control/drive.h"
#include "control/standstill.h"
#include "link/link.h"

#include <stdatomic.h>

/* Long enough for the unit's watchdog to have tripped. */
#define RD6_WATCHDOG_SILENCE_US RD6_MS(RD6_WATCHDOG_MS + 200)

/* How long a unit may be deaf while it writes its flash. */
#define RD6_FLASH_PAUSE_US RD6_MS(4000)

/* Only word.c changes this. */
typedef struct {
    gboolean held;  /* we took PC control, or tried to, and owe a hand-back */
    gboolean taken; /* the unit has confirmed it */
    gboolean handing_back;
    guint16 wanted;
    gboolean unconfirmed;   /* the unit may hold something other than `wanted` */
    gboolean user_halt;     /* ... and that is a Stop or Emergency that the user asked for */
    guint jog_lease;        /* the lease under which a jog bit is set */
    gint64 blind_until_us;  /* until then a halt is sent even though the link is lost */
    gint64 repeat_until_us; /* until then the same halt again is taken for key repeat */
} Rd6Word;

typedef struct {
    GMutex mutex;
    guint number;
    Rd6Direction direction;
    gint64 expiry_us;
} Rd6Lease;

/* How the latest motion is going. */
typedef struct {
    gint64 began_us;
    gint64 deadline_us;     /* of a jog: 0 until it is released */
    gint64 unseen_until_us; /* until then the status word may not show that it has begun */
    gint64 outside_us;      /* the last time that the axis was not known to be in the window */
    gint64 running_us;      /* the last time that it was known to run */
    gint32 former_target;   /* before the latest retarget; else the target itself */
    gint32 origin;          /* where it began */
    gboolean target_left;   /* the unit may hold a target of ours that is not where it is */
} Rd6Tracking;

typedef enum {
    RD6_REQUEST_STOP = 1 << 0,
    RD6_REQUEST_EMERGENCY = 1 << 1,
} Rd6HaltRequest;

struct Rd6Drive {
    Rd6Clock *clock;
    Rd6Observer observer;
    Rd6Snapshot now;
    const char *problem_msgid; /* of now.problem, if that is a fixed text */

    /* Shared with other threads. */
    atomic_uint halt_requests;
    atomic_uint valid_ticket;
    Rd6Lease lease;

    guint ticket;
    GError *void_reason;

    Rd6Connector *connector;
    Rd6Link *link; /* NULL while closed or the port has gone */
    Rd6Health health;
    gboolean was_online;
    guint failures;        /* in a row */
    gint64 requested_us;   /* the latest request */
    gint64 answered_us;    /* the latest good reply */
    gint64 grace_until_us; /* the unit may be writing its flash */
    gint64 quiet_until_us; /* a lost link is left alone until then */
    gboolean missed_reading;
    gboolean reading_outdated; /* something was written since */
    gboolean must_identify;    /* the unit may have been off */
    gboolean control_in_doubt; /* something failed since PC control was last read */
    gboolean whole_readings;
    gint64 rate_since_us;
    guint rate_count;

    gint64 params_read_us;
    Rd6Params saved;
    Rd6ParamSet written;
    Rd6Word word;
    Rd6Tracking tracking;
    Rd6Standstill standstill;

    /* What this connection has shown of the unit. */
    struct {
        gboolean extra_unreadable; /* the PC control bit cannot be read back */
        gboolean extra_refused;    /* nor written */
        gboolean keeps_edges;      /* an edge bit stays up until we lower it */
        gboolean listened;         /* for another master */
        gboolean assumed;          /* to be an RD6, in spite of the values in `assumed_params` */
        Rd6Params assumed_params;
    } known;
    gint64 busy_since_us;
    guint16 provoked_alarms; /* that the command in progress may raise */
    gint64 provoked_until_us;
    gboolean wants_whole_reading;
};

/* drive.c */
gint64 rd6_drive_now_us(Rd6Drive *drive);
void rd6_drive_pause(Rd6Drive *drive, gint64 span_us);
void rd6_drive_publish(Rd6Drive *drive);
void rd6_drive_emit(Rd6Drive *drive, Rd6EventKind kind, guint subject, gint64 before, gint64 value);
/* Ends the motion that we follow and voids every ticket. */
void rd6_drive_interrupt(Rd6Drive *drive, Rd6Error code, const char *reason);
void rd6_drive_set_void_reason(Rd6Drive *drive, Rd6Error code, const char *reason);
/* The number of the lease that is good now, with its direction; or 0. */
guint rd6_drive_current_lease(Rd6Drive *drive, Rd6Direction *direction);

/* problem.c */
void rd6_drive_set_problem(Rd6Drive *drive, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* For a text without arguments, marked with N_(). */
void rd6_drive_set_fixed_problem(Rd6Drive *drive, const char *msgid);

/* exchange.c */
/* Brings the snapshot's `conflict` up to date, and halts an axis of ours when one begins. */
void rd6_exchange_note_conflict(Rd6Drive *drive);
/* One transaction, counted toward a lost link. */
gboolean rd6_exchange_once(Rd6Drive *drive, Rd6Request *request, Rd6Priority priority,
                           GError **error);
/* Whether a failed attempt may be followed by another; `attempts` counts them. */
gboolean rd6_exchange_may_retry(Rd6Drive *drive, const GError *cause, guint *attempts);
/* These let a halt go first, and retry. */
gboolean rd6_exchange_read(Rd6Drive *drive, Rd6Request *request, GError **error);
gboolean rd6_exchange_write(Rd6Drive *drive, guint address, Rd6Type type, gint64 value,
                            gboolean *in_doubt, GError **error);
void rd6_exchange_expect_flash_pause(Rd6Drive *drive);

/* connection.c */
void rd6_connection_lose(Rd6Drive *drive, const GError *cause);
/* Reads the device whole, and finds out what it is and who controls it. */
gboolean rd6_connection_identify(Rd6Drive *drive, GError **error);
/* One turn at getting the link back. TRUE if it brought a reading. */
gboolean rd6_connection_recover(Rd6Drive *drive, GError **error);

/* commands.c */
/* If one of `alarms` comes up within `span_us`, it is our own doing. */
void rd6_commands_provoke_alarms(Rd6Drive *drive, guint alarms, gint64 span_us);
/* Resets alarms of our own doing, unless there are others. What remains is in the snapshot. */
void rd6_commands_clear_own_alarms(Rd6Drive *drive);

/* polling.c */
/* Reads until the axis is seen to be stopped, or to move. */
gboolean rd6_polling_settle(Rd6Drive *drive, GError **error);
gint64 rd6_polling_sample_time_us(Rd6Drive *drive, const Rd6Request *inputs);
void rd6_polling_accept(Rd6Drive *drive, const Rd6Request *inputs, gint64 time_us);
/* Makes the snapshot's reading one of now, then checks `need` against it. */
gboolean rd6_polling_require(Rd6Drive *drive, Rd6Need need, GError **error);
/* Takes a reading, with retries. */
gboolean rd6_polling_read(Rd6Drive *drive, GError **error);

/* word.c: the one owner of the control word and of the PC control bit */
gboolean rd6_word_must_yield(gpointer data);
/* Folds requested halts and an ended lease into the wanted word. */
void rd6_word_take_requests(Rd6Drive *drive);
/* ... and has the unit confirm it. Nothing else goes on the wire before this succeeds. */
gboolean rd6_word_flush(Rd6Drive *drive, GError **error);
/* Levels only. A change that could allow motion needs a good ticket. */
gboolean rd6_word_change(Rd6Drive *drive, guint set, guint clear, GError **error);
gboolean rd6_word_jog(Rd6Drive *drive, guint lease, guint bit, GError **error);
/* Whether the snapshot shows that a command was carried out. */
typedef gboolean (*Rd6Effect)(Rd6Drive *drive);
/* Raises `bit` at most once, and lowers it again whatever happens. `effect` decides if the unit
 * does not show the bit; it is NULL for Save, which has none that can be read. */
gboolean rd6_word_pulse(Rd6Drive *drive, guint bit, Rd6Effect effect, GError **error);
/* Reads `count` registers of the command block, or all but the first if the unit refuses that. */
gboolean rd6_word_read_commands(Rd6Drive *drive, guint count, guint16 *commands, GError **error);
/* Makes Stop or Emergency the wanted word; the next flush sends it. */
void rd6_word_halt(Rd6Drive *drive, gboolean emergency);
/* Makes PC control, with Stop, the wanted state; the next flush sends it. */
void rd6_word_take(Rd6Drive *drive);
gboolean rd6_word_hand_back(Rd6Drive *drive, GError **error);
/* Reads the command block, and fails if the unit has dropped PC control. */
gboolean rd6_word_check_control(Rd6Drive *drive, GError **error);
void rd6_word_link_lost(Rd6Drive *drive);
/* While the link is lost: TRUE if it spent the turn on sending a halt. */
gboolean rd6_word_send_blind(Rd6Drive *drive);
/* After identification, with the command block as read; NULL if the device is no RD6. */
void rd6_word_reconcile(Rd6Drive *drive, const guint16 *commands);

/* motion.c */
/* A bit that starts motion has just gone on the wire. */
void rd6_motion_expect_start(Rd6Drive *drive);
/* Whether the reading came too soon after a start for its status word to prove standstill. */
gboolean rd6_motion_may_be_unseen(Rd6Drive *drive);
gboolean rd6_motion_stands(Rd6Drive *drive);
void rd6_motion_track(Rd6Drive *drive);
void rd6_motion_replan(Rd6Drive *drive);
/* Confirms Stop, and makes the place where the axis is its target. */
gboolean rd6_motion_withdraw_target(Rd6Drive *drive, GError **error);

/* machine-data.c */
void rd6_machine_data_accept(Rd6Drive *drive, const Rd6Params *params);
