/* Profibus in the window: choosing it, consent, the pages of each model, listening and scanning. */
#include "gui/harness/harness.h"
#include "gui/harness/peer.h"

static void visit_pages(const char *model)
{
    for (const Rd6Feature *const *feature = rd6_features; *feature != NULL; feature++) {
        g_autofree char *row = g_strconcat("page_", (*feature)->name, NULL);
        g_autofree char *picture = g_strdup_printf("%s-%s", model, (*feature)->name);

        if (rd6_gui_lookup(row) == NULL)
            continue;
        rd6_gui_show_page((*feature)->name);
        rd6_gui_assert_accessible();
        rd6_gui_assert_fits();
        rd6_gui_screenshot(picture);
    }
}

static void test_an_rd5_moves(void)
{
    rd6_gui_make_ready();
    rd6_gui_fill("target", "300");
    rd6_gui_click("start");
    rd6_gui_wait(rd6_gui_truth().position == 300 && !rd6_gui_truth().moving);
    g_assert_null(rd6_gui_lookup("page_firmware"));
    visit_pages("rd5");
}

static void test_an_encoder_shows_what_applies(void)
{
    rd6_gui_sim("spin 30");
    rd6_gui_sim("alarm battery on");
    rd6_gui_wait_text("velocity_rpm", "30");
    rd6_gui_wait(rd6_gui_snapshot()->reading.alarms != 0);
    g_assert_null(rd6_gui_lookup("start"));
    g_assert_null(rd6_gui_lookup("page_program"));
    visit_pages("mem-bus");
}

static void test_an_encoder_is_scaled_and_zeroed(void)
{
    rd6_gui_show_page("parameters");
    rd6_gui_click("advice_button");
    rd6_gui_wait(rd6_gui_enabled("total-resolution"));
    rd6_gui_fill("total-resolution", "1000000");
    rd6_gui_key("Return");
    rd6_gui_wait_text("advice", "Red zone");
    rd6_gui_screenshot("encoder-red-zone");

    rd6_gui_click("advice_button");
    rd6_gui_fill("zero_value", "500");
    rd6_gui_screenshot("encoder-zero");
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
    rd6_gui_screenshot("profibus-listening");
    rd6_gui_click("end_survey");
    rd6_gui_wait(rd6_gui_enabled("connect"));
}

static void test_a_scanned_encoder_gets_an_address(void)
{
    rd6_gui_show_page("serial");
    rd6_gui_click("scan_bus");
    rd6_gui_wait_text("station_1", "probably Hx58");
    rd6_gui_click("end_survey");
    rd6_gui_screenshot("profibus-scanned");
    rd6_gui_click("change_address_1");
    rd6_gui_fill("new_address", "12");
    rd6_gui_answer("Change Address");
    rd6_gui_find("station_12");
    g_assert_cmpstr(rd6_gui_text("node"), ==, "12");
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
    g_file_set_contents(gsd,
                        "#Profibus_DP\nIdent_Number=0x1655\nUser_Prm_Data=0,0,0\n"
                        "Module=\"no param\" 0xD6,0xE6\nEndModule\n",
                        -1, NULL);
    rd6_gui_click("choose_gsd");
    rd6_gui_choose_file(gsd);
    rd6_gui_wait_text("gsd", "rd5.gse");

    rd6_gui_fill("port_path", rd6_gui_peer_port(peer));
    rd6_gui_click("connect");
    rd6_gui_find("Become Master");
    rd6_gui_screenshot("profibus-consent");
    rd6_gui_answer("Cancel");
    rd6_gui_wait(rd6_gui_enabled("connect"));
    g_assert_cmpint(rd6_gui_snapshot()->link, ==, RD6_LINK_CLOSED);

    rd6_gui_click("connect");
    rd6_gui_answer("Become Master");
    rd6_gui_wait_text("model", "RD53");
    g_assert_cmpint(rd6_gui_peer_inspect(peer, "writes"), ==, 0);

    g_autofree char *protocol = g_settings_get_string(preferences, "protocol");
    g_assert_cmpstr(protocol, ==, "profibus");
    rd6_gui_click("Disconnect");
    rd6_gui_wait(rd6_gui_snapshot()->link == RD6_LINK_CLOSED);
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
