/* Profibus in the window: choosing it, consent, the pages of each model, listening and scanning. */
#include "gui/harness/peer.h"
#include "gui/machine.h"

static const char rd5_gsd[] =
    "#Profibus_DP\nIdent_Number=0x1655\nUser_Prm_Data=0,0,0\n"
    "Module=\"Full\" 0xD6,0xE6\nExt_Module_Prm_Data_Len=80\nEndModule\n"
    "Module=\"no param, old\" 0xD6,0xE6\nExt_Module_Prm_Data_Len=1\nEndModule\n"
    "Module=\"no param <2>\" 0xD6,0xE6\nEndModule\n";

/* Each page that the model has, or only the one in view, in both languages. */
static void visit_pages(const char *name, gboolean all)
{
    for (const char *const *code = (const char *const[]){"it", "en", NULL}; *code != NULL; code++) {
        rd6_workspace_set_language(rd6_gui_workspace(), *code);
        rd6_gui_settle();
        for (const Rd6Feature *const *feature = rd6_features; *feature != NULL; feature++) {
            g_autofree char *row = g_strconcat("page_", (*feature)->name, NULL);
            g_autofree char *picture = g_strdup_printf("%s-%s-%s", name, (*feature)->name, *code);

            if (all && rd6_gui_lookup(row) != NULL)
                rd6_workspace_show_page(rd6_gui_workspace(), (*feature)->name);
            if (g_str_equal(rd6_workspace_get_page(rd6_gui_workspace()), (*feature)->name)) {
                rd6_gui_settle();
                rd6_gui_screenshot(picture);
                rd6_gui_assert_accessible();
                rd6_gui_assert_fits();
            }
        }
    }
}

static void test_an_rd5_moves(void)
{
    rd6_gui_make_ready();
    rd6_gui_fill("target", "300");
    rd6_gui_click("start");
    rd6_gui_wait(rd6_gui_truth().position == 300 && !rd6_gui_truth().moving);
    g_assert_null(rd6_gui_lookup("page_firmware"));
    visit_pages("rd5", TRUE);
}

static void test_an_encoder_shows_what_applies(void)
{
    rd6_gui_sim("spin 30");
    rd6_gui_sim("alarm battery on");
    rd6_gui_wait_text("velocity_rpm", "30");
    rd6_gui_wait(rd6_gui_snapshot()->reading.alarms != 0);
    g_assert_null(rd6_gui_lookup("start"));
    g_assert_null(rd6_gui_lookup("page_program"));
    visit_pages("mem-bus", TRUE);
}

static void test_an_encoder_is_scaled_and_zeroed(void)
{
    rd6_gui_show_page("parameters");
    rd6_gui_click("advice_button");
    rd6_gui_wait(rd6_gui_enabled("total-resolution"));
    rd6_gui_fill("total-resolution", "1000000");
    rd6_gui_key("Return");
    rd6_gui_wait_text("advice", "Red zone");
    visit_pages("red-zone", FALSE);

    rd6_gui_click("advice_button");
    rd6_gui_fill("zero_value", "500");
    check_small_screen("encoder-zero");
    rd6_gui_answer("Set Zero");
    rd6_gui_wait(rd6_gui_snapshot()->reading.position == 500);
    rd6_gui_sim("spin 60");
    rd6_gui_show_page("scope");
    rd6_gui_wait_readings(30);
    rd6_gui_screenshot("encoder-scope");
}

static void test_listening_names_overwritten_values(void)
{
    const char *backup = rd6_gui_temp_path("tuned.rd6");

    g_file_set_contents(backup, "[parameters]\nkp=321\n", -1, NULL);
    rd6_gui_show_page("serial");
    rd6_gui_click("listen");
    rd6_gui_wait_text("station_2", "master");
    rd6_gui_click("compare");
    rd6_gui_choose_file(backup);
    rd6_gui_sim("power-cycle");
    rd6_gui_wait_text("station_1", "It sent kp=80, and the backup has kp=321.");
    rd6_gui_wait_text("station_1", "Axis running");
    g_assert_false(rd6_gui_enabled("connect"));
    visit_pages("listening", FALSE);
    rd6_gui_click("end_survey");
    rd6_gui_wait(rd6_gui_enabled("connect"));
}

static void test_a_scanned_encoder_gets_an_address(void)
{
    rd6_gui_show_page("serial");
    rd6_gui_click("scan_bus");
    rd6_gui_wait_text("station_1", "probably Hx58");
    rd6_gui_click("end_survey");
    visit_pages("scanned", FALSE);
    rd6_gui_click("change_address_1");
    rd6_gui_fill("new_address", "12");
    rd6_gui_answer("Change Address");
    rd6_gui_find("station_12");
    g_assert_cmpstr(rd6_gui_text("node"), ==, "12");
}

static gboolean check_no_advice_until_online(void)
{
    if (rd6_gui_snapshot()->link == RD6_LINK_ONLINE)
        return TRUE;
    g_assert_false(rd6_gui_shows("guidance", "three steps"));
    return FALSE;
}

static void test_connecting_asks_first(void)
{
    g_autoptr(Rd6GuiPeer) peer = rd6_gui_start_sim();
    GSettings *preferences = rd6_workspace_get_preferences(rd6_gui_workspace());
    const char *gsd = rd6_gui_temp_path("rd5.gse");

    rd6_gui_peer_tell(peer, "profibus rd53");
    adw_combo_row_set_selected(ADW_COMBO_ROW(rd6_gui_find("unit_type")), 2);
    rd6_gui_wait(g_str_equal(rd6_gui_snapshot()->model->key, "rd5"));
    rd6_gui_wait_text("baud", "19200");
    g_assert_null(rd6_gui_lookup("parity"));

    rd6_gui_click("choose_gsd");
    rd6_gui_choose_file(g_test_get_filename(G_TEST_DIST, "profibus", "sample.gsd", NULL));
    rd6_gui_wait_text("connection_notice", "no module “no param”");
    g_file_set_contents(gsd, rd5_gsd, -1, NULL);
    rd6_gui_click("choose_gsd");
    rd6_gui_choose_file(gsd);
    rd6_gui_wait_text("gsd", "rd5.gse");
    /* The full module is not offered, and the unit would refuse the first of the others. */
    rd6_gui_wait_text("gsd_module", "no param, old");
    adw_combo_row_set_selected(ADW_COMBO_ROW(rd6_gui_find("gsd_module")), 1);
    rd6_gui_wait_text("gsd_module", "no param <2>");
    visit_pages("gsd", FALSE);

    rd6_gui_fill("port_path", rd6_gui_peer_port(peer));
    rd6_gui_click("connect");
    rd6_gui_find("Become Master");
    check_small_screen("profibus-consent");
    rd6_gui_answer("Cancel");
    rd6_gui_wait(rd6_gui_enabled("connect"));
    g_assert_cmpint(rd6_gui_snapshot()->link, ==, RD6_LINK_CLOSED);

    rd6_gui_click("connect");
    rd6_gui_answer("Become Master");
    rd6_gui_show_page("operative");
    rd6_gui_wait(check_no_advice_until_online());
    rd6_gui_wait_text("guidance", "three steps");
    rd6_gui_show_page("serial");
    rd6_gui_wait_text("model", "RD53");
    g_assert_cmpint(rd6_gui_peer_inspect(peer, "writes"), ==, 0);

    g_autofree char *protocol = g_settings_get_string(preferences, "protocol");
    g_assert_cmpstr(protocol, ==, "profibus");
    g_autofree char *module = g_settings_get_string(preferences, "gsd-module");
    g_assert_cmpstr(module, ==, "no param <2>");
    rd6_gui_click("Disconnect");
    rd6_gui_wait(rd6_gui_snapshot()->link == RD6_LINK_CLOSED);
}

static Rd6GuiPeer *plant;

static char *prepare_machine(GSettings *preferences)
{
    const char *path = rd6_gui_temp_path("line.rd6m");

    plant = rd6_gui_start_sim_at("1,3");
    rd6_gui_peer_tell(plant, "node 1 profibus rd6");
    rd6_gui_peer_tell(plant, "node 3 profibus rd5");
    g_file_set_contents(path,
                        "[machine]\nprotocol=profibus\ntimeout=200\n[axis infeed]\nnode=1\n"
                        "[axis guide]\nnode=3\nmodel=rd5\ngsd=rd5.gsd\nmodule=no param <2>\n"
                        "[recipe small]\ninfeed=900\nguide=60\n",
                        -1, NULL);
    return g_strdup_printf("--port %s %s", rd6_gui_peer_port(plant), path);
}

static void free_plant(gpointer data)
{
    rd6_gui_peer_free(plant);
}

static void test_a_machine_changes_over(void)
{
    rd6_gui_wait(machine_state()->machine != NULL);
    rd6_gui_wait_text("axis_2", "click Connect All");
    rd6_gui_show_page("serial");
    for (const char *const *name = (const char *const[]){"listen", "scan_bus", NULL}; *name != NULL;
         name++) {
        const char *reason = gtk_widget_get_tooltip_text(rd6_gui_find(*name));
        g_assert_false(rd6_gui_enabled(*name));
        g_assert_cmpstr(reason, ==, "Close the machine first.");
    }
    rd6_gui_click("connect");
    rd6_gui_find("infeed\nBecome the Unit's Master?");
    rd6_gui_answer("Cancel");

    rd6_gui_show_page("machine");
    rd6_gui_click("connect_all");
    rd6_gui_wait_text("machine_notice", "guide: ");
    g_file_set_contents(rd6_gui_temp_path("rd5.gsd"), rd5_gsd, -1, NULL);
    rd6_gui_click("connect_all");
    rd6_gui_find("Become Master");
    g_assert_false(rd6_gui_shows("machine_notice", "guide: "));
    check_small_screen("profibus-machine");
    g_assert_cmpint(rd6_gui_peer_inspect(plant, "requests"), ==, 0);
    rd6_gui_answer("Become Master");
    wait_for_axes(2);
    rd6_gui_click("show_recipes");
    rd6_gui_click("recall_1");
    rd6_gui_answer("Move");
    rd6_gui_wait_text("machine_notice", "All axes are at the targets");
    g_assert_cmpint(ABS(rd6_gui_peer_inspect(plant, "position") - 900), <=, 1);
    g_assert_cmpint(ABS(axis_snapshot(2)->reading.position - 60), <=, 1);
    rd6_gui_check_after_exit(free_plant, NULL);
    g_application_quit(g_application_get_default());
}

static char *prepare_remembered_encoder(GSettings *preferences)
{
    g_settings_set_string(preferences, "protocol", "profibus");
    g_settings_set_string(preferences, "model", "hx58");
    g_settings_set_uint(preferences, "baud", 187500);
    g_settings_set_uint(preferences, "node", 0);
    return g_strdup("");
}

static void test_the_choice_is_remembered(void)
{
    rd6_gui_wait(g_str_equal(rd6_gui_snapshot()->model->key, "hx58"));
    rd6_gui_wait_text("unit_type", "Hx58, Profibus DP");
    g_assert_true(rd6_gui_shows("baud", "187500"));
    g_assert_cmpstr(rd6_gui_text("node"), ==, "0");
}

RD6_GUI_TESTS(profibus)
{
    rd6_gui_add("/profibus/connecting-asks-first", "", test_connecting_asks_first);
    rd6_gui_add_prepared("/profibus/the-choice-is-remembered", prepare_remembered_encoder,
                         test_the_choice_is_remembered);
    rd6_gui_add_prepared("/profibus/a-machine-changes-over", prepare_machine,
                         test_a_machine_changes_over);
    rd6_gui_add("/profibus/an-rd5-moves", "--demo --model rd5", test_an_rd5_moves);
    rd6_gui_add("/profibus/an-encoder-shows-what-applies", "--demo --model mem-bus",
                test_an_encoder_shows_what_applies);
    rd6_gui_add("/profibus/an-encoder-is-scaled-and-zeroed", "--demo --model hx58",
                test_an_encoder_is_scaled_and_zeroed);
    rd6_gui_add("/profibus/listening-names-overwritten-values", "--demo --protocol profibus",
                test_listening_names_overwritten_values);
    rd6_gui_add("/profibus/a-scanned-encoder-gets-an-address", "--demo --model hx58",
                test_a_scanned_encoder_gets_an_address);
}
