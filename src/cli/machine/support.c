/* machine support: one support file for all axes. */
#include "cli/machine/commands.h"

#include "base/i18n.h"
#include "cli/json.h"
#include "cli/machine/units.h"
#include "cli/output.h"
#include "journal/support.h"

/* Of each axis. Together they show the quality of the line. */
#define FRAMES 20

typedef struct {
    Rd6FrameRing *frames[RD6_MACHINE_MAX_AXES];
    Cli *cli;
} Gathering;

static void keep_frame(guint axis, const Rd6Frame *frame, gpointer data)
{
    if (axis != RD6_NO_AXIS)
        rd6_frame_ring_add(((Gathering *)data)->frames[axis], frame);
}

static Rd6JobResult take_readings(guint axis, Rd6Unit *unit, gpointer data, GError **error)
{
    Gathering *gathering = data;

    return rd6_unit_get_snapshot(unit)->link == RD6_LINK_ONLINE &&
                   rd6_frame_ring_count(gathering->frames[axis]) < FRAMES &&
                   cli_check_interrupt(gathering->cli, NULL)
               ? RD6_JOB_AGAIN
               : RD6_JOB_DONE;
}

static gboolean save(CliMachine *self, const Gathering *gathering, const char *path, GError **error)
{
    Rd6MachineState state = rd6_fleet_get_state(self->fleet);
    g_autofree char *folder = cli_journal_folder(self->cli);
    Rd6Support axes[RD6_MACHINE_MAX_AXES];
    guint count = 0;

    for (guint axis = 0; axis < self->machine->n_axes; axis++) {
        if (self->wanted[axis])
            axes[count++] =
                (Rd6Support){state[axis] != NULL ? state[axis] : cli_get_snapshot(self->cli),
                             rd6_clock_real(),
                             cli_flag(self->cli, "demo"),
                             gathering->frames[axis],
                             folder,
                             self->machine->axes[axis].name};
    }
    return rd6_support_save_machine(axes, count, self->machine->text, path, error);
}

/* An axis that does not answer is a good reason for a support file. */
static gboolean gather_and_save(CliMachine *self, Gathering *gathering, const char *path,
                                GError **error)
{
    g_autoptr(GError) cause = NULL;

    cli_machine_connect(self, &cause);
    if (self->fleet == NULL || !cli_check_interrupt(self->cli, NULL))
        return rd6_fail_with(error, &cause);
    if (cause != NULL)
        cli_message(_("Warning: %s"), cause->message);
    rd6_fleet_run(self->fleet, take_readings, gathering, NULL);
    return cli_check_interrupt(self->cli, error) && save(self, gathering, path, error);
}

gboolean cli_machine_support(Cli *cli, GError **error)
{
    g_autoptr(CliMachine) self = cli_machine_load(cli, error);
    g_autofree char *suggested = rd6_support_suggest_name();
    const char *path = cli_argument(cli, 1) != NULL ? cli_argument(cli, 1) : suggested;
    Gathering gathering = {.cli = cli};

    if (self == NULL || !cli_machine_check_other_file(self->machine, path, error))
        return FALSE;
    for (guint axis = 0; axis < self->machine->n_axes; axis++)
        gathering.frames[axis] = rd6_frame_ring_new(RD6_SUPPORT_FRAMES);
    self->observer = (Rd6FleetObserver){keep_frame, .data = &gathering};

    gboolean saved = gather_and_save(self, &gathering, path, error);
    self->observer = (Rd6FleetObserver){0};
    for (guint axis = 0; axis < self->machine->n_axes; axis++)
        rd6_frame_ring_free(gathering.frames[axis]);
    if (!saved)
        return FALSE;

    g_autofree char *name = g_filename_display_name(path);
    g_autoptr(CliJson) json = cli_json_new_object();
    cli_json_string(json, "file", name);
    if (cli_wants_json(cli))
        cli_json_print(json);
    else
        cli_message(_("The support file is saved as %s."), name);
    return TRUE;
}
