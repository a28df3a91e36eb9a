#include "gui/machine/round.h"

#include "base/i18n.h"

typedef struct {
    Rd6Round round;
    gpointer data;
    Rd6MachineModel *model;
    Rd6Machine *machine;
    GString *failures;
    guint left, succeeded;
} Running;

typedef struct {
    Running *running;
    guint axis;
} Share;

static Rd6JobResult work(Rd6Unit *unit, gpointer data, GError **error)
{
    const Share *share = data;
    const Running *running = share->running;

    return running->round.work(running->machine, share->axis, unit, running->data, error);
}

static void count_down(Running *running)
{
    if (--running->left > 0)
        return;
    if (!rd6_machine_model_get_state(running->model)->quitting) {
        rd6_machine_model_set_task(running->model, NULL);
        running->round.done(running->model, running->succeeded, running->failures->str,
                            running->data);
    }
    if (running->round.destroy != NULL)
        running->round.destroy(running->data);
    g_string_free(running->failures, TRUE);
    rd6_machine_unref(running->machine);
    g_object_unref(running->model);
    g_free(running);
}

static void on_ended(GObject *session, GAsyncResult *result, gpointer data)
{
    const Share *share = rd6_session_get_job_data(result);
    Running *running = share->running;
    g_autoptr(GError) error = NULL;

    if (rd6_session_finish(RD6_SESSION(session), result, &error))
        running->succeeded++;
    else
        g_string_append_printf(running->failures, "%s%s: %s",
                               running->failures->len > 0 ? "\n" : "",
                               running->machine->axes[share->axis].name, error->message);
    count_down(running);
}

void rd6_round_start(Rd6MachineModel *model, const Rd6Round *round, gpointer data)
{
    Running *running = g_new(Running, 1);

    rd6_machine_model_tell_error(model, NULL);
    rd6_machine_model_set_task(model, round->task);

    Rd6Machine *machine = rd6_machine_model_get_state(model)->machine;
    g_autofree const Rd6Snapshot **state = rd6_machine_model_look(model);
    *running = (Running){
        *round, data, g_object_ref(model), rd6_machine_ref(machine), g_string_new(NULL), 1};
    for (guint axis = 0; axis < machine->n_axes; axis++) {
        if (round->takes != NULL ? !round->takes(axis, data) : state[axis] == NULL)
            continue;
        running->left++;
        rd6_session_run_async(rd6_context_get_session(rd6_machine_model_get_context(model, axis)),
                              work, g_memdup2(&(Share){running, axis}, sizeof(Share)), g_free, NULL,
                              on_ended, NULL);
    }
    count_down(running);
}

void rd6_round_tell(Rd6MachineModel *model, const char *summary, const char *failures)
{
    gboolean failed = *failures != '\0';
    g_autofree char *text = summary != NULL
                                ? g_strjoin("\n", summary, failed ? failures : NULL, NULL)
                                : g_strdup(failures);

    rd6_machine_model_tell(model, failed ? RD6_NOTICE_ERROR : RD6_NOTICE_INFO, text);
}

static gboolean is_controlled(guint axis, gpointer model)
{
    const Rd6StationState *station =
        rd6_station_get_state(rd6_machine_model_get_station(model, axis));

    return rd6_context_get_snapshot(station->context)->in_control &&
           (station->present == axis || station->present == RD6_NO_AXIS);
}

static Rd6JobResult release(const Rd6Machine *machine, guint axis, Rd6Unit *unit, gpointer data,
                            GError **error)
{
    return rd6_job_result(rd6_unit_release_control(unit, error));
}

static void on_released(Rd6MachineModel *model, guint count, const char *failures, gpointer data)
{
    rd6_round_tell(model, NULL, failures);
}

void rd6_round_return_control(Rd6MachineModel *model)
{
    rd6_workspace_halt(rd6_machine_model_get_state(model)->workspace, FALSE);
    rd6_round_start(
        model,
        &(Rd6Round){N_("Returning PC control to the PLC…"), is_controlled, release, on_released},
        model);
}
