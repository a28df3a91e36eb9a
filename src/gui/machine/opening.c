#include "gui/machine/opening.h"

#include "base/i18n.h"
#include "gui/demo.h"
#include "gui/leave.h"
#include "gui/machine/demo-machine.h"
#include "gui/serial/connection.h"
#include "gui/serial/scanner.h"
#include "gui/units.h"
#include "machine/edit.h"
#include "unit/protocols.h"

#include <glib/gstdio.h>

typedef struct {
    Rd6MachineModel *model;
    Rd6Machine *machine; /* NULL to close */
    Rd6Sim *sim;         /* NULL outside the demo */
    gboolean is_new;
} Opening;

static Rd6Workspace *get_workspace(Rd6MachineModel *model)
{
    return rd6_machine_model_get_state(model)->workspace;
}

static void opening_free(Opening *opening)
{
    g_clear_pointer(&opening->machine, rd6_machine_unref);
    g_clear_pointer(&opening->sim, rd6_sim_unref);
    g_object_unref(opening->model);
    g_free(opening);
}

static void tell_where(Rd6MachineModel *model)
{
    const Rd6Machine *machine = rd6_machine_model_get_state(model)->machine;
    g_autofree char *path = g_filename_display_name(machine->path);
    g_autofree char *text = g_strdup_printf(_("The machine is saved as “%s”."), path);

    rd6_machine_model_tell(model, RD6_NOTICE_INFO, text);
}

static void enter(const char *response, gpointer data)
{
    Opening *opening = data;
    Rd6MachineModel *model = opening->model;
    const Rd6MachineModelState *state = rd6_machine_model_get_state(model);

    if (!state->quitting) {
        gboolean closes = opening->machine == NULL;
        rd6_machine_model_set_task(model, NULL);
        rd6_machine_model_replace(model, NULL, FALSE);
        if (opening->sim != rd6_workspace_get_sim(state->workspace))
            rd6_demo_forget_faults();
        rd6_workspace_set_sim(state->workspace, opening->sim);
        rd6_workspace_show_page(state->workspace, closes ? "serial" : "machine");
        rd6_machine_model_tell_error(model, NULL);
        rd6_machine_model_replace(model, opening->machine, opening->is_new);
        if (opening->is_new && opening->sim == NULL && !state->unsaved)
            tell_where(model);
    }
    opening_free(opening);
}

static void on_disconnected(const GError *error, gpointer data)
{
    Opening *opening = data;

    if (error != NULL && !rd6_machine_model_get_state(opening->model)->quitting)
        rd6_warn_control_not_returned(error, enter, opening);
    else
        enter(NULL, opening);
}

static void disconnect(gboolean may_leave, gpointer data)
{
    Opening *opening = data;
    const Rd6MachineModelState *state = rd6_machine_model_get_state(opening->model);

    if (!may_leave || rd6_machine_model_get_obstacle(opening->model) != NULL) {
        opening_free(opening);
    } else if (state->machine == NULL && !rd6_units_any_connected(state->workspace)) {
        enter(NULL, opening);
    } else {
        rd6_machine_model_set_task(opening->model, N_("Disconnecting…"));
        rd6_units_disconnect(rd6_workspace_get_units(state->workspace), on_disconnected, opening);
    }
}

static void ask_about_units(gboolean go_on, gpointer data)
{
    Opening *opening = data;
    Rd6Workspace *workspace = get_workspace(opening->model);
    g_autoptr(GPtrArray) axes = rd6_machine_model_list_unused(opening->model, NULL);

    if (go_on && axes->len > 0)
        rd6_ask_before_closing(axes, RD6_LEAVING_APPLICATION, disconnect, opening);
    else if (go_on && rd6_units_any_connected(workspace))
        rd6_ask_before_closing(rd6_workspace_get_units(workspace), RD6_LEAVING_UNIT, disconnect,
                               opening);
    else
        disconnect(go_on, opening);
}

static const char *find_obstacle(Rd6MachineModel *model)
{
    const GPtrArray *units = rd6_workspace_get_units(get_workspace(model));
    const char *obstacle = rd6_machine_model_get_obstacle(model);

    for (guint i = 0; i < units->len && obstacle == NULL; i++) {
        obstacle = rd6_context_get_snapshot(units->pdata[i])->in_sequence
                       ? _("A program is running. Stop it first.")
                       : rd6_connection_get_obstacle(rd6_connection_get(units->pdata[i]));
    }
    return obstacle;
}

static void begin(Rd6MachineModel *model, Rd6Machine *machine, Rd6Sim *sim, gboolean is_new)
{
    if (find_obstacle(model) != NULL) {
        rd6_machine_model_tell(model, RD6_NOTICE_WARNING, find_obstacle(model));
        return;
    }

    Opening *opening = g_new(Opening, 1);
    *opening = (Opening){g_object_ref(model), machine != NULL ? rd6_machine_ref(machine) : NULL,
                         sim != NULL ? rd6_sim_ref(sim) : NULL, is_new};
    if (rd6_machine_model_get_state(model)->unsaved)
        rd6_confirm(_("Discard the Edits?"), _("The changes to the machine are not saved."),
                    _("_Discard"), TRUE, ask_about_units, opening);
    else
        ask_about_units(TRUE, opening);
}

void rd6_machine_open(Rd6MachineModel *model, const char *path, const char *port)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(Rd6Machine) machine = rd6_machine_load(path, port, &error);

    if (machine == NULL)
        rd6_machine_model_tell_error(model, error);
    else if (rd6_workspace_get_sim(get_workspace(model)) != NULL)
        rd6_machine_model_tell(model, RD6_NOTICE_WARNING,
                               _("A machine file connects to real units. Leave the demo first."));
    else
        begin(model, machine, NULL, FALSE);
}

void rd6_machine_close(Rd6MachineModel *model)
{
    begin(model, NULL, NULL, FALSE);
}

/* --- New machines --- */

/* The demo's machine and its backups are kept apart from the user's documents. */
static char *find_new_path(gboolean demo)
{
    const char *documents = g_get_user_special_dir(G_USER_DIRECTORY_DOCUMENTS);
    g_autofree char *folder =
        demo ? g_build_filename(g_get_user_cache_dir(), GETTEXT_PACKAGE, NULL)
             : g_build_filename(documents != NULL ? documents : g_get_home_dir(), "RD6", NULL);

    /* If this fails, so does saving, which says why. */
    g_mkdir_with_parents(folder, 0777);
    for (guint number = 1;; number++) {
        g_autofree char *name =
            g_strdup_printf("%s-%u" RD6_MACHINE_ENDING, demo ? "demo" : "machine", number);
        g_autofree char *path = g_build_filename(folder, name, NULL);
        if (demo)
            g_remove(path);
        if (demo || !g_file_test(path, G_FILE_TEST_EXISTS))
            return g_steal_pointer(&path);
    }
}

void rd6_machine_start_demo(Rd6MachineModel *model)
{
    g_autofree char *path = find_new_path(TRUE);
    g_autoptr(Rd6Machine) machine = rd6_demo_machine_new(path);
    g_autoptr(Rd6Sim) sim = rd6_demo_machine_new_sim(machine);

    begin(model, machine, sim, TRUE);
}

static Rd6Scanner *get_scanner(Rd6MachineModel *model)
{
    return rd6_scanner_get(rd6_workspace_get_subject(get_workspace(model)));
}

/* Rd6Found. */
static GArray *list_units(Rd6MachineModel *model)
{
    const GArray *found = rd6_scanner_get_state(get_scanner(model))->found;
    const Rd6Snapshot *snapshot =
        rd6_context_get_snapshot(rd6_workspace_get_subject(get_workspace(model)));
    Rd6Found connected = {snapshot->settings, TRUE, TRUE, snapshot->identity, NULL, TRUE};
    GArray *units = g_array_new(FALSE, FALSE, sizeof(Rd6Found));

    for (guint i = 0; i < found->len; i++) {
        if (g_array_index(found, Rd6Found, i).fits_model)
            g_array_append_val(units, g_array_index(found, Rd6Found, i));
    }
    if (units->len == 0 && snapshot->link == RD6_LINK_ONLINE && snapshot->fits_model)
        g_array_append_val(units, connected);
    return units;
}

const char *rd6_machine_get_make_obstacle(Rd6MachineModel *model)
{
    g_autoptr(GArray) units = list_units(model);

    return units->len == 0 ? _("Scan the line, or connect to a unit.") : NULL;
}

static gboolean has_node(const Rd6Machine *machine, guint line, guint node)
{
    for (guint axis = 0; axis < machine->n_axes; axis++) {
        if (machine->axes[axis].line == line && machine->axes[axis].node == node)
            return TRUE;
    }
    return FALSE;
}

static void add_units(Rd6MachineModel *model, const GArray *units)
{
    Rd6Machine *before = rd6_machine_model_get_state(model)->machine;
    g_autoptr(Rd6Machine) machine = rd6_machine_ref(before);
    Rd6Context *subject = rd6_workspace_get_subject(get_workspace(model));
    g_autoptr(GError) error = NULL;
    guint scanned = 0;

    while (rd6_machine_model_get_context(model, scanned) != subject)
        scanned++;
    guint line = before->axes[scanned].line;
    for (guint i = 0; i < units->len && error == NULL; i++) {
        guint node = g_array_index(units, Rd6Found, i).settings.node;
        g_autofree char *name = g_strdup_printf("axis-%u", node);
        if (!has_node(before, line, node))
            rd6_machine_add_axis(&machine, name, before->lines[line].port, node, &error);
    }
    rd6_workspace_show_page(get_workspace(model), "machine");
    if (error != NULL)
        rd6_machine_model_tell_error(model, error);
    else if (machine == before)
        rd6_machine_model_tell(model, RD6_NOTICE_INFO, _("The scan found no new unit."));
    else
        rd6_machine_model_commit(model, machine);
}

static void make_now(Rd6MachineModel *model)
{
    Rd6Workspace *workspace = get_workspace(model);
    Rd6Sim *sim = rd6_workspace_get_sim(workspace);
    g_autoptr(GArray) units = list_units(model);
    g_autoptr(GError) error = NULL;

    if (units->len == 0 || rd6_machine_model_get_obstacle(model) != NULL ||
        rd6_machine_model_get_state(model)->quitting)
        return;
    if (rd6_machine_model_get_state(model)->machine != NULL) {
        add_units(model, units);
        return;
    }

    const Rd6Found *found = &g_array_index(units, Rd6Found, 0);
    g_autofree char *path = find_new_path(sim != NULL);
    g_autoptr(Rd6Machine) machine = rd6_machine_new_from_scan(
        path, NULL, sim != NULL ? NULL : rd6_workspace_get_port(workspace),
        rd6_protocol(found->settings.protocol), found, units->len, &error);
    if (machine != NULL)
        begin(model, machine, sim, TRUE);
    else
        rd6_machine_model_tell_error(model, error);
}

static void on_scan_changed(Rd6MachineModel *model, Rd6Scanner *scanner)
{
    if (rd6_scanner_get_state(scanner)->running)
        return;
    g_signal_handlers_disconnect_by_data(scanner, model);
    make_now(model);
}

void rd6_machine_make(Rd6MachineModel *model)
{
    Rd6Scanner *scanner = get_scanner(model);

    if (!rd6_scanner_get_state(scanner)->running) {
        make_now(model);
        return;
    }
    g_signal_handlers_disconnect_by_data(scanner, model);
    rd6_signal_connect(scanner, "changed", on_scan_changed, model);
    rd6_scanner_cancel(scanner);
}

/* --- Choosing files --- */

static void on_open_chosen(const char *path, gpointer model)
{
    if (path != NULL)
        rd6_machine_open(model, path, NULL);
}

void rd6_machine_choose_and_open(Rd6MachineModel *model)
{
    rd6_choose_file_to_open(
        &(Rd6FileRequest){_("Open Machine"), _("Machine files"), RD6_MACHINE_ENDING},
        on_open_chosen, model);
}

static void on_save_chosen(const char *path, gpointer model)
{
    g_autoptr(GError) error = NULL;

    if (path == NULL)
        return;
    if (rd6_machine_model_save_as(model, path, &error))
        tell_where(model);
    else
        rd6_machine_model_tell_error(model, error);
}

void rd6_machine_choose_and_save(Rd6MachineModel *model)
{
    const Rd6Machine *machine = rd6_machine_model_get_state(model)->machine;
    g_autofree char *name = g_path_get_basename(machine->path);

    rd6_choose_file_to_save(
        &(Rd6FileRequest){_("Save Machine"), _("Machine files"), RD6_MACHINE_ENDING, name},
        on_save_chosen, model);
}
