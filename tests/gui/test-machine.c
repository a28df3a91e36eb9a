/* Several units in the window, and the Machine page's table, files and backups. */
#include "gui/firmware/model.h"
#include "gui/harness/peer.h"
#include "gui/machine.h"
#include "model/rd6.h"
#include "parameters/file.h"

static Rd6GuiPeer *peers[2];

static void free_peers(gpointer data)
{
    for (gsize i = 0; i < G_N_ELEMENTS(peers); i++)
        g_clear_pointer(&peers[i], rd6_gui_peer_free);
}

static void quit_and_free_peers(void)
{
    rd6_gui_check_after_exit(free_peers, NULL);
    g_application_quit(g_application_get_default());
}

static char *write_machine(const char *text)
{
    g_assert_true(g_file_set_contents(rd6_gui_temp_path("line.rd6m"), text, -1, NULL));
    return g_strdup(rd6_gui_temp_path("line.rd6m"));
}

static void test_one_unit_sees_no_machine(void)
{
    g_assert_null(rd6_gui_lookup("page_machine"));
    g_assert_null(rd6_gui_lookup("choose_axis"));
    choose_in_menu("main_menu", "Machine With Several Axes");
    rd6_gui_find("open_machine");
    check_small_screen("machine-empty");

    rd6_gui_click("demo_machine");
    wait_for_axes(DEMO_AXES);
    rd6_gui_show_page("serial");
    rd6_gui_click("demo");
    rd6_gui_wait(rd6_workspace_get_sim(rd6_gui_workspace()) == NULL);
    rd6_gui_wait(rd6_gui_lookup("page_machine") == NULL);
    rd6_gui_wait(rd6_workspace_get_units(rd6_gui_workspace())->len == 1);
}

static char *prepare_six_units(GSettings *preferences)
{
    peers[0] = rd6_gui_start_sim_at("1,2,3,4,5,6");
    rd6_gui_peer_tell(peers[0], "node 4 parameter kp 77");
    g_settings_set_string(preferences, "port", rd6_gui_peer_port(peers[0]));
    return g_strdup("");
}

static void test_six_axes_are_backed_up_in_three_clicks(void)
{
    rd6_gui_click("scan");
    rd6_gui_find("found_6");
    rd6_gui_screenshot("machine-scan");
    rd6_gui_click("make_machine");
    wait_for_axes(6);
    rd6_gui_wait_text("axis_4", "None");
    rd6_gui_click("back_up_all");
    rd6_gui_wait_text("machine_notice", "6 axes were backed up");

    for (guint node = 1; node <= 6; node++) {
        g_autofree char *path =
            g_strdup_printf("%s/axis-%u.rd6", machine_state()->machine->backup_folder, node);
        g_autoptr(Rd6ParamFile) file = rd6_param_file_load(&rd6_model_rd6, path, NULL);
        g_assert_cmpint(file->values.to.value[RD6_PARAM_KP] == 77, ==, node == 4);
    }
    rd6_gui_wait_text("axis_4", "Equal");
    g_assert_cmpint(rd6_gui_peer_inspect(peers[0], "writes"), ==, 0);
    assert_file_has(machine_state()->machine->path, "[axis axis-6]\nnode=6\nfingerprint=");

    choose_in_menu("machine_menu", "Save As…");
    rd6_gui_choose_file(rd6_gui_temp_path("line.rd6m"));
    rd6_gui_wait_text("machine_notice", "line.rd6m");
    assert_file_has(rd6_gui_temp_path("line.rd6m"), rd6_gui_peer_port(peers[0]));
    rd6_gui_wait_text("axis_4", "Equal");

    choose_in_menu("machine_menu", "Close Machine");
    rd6_gui_wait(machine_state()->machine == NULL && rd6_gui_lookup("page_machine") == NULL);
    rd6_gui_settle();
    choose_in_menu("main_menu", "Machine With Several Axes");
    rd6_gui_click("reopen_machine");
    rd6_gui_wait(machine_state()->machine != NULL);
    g_assert_cmpstr(machine_state()->machine->path, ==, rd6_gui_temp_path("line.rd6m"));
    quit_and_free_peers();
}

static void count_disconnections(guint *count, const Rd6Event *event)
{
    *count += event->kind == RD6_EVENT_DISCONNECTED || event->kind == RD6_EVENT_CONNECTED;
}

static void test_a_click_chooses_the_subject(void)
{
    static guint count;

    wait_for_axes(DEMO_AXES);
    for (guint number = 1; number <= DEMO_AXES; number++)
        g_signal_connect_swapped(axis_session(number), "event", G_CALLBACK(count_disconnections),
                                 &count);
    rd6_gui_sim("node 3 position 10240");
    rd6_gui_sim("node 5 alarm undervoltage");
    rd6_gui_wait_text("axis_3", "10.0");
    rd6_gui_wait_text("axis_5", "ndervoltage");
    rd6_gui_click("Top belt");
    rd6_gui_wait(rd6_gui_snapshot()->settings.node == 3);
    rd6_gui_screenshot("machine-axes");
    rd6_gui_show_page("operative");
    rd6_gui_wait_text("header", "Top belt");
    rd6_gui_wait_text("status_position", "10.0");
    choose_in_menu("choose_axis", "End stop");
    rd6_gui_wait(rd6_gui_snapshot()->settings.node == 4);
    g_assert_cmpuint(count, ==, 0);

    /* The file follows what the other pages change. */
    rd6_session_label_axis_async(axis_session(4), &(Rd6AxisLabel){"Stop bar", {RD6_LENGTH_MM, 12}},
                                 NULL, NULL);
    rd6_gui_wait_text("header", "Stop bar");
    assert_file_has(machine_state()->machine->path,
                    "[axis Stop bar]\nnode=4\ntravel-per-turn=12 mm");

    /* The axis's record follows what is typed on the Machine page. */
    rd6_gui_show_page("machine");
    choose_in_menu("axis_menu_4", "Edit Axis…");
    rd6_gui_fill("form_travel", "6 mm");
    rd6_gui_answer("Apply");
    rd6_gui_wait(axis_snapshot(4)->axis.recorded_travel.value == 6);
}

static void assert_all_returned(gpointer data)
{
    g_autoptr(Rd6Sim) sim = data;

    for (guint node = 1; node <= DEMO_AXES; node++) {
        Rd6SimTruth truth = rd6_sim_inspect(sim, node);
        g_assert_false(truth.moving);
        g_assert_cmphex(truth.control_word & RD6_CONTROL_WATCHDOG, ==, 0);
        g_assert_cmphex(truth.extra_commands, ==, 0);
    }
}

static void test_halts_and_faults_reach_all_axes(void)
{
    wait_for_axes(DEMO_AXES);
    begin_long_move(2);
    begin_long_move(3);
    rd6_gui_show_page("parameters");
    rd6_gui_wait_text("running", "Right guide: The axis is moving.");
    g_assert_true(rd6_gui_inhibited() & GTK_APPLICATION_INHIBIT_IDLE);
    rd6_gui_click("stop");
    rd6_gui_wait(!axis_snapshot(2)->moving && !axis_snapshot(3)->moving);
    g_assert_false(rd6_gui_shows("toast", "not sent"));

    begin_long_move(2);
    begin_long_move(3);
    rd6_gui_sim("node 3 alarm overcurrent");
    rd6_gui_wait(!axis_snapshot(2)->moving);
    rd6_gui_wait_text("toast", "Stop was sent to the other axes");

    rd6_gui_key("F12");
    for (guint number = 1; number <= DEMO_AXES; number++)
        rd6_gui_wait(axis_snapshot(number)->emergency_held);
    rd6_gui_show_page("machine");
    rd6_gui_click("return_all");
    rd6_gui_wait(machine_state()->task == NULL && rd6_gui_lookup("return_all") == NULL);
    assert_all_returned(rd6_sim_ref(rd6_workspace_get_sim(rd6_gui_workspace())));

    begin_long_move(2);
    begin_long_move(6);
    rd6_gui_check_after_exit(assert_all_returned,
                             rd6_sim_ref(rd6_workspace_get_sim(rd6_gui_workspace())));
    rd6_gui_key("ctrl+q");
}

static void test_a_scan_returns_all_axes_and_finds_new_ones(void)
{
    wait_for_axes(DEMO_AXES);
    choose_in_menu("axis_menu_2", "Remove Axis…");
    rd6_gui_answer("Remove");
    wait_for_axes(DEMO_AXES - 1);
    begin_long_move(2);

    rd6_gui_show_page("serial");
    g_assert_false(rd6_gui_enabled("listen_only"));
    rd6_gui_click("scan");
    rd6_gui_find("found_2");
    assert_all_returned(rd6_sim_ref(rd6_workspace_get_sim(rd6_gui_workspace())));
    g_assert_false(rd6_gui_enabled("found_2"));
    rd6_gui_click("Add to the Machine");
    wait_for_axes(DEMO_AXES);
    rd6_gui_wait_text("axis_6", "axis-2");

    rd6_gui_show_page("firmware");
    rd6_firmware_model_use_sample(rd6_firmware_model_get(rd6_gui_context()));
    g_autoptr(GError) error = NULL;
    g_assert_null(rd6_firmware_model_propose(rd6_firmware_model_get(rd6_gui_context()), &error));
    g_assert_nonnull(strstr(error->message, "other axes on this port"));
}

static void test_restore_and_copy_show_the_differences_first(void)
{
    wait_for_axes(DEMO_AXES);
    gint64 kp = truth_of(2).params.value[RD6_PARAM_KP];
    rd6_gui_click("back_up_all");
    rd6_gui_wait_text("machine_notice", "6 axes were backed up");
    rd6_gui_sim("node 2 parameter kp 55");
    rd6_gui_sim("node 1 parameter ki 33");
    rd6_gui_sim("node 1 parameter jog-speed 111");
    rd6_gui_sim("node 1 parameter preset 5");

    rd6_gui_click("restore");
    rd6_gui_wait_text("differences", "55 →");
    rd6_gui_wait_text("differences", "Top belt: no difference");
    rd6_gui_wait_text("differences", "A zero is never restored");
    check_small_screen("machine-restore");
    g_assert_cmpuint(truth_of(2).writes, ==, 0);
    rd6_gui_click("differences_1");
    rd6_gui_wait_text("differences", "Values are written to: Right guide.");
    rd6_gui_answer("Restore");
    rd6_gui_wait_text("machine_notice", "1 axis were written and saved");
    g_assert_cmpint(truth_of(2).flash.value[RD6_PARAM_KP], ==, kp);
    g_assert_cmpuint(truth_of(1).writes, ==, 0);
    rd6_gui_wait_text("axis_1", "Differs");

    rd6_gui_click("copy");
    rd6_gui_click("differences_2");
    rd6_gui_click("Jog speed: 2000 rpm → 111 rpm");
    rd6_gui_answer("Copy");
    rd6_gui_wait(truth_of(2).flash.value[RD6_PARAM_KI] == 33 && machine_state()->task == NULL);
    g_assert_cmpint(truth_of(2).params.value[RD6_PARAM_JOG_SPEED], ==, 2000);
    g_assert_cmpint(truth_of(2).params.value[RD6_PARAM_PRESET], ==, 0);
    g_assert_cmphex(truth_of(2).extra_commands, ==, 0);
    g_assert_cmpuint(truth_of(3).writes, ==, 0);
}

static char *prepare_two_ports(GSettings *preferences)
{
    peers[0] = rd6_gui_start_sim();
    peers[1] = rd6_gui_start_sim();
    rd6_gui_peer_tell(peers[1], "position 8192");

    g_autofree char *text = g_strdup_printf(
        "# Typed by hand\n[machine]\nname=Line <3>\nport=%s\n[axis in_feed]\nnode=1\n"
        "[axis outfeed]\nnode=1\nport=%s\ntravel-per-turn=5 mm\n",
        rd6_gui_peer_port(peers[0]), rd6_gui_peer_port(peers[1]));
    return write_machine(text);
}

static void test_a_file_with_two_ports(void)
{
    const char *path = rd6_gui_temp_path("line.rd6m");

    wait_for_axes(2);
    rd6_gui_wait_text("axis_2", "10.0");
    rd6_gui_click("compare_all");
    rd6_gui_wait_text("differences", "in_feed.rd6");
    rd6_gui_answer("Close");

    choose_in_menu("machine_menu", "Machine Report…");
    rd6_gui_fill("form_notes", "Checked <all>");
    rd6_gui_answer("Save…");
    rd6_gui_choose_file(rd6_gui_temp_path("report.html"));
    rd6_gui_answer("Close");
    assert_file_has(rd6_gui_temp_path("report.html"), "Checked &lt;all&gt;");
    assert_file_has(rd6_gui_temp_path("report.html"), "Axis outfeed");

    g_autofree char *archive = NULL;
    gsize size = 0;
    g_action_group_activate_action(G_ACTION_GROUP(g_application_get_default()), "support", NULL);
    rd6_gui_choose_file(rd6_gui_temp_path("help.zip"));
    rd6_gui_wait_text("toast", "Saved help.zip");
    g_assert_true(g_file_get_contents(rd6_gui_temp_path("help.zip"), &archive, &size, NULL));
    g_assert_nonnull(
        memmem(archive, size, "2-outfeed/journal.txt", strlen("2-outfeed/journal.txt")));

    begin_long_move(1);
    begin_long_move(2);
    rd6_gui_peer_tell(peers[1], "cable out");
    rd6_gui_wait(!axis_snapshot(1)->moving);
    rd6_gui_wait_text("running", "outfeed: The connection was lost");
    rd6_gui_peer_tell(peers[1], "cable in");

    choose_in_menu("axis_menu_1", "Edit Axis…");
    rd6_gui_fill("form_travel", "fast");
    rd6_gui_wait_text("form_notice", "fast");
    check_small_screen("machine-edit-axis");
    rd6_gui_fill("form_travel", "2,5 mm");
    rd6_gui_answer("Apply");
    rd6_gui_wait_text("axis_1", "mm");
    assert_file_has(path, "# Typed by hand\n");
    assert_file_has(path, "2,5 mm");

    g_free(write_machine("[axis other]\nnode=9\n"));
    choose_in_menu("machine_menu", "Edit Machine…");
    rd6_gui_fill("form_name", "Line 4");
    rd6_gui_answer("Apply");
    rd6_gui_wait_text("machine_notice", "Another program has changed");
    assert_file_has(path, "[axis other]");
    rd6_gui_wait(axis_snapshot(2)->link == RD6_LINK_ONLINE);
    choose_in_menu("machine_menu", "Close Machine");
    rd6_gui_answer("Discard");
    rd6_gui_wait(machine_state()->machine == NULL);
    g_assert_cmpint(rd6_gui_peer_inspect(peers[0], "extra_commands"), ==, 0);
    quit_and_free_peers();
}

static char *prepare_one_cable(GSettings *preferences)
{
    peers[0] = rd6_gui_start_sim_at("1,2");
    rd6_gui_peer_tell(peers[0], "node 1 parameter preset 100");
    rd6_gui_peer_tell(peers[0], "node 1 position 4321");
    rd6_gui_peer_tell(peers[0], "node 2 power off");
    rd6_gui_peer_tell(peers[0], "node 2 address 1");

    g_autofree char *path = write_machine(
        "[machine]\nport=COM99\n[axis left]\nnode=1\n[axis right]\nnode=1\n[axis rear]\nnode=1\n");
    return g_strdup_printf("--port %s %s", rd6_gui_peer_port(peers[0]), path);
}

static void move_cable(const char *from, const char *to)
{
    rd6_gui_peer_tell(peers[0], from);
    rd6_gui_wait(rd6_gui_snapshot()->link == RD6_LINK_SILENT);
    rd6_gui_peer_tell(peers[0], to);
}

static void test_axes_on_one_cable_are_visited(void)
{
    rd6_gui_wait_text("axis_1", "If the cable is plugged into this axis");
    rd6_gui_click("left");
    rd6_gui_answer("Confirm");
    rd6_gui_wait_text("axis_1", "4321");
    rd6_gui_wait_text("axis_2", "Not plugged in");
    rd6_gui_click("back_up_all");
    rd6_gui_wait_text("machine_notice", "are left out: right, rear.");

    move_cable("node 1 power off", "node 2 power on");
    rd6_gui_wait_text("axis_1", "Last seen");
    rd6_gui_wait_text("axis_2", "If the cable is plugged into this axis");
    g_assert_true(rd6_gui_shows("axis_1", "4321"));
    g_assert_cmpstr(rd6_gui_snapshot()->axis.label.name, ==, "");
    rd6_gui_screenshot("machine-visited");

    rd6_gui_click("right");
    rd6_gui_answer("Confirm");
    rd6_gui_wait(g_str_equal(rd6_gui_snapshot()->axis.label.name, "right"));

    /* Nothing tells untouched units apart, so only the user's answer ends the history of one. */
    guint epoch = rd6_gui_snapshot()->axis.epoch;
    choose_in_menu("axis_menu_3", "Confirm the Unit…");
    rd6_gui_answer("Confirm");
    rd6_gui_wait(g_str_equal(rd6_gui_snapshot()->axis.label.name, "rear"));
    g_assert_cmpuint(rd6_gui_snapshot()->axis.epoch, >, epoch);

    move_cable("node 2 power off", "node 1 power on");
    rd6_gui_wait_text("axis_1", "Equal");
    rd6_gui_wait(g_str_equal(rd6_gui_snapshot()->axis.label.name, "left"));
    quit_and_free_peers();
}

static void test_a_bad_file_changes_nothing(void)
{
    g_autofree char *path = write_machine("[machine]\n[axis a]\nnode=300\n");

    rd6_features_open_file(rd6_gui_context(), path);
    rd6_gui_wait_text("machine_notice", "line.rd6m");
    g_free(write_machine("[machine]\n[axis a]\nnode=3\n"));
    rd6_features_open_file(rd6_gui_context(), path);
    rd6_gui_wait_text("machine_notice", "Leave the demo first");
    g_assert_cmpint(rd6_gui_snapshot()->link, ==, RD6_LINK_ONLINE);
}

RD6_GUI_TESTS(machine)
{
    rd6_gui_add("/machine/one-unit-sees-no-machine", "--demo", test_one_unit_sees_no_machine);
    rd6_gui_add_prepared("/machine/six-axes-are-backed-up-in-three-clicks", prepare_six_units,
                         test_six_axes_are_backed_up_in_three_clicks);
    rd6_gui_add("/machine/a-click-chooses-the-subject", "--demo-machine",
                test_a_click_chooses_the_subject);
    rd6_gui_add("/machine/halts-and-faults-reach-all-axes", "--demo-machine",
                test_halts_and_faults_reach_all_axes);
    rd6_gui_add("/machine/a-scan-returns-all-axes-and-finds-new-ones", "--demo-machine",
                test_a_scan_returns_all_axes_and_finds_new_ones);
    rd6_gui_add("/machine/restore-and-copy-show-the-differences-first", "--demo-machine",
                test_restore_and_copy_show_the_differences_first);
    rd6_gui_add_prepared("/machine/a-file-with-two-ports", prepare_two_ports,
                         test_a_file_with_two_ports);
    rd6_gui_add_prepared("/machine/axes-on-one-cable-are-visited", prepare_one_cable,
                         test_axes_on_one_cable_are_visited);
    rd6_gui_add("/machine/a-bad-file-changes-nothing", "--demo", test_a_bad_file_changes_nothing);
}
