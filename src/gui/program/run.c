#include "gui/program/run.h"

#include "base/error.h"
#include "base/i18n.h"
#include "gui/operative/speed-check.h"
#include "gui/program/edits.h"

#define DEFAULT_CYCLES 10

struct _Rd6ProgramRun {
    GObject parent_instance;
    Rd6Context *context;
    Rd6ProgramModel *model;
    Rd6RunPlan plan;   /* for a program that is not a loop */
    Rd6Runner *runner; /* its job owns it; NULL unless it runs */
    Rd6Progress progress;
    GError *failure;
};

static const Rd6Program *get_program(Rd6ProgramRun *self)
{
    return rd6_program_model_get_program(self->model);
}

static char *describe_activity(Rd6ProgramRun *self)
{
    const Rd6Progress *progress = &self->progress;
    g_autofree char *step = rd6_program_step_title(
        get_program(self), rd6_progress_next_step(progress, get_program(self)));
    double left_s = (double)progress->wait_left_us / G_USEC_PER_SEC;

    if (progress->phase == RD6_PHASE_WAITING)
        /* Translators: as in "Program, cycle 2, Step 3 (Clamp): waiting 1.5 s" */
        return g_strdup_printf(_("Program, cycle %u, %s: waiting %s s"), progress->cycles.done + 1,
                               step, rd6_fixed_text(left_s, 1).text);
    return g_strdup_printf(_("Program, cycle %u, %s: moving"), progress->cycles.done + 1, step);
}

static void show_activity(Rd6ProgramRun *self)
{
    g_autofree char *text = describe_activity(self);
    double shown = 0;

    if (g_strcmp0(text, rd6_context_get_activity(self->context, &shown)) != 0)
        rd6_context_set_activity(self->context, text,
                                 rd6_progress_fraction(&self->progress, get_program(self),
                                                       rd6_program_run_get_plan(self)));
}

static void on_session_changed(Rd6ProgramRun *self)
{
    if (self->runner == NULL)
        return;
    self->progress = rd6_runner_get_progress(self->runner);
    show_activity(self);
    g_signal_emit_by_name(self, "changed");
}

static void on_edited(Rd6ProgramRun *self, gboolean places_changed)
{
    if (places_changed)
        rd6_program_run_reset(self);
}

static gboolean is_on_another_page(Rd6ProgramRun *self)
{
    return g_strcmp0(rd6_workspace_get_page(rd6_context_get_workspace(self->context)), "program") !=
           0;
}

static void on_ended(GObject *session, GAsyncResult *result, gpointer data)
{
    g_autoptr(Rd6ProgramRun) self = data;

    self->progress = rd6_runner_get_progress(g_steal_pointer(&self->runner));
    rd6_session_finish(RD6_SESSION(session), result, &self->failure);
    rd6_program_model_set_locked(self->model, FALSE);

    rd6_context_set_activity(self->context, NULL, -1);
    /* On the program's own page a toast would cover the cause. */
    if (self->failure != NULL && self->failure->code != RD6_ERROR_STOPPED &&
        rd6_progress_is_mid_step(&self->progress) && is_on_another_page(self))
        rd6_context_toast(self->context, _("The program ended at step %u."),
                          self->progress.step + 1);
    g_signal_emit_by_name(self, "changed");
}

static void finalize(Rd6ProgramRun *self)
{
    g_object_unref(self->model);
    g_clear_error(&self->failure);
}

static void setup(Rd6ProgramRun *self)
{
    self->model = g_object_ref(rd6_program_model_get(self->context));
    self->plan = (Rd6RunPlan){RD6_RUN_ONE_STEP, DEFAULT_CYCLES};
    rd6_signal_connect(self->model, "edited", on_edited, self);
    rd6_signal_connect(rd6_context_get_session(self->context), "changed", on_session_changed, self);
}

RD6_DEFINE_PAGE_MODEL(Rd6ProgramRun, rd6_program_run, setup, NULL, finalize)

Rd6RunPlan rd6_program_run_get_plan(Rd6ProgramRun *self)
{
    return get_program(self)->loop ? (Rd6RunPlan){RD6_RUN_LOOP, self->plan.cycles} : self->plan;
}

void rd6_program_run_set_plan(Rd6ProgramRun *self, Rd6RunPlan plan)
{
    Rd6RunMode before = rd6_program_run_get_plan(self).mode;

    if (rd6_edit_set_loop(self->model, plan.mode == RD6_RUN_LOOP)) {
        /* Cycles of another kind of run must not count toward this one's number. */
        if (plan.mode != before)
            self->progress.cycles = (Rd6Cycles){0};
        if (plan.mode != RD6_RUN_LOOP)
            self->plan.mode = plan.mode;
        self->plan.cycles = plan.cycles;
    }
    g_signal_emit_by_name(self, "changed");
}

gboolean rd6_program_run_is_running(Rd6ProgramRun *self)
{
    return self->runner != NULL;
}

const Rd6Progress *rd6_program_run_get_progress(Rd6ProgramRun *self)
{
    return &self->progress;
}

const GError *rd6_program_run_get_failure(Rd6ProgramRun *self)
{
    return self->failure;
}

gboolean rd6_program_run_can_start(Rd6ProgramRun *self, GError **error)
{
    if (self->runner != NULL)
        return rd6_fail(error, RD6_ERROR_REFUSED, "%s",
                        rd6_program_model_get_lock_reason(self->model));
    return rd6_program_check(get_program(self), rd6_edit_get_unit(self->context), error) &&
           rd6_snapshot_allows(rd6_context_get_snapshot(self->context), RD6_NEED_READY, error) &&
           rd6_snapshot_check_zero(rd6_context_get_snapshot(self->context), error);
}

void rd6_program_run_start(Rd6ProgramRun *self)
{
    /* What was typed last may have made the program unfit, which the page then shows. */
    if (!rd6_program_model_prepare(self->model) || !rd6_program_run_can_start(self, NULL) ||
        !rd6_speed_check(self->context))
        return;

    g_clear_error(&self->failure);
    self->runner =
        rd6_runner_new(get_program(self), rd6_program_run_get_plan(self), &self->progress);
    self->progress = rd6_runner_get_progress(self->runner);
    rd6_session_run_async(rd6_context_get_session(self->context), rd6_runner_job, self->runner,
                          (GDestroyNotify)rd6_runner_free, NULL, on_ended, g_object_ref(self));
    rd6_program_model_set_locked(self->model, TRUE);
    g_signal_emit_by_name(self, "changed");
}

void rd6_program_run_reset(Rd6ProgramRun *self)
{
    if (self->runner != NULL)
        return;
    self->progress = (Rd6Progress){0};
    g_clear_error(&self->failure);
    g_signal_emit_by_name(self, "changed");
}
