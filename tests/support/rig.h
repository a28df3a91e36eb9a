/* A unit on a simulated line and a simulated clock, with a record of all that it did.
 * With RD6_TEST_FRAMES set, each frame and simulator command is printed. */
#pragma once

#include "base/error.h"
#include "sim/sim.h"
#include "unit/unit.h"

typedef struct Rig Rig;

struct Rig {
    Rd6Clock *clock;
    Rd6Sim *sim;
    Rd6Connector *connector;
    Rd6Unit *unit;
    const Rd6Snapshot *now;
    GArray *frames; /* Rd6Frame */
    GArray *events; /* Rd6Event */

    /* Stand in for another thread that acts in the middle of a call. */
    void (*on_frame)(Rig *rig, const Rd6Frame *frame);
    void (*on_reading)(Rig *rig, const Rd6Snapshot *snapshot);
    gpointer data;
};

/* A Profibus unit at node 1, just switched on: not connected, connected, or ready to move. */
Rig *rig_new(void);
Rig *rig_new_connected(void);
Rig *rig_new_ready(void);
/* Connected to a unit that has first been given these commands; and a Profibus unit, ready. */
Rig *rig_new_after(Rd6InterfaceCode code, const char *commands);
Rig *rig_new_ready_after(const char *commands);
/* Not connected, with units at these nodes. */
Rig *rig_new_bus(const guint8 *nodes, gsize count, Rd6InterfaceCode code);
void rig_free(Rig *rig);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Rig, rig_free)

/* Asserts that a call which takes `&error` last succeeds, or fails with this RD6_ERROR code and a
 * message that holds `words`. */
#define ASSERT_OK(call)                                                                            \
    G_STMT_START                                                                                   \
    {                                                                                              \
        g_autoptr(GError) error = NULL;                                                            \
        gboolean succeeded = (call);                                                               \
        g_assert_no_error(error);                                                                  \
        g_assert_true(succeeded);                                                                  \
    }                                                                                              \
    G_STMT_END
#define ASSERT_FAILS(call, code, words)                                                            \
    G_STMT_START                                                                                   \
    {                                                                                              \
        g_autoptr(GError) error = NULL;                                                            \
        gboolean succeeded = (call);                                                               \
        g_assert_error(error, RD6_ERROR, code);                                                    \
        g_assert_false(succeeded);                                                                 \
        ASSERT_HOLDS(error->message, words);                                                       \
    }                                                                                              \
    G_STMT_END
#define ASSERT_HOLDS(text, words) assert_holds(text, words, __FILE__, __LINE__)
void assert_holds(const char *text, const char *words, const char *file, int line);

void rig_connect(Rig *rig);
/* Commands of the simulator, separated by semicolons. */
void rig_sim(Rig *rig, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* Commands that turn on a random half of the simulator's quirks, and delays to go with them. */
char *rig_random_quirks(GRand *rand);
Rd6SimTruth rig_truth(Rig *rig);
/* The user asks again, after a halt, an alarm or a lost link. */
void rig_ask(Rig *rig);
gint64 rig_now_us(Rig *rig);
void rig_poll_for(Rig *rig, guint span_ms);
/* Starts a move and follows it to its end. */
gboolean rig_move(Rig *rig, gint64 target, GError **error);
/* Starts a move and polls for `span_ms`, after which the axis must still be moving. */
void rig_start_move(Rig *rig, gint64 target, guint span_ms);
/* Asks for Stop or Emergency, waits for standstill, and lets the user ask again. */
void rig_halt(Rig *rig, gboolean emergency);
/* Holds a jog for `span_ms` and follows it to its end. */
gboolean rig_jog(Rig *rig, Rd6Direction direction, guint span_ms, GError **error);
gboolean rig_step(Rig *rig, Rd6Direction direction, GError **error);
/* What a technician does after an alarm: take PC control, release the emergency and reset. */
gboolean rig_recover(Rig *rig, GError **error);
/* Polls for three seconds, in which the shaft must not turn. */
void rig_assert_stays(Rig *rig);

/* "01 04 00 …" */
char *rig_hex(const Rd6Frame *frame);
/* The requests since frame number `from` that write, each without its CRC and on a line. */
char *rig_writes(Rig *rig, guint from);
guint rig_count_frames(Rig *rig, Rd6FrameKind kind);
guint rig_count_events(Rig *rig, Rd6EventKind kind);
