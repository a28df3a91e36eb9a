/* The journal beside a simulated unit, on the simulated clock and the real disk. */
#include "journal/journal.h"
#include "journal/reader.h"
#include "model/registry.h"
#include "support/rig.h"
#include "support/scratch.h"

#include <fcntl.h>
#include <glib/gstdio.h>

#ifdef G_OS_UNIX
#include <sys/wait.h>
#include <unistd.h>
#endif

typedef struct {
    Rig *rig;
    Rd6Journal *journal;
    char *folder;
    guint passed; /* of the rig's events */
} Fixture;

static void pass_events(Fixture *f)
{
    for (; f->passed < f->rig->events->len; f->passed++)
        rd6_journal_add_event(f->journal, &g_array_index(f->rig->events, Rd6Event, f->passed));
}

static void on_reading(Rig *rig, const Rd6Snapshot *snapshot)
{
    Fixture *f = rig->data;

    pass_events(f);
    rd6_journal_add_reading(f->journal, snapshot);
}

static void set_up(Fixture *f, gconstpointer data)
{
    f->folder = g_build_filename(scratch_folder(), g_test_get_path(), NULL);
    f->rig = rig_new();
    f->journal = rd6_journal_new(f->folder, f->rig->clock);
    f->rig->on_reading = on_reading;
    f->rig->data = f;
    rig_connect(f->rig);
    ASSERT_OK(rig_recover(f->rig, &error));
}

static void tear_down(Fixture *f, gconstpointer data)
{
    rig_free(f->rig);
    rd6_journal_free(f->journal);
    remove_tree(f->folder);
    g_free(f->folder);
}

static Rd6JournalView *read_own(Fixture *f)
{
    Rd6JournalKey key = rd6_journal_key(f->rig->now);

    pass_events(f);
    rd6_scribe_wait(rd6_journal_get_scribe(f->journal));
    return rd6_journal_read(f->folder, &key, 0);
}

static const Rd6JournalEntry *find(const Rd6JournalView *view, Rd6EventKind kind, guint subject)
{
    for (guint i = 0; i < view->entries->len; i++) {
        const Rd6JournalEntry *entry = view->entries->pdata[i];
        if (entry->event.kind == kind && entry->event.subject == subject)
            return entry;
    }
    return NULL;
}

static Rd6Span recall_span(const Rd6JournalView *view, Rd6EventKind kind, guint subject)
{
    const Rd6JournalEntry *entry = find(view, kind, subject);

    g_assert_nonnull(entry);

    g_autoptr(Rd6Capture) capture = rd6_journal_recall(entry, NULL);
    g_assert_nonnull(capture);

    Rd6Span span = rd6_trace_get_span(capture->trace);
    return (Rd6Span){span.from_us - capture->zero_us, span.to_us - capture->zero_us};
}

static void test_each_fault_has_its_readings(Fixture *f, gconstpointer data)
{
    rig_poll_for(f->rig, 15000);
    rig_sim(f->rig, "alarm overcurrent");
    rig_poll_for(f->rig, 15000);
    ASSERT_OK(rig_recover(f->rig, &error));
    rig_sim(f->rig, "jam on");
    g_assert_false(rig_move(f->rig, 50, NULL));
    rig_poll_for(f->rig, 15000);
    rig_sim(f->rig, "cable out");
    rig_poll_for(f->rig, 3000);

    g_autoptr(Rd6JournalView) view = read_own(f);
    g_assert_cmpuint(view->entries->len, ==, f->rig->events->len);
    g_assert_cmpuint(view->problems->len, ==, 0);

    Rd6Span alarm = recall_span(view, RD6_EVENT_ALARM_RAISED, RD6_ALARM_OVERCURRENT);
    g_assert_cmpfloat_with_epsilon((double)alarm.from_us, -10.05e6, 0.06e6);
    g_assert_cmpfloat_with_epsilon((double)alarm.to_us, 1.95e6, 0.06e6);
    g_assert_cmpint(recall_span(view, RD6_EVENT_STALL, 0).to_us, >, RD6_MS(1800));
    g_assert_cmpint(recall_span(view, RD6_EVENT_LINK_LOST, 0).from_us, <=, -RD6_MS(10000));
}

static void test_another_axis_gets_nothing(Fixture *f, gconstpointer data)
{
    Rd6JournalKey first = rd6_journal_key(f->rig->now);

    rig_poll_for(f->rig, 5000);
    rig_sim(f->rig, "cable out");
    rig_poll_for(f->rig, 1500);
    rig_sim(f->rig, "parameter preset 700; alarm overvoltage on; cable in");
    rig_poll_for(f->rig, 5000);

    g_autoptr(Rd6JournalView) own = read_own(f);
    g_autoptr(Rd6JournalView) other = rd6_journal_read(f->folder, &first, 0);
    g_assert_nonnull(find(other, RD6_EVENT_LINK_LOST, 0));
    g_assert_null(find(other, RD6_EVENT_ALARM_RAISED, RD6_ALARM_OVERVOLTAGE));
    g_assert_null(find(own, RD6_EVENT_LINK_LOST, 0));
    g_assert_cmpint(recall_span(own, RD6_EVENT_ALARM_RAISED, RD6_ALARM_OVERVOLTAGE).from_us, >,
                    -RD6_MS(1000));
}

static void test_moves_leave_the_alarm(Fixture *f, gconstpointer data)
{
    const int moves = 14000;

    rig_sim(f->rig, "alarm overcurrent");
    rig_poll_for(f->rig, 3000);
    for (int i = 1; i <= moves; i++) {
        Rd6Event move = {rig_now_us(f->rig) + RD6_MS(i), RD6_EVENT_MOVE, .value = i,
                         .model = f->rig->now->model, .epoch = f->rig->now->axis.epoch};
        rd6_journal_add_event(f->journal, &move);
    }

    g_autoptr(Rd6JournalView) view = read_own(f);
    const Rd6JournalEntry *last = view->entries->pdata[view->entries->len - 1];
    g_assert_cmpint(last->event.value, ==, moves);
    g_assert_cmpint(find(view, RD6_EVENT_MOVE, 0)->event.value, >, 1);
    g_assert_cmpuint(view->entries->len, >, moves / 2);
    g_assert_nonnull(find(view, RD6_EVENT_ALARM_RAISED, RD6_ALARM_OVERCURRENT)->readings);

    guint total = view->entries->len;
    rd6_journal_view_trim(view, 10);
    g_assert_cmpint(find(view, RD6_EVENT_MOVE, 0)->event.value, ==, moves - 9);
    g_assert_nonnull(find(view, RD6_EVENT_ALARM_RAISED, RD6_ALARM_OVERCURRENT));
    g_assert_cmpuint(view->entries->len + view->left_out, ==, total);
}

#ifdef G_OS_UNIX
static char *own_file(Fixture *f, const char *name)
{
    return g_build_filename(f->folder, rd6_journal_key(f->rig->now).text, name, NULL);
}

static void test_blocked_disk(Fixture *f, gconstpointer data)
{
    g_autofree char *pipe = own_file(f, "faults-00000002.log");
    char bytes[4096] = "";

    /* Opening a pipe that nobody reads blocks the journal's thread. */
    rd6_scribe_wait(rd6_journal_get_scribe(f->journal));
    g_assert_cmpint(mkfifo(pipe, 0600), ==, 0);
    rig_sim(f->rig, "alarm overcurrent");
    rig_poll_for(f->rig, 500);
    ASSERT_OK(rig_recover(f->rig, &error));
    rig_start_move(f->rig, 400000, 500);
    rig_halt(f->rig, FALSE);
    rig_assert_stays(f->rig);
    ASSERT_FAILS(rd6_journal_check(f->journal, TRUE, &error), RD6_ERROR_FILE, "does not respond");

    int fd = open(pipe, O_RDWR);
    g_remove(pipe);
    g_assert_cmpint(read(fd, bytes, sizeof bytes - 1), >, 0);
    ASSERT_HOLDS(bytes, "alarm-raised");
    while (!rd6_scribe_check(rd6_journal_get_scribe(f->journal), NULL))
        g_usleep(1000);

    g_autoptr(Rd6JournalView) view = read_own(f);
    g_assert_nonnull(find(view, RD6_EVENT_MOVE, 0));
    close(fd);
}

static void test_full_disk(Fixture *f, gconstpointer data)
{
    g_autofree char *full = own_file(f, "faults-00000002.log");

    rd6_scribe_wait(rd6_journal_get_scribe(f->journal));
    g_assert_cmpint(symlink("/dev/full", full), ==, 0);
    rig_sim(f->rig, "alarm overcurrent");
    rig_poll_for(f->rig, 500);
    ASSERT_FAILS(rd6_journal_check(f->journal, TRUE, &error), RD6_ERROR_FILE, "the disk is full");
    ASSERT_OK(rd6_journal_check(f->journal, TRUE, &error)); /* it is told once */

    g_remove(full);
    g_autoptr(Rd6JournalView) view = read_own(f);
    g_assert_nonnull(find(view, RD6_EVENT_ALARM_RAISED, RD6_ALARM_OVERCURRENT));
}

/* Two processes, whose lines also pass the end of a part. */
static void test_two_programs(void)
{
    g_autofree char *folder = g_build_filename(scratch_folder(), "shared", NULL);
    const int count = 1500;
    gint64 latest[2] = {0};
    int status;
    pid_t child = fork();
    Rd6Scribe *scribe = rd6_scribe_new(folder);

    for (int i = 1; i <= count; i++) {
        Rd6JournalEntry entry = {
            {RD6_MS(i), RD6_EVENT_MOVE, 0, child == 0, i, rd6_model_default()}};
        g_autofree char *line = rd6_journal_entry_to_line(&entry);
        rd6_scribe_add_line(scribe, "axis", RD6_JOURNAL_COMMANDS, line);
    }
    rd6_scribe_wait(scribe);
    rd6_scribe_end(scribe);
    if (child == 0)
        _exit(0);
    g_assert_cmpint(waitpid(child, &status, 0), ==, child);

    g_autoptr(Rd6JournalView) view = rd6_journal_read(folder, &(Rd6JournalKey){""}, 0);
    g_assert_cmpuint(view->problems->len, ==, 0);
    g_assert_cmpuint(view->entries->len, ==, 2 * count);
    for (guint i = 0; i < view->entries->len; i++) {
        const Rd6Event *event = &((Rd6JournalEntry *)view->entries->pdata[i])->event;
        g_assert_cmpint(event->value, ==, ++latest[event->before]);
    }
}
#endif

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
#define ADD(path, test) g_test_add("/journal/" path, Fixture, NULL, set_up, test, tear_down)
#ifdef G_OS_UNIX
    /* First, since a process may fork only before it has threads. */
    g_test_add_func("/journal/two-programs-write-at-once", test_two_programs);
    ADD("a-blocked-disk-delays-no-halt", test_blocked_disk);
    ADD("events-wait-while-the-disk-is-full", test_full_disk);
#endif
    ADD("each-fault-has-its-readings", test_each_fault_has_its_readings);
    ADD("another-axis-on-the-cable-gets-nothing-of-the-first", test_another_axis_gets_nothing);
    ADD("a-night-of-moves-is-bounded-and-leaves-the-alarm", test_moves_leave_the_alarm);
    return g_test_run();
}
