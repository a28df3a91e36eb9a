/* Every page on a small screen, in every language. */
#include "base/language.h"
#include "gui/firmware/model.h"
#include "gui/firmware/questions.h"
#include "gui/harness/harness.h"
#include "gui/operative/speed-check.h"
#include "gui/parameters/questions.h"
#include "gui/report/report.h"
#include "gui/widgets/dialogs.h"
#include "gui/widgets/notice.h"
#include "model/registry.h"

#define WIDTH RD6_GUI_SMALL_WIDTH
#define HEIGHT RD6_GUI_SMALL_HEIGHT

static void check_size(const char *view)
{
    GtkWidget *window = GTK_WIDGET(rd6_gui_window());
    int width = 0;
    int height = 0;

    gtk_widget_measure(window, GTK_ORIENTATION_HORIZONTAL, -1, &width, NULL, NULL, NULL);
    gtk_widget_measure(window, GTK_ORIENTATION_VERTICAL, MAX(width, WIDTH), &height, NULL, NULL,
                       NULL);
    g_test_message("%s needs %d x %d", view, width, height);
    if (width > WIDTH || height > HEIGHT)
        g_test_fail_printf("%s needs %d x %d", view, width, height);
}

static void check_unscrolled(const char *view, const char *id)
{
    GtkAdjustment *range =
        gtk_scrolled_window_get_vadjustment(GTK_SCROLLED_WINDOW(rd6_gui_find(id)));
    double hidden = gtk_adjustment_get_upper(range) - gtk_adjustment_get_page_size(range);

    if (hidden > 0) {
        g_test_message("%s: %s hides %.0f pixels", view, id, hidden);
        g_test_fail();
    }
}

/* Fills every notice outside a scrolling list, measures, and hides them before they are drawn. */
static void check_with_notices(const char *view)
{
    g_autoptr(GPtrArray) widgets = rd6_gui_list_widgets(GTK_WIDGET(rd6_gui_window()));
    g_autoptr(GPtrArray) notices = g_ptr_array_new();
    g_autofree char *name = g_strconcat(view, " with notices", NULL);
    GtkWidget *page_scroller = rd6_gui_find("page_scroller");
    g_autofree char *path = g_strnfill(120, 'x');
    g_autoptr(GString) text = g_string_new(path);

    while (text->len < 400)
        g_string_append(text, " The unit does not reply.");
    for (guint i = 0; i < widgets->len; i++) {
        GtkWidget *scroller = gtk_widget_get_ancestor(widgets->pdata[i], GTK_TYPE_SCROLLED_WINDOW);
        if (scroller != NULL && scroller != page_scroller)
            continue;
        for (GtkWidget *child = gtk_widget_get_first_child(widgets->pdata[i]); child != NULL;
             child = gtk_widget_get_next_sibling(child)) {
            if (RD6_IS_NOTICE(child) && !gtk_widget_get_visible(child))
                g_ptr_array_add(notices, child);
        }
    }
    for (guint i = 0; i < notices->len; i++)
        rd6_notice_show(notices->pdata[i], RD6_NOTICE_WARNING, text->str);
    check_size(name);
    for (guint i = 0; i < notices->len; i++)
        rd6_notice_show_error(notices->pdata[i], NULL);
}

static void check_view(const char *page, guint number)
{
    g_autofree char *view = g_strdup_printf("small-%s-%s-%s-%u", rd6_gui_snapshot()->model->key,
                                            rd6_language_get()->code, page, number);

    rd6_gui_settle();
    rd6_gui_screenshot(view);
    check_size(view);
    check_unscrolled(view, "page_scroller");
    check_unscrolled(view, "sidebar_scroller");
    if (number == 0)
        check_with_notices(view);
}

/* Returns FALSE if `widget` has no such tab. */
static gboolean choose_tab(GtkWidget *widget, guint tab)
{
    if (GTK_IS_NOTEBOOK(widget) && (int)tab < gtk_notebook_get_n_pages(GTK_NOTEBOOK(widget))) {
        gtk_notebook_set_current_page(GTK_NOTEBOOK(widget), (int)tab);
        return TRUE;
    }
    if (GTK_IS_EXPANDER(widget)) {
        gtk_expander_set_expanded(GTK_EXPANDER(widget), tab == 0);
        return tab == 0;
    }
    if (!GTK_IS_STACK_SWITCHER(widget))
        return FALSE;
    GtkStack *stack = gtk_stack_switcher_get_stack(GTK_STACK_SWITCHER(widget));
    g_autoptr(GtkSelectionModel) tabs = gtk_stack_get_pages(stack);
    return tab < g_list_model_get_n_items(G_LIST_MODEL(tabs)) &&
           gtk_selection_model_select_item(tabs, tab, TRUE);
}

static void check_page(const Rd6Feature *feature)
{
    guint views = 0;

    rd6_workspace_show_page(rd6_gui_workspace(), feature->name);
    g_assert_cmpstr(rd6_workspace_get_page(rd6_gui_workspace()), ==, feature->name);
    check_view(feature->name, views++);

    g_autoptr(GPtrArray) widgets = rd6_gui_list_widgets(rd6_gui_find("stack"));
    g_autoptr(GPtrArray) holders = g_ptr_array_new();
    for (guint i = 0; i < widgets->len; i++) {
        gpointer widget = widgets->pdata[i];
        if (GTK_IS_NOTEBOOK(widget) || GTK_IS_EXPANDER(widget) || GTK_IS_STACK_SWITCHER(widget))
            g_ptr_array_add(holders, widget);
    }
    for (guint i = 0; i < holders->len; i++) {
        for (guint tab = 0; choose_tab(holders->pdata[i], tab); tab++)
            check_view(feature->name, views++);
    }
}

static void check_pages(gboolean (*is_wanted)(const Rd6Feature *feature))
{
    rd6_gui_wait(rd6_gui_snapshot()->has_params);
    for (const char *const *code = (const char *const[]){"it", "en", NULL}; *code; code++) {
        rd6_workspace_set_language(rd6_gui_workspace(), *code);
        rd6_gui_settle();
        g_assert_cmpstr(rd6_language_get()->code, ==, *code);
        for (const Rd6Feature *const *feature = rd6_features; *feature != NULL; feature++) {
            if (is_wanted(*feature))
                check_page(*feature);
        }
    }
}

static gboolean is_for_an_axis(const Rd6Feature *feature)
{
    return rd6_model_can(rd6_model_default(), feature->abilities, NULL);
}

/* The pages that differ from those of an axis. */
static gboolean is_for_a_drive(const Rd6Feature *feature)
{
    return feature == &rd6_serial_feature || feature == &rd6_operative_feature ||
           feature == &rd6_parameters_feature;
}

/* The widest views are those with something in them. */
static void test_every_page_of_a_machine_fits(void)
{
    static const char *const files[][2] = {
        {"infeed.rd6", "[rd6]\nformat=1\n[parameters]\nkp=90\n"},
        {"trace.csv", "time,position\n0,5\n0.1,7\n"},
    };

    rd6_gui_wait(rd6_gui_snapshot()->has_params);
    for (gsize i = 0; i < G_N_ELEMENTS(files); i++) {
        g_assert_true(g_file_set_contents(rd6_gui_temp_path(files[i][0]), files[i][1], -1, NULL));
        rd6_features_open_file(rd6_gui_context(), rd6_gui_temp_path(files[i][0]));
    }
    rd6_gui_show_page("program");
    rd6_gui_click("step_teach");
    check_pages(is_for_an_axis);
}

static char *launched;

void __wrap_g_app_info_launch_default_for_uri_async(const char *uri, GAppLaunchContext *context,
                                                    GCancellable *cancellable,
                                                    GAsyncReadyCallback callback, gpointer data);

/* A desktop that has no program for the file. */
void __wrap_g_app_info_launch_default_for_uri_async(const char *uri, GAppLaunchContext *context,
                                                    GCancellable *cancellable,
                                                    GAsyncReadyCallback callback, gpointer data)
{
    g_free(launched);
    launched = g_filename_from_uri(uri, NULL, NULL);
    g_task_report_new_error(NULL, callback, data, NULL, G_IO_ERROR, G_IO_ERROR_NOT_SUPPORTED, "no");
}

static void test_help_opens_the_manual_or_says_where_it_is(void)
{
    g_autofree char *above_build = g_path_get_dirname(RD6_BUILD_ROOT);

    rd6_gui_click("main_menu");
    rd6_gui_click("Help");
    rd6_gui_find("The Manual Cannot Be Opened");
    if (g_str_equal(above_build, RD6_SOURCE_ROOT))
        g_assert_cmpstr(launched, ==, RD6_SOURCE_ROOT "/docs/window.md");
    g_assert_true(g_str_has_suffix(
        adw_message_dialog_get_body(ADW_MESSAGE_DIALOG(rd6_gui_dialog())), "/docs/window.md"));
    rd6_gui_answer("Close");
    rd6_gui_key("F1");
    rd6_gui_answer("Close");
}

static void test_editing_tuning_and_running_show_what_the_unit_has(void)
{
    Rd6ParamId kp = rd6_param_id(rd6_gui_snapshot()->model, RD6_ROLE_KP);
    g_autofree char *held =
        g_strdup_printf("In the unit: %d", (int)rd6_gui_truth().params.value[kp]);

    rd6_gui_make_ready();
    rd6_gui_show_page("scope");
    rd6_gui_fill("tune-kp", "91");
    rd6_gui_wait_text("tuning_panel", held);
    rd6_gui_screenshot("tuning-edited");
    g_assert_false(rd6_gui_enabled("save_tuning"));
    rd6_gui_key("Return");
    rd6_gui_wait(!rd6_gui_shows("tuning_panel", "In the unit"));
    g_assert_cmpint(rd6_gui_truth().flash.value[kp], !=, 91);
    rd6_gui_click("save_tuning");
    rd6_gui_wait_text("toast", "are saved");
    g_assert_cmpint(rd6_gui_truth().flash.value[kp], ==, 91);

    rd6_gui_show_page("parameters");
    rd6_gui_fill("kp", "92");
    rd6_gui_wait_text("row-kp", "In the unit: 91");
    rd6_gui_screenshot("parameter-edited");
    rd6_gui_click("discard_edits");

    rd6_gui_show_page("program");
    rd6_gui_wait_text("program_alarms", "Alarms: none");
    rd6_gui_key("F12");
    rd6_gui_wait_text("program_alarms", "Alarms: Emergency");
    rd6_gui_wait_text("program_states", "Alarm");
}

static int brightness_at(cairo_surface_t *picture, int x, int y)
{
    guint32 pixel = 0;

    memcpy(&pixel,
           cairo_image_surface_get_data(picture) +
               (gsize)y * (gsize)cairo_image_surface_get_stride(picture) + (gsize)x * sizeof pixel,
           sizeof pixel);
    return (int)(2 * (pixel >> 16 & 0xFF) + 7 * (pixel >> 8 & 0xFF) + (pixel & 0xFF)) / 10;
}

/* The ring must be as large as a line of 2 pixels around the button, and clearly brighter or darker
 * than what was there. */
static void assert_ring(const char *id, cairo_surface_t *without)
{
    const int margin = 6, contrast = 64;
    GtkWidget *window = GTK_WIDGET(rd6_gui_window());
    cairo_surface_t *with = rd6_gui_take_picture();
    graphene_rect_t box;
    double left = 0, top = 0;
    int changed = 0;

    g_assert_true(gtk_widget_has_focus(rd6_gui_find(id)));
    g_assert_true(gtk_widget_compute_bounds(rd6_gui_find(id), window, &box));
    gtk_native_get_surface_transform(GTK_NATIVE(window), &left, &top);
    for (int y = -margin; y < (int)box.size.height + margin; y++) {
        for (int x = -margin; x < (int)box.size.width + margin; x++) {
            int at_x = (int)left + (int)box.origin.x + x, at_y = (int)top + (int)box.origin.y + y;
            changed += abs(brightness_at(with, at_x, at_y) - brightness_at(without, at_x, at_y)) >=
                       contrast;
        }
    }
    g_assert_cmpint(changed, >=, 4 * (int)(box.size.width + box.size.height));
    cairo_surface_destroy(with);
}

static void test_stop_and_emergency_show_their_focus(void)
{
    static const AdwColorScheme schemes[] = {ADW_COLOR_SCHEME_FORCE_DARK, ADW_COLOR_SCHEME_DEFAULT};

    for (gsize i = 0; i < G_N_ELEMENTS(schemes); i++) {
        adw_style_manager_set_color_scheme(adw_style_manager_get_default(), schemes[i]);
        gtk_window_set_focus(rd6_gui_window(), NULL);

        cairo_surface_t *without = rd6_gui_take_picture();
        gtk_widget_grab_focus(rd6_gui_find("stop"));
        rd6_gui_key("Tab");
        assert_ring("emergency", without);
        rd6_gui_key("shift+Tab");
        assert_ring("stop", without);
        cairo_surface_destroy(without);
    }
    rd6_gui_screenshot("focus-ring");
}

static void check_dialog(const char *name)
{
    g_autofree char *view = g_strdup_printf("small-%s-%s", rd6_language_get()->code, name);

    rd6_gui_wait(rd6_gui_dialog() != NULL);
    rd6_gui_assert_fits();
    rd6_gui_screenshot(view);
    rd6_dialogs_dismiss();
}

static void check_dialogs(Rd6Context *context)
{
    g_autofree char *backup =
        g_build_filename(RD6_SOURCE_ROOT, "tests/parameters/samples/format-1.rd6", NULL);

    rd6_param_ask_to_take_control(context);
    check_dialog("control");
    rd6_speed_check(context);
    check_dialog("speed");
    g_signal_emit_by_name(rd6_gui_find("axis_name"), "clicked");
    check_dialog("name");
    rd6_param_ask_to_set_zero(context, 0);
    check_dialog("zero");
    rd6_param_ask_to_load_defaults(context);
    check_dialog("defaults");
    rd6_features_open_file(context, backup);
    g_signal_emit_by_name(rd6_gui_find("restore"), "clicked");
    check_dialog("restore");
    rd6_features_open_file(context, rd6_gui_temp_path("steps.csv"));
    check_dialog("import");
    rd6_report_present(context, rd6_gui_window());
    check_dialog("report");
    rd6_firmware_ask_and_start(context);
    check_dialog("firmware");
    gtk_widget_activate_action(GTK_WIDGET(rd6_gui_window()), "app.shortcuts", NULL);
    check_dialog("shortcuts");
    gtk_widget_activate_action(GTK_WIDGET(rd6_gui_window()), "app.about", NULL);
    check_dialog("about");
}

static void test_dialogs_fit(void)
{
    Rd6Context *context = rd6_gui_context();

    rd6_gui_sim("parameter positive-delta 90000");
    rd6_context_label_axis(context, &(Rd6AxisLabel){"Infeed", {RD6_LENGTH_MM, 5}});
    rd6_gui_wait_text("axis_name", "Infeed");
    rd6_firmware_model_use_sample(rd6_firmware_model_get(context));
    g_assert_true(g_file_set_contents(rd6_gui_temp_path("steps.csv"), "1;2;3\n4;5;6\n", -1, NULL));
    check_dialogs(context);
    rd6_workspace_set_language(rd6_gui_workspace(), "it");
    rd6_gui_settle();
    check_dialogs(context);
}

static void test_every_page_of_a_drive_fits(void)
{
    const char *path = rd6_gui_temp_path("drive.rd6");

    rd6_gui_sim("drive running");
    rd6_gui_fill("watch_numbers", "1.21 5.01 11.29");
    rd6_gui_click("watch");
    g_assert_true(g_file_set_contents(
        path, "[rd6]\nformat=2\ndevice=ud78\n[parameters]\n7.08=1.5\n1.21=5.0\n", -1, NULL));
    rd6_features_open_file(rd6_gui_context(), path);
    rd6_gui_click("compare_rest");
    rd6_gui_find("other_differences");
    check_pages(is_for_a_drive);
}

static char *prepare(GSettings *preferences, const char *arguments)
{
    g_settings_set(preferences, "window-size", "(ii)", WIDTH, HEIGHT);
    return g_strdup(arguments);
}

static char *prepare_unit(GSettings *preferences)
{
    return prepare(preferences, "--demo");
}

static char *prepare_drive(GSettings *preferences)
{
    return prepare(preferences, "--demo --model ud78");
}

static char *prepare_machine(GSettings *preferences)
{
    return prepare(preferences, "--demo-machine");
}

RD6_GUI_TESTS(layout)
{
    rd6_gui_add("/layout/help-opens-the-manual-or-says-where-it-is", "",
                test_help_opens_the_manual_or_says_where_it_is);
    rd6_gui_add_prepared("/layout/every-page-of-a-machine-fits", prepare_machine,
                         test_every_page_of_a_machine_fits);
    rd6_gui_add_prepared("/layout/every-page-of-a-drive-fits", prepare_drive,
                         test_every_page_of_a_drive_fits);
    rd6_gui_add_prepared("/layout/dialogs-fit", prepare_unit, test_dialogs_fit);
    rd6_gui_add_prepared("/layout/stop-and-emergency-show-their-focus", prepare_unit,
                         test_stop_and_emergency_show_their_focus);
    rd6_gui_add_prepared("/layout/editing-tuning-and-running-show-what-the-unit-has", prepare_unit,
                         test_editing_tuning_and_running_show_what_the_unit_has);
}
