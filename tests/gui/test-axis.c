/* Rule 12 in the window: each axis has its own name, lengths, events and targets. */
#include "gui/harness/harness.h"
#include "gui/harness/peer.h"
#include "gui/parameters/writer.h"
#include "gui/program/edits.h"
#include "gui/scope/scope.h"
#include "port/serial.h"
#include "program/file.h"

static Rd6GuiPeer *infeed, *outfeed;

static void connect_to(Rd6GuiPeer *peer)
{
    g_autoptr(Rd6Connector) connector = rd6_serial_connector_new(rd6_gui_peer_port(peer));
    Rd6Settings settings = RD6_SETTINGS_FACTORY;

    settings.timeout_ms = 2000;
    rd6_session_connect_async(rd6_context_get_session(rd6_gui_context()), connector, &settings,
                              NULL, NULL);
    rd6_gui_wait(g_str_equal(rd6_gui_snapshot()->port, rd6_gui_peer_port(peer)) &&
                 rd6_gui_snapshot()->has_reading);
}

static void name_axis(const char *name, const char *travel)
{
    rd6_gui_click("axis_name");
    rd6_gui_fill("axis_form_name", name);
    if (travel != NULL)
        rd6_gui_fill("axis_form_travel", travel);
    rd6_gui_screenshot("axis-form");
    rd6_gui_answer("Apply");
    rd6_gui_wait_text("axis_name", name);
}

static void check_after_the_restart(void)
{
    connect_to(outfeed);
    rd6_gui_wait_text("status_position", "2.0000\nmm");
    g_assert_cmpstr(rd6_gui_text("axis_name"), ==, "Outfeed");
    connect_to(infeed);
    rd6_gui_wait_text("status_position", "5.000\nmm");
    g_assert_cmpstr(rd6_gui_text("axis_name"), ==, "Infeed");
    g_clear_pointer(&infeed, rd6_gui_peer_free);
    g_clear_pointer(&outfeed, rd6_gui_peer_free);
}

static char *prepare_two_axes(GSettings *preferences)
{
    g_settings_set_string(preferences, "display-unit", "mm");
    g_settings_set_double(preferences, "travel-per-turn", 5);
    infeed = rd6_gui_start_sim();
    outfeed = rd6_gui_start_sim();
    rd6_gui_peer_tell(infeed, "parameter offset 7000");
    rd6_gui_peer_tell(infeed, "position 4096");
    rd6_gui_peer_tell(outfeed, "parameter offset 9000");
    rd6_gui_peer_tell(outfeed, "position 4096");
    return g_strdup("--page operative");
}

static void test_two_axes(void)
{
    connect_to(infeed);
    rd6_gui_wait_text("axis_question", "earlier setting was 5 mm");
    g_assert_true(rd6_gui_shows("status_position", "4096\npulses"));
    rd6_gui_screenshot("axis-question");
    rd6_gui_click("axis_yes");
    rd6_gui_wait_text("status_position", "5.000\nmm");
    name_axis("Infeed", NULL);
    rd6_gui_fill("target", "50");
    rd6_gui_click("pc_control");
    rd6_gui_wait(rd6_gui_dialog() != NULL);
    g_assert_true(g_str_has_prefix(
        adw_message_dialog_get_heading(ADW_MESSAGE_DIALOG(rd6_gui_dialog())), "Infeed\n"));
    rd6_gui_screenshot("axis-in-a-question");

    gint64 switched_us = g_get_real_time();
    connect_to(outfeed);
    rd6_gui_wait_text("status_position", "4096\npulses");
    g_assert_null(rd6_gui_dialog());
    g_assert_null(rd6_gui_lookup("axis_question"));
    g_assert_cmpstr(rd6_gui_text("target"), ==, "pulses");

    Rd6Scope *scope = rd6_scope_get(rd6_gui_context());
    const Rd6History *history = rd6_scope_get_history(scope);
    g_assert_cmpint(rd6_history_get(history, 0)->event.kind, ==, RD6_EVENT_CONNECTED);
    g_assert_cmpint(rd6_history_get(history, 0)->event.time_us, >, switched_us);
    g_assert_cmpint(rd6_trace_get_span(rd6_scope_get_trace(scope)).from_us, >, switched_us);
    name_axis("Outfeed", "2mm");
    rd6_gui_restart(check_after_the_restart);
}

static Rd6JobResult reverse(Rd6Unit *unit, gpointer data, GError **error)
{
    Rd6ParamId id = rd6_param_id(rd6_unit_get_snapshot(unit)->model, RD6_ROLE_DIRECTION);

    return rd6_unit_write_param(unit, id, 1, NULL, error) ? RD6_JOB_DONE : RD6_JOB_FAILED;
}

static void save_program(Rd6ProgramModel *model, const char *path)
{
    static const char *const positions[] = {"20", "120,5", "250"};

    for (guint i = 0; i < G_N_ELEMENTS(positions); i++) {
        rd6_edit_apply(model, RD6_EDIT_ADD);
        rd6_program_model_type(model, i, RD6_FIELD_POSITION, positions[i]);
    }
    g_assert_true(rd6_program_model_save(model, path));
}

static void test_doubt_program_and_lost_zero(void)
{
    Rd6Context *context = rd6_gui_context();
    Rd6ProgramModel *model = rd6_program_model_get(context);

    rd6_gui_set_travel(context, 5);
    save_program(model, rd6_gui_temp_path("a.prg"));
    rd6_gui_sim("power off");
    rd6_gui_wait(rd6_gui_snapshot()->link != RD6_LINK_ONLINE);
    rd6_gui_sim("power on");
    rd6_gui_wait_text("axis_question", "Is this the axis with 5 mm per turn?");
    g_assert_true(rd6_gui_shows("status_position", "0\npulses"));
    rd6_gui_click("axis_no");
    rd6_gui_wait(rd6_gui_lookup("axis_question") == NULL);

    rd6_gui_set_travel(context, 2);
    rd6_features_open_file(context, rd6_gui_temp_path("a.prg"));
    rd6_gui_wait_text("program_notice", "travel per turn of 5 mm, but this axis has 2 mm");
    rd6_gui_wait_text("stack", "120.500");
    rd6_gui_click("scaling_convert");
    rd6_gui_wait_text("stack", "250.0000");
    rd6_gui_make_ready();
    rd6_gui_wait(rd6_gui_enabled("program_start"));

    rd6_session_run_async(rd6_context_get_session(context), reverse, NULL, NULL, NULL, NULL, NULL);
    rd6_gui_wait(!rd6_gui_enabled("program_start") && rd6_gui_snapshot()->axis.needs_preset);
    rd6_gui_show_page("operative");
    g_assert_true(rd6_snapshot_allows(rd6_gui_snapshot(), RD6_NEED_READY, NULL));
    g_assert_false(rd6_gui_enabled("start"));

    g_autofree char *records = rd6_user_records_folder();
    g_assert_false(g_file_test(records, G_FILE_TEST_EXISTS));
}

static Rd6Scale open_trace(Rd6Scope *scope, const char *text)
{
    const Rd6ScopeState *state = rd6_scope_get_state(scope);

    g_assert_true(g_file_set_contents(rd6_gui_temp_path("a.csv"), text, -1, NULL));
    rd6_scope_open(scope, rd6_gui_temp_path("a.csv"));
    rd6_gui_wait(state->file_job == NULL);
    g_assert_no_error(state->file_error);
    return rd6_scope_get_scale(scope, rd6_scope_get_trace(scope));
}

static void test_files_bring_their_own_mechanics(void)
{
    Rd6Scope *scope = rd6_scope_get(rd6_gui_context());
    g_autofree char *backup =
        g_build_filename(RD6_SOURCE_ROOT, "tests/parameters/samples/format-2-axis.rd6", NULL);

    rd6_gui_make_ready();
    rd6_features_open_file(rd6_gui_context(), backup);
    rd6_gui_click("restore");
    rd6_gui_answer("Restore");
    rd6_gui_wait_text("axis_name", "Side guide");
    rd6_gui_wait_text("row-jog-step-length", "1000\n(0.04883 in)");
    rd6_gui_screenshot("axis-file-view");
    g_assert_cmpint(rd6_context_get_scale(rd6_gui_context()).unit, ==, RD6_LENGTH_INCH);

    rd6_gui_wait_readings(1);
    g_autoptr(Rd6Trace) own =
        rd6_scope_slice(scope, rd6_trace_get_span(rd6_scope_get_trace(scope)));
    g_assert_cmpfloat(rd6_trace_get_legend(own)->travel_per_turn.value, ==, 0.2);

    Rd6Scale scale = open_trace(scope, "time,position,distance_per_revolution\n1,7,500\n");
    g_assert_cmpint(scale.unit, ==, RD6_LENGTH_PULSES);
    rd6_scope_get_state(scope)->overlays = TRUE;
    scale =
        open_trace(scope, "time,position,distance_per_revolution,travel_per_turn\n1,7,500,5mm\n");
    g_assert_cmpint(scale.unit, ==, RD6_LENGTH_PULSES);
    rd6_scope_get_state(scope)->overlays = FALSE;
    scale = rd6_scope_get_scale(scope, rd6_scope_get_trace(scope));
    g_assert_cmpstr(rd6_scale_format(scale, 7).text, ==, "0.07 mm");

    /* Another unit appears on the cable, to which Undo must not write. */
    const Rd6ParamWriterState *writer =
        rd6_param_writer_get_state(rd6_param_writer_get(rd6_gui_context()));
    guint epoch = rd6_gui_snapshot()->axis.epoch;
    g_assert_cmpuint(writer->undo.keys, !=, 0);
    rd6_gui_sim("power off");
    rd6_gui_wait(rd6_gui_snapshot()->link != RD6_LINK_ONLINE);
    rd6_gui_sim("parameter offset 9000");
    rd6_gui_sim("power on");
    rd6_gui_wait(rd6_gui_snapshot()->axis.epoch != epoch);
    rd6_gui_wait_readings(2);
    g_assert_cmpuint(writer->undo.keys, ==, 0);
}

static char *prepare_new_unit(GSettings *preferences)
{
    infeed = rd6_gui_start_sim();
    return g_strdup("--page operative");
}

static void test_a_new_unit_may_be_another(void)
{
    g_autoptr(Rd6GuiPeer) unit = g_steal_pointer(&infeed);

    connect_to(unit);
    rd6_gui_fill("target", "50");
    g_assert_null(rd6_gui_lookup("axis_question"));
    connect_to(unit);
    rd6_gui_wait_text("axis_question", "Is this the same unit as before?");
    rd6_gui_screenshot("axis-same-unit");
    rd6_gui_click("axis_no");
    rd6_gui_wait(g_str_equal(rd6_gui_text("target"), "pulses"));
    g_assert_null(rd6_gui_lookup("axis_question"));
}

RD6_GUI_TESTS(axis)
{
    rd6_gui_add("/rule-12/files-bring-their-own-mechanics", "--demo",
                test_files_bring_their_own_mechanics);
    rd6_gui_add_prepared("/rule-12/a-new-unit-may-be-another", prepare_new_unit,
                         test_a_new_unit_may_be_another);
    rd6_gui_add_prepared("/rule-12/two-axes-have-their-own-millimetres-after-a-restart",
                         prepare_two_axes, test_two_axes);
    rd6_gui_add("/rule-12/doubt-other-mechanics-and-a-lost-zero-hold-motion-back", "--demo",
                test_doubt_program_and_lost_zero);
}
