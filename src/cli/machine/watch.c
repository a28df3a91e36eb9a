/* machine watch: the readings of all axes, through whatever faults pass. */
#include "cli/machine/commands.h"

#include "base/awake.h"
#include "base/error.h"
#include "base/i18n.h"
#include "cli/describe.h"
#include "cli/machine/units.h"
#include "cli/output.h"
#include "cli/table.h"
#include "machine/overview.h"

#define MAX_DURATION_S 1e9
#define TIME_WIDTH 9
#define POSITION_WIDTH 18

typedef struct {
    CliMachine *self;
    gint64 count, duration_us; /* the limits */
    gint64 start_us, printed;
    glong name_width;
    gboolean is_lost[RD6_MACHINE_MAX_AXES];
    gboolean skipped[RD6_MACHINE_MAX_AXES]; /* a reading since the last one printed */
} Watch;

static void print_json(const char *name, const Rd6Snapshot *snapshot, gboolean after_gap)
{
    g_autoptr(CliJson) json = cli_json_new_object();

    cli_json_string(json, "axis", name);
    cli_json_add_reading(json, snapshot);
    if (after_gap)
        cli_json_boolean(json, "after_gap", TRUE);
    cli_json_print(json);
}

static void print_text(Watch *watch, guint axis, const Rd6Snapshot *snapshot)
{
    const Rd6Machine *machine = watch->self->machine;
    g_auto(Rd6AxisOverview) row = rd6_axis_overview(machine, axis, snapshot);
    g_autoptr(GString) line = g_string_new(NULL);
    double time_s = (double)(snapshot->reading.time_us - watch->start_us) / G_USEC_PER_SEC;

    cli_append_padded(line, rd6_fixed_text(time_s, 3).text, TIME_WIDTH, TRUE);
    cli_append_padded(g_string_append(line, "  "), machine->axes[axis].name, watch->name_width,
                      FALSE);
    cli_append_padded(g_string_append(line, "  "), row.position, POSITION_WIDTH, TRUE);
    g_string_append_printf(line, "  %s", row.state);
    if (snapshot->reading.alarms != 0)
        g_string_append_printf(line, "  %s", row.alarms);
    cli_print("%s", line->str);
}

static void on_reading(guint axis, const Rd6Snapshot *snapshot, gpointer data)
{
    Watch *watch = data;

    if (axis == RD6_NO_AXIS || watch->printed >= watch->count)
        return;

    gboolean after_gap = watch->skipped[axis] || snapshot->reading.after_gap;
    /* Keeping readings for a reader that has stalled would use memory without end. */
    watch->skipped[axis] = cli_output_is_congested();
    if (watch->skipped[axis])
        return;
    if (cli_wants_json(watch->self->cli))
        print_json(watch->self->machine->axes[axis].name, snapshot, after_gap);
    else
        print_text(watch, axis, snapshot);
    watch->printed++;
}

/* Each change is told once, however long it lasts. */
static void on_changed(guint axis, const Rd6Snapshot *snapshot, gpointer data)
{
    Watch *watch = data;
    gboolean is_lost = snapshot->link != RD6_LINK_ONLINE;

    cli_machine_check_journals(watch->self, FALSE);
    if (axis == RD6_NO_AXIS || is_lost == watch->is_lost[axis] || cli_output_is_congested())
        return;
    watch->is_lost[axis] = is_lost;
    cli_message("%s: %s", watch->self->machine->axes[axis].name,
                is_lost ? snapshot->problem : _("The unit answers again."));
}

static gboolean is_over(gpointer data)
{
    const Watch *watch = data;

    return watch->printed >= watch->count ||
           rd6_clock_now_us(rd6_clock_real()) - watch->start_us >= watch->duration_us ||
           !cli_check_interrupt(watch->self->cli, NULL) || cli_output_is_closed();
}

/* Notes which axes do not answer, and gives the number of those that do. */
static guint take_stock(Watch *watch, GError **lost)
{
    Rd6MachineState state = rd6_fleet_get_state(watch->self->fleet);
    guint answering = 0;

    for (guint axis = 0; axis < watch->self->machine->n_axes; axis++) {
        g_autoptr(GError) cause = NULL;
        watch->is_lost[axis] =
            state[axis] != NULL && !rd6_snapshot_allows(state[axis], RD6_NEED_ONLINE, &cause);
        answering += state[axis] != NULL && !watch->is_lost[axis];
        watch->name_width =
            MAX(watch->name_width, g_utf8_strlen(watch->self->machine->axes[axis].name, -1));
        if (lost != NULL)
            rd6_machine_add_problem(watch->self->machine, axis, cause, lost);
    }
    return answering;
}

gboolean cli_machine_watch(Cli *cli, GError **error)
{
    g_autoptr(CliMachine) self = cli_machine_load(cli, error);
    g_autoptr(GError) cause = NULL;
    Watch watch = {self, G_MAXINT64, G_MAXINT64};

    cli_accept_interrupt(cli);
    if (self == NULL || !cli_option_integer(cli, "count", 1, G_MAXINT32, &watch.count, error) ||
        !cli_option_seconds(cli, "duration", MAX_DURATION_S, &watch.duration_us, error))
        return FALSE;
    self->keeps_journal = TRUE;
    cli_machine_connect(self, &cause);
    if (self->fleet == NULL || (take_stock(&watch, NULL) == 0 && cause != NULL))
        return rd6_fail_with(error, &cause);
    if (cause != NULL)
        cli_message("%s", cause->message);
    g_clear_error(&cause);

    g_autoptr(Rd6Awake) awake =
        cli_flag(cli, "demo") ? NULL : rd6_awake_new(_("Recording of an axis"));
    watch.start_us = rd6_clock_now_us(rd6_clock_real());
    self->observer =
        (Rd6FleetObserver){.reading = on_reading, .changed = on_changed, .data = &watch};
    rd6_fleet_watch(self->fleet, is_over, &watch);
    self->observer = (Rd6FleetObserver){0};
    if (cli_check_interrupt(cli, NULL) && !cli_output_is_closed())
        take_stock(&watch, &cause);
    return cause == NULL || rd6_fail_with(error, &cause);
}
