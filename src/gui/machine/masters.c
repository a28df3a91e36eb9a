#include "gui/machine/masters.h"

#include "base/i18n.h"
#include "gui/widgets/dialogs.h"
#include "parameters/gsd-plan.h"

typedef struct {
    GPtrArray *stations;
    Rd6DpPlan plans[RD6_MACHINE_MAX_AXES];
} Question;

static void on_answer(gboolean agreed, gpointer data)
{
    g_autofree Question *question = data;
    g_autoptr(GPtrArray) stations = question->stations;

    for (guint i = 0; agreed && i < stations->len; i++)
        rd6_station_become_master(stations->pdata[i], &question->plans[i]);
}

void rd6_machine_ask_and_connect(Rd6MachineModel *model)
{
    const Rd6Machine *machine = rd6_machine_model_get_state(model)->machine;
    g_autoptr(GPtrArray) stations = g_ptr_array_new_with_free_func(g_object_unref);
    g_autofree Question *question = g_new(Question, 1);
    g_autoptr(GError) error = NULL;

    rd6_machine_model_tell(model, RD6_NOTICE_INFO, NULL);
    rd6_machine_model_connect_all(model);
    for (guint axis = 0; machine != NULL && axis < machine->n_axes; axis++) {
        Rd6Station *station = rd6_machine_model_get_station(model, axis);

        if (!rd6_station_needs_consent(station) || g_ptr_array_find(stations, station, NULL))
            continue;
        if (!rd6_machine_axis_plan(machine, axis, &question->plans[stations->len], &error)) {
            rd6_machine_model_tell_error(model, error);
            return;
        }
        g_ptr_array_add(stations, g_object_ref(station));
    }
    if (stations->len == 0)
        return;

    g_autofree char *explanation = rd6_plans_explain(question->plans, stations->len);
    question->stations = g_steal_pointer(&stations);
    rd6_confirm(_("Become the Master of the Profibus Axes?"), explanation, _("_Become Master"),
                TRUE, on_answer, g_steal_pointer(&question));
}
