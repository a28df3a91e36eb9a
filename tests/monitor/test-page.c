/* The page "Message Monitor" in the real window. */
#include "gui/harness/harness.h"

#include "gui/monitor/frame-list.h"
#include "gui/monitor/frame-saver.h"
#include "gui/monitor/monitor.h"
#include "gui/window.h"

static GListModel *list(void)
{
    return G_LIST_MODEL(gtk_list_view_get_model(GTK_LIST_VIEW(rd6_gui_find("frames"))));
}

static guint listed(void)
{
    return g_list_model_get_n_items(list());
}

static GtkAdjustment *position(void)
{
    return gtk_scrollable_get_vadjustment(GTK_SCROLLABLE(rd6_gui_find("frames")));
}

static gboolean is_at_end(void)
{
    return gtk_adjustment_get_value(position()) + gtk_adjustment_get_page_size(position()) >=
           gtk_adjustment_get_upper(position()) - 1;
}

static guint64 count_of(const char *id)
{
    return g_ascii_strtoull(rd6_gui_text(id), NULL, 10);
}

static gint64 time_of_row(guint row)
{
    g_autoptr(GObject) item = g_list_model_get_item(list(), row);
    const Rd6Frame *frame = item != NULL ? rd6_frame_item_get_frame(item) : NULL;

    return frame != NULL ? frame->time_us : 0;
}

/* As if the guide's request for the position had been sent so often. */
static void pretend_frames(guint count)
{
    Rd6Frame frame = {1, .kind = RD6_FRAME_REQUEST, 4, 2, 2, 8, {1, 4, 0, 2, 0, 2, 0xD0, 0x0B}};

    for (guint i = 0; i < count; i++, frame.time_us++)
        g_signal_emit_by_name(rd6_context_get_session(rd6_gui_context()), "frame", &frame);
}

static char *copied_text(void)
{
    GdkClipboard *clipboard = gdk_display_get_clipboard(gdk_display_get_default());
    g_auto(GValue) value = G_VALUE_INIT;

    rd6_gui_wait(gdk_clipboard_get_content(clipboard) != NULL);
    g_value_init(&value, G_TYPE_STRING);
    g_assert_true(
        gdk_content_provider_get_value(gdk_clipboard_get_content(clipboard), &value, NULL));
    gdk_clipboard_set_content(clipboard, NULL);
    return g_value_dup_string(&value);
}

static char *contents_of(const char *name)
{
    char *text = NULL;

    g_assert_true(g_file_get_contents(rd6_gui_temp_path(name), &text, NULL, NULL));
    return text;
}

static void test_empty(void)
{
    rd6_gui_wait_text("no_frames", "Connect to a unit");
    g_assert_false(rd6_gui_enabled("copy"));
    rd6_gui_assert_accessible();
    rd6_gui_screenshot("monitor-empty");
}

static void test_filters(void)
{
    rd6_gui_make_ready();
    rd6_gui_sim("fault crc");
    rd6_gui_wait_readings(3);
    rd6_gui_show_page("monitor");
    rd6_gui_wait(count_of("errors") == 1 && listed() > 40 && is_at_end());
    rd6_gui_screenshot("monitor");

    rd6_gui_click("errors_only");
    rd6_gui_wait(listed() == 1);
    rd6_gui_point(rd6_gui_find("frames"), 0.5, 0.02);
    rd6_gui_click_here();
    rd6_gui_wait_text("detail_words", "Damaged reply on reading Alarms");

    rd6_gui_click("errors_only");
    rd6_gui_click("hide_polling");
    rd6_gui_settle();
    rd6_gui_wait(listed() > 10);
    guint without_polling = listed();
    rd6_gui_wait_readings(5);
    g_assert_cmpuint(listed(), ==, without_polling);
    rd6_gui_screenshot("monitor-without-polling");

    rd6_gui_key("ctrl+f");
    rd6_gui_type("reset alarm");
    rd6_gui_wait(listed() == 2);
    rd6_gui_click("copy");
    g_autofree char *text = copied_text();
    g_assert_true(g_regex_match_simple("\\A\\S+\tTx\t-\trequest\t01 06 00 2A 01 88 .. ..\t"
                                       "Write control word: Stop, Reset alarm, Watchdog\n",
                                       text, 0, 0));

    rd6_gui_click("clear");
    rd6_gui_wait(listed() == 0 && count_of("errors") == 0);
}

static void test_hold_and_saving(void)
{
    rd6_gui_click("with_past");
    rd6_gui_click("saving");
    rd6_gui_choose_file(rd6_gui_temp_path("log.txt"));
    rd6_gui_wait_text("log_state", "Saving.");
    rd6_gui_click("Hold");
    rd6_gui_settle();
    guint held = listed();
    guint64 transmitted = count_of("transmitted");
    rd6_gui_wait(count_of("transmitted") > transmitted + 5);
    g_assert_cmpuint(listed(), ==, held);
    rd6_gui_screenshot("monitor-held");

    rd6_gui_click("saving");
    rd6_gui_wait_text("log_state", "Stopped.");
    rd6_gui_click("copy");
    g_autofree char *copied = copied_text();
    g_autofree char *saved = contents_of("log.txt");
    g_assert_true(g_str_has_prefix(saved, copied));
    g_assert_cmpuint(strlen(saved), >, strlen(copied));

    rd6_gui_click("View");
    rd6_gui_wait(listed() > held + 10);
    rd6_gui_click("saving");
    rd6_gui_wait_text("log_state", "Saving.");
    g_assert_true(rd6_gui_shows("log_path", "log-2.txt"));
    g_autofree char *still_saved = contents_of("log.txt");
    g_assert_cmpstr(still_saved, ==, saved);
}

static void test_full_disk(void)
{
    rd6_frame_saver_set_path(rd6_frame_saver_get(rd6_gui_context()), "/dev/full");
    rd6_gui_click("saving");
    rd6_gui_wait_text("log_notice", "The disk is full.");
    rd6_gui_wait_text("saving", "Start Saving");
    rd6_gui_wait_readings(3);
    g_assert_cmpuint(rd6_line_counts_errors(&rd6_gui_snapshot()->counts), ==, 0);
    rd6_gui_screenshot("monitor-full-disk");
}

static void test_following(void)
{
    pretend_frames(RD6_FRAMES_KEPT);
    rd6_gui_wait(listed() == RD6_FRAMES_KEPT);
    rd6_gui_wait_readings(5);
    rd6_gui_wait(is_at_end() && time_of_row(0) > 10);
    g_assert_null(rd6_gui_lookup("newest"));

    rd6_gui_point(rd6_gui_find("frames"), 0.5, 0.5);
    rd6_gui_xdotool("click 4");
    rd6_gui_find("newest");
    double value = gtk_adjustment_get_value(position());
    /* The rows in view stay, and so move up a list that loses its oldest. */
    rd6_gui_wait(gtk_adjustment_get_value(position()) < value - 300);
    rd6_gui_click_here();
    rd6_gui_key("ctrl+c");
    g_autofree char *line = copied_text();
    g_assert_true(strchr(line, '\n') == line + strlen(line) - 1);
    rd6_gui_screenshot("monitor-selected");

    rd6_gui_click("newest");
    rd6_gui_wait_readings(5);
    rd6_gui_wait(is_at_end() && rd6_gui_lookup("newest") == NULL);
}

static void test_hidden(void)
{
    GListModel *frames = list();

    rd6_gui_fill("search", "d0 0b");
    rd6_gui_wait_text("no_frames", "No message matches");
    rd6_gui_show_page("serial");
    pretend_frames(20000);
    rd6_gui_wait_readings(8);
    g_assert_cmpuint(g_list_model_get_n_items(frames), ==, 0);
    rd6_gui_show_page("monitor");
    rd6_gui_wait(listed() == 20000 && is_at_end());

    rd6_window_rebuild(RD6_WINDOW(rd6_gui_window()));
    rd6_gui_wait_text("search", "d0 0b");
    rd6_gui_wait(listed() == 20000);
}

RD6_GUI_TESTS(monitor)
{
    const char *demo = "--demo --page monitor";

    rd6_gui_add("/monitor/empty-page-says-what-to-do", "--page monitor", test_empty);
    rd6_gui_add("/monitor/filters-act-on-frames-since-start-up", "--demo", test_filters);
    rd6_gui_add("/monitor/hold-freezes-the-view-and-not-the-saving", demo, test_hold_and_saving);
    rd6_gui_add("/monitor/full-disk-leaves-the-link-alone", demo, test_full_disk);
    rd6_gui_add("/monitor/full-list-follows-until-scrolled-up", demo, test_following);
    rd6_gui_add("/monitor/hidden-page-rests-and-a-rebuilt-one-keeps-its-search", demo, test_hidden);
}
